"""The long lists, cut into pages: rankings, the register of diplomas and the hall of fame."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from functools import partial
from typing import NamedTuple

from markupsafe import escape

from site_builder.config.awards import Award
from site_builder.standings.public.views import PAGE_SIZE
from site_builder.standings.results import Results
from site_builder.support.database import fields_of, sql_beside
from site_builder.website.pages.addresses import award_ranking_path, event_path, ranking_path
from site_builder.website.pages.event.overview import Overview
from site_builder.website.pages.templating import PageSpec

sql = sql_beside(__file__)

RANKINGS = ("hunters", "listeners", "activators")
_MAIN_RANKING = {"listeners": "listeners", "activators": "operating", "operators": "operating"}

Rows = list[tuple[object, ...]]
REGISTER_PAGE_SIZE = 100


def ranking_pages(results: Results, overview: Overview) -> Iterator[PageSpec]:
    event = overview.event
    # Plain tuples with the fields of a Placing: there may be 200,000, and they travel to the workers.
    lists: dict[tuple[str, str | None], Rows] = defaultdict(list, {("hunters", None): []})
    if overview.listeners:  # their page links here, even if all of them are disqualified
        lists["listeners", None] = []
    for row in results.public.event_rows(sql("rankings"), event.id):
        hunter = (row.callsign, row.country, row.points, row.contacts)
        lists[row.ranking, None].append((row.rank, *hunter))
        if row.region_rank:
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
    awards = [award for award in event.rules.awards if award.has_own_ranking and not event.is_given]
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


class Registered(NamedTuple):
    number: int
    """Where the results are given, only the diploma's turn in the order of the numbers."""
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
    given: dict[str, dict[int, str]] = defaultdict(dict)
    issued: Counter[str] = Counter()
    for row in results.public.event_rows(sql("register"), event.id):
        if row.status != "withdrawn":
            issued[row.award] += 1
        if event.is_given:
            given[row.award][row.number] = row.given_number or "–"
        rows[row.award][(row.number - 1) // REGISTER_PAGE_SIZE + 1].append(fields_of(Registered, row))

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
    shared = {"event": event, "issued": issued, "all_series": all_series, "page_size": REGISTER_PAGE_SIZE}
    for path, shown in tables.items():
        turns = ((series.award.id, row.number) for series, own in shown for row in own if given)
        written = {(award, turn): str(escape(given[award][turn])) for award, turn in turns}
        numbers = {award: _by_turn(own) for award, own in given.items() if path == front}
        context = shared | {"tables": shown, "written": written, "given_numbers": numbers}
        yield PageSpec("register.html", path, context, listed=path == front)


def _by_turn(numbers: dict[int, str]) -> str:
    """Lists an award's given numbers for the script, each at its turn."""
    return "\t".join(numbers.get(turn, "") for turn in range(1, max(numbers) + 1))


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
