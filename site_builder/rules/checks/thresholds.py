"""Thresholds that were probably left empty by mistake.

A file may mean them, so a build says nothing. Only the reply to the change that brings one does.
"""

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.problems import Problems
from site_builder.rules.eligibility import is_open, points_needed


def check_thresholds(site: Site, problems: Problems) -> None:
    for event in (event for event in site.events if not event.is_given):
        for index, award in enumerate(event.rules.awards):
            if not award.is_for_operating:
                _check(event, index, award, problems)


def _check(event: Event, index: int, award: Award, problems: Problems) -> None:
    place = event.source.place("awards", index, "points")
    meant = list(award.regions or event.regions)
    for region in (region for region in meant if not is_open(event, award, region)):
        where = place if points_needed(award, region) is None else event.source.place("awards", index, "needs")
        problems.add_warning(where, "threshold_shuts_region_out", award=award.id, region=region)
    asks_for_more = award.needs or award.top or award.contacts > 1
    if not asks_for_more and not any(points_needed(award, region) for region in meant):
        problems.add_warning(place, "award_without_threshold", award=award.id)
