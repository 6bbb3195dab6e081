"""Fetches the attachments of an issue, and nothing else. No token is sent."""

import re
import socket
import time
from contextlib import suppress
from ipaddress import ip_address
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from site_builder.filing.uploads import Upload
from site_builder.github.api import LONGEST_WAIT, rate_limit_wait
from site_builder.github.forms import ISSUE
from site_builder.intake.logbooks import web
from site_builder.problems import Place, Stop, printable
from site_builder.problems.messages import Message
from site_builder.support.downloads import REDIRECTS, Downloader, DownloadError, DownloadLimits, HttpResponse

LARGEST = 25 * 2**20  # GitHub's own limit
SECONDS = 120
_SECONDS_OF_SILENCE = 30
_MOST_REDIRECTS = _MOST_PAUSES = 3
_REASONS = {"too slow": "download_too_slow", "incomplete": "download_incomplete", "not allowed": "download_leads_away"}
_FILE = r"files/[0-9]+/(?P<name>[^/]+)"
# Where GitHub is known to keep the files. Anyone can own a bucket with a similar name, so these are whole host names.
_STORAGE = re.compile(
    r"https://(?:(?:objects|private-user-images)\.githubusercontent\.com"
    r"|github-production-(?:repository-file-5c1aeb|user-asset-6210df)\.s3\.amazonaws\.com)/[!-~]*"
)


class AttachmentBox(NamedTuple):
    """A form's field for attachments, and the kinds of its problems."""

    address: str
    """The pattern of what follows /user-attachments/."""
    not_attached: str
    too_large: str
    lost: str


LOGS = AttachmentBox(_FILE, "log_link_not_attached", "attached_log_too_large", "attached_log_lost")
PICTURES = AttachmentBox(
    r"(?:assets|files/[0-9]+)/(?P<name>[^/]+)",
    "picture_link_not_attached",
    "attached_picture_too_large",
    "attached_picture_lost",
)


class _GitHubFiles(Downloader):
    def __init__(self, server: str) -> None:
        requests = 1 + _MOST_REDIRECTS + _MOST_PAUSES
        super().__init__(DownloadLimits(LARGEST, requests, _MOST_REDIRECTS, SECONDS, _SECONDS_OF_SILENCE))
        self._server_host = urlsplit(server).hostname
        self._pauses = 0

    def open_socket(self, host: str, port: int, secure: bool) -> socket.socket:
        """Connects to GitHub itself, or to a public address."""
        if host == self._server_host:
            return socket.create_connection((host, port), self.patience())
        for address in web.resolve(host, port):
            with suppress(OSError):
                if web.is_public(ip_address(address)):
                    return web.connect(address, port, self.patience())
        raise DownloadError("not allowed")

    def wait_out(self, response: HttpResponse) -> bool:
        pause = rate_limit_wait(response.status, response.headers, self._pauses)
        if not pause or pause * _MOST_PAUSES > LONGEST_WAIT or self._pauses == _MOST_PAUSES:
            return False
        self._pauses += 1
        self.deadline += pause
        time.sleep(pause)
        return True


def attachment_name(link: str, server: str, box: AttachmentBox = LOGS) -> str | None:
    """The file's name, or None unless the link is that of an attachment on this server."""
    found = re.fullmatch(f"{re.escape(server)}/user-attachments/{box.address}", link)
    name = printable(unquote(found["name"])) if found else ""
    return name if name.strip(". ") and not re.search(r"[/\\]", name) else None


def may_follow(link: str, server: str, box: AttachmentBox = LOGS) -> bool:
    return bool(attachment_name(link, server, box) or _STORAGE.fullmatch(link))


def require_attachment(link: str, server: str, box: AttachmentBox = LOGS) -> str:
    if name := attachment_name(link, server, box):
        return name
    raise Stop.at(Place(ISSUE), box.not_attached)


def fetch(link: str, server: str, box: AttachmentBox = LOGS) -> Upload:
    """Downloads one attachment. Raises Stop if it cannot."""
    name = require_attachment(link, server, box)
    folder, _, written = link.rpartition("/")
    link = f"{folder}/{quote(written, safe='%+()@,=&!$;:*', errors='replace')}"

    def lost(why: Message) -> Stop:
        return Stop.at(Place(name), box.lost, why=why)

    visited = [link]

    def require_github(target: str) -> bool:
        # GitHub may move its storage, so it is trusted to say where an attachment lies. Nobody else is.
        is_outside = target.startswith("https://") and urlsplit(target).hostname != urlsplit(server).hostname
        if not may_follow(target, server, box) and not (is_outside and attachment_name(visited[-1], server, box)):
            raise lost(Message("download_leads_away"))
        visited.append(target)
        return True

    try:
        response = _GitHubFiles(server).fetch(link, require_github)
    except DownloadError as error:
        if error.failure == "too large":
            raise Stop.at(Place(name), box.too_large, megabytes=LARGEST // 2**20) from None
        raise lost(Message(_REASONS.get(error.failure, "download_not_connected"))) from None
    if response.status in REDIRECTS:
        raise lost(Message("download_redirected_too_often"))
    if response.status != 200:
        raise lost(Message("download_refused", status=response.status))
    return Upload(name, name, response.body)
