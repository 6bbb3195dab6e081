"""What a change does to the results."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from site_builder.config.languages import Language
from site_builder.standings.results import Results
from site_builder.support.database import sql_beside
from site_builder.website.manage.jobs import CONTEXT

sql = sql_beside(__file__)

NAMES_SHOWN = 12


class Holding(NamedTuple):
    event: str
    award: str
    callsign: str
    number: int | None


@dataclass(frozen=True)
class Outcomes:
    """As much of a site's results as a change is judged by."""

    holdings: list[Holding]
    points: dict[tuple[str, str, str], Decimal]
    hidden: set[str]
    renamed: dict[tuple[str, str], str]
    """By event and earlier id: an award's id."""

    @classmethod
    def of(cls, results: Results) -> "Outcomes":
        points = results.db.rows("select event, kind, callsign, points from results")
        awards = [(event.id, award) for event in results.site.events for award in event.rules.awards]
        return cls(
            results.db.rows_as(Holding, sql("holders")),
            {(row.event, row.kind, row.callsign): row.points for row in points},
            set(results.site.settings.hidden),
            {(event, old): award.id for event, award in awards for old in award.formerly},
        )

    @classmethod
    def recorded_in(cls, results: Results) -> "Outcomes":
        """Gives the outcomes as if every diploma in the ledger were still held."""
        query = (
            "select event, award, callsign, coalesce(turn, number) as number from diplomas where recorded order by all"
        )
        return replace(cls.of(results), holdings=results.db.rows_as(Holding, query))


def _missing(holdings: list[Holding], among: list[Holding]) -> list[Holding]:
    """Finds the holdings that are not among the others. A recorded one is known by its number, too."""
    known = {(each.event, each.award, key) for each in among for key in (each.callsign, each.number) if key}
    return [each for each in holdings if not known & {(each.event, each.award, key) for key in each[2:]}]


class Effects:
    def __init__(self, before: Outcomes, after: Outcomes) -> None:
        held = [each._replace(award=after.renamed.get(each[:2], each.award)) for each in before.holdings]
        lost = _missing(held, after.holdings)
        self.withdrawn = [each for each in lost if each.number]
        self._no_longer_earned = [each for each in lost if not each.number]
        self._earned = _missing(after.holdings, held)
        everyone = before.points.keys() | after.points.keys()
        self._rescored = sorted(key[2] for key in everyone if before.points.get(key, 0) != after.points.get(key, 0))
        self._hidden = before.hidden | after.hidden
        self._newly_hidden = len(after.hidden - before.hidden)
        self._shown_again = len(before.hidden - after.hidden)

    def sentences(self, language: Language) -> list[str]:
        return list(self._sentences(language)) or [language.pgettext(CONTEXT, "No points or diplomas change.")]

    def _sentences(self, language: Language) -> Iterator[str]:
        if count := len(self.withdrawn):
            one, many = "%(count)s diploma would be withdrawn", "%(count)s diplomas would be withdrawn"
            words = language.npgettext(CONTEXT, one, many, count) % {"count": language.number(count)}
            yield words + self._names([each.callsign for each in self.withdrawn])
        for phrase, calls in (
            ("Diplomas that are no longer earned: %(count)s", [each.callsign for each in self._no_longer_earned]),
            ("Diplomas that are newly earned: %(count)s", [each.callsign for each in self._earned]),
            ("Callsigns whose points change: %(count)s", self._rescored),
        ):
            if calls:
                yield language.pgettext(CONTEXT, phrase) % {"count": language.number(len(calls))} + self._names(calls)
        for phrase, count in (
            ("Callsigns that become hidden: %(count)s", self._newly_hidden),
            ("Callsigns that are shown again: %(count)s", self._shown_again),
        ):
            if count:
                yield language.pgettext(CONTEXT, phrase) % {"count": language.number(count)} + "."

    def _names(self, calls: list[str]) -> str:
        """Ends a sentence with the first callsigns. A reply may be public, so it names no hidden one."""
        different = dict.fromkeys(calls)
        shown = [call for call in different if call not in self._hidden][:NAMES_SHOWN]
        if not shown:
            return "."
        return f" ({', '.join(shown if len(shown) == len(different) else [*shown, '…'])})."
