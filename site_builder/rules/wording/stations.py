"""How stations are named: by callsign, by group or by prefix."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from string import ascii_uppercase
from typing import Literal

from site_builder.config.event import Event
from site_builder.config.languages import Language, quoted, say
from site_builder.radio.patterns import apart, is_pattern, overlap
from site_builder.rules.wording.patterns import are_prefixes, patterns_text, takes_any, without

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
    if "group" in event.values:
        return True
    if all(name in event.rules.groups for name in names):
        return bool(event.patterns_in(names)) or len(event.stations_in(names)) > MOST_CALLS_LISTED
    return len(entries_in(event, names)) > MOST_CALLS_WITHOUT_TITLE


def calls_text(event: Event, entries: Iterable[str], language: Language, word: Literal["and", "or"] = "and") -> str:
    """A pattern is written OZ…."""
    return patterns_text([event.stations.get(entry, entry) for entry in entries], language, word, hidden=event.unnamed)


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
    entries, (taken, left_out) = entries_in(event, names), apart(names)
    if left_out and len(entries) > max(len(entries_in(event, left_out)), MOST_CALLS_LISTED):
        others = say(language, "except %(calls)s", calls=calls_text(event, entries_in(event, left_out), language))
        return f"{with_stations(event, taken, language) or say(language, 'with any station')} ({others})"
    calls, patterns = _apart(entries)
    phrases = [say(language, "with %(calls)s", calls=calls_text(event, calls, language, "or"))] if calls else []
    if takes_any(patterns):
        phrases.append(
            patterns_text(patterns, language, anything=say(language, "with any station"), hidden=event.unnamed)
        )
    elif are_prefixes(patterns):
        prefixes = patterns_text(patterns, language, as_prefixes=True, hidden=event.unnamed)
        phrases.append(say(language, "with a station whose callsign starts with %(prefixes)s", prefixes=prefixes))
    elif patterns:
        shapes = patterns_text(patterns, language, hidden=event.unnamed)
        phrases.append(say(language, "with a station whose callsign looks like %(shapes)s", shapes=shapes))
    return language.join(phrases, "or")


def members_text(event: Event, entries: Iterable[str], language: Language) -> str:
    """Callsigns with their notes, and then what the patterns stand for."""
    calls, patterns = _apart(entries)
    notes = {event.stations.get(call, call): _note(event, call, language) for call in calls}
    members = [f"{call} ({note})" if note else call for call, note in notes.items()]
    if takes_any(patterns):
        anything = say(language, "any other station") if calls else say(language, "any station")
        patterns = ["*"] if "*" in patterns else patterns
        members.append(patterns_text(patterns, language, "and", anything=anything, hidden=event.unnamed))
    elif are_prefixes(patterns):
        prefixes = patterns_text(patterns, language, as_prefixes=True, hidden=event.unnamed)
        members.append(say(language, "any station whose callsign starts with %(prefixes)s", prefixes=prefixes))
    elif patterns:
        shapes = patterns_text(patterns, language, hidden=event.unnamed)
        members.append(say(language, "any station whose callsign looks like %(shapes)s", shapes=shapes))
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
    """Home calls and resolved patterns, in the order of the file."""
    return list(dict.fromkeys(entry for name in groups for entry in event.groups[name]))


def shown_groups(event: Event) -> list[str]:
    """Those that have a title, or that some rule is worded with. Where groups are counted, all in the order of that."""
    groups = [name for name, calls in event.groups.items() if calls]
    if "group" in event.values:
        return sorted(groups, key=lambda name: name not in event.counted_groups)
    used = {name for names in event.station_lists() if is_named_by_group(event, names) for name in names}
    return [name for name in groups if name in event.rules.groups or name in used]


def groups_overlap(event: Event) -> bool:
    pairs = combinations(event.groups.values(), 2)
    return any(overlap(one, other) for first, second in pairs for one in first for other in second)


def _apart(entries: Iterable[str]) -> tuple[list[str], list[str]]:
    """Gives the calls and the patterns. A call that is listed need not be named as left out."""
    entries = list(entries)
    calls = [entry for entry in entries if not is_pattern(entry)]
    return calls, without(set(calls), filter(is_pattern, entries))
