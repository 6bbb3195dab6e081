"""Requests on behalf of one source, within limits of size and time, and only to the addresses that it may reach."""

import json
import socket
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

from site_builder.intake.logbooks.faults import SourceError, SourceFault
from site_builder.support.downloads import Downloader, DownloadError, DownloadLimits, Failure, HttpResponse

MOST_BYTES = 100_000_000
MOST_REQUESTS = 500
MOST_REDIRECTS = 8
MOST_SECONDS = 180
SILENT_SECONDS = 40
PAUSE_SECONDS = 10
"""In all, for a service that asks for a pause. A longer one is left to a later pass."""
_FAULTS: dict[Failure, SourceFault] = {
    "not allowed": SourceFault.NOT_PUBLIC,
    "too large": SourceFault.TOO_LARGE,
    "certificate": SourceFault.CERTIFICATE,
}
_IPV6_INTERNET, _NAT64 = ip_network("2000::/3"), ip_network("64:ff9b::/96")


def resolve(host: str, port: int) -> list[str]:
    return [str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]


def connect(address: str, port: int, seconds: float) -> socket.socket:
    return socket.create_connection((address, port), seconds)


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address):
        carried = IPv4Address(int(address) & 0xFFFFFFFF) if address in _NAT64 else address.sixtofour
        return is_public(carried) if carried else address in _IPV6_INTERNET and address.is_global
    return address.is_global and not address.is_multicast


def _pause_asked(response: HttpResponse) -> float:
    """The seconds to wait. Retry-After is a number or a date, and Wavelog says it in the body."""
    if response.status not in (429, 503):
        return 0
    with suppress(ValueError, LookupError, TypeError, OverflowError, RecursionError):
        asked = response.headers.get("Retry-After", "").strip()
        asked = asked or str(json.loads(response.body)["error"]["details"]["retry_after"])
        if asked.isdecimal():
            return float(asked)
        return max((parsedate_to_datetime(asked) - datetime.now(UTC)).total_seconds(), 0)
    return 0


class Web(Downloader):
    """A request may go to public https addresses. The host that the organiser listed, `trusted`, may also be in a
    private network, and may be plain http on this computer."""

    def __init__(self, trusted: str = "") -> None:
        super().__init__(DownloadLimits(MOST_BYTES, MOST_REQUESTS, MOST_REDIRECTS, MOST_SECONDS, SILENT_SECONDS))
        self._trusted_host = urlsplit(trusted).hostname
        self._pause_left: float = PAUSE_SECONDS

    def download(self, url: str) -> HttpResponse:
        return self._answer(url, lambda _: True, None, None)

    def ask(self, url: str, body: bytes | None = None, headers: Mapping[str, str] | None = None) -> HttpResponse:
        """Makes a request that carries a key, so a redirect to another server is not followed."""
        return self._answer(url, lambda target: urlsplit(target)[:2] == urlsplit(url)[:2], body, headers)

    def _answer(
        self, url: str, may_follow: Callable[[str], bool], body: bytes | None, headers: Mapping[str, str] | None
    ) -> HttpResponse:
        try:
            response = self.fetch(url, may_follow, body, headers)
        except DownloadError as error:
            raise SourceError(_FAULTS.get(error.failure, SourceFault.UNREACHABLE)) from None
        if (pause := _pause_asked(response)) or response.status == 429:
            raise SourceError(SourceFault.BUSY, pause)
        if response.status >= 500 or response.status == 408:
            raise SourceError(SourceFault.UNREACHABLE)
        return response

    def wait_out(self, response: HttpResponse) -> bool:
        if not 0 < (pause := _pause_asked(response)) <= self._pause_left:
            return False
        self._pause_left -= pause
        time.sleep(pause)
        return True

    def open_socket(self, host: str, port: int, secure: bool) -> socket.socket:
        """Looks the name up once and connects to the checked address, so a second answer cannot lead elsewhere."""
        trusted = host == self._trusted_host
        if not secure and not trusted:
            raise DownloadError("not allowed")
        allowed = [
            address
            for address in resolve(host, port)
            if ((trusted or is_public(ip_address(address))) if secure else ip_address(address).is_loopback)
        ]
        if not allowed:
            raise DownloadError("not allowed")
        for address in allowed:
            with suppress(OSError):
                return connect(address, port, self.patience())
        raise DownloadError("no connection")
