"""A scored site: all that pages, diplomas and commands work from."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from site_builder.config.languages import Language, load_languages
from site_builder.config.site import Site
from site_builder.logs.store.loading import Arrived
from site_builder.problems import Problems
from site_builder.rules.checks.warnings import check_rules
from site_builder.standings.given.tables import add_given_results, for_scoring, read_given
from site_builder.standings.numbering.guard import Guard
from site_builder.standings.numbering.history import history_of
from site_builder.standings.numbering.ledger import Ledger, read_ledger
from site_builder.standings.numbering.numbers import number_diplomas
from site_builder.standings.numbering.shrunk_logs import warn_of_shrunk_logs
from site_builder.standings.public.views import PublicReader, public_views
from site_builder.standings.scoring.scores import Scores, score
from site_builder.standings.worth_calling.plan import Plan
from site_builder.standings.worth_calling.tables import work_out_what_is_worth_calling
from site_builder.support.database import Database


@dataclass(frozen=True)
class Results:
    site: Site
    now: datetime
    preview: bool
    """True: new numbers will not be recorded."""
    languages: list[Language]
    db: Database
    """Every table, for what only the organiser sees."""
    public: PublicReader
    """Only the `public_*` views, for all that is written into the site."""
    ledgers: list[Ledger]
    """With this run's new numbers added, but not yet saved."""
    log_files: dict[str, list[str]]
    """By event: every log that was met, readable or not."""
    plans: dict[str, Plan] = field(default_factory=dict)
    """By running event: what its stations give."""
    arrived: dict[str, Arrived] = field(default_factory=dict)
    """As in Scores."""


def load_results(
    site: Site,
    now: datetime,
    problems: Problems,
    preview: bool = True,
    output: Path | None = None,
    scorer: Callable[[Site, datetime, Problems], Scores] = score,
) -> Results:
    """Writes nothing. Raises Stop if one of the site's own files is wrong. `output` holds the last build."""
    languages = load_languages(site, problems)
    scored = replace(site, events=[event for event in site.events if not event.is_given])
    check_rules(scored, problems)
    ledgers = [read_ledger(event, now, problems) for event in scored.events]
    given = {event.id: read_given(event, problems) for event in site.events if event.is_given}
    scores = scorer(for_scoring(site), now, problems)
    with history_of(site.root) as history:
        guard = Guard(site, history, output, now, problems)
        for ledger in ledgers:
            guard.restore(ledger, scores.db)
            warn_of_shrunk_logs(ledger.event, scores.db, history, now, problems)
    number_diplomas(scores.db, ledgers, problems)
    if not preview:
        guard.warn_if_blind(ledgers)
    add_given_results(scores.db, site, given)
    public = public_views(scores.db, site, preview)
    plans = work_out_what_is_worth_calling(scores.db, public, scored, now)
    return Results(site, now, preview, languages, scores.db, public, ledgers, scores.log_files, plans, scores.arrived)
