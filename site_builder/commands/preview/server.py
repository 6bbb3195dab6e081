"""Serves a built site on loopback as a static host would, and saves the changes that the organiser's page sends."""

import html
import json
import mimetypes
import os
import secrets
import sys
import threading
import uuid
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from email.message import Message
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, quote, unquote, urlsplit

from site_builder.config.limits import CHANGE_BYTES
from site_builder.problems import Place, Problem
from site_builder.support.moments import utc_now

PAGE = "/manage.html"
LOOPBACK = "127.0.0.1"
STATE_URL = "/.awardsite/state"
SCRIPT_URL = "/.awardsite/reload.js"
CHANGE_URL = "/.awardsite/change"
_HTML = "text/html; charset=utf-8"
# Python's own table, since the one in the Windows registry may call a script plain text.
_TYPES = mimetypes.MimeTypes().types_map[True] | {".woff2": "font/woff2", ".webp": "image/webp"}
_NOTICE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
<body style="font: 1.1rem/1.5 system-ui, sans-serif; max-width: 60rem; margin: 3rem auto; padding: 0 1rem">
<h1>{title}</h1><p>{advice}</p><pre style="white-space: pre-wrap">{messages}</pre></body></html>"""


class Saver:
    def __init__(self, root: Path, now: datetime | None) -> None:
        self._root, self._now = root, now
        self._one_at_a_time = threading.Lock()
        self.token = secrets.token_urlsafe()
        """Is written only into the organiser's page, which no other site can read."""

    @staticmethod
    def is_from_the_page(headers: Message) -> bool:
        """Says whether the organiser's page sent a request, by headers that no other page can forge."""
        page = urlsplit(headers.get("Referer", ""))
        own = f"http://{headers.get('Host')}"
        is_the_page = f"{page.scheme}://{page.netloc}" == own and page.path.endswith((PAGE, PAGE.removesuffix(".html")))
        return is_the_page and headers.get("Origin") == own and headers.get_content_type() == "application/json"

    def has_the_token(self, headers: Message) -> bool:
        return secrets.compare_digest(headers.get("X-Awardsite-Token", "").encode(), self.token.encode())

    def reply_to(self, text: str, withdraw: int | None) -> dict[str, Any]:
        """Answers a change. `withdraw` is the number of diplomas that may be withdrawn; None saves nothing."""
        from site_builder.changes.applying import agreeing_to, apply_change, plain_reply
        from site_builder.changes.form import language_in

        now = self._now or utc_now()
        try:
            with self._one_at_a_time:
                reply = apply_change(self._root, text, [], now, agreeing_to(-1 if withdraw is None else withdraw))
        except OSError as error:
            place = Place(str(error.filename or "."))
            problem = Problem.at(place, "error", "change_not_written", reason=error.strerror or str(error))
            reply = plain_reply("refused", self._root, language_in(text), [problem])
        answer = asdict(replace(reply, problems=[], language=None))
        answer["problems"] = [each | {"path": each["place"]} for each in answer.pop("worded")]
        del answer["language"]
        return answer


@dataclass(frozen=True)
class PreviewState:
    """What the last build left."""

    prefix: str = "/"
    built: bool = False
    errors: str = ""
    version: str = field(default_factory=lambda: uuid.uuid4().hex)


class PreviewServer(ThreadingHTTPServer):
    # On Windows this would let two servers share a port.
    allow_reuse_address = os.name != "nt"

    def __init__(self, port: int, folder: Path, saver: Saver) -> None:
        super().__init__((LOOPBACK, port), _Handler)
        self.folder = folder
        self.saver = saver
        self.state = PreviewState()

    def address(self, prefix: str) -> str:
        return f"http://{LOOPBACK}:{self.server_port}{quote(prefix)}"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)


def _find(folder: Path, names: list[str]) -> Path | None:
    """Finds a file by its exact name, since a host tells upper from lower case even where this computer does not."""
    try:
        for name in filter(None, names):
            if name.startswith(".") or name not in os.listdir(folder):
                return None
            folder /= name
    except OSError:
        return None
    return folder


class _Handler(BaseHTTPRequestHandler):
    server: PreviewServer

    def do_GET(self) -> None:
        self.state = state = self.server.state
        path = unquote(self.path.partition("?")[0])
        if not self._is_for_loopback():
            self._send(HTTPStatus.FORBIDDEN, b"The preview answers only at 127.0.0.1.\n", "text/plain")
        elif path == STATE_URL:
            self._send(HTTPStatus.OK, state.version.encode(), "text/plain")
        elif path == SCRIPT_URL:
            self._send(HTTPStatus.OK, Path(__file__).with_name("reload.js").read_bytes(), "text/javascript")
        elif state.errors:
            advice = "Fix these problems and save the file. This page then reloads."
            self._notice(HTTPStatus.INTERNAL_SERVER_ERROR, "The site cannot be built", advice)
        elif not state.built:
            self._notice(HTTPStatus.SERVICE_UNAVAILABLE, "Building the site", "This page reloads when it is ready.")
        elif path.startswith(state.prefix):
            self._site_file(path)
        elif path in ("/", state.prefix.rstrip("/")):
            self._redirect(state.prefix)
        else:
            self._missing()

    do_HEAD = do_GET

    def do_POST(self) -> None:
        address, saver = urlsplit(self.path), self.server.saver
        length = self.headers.get("Content-Length", "")
        [withdraw, *_] = parse_qs(address.query).get("withdraw", [""])
        is_allowed = (
            self._is_for_loopback() and saver.is_from_the_page(self.headers) and saver.has_the_token(self.headers)
        )
        if address.path != CHANGE_URL or not is_allowed:
            self._send(HTTPStatus.FORBIDDEN, b"Only the organiser's page of this preview may save.\n", "text/plain")
        elif not length.isdecimal() or int(length) > CHANGE_BYTES:
            self._send(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, b"This change is too large.\n", "text/plain")
        else:
            text = self.rfile.read(int(length)).decode(errors="replace")
            reply = saver.reply_to(text, int(withdraw) if withdraw.isdecimal() else None)
            self._send(HTTPStatus.OK, json.dumps(reply).encode(), "application/json")

    def _is_for_loopback(self) -> bool:
        """Checks the host's name, since another site could point a name of its own at this computer."""
        return self.headers.get("Host", LOOPBACK).partition(":")[0].lower() in (LOOPBACK, "localhost")

    def _site_file(self, path: str) -> None:
        names = path.removeprefix(self.state.prefix).split("/")
        names[-1] = names[-1] or "index.html"
        found = _find(self.server.folder, names) or _find(self.server.folder, [*names[:-1], f"{names[-1]}.html"])
        if not found:
            self._missing()
        elif found.is_dir():
            self._redirect(f"{path}/")
        else:
            kind = _HTML if found.suffix == ".html" else _TYPES.get(found.suffix.lower(), "application/octet-stream")
            self._send(HTTPStatus.OK, found.read_bytes(), kind, may_save=found.as_posix().endswith(PAGE))

    def _missing(self) -> None:
        page = _find(self.server.folder, ["404.html"])
        self._send(HTTPStatus.NOT_FOUND, page.read_bytes() if page else b"Not found", _HTML)

    def _redirect(self, path: str) -> None:
        self._send(HTTPStatus.FOUND, b"", "text/plain", "/" + quote(path).lstrip("/"))

    def _notice(self, status: HTTPStatus, title: str, advice: str) -> None:
        page = _NOTICE.format(title=title, advice=advice, messages=html.escape(self.state.errors))
        self._send(status, page.encode(), _HTML)

    def _send(
        self, status: HTTPStatus, body: bytes, kind: str, location: str | None = None, may_save: bool = False
    ) -> None:
        if kind == _HTML:
            script = f'<script src="{SCRIPT_URL}" data-state-url="{STATE_URL}" data-version="{self.state.version}"'
            if may_save:
                script += f' data-change-url="{CHANGE_URL}" data-token="{self.server.saver.token}"'
            body += f"{script}></script>".encode()
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        if may_save:  # inside another site's frame, it could be clicked blindly
            self.send_header("X-Frame-Options", "DENY")
        if location:
            self.send_header("Location", location)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Requests would bury the build's messages."""
