"""The entry that starts an event's numbers again."""

from dataclasses import replace
from datetime import datetime

from site_builder.changes.form import FileChange, requests_in
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.problems import Place, Stop, errors_only
from site_builder.problems.messages import suggestion
from site_builder.standings.numbering.ledger import LedgerRow
from site_builder.standings.numbering.renumbering import Renumbering, plan_renumbering, rounds_of, whole_ledger


def planned_renumbering(site: Site, event: Event, entry: FileChange, now: datetime) -> Renumbering | None:
    """Chooses the numbers to give up. None: there are none, or this very change has given them up before."""
    requests = requests_in(entry, "renumber", {"award": str, "round": int}, '{"renumber": [{"award": "main"}]}')
    with errors_only() as problems:
        ledger = whole_ledger(site, event, now, problems)
    rows: list[LedgerRow] = []
    done, awards = rounds_of(event, now), [award.id for award in event.rules.awards]
    for request in (request for request in requests if request.get("round", done + 1) > done):
        award = request.get("award")
        chosen = plan_renumbering(ledger, award, now).rows
        if award and not chosen and award.lower() not in map(str.lower, awards):
            raise Stop.at(Place(entry.path), "change_names_no_award", award=award, advice=suggestion(award, awards))
        rows += chosen
    return replace(plan_renumbering(ledger, None, now), rows=list(dict.fromkeys(rows))) if rows else None
