"""The two tables of an entry, put together from rows of the built-in templates that are each rendered once.

These give the same text as the macros that they are made from, in pieces, and for all languages at once.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import Any

from site_builder.website.pages.callsign.model import ContactRow, Counted, Line
from site_builder.website.pages.callsign.parts import REMEMBERED, EventParts
from site_builder.website.pages.callsign.placeholders import HTML, Render, fill_in

Piece = tuple[str, ...]
"""Some HTML, in each language."""
Row = tuple[Any, ...]


def _cut(render: Callable[[list[Row]], str], row: Row) -> tuple[str, str, str]:
    """What stands before a table's rows, this one row, and what follows."""
    once, twice = str(render([row])), render([row, row])
    end = once.index("</table>")
    start = end - (len(twice) - len(once))
    return once[:start], once[start:end], once[end:]


def stations_by_rows(languages: Sequence[EventParts]) -> Callable[..., list[Piece]]:
    """The result takes the arguments of `EventParts.stations`."""

    @cache
    def around(kind: str, bands: Row) -> list[Piece]:
        tables = [_cut(partial(one.stations, kind, bands, others=[]), ("", ())) for one in languages]
        return list(zip(*tables, strict=True))[::2]

    @cache
    def blank_row(one: EventParts, call: str, cells: int) -> Render:
        def render(*values: str) -> str:
            return _cut(partial(one.stations, "hunter", (), others=[]), (call, values))[1]

        return fill_in(render, *[f"{HTML}-{number}-" for number in range(cells)])

    @lru_cache(REMEMBERED)
    def row(values: tuple[str, Row]) -> Piece:
        call, cells = values
        return tuple([blank_row(one, call, len(cells))(*cells) for one in languages])

    @cache
    def remark(kind: str, count: int) -> tuple[Piece, int, Piece]:
        """What stands before the other stations, how many of them are named, and what follows."""
        pieces = list(zip(*[one.stations(kind, (), (), [HTML] * count).split(HTML) for one in languages], strict=True))
        return pieces[0], len(pieces) - 1, pieces[-1]

    def render(kind: str, bands: Row, rows: Sequence[Row], others: Sequence[str]) -> list[Piece]:
        opening, named, ending = remark(kind, len(others))
        pieces = [opening, (" ".join(others[:named]),) * len(languages), ending]
        if not rows:
            return pieces
        before, after = around(kind, bands)
        return [before, *map(row, rows), after, *pieces]

    return render


def contacts_by_rows(languages: Sequence[EventParts]) -> Callable[[str, Sequence[Line]], list[Piece]]:
    """The result takes the first two arguments of `EventParts.contacts`, and leaves out the button for cards."""

    @cache
    def around(kind: str) -> list[Piece]:
        tables = [_cut(partial(one.contact_table, kind), (None, "", None, "")) for one in languages]
        return list(zip(*tables, strict=True))[::2]

    @lru_cache(REMEMBERED)
    def opening(anchor: str | None, status: str | None) -> Piece:
        return tuple([_cut(partial(one.contact_table, "hunter"), (anchor, "", status, ""))[1] for one in languages])

    @lru_cache(REMEMBERED)
    def around_time(anchor: str | None, contact: ContactRow, counted: Counted | None) -> tuple[Piece, Piece]:
        return opening(anchor, contact.fault), tuple([one.contact(contact, counted) for one in languages])

    def render(kind: str, lines: Sequence[Line]) -> list[Piece]:
        head, ending = around(kind)
        pieces, count = [head], len(languages)
        for anchor, when, contact, counted in lines:
            before, after = around_time(anchor, contact, counted)
            pieces += before, (when,) * count, after
        return [*pieces, ending]

    return render
