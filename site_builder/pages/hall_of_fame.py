"""The hunters of all events, cut into pages."""

from collections.abc import Iterator

from site_builder.database import sql_beside
from site_builder.pages.event.rankings import PAGE_SIZE
from site_builder.pages.page_spec import PageSpec
from site_builder.results import Results

sql = sql_beside(__file__)


def hall_of_fame_pages(results: Results, first_path: str) -> Iterator[PageSpec]:
    # Plain tuples, since they travel to the workers.
    rows = [
        (row.rank, row.callsign, row.country, row.diplomas, row.events, row.contacts)
        for row in results.public.rows(sql("hall_of_fame"))
    ]
    starts = range(0, max(len(rows), 1), PAGE_SIZE)
    pages = [first_path, *(f"hall-of-fame/{number}.html" for number in range(2, len(starts) + 1))]
    for path, start in zip(pages, starts, strict=True):
        yield PageSpec("hall-of-fame.html", path, {"rows": rows[start : start + PAGE_SIZE], "pages": pages}, not start)
