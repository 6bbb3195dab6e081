"""An event's register of diplomas. A number always stands on the same page, so that a script can find it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from site_builder.config.awards import Award
from site_builder.database import fields_of, sql_beside
from site_builder.pages.addresses import event_path
from site_builder.pages.event.overview import Overview
from site_builder.pages.page_spec import PageSpec
from site_builder.results import Results

sql = sql_beside(__file__)

PAGE_SIZE = 100


class Registered(NamedTuple):
    number: int
    callsign: str
    issued_on: date | None
    place: int | None
    status: str
    has_page: bool


class RegisterPages(NamedTuple):
    """One award's numbers."""

    award: Award
    pages: dict[int, str]
    """The paths of the pages that hold any, by their number from 1. The first is the register's front."""
    page_numbers: str
    """The same numbers with spaces between them, for the script."""


def register_pages(results: Results, overview: Overview) -> Iterator[PageSpec]:
    event = overview.event
    front = event_path(event.id, "register.html")
    rows: dict[str, dict[int, list[Registered]]] = defaultdict(lambda: defaultdict(list))
    for row in results.public.event_rows(sql("register"), event.id):
        rows[row.award][(row.number - 1) // PAGE_SIZE + 1].append(fields_of(Registered, row))

    all_series = []
    for award in event.rules.awards:
        paths = {number: event_path(event.id, f"register/{award.id}/{number}.html") for number in rows[award.id]}
        all_series.append(
            RegisterPages(award, paths | ({min(paths): front} if paths else {}), " ".join(map(str, paths)))
        )
    tables: dict[str, list[tuple[RegisterPages, list[Registered]]]] = {front: []}
    for series in all_series:
        for number, path in series.pages.items():
            tables.setdefault(path, []).append((series, rows[series.award.id][number]))
    shared = {"event": event, "issued": overview.diplomas, "all_series": all_series, "page_size": PAGE_SIZE}
    for path, shown in tables.items():
        yield PageSpec("register.html", path, shared | {"tables": shown}, listed=path == front)
