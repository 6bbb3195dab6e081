"""Puts a callsign's entry for one event together from its parts, for all languages at once."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from site_builder.config.event import Event
from site_builder.rules.wording.needs import awards_in_reach
from site_builder.website.pages.callsign.model import EventRecord, Goal, Role
from site_builder.website.pages.callsign.parts import REMEMBERED, EventParts, prepare_for
from site_builder.website.pages.callsign.placeholders import fill_in
from site_builder.website.pages.callsign.tables import Piece, contacts_by_rows, stations_by_rows
from site_builder.website.pages.templating import BuildContext, templates_of


class Entries:
    def __init__(self, context: BuildContext, event: Event) -> None:
        prepare = prepare_for(context.site)
        self._event, self._is_built_in = event, prepare is fill_in
        self.languages = [EventParts(templates, event, prepare) for templates in templates_of(context)]
        self._once = lru_cache(REMEMBERED)(self._each)
        self._has_cards = event.id in context.offer.cards
        self._has_honour_rolls = any(award.is_honour_roll for award in event.rules.awards)
        self._in_reach = lru_cache(REMEMBERED)(self._awards_in_reach)
        self._stations, self._contacts = stations_by_rows(self.languages), contacts_by_rows(self.languages)

    def _each(self, render: Callable[..., Any], *values: object) -> tuple[Any, ...]:
        return tuple([render(parts, *values) for parts in self.languages])

    def _awards_in_reach(self, goals: tuple[Goal, ...]) -> frozenset[str]:
        return awards_in_reach(self._event, {goal.award: goal.needs for goal in goals})

    def of(self, callsign: str, record: EventRecord) -> list[str]:
        """The entry in each language."""
        pieces = [
            tuple([render(callsign, each.number) for render in self._once(EventParts.diploma, each.numbered(0))])
            for each in record.diplomas
        ]
        goals = [goal for role in record.roles.values() for goal in role.goals]
        if earned := [goal.award for goal in goals if goal.state == "earned"]:
            pieces.append(self._once(EventParts.earned, tuple(dict.fromkeys(earned))))
        in_reach = self._in_reach(tuple(goals)) if self._has_honour_rolls else None
        for kind, role in record.roles.items():
            pieces += self._role(callsign, kind, role, in_reach)
        bodies = map("".join, zip(*pieces, strict=True)) if pieces else [""] * len(self.languages)
        return [parts.frame(body) for parts, body in zip(self.languages, bodies, strict=True)]

    def _role(self, callsign: str, kind: str, role: Role, in_reach: frozenset[str] | None) -> list[Piece]:
        event, standing, goals = self._event, role.standing, self._once(EventParts.goals, role.goals, in_reach)
        if role.totals:
            return [self._each(EventParts.work, callsign, role.totals), goals]
        assert standing
        pieces = [self._once(EventParts.standing, standing, callsign in event.stations), goals]
        if role.calling:
            pieces.append(self._each(EventParts.calling, callsign, role.calling))
        if event.is_given and not role.lines:
            return pieces
        if not standing.disqualified:
            grid = kind, *role.grid(callsign, event)
            pieces += self._stations(*grid) if self._is_built_in else [self._each(EventParts.stations, *grid)]
        if event.rules.references and (references := role.references()):
            pieces.append(self._once(EventParts.render, "references", references))
        if not self._is_built_in:
            return [*pieces, self._each(EventParts.contacts, callsign, standing, role.lines)]
        pieces += self._contacts(kind, role.lines)
        return [*pieces, self._each(EventParts.card, callsign, standing)] if self._has_cards else pieces
