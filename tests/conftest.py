import gc
import os
import shutil
from collections import Counter

import pytest

from tests.sites import SiteFolder, require

pytest_plugins = ["tests.github.fixtures"]

MARK_OF_FIXTURE = {"chromium": "browser", "other_browser": "browser", "dovecot": "dovecot", "server": "workflow"}
MARKED_TEST_WEIGHT = 10
"""A test with one of these marks takes about as long as this many others."""


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the browser, Dovecot and workflow tests")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Marks tests by their fixtures, and puts the longest files first, so that no worker is left alone with one."""
    marked = set()
    for item in items:
        for fixture in MARK_OF_FIXTURE.keys() & set(item.fixturenames):
            item.add_marker(MARK_OF_FIXTURE[fixture])
            marked.add(item)
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=list(marked))
        items[:] = [item for item in items if item not in marked]
    lengths = Counter()
    for item in items:
        lengths[item.path] += MARKED_TEST_WEIGHT if item in marked else 1
    items.sort(key=lambda item: (-lengths[item.path], item.path))


def pytest_collection_finish():
    # Python would otherwise search all the tests and libraries for cycles after each of many small builds.
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


@pytest.fixture
def site(tmp_path):
    return SiteFolder(tmp_path / "site")


@pytest.fixture(scope="session")
def chromium():
    """One browser for all tests. Set CHROMIUM to a browser's path if none is on PATH under these names."""
    from playwright.sync_api import sync_playwright

    program = os.environ.get("CHROMIUM") or shutil.which("chromium-headless-shell") or require("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)
