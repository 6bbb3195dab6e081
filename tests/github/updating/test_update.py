"""The command `update`, what it compares, and how a release is made."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from site_builder.github.updating import installing
from site_builder.github.updating.comparing import Number, Outcome, differences, ledger_of, moved_numbers
from site_builder.github.updating.record import RECORD, Record, can_be_read_by, read_record, stored_checksum
from site_builder.github.updating.releases import notes_by_version, public, source_named
from site_builder.github.workflow_files import PINS, watch_archive, workflow_files
from tests.github.releases import Upstream
from tests.github.runner import git
from tests.sites import REPOSITORY, awardsite, qso
from tools.release import release

NEEDS = "site_builder/github/updating/release.toml"
FORMAT = installing.own_needs().stored_format


def files(root):
    return {path: path.read_bytes() for path in root.rglob("*") if path.is_file()}


@pytest.mark.usefixtures("unbuilt_trials")
def test_a_site_moves_forth_and_back_until_a_newer_format_is_stored(site, tmp_path):
    def update(*options, code=0, changes=False):
        before = files(site.root)
        result = awardsite("update", "-C", site.root, "--now", "2025-04-14", *options)
        assert (result.exit_code, files(site.root) != before) == (code, changes), result.output
        return result.output

    site.log(qso("DL1ZZA"))
    awardsite("workflows", "-C", site.root)
    first = read_record(site.root).version
    upstream = Upstream(tmp_path / "awardsite")
    assert "--from" in update(code=1)
    assert "cannot be read" in update("--from", tmp_path / "nowhere", code=1)
    assert "has no release" in update("--from", upstream.folder, code=1)
    git(upstream.folder, "tag", f"v{first}")
    assert "no newer release" in update("--from", upstream.folder)
    upstream.edit(NEEDS, f"stored_format = {FORMAT}", f"stored_format = {FORMAT + 1}")
    upstream.release("9.0.0", "Older notes.")
    upstream.release("10.0.0", "Newer notes.")
    assert "newer release is available: awardsite 10.0.0" in update("--from", upstream.folder, "--check")
    said = update("--from", upstream.folder, changes=True)
    assert all(text in said for text in ("Older notes.", "Newer notes.", "Points and diplomas are the same."))
    assert not (site.root / "output").exists()

    assert "cannot read" in awardsite("workflows", "-C", _with_a_log(site)).stderr
    for wanted in ("previous", f"v{first}"):
        assert f"version {first} cannot read what version 10.0.0 may have stored" in update("--to", wanted, code=1)
    (site.root / "logs/voyage/later.adi").unlink()
    update("--to", "previous", changes=True)
    assert (read_record(site.root).version, read_record(site.root).stored_format) == (first, FORMAT)

    upstream.edit("site_builder/cli.py", "import atexit", "import atexit, a_missing_module")
    upstream.release("10.0.1")
    assert "a_missing_module" in update(code=1)
    (upstream.folder / NEEDS).unlink()  # as in the first two releases
    upstream.release("10.0.2")
    assert "version 10.0.2 cannot read" in update(code=1)
    assert "has no release 'yesterday'" in update("--to", "yesterday", code=1)
    site.write(RECORD, '{"version": 3}')
    assert "damaged" in update(code=1)


def _with_a_log(site):
    site.log(qso("DL1ZZB"), name="later.adi")
    return site.root


def test_a_mailbox_may_hold_notes_that_an_older_format_cannot_read(site):
    site.write("site.toml", '[inbox]\naddress = "a@example.org"\n')
    record = Record("2.0.0", 4, previous=Record("1.0.0", 3, stored=stored_checksum(site.root)))
    assert [can_be_read_by(each, record, site.root) for each in (3, 4, 5)] == [False, True, True]


def numbers(text):
    return {Number("e", "main", word[0], word[1:]) for word in text.split()}


def outcome(ledger, shown=None):
    rows = {each: {"number": each.number, "status": "issued"} for each in numbers(ledger if shown is None else shown)}
    return Outcome(numbers(ledger), rows)


@pytest.mark.parametrize("old_works", [True, False])
@pytest.mark.parametrize(
    ("old", "new", "moved"),
    [
        (outcome("1A 2B"), outcome("1A 2B 3C"), ""),
        (outcome("1A 2B 3C 4D"), outcome("1A 2B 3D 4C"), ""),  # not given yet
        (outcome("1A 2B", "1A"), outcome("1A 2B", "1A"), ""),  # B is hidden
        (outcome("1A 2B", "1A"), outcome("1A", "1A"), "2B"),
        (outcome("1A 2B"), outcome("1B 2A"), "1A 2B"),
        (outcome("1A 2B"), outcome("1A 2B", "1A 3B"), "2B"),
        (outcome("1A 2B"), outcome("1A 2B", "1A 2C"), "2B"),
    ],
)
def test_which_numbers_have_moved(old, new, moved, old_works):
    assert moved_numbers(numbers("1A 2B"), old if old_works else None, new) == sorted(numbers(moved))


def test_each_other_difference_is_listed():
    old, new = outcome("1A 2B 3C"), outcome("1A 2B 3D")
    new.diplomas[Number("e", "main", "2", "B")]["status"] = "withdrawn"
    old.results = {("e", "A", "hunter"): {"points": "5"}, ("e", "B", "hunter"): {"points": "5"}}
    new.results = {("e", "A", "hunter"): {"points": "6"}, ("e", "B", "hunter"): {"points": "5"}}
    assert list(differences(old, new)) == [
        "e: B, diploma 'main': status issued -> withdrawn",
        "e: C does not get the diploma 'main'",
        "e: D gets the diploma 'main'",
        "e: A: points 5 -> 6",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_a_ledger_from_a_spreadsheet_is_read(site, encoding):
    site.write("events/e/issued.csv", "sep=;\r\nAward;Number;Callsign;Uwagi\r\nmain;01;a;Łódź\r\n".encode(encoding))
    assert ledger_of(site.root) == numbers("1A")


@pytest.mark.parametrize(
    "typed", ["a/b", " github.com/a/b", "https://github.com/a/b/tree/main", "https://name:secret@github.com/a/b"]
)
def test_a_repository_is_named_as_people_copy_it(typed):
    assert public(source_named(typed)) == "https://github.com/a/b"


def test_the_updater_needs_nothing_installed(tmp_path):
    (tmp_path / "watch.zip").write_bytes(watch_archive())
    program = (
        "import site_builder.github.updating.__main__, site_builder.github.updating.installing as i; i.own_needs()"
    )
    subprocess.run(
        [sys.executable, "-S", "-c", f"import sys; sys.path.append('watch.zip'); {program}"], cwd=tmp_path, check=True
    )


def test_no_workflow_depends_on_a_python_that_github_offers(tmp_path, monkeypatch):
    assert not any(b"setup-python" in content for content in workflow_files(["en"]).values())
    commands = []

    def run(*command, **_):
        commands.append([Path(command[0]).stem, *map(str, command[1:])])
        if "import duckdb" in command or "--managed-python" in command:
            raise installing.Failed

    monkeypatch.setattr(installing, "run", run)
    installing.install_for_job(tmp_path, tmp_path / "builder")
    fetched, fallback = (each[each.index("--python") + 1] for each in commands if each[:2] == ["uv", "venv"])
    assert (fetched, fallback) == (installing.own_needs().python, sys.executable)
    assert commands[-1][-1] == str(tmp_path / installing.PINS)


def test_only_the_very_same_libraries_are_used_again():
    pins = PINS.read_text("utf-8")
    others = ("click==0.1", "awardsite @ https://files.example/a.zip", "not-installed==1")
    assert [installing.has_libraries(f"{pins}{line}\n") for line in ("# note", *others)] == [True, False, False, False]


def test_a_version_is_tagged_once_when_it_rises_and_has_notes(tmp_path):
    origin, clone = tmp_path / "origin.git", tmp_path / "clone"
    git(tmp_path, "init", "--bare", origin)
    git(tmp_path, "clone", origin, clone)
    (clone / "RELEASES.md").write_text("# Notes\n## 1.10.0\nDo this.\n## 1.9.0\nDo that.\n## 1.2.0\nOld.\n")
    for version in ("1.9.0", "1.9.0", "1.2.0", "1.10.0", "2.0.0.dev1"):
        (clone / "pyproject.toml").write_text(f'[project]\nversion = "{version}"\n')
        git(clone, "commit", "--allow-empty", "-m", version)
        release(clone)
    assert git(origin, "tag", "-n3").split() == [
        *("v1.10.0", "awardsite", "1.10.0", "Do", "this."),
        *("v1.9.0", "awardsite", "1.9.0", "Do", "that."),
    ]
    (clone / "pyproject.toml").write_text('[project]\nversion = "2.0.0"\n')
    with pytest.raises(SystemExit, match="has no notes"):
        release(clone)


def test_this_version_has_notes_and_names_the_newest_stored_format(tmp_path):
    awardsite("init", tmp_path)
    record = json.loads((tmp_path / RECORD).read_text("utf-8"))
    assert notes_by_version(REPOSITORY)[record["version"]]
    assert record["stored_format"] == len(list(REPOSITORY.glob("tests/formats/version-*")))
