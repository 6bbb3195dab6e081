"""An award's needs as things to do: all of them for the rules page, and what is left of them for one hunter."""

import re
from collections import Counter
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from site_builder.config.awards import Award, Need, needed_by
from site_builder.config.event import Event
from site_builder.config.languages import Language, quoted, say, say_count
from site_builder.radio.patterns import is_pattern
from site_builder.rules.eligibility import wanted
from site_builder.rules.wording.patterns import are_prefixes, patterns_text, takes_any
from site_builder.rules.wording.stations import (
    calls_text,
    entries_in,
    groups_text,
    is_everyone,
    is_named_by_group,
    with_stations,
)
from site_builder.rules.wording.values import count_text, so_many


class NeedRow(NamedTuple):
    """A row of the need_progress table."""

    need: int
    option: int
    have: int
    wanted: int | None
    met: bool
    found: Sequence[str] | None
    letters: Sequence[str] | None
    region: str | None = None


def awards_in_reach(event: Event, rows: Mapping[str, Sequence[NeedRow]]) -> frozenset[str]:
    """Finds the awards that a callsign holds or can earn. `rows` has each award that is open to it.

    An honour roll is out of reach if too many of its awards are, such as those for another class or region.
    """
    awards, needed = {award.id: award for award in event.rules.awards}, needed_by(event.rules.awards)
    options = ((awards[name].needs[row.need].options[row.option], row) for name in rows for row in rows[name])
    reach = {held for option, row in options if option.awards for held in row.found or ()}

    def can_be_met(need: Need, region: str | None) -> bool:
        if (count := wanted(event, need, region)) is None:
            return False
        if need.any:
            return sum(can_be_met(part, region) for part in need.any) >= count
        return not need.awards or len(reach.intersection(need.awards)) >= count

    for name in sorted(rows, key=lambda name: len(needed[name])):
        if not rows[name] or all(can_be_met(need, rows[name][0].region) for need in awards[name].needs):
            reach.add(name)
    return frozenset(reach)


def still_needed(
    event: Event, award: Award, rows: Iterable[NeedRow], language: Language, in_reach: Container[str] | None = None
) -> list[str]:
    """One phrase for each need that is not met and still can be, like "work HF60ZZZ".

    With `in_reach`, no other award is advised.
    """
    by_place = {(row.need, row.option): row for row in rows}
    region = next((row.region for row in by_place.values()), None)
    phrases = []
    for index, need in enumerate(award.needs):
        own = {id(option): by_place.get((index, number)) for number, option in enumerate(need.options)}
        rest = partial(_rest, event, own, in_reach, language)
        phrases.append(_tree(event, need, region, rest, language))
    return list(filter(None, phrases))


def whole_need(event: Event, need: Need, language: Language, region: str | None) -> str:
    """A need, for someone who has not begun. Empty where it asks nothing of the region."""
    return _tree(event, need, region, partial(_whole, event, region, language), language) or ""


def _tree(
    event: Event,
    need: Need,
    region: str | None,
    plain: Callable[[Need], str | None],
    language: Language,
    is_inner: bool = False,
) -> str | None:
    """Joins the phrases that `plain` gives. Like those, it is empty for what is met, and None for what cannot be."""
    if not need.any:
        return plain(need)
    if (count := wanted(event, need, region)) is None:
        return None
    parts = [_tree(event, part, region, plain, language, is_inner=True) for part in need.any]
    missing, left = count - parts.count(""), list(filter(None, parts))
    if missing <= 0:
        return ""
    if missing > len(left):
        return None
    if missing == 1:
        return either(left, language)
    tasks = "; ".join(f"{'' if is_inner else '('}{number}) {task}" for number, task in enumerate(left, 1))
    if missing == len(left):
        phrase = say(language, "meet all of these conditions: %(tasks)s", tasks=tasks)
    elif missing == count:
        phrase = say(
            language, "meet at least %(number)s of these conditions: %(tasks)s", number=str(count), tasks=tasks
        )
    else:
        phrase = say(language, "meet %(number)s more of these conditions: %(tasks)s", number=str(missing), tasks=tasks)
    return f"[{phrase}]" if is_inner else phrase


def lines_of(text: str) -> list[str]:
    """Breaks a text before each of its numbered conditions."""
    return re.split(r"(?<=[:;]) (?=\(\d+\) )", text)


def either(phrases: Sequence[str], language: Language) -> str:
    first, *others = phrases
    return say(language, "%(one)s; or %(other)s", one=first, other=either(others, language)) if others else first


def _whole(event: Event, region: str | None, language: Language, need: Need) -> str | None:
    if not (count := wanted(event, need, region)):
        return None if count is None else ""
    if need.spell:
        return say(language, "spell the word %(word)s", word=need.spell)
    if need.awards:
        return _awards(event, need.awards, count, language)
    if need.distinct and need.distinct != "stations":
        return _narrowed(event, need, so_many(event, need.distinct, count, language), language)
    stations, everyone = entries_in(event, need.stations), is_everyone(event, need.stations)
    if count == len(stations) and not event.patterns_in(need.stations):
        if everyone and count > 1:
            return say(language, "work every station of the event")
        if count > 1 and need.stations and is_named_by_group(event, need.stations):
            groups = groups_text(event, need.stations, language, "and")
            return say(language, "work every station in group %(groups)s", groups=groups)
        return say(language, "work %(calls)s", calls=calls_text(event, stations, language))
    phrase = so_many(event, "stations", count, language)
    return phrase if everyone else _among(event, need, stations, phrase, language)


def letter_rules(event: Event, need: Need, language: Language) -> list[str]:
    """Sentences that say who gives which letter of a word."""
    if isinstance(need.letters, str):
        sentences = [
            say(language, "Each station gives one letter: %(letters)s.", letters=_part_of_call(need.letters, language)),
            say(language, "The suffix is what follows the last digit of the home callsign: ZZA in SP5ZZA."),
        ]
        if which := with_stations(event, need.stations, language):
            sentences.append(say(language, "Only contacts %(which)s give letters.", which=which))
    else:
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


def _part_of_call(part: str, language: Language) -> str:
    return {
        "first": say(language, "the first letter of its suffix"),
        "last": say(language, "the last letter of its suffix"),
        "suffix": say(language, "any one letter of its suffix"),
    }[part]


def _awards(event: Event, ids: Sequence[str], count: int, language: Language, *, more: bool = False) -> str:
    titles = [language.text(award.title) for award in event.rules.awards if award.id in ids]
    if count == 1:
        return say(language, "earn the award %(awards)s", awards=quoted(titles, language, "or"))
    listed = quoted(titles, language)
    if count == len(titles):
        return say(language, "earn the awards %(awards)s", awards=listed)
    if more:
        return say(language, "earn %(number)s more of the awards %(awards)s", number=str(count), awards=listed)
    return say(language, "earn at least %(number)s of the awards %(awards)s", number=str(count), awards=listed)


def _rest(
    event: Event, rows: dict[int, NeedRow | None], in_reach: Container[str] | None, language: Language, need: Need
) -> str | None:
    """`rows` is by the identity of a plain need, since two of them may be equal."""
    row = rows[id(need)]
    if not row or row.wanted is None:
        return None
    if row.met:
        return ""
    missing, found = row.wanted - row.have, row.found or ()
    if need.spell:
        return _rest_of_word(event, need, missing, row, language)
    if need.awards:
        to_earn = [each for each in set(need.awards) - set(found) if in_reach is None or each in in_reach]
        return _awards(event, to_earn, missing, language, more=bool(found)) if missing <= len(to_earn) else None
    if need.distinct and need.distinct != "stations":
        return _narrowed(event, need, so_many(event, need.distinct, missing, language, more=True), language)
    stations = entries_in(event, need.stations)
    left = [station for station in stations if station not in found]
    if missing == len(left) and not event.patterns_in(need.stations):
        return say(language, "work %(calls)s", calls=calls_text(event, left, language))
    phrase = so_many(event, "stations", missing, language, more=True)
    return phrase if is_everyone(event, need.stations) else _among(event, need, left or stations, phrase, language)


def _rest_of_word(event: Event, need: Need, missing: int, row: NeedRow, language: Language) -> str:
    found = row.found or ()
    absent = list((Counter(need.word) - Counter(row.letters or ())).elements())
    absent = list(dict.fromkeys(absent)) if missing == 1 else absent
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
    if isinstance(need.letters, str):
        part = _part_of_call(need.letters, language)
        phrase = say(language, "%(task)s (a station gives %(letter)s)", task=phrase, letter=part)
        phrase = _narrowed(event, need, phrase, language)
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
    if are_prefixes(stations):
        prefixes = patterns_text(stations, language, as_prefixes=True, hidden=event.unnamed)
        return say(language, "%(task)s with the prefix %(prefixes)s", task=phrase, prefixes=prefixes)
    if takes_any(stations):
        return _narrowed(event, need, phrase, language)
    return say(language, "%(task)s out of %(calls)s", task=phrase, calls=calls_text(event, stations, language))


def contacts_wanted(count: int, language: Language) -> str:
    return count_text("contacts", count, language)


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
