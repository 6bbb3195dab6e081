"""A killed build, a full disk and two builds at once each leave a whole site and a sound ledger."""

import errno
import multiprocessing
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from site_builder import build
from site_builder.output import folder, staging
from tests.output.shortcuts import shared_scores  # noqa: F401
from tests.sites import EVENT, REPOSITORY, SITE, SiteFolder, qso, snapshot

pytestmark = pytest.mark.usefixtures("shared_scores")

EVENTS = ("voyage", "second")
# Each is a function of the build, and the call of it that goes wrong.
STEPS = {
    "first page": (folder.Folder, "write", 1),
    "a later file": (folder.Folder, "write", 25),
    "listing the files": (staging.Staging, "finish", 1),
    "inside the first ledger": (os, "fsync", 1),
    "between two ledgers": (build, "put", 2),
    "before the swap": (staging, "swap", 1),
}
AFTER_SWAP = {"after the swap": (staging.Staging, "_tidy", 2), "removing the old site": (shutil, "rmtree", 1)}


def fail_at(set_attribute, step, fail):
    owner, name, fatal_call = step
    real, calls = getattr(owner, name), []

    def wrapper(*arguments, **keywords):
        calls.append(name)
        if len(calls) == fatal_call:
            fail()
        return real(*arguments, **keywords)

    set_attribute(owner, name, wrapper)


@pytest.fixture(scope="module")
def stages(tmp_path_factory):
    """A built site with a new upload waiting, and its output once that is built."""
    site = SiteFolder(tmp_path_factory.mktemp("stages") / "waiting")
    site.write("site.toml", SITE.replace('"pl", "en"', '"en"'))
    site.event(EVENT, "second")
    for call in ("SP5ZZB", "SP5ZZA"):
        site.build()
        for event in EVENTS:
            site.log(qso(call), qso(call, band="20m"), name=f"{call}.adi", event=event)
    site.write("output/.git/HEAD", "ref")
    site.write("output/CNAME", "awards.example.org")
    done = SiteFolder(shutil.copytree(site.root, site.root.with_name("done")))
    done.build()
    return site.root, snapshot(done.root)


@pytest.fixture
def waiting(stages, tmp_path):
    return SiteFolder(shutil.copytree(stages[0], tmp_path / "site"))


def published(files):
    return {name: data for name, data in files.items() if name.startswith("output/") and "/.git/" not in name}


def build_and_die(root, name):
    if name == "between two renames":
        staging._exchange = lambda first, second: False
        step = (Path, "rename", 2)
    else:
        step = (STEPS | AFTER_SWAP)[name]
    fail_at(setattr, step, lambda: os._exit(9))
    SiteFolder(root).build()


def kill_build(site, step):
    context = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
    context.set_forkserver_preload([__name__])  # so that only the first build waits for the imports
    process = context.Process(target=build_and_die, args=(site.root, step))
    process.start()
    process.join()
    assert process.exitcode == 9


@pytest.mark.parametrize("step", STEPS | AFTER_SWAP)
def test_a_killed_build(waiting, stages, step):
    before = snapshot(waiting.root)
    kill_build(waiting, step)
    after = snapshot(waiting.root)
    assert published(after) in (published(before), published(stages[1]))
    for event in EVENTS:
        recorded = after[f"events/{event}/issued.csv"].decode()
        assert all(row.replace(" ", ",") in recorded for row in waiting.cells("diplomas", "number callsign", event))
    waiting.build()
    assert snapshot(waiting.root) == stages[1]


def test_a_build_killed_between_two_renames_where_folders_cannot_be_exchanged(waiting, stages):
    kill_build(waiting, "between two renames")
    waiting.build()
    assert snapshot(waiting.root) == stages[1]


@pytest.mark.parametrize("step", STEPS)
def test_a_full_disk(waiting, stages, step, monkeypatch):
    def no_room():
        raise OSError(errno.ENOSPC, "No space left on device")

    before = snapshot(waiting.root)
    fail_at(monkeypatch.setattr, STEPS[step], no_room)
    result = waiting.run("build", "--now", "2025-05-01")
    assert result.exit_code == 1
    assert "error: No space left on device" in result.stderr
    assert snapshot(waiting.root) == before
    if step == "before the swap":  # the files are the same after each, so one next build stands for all
        waiting.build()
        assert snapshot(waiting.root) == stages[1]


def test_two_builds_at_once(waiting, stages):
    command = [sys.executable, "-m", "site_builder", "build", "-C", waiting.root, "--now", "2025-05-01"]
    builds = [subprocess.Popen(command, cwd=REPOSITORY, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    summaries = [process.communicate()[0] for process in builds]
    assert [process.returncode for process in builds] == [0, 0]
    assert sorted("(1 new)" in summary for summary in summaries) == [False, True]
    assert snapshot(waiting.root) == stages[1]
