"""How far a hunter is from an award, in words and as a share for the bar."""

from decimal import Decimal

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.languages import Language
from site_builder.pages.callsign.model import Goal
from site_builder.wording.names import points_text
from site_builder.wording.needs import still_needed


def percent_done(goal: Goal) -> int:
    """That of the condition furthest from being met, so that a full bar always means an award."""
    by_need: dict[int, float] = {}
    for row in goal.needs:
        share = 1 if row.met else row.have / row.wanted if row.wanted else 0
        by_need[row.need] = max(by_need.get(row.need, 0), share)
    shares = [goal.contacts / goal.contacts_wanted, *by_need.values()]
    if wanted := float(goal.points_wanted):
        shares.append(float(goal.points) / wanted)
    return min(int(100 * min(shares) + 1e-9), 99)


def _more_contacts(goal: Goal, language: Language) -> str | None:
    short = max(goal.contacts_wanted - goal.contacts, 0)
    fewest, most = max(goal.fewest_contacts or 0, short), max(goal.most_contacts or 0, short)
    if not most or (Decimal(goal.points_missing) and not goal.most_contacts):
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


def needs_in_words(goal: Goal, event: Event, award: Award, language: Language) -> list[str]:
    return still_needed(event, award, goal.needs, language) if goal.needs else []
