"""Mails each listener their diplomas, once the ledger has the numbers."""

from site_builder.collecting.desk import Desk
from site_builder.collecting.letters import to_senders
from site_builder.collecting.records import Grant
from site_builder.collecting.state import Decision
from site_builder.config.event import Event
from site_builder.diplomas.export import Export
from site_builder.numbering.ledger import LedgerRow, read_ledger
from site_builder.problems import Problems, errors_only
from site_builder.results import load_results


def _due(desk: Desk) -> list[tuple[str, Grant, Event, LedgerRow]]:
    """From the ledgers alone, so that most passes need not score the site."""
    state, due = desk.state, []
    for event in desk.site.events:
        grants = [grant for grant in state.valid_grants() if event.id in state.applied.get(grant.code, ())]
        if not grants or event.window(desk.now) != "open":
            continue
        for row in read_ledger(event, desk.now, Problems()).current():
            for grant in (grant for grant in grants if grant.call == row.callsign):
                key = f"diploma:{event.id}:{row.award}:{row.number}:{grant.call}:{grant.sender_id}"
                if key not in state.facts:
                    due.append((key, grant, event, row))
    return due


def post_diplomas(desk: Desk) -> None:
    if not (due := _due(desk)):
        return
    awards = [(event, award) for event in desk.site.events for award in event.rules.awards]
    with errors_only() as problems:
        results = load_results(desk.site, desk.now, problems)
        for event, award in awards:
            own = [(key, grant, row) for key, grant, each, row in due if (each.id, row.award) == (event.id, award.id)]
            if not own:
                continue
            # A diploma that is withdrawn is in the ledger, and in no batch.
            export = Export(results, [(event, award)], {grant.call for _, grant, _ in own}, problems)
            for series, names in export.diplomas(drafts=False):
                for key, grant, row in (each for each in own if each[1].call in names):
                    pen = desk.pens.pen(grant.address or grant.author, grant.language)
                    letter = to_senders.diploma(pen, grant.call, event.id, pen.language.text(award.title), row.number)
                    desk.state.record(key, Decision().send(letter, files={names[grant.call]: series.pdf(grant.call)}))
