"""The words for each value of a contact, in every use that config/contact_values.py allows it."""

from collections.abc import Collection
from dataclasses import dataclass

from site_builder.config.contact_values import BY_PLURAL, Use
from site_builder.config.event import Event
from site_builder.config.languages import Language, say, say_count


@dataclass(frozen=True)
class Words:
    """English phrases, which rules.po translates. A test holds them to the value's uses."""

    repeat: str = ""
    """Follows "a station counts again"."""
    per: str = ""
    """Follows "the first contact"."""
    endorsements: str = ""
    """Follows "if you meet these conditions"."""
    multiplier: str = ""
    """Follows "the number of"."""
    need: tuple[str, str] | None = None
    more: tuple[str, str] | None = None
    """What is left of a need."""
    meaning: str = ""
    """A sentence for a value that a hunter may not know."""
    finer: tuple[str, ...] = ()
    """The values that differ whenever this one does."""


WORDS = {
    "station": Words(
        per="with each station",
        endorsements="with a single station",
        multiplier="different stations that you worked",
        need=("work at least %(count)s station", "work at least %(count)s different stations"),
        more=("work %(count)s more station", "work %(count)s more stations"),
    ),
    "operator": Words(
        repeat="with another operator",
        per="with each operator",
        multiplier="different operators that you worked",
        need=("work at least %(count)s operator", "work at least %(count)s different operators"),
        more=("work %(count)s more operator", "work %(count)s more operators"),
        meaning="The station's log says who the operator was. If it names nobody, the station's own callsign is used.",
    ),
    "day": Words(
        repeat="on another day",
        per="on each day",
        endorsements="on a single day",
        multiplier="days on which you made contacts",
        need=("make contacts on at least %(count)s day", "make contacts on at least %(count)s different days"),
        more=("make contacts on %(count)s more day", "make contacts on %(count)s more days"),
    ),
    "band": Words(
        repeat="on another band",
        per="on each band",
        endorsements="on a single band",
        multiplier="bands on which you made contacts",
        need=("make contacts on at least %(count)s band", "make contacts on at least %(count)s different bands"),
        more=("make contacts on %(count)s more band", "make contacts on %(count)s more bands"),
    ),
    "mode": Words(
        repeat="in another mode",
        per="in each mode",
        endorsements="in a single mode",
        multiplier="modes in which you made contacts",
        need=("make contacts in at least %(count)s mode", "make contacts in at least %(count)s different modes"),
        more=("make contacts in %(count)s more mode", "make contacts in %(count)s more modes"),
    ),
    "mode_group": Words(
        repeat="in another mode group (CW, PHONE, DIGI)",
        per="in each mode group (CW, PHONE, DIGI)",
        endorsements="in a single mode group (CW, PHONE, DIGI)",
        multiplier="mode groups (CW, PHONE, DIGI) in which you made contacts",
        need=(
            "make contacts in at least %(count)s mode group (CW, PHONE, DIGI)",
            "make contacts in at least %(count)s mode groups (CW, PHONE, DIGI)",
        ),
        more=(
            "make contacts in %(count)s more mode group (CW, PHONE, DIGI)",
            "make contacts in %(count)s more mode groups (CW, PHONE, DIGI)",
        ),
        finer=("mode",),
    ),
    "month": Words(
        repeat="in another calendar month",
        per="in each calendar month",
        endorsements="in a single calendar month",
        multiplier="calendar months in which you made contacts",
        need=(
            "make contacts in at least %(count)s calendar month",
            "make contacts in at least %(count)s different calendar months",
        ),
        more=("make contacts in %(count)s more month", "make contacts in %(count)s more months"),
        finer=("day",),
    ),
    "year": Words(
        repeat="in another calendar year",
        per="in each calendar year",
        endorsements="in a single calendar year",
        multiplier="calendar years in which you made contacts",
        need=(
            "make contacts in at least %(count)s calendar year",
            "make contacts in at least %(count)s different calendar years",
        ),
        more=("make contacts in %(count)s more year", "make contacts in %(count)s more years"),
        finer=("day", "month"),
    ),
    "reference": Words(
        repeat="from another reference",
        per="with each reference",
        endorsements="with a single reference",
        multiplier="different references that you worked",
        need=("work at least %(count)s reference", "work at least %(count)s different references"),
        more=("work %(count)s more reference", "work %(count)s more references"),
    ),
    "prefix": Words(
        per="with each prefix",
        endorsements="with a single prefix",
        multiplier="different prefixes that you worked",
        need=("work at least %(count)s prefix", "work at least %(count)s different prefixes"),
        more=("work %(count)s more prefix", "work %(count)s more prefixes"),
        meaning="A station's prefix is its home callsign up to the last digit: SP5 for SP5ZZA.",
    ),
    "group": Words(
        per="with each group of stations",
        endorsements="with a single group of stations",
        multiplier="different groups of stations that you worked",
        need=(
            "work stations from at least %(count)s group",
            "work stations from at least %(count)s different groups",
        ),
        more=("work a station from %(count)s more group", "work stations from %(count)s more groups"),
    ),
    "contact": Words(
        need=("make at least %(count)s contact", "make at least %(count)s contacts"),
        more=("make %(count)s more contact", "make %(count)s more contacts"),
    ),
}


def phrases_for(use: Use, names: Collection[str], language: Language) -> list[str]:
    """Words the values that `repeat`, `per` or `endorsements` names, in one fixed order."""
    if use != "endorsements":
        names = [name for name in names if not any(finer in names for finer in WORDS[name].finer)]
    return [say(language, getattr(WORDS[name], use)) for name in sorted(set(names), key=list(WORDS).index)]


def multiplier_text(event: Event, plural: str, language: Language) -> str:
    return _titled(event, plural, say(language, WORDS[BY_PLURAL[plural].name].multiplier), language)


def so_many(event: Event, plural: str, count: int, language: Language, *, more: bool = False) -> str:
    return _titled(event, plural, count_text(plural, count, language, more=more), language)


def count_text(plural: str, count: int, language: Language, *, more: bool = False) -> str:
    """A task like "work at least 3 different stations" or, with `more`, "work 3 more stations"."""
    words = WORDS[BY_PLURAL[plural].name]
    forms = words.more if more else words.need
    assert forms, plural
    return say_count(language, *forms, count)


def _titled(event: Event, plural: str, phrase: str, language: Language) -> str:
    """The organiser's word for a reference cannot be inflected, so it stands apart."""
    title = plural == "references" and event.rules.references and event.rules.references.title
    return f"{phrase} ({language.text(title)})" if title else phrase
