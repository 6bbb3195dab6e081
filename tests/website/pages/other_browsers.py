"""Debian's Firefox and WebKit, behind the few methods that their tests need."""

import base64
import json
import os
import signal
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager, suppress
from itertools import count

from websockets.sync.client import connect

from tests.sites import require

PATIENCE = 60
WIDTH, HEIGHT = 1000, 900


def until(look):
    """The first true answer. A page that is still loading may give errors meanwhile."""
    deadline, fault = time.monotonic() + PATIENCE, None
    while time.monotonic() < deadline:
        try:
            if found := look():
                return found
        except Exception as error:
            fault = error
        time.sleep(0.1)
    raise TimeoutError(fault)


@contextmanager
def _running(command, home):
    """With all that it starts. What it stores goes into `home`."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=os.environ | {"HOME": str(home)}, start_new_session=True, **quiet) as program:
        try:
            yield
        finally:
            with suppress(ProcessLookupError):
                os.killpg(program.pid, signal.SIGTERM)


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


class Firefox:
    def __init__(self, connection):
        self._connection, self._ids = connection, count()
        self._ask("session.new", capabilities={})
        self._tab = {"context": self._ask("browsingContext.create", type="tab")["context"]}
        self._ask("browsingContext.setViewport", **self._tab, viewport={"width": WIDTH, "height": HEIGHT})

    def _ask(self, method, **params):
        """No event is subscribed to, so the next message is the answer."""
        self._connection.send(json.dumps({"id": next(self._ids), "method": method, "params": params}))
        answer = json.loads(self._connection.recv(PATIENCE))
        assert answer["type"] == "success", answer
        return answer["result"]

    def _evaluate(self, expression):
        answer = self._ask("script.evaluate", expression=expression, target=self._tab, awaitPromise=True)
        assert answer["type"] == "success", answer
        return answer["result"]

    def _act(self, kind, actions):
        self._ask("input.performActions", **self._tab, actions=[{"type": kind, "id": kind, "actions": actions}])

    def goto(self, url):
        self._ask("browsingContext.navigate", **self._tab, url=url, wait="complete")

    def value(self, expression):
        return json.loads(self._evaluate(f"JSON.stringify(({expression}) ?? null)")["value"])

    def click(self, selector):
        element = f"document.querySelector({json.dumps(selector)})"
        self._evaluate(f"{element}.scrollIntoView({{block: 'nearest'}})")
        origin = {"type": "element", "element": {"sharedId": self._evaluate(element)["sharedId"]}}
        move = {"type": "pointerMove", "x": 0, "y": 0, "origin": origin}
        self._act("pointer", [move, {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}])

    def type(self, selector, text):
        self.click(selector)
        self._act("key", [{"type": kind, "value": key} for key in text for kind in ("keyDown", "keyUp")])

    def screenshot(self):
        return base64.b64decode(self._ask("browsingContext.captureScreenshot", **self._tab)["data"])


@contextmanager
def firefox(home):
    """Through WebDriver BiDi. Playwright sends commands that Firefox ESR does not know."""
    port = _free_port()
    # Firefox's own services are sent to a closed port of this computer; pages on loopback bypass the proxy.
    closed = {"type": 1, "http": "127.0.0.1", "http_port": (nowhere := _free_port()), "ssl": "127.0.0.1"}
    settings = closed | {"ssl_port": nowhere, "failover_direct": False, "allow_bypass": False}
    lines = (f'user_pref("network.proxy.{key}", {json.dumps(value)});\n' for key, value in settings.items())
    (home / "user.js").write_text("".join(lines), "utf-8")
    command = [
        require("firefox"),
        "--headless",
        "--no-remote",
        "--profile",
        home,
        f"--remote-debugging-port={port}",
    ]
    with (
        _running(command, home),
        until(lambda: connect(f"ws://127.0.0.1:{port}/session", proxy=None, max_size=None)) as connection,
    ):
        yield Firefox(connection)


class WebKit:
    def __init__(self, port):
        self._address = f"http://127.0.0.1:{port}"
        until(lambda: self._ask("GET", "/status"))
        self._address += "/session/" + self._ask("POST", "/session", capabilities={})["sessionId"]
        self._ask("POST", "/window/rect", width=WIDTH, height=HEIGHT)

    def _ask(self, method, path, **body):
        data = json.dumps(body).encode() if method == "POST" else None
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(urllib.request.Request(self._address + path, data, method=method), timeout=PATIENCE) as answer:
            return json.load(answer)["value"]

    def _element(self, selector):
        [name] = self._ask("POST", "/element", using="css selector", value=selector).values()
        return f"/element/{name}"

    def goto(self, url):
        self._ask("POST", "/url", url=url)

    def value(self, expression):
        return self._ask("POST", "/execute/sync", script=f"return {expression}", args=[])

    def click(self, selector):
        self._ask("POST", f"{self._element(selector)}/click")

    def type(self, selector, text):
        self._ask("POST", f"{self._element(selector)}/value", text=text)

    def screenshot(self):
        return base64.b64decode(self._ask("GET", "/screenshot"))


@contextmanager
def webkit(home):
    """Through classic WebDriver, on a screen of its own."""
    port = _free_port()
    with _running([require("xvfb-run"), "-a", require("WebKitWebDriver"), f"--port={port}"], home):
        yield WebKit(port)
