"""A scored site: all that pages, diplomas and commands work from."""

from dataclasses import dataclass
from datetime import datetime

from site_builder.config.site import Site
from site_builder.database import Database, Reader
from site_builder.languages import Language, load_languages
from site_builder.numbering.ledger import Ledger, read_ledger
from site_builder.numbering.numbers import number_diplomas
from site_builder.problems import Problems
from site_builder.public.views import public_views
from site_builder.rule_checks import check_rules
from site_builder.scoring.scores import score


@dataclass(frozen=True)
class Results:
    site: Site
    now: datetime
    preview: bool
    """True: new numbers will not be recorded."""
    languages: list[Language]
    db: Database
    """Every table, for what only the organiser sees."""
    public: Reader
    """Only the `public_*` views, for all that is written into the site."""
    ledgers: list[Ledger]
    """With this run's new numbers added, but not yet saved."""
    log_files: dict[str, list[str]]
    """By event: every log that was met, readable or not."""


def load_results(site: Site, now: datetime, problems: Problems, preview: bool = True) -> Results:
    """Writes nothing. Raises Stop if one of the site's own files is wrong."""
    languages = load_languages(site, problems)
    check_rules(site, problems)
    ledgers = [read_ledger(event, now, problems) for event in site.events]
    scores = score(site, now, problems)
    number_diplomas(scores.db, ledgers, problems)
    public = public_views(scores.db, site, preview)
    return Results(site, now, preview, languages, scores.db, public, ledgers, scores.log_files)
