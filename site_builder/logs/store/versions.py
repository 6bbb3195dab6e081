"""Whether one log is the same as another, a later version of it or a shrunk one, and which record became which."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from difflib import SequenceMatcher
from typing import NamedTuple

from site_builder.logs.store.records import Key, Log, fingerprint
from site_builder.logs.times import MINUTES_A_DAY
from site_builder.radio.callsigns import home_call

LONGEST_OFFSET = 14 * 60
FEWEST_MOVED = 3
FEW, MANY = 2, 10
"""So few lost contacts are a correction, and so many may be an accident."""
_MOST_CANDIDATES = 50
"""So many forms of one record are weighed, which keeps a log with thousands in one minute quick."""

# Each gives all of a record but the value that may have been corrected.
_ALL_BUT: dict[str, Callable[[Key], Hashable]] = {
    "call": lambda key: (key.minute, *key[2:]),
    "other": lambda key: (*key[:2], *key[3:]),
    "band": lambda key: (*key[:3], key.mode_path),
    "mode": lambda key: key[:4],
    "time": lambda key: (key.minute // MINUTES_A_DAY, *key[1:]),
    "date": lambda key: (key.minute % MINUTES_A_DAY, *key[1:]),
}


@dataclass
class Difference:
    """What became of the records that a later log lacks, by their keys."""

    moved: dict[str, str] = field(default_factory=dict)
    corrected: dict[str, str | None] = field(default_factory=dict)
    """None: it is now on a day that is not stored."""
    missing: set[str] = field(default_factory=set)


def _is_near(one: Log, other: Log) -> bool:
    return one.span[0] - LONGEST_OFFSET <= other.span[1] and other.span[0] - LONGEST_OFFSET <= one.span[1]


def _file_names(log: Log) -> set[str]:
    return {name.rpartition("/")[2] for name in log.source.names}


def offset_of_version(earlier: Log, later: Log) -> int | None:
    """Gives the minutes by which a later version has moved, usually 0, or None if the log is no later version."""
    if not _is_near(earlier, later):
        return None
    size, unchanged = len(earlier.row_of), len(earlier.row_of.keys() & later.row_of.keys())
    if 2 * unchanged > size or (unchanged and 2 * unchanged == size and _file_names(earlier) & _file_names(later)):
        return 0
    return _common_offset(earlier, later, size)


def _common_offset(earlier: Log, later: Log, size: int) -> int | None:
    """Finds the offset by which more than half of `size` records, and at least three, have moved."""
    fewest = max(size // 2 + 1, FEWEST_MOVED)
    if sum(map(later.distinct_stems.__contains__, earlier.stems)) < fewest:
        return None
    minutes: dict[Hashable, list[int]] = defaultdict(list)
    for key in map(Key.parse, later.row_of):
        minutes[key[1:]].append(key.minute)
    votes: Counter[int] = Counter()
    for key in map(Key.parse, earlier.row_of):
        offsets = (minute - key.minute for minute in minutes.get(key[1:], ())[:_MOST_CANDIDATES])
        votes.update(offset for offset in offsets if 0 < abs(offset) <= LONGEST_OFFSET)
    best = min(votes, key=lambda offset: (-votes[offset], abs(offset), offset), default=0)
    return best if votes[best] >= fewest else None


def difference(earlier: Log, later: Log, offset: int = 0) -> Difference:
    """Pairs each record that the later log lacks with its changed form there. No form serves two records."""
    found = Difference()
    lacking, new = set(earlier.row_of), set(later.row_of)
    if offset:
        for text, key in ((text, Key.parse(text)) for text in earlier.row_of):
            if (moved := key._replace(minute=key.minute + offset).text()) in new:
                found.moved[text] = moved
        lacking -= found.moved.keys()
        new -= set(found.moved.values())
    lacking, new = lacking - new, new - lacking
    if not lacking:
        return found
    old, forms = ({text: Key.parse(text) for text in sorted(texts)} for texts in (lacking, new))
    _drop_copies(old, forms, earlier, later)
    for minutes in dict.fromkeys((offset, 0)):
        for rest_of in _ALL_BUT.values():
            found.corrected |= _pair(old, forms, rest_of, minutes)
    found.corrected |= dict.fromkeys(text for text in old if fingerprint(text) in later.source.left)
    found.missing = old.keys() - found.corrected.keys()
    return found


def _drop_copies(old: dict[str, Key], forms: dict[str, Key], earlier: Log, later: Log) -> None:
    """Sets aside the pairs that are one contact anyway, since a vaguer copy must not take the place of an exact one."""
    by_call: dict[Hashable, list[tuple[str, Key]]] = defaultdict(list)
    for text, form in forms.items():
        by_call[form.call, form.other].append((text, form))
    for text, key in list(old.items()):
        for form_text, form in by_call.get((key.call, key.other), [])[:_MOST_CANDIDATES]:
            bands_agree = key.band == form.band or not (key.band and form.band)
            modes_agree = key.mode_path.startswith(form.mode_path) or form.mode_path.startswith(key.mode_path)
            if not (bands_agree and modes_agree):
                continue
            end, form_end = earlier.records.end_of(earlier.row_of[text]), later.records.end_of(later.row_of[form_text])
            if form.minute in (key.minute, end) or form_end == key.minute:
                old.pop(text, None)
                forms.pop(form_text, None)


def _pair(
    old: dict[str, Key], forms: dict[str, Key], rest_of: Callable[[Key], Hashable], offset: int
) -> dict[str, str]:
    """Takes the pairs that agree in `rest_of` out of both, the most alike first."""
    if not old:
        return {}
    index: dict[Hashable, list[str]] = defaultdict(list)
    for text, form in forms.items():
        index[rest_of(form)].append(text)
    choices = []
    for text, key in old.items():
        key = key._replace(minute=key.minute + offset)
        candidates = index.get(rest_of(key), [])[:_MOST_CANDIDATES]
        choices += [(_distance(key, forms[form]), text, form) for form in candidates]
    pairs = {}
    for _, text, form_text in sorted(choices):
        if text in old and form_text in forms:
            pairs[text] = form_text
            del old[text], forms[form_text]
    return pairs


def _distance(one: Key, other: Key) -> tuple[int, float]:
    return abs(one.minute - other.minute), -SequenceMatcher(
        None, one.call + one.other, other.call + other.other
    ).ratio()


def is_same_log(earlier: Log, later: Log) -> bool:
    """Whether most records of the shorter are in the other: unchanged, moved, or corrected within their minute."""
    if not earlier.rows or not later.rows or not _is_near(earlier, later):
        return False
    size = min(len(earlier.row_of), len(later.row_of))
    found = difference(earlier, later)
    elsewhen = [text for text, form in found.corrected.items() if not form or _minute(text) != _minute(form)]
    kept = len(earlier.row_of) - len(found.missing) - len(elsewhen)
    return 2 * kept > size or _common_offset(earlier, later, size) is not None


def _minute(key: str) -> int:
    return Key.parse(key).minute


def has_shrunk(earlier: Log, later: Log, warily: bool = False) -> bool:
    """Whether so many contacts are gone that it looks like an accident, or more than a few if `warily`.

    They are compared by callsign alone, so that no correction of times looks like a loss.
    """
    lost, size = count_lost(earlier, later), len(earlier.row_of)
    return lost > FEW and (warily or lost == size or lost > max(MANY, size / 2))


def has_lost_its_end(earlier: Log, later: Log) -> bool:
    """Whether more than a few of the latest contacts are gone, and nothing has come after them."""
    return sum(_minute(key) > later.span[1] for key in difference(earlier, later).missing) > FEW


def count_lost(earlier: Log, later: Log) -> int:
    return (_calls(earlier) - _calls(later)).total()


def _calls(log: Log) -> Counter[str]:
    return Counter(map(home_call, log.pick(log.records.calls, log.row_of.values())))


class ContactKey(NamedTuple):
    callsign: str
    time: datetime


def lost_contacts(then: set[ContactKey], now: set[ContactKey]) -> list[ContactKey]:
    """Finds the lost contacts. One is still there if only its callsign was put right, or only its time zone."""
    new = now - then
    minutes = {contact.time for contact in new}
    times: dict[str, list[datetime]] = {}
    for contact in new:
        times.setdefault(contact.callsign, []).append(contact.time)
    return [
        contact
        for contact in sorted(then - now)
        if contact.time not in minutes
        and not any(_is_shift(time - contact.time) for time in times.get(contact.callsign, ()))
    ]


def _is_shift(apart: timedelta) -> bool:
    return abs(apart) <= timedelta(minutes=LONGEST_OFFSET) and not apart % timedelta(minutes=15)


def keys_left(earlier: Iterable[str], unstored: Log) -> frozenset[int]:
    """Fingerprints the earlier keys that have a changed form among the records that an upload has on other days."""
    old = {text: Key.parse(text) for text in earlier}
    stems = {key.text().partition("\t")[2] for key in old.values()}
    minutes: dict[Hashable, list[int]] = defaultdict(list)
    for text, stem in zip(unstored.row_of, unstored.stems, strict=True) if old else ():
        if stem in stems:
            form = Key.parse(text)
            minutes[form[1:]].append(form.minute)
    return frozenset(
        fingerprint(text)
        for text, key in old.items()
        for minute in minutes.get(key[1:], ())
        if abs(minute - key.minute) <= LONGEST_OFFSET or not (minute - key.minute) % MINUTES_A_DAY
    )
