"""logs/<event>/.removed: which logs lost contacts on purpose, so that no build warns of it."""

import csv
import io
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from site_builder.numbering.history import History
from site_builder.textfiles import replace_file

NAME = ".removed"
"""With an ending like .csv, a build would take it for a log."""


def note_removal(root: Path, event_id: str, paths: Iterable[str], now: datetime) -> str:
    """Paths start at the site's folder. So does the one returned, which is to be committed with the logs."""
    folder = f"logs/{event_id}/"
    file = root / folder / NAME
    rows = _rows(file.read_bytes()) if file.is_file() else []
    rows += [(str(len(rows) + 1), path.removeprefix(folder), f"{now:%Y-%m-%dT%H:%MZ}") for path in sorted(set(paths))]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([("removal", "log", "time"), *rows])
    file.parent.mkdir(parents=True, exist_ok=True)
    replace_file(file, text.getvalue().encode(errors="replace"))
    return folder + NAME


def last_removals(history: History, folder: str) -> dict[str, int]:
    """By log: the age of the newest change that took contacts out of it on purpose."""
    ages: dict[str, int] = {}
    for change in history.changes(folder + NAME):
        for row in set(_rows(history.content(change.new))) - set(_rows(history.content(change.old))):
            ages.setdefault(folder + row[1], change.age)
    return ages


def _rows(data: bytes) -> list[tuple[str, ...]]:
    try:
        rows = list(csv.reader(data.decode("utf-8-sig", "replace").splitlines()))
    except csv.Error:
        return []
    return [tuple(row) for row in rows if len(row) > 1 and row[0].isdigit()]
