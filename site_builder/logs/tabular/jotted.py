"""A contact jotted on one line, whose values are told by what they look like and not by where they stand."""

import re

from site_builder.logs.dates import readings_of
from site_builder.logs.free_text import calls_in, with_talkgroup_as_one_word
from site_builder.logs.tabular.unheaded import kinds_of
from site_builder.radio.modes import is_digital_voice

_MOST_WORDS = 60
_UNITS = {"m", "cm", "mhz", "khz", "utc", "gmt", "z", "am", "pm"}
_DIGIT = re.compile(r"[0-9]")
_SHORT_DATE = re.compile(r"[0-9]{1,2}[./][01]?[0-9]\.?|[0-9]{2}[01][0-9][0-3][0-9]")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
_BANDS_IN_FIGURES = {"2", "6", "7", "14", "18", "21", "24", "28", "50", "144", "145", "430", "432"}
_BETWEEN_WORDS = re.compile(r"[\s;|]+|,(?![0-9])|(?<![0-9]),|(?<=[A-Za-z])-+>?(?=[A-Za-z0-9]{1,3}[0-9][A-Za-z])")


def values_in(cells: list[str], listener: bool) -> dict[str, str] | None:
    """None unless the line has one date, one time and enough else to be a contact, with no value in doubt."""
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
    """With "10 May 2025", "40 m" and "2:05 PM" as one word each."""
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
