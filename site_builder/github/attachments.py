"""Fetches the attachments of an issue, and nothing else. No token is sent."""

import re
import time
from http.client import HTTPException, HTTPResponse
from string import punctuation
from urllib.error import HTTPError
from urllib.parse import quote, unquote, urljoin
from urllib.request import HTTPRedirectHandler, Request, build_opener

from site_builder.filing.uploads import Upload
from site_builder.github.api import LONGEST_WAIT, rate_limit_wait
from site_builder.github.upload_form import ISSUE
from site_builder.problems import Stop, printable, stop

LARGEST = 25 * 2**20  # GitHub's own limit
SECONDS = 120
_SECONDS_OF_SILENCE = 30
_MOST_REDIRECTS = 3
_ATTACHMENT = r"/user-attachments/files/[0-9]+/(?P<name>[^/]+)"
# Where GitHub keeps the files. Anyone can own a bucket with a similar name, so these are whole host names.
_STORAGE = re.compile(
    r"https://(?:objects\.githubusercontent\.com|github-production-repository-file-5c1aeb\.s3\.amazonaws\.com)/[!-~]*"
)


class _NoRedirects(HTTPRedirectHandler):
    def redirect_request(self, *arguments: object, **options: object) -> None:
        """Each new address is judged before it is opened."""


def attachment_name(link: str, server: str) -> str | None:
    """None unless the link is that of an attachment on this server."""
    found = re.fullmatch(re.escape(server) + _ATTACHMENT, link)
    name = printable(unquote(found["name"])) if found else ""
    return name if name.strip(". ") and not re.search(r"[/\\]", name) else None


def may_follow(link: str, server: str) -> bool:
    return bool(attachment_name(link, server) or _STORAGE.fullmatch(link))


def require_attachment(link: str, server: str) -> str:
    if name := attachment_name(link, server):
        return name
    raise stop(ISSUE, 1, "a link under Log file is not a file attached on GitHub", "attach the log itself")


def fetch(link: str, server: str) -> Upload:
    """Raises Stop if it cannot."""
    name, deadline = require_attachment(link, server), time.monotonic() + SECONDS
    folder, _, written = link.rpartition("/")
    link = f"{folder}/{quote(written, safe='%+()@,=&!$;:*', errors='replace')}"
    for attempt in range(_MOST_REDIRECTS + 1):
        try:
            request = Request(link, headers={"User-Agent": "awardsite"})
            with build_opener(_NoRedirects).open(request, timeout=_SECONDS_OF_SILENCE) as response:
                return Upload(name, name, _body(response, name, deadline))
        except HTTPError as answer:
            pause = rate_limit_wait(answer, attempt)
            if pause and pause * _MOST_REDIRECTS <= LONGEST_WAIT and attempt < _MOST_REDIRECTS:
                time.sleep(pause)
                deadline += pause
                continue
            if answer.code not in (301, 302, 303, 307, 308):
                raise _failure(name, f"GitHub answered {answer.code}") from None
            link = urljoin(link, quote(answer.headers.get("Location", ""), punctuation, "latin-1"))
            if not may_follow(link, server):
                raise _failure(name, "it leads away from GitHub's attachments") from None
        except (OSError, HTTPException, ValueError):
            raise _failure(name, "the connection failed") from None
    raise _failure(name, "it is redirected too often")


def _body(response: HTTPResponse, name: str, deadline: float) -> bytes:
    data = bytearray()
    while chunk := response.read1(2**16):
        data += chunk
        if len(data) > LARGEST:
            raise stop(name, 1, f"this is larger than {LARGEST // 2**20} MB", "export only the days of the event")
        if time.monotonic() > deadline:
            raise _failure(name, "it takes too long")
    if response.length:
        # Half a log would look like a whole one, and could replace it.
        raise _failure(name, "it is incomplete")
    return bytes(data)


def _failure(name: str, why: str) -> Stop:
    fix = "attach it again, or send it to the organiser; in a private repository attachments cannot be downloaded"
    return stop(name, 1, f"this could not be downloaded: {why}", fix)
