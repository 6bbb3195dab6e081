"""The report of an event that has ended: its winners, totals and thanks, for a page, as plain text and in the feed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.config.site import Site
from site_builder.rules.wording.closing import provisional_text
from site_builder.rules.wording.names import points_text, region_name
from site_builder.standings.results import Results
from site_builder.support.database import sql_beside
from site_builder.website.pages.event.listings import RANKINGS
from site_builder.website.pages.event.overview import Overview

sql = sql_beside(__file__)

# These keep a report within two printed pages.
PLACES, MOST_ON_A_PODIUM, MOST_PODIUMS_IN_FULL = 3, 5, 12
BEST_HOLDERS, MOST_PLACED_HOLDERS = 3, 10


class Winner(NamedTuple):
    place: int | None
    callsign: str
    points: str
    contacts: int = 0


class Podium(NamedTuple):
    ranking: str
    region: str | None
    winners: list[Winner]
    more: int
    """How many share the last of these places and are not named."""


class AwardResult(NamedTuple):
    award: Award
    issued: int
    winners: list[Winner]
    more: int


@dataclass(frozen=True)
class Report:
    overview: Overview
    podiums: list[Podium]
    awards: list[AwardResult]


def reports(results: Results, overviews: list[Overview]) -> dict[str, Report]:
    """By event that has ended."""
    ended = [overview for overview in overviews if overview.event.phase(results.now) == "finished"]
    if not ended:
        return {}
    placed: dict[tuple[str, str, str | None], list[Winner]] = defaultdict(list)
    for row in results.public.rows(sql("podiums"), places=PLACES):
        placed[row.event, row.ranking, row.region].append(Winner(row.rank, row.callsign, row.points))
    holders: dict[tuple[str, str], list[Winner]] = defaultdict(list)
    for row in results.public.rows(sql("best_holders"), holders=BEST_HOLDERS, placed=MOST_PLACED_HOLDERS):
        holders[row.event, row.award].append(Winner(row.place, row.callsign, row.points, row.contacts))
    found = {}
    for overview in ended:
        event, awards = overview.event, []
        for award in event.rules.awards:
            issued, winners = overview.diplomas.get(award.id, 0), holders[event.id, award.id]
            awards.append(AwardResult(award, issued, winners, issued - len(winners)))
        found[event.id] = Report(overview, list(_podiums(event, placed)), awards)
    return found


def _podiums(event: Event, placed: dict[tuple[str, str, str | None], list[Winner]]) -> Iterator[Podium]:
    regions = [region for region in event.regions if placed[event.id, "hunters", region]]
    lists = [("hunters", region) for region in (None, *(regions if len(regions) > 1 else ()))]
    lists += [(ranking, None) for ranking in RANKINGS[1:]]
    for ranking, region in lists:
        winners = placed[event.id, ranking, region]
        if region and len(regions) > MOST_PODIUMS_IN_FULL:
            winners = [winner for winner in winners if winner.place == 1]
        if winners:
            yield Podium(ranking, region, winners[:MOST_ON_A_PODIUM], max(len(winners) - MOST_ON_A_PODIUM, 0))


@dataclass(frozen=True)
class ReportWords:
    """Words a report in one language. All of it is plain text."""

    site: Site
    report: Report
    language: Language
    now: datetime

    @property
    def _event(self) -> Event:
        return self.report.overview.event

    def title(self, podium: Podium) -> str:
        if podium.region:
            return region_name(self.site, podium.region, self.language, self._event)
        return {
            "hunters": self.language.gettext("Hunters"),
            "listeners": self.language.gettext("Listeners"),
            "activators": self.language.gettext("Activators as hunters"),
        }[podium.ranking]

    def score(self, winner: Winner) -> str:
        """The points, or else the contacts. It is empty for a diploma that was granted."""
        if points := Decimal(winner.points or 0):
            return points_text(points, self.language)
        return self.contacts(winner.contacts) if winner.contacts else ""

    def contacts(self, count: int) -> str:
        return f"{self.language.number(count)} QSO"

    def more(self, count: int) -> str:
        return self.language.gettext("and %(count)s more") % {"count": self.language.number(count)}

    def issued(self, count: int) -> str:
        phrase = self.language.ngettext("%(count)s diploma issued", "%(count)s diplomas issued", count)
        return phrase % {"count": self.language.number(count)}

    def named(self, listed: Podium | AwardResult) -> list[str]:
        """Each winner, like "1. SP5ZZA (30 points)"."""
        lines = []
        for winner in listed.winners:
            place = f"{winner.place}. " if winner.place else ""
            lines.append(place + winner.callsign + (f" ({score})" if (score := self.score(winner)) else ""))
        return [*lines, self.more(listed.more)] if listed.more else lines

    def totals(self) -> list[tuple[str, str]]:
        overview, language = self.report.overview, self.language
        figures = {
            language.gettext("Contacts"): overview.contacts,
            language.gettext("Hunters"): overview.hunters,
            language.gettext("Listeners"): overview.listeners,
            language.gettext("Countries"): overview.countries,
            language.gettext("Diplomas"): sum(overview.diplomas.values()),
        }
        return [(label, language.number(figure)) for label, figure in figures.items() if figure]

    def thanks(self) -> list[tuple[str, list[tuple[str, str]]]]:
        """Each heading, with its callsigns and their contacts. A station that made none is left out."""
        overview, language = self.report.overview, self.language
        stations = [each for each in overview.activators if each.contacts or self._event.is_given]
        lists = {
            language.gettext("Thank you to the activators"): [(each.listed_as, each.contacts) for each in stations],
            language.gettext("Thank you to the operators"): [
                (each.operator, each.contacts) for each in overview.operators
            ],
        }
        return [
            (title, [(call, self.contacts(count) if count else "") for call, count in calls])
            for title, calls in lists.items()
            if calls
        ]

    def provisional(self) -> str:
        """Says until when the results may change. It is empty unless they are provisional."""
        return provisional_text(self._event, self.language) if self._event.state.is_provisional(self.now) else ""

    def winners(self) -> str:
        """Names the first places and the holders of the awards for top places, in one paragraph."""
        parts = []
        for podium in self.report.podiums:
            first = [winner for winner in podium.winners if winner.place == 1]
            more = podium.more if len(first) == len(podium.winners) else 0
            if first:
                names = [winner.callsign for winner in first] + ([self.more(more)] if more else [])
                parts.append(f"{self.title(podium)}: {', '.join(names)}")
        for each in (each for each in self.report.awards if each.award.top and each.winners):
            parts.append(f"{self.language.text(each.award.title)}: {', '.join(self.named(each))}")
        return f"{self.language.gettext('Winners')} – {'; '.join(parts)}." if parts else ""

    def plain_text(self, period: str, address: str) -> str:
        """Writes the whole report for a forum or a bulletin. It needs no font of fixed width."""
        language = self.language
        sample = language.gettext("Sample data, not real results") if self.site.settings.sample else ""
        blocks = [[language.text(self._event.rules.title), period, sample, self.provisional()]]
        blocks.append([f"{label}: {figure}" for label, figure in self.totals()])
        blocks += [[self.title(podium), *self.named(podium)] for podium in self.report.podiums]
        for each in (each for each in self.report.awards if each.issued):
            blocks.append([language.text(each.award.title), self.issued(each.issued), *self.named(each)])
        for title, calls in self.thanks():
            blocks.append([title, ", ".join(f"{call} ({made})" if made else call for call, made in calls)])
        blocks.append([f"{language.gettext('The whole ranking')}: {address}"])
        return "\n\n".join("\n".join(filter(None, block)) for block in blocks if any(block))
