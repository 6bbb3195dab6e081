"""Callsigns as programs wrap them and as people mistype them, and callsigns and talkgroups among other words."""

import re

from site_builder.radio.callsigns import MAX_LENGTH, clean, home_call, is_callsign, is_full_call

_WORD = re.compile(r"[\w/]+")
_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}")
_NO_CALL = re.compile(r"C4FM|JS8CALL|N1MM|LOG4OM|JT[0-9]+[A-HM]|[QB]?PSK[0-9]+\w*|FST4W|[AFJ][1-3][AE]")
# A header also names the program's author ("Log4OM by IW3HMH"), so only these phrases count.
_HEADER_STATION = re.compile(
    r"(?:\b(?:for|export of|log of|logbook of|station|stacji|callsign|call|f[uü]r|dla|log(?=:))\b|\bby :)[ :=]{1,5}"
    r"([\w/]{3,20})|([\w/]{3,20}) logs generated",
    re.IGNORECASE,
)
# TG9ZZ and TG9/SP5ZZA are in Guatemala.
_TALKGROUP = re.compile(
    r"(?:(?<![^\W_])|DMR|BM|TS[12])(?:TG|TALK ?GROUP)[\s:#=._-]{0,5}(?![0-9]/[A-Z0-9]*[0-9][A-Z])([0-9]{1,9})"
    r"(?:TS[12])?(?![^\W_])",
    re.IGNORECASE,
)
# Three more digits, unless they begin a frequency or a time, or have a unit.
_THOUSANDS = re.compile(
    r"([ ,.'’\u00a0\u2009\u202f-])([0-9]{3})(?![.,:/][0-9]| ?(?:[mk]?hz|w|watts?|km|m|cm|qsos?)\b)"
    r"(?:TS[12])?(?![^\W_])",
    re.IGNORECASE,
)
_GROUPED_NUMBER = re.compile(r"#?[0-9]{1,3}(?:[\s,.'’][0-9]{3}){1,2}")
_REPORT = re.compile(r"[3-5][1-9]9")
MAY_NAME_TALKGROUP = "(?i)tg|talk"
_CALL_WORD = re.compile(r"[A-Z0-9/]+")
# The words after CQ, and those that fill an empty field. With a zero for the O, some would pass for callsigns.
_NOT_A_SLIP = re.compile(r"(?:[A-Z]|LL|WWB)OTA|CONTEST|ROVER|NONE|NOCALL|NOBODY|NOT|MOBILE|BOB|ROB|RON|MORSE|FOX")
_ONE_LETTER_PREFIXES = "BFGIKMNRUW"
_ENDS_IN_DIGITS = re.compile(r"[0-9]?[A-Z]{1,2}[0-9]{2,4}")  # BV400


def is_locator(word: str) -> bool:
    return bool(_LOCATOR.fullmatch(word))


def calls_in(text: str) -> list[str]:
    """The callsigns in free text, as signed."""
    words = _WORD.findall(clean(text[:2000]).replace("_", " "))
    return [word for word in words if is_full_call(word) and not is_locator(word) and not _NO_CALL.fullmatch(word)]


def is_lone_call(cell: str) -> bool:
    return " " not in cell and bool(calls_in(cell))


def only_call_in(text: str) -> str:
    calls = calls_in(text)
    return calls[0] if len({home_call(call) for call in calls}) == 1 else ""


def station_in_header(text: str) -> str:
    """The station that the free text above an ADI log names, as in "Log export of SP5ZZA"."""
    phrases = _HEADER_STATION.finditer(text[:4000])
    return next((call for phrase in phrases for call in calls_in(phrase[1] or phrase[2])), "")


def talkgroup_in(comment: str) -> int | None:
    match = _TALKGROUP.search(comment)
    return _whole_talkgroup(match)[0] if match else None


def with_talkgroup_as_one_word(text: str) -> str:
    """So that the digits of "TG 26 077" are not taken for reports or bands when a line is split at its spaces."""
    match = _TALKGROUP.search(text)
    if not match:
        return text
    number, end = _whole_talkgroup(match)
    return f"{text[: match.start()]}{match[0][: match[0].upper().index('T')]} TG{number}{text[end:]}"


def _whole_talkgroup(match: re.Match[str]) -> tuple[int, int]:
    """The number, with any thousands that were set apart, and where it ends."""
    digits, end = match[1], match.end()
    more = _THOUSANDS.match(match.string, match.end(1))
    if more and len(digits) <= 3 and _continues(digits, more[1], more[2]):
        digits, end = digits + more[2], more.end()
        if len(digits) == 4 and (last := _THOUSANDS.match(match.string, end)) and not _REPORT.fullmatch(last[2]):
            digits, end = digits + last[2], last.end()
    return int(digits), end


def _continues(first: str, mark: str, second: str) -> bool:
    """Long talkgroups begin with a country's code, from 202 to 799. 9, 91 and 260 are whole ones already."""
    if mark not in " ,-":
        return True
    if first[0] not in "234567" or _REPORT.fullmatch(second):
        return False
    return len(first) < 3 or (second[0] == "0" and second[1] != "0")  # 001 is a serial number


def talkgroup_number(field: str) -> int | None:
    """The value of a field or column that is meant for the talkgroup. Programs write 0 for none."""
    if _GROUPED_NUMBER.fullmatch(field) and not _REPORT.fullmatch(field[-3:]):
        field = re.sub(r"[^0-9]", "", field)
    number = re.match(r"#?([0-9]{1,9})\b", field)
    return (int(number[1]) if number else talkgroup_in(field)) or None


def bare_call(text: str) -> str:
    """Cleaned, and without the angle brackets in which FT8 programs show a long call."""
    call = clean(text)
    return call[1:-1].strip() if call.startswith("<") and call.endswith(">") else call


def possible_calls(text: str) -> list[str]:
    """Every word that could be a callsign, also one that looks like a locator. Only a log can tell which is one."""
    words = dict.fromkeys(_CALL_WORD.findall(clean(text[:2000])))
    return [word for word in words if is_full_call(word) or _ENDS_IN_DIGITS.fullmatch(word)]


def has_o_for_zero(signed: str) -> bool:
    """Whether this is no callsign, but would be one with a 0 in place of an O."""
    mended = (f"{signed[:at]}0{signed[at + 1 :]}" for at, letter in enumerate(signed[:32]) if letter == "O")
    if is_callsign(signed) or len(signed) > MAX_LENGTH or _NOT_A_SLIP.fullmatch(signed):
        return False
    return any(is_full_call(call) and (call[1] != "0" or call[0] in _ONE_LETTER_PREFIXES) for call in mended)


def fault_of_call(signed: str) -> str:
    """The kind of problem that says why this is no callsign."""
    if len(signed) > MAX_LENGTH:
        return "record_call_too_long"
    return "record_call_with_o_for_zero" if has_o_for_zero(signed) else "record_call_invalid"
