"""Users' text in what GitHub renders: replies and the summary of a run."""

import re
from collections.abc import Iterable, Sequence

from site_builder.problems import printable

LONGEST_LINE = 500


def plain(text: object) -> str:
    """It stays text: no markup, no mention of an account and no link to an issue."""
    escaped = re.sub(r"[\\`*_\[\]<>|~&$!#]", r"\\\g<0>", printable(str(text))[:LONGEST_LINE])
    return re.sub(r"[@#]|:(?=//)|\bwww", "\\g<0>\u200b", escaped)


def bullets(items: Iterable[object], most: int) -> str:
    lines = [f"- {plain(item)}" for item in items]
    return "\n".join(lines[:most] + [f"- and {len(lines) - most} more"] * (len(lines) > most))


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *([plain(cell) for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
