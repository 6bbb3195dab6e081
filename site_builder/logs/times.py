"""Times of day as programs write them and as people type them."""

import re
import unicodedata
from functools import lru_cache

MINUTES_A_DAY = 24 * 60

_ZONE = r"(?: ?(?P<half>[ap])\.? ?m\.?)?(?: ?(?:z|utc|ut|gmt|uhr|h))?(?: ?(?P<offset>[+-][0-9]{1,2}(?::?[0-9]{2})?))?"
_WITH_MARKS = r"(?P<hour>[0-9]{1,2}) ?[:.,;h' -] ?(?P<minute>[0-9]{2})(?:[:.m ][0-9]{2}(?:[.,][0-9]+)?s?)?"
_DIGITS = r"(?P<digits>[0-9]{3,6})"
_TIME = re.compile(f"(?:{_WITH_MARKS}|{_DIGITS}){_ZONE}")
_RANGE = re.compile(r"([0-9]{1,2}[:.][0-9]{2}|[0-9]{4}) ?[-–] ?(?:[0-9]{1,2}[:.][0-9]{2}|[0-9]{4})")


@lru_cache(maxsize=2 * MINUTES_A_DAY)  # every log has much the same ones
def minute_of(text: str) -> int | None:
    """Minutes since midnight UTC. 24:00 and a stated offset from UTC can lead outside the day."""
    text = " ".join(unicodedata.normalize("NFKC", text[:50]).lower().split()).lstrip("'")
    if span := _RANGE.fullmatch(text):
        text = span[1]  # a contact's start and end
    if not (match := _TIME.fullmatch(text)):
        return None
    if digits := match["digits"]:
        digits = digits.zfill(4 if len(digits) <= 4 else 6)
        hour, minute = int(digits[:2]), int(digits[2:4])
    else:
        hour, minute = int(match["hour"]), int(match["minute"])
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    if minute > 59 or hour * 60 + minute > MINUTES_A_DAY:
        return None
    offset = _offset(match["offset"] or "+0")
    return hour * 60 + minute - offset if abs(offset) <= 14 * 60 else None


def _offset(text: str) -> int:
    digits = text[1:].replace(":", "")
    minutes = int(digits) * 60 if len(digits) <= 2 else int(digits[:-2]) * 60 + int(digits[-2:])
    return -minutes if text[0] == "-" else minutes


def clock_of(fraction: float) -> str:
    """A spreadsheet's fraction of a day as a time. Its 12:00 may be stored as 11:59:59.9999."""
    minutes = round(fraction * MINUTES_A_DAY * 60) // 60
    return f"{minutes // 60:02}:{minutes % 60:02}"
