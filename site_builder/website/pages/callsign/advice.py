"""What a callsign's page advises: how far each award is, and what is worth calling."""

from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from markupsafe import Markup

from site_builder.config.awards import Award, Need
from site_builder.config.event import Event
from site_builder.config.event_state import NEVER
from site_builder.config.languages import Language
from site_builder.rules.eligibility import wanted
from site_builder.rules.wording.endorsements import group_title
from site_builder.rules.wording.names import points_text
from site_builder.rules.wording.needs import contacts_wanted, still_needed
from site_builder.standings.worth_calling.plan import MOST_BREAKS, Offer, Plan, Rows, Situation, coming_breaks, views
from site_builder.website.pages.addresses import callsign_path
from site_builder.website.pages.callsign.model import Goal
from site_builder.website.pages.callsign.placeholders import CALLSIGN, HTML, Prepare, Render
from site_builder.website.pages.filters import utc_time_text
from site_builder.website.pages.templating import Templates

_REMEMBERED = 20_000
MOST_NAMED = 40
"""In one row. A page must stay small in an event with hundreds of stations."""


def percent_done(goal: Goal, event: Event, award: Award) -> int:
    """That of the condition furthest from being met, so that a full bar always means an award."""
    rows = iter(goal.needs)

    def share(need: Need) -> float:
        if not need.any:
            row = next(rows)
            return 1 if row.met else row.have / row.wanted if row.wanted else 0
        best = sorted(map(share, need.any), reverse=True)
        count = wanted(event, need, goal.needs[0].region)
        return 0 if count is None else sum(best[:count]) / count if count else 1

    shares = [goal.contacts / goal.contacts_wanted, *map(share, award.needs if goal.needs else ())]
    if points := float(goal.points_wanted):
        shares.append(float(goal.points) / points)
    return min(int(100 * min(shares) + 1e-9), 99)


def _more_contacts(goal: Goal, language: Language) -> str | None:
    fewest, most = goal.fewest_contacts, goal.most_contacts
    if not fewest or not most:
        return None
    count = language.number(most) if fewest == most else f"{language.number(fewest)}–{language.number(most)}"
    return language.ngettext("%(count)s more contact", "%(count)s more contacts", most) % {"count": count}


def headline(goal: Goal, award: Award, language: Language) -> str:
    """Like "20 points to Premium: 2 more contacts"."""
    missing, contacts = Decimal(goal.points_missing), _more_contacts(goal, language)
    if missing and contacts:
        phrase = language.gettext("%(points)s to %(award)s: %(contacts)s")
    elif missing:
        phrase = language.gettext("%(points)s to %(award)s")
    else:
        phrase = language.gettext("%(award)s: %(contacts)s") if contacts else "%(award)s"
    return phrase % {
        "points": points_text(missing, language),
        "award": language.text(award.title),
        "contacts": contacts,
    }


def needs_in_words(
    goal: Goal, event: Event, award: Award, language: Language, in_reach: frozenset[str] | None
) -> list[str]:
    needs = still_needed(event, award, goal.needs, language, in_reach) if goal.needs else []
    if goal.contacts_wanted > max(goal.contacts, 1) and not goal.fewest_contacts:
        needs.append(contacts_wanted(goal.contacts_wanted, language))
    return needs


def found_so_far(goal: Goal, event: Event, award: Award, language: Language) -> list[str]:
    """Lists what counts toward the open needs, where the tables of stations and references do not show it."""
    found: list[str] = []
    for row in (row for row in goal.needs if not row.met and row.wanted):
        things = award.needs[row.need].options[row.option].distinct
        if things == "groups":
            found += [group_title(event, name, language) for name in row.found or ()]
        elif things in ("prefixes", "months", "years") or (things == "references" and award.has_own_ranking):
            found += row.found or ()
    return list(dict.fromkeys(found))


def _if_ever(moment: datetime) -> datetime | None:
    return None if moment == NEVER else moment


class CallingPart:
    def __init__(self, templates: Templates, event: Event, plan: Plan, prepare: Prepare) -> None:
        self._event, self._plan, self._prepare = event, plan, prepare
        self._language = templates.language
        self._page = templates.page(callsign_path(CALLSIGN))
        self._part = lru_cache(None)(lambda name: templates.part(f"callsign/{name}.html"))
        breaks = coming_breaks(event, templates.build_context.now)[:MOST_BREAKS]
        frame, horizon = self._part("calling"), _if_ever(plan.periods[-1][1])
        self._frame = prepare(lambda html: frame(event, Markup(html), breaks, horizon, self._page), HTML)
        self._stations = set(plan.stations)
        self._whole = lru_cache(_REMEMBERED)(self._render_whole)
        self._table = lru_cache(None)(self._prepare_table)
        self._offer = lru_cache(_REMEMBERED)(self._prepare_offer)
        self._rows = lru_cache(_REMEMBERED)(self._render_rows)

    def render(self, callsign: str, situation: Situation) -> Markup:
        return self._whole(callsign if callsign in self._stations else None, situation)

    def _render_whole(self, own_station: str | None, situation: Situation) -> Markup:
        found = views(self._plan, own_station, situation)
        return Markup(self._frame("".join([self._table(first, last)(self._rows(rows)) for first, last, rows in found])))

    def _prepare_table(self, first: int, last: int) -> Render:
        starts, ends = self._plan.periods[first][0], self._plan.periods[last][1]
        part = self._part("calling_table")
        caption = self._caption(starts, ends)
        return self._prepare(lambda rows: part(caption, starts if first else None, _if_ever(ends), Markup(rows)), HTML)

    def _caption(self, starts: datetime, ends: datetime) -> str:
        event, last = self._event, ends - timedelta(minutes=1)
        days = event.day_of(starts), event.day_of(last)
        if ends == NEVER:
            return self._language.gettext("From %(time)s") % {"time": utc_time_text(starts, None, self._language)}
        if (event.begins(days[0]), event.ends(days[1])) != (starts, ends):
            return " – ".join(utc_time_text(moment, None, self._language) for moment in (starts, last))
        return f"{self._language.dates(*days)} ({event.rules.timezone})"

    def _prepare_offer(self, offer: Offer, has_more: bool) -> Render:
        lines, part = list(self._plan.lines(offer[0])), self._part("calling_row")
        return self._prepare(lambda names: part(self._event, names, has_more, lines, offer[1], self._page), HTML)

    def _render_rows(self, rows: Rows) -> str:
        listed = self._event.stations.get
        return "".join(
            [
                self._offer(offer, len(calls) > MOST_NAMED)(
                    " ".join([listed(call, call) for call in calls[:MOST_NAMED]])
                )
                for offer, calls in rows
            ]
        )
