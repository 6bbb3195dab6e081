"""The text of an HTML message, as its plain form would show it."""

import re
from html.parser import HTMLParser

_BLOCKS = {"p", "div", "tr", "li", "pre", "table", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"style", "script", "title"}


def text_of_html(html: str) -> str:
    """Quoted lines begin with >, and tabs part the cells of a table."""
    reader = _Reader()
    reader.feed(html)
    reader.close()
    reader.end_line()
    return "\n".join(reader.lines)


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []
        self._line: list[str] = []
        self._open = dict.fromkeys(("blockquote", "pre", "td", *_UNSEEN), 0)
        self._cells = 0

    def end_line(self, even_empty: bool = False) -> None:
        line = re.sub(r" ?\t ?", "\t", "".join(self._line).strip(" ")).replace("\xa0", " ")
        if line or even_empty:
            self.lines.append("> " * bool(self._open["blockquote"]) + line)
        self._line, self._cells = [], 0

    def _break_at(self, tag: str) -> None:
        # Outlook puts a paragraph into every cell.
        if tag in _BLOCKS and not (tag in ("p", "div") and self._open["td"]):
            self.end_line()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = "td" if tag == "th" else tag
        self._break_at(tag)
        if tag == "br":
            self.end_line(even_empty=not self._open["td"])
        elif tag == "td":
            self._line.append("\t" * bool(self._cells))
            self._cells += 1
        if tag in self._open:
            self._open[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        tag = "td" if tag == "th" else tag
        self._break_at(tag)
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
