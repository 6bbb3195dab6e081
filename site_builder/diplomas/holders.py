"""Who holds which diploma, and what is filled in for them."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from string import ascii_uppercase, digits
from typing import Literal, NamedTuple

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.rules.wording.endorsements import endorsed_for
from site_builder.standings.results import Results
from site_builder.support.database import fields_of, sql_beside

sql = sql_beside(__file__)

SPECIMEN_CALL = "N0CALL"
GUEST = "guest"
_SPECIMEN_CONTACTS = 12


class Holder(NamedTuple):
    callsign: str
    kind: str
    """hunter, swl, activator or operator; or guest, for a diploma that was granted."""
    number: int
    points: Decimal
    contacts: int
    rank: int | None
    place: int | None
    issued_on: date
    mark: Literal["draft", "specimen"] | None = None
    endorsements: str | None = None
    steps: str | None = None


def load_holders(results: Results, event: Event) -> dict[str, list[Holder]]:
    """Reads the holders of issued diplomas, by award."""
    holders = defaultdict(list)
    for row in results.public.event_rows(sql("holders"), event.id):
        holders[row.award].append(fields_of(Holder, row))
    return dict(holders)


def kinds_of(award: Award) -> tuple[str, ...]:
    """The kinds of participant who can hold an award."""
    only = {"hunters": ("hunter",), "listeners": ("swl",), "activators": ("activator",), "operators": ("operator",)}
    return only.get(award.holders, ("hunter", "swl"))


def measure_of(event: Event, award: Award) -> Literal["points", "contacts"]:
    """What a holder has collected."""
    return "points" if event.has_points and not award.is_for_operating else "contacts"


def specimen_holder(event: Event, award: Award, callsign: str = SPECIMEN_CALL) -> Holder:
    """Nobody real: the number is 0."""
    needed = max(award.points.values()) if isinstance(award.points, dict) else award.points
    contacts = award.contacts if award.contacts > 1 else _SPECIMEN_CONTACTS
    points = Decimal(0) if award.is_for_operating else needed or Decimal(100)
    day = event.day_of(event.begins(event.rules.diplomas.opens or event.rules.end or event.rules.start))
    step = f"{(award.contacts if award.is_for_operating else needed) + award.step:f}" if award.step else None
    examples = [_example(event, value, day) for value in sorted(award.endorsements)]
    endorsed = ", ".join(filter(None, dict.fromkeys([*examples, step])))
    place = 1 if award.top else None
    return Holder(callsign, kinds_of(award)[0], 0, points, contacts, 1, place, day, "specimen", endorsed, step)


def _example(event: Event, value: str, day: date) -> str:
    """What a specimen is endorsed for."""
    shape = event.rules.references.like[0] if event.rules.references else ""
    return {
        "band": "40m",
        "mode": "CW",
        "mode_group": "CW",
        "day": day.isoformat(),
        "month": f"{day:%Y-%m}",
        "year": str(day.year),
        "station": SPECIMEN_CALL,
        "prefix": "N0",
        "group": next(iter(event.groups), ""),
        "reference": shape.translate(str.maketrans("?#*", "A00", "!")),
    }[value]


@dataclass
class FieldFormatter:
    """Writes a holder's values. Dates are in words only where one language has to read them."""

    event: Event
    award: Award
    languages: list[Language]

    def __post_init__(self) -> None:
        first = self.languages[0]
        self._number = cache(first.number)
        self._date = cache(first.date if len(self.languages) == 1 else date.isoformat)

    def values(self, holder: Holder) -> dict[str, str]:
        return {
            "callsign": holder.callsign,
            "number": str(holder.number or "000"),
            "points": "" if holder.kind == GUEST else self._number(holder.points),
            "contacts": "" if holder.kind == GUEST else self._number(holder.contacts),
            "rank": str(holder.rank or ""),
            "place": str(holder.place or ""),
            "date": self._date(holder.issued_on),
            "endorsements": self._endorsed(holder.endorsements, holder.steps) if holder.endorsements else "",
        }

    def _endorsed(self, values: str, steps: str | None = None) -> str:
        lines = (endorsed_for(self.event, self.award, values, steps, language) for language in self.languages)
        return " · ".join(dict.fromkeys(lines))

    def alphabets(self) -> dict[str, str]:
        """Every character that each value can hold."""
        months = "".join(self._date(date(2025, month, 1)) for month in range(1, 13))
        amounts = digits + self._number(Decimal("1234567890.5"))
        special = {"callsign": f"{ascii_uppercase}{digits}-", "points": amounts, "contacts": amounts}
        endorsed = self._endorsed(f"{ascii_uppercase}{digits}bcmsu+_.,-/")
        if "group" in self.award.endorsements:
            endorsed += "".join(map(self._endorsed, self.event.groups))
        if self.award.step:  # with each plural form of "points"
            endorsed += ";…" + "".join(self._endorsed(total, total) for total in ("1", "2", "5", "12345.5"))
        special["endorsements"] = endorsed
        return dict.fromkeys(("number", "rank", "place"), digits) | special | {"date": digits + months}
