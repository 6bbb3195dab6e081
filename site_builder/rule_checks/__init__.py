"""Warnings about rules that are well formed but cannot do what was meant.

Each one is a proof: where the rules leave any doubt, nothing is said.
"""

from site_builder.config.site import Site
from site_builder.problems import Problems
from site_builder.rule_checks.awards import check_awards
from site_builder.rule_checks.dates import check_dates
from site_builder.rule_checks.possible import Possible
from site_builder.rule_checks.regions import check_regions
from site_builder.rule_checks.rows import check_rows


def check_rules(site: Site, problems: Problems) -> None:
    check_regions(site, problems)
    for event in site.events:
        check_dates(event, problems)
        if not event.spans:
            problems.warn(*event.source.at("breaks"), "the breaks cover the whole period", "correct their dates")
            continue
        possible = Possible(site, event)
        check_rows(event, possible, problems)
        check_awards(event, possible, problems)
