"""The parts of callsign pages. There may be 100,000 pages, so each part is rendered once for each distinct value."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, partial
from operator import call
from typing import Any

from markupsafe import Markup, escape

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.radio.modes import SUBMODES, modes_under
from site_builder.standings.worth_calling.plan import Situation
from site_builder.website.pages.addresses import callsign_path
from site_builder.website.pages.callsign import advice
from site_builder.website.pages.callsign.advice import CallingPart
from site_builder.website.pages.callsign.model import (
    ActivatorTotals,
    ContactRow,
    Counted,
    Diploma,
    Goal,
    Line,
    OperatorTotals,
    Standing,
)
from site_builder.website.pages.callsign.placeholders import (
    CALLSIGN,
    HTML,
    NUMBER,
    Prepare,
    Render,
    fill_in,
    render_each_time,
)
from site_builder.website.pages.templating import Templates, has_own_templates

REMEMBERED = 20_000
_FAMILIES = {mode: family for family in ("MFSK", "DIGITALVOICE") for mode in modes_under(family) - {family}}


def _adif_mode(mode: str | None) -> str | None:
    """ADIF's MODE for a mode: None where that is the mode itself, and a dash where ADIF has none, as for DIGI."""
    return None if not mode or mode in SUBMODES else _FAMILIES.get(mode, "–")


def prepare_for(site: Site) -> Prepare:
    return render_each_time if has_own_templates(site) else fill_in


class EventParts:
    """The parts of a callsign page, for one event in one language."""

    def __init__(self, templates: Templates, event: Event, prepare: Prepare) -> None:
        self._prepare = prepare
        self._event = event
        self._language = templates.language
        self._offer = templates.build_context.offer
        self._with_logs = templates.build_context.with_logs.get(event.id, frozenset())
        self._page = templates.page(callsign_path(CALLSIGN))
        self._awards = {award.id: award for award in event.rules.awards}
        self._reasons = [self._language.text(correction.reason) for _, _, correction in event.corrections.rows()]
        self._part = lru_cache(None)(lambda name: templates.part(f"callsign/{name}.html"))
        self._once: Callable[..., Any] = lru_cache(REMEMBERED)(call)
        """Calls a function with these arguments, unless it still knows the result."""
        self.contact = lru_cache(REMEMBERED)(self._contact)
        """Renders a contact's row from after its time."""
        self.frame = prepare(lambda body: self._part("entry")(event, Markup(body), self._page), HTML)
        self._window = templates.part("window.html")(event)
        self._is_open = event.offers_diplomas(templates.build_context.now)
        self._finished = event.phase(templates.build_context.now) == "finished"
        plan = templates.build_context.plans.get(event.id)
        self._calling = CallingPart(templates, event, plan, prepare) if plan else None

    def shortcut(self, diplomas: int) -> Markup:
        return Markup(self._once(self.render, "shortcut", diplomas))

    def archived_entry(
        self,
        callsign: str,
        diplomas: Sequence[Diploma],
        figures: Sequence[Standing | ActivatorTotals | OperatorTotals | None],
        without_log: Sequence[str] = (),
    ) -> list[str]:
        """Renders an entry in pieces, without goals or the grid of stations. A script fills its tables of contacts."""
        parts = [self._once(self.diploma, each.numbered(0))(callsign, each.number) for each in diplomas]
        for own in figures:
            if isinstance(own, Standing):
                parts.append(self._once(self.standing, own, callsign in self._event.stations))
                if own.kind not in without_log:
                    parts.append(self._once(self.contact_table, own.kind, ()))
                parts.append(self.card(callsign, own))
            else:
                parts.append(self.work(callsign, own))
        before, _, after = self._around
        return [before, *parts, after]

    @cached_property
    def _around(self) -> tuple[str, str, str]:
        return self.frame(HTML).partition(HTML)

    def work(self, callsign: str, totals: ActivatorTotals | OperatorTotals | None) -> Markup:
        if isinstance(totals, ActivatorTotals):
            totals = totals._replace(has_log=callsign in self._with_logs)
        name = "operator" if isinstance(totals, OperatorTotals) else "activator"
        return self._part(name)(self._event, totals, self._page)

    def render(self, name: str, value: object) -> Markup:
        return self._part(name)(self._event, value)

    def calling(self, callsign: str, situation: Situation) -> str:
        return self._calling.render(callsign, situation) if self._calling else ""

    def stations(self, kind: str, bands: Sequence[str | None], rows: Sequence[Any], others: Sequence[str]) -> str:
        return str(self._part("stations")(self._event, self._finished, kind, bands, rows, others, self._page))

    def contacts(self, callsign: str, standing: Standing, lines: Sequence[Line]) -> str:
        rows = [(anchor, when, one.fault, self.contact(one, counted)) for anchor, when, one, counted in lines]
        return self.contact_table(standing.kind, rows, Markup(self.card(callsign, standing)) or None)

    def contact_table(self, kind: str, rows: Sequence[Any], card: Markup | None = None) -> Markup:
        return self._part("contacts")(self._once(self.render, "columns", kind), rows, card)

    def card(self, callsign: str, standing: Standing) -> str:
        return self._card(callsign) if standing.contacts and self._event.id in self._offer.cards else ""

    @cached_property
    def _card(self) -> Render:
        return self._prepare(self._render_card, CALLSIGN)

    def _render_card(self, callsign: str) -> Markup:
        return self._part("card")(self._offer.card_download(self._event.id, callsign), self._page)

    def diploma(self, kind: Diploma) -> Render:
        return self._prepare(partial(self._render_diploma, kind), CALLSIGN, NUMBER)

    def _render_diploma(self, kind: Diploma, callsign: str, number: int | str) -> Markup:
        diploma = kind.numbered(number)
        download = self._offer.download(self._event.id, diploma.award, callsign) if self._is_open else None
        award = self._awards[diploma.award]
        shown = self._part("diploma")(self._event, award, diploma, download, self._window, self._page)
        if diploma.granted is None:
            return shown
        return shown + self._part("granted")(self._event, award, self._reasons[diploma.granted])

    def _corrections(self, numbers: str | None) -> list[str]:
        return list(dict.fromkeys(self._reasons[int(number)] for number in (numbers or "").split()))

    def standing(self, standing: Standing, is_activator: bool) -> Markup:
        return self._part("standing")(self._event, standing, is_activator, self._corrections(standing.corrections))

    def earned(self, award_ids: tuple[str, ...]) -> Markup:
        return self._part("earned")(self._event, [self._awards[award] for award in award_ids], self._window)

    def goals(self, open_goals: tuple[Goal, ...], in_reach: frozenset[str] | None) -> Markup:
        described = [
            {
                "state": goal.state,
                "award": (award := self._awards[goal.award]),
                "headline": advice.headline(goal, award, self._language),
                "needs": advice.needs_in_words(goal, self._event, award, self._language, in_reach),
                "found": advice.found_so_far(goal, self._event, award, self._language),
                "percent": advice.percent_done(goal, self._event, award),
            }
            for goal in open_goals
            if in_reach is None or goal.award in in_reach
        ]
        return self._part("goals")(self._event, described)

    def _contact(self, contact: ContactRow, counted: Counted | None) -> str:
        if contact.signed and not counted:
            return str(self._once(self._prepare_signed, contact.signed_as(CALLSIGN))(escape(contact.signed)))
        return self._render_contact(contact, counted)

    def _prepare_signed(self, kind: ContactRow) -> Render:
        return self._prepare(lambda signed: self._render_contact(kind.signed_as(signed), None), CALLSIGN)

    def _render_contact(self, contact: ContactRow, counted: Counted | None) -> str:
        family = _adif_mode(contact.mode)
        return str(self._part("contact")(self._event, contact, family, counted, self._corrections(contact.corrections)))
