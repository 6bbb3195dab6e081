"""Each folder here is a site as one format version stored it, with what that version published. Never edit them.

Version 1 was written by the commands of commit d302e1e. Its logs were added with corrections that name them.
Version 2 was written by those of a4358b7. It adds a hunter's own log, an online source, a removal, a renumbered
award and a corrected holder.
Version 3 was written by those of 6f4ed26, over the logs of version 2. It adds a corrected, a replaced and a removed
upload, and an online logbook's snapshot.
"""

import csv
import json
import shutil
from pathlib import Path

import pytest

from site_builder.intake.logbooks.memory import Memory
from tests.output.shortcuts import only_tables, without_diplomas, without_pages  # noqa: F401
from tests.sites import SiteFolder, qso, snapshot

VERSIONS = sorted(Path(__file__).parent.glob("version-*"))
# Version 1 gave a diploma the points of all contacts, also of those that do not count toward its award.
CORRECTED = {
    ("cw", "1", "DL1ZZA", "10"): ["cw", "1", "DL1ZZA", "5"],
    ("cw", "2", "G4ZZC", "10"): ["cw", "2", "G4ZZC", "5"],
}


@pytest.fixture(params=VERSIONS, ids=lambda folder: folder.name)
def stored(request, tmp_path):
    return SiteFolder(shutil.copytree(request.param / "site", tmp_path / "site")), request.param / "published"


def published_rows(published, table):
    with (published / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def assert_same_results(site, published):
    for table in ("results", "contacts", "diplomas"):
        then, now = published_rows(published, table), published_rows(site.output / "data/voyage", table)
        then = [CORRECTED.get(tuple(row[:4]), row[:4]) + row[4:] for row in then]
        # A later version may add columns at the end.
        assert [row[: len(then[0])] for row in now] == then


def test_it_builds_unchanged_to_the_same_results_and_addresses(stored):
    site, published = stored
    before = snapshot(site.root)
    site.build("--strict")
    assert_same_results(site, published)
    assert {name: data for name, data in snapshot(site.root).items() if not name.startswith("output/")} == before
    assert set((published / "addresses.txt").read_text("utf-8").split()) <= set(snapshot(site.output))


@pytest.mark.usefixtures("only_tables")
def test_sending_its_logs_again_changes_no_result(stored, tmp_path):
    site, published = stored
    sent = {
        "first.adi": qso("DL1ZZA", "2025-04-14 10:00") + qso("OK1ZYA", "2025-04-14 11:00"),
        "summer-time.adi": qso("OK1ZZA", "2025-04-21 01:00", station="SQ8ZZB")
        + qso("SP5ZZA", "2025-04-12 08:00", mode="MFSK", submode="FT4", station="SQ8ZZB"),
        "operator.adi": qso("G4ZZC", "2025-04-13 10:00", station="SP9ZZX"),
    }
    for name, records in sent.items():
        (tmp_path / name).write_text(records, "utf-8")
        assert site.run("add", tmp_path / name, "--now", "2025-05-01").exit_code == 0
    site.build("--strict")
    assert_same_results(site, published)


def test_the_senders_of_online_logs_are_still_known():
    for path in (version / "site/.sources.json" for version in VERSIONS[1:]):
        senders = {source: note["sender"] for source, note in json.loads(path.read_bytes()).items()}
        assert senders
        assert {source: note.sender for source, note in Memory(path.parent).notes.items()} == senders
