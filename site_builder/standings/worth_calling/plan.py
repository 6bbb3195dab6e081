"""Lays out what is worth calling for a hunter's page. The points come from the SQL."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from site_builder.config.event import Event
from site_builder.radio.bands import BAND_GROUPS, BANDS
from site_builder.radio.modes import mode_group
from site_builder.support.database import Reader

# Each can add to every hunter's page, so pages look only this far ahead.
MOST_PERIODS = 4
MOST_BREAKS = 2
_MOST_DAYS = 366
Offer = tuple[str, datetime | None]
"""As in calling_offers.sql, with the time before which the station does not count."""
Rows = tuple[tuple[Offer, tuple[str, ...]], ...]
"""Each offer, with the stations that make it."""
View = tuple[int, int, Rows]
"""The first and the last period in which these rows hold."""
Situation = tuple[tuple[int, str | None, int, str, datetime | None], ...]
"""A hunter's rows of public_calling: period, station, state, offer and not_before. Many hunters have the same."""


def coming_breaks(event: Event, now: datetime) -> list[tuple[datetime, datetime]]:
    """Those that have not ended, in order."""
    edges = [event.period[0], *(edge for span in event.spans for edge in span), event.period[1]]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if start < end and now < end]


def periods(
    event: Event, now: datetime, worked_days: Iterable[date], fresh_days: Iterable[date]
) -> list[tuple[datetime, datetime]]:
    """From today on. A period ends at a dated row's edge or a fresh day, and a day with contacts stands alone."""
    edges = {event.period[0], event.begins(event.day_of(now)), *map(event.begins, fresh_days)}
    edges |= event.edges_of(event.rows)
    edges |= {edge for day in worked_days for edge in (event.begins(day), event.ends(day))}
    last = min([event.period[1], *(start for start, _ in coming_breaks(event, now)[MOST_BREAKS:])])
    spans = pairwise([*sorted(edge for edge in edges if edge < last), last])
    return [(start, end) for start, end in spans if now < end][:MOST_PERIODS]


class OpenTime(NamedTuple):
    """The columns of calling_periods that say how much time is left."""

    opens: datetime
    days: int
    minutes: int
    day_minutes: int


def open_time(event: Event, opens: datetime, ends: datetime) -> OpenTime:
    def longest(first: datetime, last: datetime) -> int:
        spans = (min(end, ends, last) - max(start, opens, first) for start, end in event.spans)
        return max(spans, default=timedelta()) // timedelta(minutes=1)

    today = event.day_of(opens)
    days = [today + timedelta(ahead) for ahead in range(min((ends - opens).days + 2, _MOST_DAYS))]
    open_days = [minutes for day in days if (minutes := longest(event.begins(day), event.ends(day))) > 0]
    return OpenTime(opens, len(open_days), longest(opens, ends), min(open_days, default=0))


class Choice(NamedTuple):
    """Some of the allowed bands or modes."""

    names: list[str]
    is_exception: bool
    """True: all but these. Without names, that is all."""


class PlanLine(NamedTuple):
    points: str
    """Empty if they cannot be foreseen."""
    raises: bool
    """True: the contact raises the multiplier."""
    where: list[tuple[Choice, Choice]]
    """Bands and modes."""
    used: list[str]
    replaces: bool = False
    """True: the contact takes the place of a poorer one in what is `used`, and `points` is the difference."""


@dataclass(frozen=True, eq=False)
class Plan:
    """What the hunters of one running event share."""

    periods: list[list[datetime]]
    channels: list[dict[str, list[str]]]
    stations: list[str]
    offers: dict[int, dict[str, Offer]]
    """By state and station."""

    def rows(self, own_station: str | None, offers: dict[str, Offer]) -> Rows:
        rows: dict[Offer, list[str]] = {}
        for station in self.stations:
            if station != own_station:
                rows.setdefault(offers.get(station, ("", None)), []).append(station)
        return tuple([(offer, tuple(rows[offer])) for offer in sorted(rows, key=_best_first)])

    def lines(self, offer: str) -> Iterator[PlanLine]:
        for line in filter(None, offer.split(";")):
            points, mark, channels, used = line.split("|")
            where = self._where([self.channels[int(number) - 1] for number in channels.split()])
            slots = [name for slot in used.split(",") if slot for name in _spelled_out(slot)]
            yield PlanLine(points, mark == "x", where, sorted(dict.fromkeys(slots), key=_by_band), mark == "+")

    def _where(self, channels: list[dict[str, list[str]]]) -> list[tuple[Choice, Choice]]:
        modes_on: dict[str, set[str]] = {}
        for channel in channels:
            for band in channel["bands"]:
                modes_on.setdefault(band, set()).update(channel["modes"])
        bands_with: dict[frozenset[str], set[str]] = {}
        for band in sorted(modes_on, key=BANDS.index):
            bands_with.setdefault(frozenset(modes_on[band]), set()).add(band)
        on_offer = {band for channel in self.channels for band in channel["bands"]}
        all_bands = {band: group for group, bands in BAND_GROUPS.items() for band in bands if band in on_offer}
        all_modes = {mode: mode_group(mode) for channel in self.channels for mode in channel["modes"]}
        return [(_choice(bands, all_bands), _choice(modes, all_modes)) for modes, bands in bands_with.items()]


@lru_cache(20_000)
def views(plan: Plan, own_station: str | None, situation: Situation) -> list[View]:
    offers: list[dict[str, Offer]] = [{} for _ in plan.periods]
    for period, station, state, offer, not_before in situation:
        if station and not_before and not_before >= plan.periods[period][1]:
            offers[period][station] = ("", None)
        elif station:
            offers[period][station] = (offer, not_before)
        else:
            offers[period] = plan.offers.get(state, {}) | offers[period]
    runs = (list(run) for _, run in groupby(range(len(offers)), key=offers.__getitem__))
    return [(run[0], run[-1], plan.rows(own_station, offers[run[0]])) for run in runs]


def _best_first(offer: Offer) -> tuple[bool, bool, float, bool]:
    text, not_before = offer
    points = float(text.partition("|")[0] or 0)
    return not text, "|x|" not in text, -points, bool(not_before) or not text.endswith("|")


def _spelled_out(used: str) -> list[str]:
    """Names FT8 beside MFSK, which may stand for it, though few would think so."""
    return [used, used.removesuffix("MFSK") + "FT8"] if used.split()[-1] == "MFSK" else [used]


def _by_band(used: str) -> int:
    band = used.partition(" ")[0]
    return BANDS.index(band) if band in BANDS else -1


def _choice(chosen: Collection[str], groups: dict[str, str]) -> Choice:
    """The shorter way to say it. `groups` has each allowed band or mode, with its group."""
    these, others = _names(chosen, groups), _names(groups.keys() - chosen, groups)
    return Choice(others, True) if not others or len(others) + 1 < len(these) else Choice(these, False)


def _names(chosen: Collection[str], groups: dict[str, str]) -> list[str]:
    names: list[str] = []
    for group in dict.fromkeys(groups.values()):
        members = [name for name in groups if groups[name] == group]
        found = [name for name in members if name in chosen]
        names += [group] if found == members and len(members) > 3 else found
    return names


def plans(public: Reader) -> dict[str, Plan]:
    """By running event, of which there must be one."""
    rows = public.rows("from public_calling_plans")
    found = {row.event: Plan(row.periods, row.channels, row.stations, {}) for row in rows}
    for row in public.rows("from public_calling_offers"):
        found[row.event].offers.setdefault(row.state, {})[row.station] = (row.offer, None)
    return found
