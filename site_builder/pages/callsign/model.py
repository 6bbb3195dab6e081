"""What a callsign has in each event, gathered from a batch. Nothing here depends on the language."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import lru_cache
from typing import Any, NamedTuple

import pyarrow as pa

from site_builder.radio.bands import BANDS

_BAND_ORDER: dict[str | None, int] = {band: index for index, band in enumerate((*BANDS, None))}


class Standing(NamedTuple):
    kind: str
    ranking: str
    region: str | None
    country: str | None
    rank: int | None
    region_rank: int | None
    points: str
    contacts: int
    disqualified: bool
    corrections: str | None


class ActivatorTotals(NamedTuple):
    """An activator's own work."""

    rank: int
    contacts: int
    hunters: int
    last_logged: date | datetime | None


@dataclass(eq=False, slots=True)
class Contact:
    """All of a contact but its time, so that many hunters share one, which is rendered once."""

    station: str
    band: str | None
    mode: str | None
    points: str
    status: str
    signed: str | None
    """Only where it is not the home call."""
    other: str | None
    bonus: str | None
    capped: bool
    corrections: str | None


_shared_contact = lru_cache(20_000)(Contact)

Line = tuple[int, int | None, str, Contact]
"""A contact's id, the id of the one that it repeats, its time, and the rest."""


class Diploma(NamedTuple):
    award: str
    number: int
    withdrawn: bool
    place: int | None
    draft: bool


class Goal(NamedTuple):
    """An award without a diploma: `open`, `earned` but not yet numbered, `replaced`, or up to being `placed`."""

    award: str
    state: str
    points: str
    points_wanted: str
    points_missing: str
    contacts: int
    contacts_wanted: int
    fewest_contacts: int | None
    most_contacts: int | None
    needs: tuple[tuple[Any, ...], ...]


class Grid(NamedTuple):
    """Counted contacts: a row for each station, with the modes on each band."""

    bands: tuple[str | None, ...]
    rows: tuple[tuple[str, tuple[str, ...]], ...]


@dataclass(slots=True)
class Role:
    """A callsign in one event as a hunter, a listener or an activator."""

    standing: Standing | None = None
    operation: ActivatorTotals | None = None
    goals: list[Goal] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)

    def grid(self) -> Grid:
        modes: dict[str, dict[str | None, set[str]]] = {}
        for _, _, _, contact in self.lines:
            if contact.status == "counted":
                modes.setdefault(contact.station, {}).setdefault(contact.band, set()).add(contact.mode or "✓")
        bands = sorted({band for worked in modes.values() for band in worked}, key=_BAND_ORDER.__getitem__)
        rows = [
            (station, tuple([" ".join(sorted(worked[band])) if band in worked else "" for band in bands]))
            for station, worked in sorted(modes.items())
        ]
        return Grid(tuple(bands), tuple(rows))


@dataclass(slots=True)
class EventRecord:
    roles: dict[str, Role] = field(default_factory=dict)
    diplomas: list[Diploma] = field(default_factory=list)


def _rows(batches: list[pa.RecordBatch]) -> Iterator[tuple[Any, ...]]:
    for batch in batches:
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)


def gather(batch: dict[str, list[pa.RecordBatch]]) -> dict[str, dict[str, EventRecord]]:
    """By callsign and event."""
    entries: dict[str, dict[str, EventRecord]] = defaultdict(lambda: defaultdict(EventRecord))
    roles: dict[tuple[Any, ...], Role] = {}
    for callsign, event, *values in _rows(batch["operations"]):
        role = Role(operation=ActivatorTotals._make(values))
        roles[callsign, event, "activator"] = entries[callsign][event].roles["activator"] = role
    for row in _rows(batch["standings"]):
        roles[row[:3]] = entries[row[0]][row[1]].roles[row[2]] = Role(standing=Standing._make(row[2:]))
    for contacts in batch["contacts"]:
        columns = [column.to_pylist() for column in contacts.columns]
        lines = zip(*columns[3:6], map(_shared_contact, *columns[6:]), strict=True)
        for key, line in zip(zip(*columns[:3], strict=True), lines, strict=True):
            roles[key].lines.append(line)
    needs: dict[tuple[Any, ...], list[tuple[Any, ...]]] = defaultdict(list)
    for row in _rows(batch["needs"]):
        needs[row[:4]].append((*row[4:9], tuple(row[9]), tuple(row[10])))
    for row in _rows(batch["goals"]):
        roles[row[:3]].goals.append(Goal._make((*row[3:], tuple(needs.get(row[:4], ())))))
    for row in _rows(batch["diplomas"]):
        # A withdrawn holder may have nothing else in the event, or no page at all.
        if row[0] in entries:
            entries[row[0]][row[1]].diplomas.append(Diploma._make(row[2:]))
    return entries
