"""Requests on behalf of one source, within limits of size and time, and only to the addresses that it may reach."""

import http.client
import json
import socket
import ssl
import threading
import time
import urllib.request
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import quote, urljoin, urlsplit, urlunsplit

from site_builder.intake.logbooks.faults import SourceError, SourceFault

MOST_BYTES = 100_000_000
MOST_REQUESTS = 500
MOST_REDIRECTS = 8
MOST_SECONDS = 180
SILENT_SECONDS = 40
PAUSE_SECONDS = 10
"""In all, for a service that asks for a pause. A longer one is left to a later pass."""
# QRZ may limit programs that do not name themselves.
USER_AGENT = "awardsite/1 (collects logs for amateur radio awards)"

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


@dataclass(frozen=True)
class HttpResponse:
    status: int
    body: bytes = field(repr=False)
    retry_after: str = ""

    @property
    def wait(self) -> float:
        """In seconds. Retry-After is a number or a date, and Wavelog says it in the body."""
        with suppress(ValueError, LookupError, TypeError, OverflowError, RecursionError):
            asked = self.retry_after.strip() or str(json.loads(self.body)["error"]["details"]["retry_after"])
            if asked.isdecimal():
                return float(asked)
            return max((parsedate_to_datetime(asked) - datetime.now(UTC)).total_seconds(), 0)
        return 0


class Web:
    """A request may go to public https addresses. The host that the organiser listed, `trusted`, may also be in a
    private network, and may be plain http on this computer."""

    def __init__(self, trusted: str = "") -> None:
        self._trusted_host = urlsplit(trusted).hostname
        self._deadline = time.monotonic() + MOST_SECONDS
        self._bytes_left, self._requests_left = MOST_BYTES, MOST_REQUESTS
        self._pause_left: float = PAUSE_SECONDS
        self._cookies = urllib.request.HTTPCookieProcessor().cookiejar

    def download(self, url: str) -> HttpResponse:
        return self._follow(url, None, {}, anywhere=True)

    def ask(self, url: str, body: bytes | None = None, headers: Mapping[str, str] | None = None) -> HttpResponse:
        """For a request that carries a key: a redirect to another server is not followed."""
        return self._follow(url, body, headers or {}, anywhere=False)

    def _follow(self, url: str, body: bytes | None, headers: Mapping[str, str], anywhere: bool) -> HttpResponse:
        try:
            for _ in range(MOST_REDIRECTS + 1):
                reply, location = self._request(url, body, headers)
                while reply.status in (429, 503) and 0 < (wait := reply.wait) <= self._pause_left:
                    self._pause_left -= wait
                    time.sleep(wait)
                    reply, location = self._request(url, body, headers)
                if reply.status == 429 or (reply.status == 503 and reply.wait):
                    raise SourceError(SourceFault.BUSY, reply.wait)
                if reply.status >= 500 or reply.status == 408:
                    raise SourceError(SourceFault.UNREACHABLE)
                if reply.status not in (301, 302, 303, 307, 308) or not location:
                    return reply
                target = urljoin(url, location)
                if not anywhere and urlsplit(target)[:2] != urlsplit(url)[:2]:
                    return reply
                url = target
        except ssl.SSLCertVerificationError:
            raise SourceError(SourceFault.CERTIFICATE) from None
        except (OSError, ValueError, http.client.HTTPException):  # their texts quote the address
            raise SourceError(SourceFault.UNREACHABLE) from None
        return reply

    def _request(self, url: str, body: bytes | None, headers: Mapping[str, str]) -> tuple[HttpResponse, str | None]:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise SourceError(SourceFault.NOT_PUBLIC)
        self._requests_left -= 1
        if self._requests_left < 0:
            raise SourceError(SourceFault.TOO_LARGE)
        secure = parts.scheme == "https"
        host, port = parts.hostname, parts.port or (443 if secure else 80)
        path = quote(urlunsplit(("", "", parts.path or "/", parts.query, "")), safe="%/?&=:;,+@!$'()*[]~")
        request = urllib.request.Request(url, headers={"User-Agent": USER_AGENT, **headers})
        self._cookies.add_cookie_header(request)
        with ExitStack() as stack:
            link = stack.enter_context(self._connect(host, port, secure))
            stack.enter_context(self._cut_off_in_time(link))
            if secure:
                link = stack.enter_context(ssl.create_default_context().wrap_socket(link, server_hostname=host))
            connection = http.client.HTTPConnection(host, port)
            connection.sock, connection.default_port, connection.auto_open = link, 443 if secure else 80, 0
            connection.request("GET" if body is None else "POST", path, body, dict(request.header_items()))
            response = stack.enter_context(connection.getresponse())
            self._cookies.extract_cookies(response, request)
            reply = HttpResponse(response.status, self._read(response), response.getheader("Retry-After") or "")
            return reply, response.getheader("Location")

    def _connect(self, host: str, port: int, secure: bool) -> socket.socket:
        """The name is looked up once and the checked address is used, so a second answer cannot lead elsewhere."""
        trusted = host == self._trusted_host
        if not secure and not trusted:
            raise SourceError(SourceFault.NOT_PUBLIC)
        allowed = [
            address
            for address in resolve(host, port)
            if ((trusted or is_public(ip_address(address))) if secure else ip_address(address).is_loopback)
        ]
        if not allowed:
            raise SourceError(SourceFault.NOT_PUBLIC)
        for address in allowed:
            with suppress(OSError):
                return connect(address, port, min(SILENT_SECONDS, self._seconds_left()))
        raise SourceError(SourceFault.UNREACHABLE)

    def _seconds_left(self) -> float:
        if (left := self._deadline - time.monotonic()) <= 0:
            raise SourceError(SourceFault.UNREACHABLE)
        return left

    @contextmanager
    def _cut_off_in_time(self, link: socket.socket) -> Iterator[None]:
        """A server that sends a byte now and then never meets the socket's own timeout."""

        def cut_off() -> None:
            with suppress(OSError):
                twin.shutdown(socket.SHUT_RDWR)

        with link.dup() as twin:
            timer = threading.Timer(self._seconds_left(), cut_off)
            timer.start()
            try:
                yield
            finally:
                timer.cancel()
        self._seconds_left()  # a reply that was cut off can look complete

    def _read(self, response: http.client.HTTPResponse) -> bytes:
        chunks = []
        while chunk := response.read(1 << 20):
            chunks.append(chunk)
            self._bytes_left -= len(chunk)
            if self._bytes_left < 0:
                raise SourceError(SourceFault.TOO_LARGE)
        if response.length:
            raise SourceError(SourceFault.UNREACHABLE)
        return b"".join(chunks)
