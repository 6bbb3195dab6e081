"""Keeps holders' numbers when an award's id changes and nothing says so."""

from collections import defaultdict
from dataclasses import replace

from site_builder.database import Database
from site_builder.numbering.ledger import FROM_AWARD, Ledger, LedgerRow
from site_builder.numbering.withdrawals import acknowledgement
from site_builder.problems import Problems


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
