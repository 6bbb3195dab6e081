"""A shared file. The link that people copy shows a preview, so it is turned into the one that downloads."""

import re
from urllib.parse import parse_qsl, urlencode, urlsplit

from site_builder.logbooks.faults import Fault, SourceError
from site_builder.logbooks.web import Web

_WEB_PAGE = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?(?:<!--.{0,2000}?-->\s*){0,3}"
    rb"<(?:!doctype\s+html|html|head|body|meta|script|title|div|form)[\s>]",
    re.I | re.S,
)
_LOG_NAME = re.compile(r"\.(?:adif?|adx|cbr|edi|csv|xlsx?|ods)$", re.I)
_DROPBOX = ("dropbox.com", "www.dropbox.com")


def fetch(web: Web, url: str) -> bytes:
    direct = download_address(url)
    reply = web.download(direct)
    if reply.status == 404 and direct != url and _is_nextcloud(url):
        reply = web.download(url)  # other servers have paths like Nextcloud's too
    if reply.status in (404, 410):
        raise SourceError(Fault.NOT_FOUND)
    if reply.status != 200 or _WEB_PAGE.match(reply.body[:10_000]):
        raise SourceError(Fault.SIGN_IN)
    return reply.body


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
            return f"{sheets}/{found[2]}/export?" + urlencode({"format": "csv"} | kept("gid", "resourcekey"))
    if parts.hostname == "drive.google.com":
        found = re.match(r"/file/(?:u/\d+/)?d/([\w-]+)", parts.path)
        if file := found[1] if found else query.get("id"):
            return "https://drive.google.com/uc?" + urlencode({"export": "download", "id": file} | kept("resourcekey"))
    if _is_nextcloud(url):
        return parts._replace(path=parts.path.rstrip("/") + "/download", query="", fragment="").geturl()
    return url


def _is_nextcloud(url: str) -> bool:
    return bool(re.search(r"/s/[\w-]+/?$", urlsplit(url).path))
