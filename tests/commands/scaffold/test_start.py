"""`awardsite start`, on copies of this repository."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from site_builder.commands.scaffold.starting import LISTING, SAMPLE, SOURCES, listing_of
from tests.github.runner import git
from tests.github.template import copy_of_the_repository
from tests.output.shortcuts import only_tables, without_diplomas, without_pages  # noqa: F401
from tests.sites import EVENT, REPOSITORY, SiteFolder, awardsite, qso, snapshot

OPTIONS = ("--title", "Klub „Żagiel”", "--languages", "pl, de")


@pytest.fixture
def whole_copy(tmp_path):
    return copy_of_the_repository(tmp_path / "copy")


@pytest.fixture
def copy(tmp_path):
    """Has the sample, but only a file or two of each large folder."""
    few = (
        "site_builder/cli.py",
        "site_builder/commands/scaffold/sample.txt",
        "docs/organisers/guide.md",
        "tests/sites.py",
    )
    folder = copy_of_the_repository(
        tmp_path / "copy", ("site_builder", "docs", "tests", "benchmarks", "themes/default")
    )
    for name in few:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(REPOSITORY / name, folder / name)
    return folder


def commit(folder):
    git(folder, "init", "--initial-branch=main")
    git(folder, "add", "--all")
    git(folder, "commit", "-m", "Change the files")


def files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and ".git" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def broken_links(folder):
    pages = [folder / "README.md", *folder.glob("docs/*/*.md")]
    texts = {page: re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text("utf-8")) for page in pages}
    links = ((page, link) for page in pages for link in re.findall(r"\]\(([^):#]+)[)#]", texts[page]))
    return [(page.name, link) for page, link in links if not (page.parent / link).exists()]


def test_the_sample_is_listed_as_it_is():
    assert LISTING.read_text("utf-8").splitlines() == list(listing_of(REPOSITORY)), "run: python -m tools.list_sample"


def test_start_knows_every_part_of_this_repository():
    if not (REPOSITORY / ".git").exists():
        pytest.skip("only git knows which files belong to the repository")
    known = tuple(f"{name}/" for name in (".github", "output", *SAMPLE, *SOURCES))
    assert [name for name in git(REPOSITORY, "ls-files").splitlines() if not f"{name}/".startswith(known)] == []


@pytest.mark.parametrize("remote", [None, "", "git@github.com:Club/awards.git"], ids=["no git", "git", "remote"])
def test_start_leaves_what_init_would(whole_copy, tmp_path, remote):
    copy = whole_copy
    if remote is not None:
        commit(copy)
    if remote:
        git(copy, "config", "remote.origin.url", remote)
    assert awardsite("start", "-C", copy, *OPTIONS).exit_code == 0
    awardsite("init", tmp_path / "new", *OPTIONS, *(["--repository", "Club/awards"] if remote else []))
    assert (tmp_path / "copy-before-start.zip").exists() == (remote is None)
    left = files(copy)
    assert left.pop(".github/workflows/tests.yml")
    docs = {name: left.pop(name) for name in list(left) if name.startswith("docs/")}
    assert {name.split("/")[1] for name in docs} == {"organisers", "senders", "reference", "images"}
    readme, made = left.pop("README.md"), files(tmp_path / "new")
    assert readme.startswith(made.pop("README.md")) and b"(docs/organisers/guide.pl.md)" in readme
    assert left == made
    assert broken_links(copy) == []
    assert awardsite("check", "-C", copy).stderr == ""

    again = awardsite("start", "-C", copy)
    assert (again.exit_code, "started already" in again.stderr) == (1, True)
    assert files(copy).items() > left.items()


def test_start_runs_from_the_sources_that_it_removes(whole_copy):
    copy = whole_copy
    environment = {**os.environ, "PYTHONPATH": str(copy)}
    command = [sys.executable, "-m", "site_builder", "start"]
    done = subprocess.run(command, cwd=copy, env=environment, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr, (copy / "site_builder").exists()) == (0, "", False)
    assert "uv tool install ./.github/builder/awardsite-" in done.stdout


@pytest.mark.parametrize(
    "name",
    ["site.toml", "events/iskra-2025/event.toml", "events/ours/event.toml", "logs/iskra-2025/ours.adi", "docs/ours.md"],
)
def test_start_refuses_to_remove_a_clubs_own_work(copy, name):
    if name.startswith("docs"):
        commit(copy)
    (copy / name).parent.mkdir(exist_ok=True)
    with (copy / name).open("a") as file:
        file.write("# ours\n")
    before = snapshot(copy)
    result = awardsite("start", "-C", copy)
    assert (result.exit_code, result.stderr.startswith(f"{name}:1: error"), snapshot(copy)) == (1, True, before)


def test_start_keeps_other_files_and_sees_through_what_windows_does(copy):
    kept = ["notes.txt", "themes/club/static/logo.svg", "output/CNAME"]
    for name in (*kept, "events/Thumbs.db", "output/data/iskra-2025/diplomas.csv"):
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / name).write_text("ours")
    (copy / "output/.awardsite-files").write_text("data/iskra-2025/diplomas.csv\n")
    (copy / "site.toml").write_bytes((copy / "site.toml").read_bytes().replace(b"\n", b"\r\n"))
    assert awardsite("start", "-C", copy).exit_code == 0
    assert [(copy / name).read_text() for name in kept] == ["ours"] * 3
    assert list(files(copy / "output")) == ["CNAME"]


@pytest.mark.parametrize("history", ["no git", "no commit", "ignored"])
def test_start_keeps_a_copy_of_what_git_could_not_bring_back(copy, tmp_path, history):
    own = ["docs/zarząd/minutes.txt", "tests/ours.txt"]
    if history == "ignored":
        commit(copy)
        (copy / ".git/info").mkdir(exist_ok=True)
        (copy / ".git/info/exclude").write_text("*.txt\n")
    else:
        own.append("README.md")
    if history == "no commit":
        git(copy, "init")
    for name in own:
        (copy / name).parent.mkdir(exist_ok=True)
        (copy / name).write_text("ours")
    (tmp_path / "copy-before-start.zip").write_text("an earlier one")
    assert "copy-before-start-2.zip" in awardsite("start", "-C", copy).stdout
    with zipfile.ZipFile(tmp_path / "copy-before-start-2.zip") as kept:
        assert {kept.read(name) for name in own} == {b"ours"}
    assert (tmp_path / "copy-before-start.zip").read_text() == "an earlier one"


def test_start_changes_nothing_if_it_cannot_keep_that_copy(copy, tmp_path, monkeypatch):
    def full(*arguments):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(zipfile.ZipFile, "write", full)
    before = snapshot(tmp_path)
    result = awardsite("start", "-C", copy)
    assert (result.exit_code, "cannot be copied" in result.stderr, snapshot(tmp_path)) == (1, True, before)


def test_start_refuses_another_folder(tmp_path):
    (tmp_path / "docs").mkdir()
    assert "not a copy" in awardsite("start", "-C", tmp_path).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["docs"]


@pytest.mark.usefixtures("only_tables")
@pytest.mark.parametrize("committed", [False, True])
def test_the_samples_numbers_and_logs_do_not_come_back_but_the_clubs_own_do(copy, tmp_path, committed):
    """The sample has the names of real events, so a club may well use one."""
    commit(copy)
    awardsite("start", "-C", copy)
    if committed:
        commit(copy)
    site = SiteFolder(tmp_path / "own")
    site.event(EVENT, "iskra-2025")
    site.log(qso("DL1ZZA"), qso("DL1ZZA", band="20m"), event="iskra-2025")
    for folder in ("events/iskra-2025", "logs/iskra-2025"):
        shutil.copytree(site.root / folder, copy / folder)
    site.root, ledger = copy, copy / "events/iskra-2025/issued.csv"
    assert site.run("build", "--now", "2025-05-01").stderr == ""
    assert ledger.read_text().splitlines()[1:] == ["main,1,DL1ZZA,2025-05-01"]
    commit(copy)
    ledger.unlink()
    assert "numbers that this file lacks: DL1ZZA's 1;" in site.run("check", "--now", "2025-05-02").stderr
