"""Makes the table `diplomas` from the awards that are earned and the numbers that are recorded.

A number follows a corrected callsign and a renamed award, and one that is no longer in use is warned about.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from site_builder.config.event import as_ranges
from site_builder.problems import Problems
from site_builder.radio.callsigns import is_callsign
from site_builder.standings.numbering.ledger import COLUMNS, FROM_AWARD, Ledger, LedgerRow
from site_builder.support.database import Database, sql_beside
from site_builder.support.terminal_text import counted

sql = sql_beside(__file__)
_SHOWN = 5


def follow_corrections(ledger: Ledger, db: Database) -> None:
    """Each move is a new row, so that the number stays once the log is put right and the correction removed."""
    event = ledger.event
    earlier: dict[tuple[str, int], list[str]] = defaultdict(list)
    for row in (row for row in ledger.current() if row.passed_on and is_callsign(row.formerly)):
        earlier[row.award, row.number].append(row.formerly)
    if not earlier and not event.corrections.callsign:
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
                ledger.added.append(replace(row, callsign=heir, notes=(), formerly=row.callsign))
                numbered = numbered - {(row.award, row.callsign)} | {(row.award, heir)}
                break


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
        if (new, FROM_AWARD + old) in marks or all(replace(row, award=new).key in keys for row in series[old])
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
        new, where = likely.get(old), (ledger.display_path, series[old][0].line)
        say_so = f'write formerly = ["{old}"] under'
        if new and 2 * len(holders[old] & earners[new]) > len(holders[old]):
            renamed[old] = new
            cause = f"the award '{old}' seems to be called '{new}' now, so its holders keep their numbers"
            ledger.warn_once(problems, where[1], cause, f"to say so, {say_so} that award")
            continue
        ended = acknowledgement(ledger, series[old])
        if new:
            # Numbered from 1, the award could never take over the old numbers.
            cause = f"event.toml has no award '{old}', and some of its holders earn the new award '{new}'"
            problems.error(*where, cause, f"if it is the same award, {say_so} it; if not, {ended}")
        else:
            cause = f"event.toml has no award '{old}', so its diplomas are not published"
            problems.warn(
                *where, cause, f"its numbers are kept: if it was renamed, {say_so} the award; if not, {ended}"
            )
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
    ledger.added += [replace(row, award=new, notes=(), formerly=row.formerly if row.passed_on else mark) for row in due]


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
