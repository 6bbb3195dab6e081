"""An award's needs as things to do: all of them for the rules page, and what is left of them for one hunter."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from site_builder.config.awards import Award, Need
from site_builder.config.event import Event
from site_builder.config.languages import Language, say, say_count
from site_builder.radio.patterns import is_pattern
from site_builder.rules.wording.stations import (
    calls_text,
    entries_in,
    groups_text,
    is_everyone,
    is_named_by_group,
    prefixes_text,
    with_stations,
)


class NeedRow(NamedTuple):
    """A row of the need_progress table."""

    need: int
    option: int
    have: int
    wanted: int | None
    met: bool
    found: Sequence[str] | None
    letters: Sequence[str] | None


def still_needed(event: Event, award: Award, rows: Iterable[NeedRow], language: Language) -> list[str]:
    """One phrase for each need that is not met and still can be, like "work HF60ZZZ"."""
    by_need: dict[int, list[NeedRow]] = {}
    for row in sorted(rows, key=lambda row: (row.need, row.option)):
        by_need.setdefault(row.need, []).append(row)
    phrases = []
    for index, options in by_need.items():
        plain = award.needs[index].options
        if not any(row.met for row in options):
            left = [_rest(event, plain[row.option], row, language) for row in options if row.wanted is not None]
            phrases += [either(left, language)] if left else []
    return phrases


def either(phrases: Sequence[str], language: Language) -> str:
    first, *others = phrases
    return say(language, "%(one)s; or %(other)s", one=first, other=either(others, language)) if others else first


def whole_need(event: Event, need: Need, wanted: int, language: Language) -> str:
    """A plain need, for someone who has not begun."""
    if need.spell:
        return say(language, "spell the word %(word)s", word=need.spell)
    if need.distinct not in (None, "stations"):
        return _narrowed(event, need, _so_many(str(need.distinct), wanted, language), language)
    stations, everyone = entries_in(event, need.stations), is_everyone(event, need.stations)
    if wanted == len(stations) and not event.patterns_in(need.stations):
        if everyone and wanted > 1:
            return say(language, "work every station of the event")
        if need.stations and is_named_by_group(event, need.stations):
            groups = groups_text(event, need.stations, language, "and")
            return say(language, "work every station in group %(groups)s", groups=groups)
        return say(language, "work %(calls)s", calls=calls_text(event, stations, language))
    phrase = say_count(
        language, "work at least %(count)s station", "work at least %(count)s different stations", wanted
    )
    return phrase if everyone else _among(event, need, stations, phrase, language)


def letter_rules(event: Event, need: Need, language: Language) -> list[str]:
    """Sentences that say who gives which letter of a word."""
    givers = [_letter(event, need, letter, (), language) for letter in dict.fromkeys(need.word)]
    sentences = [say(language, "Each station gives one letter: %(letters)s.", letters=", ".join(givers))]
    if len(set(need.word)) < len(need.word):
        sentences.append(say(language, "A letter that occurs more than once takes a different station each time."))
    jokers = entries_in(event, need.jokers)
    if len(jokers) == 1 and not is_pattern(jokers[0]):
        joker = calls_text(event, jokers, language)
        sentences.append(say(language, "%(call)s is the joker: it stands in for one missing letter.", call=joker))
    elif jokers:
        sentences.append(
            say(
                language,
                "Each joker station stands in for one missing letter: %(calls)s.",
                calls=calls_text(event, jokers, language),
            )
        )
    return sentences


def _rest(event: Event, need: Need, row: NeedRow, language: Language) -> str:
    missing, found = (row.wanted or 0) - row.have, row.found or ()
    if need.spell:
        return _rest_of_word(event, need, missing, row, language)
    if need.distinct not in (None, "stations"):
        return _narrowed(event, need, _so_many_more(str(need.distinct), missing, language), language)
    stations = entries_in(event, need.stations)
    left = [station for station in stations if station not in found]
    if missing == len(left) and not event.patterns_in(need.stations):
        return say(language, "work %(calls)s", calls=calls_text(event, left, language))
    phrase = say_count(language, "work %(count)s more station", "work %(count)s more stations", missing)
    return phrase if is_everyone(event, need.stations) else _among(event, need, left or stations, phrase, language)


def _rest_of_word(event: Event, need: Need, missing: int, row: NeedRow, language: Language) -> str:
    found = row.found or ()
    absent = list((Counter(need.word) - Counter(row.letters or ())).elements())
    letters = ", ".join(_letter(event, need, letter, found, language) for letter in absent)
    phrase = say_count(
        language,
        "collect %(count)s more letter: %(letters)s",
        "collect %(count)s more letters: %(letters)s",
        missing,
        letters=letters,
    )
    if missing == 1 < len(absent):
        phrase = say(language, "collect any one of the letters %(letters)s", letters=letters)
    elif missing < len(absent):
        phrase = say_count(
            language,
            "collect any %(count)s of the letters %(letters)s",
            "collect any %(count)s of the letters %(letters)s",
            missing,
            letters=letters,
        )
    if jokers := [station for station in entries_in(event, need.jokers) if station not in found]:
        calls = calls_text(event, jokers, language, "or")
        return say(language, "%(task)s; %(calls)s can stand in for a letter", task=phrase, calls=calls)
    return phrase


def _letter(event: Event, need: Need, letter: str, worked: Sequence[str], language: Language) -> str:
    givers = [station for station in entries_in(event, need.givers(letter)) if station not in worked]
    return f"{letter} ({calls_text(event, givers, language, 'or')})" if givers else letter


def _among(event: Event, need: Need, stations: Sequence[str], phrase: str, language: Language) -> str:
    if need.stations and is_named_by_group(event, need.stations):
        return say(
            language, "%(task)s in group %(groups)s", task=phrase, groups=groups_text(event, need.stations, language)
        )
    if stations and all(map(is_pattern, stations)):
        return say(
            language, "%(task)s with the prefix %(prefixes)s", task=phrase, prefixes=prefixes_text(stations, language)
        )
    return say(language, "%(task)s out of %(calls)s", task=phrase, calls=calls_text(event, stations, language))


def _so_many(kind: str, count: int, language: Language) -> str:
    match kind:
        case "bands":
            return say_count(
                language,
                "make contacts on at least %(count)s band",
                "make contacts on at least %(count)s different bands",
                count,
            )
        case "modes":
            return say_count(
                language,
                "make contacts in at least %(count)s mode",
                "make contacts in at least %(count)s different modes",
                count,
            )
        case "mode_groups":
            return say_count(
                language,
                "make contacts in at least %(count)s mode group (CW, PHONE, DIGI)",
                "make contacts in at least %(count)s mode groups (CW, PHONE, DIGI)",
                count,
            )
        case "days":
            return say_count(
                language,
                "make contacts on at least %(count)s day",
                "make contacts on at least %(count)s different days",
                count,
            )
    return contacts_wanted(count, language)


def contacts_wanted(count: int, language: Language) -> str:
    return say_count(language, "make at least %(count)s contact", "make at least %(count)s contacts", count)


def _so_many_more(kind: str, count: int, language: Language) -> str:
    match kind:
        case "bands":
            return say_count(
                language, "make contacts on %(count)s more band", "make contacts on %(count)s more bands", count
            )
        case "modes":
            return say_count(
                language, "make contacts in %(count)s more mode", "make contacts in %(count)s more modes", count
            )
        case "mode_groups":
            return say_count(
                language,
                "make contacts in %(count)s more mode group (CW, PHONE, DIGI)",
                "make contacts in %(count)s more mode groups (CW, PHONE, DIGI)",
                count,
            )
        case "days":
            return say_count(
                language, "make contacts on %(count)s more day", "make contacts on %(count)s more days", count
            )
    return say_count(language, "make %(count)s more contact", "make %(count)s more contacts", count)


def _narrowed(event: Event, need: Need, phrase: str, language: Language) -> str:
    if need.stations_each > 1:
        phrase = say_count(
            language,
            "%(task)s, working at least %(count)s station on each",
            "%(task)s, working at least %(count)s different stations on each",
            need.stations_each,
            task=phrase,
        )
    if which := with_stations(event, need.stations, language):
        phrase = say(language, "%(task)s, counting only contacts %(which)s", task=phrase, which=which)
    return phrase
