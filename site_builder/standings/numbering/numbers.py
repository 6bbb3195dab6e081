"""Makes the table `diplomas` from the awards that are earned and the numbers that are recorded.

A number follows a corrected callsign and a renamed award, and one that is no longer in use is warned about.
"""

from collections import defaultdict
from collections.abc import Iterable

import pyarrow as pa

from site_builder.config.numbers import as_ranges
from site_builder.problems import Place, Problems
from site_builder.problems.messages import Message
from site_builder.radio.callsigns import is_callsign
from site_builder.standings.numbering.ledger import COLUMNS, FROM_AWARD, Ledger, LedgerRow
from site_builder.support.database import Database, sql_beside

sql = sql_beside(__file__)
_SHOWN = 5


def follow_corrections(ledger: Ledger, db: Database) -> None:
    """Passes numbers on to corrected callsigns. Each move is a new row, so that it outlasts the correction."""
    event = ledger.event
    earlier: dict[tuple[str, int], list[str]] = defaultdict(list)
    for row in (row for row in ledger.current() if row.passed_on and is_callsign(row.formerly)):
        earlier[row.award, row.number].append(row.formerly)
    resent = db.column("select logged from resent_calls where event = ?", event.id)
    if not (earlier or resent or event.corrections.callsign):
        return
    corrections = db.rows(sql("corrected_callsigns"), event=event.id)
    in_force = {(row.logged, row.correct) for row in corrections}
    query = "select award, callsign, completed_at from earned where event = ?"
    earned = {(row.award, row.callsign): event.day_of(row.completed_at) for row in db.rows(query, event.id)}
    holders = sorted(ledger.holders(), key=lambda row: row.number)
    numbered = {(row.award, row.callsign) for row in holders}
    for row in holders:
        before, still_earns = earlier[row.award, row.number], (row.award, row.callsign) in earned
        # A holder who still earns it yields only to the contacts for which the number was first given.
        heirs = [
            call
            for call in before[: 1 if still_earns else None]
            if (call, row.callsign) not in in_force
            and (row.award, call) in earned
            and (not still_earns or earned[row.award, call] <= row.issued_on)
        ]
        if not still_earns:
            heirs += [c.correct for c in corrections if c.whole and c.logged in (row.callsign, *before)]
        for heir in heirs:
            if (row.award, heir) in earned and (row.award, heir) not in numbered:
                ledger.added.append(row._replace(callsign=heir, notes=(), formerly=row.callsign))
                numbered = numbered - {(row.award, row.callsign)} | {(row.award, heir)}
                break


def and_more(shown: object, more: int) -> object:
    """Adds to the first few of a list how many are left out, if any are."""
    return Message("numbers_and_more", shown=shown, more=more) if more > 0 else shown


def withdrawn_line(ledger: Ledger, rows: Iterable[LedgerRow]) -> str:
    """The line for event.toml that ends the warnings about these rows. It keeps what was acknowledged before."""
    known, wanted = ledger.event.rules.numbers.knows_withdrawn, {row.key for row in rows}
    numbers: dict[str, list[int]] = {}
    for row in ledger.holders():
        if row.key in wanted or known(row.award, row.number):
            numbers.setdefault(row.award, []).append(row.number)
    table = ", ".join(f'"{award}" = "{as_ranges(own)}"' for award, own in numbers.items())
    return f"withdrawn = {{ {table} }}"


def warn_of_withdrawals(ledger: Ledger, db: Database, problems: Problems) -> None:
    event = ledger.event
    query = "select award, number, status from diplomas where event = ?"
    status = {(row.award, row.number): row.status for row in db.rows(query, event.id)}
    awards = {award.id for award in event.rules.awards}
    rows = [row for row in ledger.holders() if row.award in awards and status.get((row.award, row.number)) != "issued"]
    rows = [row for row in rows if not event.rules.numbers.knows_withdrawn(row.award, row.number)]
    if not rows:
        return
    step = withdrawn_line(ledger, rows)
    for row in (row for row in rows if (row.award, row.number) not in status):
        problems.add_warning(ledger.place(row.line), "holder_has_two_numbers", **row.named, step=step)
    if withdrawn := [row for row in rows if (row.award, row.number) in status]:
        first, count = withdrawn[0], len(withdrawn)
        holders = [Message("withdrawn_holder", **row.named) for row in withdrawn[:_SHOWN]]
        problems.add_warning(
            ledger.place(first.line),
            "diplomas_withdrawn",
            **first.named,
            count=count,
            holders=and_more(holders, count - _SHOWN),
            calls=[row.callsign for row in withdrawn[:_SHOWN]] + (["..."] if count > _SHOWN else []),
            step=step,
            event=event.id,
        )


def series_of(ledger: Ledger) -> dict[str, list[LedgerRow]]:
    series = defaultdict(list)
    for row in ledger.holders():
        series[row.award].append(row)
    return dict(series)


def successors(ledger: Ledger) -> dict[str, str]:
    """By vanished id: the award that has taken over its numbers."""
    ids, series, rows = [award.id for award in ledger.event.rules.awards], series_of(ledger), ledger.current()
    keys, marks = {row.key for row in rows}, {(row.award, row.formerly) for row in rows}
    return {
        old: new
        for old in series
        if old not in ids
        for new in reversed(ids)
        if (new, FROM_AWARD + old) in marks or all(row._replace(award=new).key in keys for row in series[old])
    }


def follow_renames(ledger: Ledger, db: Database, problems: Problems) -> dict[str, int]:
    """An award with no numbers takes over those of a vanished id, if most of that id's holders earn it.

    Only those who earn it get a line. Returns the highest number that each award must keep free for the others.
    """
    ids, series = [award.id for award in ledger.event.rules.awards], series_of(ledger)
    if series.keys() <= set(ids):
        return {}
    query = "select callsign from earned where event = ? and award = ?"
    earners = {award: set(db.column(query, ledger.event.id, award)) for award in ids}
    renamed, known = successors(ledger), ledger.event.rules.numbers.knows_withdrawn
    gone = [old for old in series if old not in (*ids, *renamed) and not all(known(old, r.number) for r in series[old])]
    holders = {old: {row.callsign for row in series[old]} for old in gone}
    likely = _likely_successors(holders, {new: earners[new] for new in ids if new not in series})
    for old in gone:
        new, line = likely.get(old), series[old][0].line
        step = withdrawn_line(ledger, series[old])
        if new and 2 * len(holders[old] & earners[new]) > len(holders[old]):
            renamed[old] = new
            ledger.warn_once(problems, line, Message("award_seems_renamed", old=old, new=new))
        elif new:
            # Numbered from 1, the award could never take over the old numbers.
            problems.add_error(ledger.place(line), "award_perhaps_renamed", old=old, new=new, step=step)
        else:
            problems.add_warning(ledger.place(line), "numbered_award_gone", old=old, step=step)
    for old, new in renamed.items():
        _carry(ledger, series[old], new, earners[new])
    return {new: max(row.number for row in series[old]) for old, new in renamed.items()}


def _likely_successors(holders: dict[str, set[str]], earners: dict[str, set[str]]) -> dict[str, str]:
    # Between awards with the same holders, the order in the two files decides.
    pairs = [(old, new) for new in earners for old in holders if holders[old] & earners[new]]
    pairs.sort(key=lambda p: -len(holders[p[0]] & earners[p[1]]) / len(holders[p[0]] | earners[p[1]]))
    likely: dict[str, str] = {}
    for old, new in pairs:
        if new not in likely.values():
            likely.setdefault(old, new)
    return likely


def _carry(ledger: Ledger, rows: list[LedgerRow], new: str, earners: set[str]) -> None:
    taken = {value for row in ledger.current() if row.award == new for value in (row.number, row.callsign)}
    due = [row for row in rows if row.callsign in earners and not taken & {row.number, row.callsign}]
    # The mark lets later builds find the numbers of those who do not earn it yet.
    mark = FROM_AWARD + rows[0].award if len(due) < len(rows) else ""
    ledger.added += [row._replace(award=new, notes=(), formerly=row.formerly if row.passed_on else mark) for row in due]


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
    if rows := [(ledger.event.id, *row[: len(COLUMNS)]) for ledger in ledgers for row in ledger.holders()]:
        db.insert_arrow("ledger", pa.table(list(zip(*rows, strict=True)), ["event", *COLUMNS]))
    db.make(sql("diplomas"))
    by_event = {ledger.event.id: ledger for ledger in ledgers}
    for row in db.rows(sql("new_numbers")):
        by_event[row.event].added.append(LedgerRow(row.award, row.number, row.callsign, row.issued_on))
    for ledger in ledgers:
        warn_of_withdrawals(ledger, db, problems)
    _warn_of_future_contacts(db, problems)


def _warn_of_future_contacts(db: Database, problems: Problems) -> None:
    for row in db.rows(sql("future_contacts")):
        message = Message("log_dated_in_future", count=row.contacts, day=row.first_time.date())
        if row.early:
            message = Message("log_before_event_starts", future=message)
        problems.add_warning(Place(row.file, row.line), message)
