"""Names awards and regions in warnings as the organiser's page does, which shows no ids."""

from dataclasses import replace

from site_builder.config.languages import Language
from site_builder.config.site import Site
from site_builder.problems import Problem
from site_builder.rules.wording.places import region_name


def with_titles(problem: Problem, site: Site, language: Language) -> Problem:
    """Gives a warning whose values are titles. An error keeps its ids, since it may be about one."""
    event = next((event for event in site.events if problem.path.startswith(f"events/{event.id}/")), None)
    if not event or problem.severity != "warning":
        return problem
    values = dict(problem.values)
    if award := next((award for award in event.rules.awards if award.id == values.get("award")), None):
        values["award"] = language.text(award.title)
    if isinstance(region := values.get("region"), str) and region in event.regions:
        values["region"] = region_name(site, region, language, event)
    return replace(problem, values=values)
