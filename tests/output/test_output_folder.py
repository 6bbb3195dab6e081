import atexit
import gc
import os
import shutil

import pytest

from site_builder import api, build
from site_builder.output.folder import compact_events
from tests.output.shortcuts import shared_scores  # noqa: F401
from tests.sites import EVENT, SITE, SiteFolder, qso, snapshot

pytestmark = pytest.mark.usefixtures("shared_scores")


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("built"))
    site.log(qso("SP5ZZA"), qso("SP5ZZA", band="20m"), qso("SP5ZZB"))
    site.build()
    return site


@pytest.fixture
def built(first_build, tmp_path):
    return SiteFolder(shutil.copytree(first_build.root, tmp_path / "site"))


def test_a_failed_build_changes_nothing(built):
    built.log(qso("SP5ZZB", band="20m"), name="more.adi")
    built.write("themes/default/templates/base.html", "{% if %}")
    before = snapshot(built.root)
    assert built.run("build").exit_code == 1
    assert snapshot(built.root) == before


def test_its_own_stale_files_go_and_git_and_cname_stay(built):
    built.write("output/.git/HEAD", "ref")
    built.write("output/CNAME", "awards.example.org")
    built.log(qso("SP5ZZA"))
    built.build()
    assert not (built.output / "pl/call/SP5ZZB.html").exists()
    assert (built.output / ".git/HEAD").read_text() == "ref"
    assert (built.output / "CNAME").read_text() == "awards.example.org"
    assert sorted(path.name for path in built.root.iterdir()) == ["events", "logs", "output", "site.toml"]


@pytest.mark.parametrize("folder", ["output", "photos"])
def test_a_folder_with_someone_elses_file_is_refused(built, folder):
    built.write(f"{folder}/pl/holiday.jpg", "precious")
    before = snapshot(built.root)
    result = built.run("build", "-o", built.root / folder)
    assert result.exit_code == 1
    assert "pl/holiday.jpg:1: error: this is in the output folder, but awardsite did not write it" in result.stderr
    assert snapshot(built.root) == before


@pytest.mark.parametrize(
    "folder", [".", "..", "logs", "events/voyage/out", "content/new", "site.toml", "logs/../themes"]
)
def test_a_folder_that_overlaps_the_sources_is_refused(site, folder):
    before = snapshot(site.root)
    result = site.run("build", "-o", site.root / folder)
    assert result.exit_code == 1
    assert "error: the output folder" in result.stderr
    assert snapshot(site.root) == before


def test_a_rebuild_leaves_unchanged_files_untouched(built):
    pages = [built.output / name for name in ("pl/call/SP5ZZA.html", "diplomas/voyage/main/SP5ZZA.pdf")]
    results = built.output / "data/voyage/results.csv"
    for path in (*pages, results):
        os.utime(path, (1_000_000, 1_000_000))
    built.log(qso("DL1ZZC"), name="more.adi")
    built.build()  # at the same moment, since a page names its build until the event closes
    assert [path.stat().st_mtime for path in pages] == [1_000_000, 1_000_000]
    assert results.stat().st_mtime > 1_000_000


def test_one_worker_and_many_give_the_same_bytes(site, tmp_path):
    calls = [f"{prefix}{digit}ZZ{letter}" for prefix in ("SP", "DL", "K") for digit in "123" for letter in "ABCDEF"]
    site.log(*(qso(call, band=band) for call in calls for band in ("40m", "20m")))
    site.event(EVENT, "second")
    site.log(*(qso(call) for call in calls[::2]), event="second")
    site.build("--jobs", 1, "-o", tmp_path / "one")
    site.build("--jobs", 2, "-o", tmp_path / "many")
    assert snapshot(tmp_path / "one") == snapshot(tmp_path / "many")


def test_the_newest_events_have_the_first_claim_on_the_budget():
    savings = {"new": 5_000_000, "old": 5_000_000, "shut": 0}
    assert compact_events(savings, 3_000_000, 13) == set()
    assert compact_events(savings, 3_000_001, 13) == {"old"}
    assert compact_events(savings, 3_000_000, 7.9) == {"new", "old"}


def test_the_budget_decides_to_the_kilobyte(site):
    site.log(*(qso(f"SP5ZZ{letter}", band=band) for letter in "ABCDEF" for band in ("40m", "20m")))
    site.build()
    whole = sum(map(len, snapshot(site.output).values())) / 1e6
    for budget, compact in ((whole + 0.002, False), (whole - 0.005, True)):
        site.write("site.toml", SITE + f"size_budget_mb = {budget}\n")
        result = site.build()
        assert ("stored compactly" in result.stdout, result.stderr) == (compact, "")
        assert (site.output / "diplomas/voyage/main/SP5ZZA.pdf").exists() is not compact
        assert sum(map(len, snapshot(site.output).values())) <= budget * 1e6
    site.write("site.toml", SITE + "size_budget_mb = 0.01\n")
    assert "site.toml:4: warning: the site takes" in site.build().stderr


def test_only_the_command_pauses_the_collector_and_leaves_an_exit_hook(built, monkeypatch):
    hooks, collecting = [], []
    monkeypatch.setattr(atexit, "register", hooks.append)
    monkeypatch.setattr(build, "page_jobs", lambda *_: collecting.append(gc.isenabled()) or ())
    assert api.build(built.root).ok
    assert (collecting, gc.freeze in hooks) == ([True], False)
    built.build()
    assert (collecting, gc.freeze in hooks, gc.isenabled()) == ([True, False], True, True)
