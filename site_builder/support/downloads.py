"""HTTP requests within limits of size, time and redirects. Each user adds its own rule on where they may go."""

import http.client
import socket
import ssl
import threading
import time
import urllib.request
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from string import punctuation
from typing import Literal, NamedTuple
from urllib.parse import quote, urljoin, urlsplit, urlunsplit

Failure = Literal["not allowed", "too large", "too slow", "incomplete", "certificate", "no connection"]
REDIRECTS = (301, 302, 303, 307, 308)
# QRZ may limit programs that do not name themselves.
USER_AGENT = "awardsite/1 (collects logs for amateur radio awards)"


class DownloadError(Exception):
    """A failed download. It never quotes the address, which may be secret."""

    def __init__(self, failure: Failure) -> None:
        super().__init__(failure)
        self.failure = failure


class DownloadLimits(NamedTuple):
    """Size, requests and seconds are for all that one downloader fetches."""

    size: int
    requests: int
    redirects: int
    seconds: float
    silent_seconds: float


@dataclass(frozen=True)
class HttpResponse:
    status: int
    headers: http.client.HTTPMessage = field(repr=False)
    body: bytes = field(repr=False)


class Downloader(ABC):
    def __init__(self, limits: DownloadLimits) -> None:
        self.deadline = time.monotonic() + limits.seconds
        self._limits = limits
        self._bytes_left, self._requests_left = limits.size, limits.requests
        self._cookies = urllib.request.HTTPCookieProcessor().cookiejar

    @abstractmethod
    def open_socket(self, host: str, port: int, secure: bool) -> socket.socket:
        """Connects, if that is allowed, with the timeout that `patience` gives."""

    @abstractmethod
    def wait_out(self, response: HttpResponse) -> bool:
        """Pauses if the server asks for it, and says whether to repeat the request."""

    def fetch(
        self,
        url: str,
        may_follow: Callable[[str], bool],
        body: bytes | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> HttpResponse:
        """Returns the last response, which is a redirect if that was not followed. Raises DownloadError."""
        try:
            for _ in range(self._limits.redirects + 1):
                response = self._request(url, body, headers or {})
                while self.wait_out(response):
                    response = self._request(url, body, headers or {})
                location = response.headers.get("Location")
                if response.status not in REDIRECTS or not location:
                    break
                url = urljoin(url, quote(location, punctuation, "latin-1"))
                if not may_follow(url):
                    break
        except ssl.SSLCertVerificationError:
            raise DownloadError("certificate") from None
        except (OSError, ValueError, http.client.HTTPException):
            raise DownloadError("no connection" if time.monotonic() < self.deadline else "too slow") from None
        return response

    def patience(self) -> float:
        """The seconds for which a server may now be silent."""
        return min(self._limits.silent_seconds, self._seconds_left())

    def _request(self, url: str, body: bytes | None, headers: Mapping[str, str]) -> HttpResponse:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise DownloadError("not allowed")
        self._requests_left -= 1
        if self._requests_left < 0:
            raise DownloadError("too large")
        secure = parts.scheme == "https"
        usual_port = 443 if secure else 80
        host, port = parts.hostname, parts.port or usual_port
        path = quote(urlunsplit(("", "", parts.path or "/", parts.query, "")), safe="%/?&=:;,+@!$'()*[]~")
        request = urllib.request.Request(url, headers={"User-Agent": USER_AGENT, **headers})
        self._cookies.add_cookie_header(request)
        with ExitStack() as stack:
            link = stack.enter_context(self.open_socket(host, port, secure))
            stack.enter_context(self._cut_off_in_time(link))
            if secure:
                link = stack.enter_context(ssl.create_default_context().wrap_socket(link, server_hostname=host))
            connection = http.client.HTTPConnection(host, port)
            connection.sock, connection.default_port, connection.auto_open = link, usual_port, 0
            connection.request("GET" if body is None else "POST", path, body, dict(request.header_items()))
            response = stack.enter_context(connection.getresponse())
            self._cookies.extract_cookies(response, request)
            return HttpResponse(response.status, response.headers, self._read(response))

    def _seconds_left(self) -> float:
        if (left := self.deadline - time.monotonic()) <= 0:
            raise DownloadError("too slow")
        return left

    @contextmanager
    def _cut_off_in_time(self, link: socket.socket) -> Iterator[None]:
        """Ends the connection at the deadline: a byte now and then would keep off the socket's own timeout."""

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
                raise DownloadError("too large")
        if response.length:
            self._seconds_left()
            # Half a log would look like a whole one, and could replace it.
            raise DownloadError("incomplete")
        return b"".join(chunks)
