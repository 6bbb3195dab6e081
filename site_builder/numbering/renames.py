"""Keeps holders' numbers when an award's id changes and nothing says so."""

from collections import defaultdict
from dataclasses import replace

from site_builder.database import Database
from site_builder.numbering.ledger import Ledger, LedgerRow
from site_builder.problems import Problems


def follow_renames(ledger: Ledger, db: Database, problems: Problems) -> None:
    """An award with no numbers yet takes over those of a vanished id, if most of that id's holders earn it."""
    series: dict[str, list[LedgerRow]] = defaultdict(list)
    for entry in ledger.current():
        series[entry.award].append(entry)
    ids = [award.id for award in ledger.event.rules.awards]
    pairs = {award: {(entry.number, entry.callsign) for entry in entries} for award, entries in series.items()}
    gone = [old for old in series if old not in ids and not any(pairs[old] <= pairs.get(new, set()) for new in ids)]
    if not gone:
        return
    matches = []
    for new in (award for award in ids if award not in series):
        earners = set(db.column("select callsign from earned where event = ? and award = ?", ledger.event.id, new))
        for old in gone:
            holders = {entry.callsign for entry in series[old]}
            if 2 * len(holders & earners) >= len(holders):
                # Between awards with the same holders, the order in the two files decides.
                matches.append((-len(holders & earners) / len(holders | earners), ids.index(new), gone.index(old)))
    renamed: dict[str, str] = {}
    for _, new_index, old_index in sorted(matches):
        if ids[new_index] not in renamed.values():
            renamed.setdefault(gone[old_index], ids[new_index])
    for old in gone:
        if old in renamed:
            ledger.added += [replace(entry, award=renamed[old], notes=()) for entry in series[old]]
            cause = f"the award '{old}' seems to be called '{renamed[old]}' now, so its holders keep their numbers"
            fix = f'to say so, write formerly = ["{old}"] under that award'
        else:
            cause = f"event.toml has no award '{old}', so its diplomas are not published"
            fix = f'its numbers are kept: if it was renamed, write formerly = ["{old}"] under the award'
        problems.warn(ledger.display_path, series[old][0].line, cause, fix)
