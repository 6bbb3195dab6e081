import gc
import os
import shutil
from collections import Counter

import pyarrow
import pytest

from tests.sites import LONG_TESTS, SiteFolder, require

pytest_plugins = ["tests.github.fixtures"]

MARK_OF_FIXTURE = {"chromium": "browser", "other_browser": "browser", "dovecot": "dovecot", "server": "workflow"}
SLOW_FILES = (
    "tests/rehearsal/test_rehearsal.py",
    "tests/website/manage/test_forms.py",
    "tests/website/archive/test_cache.py",
    "tests/standings/scoring/test_random_events.py",
    "tests/github/test_update_workflow.py",
    "tests/website/manage/test_life_of_an_event.py",
    "tests/output/test_interruptions.py",
    "tests/website/manage/test_hand_overs.py",
    "tests/commands/scaffold/test_start.py",
    "tests/standings/scoring/test_sample_site.py",
    "tests/docs/test_guides.py",
    "tests/rules/wording/test_wording.py",
    "tests/package/test_installation.py",
    "tests/commands/preview/test_serve.py",
    "tests/standings/numbering/test_shrunk_logs.py",
    "tests/standings/test_final_results.py",
    "tests/changes/test_change_command.py",
    "tests/standings/numbering/test_ledger.py",
    "tests/standings/scoring/test_log_warnings.py",
    "tests/diplomas/test_published.py",
    "tests/standings/numbering/test_renumber.py",
    "tests/standings/numbering/test_guard.py",
    "tests/website/pages/test_archived_events.py",
    "tests/standings/scoring/test_sending_again.py",
    "tests/formats/test_stored_formats.py",
    "tests/output/test_output_folder.py",
    "tests/filing/test_any_order.py",
    "tests/website/pages/test_closing.py",
    "tests/website/pages/test_awards_by_mode.py",
)
"""Those that build many sites or start many processes, the longest first."""


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the browser, Dovecot, workflow and slow tests")
    parser.addoption("--all", action="store_true", help="also run the tests that long_tests.txt lists")


def _long_tests(items):
    seen, listed = set(), set(LONG_TESTS)
    for item in items:
        function = item.nodeid.partition("[")[0]
        if function in listed or (f"{function}[*]" in listed and function in seen):
            yield item
        seen.add(function)


def _file_of(item):
    return item.nodeid.partition("::")[0]


def _marks_of(item):
    marks = [mark for fixture, mark in MARK_OF_FIXTURE.items() if fixture in item.fixturenames]
    return [*marks, "slow"] if _file_of(item) in SLOW_FILES else marks


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Marks the long tests and puts their files first, so that no worker is left alone with one at the end."""
    if not config.getoption("all") and not any("::" in argument for argument in config.args):
        long = set(_long_tests(items))
        config.hook.pytest_deselected(items=list(long))
        items[:] = [item for item in items if item not in long]
    marked = [item for item in items if _marks_of(item)]
    for item in marked:
        for mark in _marks_of(item):
            item.add_marker(mark)
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=marked)
        items[:] = [item for item in items if not _marks_of(item)]
    by_marked_tests = [file for file, _ in Counter(map(_file_of, marked)).most_common()]
    places = {file: place for place, file in enumerate(dict.fromkeys([*SLOW_FILES, *by_marked_tests]))}
    items.sort(key=lambda item: places.get(_file_of(item), len(places)))


def pytest_collection_finish():
    # Python would otherwise search all the tests and libraries for cycles after each of many small builds.
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)
    # Threads only cost time on a few rows. The tests that start a process of their own still use them.
    pyarrow.set_cpu_count(1)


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
