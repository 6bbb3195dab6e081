"""The parts of callsign pages. There may be 100,000 pages, so each part is rendered once for each distinct value."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, partial
from operator import call
from typing import Any

from markupsafe import Markup, escape

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.radio.modes import SUBMODES, modes_under
from site_builder.rules.wording.needs import awards_in_reach
from site_builder.website.pages.addresses import callsign_path
from site_builder.website.pages.callsign import advice
from site_builder.website.pages.callsign.advice import CallingPart
from site_builder.website.pages.callsign.model import (
    ActivatorTotals,
    ContactRow,
    Counted,
    Diploma,
    EventRecord,
    Goal,
    Grid,
    OperatorTotals,
    Role,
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
from site_builder.website.pages.callsign.tables import contacts_by_rows, stations_by_rows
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
        self._has_honour_rolls = any(award.is_honour_roll for award in event.rules.awards)
        self._reasons = [self._language.text(correction.reason) for _, _, correction in event.corrections.rows()]
        self._part = lru_cache(None)(lambda name: templates.part(f"callsign/{name}.html"))
        self._once: Callable[..., Any] = lru_cache(REMEMBERED)(call)
        """Calls a function with these arguments, unless it still knows the result."""
        self.contact = lru_cache(REMEMBERED)(self._contact)
        """Renders a contact's row from after its time."""
        self._frame = prepare(lambda body: self._part("entry")(event, Markup(body), self._page), HTML)
        self._window = templates.part("window.html")(event)
        self._is_open = event.offers_diplomas(templates.build_context.now)
        self._finished = event.phase(templates.build_context.now) == "finished"
        plan = templates.build_context.plans.get(event.id)
        self._calling = CallingPart(templates, event, plan, prepare) if plan else None

    def shortcut(self, diplomas: int) -> Markup:
        return Markup(self._once(self._render_part, "shortcut", diplomas))

    def entry(self, callsign: str, entry: EventRecord, grids: dict[str, Grid]) -> str:
        parts = self._diplomas(callsign, entry.diplomas)
        if earned := [goal.award for role in entry.roles.values() for goal in role.goals if goal.state == "earned"]:
            parts.append(self._once(self._render_earned, tuple(dict.fromkeys(earned))))
        in_reach = None
        if self._has_honour_rolls:
            in_reach = self._once(self._in_reach, tuple(goal for role in entry.roles.values() for goal in role.goals))
        for kind, role in entry.roles.items():
            parts += self._role(callsign, kind, role, grids[kind], in_reach)
        return self._frame("".join(parts))

    def archived_entry(
        self,
        callsign: str,
        diplomas: Sequence[Diploma],
        figures: Sequence[Standing | ActivatorTotals | OperatorTotals | None],
        without_log: Sequence[str] = (),
    ) -> list[str]:
        """Renders an entry in pieces, without goals or the grid of stations. A script fills its tables of contacts."""
        parts = self._diplomas(callsign, diplomas)
        for own in figures:
            if isinstance(own, Standing):
                parts.append(self._once(self._render_standing, own, callsign in self._event.stations))
                if own.kind not in without_log:
                    parts.append(self._once(self._render_empty_log, own.kind))
                parts.append(self._card_of(callsign, own) or "")
            else:
                parts.append(self._render_work(callsign, own))
        before, _, after = self._around
        return [before, *parts, after]

    @cached_property
    def _around(self) -> tuple[str, str, str]:
        return self._frame(HTML).partition(HTML)

    def _diplomas(self, callsign: str, diplomas: Sequence[Diploma]) -> list[str]:
        return [self._once(self._prepare_diploma, each.numbered(0))(callsign, each.number) for each in diplomas]

    def _in_reach(self, goals: tuple[Goal, ...]) -> frozenset[str]:
        return awards_in_reach(self._event, {goal.award: goal.needs for goal in goals})

    def _role(self, callsign: str, kind: str, role: Role, grid: Grid, in_reach: frozenset[str] | None) -> list[str]:
        goals = self._once(self._render_goals, role.goals, in_reach)
        if role.totals:
            return [self._render_work(callsign, role.totals), goals]
        standing, is_activator = role.standing, callsign in self._event.stations
        assert standing
        parts: list[str] = [self._once(self._render_standing, standing, is_activator), goals]
        if role.calling and self._calling:
            parts.append(self._calling.render(callsign, role.calling))
        if self._event.is_given and not role.lines:
            return parts
        if not standing.disqualified:
            parts.append(self._stations_table(kind, *grid))
        if self._event.rules.references and (references := role.references()):
            parts.append(self._once(self._render_part, "references", references))
        rows = [
            (anchor, when, None if contact.status == "counted" else contact.status, self.contact(contact, counted))
            for anchor, when, contact, counted in role.lines
        ]
        columns = self._once(self._render_part, "columns", kind)
        parts.append(self._contacts_table(columns, rows, self._card_of(callsign, standing)))
        return parts

    @cached_property
    def _stations_table(self) -> Render:
        def render(*shown: object) -> str:
            return self._part("stations")(self._event, self._finished, *shown, self._page)

        return stations_by_rows(render) if self._prepare is fill_in else render

    @cached_property
    def _contacts_table(self) -> Render:
        return contacts_by_rows(self._part("contacts")) if self._prepare is fill_in else self._part("contacts")

    def _render_work(self, callsign: str, totals: ActivatorTotals | OperatorTotals | None) -> Markup:
        if isinstance(totals, ActivatorTotals):
            totals = totals._replace(has_log=callsign in self._with_logs)
        name = "operator" if isinstance(totals, OperatorTotals) else "activator"
        return self._part(name)(self._event, totals, self._page)

    def _render_part(self, name: str, value: object) -> Markup:
        return self._part(name)(self._event, value)

    def _render_empty_log(self, kind: str) -> Markup:
        return self._part("contacts")(self._render_part("columns", kind), [], None)

    def _card_of(self, callsign: str, standing: Standing) -> Markup | None:
        return Markup(self._card(callsign)) if standing.contacts and self._event.id in self._offer.cards else None

    @cached_property
    def _card(self) -> Render:
        return self._prepare(self._render_card, CALLSIGN)

    def _render_card(self, callsign: str) -> Markup:
        return self._part("card")(self._offer.card_download(self._event.id, callsign), self._page)

    def _prepare_diploma(self, kind: Diploma) -> Render:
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

    def _render_standing(self, standing: Standing, is_activator: bool) -> Markup:
        return self._part("standing")(self._event, standing, is_activator, self._corrections(standing.corrections))

    def _render_earned(self, award_ids: tuple[str, ...]) -> Markup:
        return self._part("earned")(self._event, [self._awards[award] for award in award_ids], self._window)

    def _render_goals(self, open_goals: tuple[Goal, ...], in_reach: frozenset[str] | None) -> Markup:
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
