"""Reads the online logbooks: those in the secret, and those that approved activators have mailed."""

import hashlib
from datetime import datetime

from site_builder.collecting.desk import Desk
from site_builder.collecting.letters import to_organiser, to_senders
from site_builder.collecting.records import Grant
from site_builder.collecting.state import Decision, State
from site_builder.collecting.workspace import Workspace
from site_builder.logbooks.outcome import Outcome
from site_builder.logbooks.pull import pull
from site_builder.logbooks.sources import Source, read_sources


def mailed_sources(state: State) -> dict[Source, Grant]:
    lines = [(state.sources.get(grant.code, ""), grant) for grant in state.valid_grants()]
    return {source: grant for line, grant in lines for source in read_sources(line, trusted=False)}


def pull_sources(workspace: Workspace, listed: list[Source], desk: Desk | None, now: datetime) -> list[Outcome]:
    """Without a desk there is no mailbox, or none that can be reached."""
    mailed = mailed_sources(desk.state) if desk else {}
    sources = list({source.id: source for source in [*mailed, *listed]}.values())
    if not sources:
        return []
    for site in workspace.attempts():
        outcomes = pull(site, sources, now)
        # The letters go first, since after the push nothing is news any more.
        for outcome in outcomes:
            if desk and outcome.news:
                _tell(desk, outcome, mailed.get(outcome.source))
        changed = {path for outcome in outcomes for path in outcome.changed}
        lines = [str(filed) for outcome in outcomes if outcome.changed for filed in outcome.filed]
        if workspace.keep(changed, "\n".join(["Follow the online logbooks", "", *lines]), now):
            break
    return outcomes


def _tell(desk: Desk, outcome: Outcome, grant: Grant | None) -> None:
    pen = desk.pen_for(grant) if grant else desk.pens.organiser()
    news = outcome.message(pen.language)
    letter = to_senders.logbook(pen, grant, news, kept=True) if grant else to_organiser.logbook(pen, news)
    key = f"source:{outcome.source.id}:{desk.now:%Y-%m-%d}:{hashlib.sha256(news.encode()).hexdigest()[:8]}"
    desk.state.record(key, Decision().send(letter))
