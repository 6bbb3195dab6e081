"""Makes the table `diplomas` from the awards that are earned and the numbers that are recorded."""

from site_builder.database import Database, sql_beside
from site_builder.numbering.ledger import Ledger, LedgerRow
from site_builder.numbering.renames import follow_renames
from site_builder.problems import Problems

sql = sql_beside(__file__)


def number_diplomas(db: Database, ledgers: list[Ledger], problems: Problems) -> None:
    """Adds the new numbers to the ledgers, but does not save them."""
    for ledger in ledgers:
        follow_renames(ledger, db, problems)
    problems.stop_on_errors()
    _load_ledgers(db, ledgers)
    db.make(sql("diplomas"))
    by_event = {ledger.event.id: ledger for ledger in ledgers}
    for row in db.rows(sql("new_numbers")):
        by_event[row.event].added.append(LedgerRow(row.award, row.number, row.callsign, row.issued_on))
    for row in db.rows("select event, award, number, callsign from diplomas where status = 'withdrawn'"):
        ledger = by_event[row.event]
        cause = f"diploma {row.number} of '{row.award}' is withdrawn, since {row.callsign} no longer qualifies"
        fix = "if that is not meant, restore the log or the rule; the number stays theirs"
        problems.warn(ledger.display_path, ledger.line_of(row.award, row.number), cause, fix)


def _load_ledgers(db: Database, ledgers: list[Ledger]) -> None:
    db.run(sql("inputs"))
    columns = ("award", "number", "callsign", "issued_on")
    rows = (
        {"event": ledger.event.id} | {column: getattr(row, column) for column in columns}
        for ledger in ledgers
        for row in ledger.current()
    )
    db.insert("ledger", rows)
