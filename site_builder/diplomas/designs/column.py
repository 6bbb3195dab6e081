"""Centred rows of text that share a box, however long the titles are."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from site_builder.diplomas.drawing.canvas import Box, Canvas, LocatedText, Style

CAP_HEIGHT = 0.68
LEADING = 1.18
# Text takes another line rather than shrink below this share of its size.
LEAST_SHRINK = 0.72
MOST_STRETCH = 1.7


class Row(NamedTuple):
    gap: float
    """The room above it, which stretches."""
    height: float
    draw: Callable[[float, float], str]
    """Is given the middle of the row's foot."""


def wrap(text: str, style: Style, width: float, most_lines: int) -> tuple[list[str], Style]:
    """Lines of about equal length, and the size at which they fit."""
    lines = [line.strip() for line in text.splitlines() if line.strip()] or [""]
    if len(lines) == 1:
        for count in range(2, most_lines + 1):
            if max(map(style.width, lines)) * LEAST_SHRINK <= width:
                break
            lines = _split(text.strip(), count)
    return lines, style.sized(style.size * min(1, width / (max(map(style.width, lines)) or 1)))


def _split(text: str, count: int) -> list[str]:
    words = text.split(" ")
    ends = accumulate(len(word) + 1 for word in words[:-1])
    # Polish and Czech typography leaves no one-letter word at the end of a line.
    breaks = [end for end, word in zip(ends, words, strict=False) if len(word) > 1 or not word.isalpha()]
    chosen = {min(breaks, key=lambda at: abs(at - len(text) * part / count), default=0) for part in range(1, count)}
    return [text[start:end].strip() for start, end in pairwise(sorted({0, *chosen, len(text)}))]


def paragraph(canvas: Canvas, words: LocatedText, style: Style, width: float, gap: float, most_lines: int = 2) -> Row:
    lines, style = wrap(words.text, style, width, most_lines)
    step = style.size * LEADING

    def draw(x: float, y: float) -> str:
        return "".join(
            canvas.text(LocatedText(line, words.source), style, x, y + step * (len(lines) - number), width)
            for number, line in enumerate(lines, 1)
        )

    return Row(gap, style.size * CAP_HEIGHT + step * (len(lines) - 1), draw)


def set_column(rows_at: Callable[[float], Sequence[Row]], box: Box) -> str:
    """`rows_at` gives the rows at a scale, and the largest scale that fits is used. Gaps are scaled here."""
    scale = 1.0
    while True:
        rows = rows_at(scale)
        heights, gaps = sum(row.height for row in rows), scale * sum(row.gap for row in rows[1:])
        if heights + gaps <= box.height:
            break
        scale *= 0.96
    stretch = min((box.height - heights) / (gaps or 1), MOST_STRETCH)
    y, drawing = box.top - (box.height - heights - gaps * stretch) / 2, ""
    for index, row in enumerate(rows):
        y -= row.height + (row.gap * scale * stretch if index else 0)
        drawing += row.draw(box.middle[0], y)
    return drawing
