"""Where a station's log lies: a line of the secret AWARDSITE_SOURCES, or what an activator mailed."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass, field
from typing import Literal
from urllib.parse import parse_qs, urlsplit

from site_builder.logbooks.links import looks_like_shared_log
from site_builder.radio.callsigns import clean, home_call, is_callsign

SECRET = "AWARDSITE_SOURCES"
ID_PREFIX = "net"

_URL = r"https?://[^\s<>\"]+"
_KEY = re.compile(r"[!-~]+")
_QUOTES = "\"'`<>„“”‘’"
# Mail programs break long lines, and repeat a link in brackets.
_MAILED_WAVELOG = re.compile(rf"\bwavelog:?\s+<?({_URL})>?(?:\s*<{_URL}>)?\s+((?:wl|cl)[\w-]{{8,}})", re.I | re.A)
_MAILED_QRZ = re.compile(r"\bqrz(?:\.com)?:?\s+((?:[0-9A-Z]{4}-){3}[0-9A-Z]{4})\b", re.I)
_MAILED_LINK = re.compile(rf"(^[ \t]*link:?\s+<?)?({_URL})", re.I | re.M)

Kind = Literal["link", "wavelog", "qrz", "broken"]


@dataclass(frozen=True)
class Source:
    """Its address and key are secret, so they are no part of its repr."""

    call: str
    """The station's home call. Empty if the line is broken."""
    kind: Kind
    url: str = field(default="", repr=False)
    key: str = field(default="", repr=False)
    trusted: bool = False
    """Whether the organiser listed it."""
    number: int = 0
    """Its line in the secret."""

    @property
    def id(self) -> str:
        """Tells sources apart, and is too short to give away an address or a key."""
        return ID_PREFIX + hashlib.sha256(self.line().encode(errors="replace")).hexdigest()[:12]

    def line(self) -> str:
        """As `read_sources` reads it. This is secret."""
        return " ".join(filter(None, (self.call, self.kind, self.url, self.key)))


def read_sources(text: str, trusted: bool = True) -> list[Source]:
    """A line that cannot be read gives a source of the kind "broken". One that is there twice counts once."""
    sources: dict[str, Source] = {}
    for number, line in enumerate(_visible(text).splitlines(), 1):
        if words := [word.strip(_QUOTES) for word in re.split(r"(?:^|\s)#", line)[0].split()]:
            source = _source(words, trusted, number) or Source("", "broken", "", line, trusted, number)
            sources.setdefault(source.id, source)
    return list(sources.values())


def _visible(text: str) -> str:
    """Copying from a web page brings along characters that cannot be seen."""
    return "".join(char for char in text if unicodedata.category(char) != "Cf")


def _source(words: list[str], trusted: bool, number: int) -> Source | None:
    signed = clean(words[0].rstrip(":"))
    if not is_callsign(signed) or len(words) < 2:
        return None
    call = home_call(signed)
    match [words[1].lower().rstrip(":"), *words[2:]]:
        case ["link", url] if _is_address(url):
            return Source(call, "link", url, "", trusted, number)
        case [_] if _is_address(words[1]):
            return Source(call, "link", words[1], "", trusted, number)
        case ["wavelog", url, key] if _is_address(url) and _KEY.fullmatch(key):
            return Source(call, "wavelog", url, key, trusted, number)
        case ["qrz", key] if _KEY.fullmatch(key):
            return Source(call, "qrz", "", key, trusted, number)
    return None


def _is_address(text: str) -> bool:
    try:
        parts = urlsplit(text)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def mailed_source(text: str, call: str) -> Source | None:
    """The source in a mail's own words. A link to a home page, as in a signature, is none."""
    text = re.split(r"^-- ?\r?$", _visible(text), maxsplit=1, flags=re.M)[0].replace("\xa0", " ").strip()
    if (found := _MAILED_WAVELOG.search(text)) and _is_address(url := _unwrapped(found[1])):
        return Source(call, "wavelog", url, found[2])
    if found := _MAILED_QRZ.search(text):
        return Source(call, "qrz", key=found[1])
    for found in _MAILED_LINK.finditer(text):
        url = _unwrapped(found[2])
        if _is_address(url) and (found[1] or found.start() <= 1 or looks_like_shared_log(url)):
            return Source(call, "link", url)
    return None


def _unwrapped(url: str) -> str:
    """Without the sentence's punctuation, and without the detour that Outlook puts around a link."""
    url = url.rstrip(".,;:!?)]" + _QUOTES)
    if _is_address(url) and (urlsplit(url).hostname or "").endswith(".safelinks.protection.outlook.com"):
        return "%20".join(parse_qs(urlsplit(url).query).get("url", [url])[0].split())
    return url
