"""The text of an HTML message, in which a table of contacts stays a table and a quotation stays marked."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

_BLOCKS = {"p", "div", "li", "pre", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"style", "script", "title"}
_QUOTED = "> "
_FEWEST_COLUMNS = 3
"""A row with fewer lays out the page, as with a logo beside the text."""
_DEEPEST = 50


def text_of_html(html: str) -> str:
    """Returns the text. Quoted lines begin with >, and tabs part the cells of a table."""
    reader = _Reader()
    # Python's parser raises on a marked section that it does not know. Browsers take each for a comment.
    reader.feed(html.replace("<![", "<!_["))
    reader.close()
    while reader.tables:
        reader.end_table()
    reader.end_line()
    return "\n".join(reader.page.lines).replace("\xa0", " ")


@dataclass
class _Cell:
    lines: list[str] = field(default_factory=list)
    holds_table: bool = False


def _lines_of_row(row: list[_Cell]) -> list[str]:
    cells = [[line for line in cell.lines if line.strip()] or cell.lines[:1] for cell in row]
    heights = [len(lines) for lines in cells if "".join(lines).strip()]
    tallest = max(heights, default=1)
    if any(cell.holds_table for cell in row) or (tallest > 1 and len(heights) < _FEWEST_COLUMNS):
        return [line for cell in row for line in cell.lines]
    if tallest > 1 and heights.count(tallest) >= _FEWEST_COLUMNS:
        # Several contacts stand in one row, one below the other in each cell.
        return ["\t".join("".join(lines[at : at + 1]) for lines in cells) for at in range(tallest)]
    return ["\t".join(" ".join(lines) for lines in cells)] if row else []


@dataclass
class _Table:
    quotations: int
    """How many quotations are open around it."""
    row: list[_Cell] = field(default_factory=list)


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.page = _Cell()
        self.tables: list[_Table] = []
        self._line: list[str] = []
        self._open = dict.fromkeys(("blockquote", "pre", *_UNSEEN), 0)

    def _add(self, lines: list[str], quotations: int) -> None:
        """Adds lines to the innermost open cell. Those of a quotation that began inside it are marked."""
        table = next((table for table in reversed(self.tables) if table.row), None)
        cell, around = (table.row[-1], table.quotations) if table else (self.page, 0)
        cell.lines += [_QUOTED + line for line in lines] if quotations > around else lines

    def end_line(self, even_empty: bool = False) -> None:
        line = re.sub(r" ?\t ?", "\t", "".join(self._line).strip(" "))
        if line or even_empty:
            self._add([line], self._open["blockquote"])
        self._line = []

    def _end_row(self) -> None:
        self.end_line()
        table = self.tables[-1]
        row, table.row = table.row, []
        self._add(_lines_of_row(row), table.quotations)

    def end_table(self) -> None:
        self._end_row()
        self.tables.pop()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in (*_BLOCKS, "br", "table", "td", "th"):
            self.end_line(even_empty=tag == "br")
        is_stray = tag in ("tr", "td", "th") and not self.tables
        if (tag == "table" or is_stray) and len(self.tables) < _DEEPEST:
            if self.tables and self.tables[-1].row:
                self.tables[-1].row[-1].holds_table = True
            self.tables.append(_Table(self._open["blockquote"]))
        if tag == "tr":
            self._end_row()
        elif tag in ("td", "th"):
            self.tables[-1].row.append(_Cell())
        elif tag in self._open:
            self._open[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        if tag == "table" and self.tables:
            self.end_table()
        elif tag == "tr" and self.tables:
            self._end_row()
        elif tag in _BLOCKS:
            self.end_line()
        if self._open.get(tag):
            self._open[tag] -= 1

    def handle_data(self, data: str) -> None:
        if any(self._open[tag] for tag in _UNSEEN):
            return
        if not self._open["pre"]:
            if data.strip(" \t\r\n") or (self._line and not self._line[-1].endswith(" ")):
                self._line.append(re.sub(r"[ \t\r\n]+", " ", data))
            return
        first, *others = data.replace("\r", "").split("\n")
        self._line.append(first)
        for line in others:
            self.end_line(even_empty=True)
            self._line.append(line)
