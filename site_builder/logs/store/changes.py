"""What an upload changed among its sender's earlier records."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple


class Record(NamedTuple):
    """What tells one record of a log from another. A value that the log lacks is empty."""

    time: datetime
    call: str
    band: str
    mode: str
    other: str = ""
    """In a listener's log, the second call."""
    void: bool = False
    """It is marked as unclaimed or not completed."""
    details: str = ""
    """In a correction, its reference, operator or signed call, if that is what changed."""

    def __str__(self) -> str:
        values = (self.call, self.other, self.band, self.mode, self.details and f"({self.details})")
        return " ".join(filter(None, (f"{self.time:%Y-%m-%d %H:%M}", *values)))


class Correction(NamedTuple):
    before: Record
    after: Record | None
    """None: it is now on a day that is not stored."""


@dataclass
class Changes:
    corrected: list[Correction] = field(default_factory=list)
    moved: dict[int, int] = field(default_factory=dict)
    """How many records moved, by their offset in minutes."""
    taken_out: list[Record] = field(default_factory=list)
    """The records that a replacement took out and did not bring again in any form."""
    stayed: list[Record] = field(default_factory=list)
    """The records of an earlier version that are just missing now. They still count."""

    def __bool__(self) -> bool:
        return bool(self.corrected or self.moved or self.taken_out or self.stayed)
