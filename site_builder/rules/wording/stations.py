"""How stations are named: by callsign, by group or by prefix."""

from collections.abc import Iterable, Sequence
from string import ascii_uppercase
from typing import Literal

from site_builder.config.event import Event
from site_builder.config.languages import Language, quoted, say
from site_builder.radio.callsigns import home_call
from site_builder.radio.patterns import is_pattern

# Callsigns say more than a group's title, until there are too many to take in. A letter says less than a title.
MOST_CALLS_LISTED = 6
MOST_CALLS_WITHOUT_TITLE = 12


def entries_in(event: Event, names: Sequence[str] | None) -> list[str]:
    """The patterns that the names stand for, after the home calls that fit none of them."""
    calls, patterns = event.stations_in(names), event.patterns_in(names)
    return [*(call for call in calls if not event.is_station(call, patterns)), *patterns] if patterns else calls


def is_everyone(event: Event, names: Sequence[str] | None) -> bool:
    return not names or (
        set(event.stations_in(names)).issuperset(event.stations)
        and all(event.is_station(pattern, names) for pattern in event.patterns)
    )


def is_named_by_group(event: Event, names: Sequence[str] | None) -> bool:
    if not names or not all(name in event.rules.stations for name in names) or is_everyone(event, names):
        return False
    if all(name in event.rules.groups for name in names):
        return bool(event.patterns_in(names)) or len(event.stations_in(names)) > MOST_CALLS_LISTED
    return len(entries_in(event, names)) > MOST_CALLS_WITHOUT_TITLE


def calls_text(event: Event, entries: Iterable[str], language: Language, word: Literal["and", "or"] = "and") -> str:
    """A pattern is written OZ…."""
    return language.join([event.stations.get(entry, entry).replace("*", "…") for entry in entries], word)


def prefixes_text(patterns: Iterable[str], language: Language) -> str:
    return language.join([pattern.removesuffix("*") for pattern in patterns], "or")


def groups_text(event: Event, names: Sequence[str], language: Language, word: Literal["and", "or"] = "or") -> str:
    """A group's name in the file is a word of one language, so a group with no title gets a letter."""
    titles = event.rules.groups
    untitled = [name for name in shown_groups(event) if name not in titles]
    letters = dict(zip(untitled, ascii_uppercase, strict=False))
    labels = [letters.get(name) or quoted([language.text(titles.get(name, name))], language) for name in names]
    return language.join(labels, word)


def with_stations(event: Event, names: Sequence[str] | None, language: Language) -> str:
    """Follows the word "contact". Empty where the names stand for every station."""
    if not names or is_everyone(event, names):
        return ""
    if is_named_by_group(event, names):
        return say(language, "with a station in group %(groups)s", groups=groups_text(event, names, language))
    calls, patterns = _apart(entries_in(event, names))
    phrases = [say(language, "with %(calls)s", calls=calls_text(event, calls, language, "or"))] if calls else []
    if patterns:
        prefixes = prefixes_text(patterns, language)
        phrases.append(say(language, "with a station whose callsign starts with %(prefixes)s", prefixes=prefixes))
    return language.join(phrases, "or")


def members_text(event: Event, entries: Iterable[str], language: Language) -> str:
    """Callsigns with their notes, and then what the patterns stand for."""
    calls, patterns = _apart(entries)
    notes = {event.stations.get(call, call): _note(event, call, language) for call in calls}
    members = [f"{call} ({note})" if note else call for call, note in notes.items()]
    if "*" in patterns:
        members.append(say(language, "any other station") if calls else say(language, "any station"))
    elif patterns:
        prefixes = prefixes_text(patterns, language)
        members.append(say(language, "any station whose callsign starts with %(prefixes)s", prefixes=prefixes))
    return language.join(members)


def station_chips(event: Event, language: Language) -> list[tuple[str, list[tuple[str, str]]]]:
    """For a list on a page: each titled group and then the others, with each member's name and note."""
    titled = [name for name, calls in event.rules.stations.items() if calls and name in event.rules.groups]
    lists = [(language.text(event.rules.groups[name]), group_entries(event, [name])) for name in titled]
    if others := entries_outside(event, titled):
        lists.append((say(language, "Other stations") if titled else "", others))
    chips = []
    for title, entries in lists:
        calls, patterns = _apart(entries)
        members = [(event.stations.get(call, call), _note(event, call, language)) for call in calls]
        if patterns:
            members.append((members_text(event, patterns, language), ""))
        chips.append((title, members))
    return chips


def _note(event: Event, call: str, language: Language) -> str:
    return language.text(event.rules.station_notes.get(call, ""))


def entries_outside(event: Event, groups: Iterable[str]) -> list[str]:
    """Those that these groups do not list. A station that only fits a pattern is among them if it has a note."""
    shown, listed = set(group_entries(event, groups)), group_entries(event, event.rules.stations)
    return [entry for entry in dict.fromkeys([*listed, *event.rules.station_notes]) if entry not in shown]


def group_entries(event: Event, groups: Iterable[str]) -> list[str]:
    """Home calls and patterns, as the file lists them."""
    return list(dict.fromkeys(home_call(entry) for name in groups for entry in event.rules.stations[name]))


def shown_groups(event: Event) -> list[str]:
    """Those that have a title, or that some rule is worded with."""
    used = {name for names in event.station_lists() if is_named_by_group(event, names) for name in names}
    return [
        name for name, calls in event.rules.stations.items() if calls and (name in event.rules.groups or name in used)
    ]


def _apart(entries: Iterable[str]) -> tuple[list[str], list[str]]:
    entries = list(entries)
    return [entry for entry in entries if not is_pattern(entry)], list(filter(is_pattern, entries))
