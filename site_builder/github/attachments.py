"""Fetches the attachments of an issue, and nothing else. No token is sent."""

import re
import time
from http.client import HTTPException, HTTPResponse
from string import punctuation
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import quote, unquote, urljoin
from urllib.request import HTTPRedirectHandler, Request, build_opener

from site_builder.filing.uploads import Upload
from site_builder.github.api import LONGEST_WAIT, rate_limit_wait
from site_builder.github.forms import ISSUE
from site_builder.problems import Stop, printable, stop

LARGEST = 25 * 2**20  # GitHub's own limit
SECONDS = 120
_SECONDS_OF_SILENCE = 30
_MOST_REDIRECTS = 3
_FILE = r"files/[0-9]+/(?P<name>[^/]+)"
# Where GitHub keeps the files. Anyone can own a bucket with a similar name, so these are whole host names.
_STORAGE = re.compile(
    r"https://(?:(?:objects|private-user-images)\.githubusercontent\.com"
    r"|github-production-(?:repository-file-5c1aeb|user-asset-6210df)\.s3\.amazonaws\.com)/[!-~]*"
)


class AttachmentBox(NamedTuple):
    """A form's field for attachments."""

    label: str
    address: str
    """The pattern of what follows /user-attachments/."""
    holds: str
    if_too_large: str
    if_lost: str


LOGS = AttachmentBox(
    "Log file", _FILE, "log", "export only the days of the event", "attach it again, or send it to the organiser"
)
PICTURES = AttachmentBox(
    "Pictures", r"(?:assets|files/[0-9]+)/(?P<name>[^/]+)", "picture", "save it as a JPEG file", "attach it again"
)


class _NoRedirects(HTTPRedirectHandler):
    def redirect_request(self, *arguments: object, **options: object) -> None:
        """Each new address is judged before it is opened."""


def attachment_name(link: str, server: str, box: AttachmentBox = LOGS) -> str | None:
    """None unless the link is that of an attachment on this server."""
    found = re.fullmatch(f"{re.escape(server)}/user-attachments/{box.address}", link)
    name = printable(unquote(found["name"])) if found else ""
    return name if name.strip(". ") and not re.search(r"[/\\]", name) else None


def may_follow(link: str, server: str, box: AttachmentBox = LOGS) -> bool:
    return bool(attachment_name(link, server, box) or _STORAGE.fullmatch(link))


def require_attachment(link: str, server: str, box: AttachmentBox = LOGS) -> str:
    if name := attachment_name(link, server, box):
        return name
    cause = f"a link under {box.label} is not a file attached on GitHub"
    raise stop(ISSUE, 1, cause, f"attach the {box.holds} itself")


def fetch(link: str, server: str, box: AttachmentBox = LOGS) -> Upload:
    """Raises Stop if it cannot."""
    name, deadline = require_attachment(link, server, box), time.monotonic() + SECONDS
    folder, _, written = link.rpartition("/")
    link = f"{folder}/{quote(written, safe='%+()@,=&!$;:*', errors='replace')}"
    for attempt in range(_MOST_REDIRECTS + 1):
        try:
            request = Request(link, headers={"User-Agent": "awardsite"})
            with build_opener(_NoRedirects).open(request, timeout=_SECONDS_OF_SILENCE) as response:
                return Upload(name, name, _body(response, name, box, deadline))
        except HTTPError as answer:
            pause = rate_limit_wait(answer, attempt)
            if pause and pause * _MOST_REDIRECTS <= LONGEST_WAIT and attempt < _MOST_REDIRECTS:
                time.sleep(pause)
                deadline += pause
                continue
            if answer.code not in (301, 302, 303, 307, 308):
                raise _failure(name, box, f"GitHub answered {answer.code}") from None
            link = urljoin(link, quote(answer.headers.get("Location", ""), punctuation, "latin-1"))
            if not may_follow(link, server, box):
                raise _failure(name, box, "it leads away from GitHub's attachments") from None
        except (OSError, HTTPException, ValueError):
            raise _failure(name, box, "the connection failed") from None
    raise _failure(name, box, "it is redirected too often")


def _body(response: HTTPResponse, name: str, box: AttachmentBox, deadline: float) -> bytes:
    data = bytearray()
    while chunk := response.read1(2**16):
        data += chunk
        if len(data) > LARGEST:
            raise stop(name, 1, f"this is larger than {LARGEST // 2**20} MB", box.if_too_large)
        if time.monotonic() > deadline:
            raise _failure(name, box, "it takes too long")
    if response.length:
        # Half a log would look like a whole one, and could replace it.
        raise _failure(name, box, "it is incomplete")
    return bytes(data)


def _failure(name: str, box: AttachmentBox, why: str) -> Stop:
    fix = f"{box.if_lost}; in a private repository attachments cannot be downloaded"
    return stop(name, 1, f"this could not be downloaded: {why}", fix)
