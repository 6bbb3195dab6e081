"""A scored site: all that pages, diplomas and commands work from."""

from dataclasses import dataclass
from datetime import datetime

from site_builder.config.site import Site
from site_builder.database import Database
from site_builder.languages import Language, load_languages
from site_builder.numbering.ledger import Ledger
from site_builder.problems import Problems
from site_builder.rule_checks import check_rules
from site_builder.scoring.scores import score


@dataclass(frozen=True)
class Results:
    site: Site
    now: datetime
    preview: bool
    """True: new numbers will not be recorded, so a diploma that is not `recorded` is a draft."""
    languages: list[Language]
    db: Database
    ledgers: list[Ledger]
    log_files: dict[str, list[str]]
    """By event: every log that was met, readable or not."""


def load_results(site: Site, now: datetime, problems: Problems, preview: bool = True) -> Results:
    """Writes nothing. Raises Stop if one of the site's own files is wrong."""
    languages = load_languages(site, problems)
    check_rules(site, problems)
    scores = score(site, now, problems)
    return Results(site, now, preview, languages, scores.db, scores.ledgers, scores.log_files)
