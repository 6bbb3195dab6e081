import shutil
import subprocess
import sys
import threading

import pytest
from playwright.sync_api import expect

from tests.commands.preview.test_serve import PATIENCE, next_build
from tests.sites import EVENT, SITE, SiteFolder, qso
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


@pytest.fixture(scope="session")
def shared_site(tmp_path_factory):
    """A site on GitHub, built once, for the tests that save nothing into it."""
    site = SiteFolder(tmp_path_factory.mktemp("manage"))
    site.write("site.toml", SITE + '[uploads]\nrepository = "club/awards"\n')
    site.write(".github/ISSUE_TEMPLATE/change.yml", "")
    needs = 'needs = [{ any = [{ stations = ["club"] }, { spell = "A", letters = { A = "SQ8ZZA" } }] }]\n'
    notices = '[[notices]]\ndate = 2025-04-13\ntext = "Old news"\n[[notices]]\ndate = 2025-06-01\ntext = "Surprise"\n'
    site.event(EVENT.replace('"Rejs", en = "The voyage"', '"Rejs 2025", en = "The voyage 2025"') + needs + notices)
    site.write("events/voyage/about.en.md", "We sail in April 2025.")
    site.log(*(qso("DL1ZZA", band=band) for band in ("80m", "40m", "20m")), qso("DL1ZZB"), qso("X", station="SP1ZZQ"))
    site.build(now=NOW)
    return site


@pytest.fixture
def on_shared_site(shared_site, visitor):  # noqa: F811
    def open_page(place="", width=1200, **options):
        organiser = Organiser(visitor(width, **options), f"{shared_site.output.as_uri()}/")
        organiser.open(place)
        return organiser

    return open_page


@pytest.fixture
def site_copy(shared_site, tmp_path):
    """The shared site's own files, into which a change from its page can be saved."""
    return SiteFolder(shutil.copytree(shared_site.root, tmp_path / "copy", ignore=shutil.ignore_patterns("output")))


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
