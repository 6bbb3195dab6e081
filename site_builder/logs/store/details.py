"""The details of a record, which are no part of its key: its reference, its operator and the station's signed call."""

from collections.abc import Iterable
from typing import NamedTuple

MORE = "…"
"""Follows a reference that was the first of several."""


class Details(NamedTuple):
    """Each is a set, since a log may have one record several times."""

    references: frozenset[str]
    operators: frozenset[str]
    signed: frozenset[str]

    @staticmethod
    def parse(texts: Iterable[str], owner: str | None) -> "Details":
        """Reads entries of `Records.details`. A stored log has its owner's call where the sender's had none."""
        references, operators, signed = (
            frozenset(each) - {""} for each in zip(*(t.split("\t") for t in texts), strict=True)
        )
        return Details(references, operators, signed - {owner})

    def contradicts(self, earlier: "Details", by_new_rule: bool) -> bool:
        """Whether an earlier value is wrong. Having none is only vaguer, unless references are now found elsewhere."""
        is_gone = by_new_rule and bool(earlier.references - self.references)
        return is_gone or any(now and was - now for was, now in zip(earlier, self, strict=True))

    def adds_to(self, earlier: "Details") -> bool:
        return any(now - was for was, now in zip(earlier, self, strict=True))

    def text(self, other: "Details") -> str:
        """Words the values in which the two differ."""
        words = zip(("", "OPERATOR ", "STATION_CALLSIGN "), self, other, strict=True)
        return ", ".join(name + " ".join(sorted(own)) for name, own, its in words if own and own != its)
