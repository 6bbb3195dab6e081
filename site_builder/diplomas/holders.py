"""Who holds which diploma, and what is filled in for them."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from math import ceil
from string import ascii_uppercase, digits
from typing import Literal, NamedTuple

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.rules.wording.endorsements import (
    endorsed_for,
    endorsement_text,
    group_title,
    specimen_endorsed,
    step_text,
)
from site_builder.standings.results import Results
from site_builder.support.database import fields_of, sql_beside

sql = sql_beside(__file__)

SPECIMEN_CALL = "N0CALL"
GUEST = "guest"
_SPECIMEN_CONTACTS = 12
_ENDORSEMENT_LETTERS = 72
"""What one line holds at a size that can be read."""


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
    endorsed: str | None = None
    """As in public_diplomas."""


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
    if award.step and award.is_for_operating:
        contacts = award.contacts + ceil(award.step)
    elif award.step:
        points += award.step
    endorsed = specimen_endorsed(event, award, Decimal(contacts) if award.is_for_operating else points)
    place = 1 if award.top else None
    return Holder(callsign, kinds_of(award)[0], 0, points, contacts, 1, place, day, "specimen", endorsed)


@dataclass
class FieldFormatter:
    """Writes a holder's values. Dates are in words only where one language has to read them."""

    event: Event
    award: Award
    languages: list[Language]

    def __post_init__(self) -> None:
        first = self.languages[0]
        self._number = cache(first.number)
        self._endorsements = cache(self._endorsement_line)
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
            "endorsements": self._endorsements(holder.endorsed) if holder.endorsed else "",
        }

    def _endorsement_line(self, endorsed: str) -> str:
        """In each of the diploma's languages if there is room, and else in the first."""
        versions = [
            endorsed_for(self.event, self.award, endorsed, language, _ENDORSEMENT_LETTERS)
            for language in self.languages
        ]
        line = " · ".join(dict.fromkeys(versions))
        return line if len(line) <= _ENDORSEMENT_LETTERS + 20 else versions[0]

    def _endorsed(self, values: str) -> str:
        return " · ".join(dict.fromkeys(endorsement_text(values, language) for language in self.languages))

    def alphabets(self) -> dict[str, str]:
        """Every character that each value can hold."""
        months = "".join(self._date(date(2025, month, 1)) for month in range(1, 13))
        amounts = digits + self._number(Decimal("1234567890.5"))
        special = {"callsign": f"{ascii_uppercase}{digits}-", "points": amounts, "contacts": amounts}
        words = [f"{ascii_uppercase}{digits}bcmsu+_.,-", "/()–"]
        for language in self.languages:
            totals = ("1", "2", "5", "1234567.5") if self.award.step else ()  # each plural form
            words += [step_text(self.award, Decimal(total), language) for total in totals]
            groups = self.event.rules.stations if "group" in self.award.endorsements else ()
            words += [group_title(self.event, name, language) for name in groups]
        special["endorsements"] = self._endorsed("".join(words))
        return dict.fromkeys(("number", "rank", "place"), digits) | special | {"date": digits + months}
