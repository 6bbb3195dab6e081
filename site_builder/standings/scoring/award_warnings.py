"""Warnings about awards that the logs, as they stand, cannot decide rightly."""

from collections.abc import Iterator

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.problems import Problems
from site_builder.standings.scoring.rule_tables import rule_sections
from site_builder.standings.scoring.stages import sql
from site_builder.support.database import Database

_NAMES_NONE = "select count(*) > 0 and count(operator) = 0 from activator_contacts where event = ?"


def warn_of_awards(db: Database, site: Site, problems: Problems) -> None:
    never_final = {event.id for event in site.events if not event.state.final}
    awards = [(event.id, award) for event in site.events for award in event.rules.awards]
    if any(award.top for event, award in awards if event in never_final):
        for row in (row for row in db.rows(sql("checks/awaited_logs")) if row.event in never_final):
            event = site.event(row.event)
            index, award = next((index, award) for index, award in enumerate(event.rules.awards) if award.top)
            place = event.source.place("awards", index, "top")
            problems.add_warning(place, "places_given_without_all_logs", award=award.id, stations=row.stations)
    if any(award.holders == "operators" for _, award in awards):
        for row in db.rows(sql("checks/no_operators")):
            place = site.event(row.event).source.place("awards", row.position, "for")
            problems.add_warning(place, "logs_name_no_operator", award=row.award)
    for event in site.events:
        if (keys := next(_rules_by_operator(event), None)) and db.column(_NAMES_NONE, event.id) == [True]:
            problems.add_warning(event.source.place(*keys), "rule_lacks_operators")


def _rules_by_operator(event: Event) -> Iterator[tuple[str | int, ...]]:
    """Gives the keys of the rules that tell a station's operators apart."""
    rules = event.rules
    if "operator" in rules.contacts.repeat:
        yield "contacts", "repeat"
    for section, rows in rule_sections(event).items():
        yield from ((section, at) for at, (row, keys) in enumerate(rows) if row.operators or "operator" in keys)
    if rules.multiplier and rules.multiplier.distinct == "operators":
        yield "multiplier", "distinct"
    for at, award in enumerate(rules.awards):
        if any(need.distinct == "operators" for need in award.options):
            yield "awards", at, "needs"
