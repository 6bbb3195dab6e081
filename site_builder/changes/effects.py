"""What a change does to the results."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from site_builder.config.corrections import WHOSE_KEYS
from site_builder.config.labels import label_of
from site_builder.config.languages import Language
from site_builder.config.numbers import as_ranges
from site_builder.radio.callsigns import home_call
from site_builder.standings.numbering.renumbering import Renumbering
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


class Reach(NamedTuple):
    """How far a correction reaches."""

    kind: str
    whose: str
    contacts: int


def _reaches(results: Results) -> dict[tuple[str, str], Reach]:
    """Gives each correction but the grants, by its event and all that it says."""
    rows = {event.id: list(event.corrections.rows()) for event in results.site.events}
    found: dict[tuple[str, str], Reach] = {}
    for row in results.db.rows(sql("touched_contacts")):
        kind, _, correction = rows[row.event][row.correction]
        whose = next(filter(None, (getattr(correction, key, None) for key in WHOSE_KEYS)), "")
        if kind != "grant":
            found.setdefault((row.event, repr(correction)), Reach(kind, home_call(whose), row.contacts))
    return found


@dataclass(frozen=True)
class Outcomes:
    """As much of a site's results as a change is judged by."""

    holdings: list[Holding]
    points: dict[tuple[str, str, str], Decimal]
    hidden: set[str]
    unshown: set[str]
    """Those, and the callsigns that are hidden along with them, as SP5ZZA-7 is with SP5ZZA."""
    renamed: dict[tuple[str, str], str]
    """By event and earlier id: an award's id."""
    corrections: dict[tuple[str, str], Reach]
    unknown: set[str]
    """The hidden callsigns that are in no event."""
    titles: dict[tuple[str, str], str | Mapping[str, str]]
    """By event and award."""
    permanent: dict[str, str | Mapping[str, str]]
    """The titles of the events with no last day, by their ids."""

    @classmethod
    def of(cls, results: Results) -> "Outcomes":
        points = results.db.rows("select event, kind, callsign, points from results")
        awards = [(event.id, award) for event in results.site.events for award in event.rules.awards]
        hidden = set(results.site.settings.hidden)
        known = set(results.db.column(sql("known_callsigns"))) if hidden else set()
        unshown = set(results.db.column("select callsign from hidden_callsigns"))
        joined = (known & unshown) - hidden
        return cls(
            results.db.rows_as(Holding, sql("holders")),
            {(row.event, row.kind, row.callsign): row.points for row in points},
            hidden,
            unshown,
            {(event, old): award.id for event, award in awards for old in award.formerly},
            _reaches(results),
            {call for call in hidden - known if not any(call in other for other in joined)},
            {(event, award.id): award.title for event, award in awards},
            {event.id: event.rules.title for event in results.site.events if event.is_permanent},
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
    def __init__(
        self, before: Outcomes, after: Outcomes, plans: Sequence[Renumbering] = (), deleted: Collection[str] = ()
    ) -> None:
        held = [each._replace(award=after.renamed.get(each[:2], each.award)) for each in before.holdings]
        recorded = [(plan.ledger.event.id, plan.ledger.as_today(row)) for plan in plans for row in plan.rows]
        gone = [each for each in held if each.event in deleted and each.number]
        gone += [Holding(event, row.award, row.callsign, row.number) for event, row in recorded]
        self.given_up = list({(each.event, each.award, each.number): each for each in gone}.values())
        lost = _missing(held, after.holdings + self.given_up)
        self.withdrawn = [each for each in lost if each.number]
        self.to_agree_to = len(self.withdrawn) + len(self.given_up)
        self.hidden_in_vain = sorted(after.unknown - before.hidden)
        self._made = [reach for key, reach in after.corrections.items() if key not in before.corrections]
        undone = (key for key in before.corrections if key not in after.corrections and key[0] not in deleted)
        self._undone = [before.corrections[key] for key in undone]
        self._no_longer_earned = [each for each in lost if not each.number]
        self._earned = _missing(after.holdings, held)
        everyone = before.points.keys() | after.points.keys()
        self._rescored = sorted(key[2] for key in everyone if before.points.get(key, 0) != after.points.get(key, 0))
        self._made_permanent = [title for event, title in after.permanent.items() if event not in before.permanent]
        self._titles = before.titles | after.titles
        self._hidden = before.unshown | after.unshown
        self._newly_hidden = len(after.hidden - before.hidden - after.unknown)
        self._shown_again = len(before.hidden - after.hidden)

    def sentences(self, language: Language) -> list[str]:
        outcome = list(self._sentences(language)) or [language.pgettext(CONTEXT, "No points or diplomas change.")]
        # A last day that was only forgotten must not pass unseen.
        no_end = language.pgettext(CONTEXT, "The event “%(title)s” has no last day, so it is a permanent award.")
        outcome += [no_end % {"title": language.text(title)} for title in self._made_permanent]
        return [*outcome, *self._about_corrections(language)]

    def _about_corrections(self, language: Language) -> Iterator[str]:
        for phrase, reaches in (
            ("%(correction)s. Contacts that this touches: %(count)s.", self._made),
            ("Taken back: %(correction)s. Contacts that this touches: %(count)s.", self._undone),
        ):
            for kind, whose, contacts in reaches:
                label = label_of("corrections.toml", f"/{kind}", language)
                named = label if whose in self._hidden or not whose else f"{label} ({whose})"
                yield language.pgettext(CONTEXT, phrase) % {"correction": named, "count": language.number(contacts)}

    def _sentences(self, language: Language) -> Iterator[str]:
        for event, award in dict.fromkeys(each[:2] for each in self.given_up):
            series = sorted((each for each in self.given_up if each[:2] == (event, award)), key=lambda each: each[3:])
            numbers = as_ranges(each.number for each in series if each.number)
            words = language.pgettext(CONTEXT, "Diplomas of “%(award)s” that lose their numbers for good: %(numbers)s")
            title = language.text(self._titles.get((event, award), award))
            yield words % {"award": title, "numbers": numbers} + self._names([each.callsign for each in series])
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
