"""A change that is killed at any write is not made at all, or is finished by the next command."""

import json
import os
import shutil
from datetime import datetime
from itertools import count

import pytest

from site_builder.changes.applying import apply_change
from site_builder.config import saving
from tests.sites import EVENT, SITE, SiteFolder, snapshot

RULES = "events/voyage/event.toml"
CHANGE = json.dumps(
    {
        RULES: [
            {"op": "test", "path": "/end", "value": "2025-04-20"},
            {"op": "replace", "path": "/end", "value": "2025-04-27"},
        ],
        "site.toml": [{"op": "add", "path": "/hidden/-", "value": "SP5ZZA"}],
        "events/next": {"like": "voyage", "start": "2026-04-12"},
        "events/voyage/about.en.md": None,
    }
)
NOW = datetime(2025, 5, 1)


@pytest.fixture(scope="module")
def states(tmp_path_factory):
    """The site as a kill would leave it before each step on the disk, and at the end."""
    folder, numbers, copies = tmp_path_factory.mktemp("killed"), count(), []
    site = SiteFolder(folder / "site")
    site.write("events/voyage/about.en.md", "The story")

    def keep_state():
        copies.append(shutil.copytree(site.root, folder / str(next(numbers))))

    def watched(step):
        def run(path, *arguments, **options):
            if str(path).startswith(str(site.root)):
                keep_state()
            return step(path, *arguments, **options)

        return run

    keep_state()
    with pytest.MonkeyPatch.context() as patch:
        for name in ("replace", "unlink", "mkdir"):
            patch.setattr(os, name, watched(getattr(os, name)))
        assert apply_change(site.root, CHANGE, [], NOW).state == "saved"
    keep_state()
    return copies


def half_saved(states, tmp_path):
    state = next(each for each in states if "04-27" in (each / RULES).read_text())
    assert (state / "site.toml").read_text() == SITE
    return SiteFolder(shutil.copytree(state, tmp_path / "half"))


def test_any_command_finds_all_of_a_killed_change_or_none(states, tmp_path):
    none, whole, found = snapshot(states[0]), snapshot(states[-1]), []
    for state in states:
        site = SiteFolder(shutil.copytree(state, tmp_path / state.name))
        # It is refused for its id, after it has read the site.
        assert site.run("new-event", "voyage").stderr.count("\n") == 1
        found.append([none, whole].index(snapshot(site.root)))
    assert found == sorted(found) and found.count(1) > 10


def test_the_killed_change_can_be_sent_again(states, tmp_path):
    site = half_saved(states, tmp_path)
    assert apply_change(site.root, CHANGE, [], NOW).state == "unchanged"
    assert snapshot(site.root) == snapshot(states[-1])


def test_a_file_that_was_edited_after_the_kill_is_kept_and_named(states, tmp_path):
    site = half_saved(states, tmp_path)
    site.write("site.toml", SITE + "# mine\n")
    assert "site.toml:1: warning: a change was interrupted" in site.run("new-event", "voyage").stderr
    assert (site.root / "site.toml").read_text() == SITE + "# mine\n"


@pytest.mark.parametrize("journal", ["{", '{"mark": null, "steps": [["../a", null, ""]]}'])
def test_a_damaged_journal_writes_nothing(site, tmp_path, journal):
    site.write(saving.JOURNAL, journal)
    before = snapshot(tmp_path)
    assert "an interrupted change cannot be read" in site.run("check").stderr
    assert (snapshot(tmp_path), (site.root / RULES).read_text()) == (before, EVENT)
