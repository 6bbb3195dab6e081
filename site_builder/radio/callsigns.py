"""Callsigns as people sign and log them."""

import re
from difflib import SequenceMatcher

MAX_LENGTH = 32
_ALIKE = 0.75

# Slashed zeros, Cyrillic and Greek look-alike letters, a word processor's dashes, and invisible marks.
_LOOK_ALIKES = str.maketrans(
    "Ø∅⌀" + "АВЕКМНОРСТУХІЈЅ" + "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ" + "‐‑–—−" + "⁄∕／",
    "000" + "ABEKMHOPCTYXIJS" + "ABEZHIKMNOPTYX" + "-----" + "///",
    "\u00ad\u0338\u200b\u200c\u200d\u200e\u200f\u2060\ufeff",
)
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~"))}
_ALLOWED = re.compile(r"[A-Z0-9/][A-Z0-9/-]*")
_SAFE_HOME = re.compile(r"(?!(?:COM|LPT)[0-9]$)(?=.*[0-9])(?=.*[A-Z])[A-Z0-9]")  # Windows reserves COM1.html
_FULL_CALL = re.compile(r"[0-9]?[A-Z]{1,2}[0-9][A-Z0-9]*[A-Z]")
# What a part between slashes may be, from the least like a home call to the most. The first that fits decides.
# The search's script has the same list, and tests/radio/signed_calls.py holds both to it.
_SHAPES = tuple(
    map(
        re.compile,
        (
            # A prefix with the shape of a whole call.
            r"C6A|(?:VP[02568]|VK[09]|CE0|XR0|FT[0-9]|P[PY]0|HK0|3D2|3Y0|FO0|JD1|4U1)[A-Z]"
            r"|KH[578][JKS]|R1(?:FJ|AN|MV)|BV9P|BS7H",
            # A short call that is signed as a prefix too: V4A, UA9X.
            r"(?:[AC-EHJLPSTVYZ][0-9]|UA[0-9]|R[089])[A-Z]",
            # A call that ends in digits, or what may be a locator or a mode instead.
            r"[0-9]?(?:[A-Z][0-9]|[A-Z]{2})[0-9]{2,}|[A-R]{2}[0-9]{2}[A-X]{2}|C4FM",
            r"[0-9A-Z]?[A-Z][0-9][A-Z]|[A-Z][0-9]{2}[A-Z]",
            r"[A-Z][0-9][A-Z]{2}",
            _FULL_CALL.pattern,
        ),
    )
)
_MAY_BE_PREFIX = (0, 1, 3)
# Nearly every call with a slash, which then needs no weighing of its parts.
_USUAL = re.compile(r"(?:[A-Z]{1,2}[0-9]?/)?([A-Z]{1,2}[0-9]+[A-Z]+)(?:/[A-Z]+|/[0-9])*")
# The number of a packet station, the letter of a gateway, or a dash typed for a slash.
_DASH_SUFFIX = re.compile(r"-(?:[0-9]{1,2}|[A-Z]|MM|AM|QRP)$")
LISTENERS_NUMBER = (
    r"(?:^|/)(?:SWL-?)?(?:"
    r"[0-9]?[A-Z]{1,3}[0-9]{0,2}(?:-[A-Z]{1,2})?-[0-9]{2,}[A-Z0-9-]*|[A-Z0-9]{3,4}-[0-9]{3,}[A-Z0-9-]*"
    r"|(?:ONL|NL|BRS|ARS|REF|SWL)[0-9]{3,}|[A-Z]{1,3}[0-9]{5,}"
    r")(?:/|$)"
)
"""Finds SP9-1234, R3A-847, ONL1234 and RS12345 in a cleaned call, but not SP5ZZA-15 or BV100. Arrow can run it too."""


def clean(text: str) -> str:
    """Upper case and trimmed, with Ø as 0 and Latin letters for those that only look like them."""
    text = text.upper()
    if not text.isascii():
        text = text.translate(_LOOK_ALIKES).translate(_FULL_WIDTH)
    if "/" in text:
        text = "/".join(part.strip() for part in text.split("/"))
    return text.strip()


def is_callsign(signed: str) -> bool:
    """Whether a cleaned call can be scored: a letter, a digit, and nothing but those, `/` and `-`."""
    return len(signed) <= MAX_LENGTH and bool(_ALLOWED.fullmatch(signed) and _SAFE_HOME.match(home_call(signed)))


def is_full_call(word: str) -> bool:
    """A stricter test, to find a call among other words: SP5ZZA passes, 599, 5NN, 2H and NTC85 do not."""
    return is_callsign(word) and bool(_FULL_CALL.fullmatch(home_call(word)))


def may_be_miscopy(one: str, other: str) -> bool:
    """Whether two different home calls are so alike that one may have been logged for the other."""
    return one != other and SequenceMatcher(None, one, other).ratio() >= _ALIKE


def is_listeners_number(signed: str) -> bool:
    return bool(re.search(LISTENERS_NUMBER, signed))


def whole_calls(signed: str) -> list[str]:
    """The parts that may each be a whole call, the home call first: F4ZZB and TM5Z in TM5Z/F4ZZB."""
    before, home, after = split_call(signed)
    return [home, *(part for part in before + after if _likeness(part, 0)[0] > 0)]


def home_call(signed: str) -> str:
    """The call without what was added to it: SM/SQ8ZZB, SQ8ZZB/P and SQ8ZZB/9 are SQ8ZZB."""
    if "/" not in signed and "-" not in signed:
        return signed
    if usual := _USUAL.fullmatch(signed):
        return usual[1]
    return split_call(signed)[1]


def split_call(signed: str) -> tuple[list[str], str, list[str]]:
    """The parts before the home call, the home call, and the parts after it."""
    parts = [part for part in signed.split("/") if part] or [signed]
    at = max(range(len(parts)), key=lambda index: _likeness(parts[index], index))
    return parts[:at], _without_dash_suffix(parts[at]), parts[at + 1 :]


def _without_dash_suffix(part: str) -> str:
    bare = _DASH_SUFFIX.sub("", part)
    return bare if _FULL_CALL.fullmatch(bare) else part


def _likeness(part: str, index: int) -> tuple[int, int, int]:
    """How much one part of a signed call looks like the home call; the greatest wins."""
    part = _without_dash_suffix(part)
    shape = next((number for number, pattern in enumerate(_SHAPES) if pattern.fullmatch(part)), None)
    if shape is None:
        return -2 if part.isalpha() or part.isdigit() else -1, len(part), -index
    # Of two of a kind, a prefix comes before the call, and anything else after it.
    return shape, 0, index if shape in _MAY_BE_PREFIX else -index


def suffix_of(home: str) -> str:
    """The letters after a home call's last digit."""
    return re.split("[0-9]", home)[-1]
