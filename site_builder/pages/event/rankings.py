"""An event's rankings, overall and by region, cut into pages."""

from collections import defaultdict
from collections.abc import Iterator

from site_builder.database import sql_beside
from site_builder.pages.addresses import event_path
from site_builder.pages.event.overview import Overview
from site_builder.pages.page_spec import PageSpec
from site_builder.results import Results

sql = sql_beside(__file__)

PAGE_SIZE = 200
RANKINGS = ("hunters", "listeners", "activators")


def ranking_path(event_id: str, ranking: str, region: str | None = None, number: int = 1) -> str:
    if (ranking, region, number) == ("hunters", None, 1):
        return event_path(event_id, "ranking.html")
    return event_path(event_id, "/".join(filter(None, ("ranking", ranking, region, f"{number}.html"))))


def ranking_pages(results: Results, overview: Overview) -> Iterator[PageSpec]:
    event = overview.event
    # Plain tuples with the fields of a Placing: there may be 200,000, and they travel to the workers.
    lists: dict[tuple[str, str | None], list[tuple[object, ...]]] = defaultdict(list, {("hunters", None): []})
    if overview.listeners:  # their page links here, even if all of them are disqualified
        lists["listeners", None] = []
    for row in results.public.rows(sql("rankings"), event=event.id):
        hunter = (row.callsign, row.country, row.points, row.contacts)
        lists[row.ranking, None].append((row.rank, *hunter))
        if row.region:
            lists[row.ranking, row.region].append((row.region_rank, *hunter))
    rankings = [(name, ranking_path(event.id, name)) for name in RANKINGS if (name, None) in lists]
    for (ranking, region), rows in lists.items():
        regions = [name for name in (None, *event.regions) if (ranking, name) in lists]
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
