"""Tables with no headings: those of programs with fixed columns, and lines whose values are told by their look."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from site_builder.logs.calls import calls_in, is_lone_call, with_talkgroup_as_one_word
from site_builder.logs.dates import readings_of
from site_builder.logs.times import minute_of
from site_builder.radio.bands import band_at, band_named
from site_builder.radio.modes import is_digital_voice, is_known_mode, mode_named

Layout = dict[str, int]

_WSJTX = {"date": 0, "time": 1, "date_off": 2, "time_off": 3, "call": 4, "frequency": 6, "mode": 7}
_WSJTX |= {"report_sent": 8, "report_received": 9, "comment": 11, "prop_mode": 13, "frequency_rx": 16}
_OLD_WSJTX = {"date": 0, "time": 1, "call": 2, "frequency": 4, "mode": 5}
_OLD_WSJTX |= {"report_sent": 6, "report_received": 7, "comment": 9}
SOTA = {"station": 1, "date": 3, "time": 4, "frequency": 5, "mode": 6, "call": 7, "comment": 9}
OLD_SOTA = {"station": 0, "date": 1, "time": 2, "frequency": 4, "mode": 5, "call": 6, "comment": 7}
# What ADIF would call the further columns of each, which may hold a reference.
PLACES = [
    (_WSJTX, {"GRIDSQUARE": 5}),
    (_OLD_WSJTX, {"GRIDSQUARE": 3}),
    (SOTA, {"MY_SOTA_REF": 2, "SOTA_REF": 8}),
    (OLD_SOTA, {"MY_SOTA_REF": 3}),
]

_DATE = re.compile(r"[0-9]{1,4}[-./]\w{1,4}\.?[-./][0-9]{1,4}")
_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?")
_MEGAHERTZ = re.compile(r"[0-9]+[.,][0-9]+")
_GRID = re.compile(r"(?:[A-R]{2}[0-9]{2}(?:[A-X]{2})?)?", re.IGNORECASE)
_SUMMIT = re.compile(r"\w{1,4}/[A-Z0-9]{2}-[0-9]{3}", re.IGNORECASE)
_MOST_COLUMNS = 40
_DATE_AND_TIME = re.compile(r"(.{8,}?)(?:,? +|T)[0-9]{1,2}:[0-9]{2}.*")
# Shorter figures are as often reports or serial numbers.
_SHORT_NUMBER = re.compile(r"[0-9]{1,3}")
_METRES = {"160", "80", "40", "30", "20", "17", "15", "12", "10"}
_REPORT = re.compile(r"[1-5][1-9N][1-9N]?|[+-][0-9]{1,2}")
_MOST_WORDS = 60
_UNITS = {"m", "cm", "mhz", "khz", "utc", "gmt", "z", "am", "pm"}
_DIGIT = re.compile(r"[0-9]")
_SHORT_DATE = re.compile(r"[0-9]{1,2}[./][01]?[0-9]\.?|[0-9]{2}[01][0-9][0-3][0-9]")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
_BANDS_IN_FIGURES = {"2", "6", "7", "14", "18", "21", "24", "28", "50", "144", "145", "430", "432"}
_BETWEEN_WORDS = re.compile(r"[\s;|]+|,(?![0-9])|(?<![0-9]),|(?<=[A-Za-z])-+>?(?=[A-Za-z0-9]{1,3}[0-9][A-Za-z])")


def layout_of(cells: list[str]) -> Layout | None:
    """Finds the program whose layout a row has. Each is judged alone, for wsjtx.log grows with its versions."""
    if len(cells) < 7:
        return None
    if cells[0].upper() == "V2" and len(cells) >= 8:
        return SOTA
    if _DATE.fullmatch(cells[1]) and _SUMMIT.fullmatch(cells[3]):
        return OLD_SOTA
    if _DATE.fullmatch(cells[0]) and _CLOCK.fullmatch(cells[1]):
        if len(cells) >= 9 and _DATE.fullmatch(cells[2]) and _CLOCK.fullmatch(cells[3]):
            return _WSJTX
        if _GRID.fullmatch(cells[3]) and _MEGAHERTZ.fullmatch(cells[4]):
            return _OLD_WSJTX
    return None


def plain_columns(contacts: Sequence[list[str]], listener: bool) -> Layout | None:
    """Finds the columns of a table by their values.

    None unless just one column each holds the call, date, time, mode, and band or frequency of most rows. A
    listener's table has a second call.
    """
    counts = Counter(
        (index, kind)
        for cells in contacts
        for index, cell in enumerate(cells[:_MOST_COLUMNS])
        for kind in kinds_of(cell)
    )
    kinds: dict[int, set[str]] = {}
    for (index, kind), count in sorted(counts.items()):
        if 2 * count > len(contacts):
            kinds.setdefault(index, set()).add(kind)
    columns: Layout = {}
    for name in ("call", "date", "time", "mode", "band", "frequency"):
        indexes = [index for index in kinds if name in kinds[index] and index not in columns.values()]
        # 14.20 is a frequency if another column can only be the time.
        indexes = [index for index in indexes if kinds[index] == {name}] or indexes
        if listener and name == "call" and len(indexes) == 2:
            columns["other"] = indexes.pop()
        if len(indexes) > 1:
            return None
        if indexes:
            columns[name] = indexes[0]
    if not {"call", "date", "mode"} <= columns.keys() or columns.keys().isdisjoint(("band", "frequency")):
        return None
    if "time" not in columns and "date_and_time" not in kinds[columns["date"]]:
        return None
    reports = [index for index in kinds if kinds[index] == {"report"} and index > columns["call"]]
    return columns | dict(zip(("report_sent", "report_received"), reports, strict=False))


@lru_cache(maxsize=4096)
def kinds_of(cell: str) -> list[str]:
    """What a cell may hold: the names of columns, "report" and "date_and_time"."""
    if not 0 < len(cell) <= 32:
        return []
    if _SHORT_NUMBER.fullmatch(cell) or _REPORT.fullmatch(cell):
        return ["band"] if cell in _METRES else ["report"] if _REPORT.fullmatch(cell) else []
    if (both := _DATE_AND_TIME.fullmatch(cell)) and readings_of(both[1]):
        return ["date", "date_and_time"]
    if band_named(cell):
        return ["band"]
    if is_known_mode(mode_named(cell)):
        return ["mode"]
    if not (cell.isdigit() and len(cell) < 8) and readings_of(cell):
        return ["date"]
    tests = {"call": is_lone_call(cell), "time": minute_of(cell) is not None, "frequency": band_at(cell)}
    return [kind for kind, holds in tests.items() if holds]


def values_in(cells: list[str], listener: bool) -> dict[str, str] | None:
    """Reads a line by itself. None unless it has one date, one time and the rest of a contact, none in doubt."""
    words = _words_of(cells)
    dates = [word for word in words if "date" in kinds_of(word)] or list(filter(_SHORT_DATE.fullmatch, words[:2]))
    if len(dates) != 1:
        return None
    at = words.index(dates[0])
    values = {"date": words.pop(at)}
    for name in ("time", "mode", "band", "frequency"):
        found = [word for word in words if name in kinds_of(word)]
        # 14.20 is a frequency if another word can only be the time, or else is next to the date.
        beside_date = [word for word in words[at : at + 1] if name == "time" and word in found]
        found = [word for word in found if kinds_of(word) == [name]] or beside_date or found
        if name == "band":
            found = [word for word in found if not word.isdigit()] or found
        if len(found) > 1 and name in ("time", "band"):
            return None
        if found:
            values[name] = found[0]
            words.remove(found[0])
    if values.keys().isdisjoint(("band", "frequency")):
        figures = [word for word in words if word in _BANDS_IN_FIGURES and word not in cells[:1]]
        values |= {"band": figures[0]} if len(figures) == 1 else {}
    calls = [word for word in words if "call" in kinds_of(word)]
    has_band = "band" in values or "frequency" in values or is_digital_voice(values.get("mode", ""))
    is_whole = has_band and "mode" in values
    # Two calls show that a listener's line is a contact; what it lacks is reported later.
    if "time" not in values or not (listener if len(calls) > 1 else calls and is_whole):
        return None
    reports = [word for word in words[words.index(calls[0]) :] if kinds_of(word) == ["report"]]
    for name, call in zip(("call", "other"), calls if len(calls) == 2 else calls[:1], strict=False):
        values[name] = call
        words.remove(call)
    return values | dict(zip(("report_sent", "report_received"), reports, strict=False)) | {"comment": " ".join(words)}


def resembles_contact(cells: list[str]) -> bool:
    """Whether a line has more of a contact than a title has, even if it cannot be read."""
    words = _words_of(cells)
    dated = any("date" in kinds_of(word) for word in words)
    kinds = [kinds_of(word) for word in words if dated or not _YEAR.fullmatch(word)]
    calls = sum("call" in each for each in kinds)
    timed = [each for each in kinds if "time" in each]
    rest = {kind for each in kinds if each not in timed[:1] for kind in each}
    details = bool(rest & {"band", "frequency"}) + ("mode" in rest)
    if timed and (calls > 1 or (calls and details) or (dated and details == 2)):
        return True
    return bool(calls and all(kinds) and (timed or (dated and details == 2)))


def _words_of(cells: list[str]) -> list[str]:
    """Splits a row into words, with "10 May 2025", "40 m" and "2:05 PM" as one word each."""
    words: list[str] = []
    for cell in cells[:_MOST_WORDS]:
        text = re.sub(r"(?<=[0-9]{2})T(?=[0-9]{2}:)", " ", with_talkgroup_as_one_word(cell[:500]))
        parts = [word.strip("\"'()[]:") for word in _BETWEEN_WORDS.split(text)]
        for word in filter(None, parts):
            words += _calls_apart(word)
            if len(words) > 1 and _is_unit(words[-2], words[-1]):
                words[-2:] = [" ".join(words[-2:])]
            elif len(words) > 2 and _YEAR.fullmatch(word) and _is_date_in_words(words[-3:]):
                words[-3:] = [" ".join(words[-3:])]
    return [word for word in words[:_MOST_WORDS] if word.strip("-/")]


def _calls_apart(word: str) -> list[str]:
    """SN0ZZZ/SP5ZZA is two calls, but VP2E/SP5ZZA is one."""
    parts = word.split("/")
    return parts if len(parts) == 2 and all(len(part) > 4 and calls_in(part) for part in parts) else [word]


def _is_unit(number: str, word: str) -> bool:
    if word.lower() == "am" and not re.fullmatch(r"(?:[1-9]|1[0-2]):[0-9]{2}", number):
        return False  # the mode
    return word.lower() in _UNITS and number[:1].isdigit() and bool(kinds_of(f"{number} {word}"))


def _is_date_in_words(words: list[str]) -> bool:
    return (
        not all(map(_DIGIT.search, words))
        and all(len(word) < 4 or word.isalpha() for word in words[:2])
        and bool(readings_of(" ".join(words)))
    )
