"""Passes a number on when its holder's callsign is corrected, and back when the correction is taken back."""

from collections import defaultdict
from dataclasses import replace

from site_builder.database import Database, sql_beside
from site_builder.numbering.ledger import Ledger
from site_builder.radio.callsigns import is_callsign

sql = sql_beside(__file__)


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
