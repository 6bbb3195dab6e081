"""Makes the table `diplomas` from the awards that are earned and the numbers that are recorded."""

from site_builder.database import Database, sql_beside
from site_builder.numbering.corrected_holders import follow_corrections
from site_builder.numbering.ledger import COLUMNS, Ledger, LedgerRow
from site_builder.numbering.renames import follow_renames
from site_builder.numbering.withdrawals import warn_of_withdrawals
from site_builder.problems import Problems
from site_builder.terminal_text import counted

sql = sql_beside(__file__)


def number_diplomas(db: Database, ledgers: list[Ledger], problems: Problems) -> None:
    """Adds the new numbers to the ledgers, but does not save them."""
    problems.stop_on_errors()
    db.run(sql("inputs"))
    reserved = []
    for ledger in ledgers:
        highest = follow_renames(ledger, db, problems)
        reserved += [{"event": ledger.event.id, "award": award, "number": number} for award, number in highest.items()]
        follow_corrections(ledger, db)
    problems.stop_on_errors()
    db.insert("reserved_numbers", reserved)
    rows = ((ledger.event.id, row) for ledger in ledgers for row in ledger.holders())
    db.insert("ledger", ({"event": event} | {name: getattr(row, name) for name in COLUMNS} for event, row in rows))
    db.make(sql("diplomas"))
    by_event = {ledger.event.id: ledger for ledger in ledgers}
    for row in db.rows(sql("new_numbers")):
        by_event[row.event].added.append(LedgerRow(row.award, row.number, row.callsign, row.issued_on))
    for ledger in ledgers:
        warn_of_withdrawals(ledger, db, problems)
    _warn_of_future_contacts(db, problems)


def _warn_of_future_contacts(db: Database, problems: Problems) -> None:
    for row in db.rows(sql("future_contacts")):
        cause = (
            f"this log has {counted(row.contacts, 'contact')} dated in the future, from {row.first_time:%Y-%m-%d} on"
        )
        fix = "check the dates, and that the times are in UTC; take out a test log with `awardsite remove`"
        if row.early:
            cause += ", and no diploma number is given before the event starts"
        problems.warn(row.file, row.line, cause, fix)
