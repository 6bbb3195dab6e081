"""The one warning of an event about numbers that are no longer in use, until the organiser acknowledges them."""

from collections.abc import Iterable

from site_builder.config.numbers import as_ranges
from site_builder.database import Database
from site_builder.numbering.ledger import Ledger, LedgerRow
from site_builder.problems import Problems

_SHOWN = 5


def acknowledgement(ledger: Ledger, rows: Iterable[LedgerRow]) -> str:
    """The step that ends the warnings about these rows. It keeps what was acknowledged before."""
    known, wanted = ledger.event.rules.numbers.knows_withdrawn, {row.key for row in rows}
    numbers: dict[str, list[int]] = {}
    for row in ledger.holders():
        if row.key in wanted or known(row.award, row.number):
            numbers.setdefault(row.award, []).append(row.number)
    table = ", ".join(f'"{award}" = "{as_ranges(own)}"' for award, own in numbers.items())
    return f"write withdrawn = {{ {table} }} under [numbers] in event.toml"


def warn_of_withdrawals(ledger: Ledger, db: Database, problems: Problems) -> None:
    event = ledger.event
    query = "select award, number, status from diplomas where event = ?"
    status = {(row.award, row.number): row.status for row in db.rows(query, event.id)}
    awards = {award.id for award in event.rules.awards}
    rows = [row for row in ledger.holders() if row.award in awards and status.get((row.award, row.number)) != "issued"]
    rows = [row for row in rows if not event.rules.numbers.knows_withdrawn(row.award, row.number)]
    for row in (row for row in rows if (row.award, row.number) not in status):
        cause = f"{row.callsign} has two numbers for '{row.award}', and the lower is used"
        fix = f"keep this line, so that nobody else gets {row.number}, and {acknowledgement(ledger, rows)}"
        problems.warn(ledger.display_path, row.line, cause, fix)
    if withdrawn := [row for row in rows if (row.award, row.number) in status]:
        fix = "the numbers stay theirs: if that is not meant, restore the log or the rule; "
        fix += f"if it is, {acknowledgement(ledger, rows)}; only if no diploma has reached its holder yet, "
        fix += f"`awardsite renumber --event {event.id}` shows how to start again from 1"
        problems.warn(ledger.display_path, withdrawn[0].line, _cause(withdrawn), fix)


def _cause(rows: list[LedgerRow]) -> str:
    if len(rows) == 1:
        return (
            f"diploma {rows[0].number} of '{rows[0].award}' is withdrawn, since {rows[0].callsign} no longer qualifies"
        )
    some = ", ".join(f"{row.callsign} ({row.number} of '{row.award}')" for row in rows[:_SHOWN])
    more = f" and {len(rows) - _SHOWN} more" * (len(rows) > _SHOWN)
    return f"{len(rows)} diplomas are withdrawn, since their holders no longer qualify: {some}{more}"
