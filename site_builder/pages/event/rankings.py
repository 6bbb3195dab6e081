"""An event's rankings, overall, by region and by award, cut into pages."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from site_builder.database import sql_beside
from site_builder.pages.addresses import award_ranking_path, event_path
from site_builder.pages.event.overview import Overview
from site_builder.pages.page_spec import PageSpec
from site_builder.results import Results

sql = sql_beside(__file__)

PAGE_SIZE = 200
RANKINGS = ("hunters", "listeners", "activators")
_MAIN_RANKING = {"listeners": "listeners", "activators": "operating"}

Rows = list[tuple[object, ...]]


def ranking_path(event_id: str, ranking: str, region: str | None = None, number: int = 1) -> str:
    if (ranking, region, number) == ("hunters", None, 1):
        return event_path(event_id, "ranking.html")
    return event_path(event_id, "/".join(filter(None, ("ranking", ranking, region, f"{number}.html"))))


def ranking_pages(results: Results, overview: Overview) -> Iterator[PageSpec]:
    event = overview.event
    # Plain tuples with the fields of a Placing: there may be 200,000, and they travel to the workers.
    lists: dict[tuple[str, str | None], Rows] = defaultdict(list, {("hunters", None): []})
    if overview.listeners:  # their page links here, even if all of them are disqualified
        lists["listeners", None] = []
    for row in results.public.event_rows(sql("rankings"), event.id):
        hunter = (row.callsign, row.country, row.points, row.contacts)
        lists[row.ranking, None].append((row.rank, *hunter))
        if row.region:
            lists[row.ranking, row.region].append((row.region_rank, *hunter))
    rankings = [(name, ranking_path(event.id, name)) for name in RANKINGS if (name, None) in lists]
    for (ranking, region), rows in lists.items():
        regions = [name for name in (None, *event.regions) if (ranking, name) in lists]
        shared = {
            "event": event,
            "ranking": ranking,
            "region": region,
            "rankings": rankings,
            "regions": [(name, ranking_path(event.id, ranking, name)) for name in regions],
            "award": None,
        }
        yield from _pages(rows, partial(ranking_path, event.id, ranking, region), shared)
    yield from _award_pages(results, overview, rankings)


def _award_pages(results: Results, overview: Overview, rankings: list[tuple[str, str]]) -> Iterator[PageSpec]:
    event = overview.event
    awards = [award for award in event.rules.awards if award.has_own_ranking]
    lists: dict[tuple[str, str], Rows] = defaultdict(list)
    for row in results.public.event_rows(sql("award_rankings"), event.id) if awards else ():
        lists[row.award, row.ranking].append((row.rank, row.callsign, row.country, row.points, row.contacts))
    for award in awards:
        main = _MAIN_RANKING.get(award.holders, "hunters")
        folders = {main: None} | {name: name for name in RANKINGS if name != main and (award.id, name) in lists}
        choices = [(name, award_ranking_path(event.id, award.id, folder)) for name, folder in folders.items()]
        for ranking, folder in folders.items():
            shared = {"event": event, "ranking": ranking, "region": None, "rankings": rankings, "regions": []}
            path_of = partial(award_ranking_path, event.id, award.id, folder)
            yield from _pages(lists[award.id, ranking], path_of, shared | {"award": award, "award_rankings": choices})


def _pages(rows: Rows, path_of: Callable[[int], str], shared: Mapping[str, object]) -> Iterator[PageSpec]:
    starts = range(0, max(len(rows), 1), PAGE_SIZE)
    pages = [path_of(number + 1) for number in range(len(starts))]
    for path, start in zip(pages, starts, strict=True):
        context = {**shared, "pages": pages, "rows": rows[start : start + PAGE_SIZE]}
        yield PageSpec("award_ranking.html" if shared["award"] else "ranking.html", path, context, listed=not start)
