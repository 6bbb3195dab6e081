"""The two tables of an entry, put together from rows of the built-in templates that are each rendered once.

These give the same text as the macros that they are made from, and take the same arguments.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any

from site_builder.website.pages.callsign.placeholders import HTML, Render, fill_in

_ROWS_REMEMBERED = 20_000
Row = tuple[Any, ...]


def _marks(count: int) -> list[str]:
    return [f"{HTML}-{number}-" for number in range(count)]


def _cut(render: Callable[[list[Row]], str], row: Row) -> tuple[str, str, str]:
    """What stands before a table's rows, this one row, and what follows."""
    once, twice = str(render([row])), render([row, row])
    end = once.index("</table>")
    start = end - (len(twice) - len(once))
    return once[:start], once[start:end], once[end:]


def stations_by_rows(stations: Render) -> Render:
    """`stations` takes a kind, bands, rows and the other stations."""

    @cache
    def around(kind: str, bands: Row) -> tuple[str, str, str]:
        return _cut(lambda rows: stations(kind, bands, rows, []), ("", ()))

    @cache
    def blank_row(call: str, cells: int) -> Render:
        def render(*values: str) -> str:
            return _cut(lambda rows: stations("hunter", (), rows, []), (call, values))[1]

        return fill_in(render, *_marks(cells))

    @lru_cache(_ROWS_REMEMBERED)
    def row(values: tuple[str, Row]) -> str:
        return blank_row(values[0], len(values[1]))(*values[1])

    @cache
    def remark(kind: str, count: int) -> tuple[str, int, str]:
        """What stands before the other stations, how many of them are named, and what follows."""
        pieces = str(stations(kind, (), (), [HTML] * count)).split(HTML)
        return pieces[0], len(pieces) - 1, pieces[-1]

    def render(kind: str, bands: Row, rows: Sequence[Row], others: Sequence[str]) -> str:
        before, _, after = around(kind, bands) if rows else ("", "", "")
        opening, named, ending = remark(kind, len(others))
        return "".join([before, *map(row, rows), after, opening, " ".join(others[:named]), ending])

    return render


def contacts_by_rows(contacts: Render) -> Render:
    """`contacts` takes the table's head, rows and the button for cards."""

    @lru_cache(_ROWS_REMEMBERED)
    def opening(anchor: str | None, status: str | None) -> str:
        """A row ends with its time and the rest."""
        return _cut(lambda rows: contacts("", rows, None), (anchor, "", status, ""))[1]

    ending = str(contacts("", [], None))

    def render(columns: str, rows: Sequence[Row], card: str | None) -> str:
        lines = [f"{opening(anchor, status)}{when}{rest}" for anchor, when, status, rest in rows]
        return "".join([columns, *lines, ending, card or ""])

    return render
