"""Where a station's log lies: a line of the secret AWARDSITE_SOURCES, what an activator mailed, or a shared file."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass, field
from typing import Literal
from urllib.parse import parse_qs, parse_qsl, quote, urlencode, urlsplit

from site_builder.intake.logbooks.faults import SourceError, SourceFault
from site_builder.intake.logbooks.web import Web
from site_builder.radio.callsigns import clean, home_call, is_callsign

_WEB_PAGE = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?(?:<!--.{0,2000}?-->\s*){0,3}"
    rb"<(?:!doctype\s+html|html|head|body|meta|script|title|div|form)[\s>]",
    re.I | re.S,
)
_LOG_NAME = re.compile(r"\.(?:adif?|adx|cbr|edi|csv|xlsx?|ods)$", re.I)
_DROPBOX = ("dropbox.com", "www.dropbox.com")
_DRIVE = "https://drive.google.com/uc?export=download&id="
SECRET = "AWARDSITE_SOURCES"
ID_PREFIX = "net"

_URL = r"https?://[^\s<>\"]+"
_KEY = re.compile(r"[!-~]+")
_QUOTES = "\"'`<>„“”‘’"
# Mail programs break long lines, and repeat a link in brackets.
_MAILED_WAVELOG = re.compile(
    rf"\b(?:wave|cloud)log:?\s+<?({_URL})>?(?:\s*<{_URL}>)?\s+((?:wl|cl)[\w-]{{8,}})", re.I | re.A
)
_MAILED_QRZ = re.compile(r"\bqrz(?:\.com)?:?\s+((?:[0-9A-Z]{4}-){3}[0-9A-Z]{4})\b", re.I)
_MAILED_LINK = re.compile(rf"(^[ \t]*link:?\s+<?)?({_URL})", re.I | re.M)

Kind = Literal["link", "wavelog", "qrz", "broken"]


def fetch(web: Web, url: str) -> bytes:
    direct = download_address(url)
    try:
        reply = web.download(direct)
    except SourceError as error:
        replies = map(web.download, _detours(direct) if error.fault is SourceFault.UNREACHABLE else ())
        if not (found := next((each for each in replies if each.status == 200), None)):
            raise
        reply = found
    if reply.status == 404 and direct != url and _is_nextcloud(url):
        reply = web.download(url)  # other servers have paths like Nextcloud's too
    if reply.status in (404, 410):
        raise SourceError(SourceFault.NOT_FOUND)
    if reply.status != 200 or _WEB_PAGE.match(reply.body[:10_000]):
        raise SourceError(SourceFault.SIGN_IN)
    return reply.body


def _detours(direct: str) -> list[str]:
    """Where else the file may be, if its usual download fails on the server."""
    parts = urlsplit(direct)
    if direct.startswith(_DRIVE):  # the id may be that of a sheet or a document
        query = dict(parse_qsl(parts.query))
        own = f"d/{quote(query['id'], safe='')}?{parts.query}"
        return [download_address(f"https://docs.google.com/{kind}/{own}") for kind in ("spreadsheets", "document")]
    if found := re.fullmatch(r"(.*?)(?:/index\.php)?/s/([\w-]+)/download/?", parts.path):
        # Nextcloud's own redirect leads here. A shared folder comes as a ZIP, and a file as it is.
        path = f"{found[1]}/public.php/dav/files/{found[2]}"
        forms = [] if parts.query else [(f"{path}/", "accept=zip"), (path, "")]
        return [parts._replace(path=each, query=query).geturl() for each, query in forms]
    return []


def is_named_like_log(path: str) -> bool:
    return bool(_LOG_NAME.search(path))


def looks_like_shared_log(url: str) -> bool:
    parts = urlsplit(url)
    return download_address(url) != url or parts.hostname in _DROPBOX or is_named_like_log(parts.path)


def download_address(url: str) -> str:
    parts = urlsplit(url)
    query = dict(parse_qsl(parts.query)) | dict(parse_qsl(parts.fragment))

    def kept(*names: str) -> dict[str, str]:
        return {name: query[name] for name in names if name in query}

    if parts.hostname in _DROPBOX:
        query.pop("raw", None)
        return parts._replace(query=urlencode(query | {"dl": "1"}), fragment="").geturl()
    if parts.hostname == "docs.google.com":
        sheets = "https://docs.google.com/spreadsheets/d"
        if found := re.match(r"/spreadsheets/(?:u/\d+/)?d/(e/)?([\w-]+)", parts.path):
            if found[1]:  # "Publish to the web"
                return f"{sheets}/e/{found[2]}/pub?" + urlencode({"output": "csv"} | kept("gid"))
            if "sheet" in query and "gid" not in query:  # only this address finds a tab by its name
                return f"{sheets}/{found[2]}/gviz/tq?" + urlencode({"tqx": "out:csv"} | kept("sheet", "resourcekey"))
            return f"{sheets}/{found[2]}/export?" + urlencode({"format": "csv"} | kept("gid", "resourcekey"))
        if found := re.match(r"/document/(?:u/\d+/)?d/([\w-]{2,})", parts.path):
            document = f"https://docs.google.com/document/d/{found[1]}"
            return f"{document}/export?" + urlencode({"format": "txt"} | kept("resourcekey"))
    if parts.hostname in ("drive.google.com", "docs.google.com"):
        found = re.match(r"/file/(?:u/\d+/)?d/([\w-]+)", parts.path)
        if file := found[1] if found else query.get("id"):
            return "https://drive.google.com/uc?" + urlencode({"export": "download", "id": file} | kept("resourcekey"))
    if _is_nextcloud(url):
        return parts._replace(path=parts.path.rstrip("/") + "/download", query="", fragment="").geturl()
    return url


def _is_nextcloud(url: str) -> bool:
    return bool(re.search(r"/s/[\w-]+/?$", urlsplit(url).path))


@dataclass(frozen=True)
class OnlineLog:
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


def read_sources(text: str, trusted: bool = True) -> list[OnlineLog]:
    """A line that cannot be read gives a source of the kind "broken". One that is there twice counts once."""
    sources: dict[str, OnlineLog] = {}
    for number, line in enumerate(_visible(text).splitlines(), 1):
        if words := [word.strip(_QUOTES) for word in re.split(r"(?:^|\s)#", line)[0].split()]:
            source = _source(words, trusted, number) or OnlineLog("", "broken", "", line, trusted, number)
            sources.setdefault(source.id, source)
    return list(sources.values())


def _visible(text: str) -> str:
    """Copying from a web page brings along characters that cannot be seen."""
    return "".join(char for char in text if unicodedata.category(char) != "Cf")


def _source(words: list[str], trusted: bool, number: int) -> OnlineLog | None:
    signed = clean(words[0].rstrip(":"))
    if not is_callsign(signed) or len(words) < 2:
        return None
    call = home_call(signed)
    match [words[1].lower().rstrip(":"), *words[2:]]:
        case ["link", url] if _is_address(url):
            return OnlineLog(call, "link", url, "", trusted, number)
        case [_] if _is_address(words[1]):
            return OnlineLog(call, "link", words[1], "", trusted, number)
        case ["wavelog" | "cloudlog", url, key] if _is_address(url) and _KEY.fullmatch(key):
            return OnlineLog(call, "wavelog", url, key, trusted, number)
        case ["qrz", key] if _KEY.fullmatch(key):
            return OnlineLog(call, "qrz", "", key, trusted, number)
    return None


def _is_address(text: str) -> bool:
    try:
        parts = urlsplit(text)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def mailed_source(text: str, call: str) -> OnlineLog | None:
    """The source in a mail's own words. A link to a home page, as in a signature, is none."""
    text = re.split(r"^-- ?\r?$", _visible(text), maxsplit=1, flags=re.M)[0].replace("\xa0", " ").strip()
    if (found := _MAILED_WAVELOG.search(text)) and _is_address(url := _unwrapped(found[1])):
        return OnlineLog(call, "wavelog", url, found[2])
    if found := _MAILED_QRZ.search(text):
        return OnlineLog(call, "qrz", key=found[1])
    for found in _MAILED_LINK.finditer(text):
        url = _unwrapped(found[2])
        if _is_address(url) and (found[1] or found.start() <= 1 or looks_like_shared_log(url)):
            return OnlineLog(call, "link", url)
    return None


def _unwrapped(url: str) -> str:
    """Without the sentence's punctuation, and without the detour that Outlook puts around a link."""
    url = url.rstrip(".,;:!?)]" + _QUOTES)
    if _is_address(url) and (urlsplit(url).hostname or "").endswith(".safelinks.protection.outlook.com"):
        return "%20".join(parse_qs(urlsplit(url).query).get("url", [url])[0].split())
    return url
