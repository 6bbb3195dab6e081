"""Renders what is worth calling, for one running event in one language."""

from datetime import datetime, timedelta
from functools import lru_cache

from markupsafe import Markup

from site_builder.config.event import Event
from site_builder.pages.addresses import callsign_path
from site_builder.pages.callsign.placeholders import CALLSIGN, HTML, Prepare, Render
from site_builder.pages.filters import utc_time_text
from site_builder.pages.templating import Templates
from site_builder.worth_calling.periods import MOST_BREAKS, coming_breaks
from site_builder.worth_calling.plan import Offer, Plan, Rows, Situation, views

_REMEMBERED = 20_000
MOST_NAMED = 40
"""In one row. A page must stay small in an event with hundreds of stations."""


class CallingPart:
    def __init__(self, templates: Templates, event: Event, plan: Plan, prepare: Prepare) -> None:
        self._event, self._plan, self._prepare = event, plan, prepare
        self._language = templates.language
        self._page = templates.page(callsign_path(CALLSIGN))
        self._part = lru_cache(None)(lambda name: templates.part(f"callsign/{name}.html"))
        breaks = coming_breaks(event, templates.build_context.now)[:MOST_BREAKS]
        frame = self._part("calling")
        self._frame = prepare(lambda html: frame(event, Markup(html), breaks, plan.periods[-1][1], self._page), HTML)
        self._stations = set(plan.stations)
        self._whole = lru_cache(_REMEMBERED)(self._render_whole)
        self._table = lru_cache(None)(self._prepare_table)
        self._offer = lru_cache(_REMEMBERED)(self._prepare_offer)
        self._rows = lru_cache(_REMEMBERED)(self._render_rows)

    def render(self, callsign: str, situation: Situation) -> Markup:
        return self._whole(callsign if callsign in self._stations else None, situation)

    def _render_whole(self, own_station: str | None, situation: Situation) -> Markup:
        found = views(self._plan, own_station, situation)
        return Markup(self._frame("".join([self._table(first, last)(self._rows(rows)) for first, last, rows in found])))

    def _prepare_table(self, first: int, last: int) -> Render:
        starts, ends = self._plan.periods[first][0], self._plan.periods[last][1]
        part = self._part("calling_table")
        caption = self._caption(starts, ends)
        return self._prepare(lambda rows: part(caption, starts if first else None, ends, Markup(rows)), HTML)

    def _caption(self, starts: datetime, ends: datetime) -> str:
        event, last = self._event, ends - timedelta(minutes=1)
        days = event.day_of(starts), event.day_of(last)
        if (event.begins(days[0]), event.ends(days[1])) != (starts, ends):
            return " – ".join(utc_time_text(moment, None, self._language) for moment in (starts, last))
        return f"{self._language.dates(*days)} ({event.rules.timezone})"

    def _prepare_offer(self, offer: Offer, has_more: bool) -> Render:
        lines, part = list(self._plan.lines(offer[0])), self._part("calling_row")
        return self._prepare(lambda names: part(self._event, names, has_more, lines, offer[1], self._page), HTML)

    def _render_rows(self, rows: Rows) -> str:
        listed = self._event.stations.get
        return "".join(
            [
                self._offer(offer, len(calls) > MOST_NAMED)(
                    " ".join([listed(call, call) for call in calls[:MOST_NAMED]])
                )
                for offer, calls in rows
            ]
        )
