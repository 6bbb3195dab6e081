import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from tests.website.pages.showcase import NOW, SITE, write_showcase


@pytest.fixture(scope="session")
def showcase(tmp_path_factory):
    site = write_showcase(tmp_path_factory.mktemp("showcase"))
    site.build(now=NOW)
    return site


@pytest.fixture(scope="session")
def compact_showcase(tmp_path_factory):
    site = write_showcase(tmp_path_factory.mktemp("compact"))
    site.write("site.toml", f"size_budget_mb = 0.1\n{SITE}")
    site.build(now=NOW)
    return site


class _Host(SimpleHTTPRequestHandler):
    """Like GitHub Pages: the site lies under /awards/, and 404.html is served at any missing address."""

    def translate_path(self, path):
        return super().translate_path(path.removeprefix("/awards") if path.startswith("/awards/") else "/outside")

    def send_error(self, code, message=None, explain=None):
        self.send_response(code)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(Path(self.directory, "404.html").read_bytes())

    def log_message(self, *arguments):
        pass


@contextmanager
def _hosted(site):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Host, directory=site.output)) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/awards/"
        server.shutdown()


@pytest.fixture(scope="session")
def address(showcase):
    with _hosted(showcase) as url:
        yield url


@pytest.fixture(scope="session")
def compact_address(compact_showcase):
    with _hosted(compact_showcase) as url:
        yield url


@pytest.fixture
def browser(chromium):
    """The shared browser, which each test leaves with no tab open."""
    yield chromium
    for context in chromium.contexts:
        context.close()


@pytest.fixture
def visitor(browser):
    """Opens a fresh tab. The test fails if a script fails, a cookie is set or another host is asked for anything."""
    contexts, faults = [], []

    def only_this_host(request):
        if not request.url.startswith(("http://127.0.0.1:", "file:", "blob:")):
            faults.append(request.url)

    def open_tab(width=390, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": 800}, **options))
        tab = contexts[-1].new_page()
        tab.set_default_timeout(20_000)
        tab.on("pageerror", faults.append)
        tab.on("request", only_this_host)
        return tab

    yield open_tab
    for context in contexts:
        faults += context.cookies()
    assert faults == []
