"""Notices a ledger that was deleted, cut or replaced by an older copy, from the register of the last build."""

import csv
from pathlib import Path

from site_builder.numbering.ledger import Ledger
from site_builder.problems import Problems


def warn_of_lost_numbers(ledger: Ledger, output: Path, problems: Problems) -> None:
    # Awards' ids are not compared, since they may have changed.
    kept = {(str(entry.number), entry.callsign) for entry in ledger.entries}
    register = _register(output / "data" / ledger.event.id / "diplomas.csv")
    # A draft has a note, and a damaged line lacks the column.
    lost = [row for row in register if row.get("note") == "" and (row.get("number"), row.get("callsign")) not in kept]
    if lost:
        first = f"{lost[0].get('callsign')}'s {lost[0].get('number')}"
        more = f" and {len(lost) - 1} more" if len(lost) > 1 else ""
        cause = f"the last build published numbers that this file lacks: {first}{more}"
        fix = "unless you mean to number afresh, restore the file from git's history or a backup and build again"
        problems.warn(ledger.display_path, 1, cause, fix)


def _register(path: Path) -> list[dict[str, str]]:
    try:
        with path.open(encoding="utf-8", errors="replace", newline="") as file:
            return list(csv.DictReader(file))
    except (OSError, csv.Error):
        return []
