"""Ties the comments above a [heading] to that heading while a file is edited.

For tomlkit they are the end of the table before, so they would move or vanish with the wrong table.
"""

import re
import tomllib
import uuid
from collections.abc import Iterator

_HEADING = re.compile(r"""\s*\[\[?(?:[\w .-]|"[^"]*"|'[^']*')+\]\]?\s*(#.*)?""")


def _is_whole(lines: list[str]) -> bool:
    """False inside a list or a text of several lines."""
    try:
        tomllib.loads("\n".join(lines))
    except tomllib.TOMLDecodeError:
        return False
    return True


def _sections(text: str) -> Iterator[list[str]]:
    """The lines before the first heading, then each heading with its lines."""
    lines: list[str] = []
    for line in text.removesuffix("\n").split("\n") if text else ():
        if _HEADING.fullmatch(line) and _is_whole(lines):
            yield lines
            lines = []
        lines.append(line)
    yield lines


def _where_lead_begins(lines: list[str]) -> int:
    """Comments that touch the last key are about that key, if an empty line follows them."""
    after_keys = len(lines)
    while after_keys and lines[after_keys - 1].strip()[:1] in ("", "#") and _is_whole(lines[: after_keys - 1]):
        after_keys -= 1
    return next((at for at in range(after_keys, len(lines)) if not lines[at].strip()), after_keys)


class Headings:
    def __init__(self, text: str) -> None:
        self._mark = f" #{uuid.uuid4().hex}:"
        self._leads: list[list[str]] = []
        marked: list[str] = []
        previous, *sections = _sections(text)
        for lines in sections:
            cut = _where_lead_begins(previous)
            marked += previous[:cut]
            previous, lead = [f"{lines[0]}{self._mark}{len(self._leads)}", *lines[1:]], previous[cut:]
            self._leads.append(lead)
        self.marked = "".join(f"{line}\n" for line in (*marked, *previous))
        """The text without those comments, and with a number on each heading."""

    def restored(self, edited: str) -> str:
        """The comments of a table that is gone stay, above the table that came after it."""
        lines, *sections = _sections(edited)
        headings = [section[0].partition(self._mark) for section in sections]
        present = {int(number) for _, _, number in headings if number}
        leads: dict[str, list[str]] = {}
        left: list[str] = []
        for index, lead in enumerate(self._leads):
            if index in present:
                leads[str(index)], left = left + lead, []
            elif any(map(str.strip, lead)):
                left += lead
        for section, (heading, _, number) in zip(sections, headings, strict=True):
            while lines and not lines[-1].strip():
                lines.pop()
            lead = leads.pop(number, [""])
            if not lines and lead[:1] == [""] and number != "0":
                lead = lead[1:]
            lines += [*lead, heading, *section[1:]]
        while lines and not lines[-1].strip() and not self.marked.endswith("\n\n"):
            lines.pop()
        return "".join(f"{line}\n" for line in (*lines, *left))
