import subprocess
import sys
import threading

import pytest
from playwright.sync_api import expect

from tests.commands.preview.test_serve import PATIENCE, next_build
from tests.website.manage.organiser import NOW, Organiser
from tests.website.pages.conftest import browser, visitor  # noqa: F401

expect.set_options(timeout=20_000)


@pytest.fixture
def on_built_site(visitor):  # noqa: F811
    """Builds a site, and opens its page from the folder."""

    def open_page(site, place="", width=1200, **options):
        site.build(now=NOW)
        organiser = Organiser(visitor(width, **options), f"{site.output.as_uri()}/")
        organiser.open(place)
        return organiser

    return open_page


@pytest.fixture
def serving(site):
    """Starts `awardsite serve`, and gives its port."""
    command = [sys.executable, "-m", "site_builder", "serve", "-C", site.root, "--port", "0", "--now", NOW]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        watchdog = threading.Timer(2 * PATIENCE, process.terminate)
        watchdog.start()
        try:
            yield next_build(process)
        finally:
            watchdog.cancel()
            process.terminate()
