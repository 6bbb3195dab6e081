"""Stand-ins for the online logbooks, on loopback.

Wavelog follows its docs (docs/developer/api-v2/qso.md) and its source (Api.php, Adif_data.php). QRZ follows its API
guide, as clients that checked it against the live service describe it.
"""

import json
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from tests.sites import qso

SIGN_IN = (200, {"Content-Type": "text/html"}, b"<!DOCTYPE html>\n<html><title>Sign in</title></html>")
PRIVATE = {"name": "Zofia Prywatna", "email": "zofia@example.org", "comment": "R&R net &RESULT=FAIL&COUNT=0"}


class Request(NamedTuple):
    method: str
    host: str
    target: str
    headers: dict
    body: bytes


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(self.command, self.headers["Host"], self.path, self.headers, body)
        self.server.requests.append(request)
        status, headers, content = self.server.respond(request)
        self.send_response(status)
        for name, value in {"Content-Length": len(content), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(content)

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


class Server(ThreadingHTTPServer):
    """`pages` holds a reply or a function for each target, `service` answers the rest, and `mishaps` come first."""

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.pages, self.service, self.mishaps, self.requests = {}, None, [], []
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def handle_error(self, request, client_address):
        """A client may hang up."""

    def respond(self, request):
        mishap = self.mishaps.pop(0) if self.mishaps else None
        answer = mishap or self.pages.get(request.target) or self.service or (404, {}, b"<html>Not found</html>")
        return answer(request) if callable(answer) else answer

    def share(self, target, content):
        self.pages[target] = (200, {}, content.encode() if isinstance(content, str) else content)
        return self.url + target


def redirect(location, **headers):
    return 302, {"Location": location, **headers}, b""


def _json(value, status=200):
    return status, {"Content-Type": "application/json"}, json.dumps(value).encode()


class Book:
    """`contacts` holds, by id, the arguments of `qso`."""

    def __init__(self):
        self.contacts = {}

    def add(self, call, time="2025-04-12 10:00", station="SQ8ZZA"):
        key = max(self.contacts, default=100) + 1
        self.contacts[key] = {"call": call, "time": time, "station": station}
        return key

    def between(self, first, last):
        return [key for key, contact in sorted(self.contacts.items()) if first <= contact["time"][:10] <= last]


class Wavelog(Book):
    TOKEN, KEY = "wl2_0123456789abcdefSECRET", "wl65f0SECRET12"
    most_in_memory = 9999  # PHP's 128M
    by_time = True  # later versions of v1 sort by id
    behind_apache = False  # which can drop Authorization
    is_cloudlog = False

    def __call__(self, request):
        address = urlsplit(request.target)
        path = address.path.removeprefix("/radio/index.php/api/")
        if path == "v2/qso" and not self.is_cloudlog:
            bearer = None if self.behind_apache else request.headers["Authorization"]
            return self._v2(dict(parse_qsl(address.query)), bearer or f"Bearer {request.headers['X-API-Key']}")
        if path.startswith("station_info/"):
            if path != f"station_info/{self.KEY}":
                return _json({"status": "failed", "reason": "missing or invalid api key"}, 401)
            return _json([{"station_id": key, "station_callsign": call} for key, call in self._locations().items()])
        if path == "get_contacts_adif" and request.method == "POST" and not self.is_cloudlog:
            return self._v1(json.loads(request.body))
        if address.path.startswith("/radio/api/qso"):
            return _json({"status": "failed", "reason": "missing api key"}, 401)
        return 404, {}, b"<html>404 Page Not Found</html>"

    def _locations(self):
        return dict(zip("123", ["SQ8ZZA", "SQ8ZZA/P", "SQ8ZZB"], strict=True))

    def _adif(self, keys):
        records = "".join(qso(**self.contacts[key], **PRIVATE) for key in keys)
        return f"Wavelog ADIF export\n<ADIF_VER:5>3.1.7\n<EOH>\n{records}" if keys else None

    def _v2(self, query, authorization):
        if authorization != f"Bearer {self.TOKEN}":
            return _json({"error": {"code": "invalid_token", "message": f"{authorization} is not valid"}}, 401)
        assert query["format"] == "adif"
        size, page = min(int(query.get("per_page", 1000)), 5000), int(query.get("page", 1))
        keys = self.between(query["qso_since"], query["qso_until"])
        shown = keys[(page - 1) * size : page * size]
        data = {"exported": len(shown), "lastfetchedid": max(shown, default=0), "adif": self._adif(shown)}
        return _json({"data": data, "meta": {"page": page, "total": len(keys), "has_more": page * size < len(keys)}})

    def _v1(self, sent):
        """As the versions that sort by time, and take the next start from the highest id."""
        if sent["key"] != self.KEY:
            return _json({"status": "failed", "reason": "missing api key"}, 401)
        station = self._locations()[sent["station_id"]]
        keys = [key for key, each in self.contacts.items() if each["station"] == station and key > sent["fetchfromid"]]
        keys.sort(key=lambda key: (self.contacts[key]["time"] if self.by_time else "", key))
        keys = keys[: sent.get("limit", 20000)]
        if len(keys) > self.most_in_memory:
            return 500, {}, b""
        last = str(max(keys)) if keys else sent["fetchfromid"]
        answer = {"status": "successfull", "lastfetchedid": last, "exported_qsos": len(keys), "adif": self._adif(keys)}
        return _json(answer)


class Qrz(Book):
    KEY = "AB12-CD34-EF56-7890"
    empty = b"RESULT=FAIL&COUNT=0"
    plus = "%2B"  # the form of the + in BETWEEN that it understands

    def __call__(self, request):
        form = dict(parse_qsl(request.body.decode()))
        assert (request.method, request.target, form["ACTION"]) == ("POST", "/api", "FETCH")
        assert request.headers["User-Agent"].startswith("awardsite") and len(request.headers["User-Agent"]) <= 128
        if form["KEY"] != self.KEY:
            return 401, {}, f"STATUS=AUTH&RESULT=AUTH&REASON=invalid api key {form['KEY']}\n&EXTENDED=".encode()
        options = re.fullmatch(r"BETWEEN:([\d-]+)[+ ]([\d-]+),MAX:(\d+),AFTERLOGID:(\d+)", form["OPTION"])
        keys = [key for key in self.between(options[1], options[2]) if key >= int(options[4])]
        if not keys or self.plus not in request.body.decode():
            return 200, {}, self.empty
        adif = "".join(qso(**self.contacts[key], **PRIVATE, app_qrzlog_logid=key) for key in keys[: int(options[3])])
        adif = adif.replace("<", "&lt;").replace(">", "&gt;")
        return 200, {}, f"RESULT=OK&COUNT={len(keys)}&ADIF={adif}".encode()
