"""An event's rankings, overall and by region, cut into pages."""

from collections import defaultdict
from collections.abc import Iterator

from site_builder.pages.addresses import event_path
from site_builder.pages.event.overview import Overview
from site_builder.pages.page_spec import PageSpec
from site_builder.results import Results

PAGE_SIZE = 200
RANKINGS = ("hunters", "listeners", "activators")

_QUERY = """
    select ranking, region, region_rank, rank, callsign, country, number_text(points), contacts
    from results
    where event = ? and rank is not null
    order by rank, callsign
"""


def ranking_path(event_id: str, ranking: str, region: str | None = None, number: int = 1) -> str:
    if (ranking, region, number) == ("hunters", None, 1):
        return event_path(event_id, "ranking.html")
    return event_path(event_id, "/".join(filter(None, ("ranking", ranking, region, f"{number}.html"))))


def ranking_sheets(results: Results, overview: Overview) -> Iterator[PageSpec]:
    event = overview.event
    # Plain tuples with the fields of a Placing: there may be 200,000, and they travel to the workers.
    lists: dict[tuple[str, str | None], list[tuple[object, ...]]] = defaultdict(list, {("hunters", None): []})
    if overview.listeners:  # their page links here, even if all of them are disqualified
        lists["listeners", None] = []
    for row in results.db.rows(_QUERY, event.id):
        lists[row[0], None].append(row[3:])
        if row[1]:
            lists[row[0], row[1]].append((row[2], *row[4:]))
    rankings = [(name, ranking_path(event.id, name)) for name in RANKINGS if (name, None) in lists]
    for (ranking, region), rows in lists.items():
        regions = [name for name in (None, *results.site.settings.regions) if (ranking, name) in lists]
        starts = range(0, max(len(rows), 1), PAGE_SIZE)
        pages = [ranking_path(event.id, ranking, region, number + 1) for number in range(len(starts))]
        shared = {
            "event": event,
            "ranking": ranking,
            "region": region,
            "rankings": rankings,
            "regions": [(name, ranking_path(event.id, ranking, name)) for name in regions],
            "pages": pages,
        }
        for path, start in zip(pages, starts, strict=True):
            yield PageSpec("ranking.html", path, shared | {"rows": rows[start : start + PAGE_SIZE]}, listed=not start)
