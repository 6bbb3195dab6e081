"""Callsigns as programs wrap them and as people mistype them."""

import re

from site_builder.radio.callsigns import clean, is_callsign, is_full_call

_WORD = re.compile(r"[A-Z0-9/]+")
_ENDS_IN_DIGITS = re.compile(r"[0-9]?[A-Z]{1,2}[0-9]{2,4}")  # BV400


def bare_call(text: str) -> str:
    """Cleaned, and without the angle brackets in which FT8 programs show a long call."""
    call = clean(text)
    return call[1:-1].strip() if call.startswith("<") and call.endswith(">") else call


def possible_calls(text: str) -> list[str]:
    """Every word that could be a callsign, also one that looks like a locator. Only a log can tell which is one."""
    words = dict.fromkeys(_WORD.findall(clean(text[:2000])))
    return [word for word in words if is_full_call(word) or _ENDS_IN_DIGITS.fullmatch(word)]


def has_o_for_zero(signed: str) -> bool:
    """Whether this is no callsign, but would be one with a 0 in place of an O."""
    mended = (f"{signed[:at]}0{signed[at + 1 :]}" for at, letter in enumerate(signed[:32]) if letter == "O")
    return not is_callsign(signed) and any(map(is_full_call, mended))
