"""The documented Python interface, and the old paths of moved modules."""

import importlib
import re
import subprocess
import sys
from datetime import UTC, datetime

import pytest

from site_builder import api
from site_builder.moved import MOVED
from tests.sites import REPOSITORY, qso, snapshot

NOW = datetime(2025, 5, 1)


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_moved_module(old):
    new = importlib.import_module(f"site_builder.{MOVED[old]}")
    assert importlib.import_module(f"site_builder.{old}") is new
    assert new.__name__ == new.__spec__.name == f"site_builder.{MOVED[old]}"


def test_every_form_of_import_works_in_a_new_process():
    program = """
from site_builder.uploads import attachments
from site_builder.logs import adi
from site_builder.publishing.markdown import plain
import site_builder.scoring.ledger
print(attachments.__name__, adi.__name__, plain.__module__, site_builder.scoring.ledger.COLUMNS[0])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True, cwd=REPOSITORY).split() == [
        "site_builder.github.attachments",
        "site_builder.logs.readers.adi",
        "site_builder.github.replies",
        "award",
    ]


def test_a_path_that_never_existed_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("site_builder.uploads.nothing")


def test_check_writes_nothing_and_build_records_numbers(site):
    site.log(qso("DL1ZZA"), qso("DL1ZZA", band="20m"))
    before = snapshot(site.root)
    assert api.check(site.root, now=NOW).ok
    assert snapshot(site.root) == before
    report = api.build(str(site.root), now=NOW)
    assert (report.ok, report.problems) == (True, ())
    assert report.files > 0
    assert site.cells("diplomas", "number callsign") == ["1 DL1ZZA"]


def test_a_wrong_file_is_a_report_and_no_exception(site):
    site.write("site.toml", "title = \n")
    report = api.build(site.root, now=NOW)
    assert not report.ok
    assert [(each.path, each.line, each.severity) for each in report.problems] == [("site.toml", 1, "error")]


def test_a_log_is_read_without_a_site(site):
    log = api.read_log(site.log(qso("DL/SP5ZZA/P")))
    time = datetime(2025, 4, 12, 10, tzinfo=UTC)
    assert log == api.Log((api.Contact("SQ8ZZA", "SP5ZZA", "DL/SP5ZZA/P", time, "40m", "SSB", 2),), ())
    empty = api.read_log(site.write("empty.adi", ""))
    assert (empty.contacts, len(empty.problems)) == ((), 1)


def test_the_documented_example_runs(site):
    site.log(qso("DL1ZZA"), name="SQ8ZZA.adi")
    [example] = re.findall(
        r"```python\n(.*?)```", (REPOSITORY / "docs/reference/python.md").read_text("utf-8"), re.DOTALL
    )
    assert "DL1ZZA" in subprocess.check_output([sys.executable, "-c", example], text=True, cwd=site.root)
