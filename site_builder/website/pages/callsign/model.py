"""What a callsign has in each event, gathered from a batch. Nothing here depends on the language."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from functools import cached_property, lru_cache, partial, reduce
from itertools import chain, pairwise, repeat, starmap
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
from markupsafe import escape

from site_builder.config.event import Event
from site_builder.radio.bands import BANDS
from site_builder.rules.wording.needs import NeedRow
from site_builder.standings.worth_calling.plan import Situation

_BANDS = (*BANDS, None)


class Standing(NamedTuple):
    kind: str
    ranking: str | None
    region: str | None
    country: str | None
    rank: int | None
    region_rank: int | None
    points: str | None
    """None where given results have none."""
    contacts: int
    disqualified: bool
    corrections: str | None
    contact_points: str | None
    """Their sum before the multiplier. Both are None in an event without one."""
    multiplier: int | None
    page: int = 1
    """The page of the ranking that has this callsign."""
    region_page: int = 1
    classes: str | None = None
    """Their names, with spaces between."""


class ActivatorTotals(NamedTuple):
    """An activator's own work."""

    rank: int
    contacts: int
    hunters: int
    last_logged: date | datetime | None
    has_log: bool = False


class OperatorTotals(NamedTuple):
    """An operator's work, over all the stations."""

    rank: int
    contacts: int
    hunters: int
    stations: str


class Totals(NamedTuple):
    """A hunter's, over all events."""

    diplomas: int
    events: int
    contacts: int
    page: int = 1
    """The page of the hall of fame that has this callsign."""


@dataclass(eq=False)
class ContactRow:
    """All of a contact but its time, so that many hunters share one, which is rendered once."""

    station: str
    band: str | None
    mode: str | None
    points: str | None
    status: str
    signed: str | None
    """Only where it is not the home call."""
    station_signed: str | None
    """Likewise."""
    other: str | None
    bonus: str | None
    capped: bool
    corrections: str | None
    claimed: bool
    """Only the hunter's own log has it."""
    submode: str | None = None
    prop_mode: str | None = None
    sat_name: str | None = None
    reference: str | None = None

    @property
    def fault(self) -> str | None:
        return None if self.status == "counted" else self.status

    def signed_as(self, signed: str) -> "ContactRow":
        return _shared_contact(*[signed if name == "signed" else getattr(self, name) for name in _CONTACT])

    @cached_property
    def place(self) -> tuple[str, str, int]:
        """In the grid: its row, its text and the order of its column."""
        return self.station, self.mode or "✓", _BANDS.index(self.band)


_shared_contact = lru_cache(20_000)(ContactRow)

Counted = tuple[str, str]
"""The anchor and the time of the contact that counted instead."""
Line = tuple[str | None, str, ContactRow, Counted | None]
"""A contact's anchor if another repeats it, its time, and the rest."""


class Diploma(NamedTuple):
    award: str
    number: int | str
    """A given number is any text, and is escaped already, since pages fill it in as it is."""
    withdrawn: bool
    place: int | None
    draft: bool
    endorsements: str | None = None
    granted: int | None = None
    """The number of the correction that gave it outright."""

    has_number: bool = True
    endorsed: str | None = None
    """As in public_diplomas."""

    def numbered(self, number: int | str) -> "Diploma":
        return Diploma(self.award, number, *self[2:])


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
    needs: tuple[NeedRow, ...]


class Grid(NamedTuple):
    """Counted contacts: a row for each station, with the modes on each band."""

    bands: tuple[str | None, ...]
    rows: tuple[tuple[str, tuple[str, ...]], ...]
    others: list[str]
    """The stations that have no row, as the event lists them."""


@dataclass(slots=True)
class Role:
    """A callsign in one event as a hunter, a listener, an activator or an operator."""

    standing: Standing | None = None
    totals: ActivatorTotals | OperatorTotals | None = None
    goals: tuple[Goal, ...] = ()
    lines: Sequence[Line] = ()
    calling: Situation = ()
    """What is worth calling, for a hunter of a running event."""

    def grid(self, callsign: str, event: Event) -> Grid:
        places = sorted({contact.place for _, _, contact, _ in self.lines if contact.status == "counted"})
        bands = sorted({band for _, _, band in places})
        others = {} if event.is_given else event.stations.copy()  # the logs may be only a part
        others.pop(callsign, None)
        cells: dict[str, list[str]] = {}
        for station, mode, band in places:
            if station not in cells:
                row = cells[station] = [""] * len(bands)
                others.pop(station, None)
            at = bands.index(band)
            row[at] = f"{row[at]} {mode}" if row[at] else mode
        rows = tuple([(station, tuple(row)) for station, row in cells.items()])
        return Grid(tuple([_BANDS[band] for band in bands]), rows, list(others.values()))

    def references(self) -> tuple[str, ...]:
        """Those of the counted contacts."""
        return tuple(
            sorted({one.reference for _, _, one, _ in self.lines if one.reference and one.status == "counted"})
        )


@dataclass(slots=True)
class EventRecord:
    roles: dict[str, Role] = field(default_factory=dict)
    diplomas: list[Diploma] = field(default_factory=list)


_ROLE = ("callsign", "event", "kind")
_GOAL = (*_ROLE, "award")
_CONTACT = tuple(column.name for column in fields(ContactRow))


def _rows(batches: list[pa.RecordBatch], *columns: str) -> Iterator[tuple[Any, ...]]:
    """The named columns, in that order."""
    return chain.from_iterable(
        zip(*(batch.column(name).to_pylist() for name in columns), strict=True) for batch in batches
    )


def _keyed(
    batches: list[pa.RecordBatch], key: Sequence[str], columns: Sequence[str]
) -> Iterator[tuple[tuple[Any, ...], tuple[Any, ...]]]:
    return zip(_rows(batches, *key), _rows(batches, *columns), strict=True)


def _shared_contacts(batch: pa.RecordBatch) -> Iterator[ContactRow]:
    """One for each row. Most rows are like an earlier one, and only the others become Python's values."""
    columns = (column for column in map(batch.column, _CONTACT) if column.null_count < len(column))
    texts = (column.cast(pa.string()) for column in columns)
    alike = pc.binary_join_element_wise(
        *texts, "\t", null_handling="replace", null_replacement="\0"
    ).dictionary_encode()
    firsts = pc.index_in(pc.unique(alike.indices), alike.indices)
    distinct = list(starmap(_shared_contact, _rows([batch.take(firsts)], *_CONTACT)))
    return map(distinct.__getitem__, alike.indices.to_pylist())


def _lines(batch: pa.RecordBatch) -> Iterator[tuple[tuple[str, ...], list[Line]]]:
    """Groups the contacts by callsign, event and kind, whose rows must stand together."""
    changes = reduce(pc.or_, (pc.not_equal(batch[name][1:], batch[name][:-1]) for name in _ROLE))
    starts = [0, *(at + 1 for at in pc.indices_nonzero(changes).to_pylist())]
    lines: list[Line] = list(zip(repeat(None), batch["time"].to_pylist(), _shared_contacts(batch), repeat(None)))
    ids, repeats_of = batch["id"].to_pylist(), batch["repeat_of"].to_pylist()
    keys = _rows([batch.select(_ROLE).take(starts)], *_ROLE)
    for (callsign, event, kind), (start, end) in zip(keys, pairwise([*starts, len(batch)]), strict=True):
        own = lines[start:end]
        if any(repeated := repeats_of[start:end]):
            own = list(_with_repeats(f"_{event}-{kind[0]}", own, ids[start:end], repeated))
        yield (callsign, event, kind), own


def _with_repeats(prefix: str, lines: list[Line], ids: list[int], repeats_of: list[int | None]) -> Iterator[Line]:
    repeated = set(repeats_of)
    # Numbered within the page, so that other hunters' contacts never change it. The best contact may be a later one.
    counted: dict[int | None, Counted] = {
        own_id: (f"{prefix}{at + 1}", lines[at][1]) for at, own_id in enumerate(ids) if own_id in repeated
    }
    for (_, when, contact, _), own_id, repeat_of in zip(lines, ids, repeats_of, strict=True):
        yield counted[own_id][0] if own_id in counted else None, when, contact, counted.get(repeat_of)


def gather(batch: dict[str, list[pa.RecordBatch]]) -> dict[str, dict[str, EventRecord]]:
    """Gathers a batch's rows by callsign and event."""
    roles = _roles(batch)
    records: dict[str, dict[str, EventRecord]] = defaultdict(lambda: defaultdict(EventRecord))
    for (callsign, event, kind), role in roles.items():
        records[callsign][event].roles[kind] = role
    for callsign, granted in _rows(batch["diplomas"], "callsign", "granted"):
        if granted is not None:
            records.setdefault(callsign, defaultdict(EventRecord))
    for (callsign, event, given), values in _keyed(batch["diplomas"], ("callsign", "event", "given"), Diploma._fields):
        diploma = Diploma._make(values)
        # A withdrawn holder may have nothing else in the event, or no page at all.
        if callsign in records:
            records[callsign][event].diplomas.append(diploma.numbered(escape(given)) if given else diploma)
    return records


def totals(batch: dict[str, list[pa.RecordBatch]]) -> dict[str, Totals]:
    return {row[0]: Totals._make(row[1:]) for row in _rows(batch.get("totals", []), "callsign", *Totals._fields)}


def _roles(batch: dict[str, list[pa.RecordBatch]]) -> dict[tuple[str, ...], Role]:
    """Gathers a batch's roles by callsign, event and kind."""
    roles: dict[tuple[str, ...], Role] = {}
    for row in (row for part in batch["activators"] for row in part.to_pylist()):
        totals = ActivatorTotals(row["rank"], row["contacts"], row["hunters"], row["last_time"] or row["last_day"])
        roles[row["callsign"], row["event"], "activator"] = Role(totals=totals)
    for key, values in _keyed(batch["operators"], ("callsign", "event"), OperatorTotals._fields):
        roles[*key, "operator"] = Role(totals=OperatorTotals._make(values))
    standings = map(partial(tuple.__new__, Standing), _rows(batch["standings"], *Standing._fields))
    roles.update(zip(_rows(batch["standings"], *_ROLE), map(Role, standings), strict=True))
    if any(batch["contacts"]):
        for key, lines in _lines(pa.concat_batches(batch["contacts"])):
            roles[key].lines = lines
    columns = ("period", "station", "state", "offer", "not_before")
    for key, values in _keyed(batch.get("calling", []), ("callsign", "event"), columns):
        roles[*key, "hunter"].calling += (values,)
    needs: dict[tuple[str, ...], list[NeedRow]] = defaultdict(list)
    for key, values in _keyed(batch["needs"], _GOAL, NeedRow._fields):
        # Lists become tuples, since a goal is the key of a cache.
        needs[key].append(NeedRow._make(tuple(value) if isinstance(value, list) else value for value in values))
    for key, values in _keyed(batch["goals"], _GOAL, [name for name in Goal._fields if name != "needs"]):
        roles[key[:-1]].goals += (Goal._make((*values, tuple(needs.get(key, ())))),)
    return roles
