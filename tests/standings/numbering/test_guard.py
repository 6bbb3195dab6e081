"""Whatever happens to the ledger, its numbers come back or the build stops."""

import shutil
import subprocess

import pytest

from site_builder.standings.numbering.history import history_of
from tests.github.stand_in import git
from tests.sites import EVENT, SITE, SiteFolder, snapshot
from tests.standings.numbering.repository import HEADER, LEDGER, check, commit, earns, follow_advice, register

# Numbered afresh, the order would be the reverse.
ROWS = ["main,1,SP5ZZC,2025-04-20\n", "main,2,SP5ZZB,2025-04-21\n", "main,3,SP5ZZA,2025-04-22\n"]
WHOLE = HEADER + "".join(ROWS)
REGISTER = ["1 SP5ZZC issued", "2 SP5ZZB issued", "3 SP5ZZA issued"]


def numbered(site, top=None):
    site.log(earns("SP5ZZA", 13), earns("SP5ZZB", 14), earns("SP5ZZC", 15))
    for count in (1, 3):
        site.write(LEDGER, HEADER + "".join(ROWS[:count]))
        commit(site, top)
    return site


@pytest.fixture(scope="module")
def first_club(tmp_path_factory):
    return numbered(SiteFolder(tmp_path_factory.mktemp("club")))


@pytest.fixture
def club(first_club, tmp_path):
    return SiteFolder(shutil.copytree(first_club.root, tmp_path / "site"))


def damage(site, text):
    site.write(LEDGER, text) if text is not None else (site.root / LEDGER).unlink()


@pytest.mark.parametrize(
    ("text", "commits"),
    [(None, 0), (None, 3), ("", 1), (HEADER, 1), (HEADER + ROWS[0], 2), (HEADER + ROWS[0] + ROWS[2], 0)],
)
def test_lost_lines_come_back_with_their_dates(club, text, commits):
    damage(club, text)
    club.log(earns("SP5ZZD", 12), name="late.adi")
    for _ in range(commits):
        commit(club)
    assert f"{LEDGER}:1: warning: git's history has numbers that this file lacks" in club.build().stderr
    assert register(club) == [*REGISTER, "4 SP5ZZD issued"]
    assert set(ROWS) < set((club.root / LEDGER).read_text().splitlines(keepends=True))
    club.build("--strict")


def test_check_and_preview_write_nothing(club):
    damage(club, None)
    before = snapshot(club.root)
    assert "this file lacks" in check(club).stderr
    assert snapshot(club.root) == before
    club.build("--preview")
    assert register(club) == REGISTER
    assert not (club.root / LEDGER).exists()


@pytest.mark.parametrize(("old", "new"), [("1,SP5ZZC", "1,SP5ZZX"), ("1,SP5ZZC", "7,SP5ZZC")])
def test_an_edited_line_stops_the_build_until_it_is_put_back(club, old, new):
    damage(club, WHOLE.replace(old, new))
    commit(club)
    commit(club)
    stopped = check(club)
    assert stopped.exit_code == 1
    assert f"{LEDGER}:2: error: a recorded number has changed" in stopped.stderr
    assert ROWS[0].strip() in stopped.stderr
    damage(club, WHOLE)
    commit(club)
    assert check(club).stderr == ""


def test_a_line_may_be_changed_on_purpose(club):
    version = git(club.root, "rev-parse", f"HEAD:{LEDGER}")[:7]
    damage(club, WHOLE.replace("1,SP5ZZC", "7,SP5ZZC"))
    assert f"version {version}" in check(club).stderr
    club.event(f'{EVENT}[numbers]\non_purpose = ["{version}"]\n')
    assert check(club).stderr == ""
    commit(club)
    damage(club, None)
    club.build()
    assert register(club) == [*REGISTER[1:], "7 SP5ZZC issued"]


def test_saving_sorting_and_annotating_lose_nothing_and_notes_come_back(club):
    rows = "".join(row.replace(",", ";").replace("\n", ";sent\r\n") for row in reversed(ROWS))
    damage(club, "\ufeffaward;number;callsign;issued_on;post\r\n" + rows)
    commit(club)
    assert check(club).stderr == ""
    damage(club, None)
    club.build()
    assert "main,1,SP5ZZC,2025-04-20,sent\n" in (club.root / LEDGER).read_text()


def test_an_id_changed_in_both_files_is_no_loss(club):
    damage(club, WHOLE.replace("main", "basic"))
    club.event(EVENT.replace('"main"', '"basic"'))
    assert check(club).stderr == ""


@pytest.mark.parametrize(("text", "committed"), [(None, True), (None, False), (HEADER + ROWS[0], True), (WHOLE, True)])
def test_the_numbers_follow_a_renamed_event(club, text, committed):
    damage(club, text)
    for folder in ("events", "logs"):
        (club.root / folder / "voyage").rename(club.root / folder / "spring")
    if committed:
        commit(club)
    assert ("under events/voyage" in club.build().stderr) is (text != WHOLE)
    assert register(club, "spring") == REGISTER
    club.build("--strict")


def test_an_event_that_only_may_be_the_same_stops_the_build(club):
    shutil.rmtree(club.root / "events/voyage")
    shutil.rmtree(club.root / "logs/voyage")
    club.event(EVENT, "spring")
    club.log(earns("SP5ZZA", 13), event="spring")
    stopped = check(club)
    assert (stopped.exit_code, "events/voyage/issued.csv gave some" in stopped.stderr) == (1, True)
    follow_advice(club, stopped.stderr, event="spring")
    club.build("--strict")
    assert register(club, "spring") == ["1 SP5ZZA issued"]


def test_next_years_event_does_not_inherit_from_a_deleted_one(club):
    log = (club.root / "logs/voyage/log.adi").read_text()
    for folder in ("events", "logs"):
        shutil.rmtree(club.root / folder / "voyage")
    club.event(EVENT.replace("2025", "2026"), "next")
    club.write("logs/next/log.adi", log.replace("2025", "2026"))
    commit(club)
    club.build("--strict", now="2026-05-01")
    assert register(club, "next")[0] == "1 SP5ZZA issued"


def test_a_ledger_left_behind_or_misnamed_stops_the_build(site):
    site.log(earns("SP5ZZA", 13))
    for name, said in [
        ("events/old/issued.csv", "move issued.csv"),
        ("events/voyage/issued (1).csv", "seems to hold its numbers"),
        ("events/issued.csv", "seems to hold its numbers"),
    ]:
        path = site.write(name, WHOLE)
        stopped = check(site)
        assert (stopped.exit_code, said in stopped.stderr) == (1, True)
        shutil.rmtree(path.parent) if "old" in name else path.unlink()


def test_sites_in_subfolders_are_kept_apart_and_may_move(tmp_path):
    first, second = numbered(SiteFolder(tmp_path / "a [1]/żółw"), tmp_path), SiteFolder(tmp_path / "b")
    second.log(earns("SP5ZZA", 13), earns("SP5ZZB", 14), earns("SP5ZZC", 15))
    assert check(second).stderr == ""
    damage(first, None)
    assert "this file lacks" in check(first).stderr
    moved = SiteFolder(first.root.rename(tmp_path / "c"))
    commit(moved, tmp_path)
    moved.build()
    assert register(moved) == REGISTER


def merge(site, ours, theirs, kept, author):
    git(site.root, "checkout", "-b", "online")
    site.write(LEDGER, WHOLE + theirs)
    git(site.root, "commit", "-am", "Record new diploma numbers", f"--author={author} <a@example.org>")
    git(site.root, "checkout", "main")
    site.write(LEDGER, WHOLE + ours)
    commit(site)
    git(site.root, "merge", "--strategy=ours", "--no-commit", "online")
    site.write(LEDGER, WHOLE + kept)
    commit(site)


@pytest.mark.parametrize("keeps_published", [True, False])
def test_a_merge_must_keep_what_was_published(club, keeps_published):
    ours, theirs = "main,4,SP5ZZD,2025-04-23\n", "main,4,SP5ZZE,2025-04-23\n"
    merge(club, ours, theirs, theirs if keeps_published else ours, "github-actions[bot]")
    result = check(club)
    assert result.exit_code == (0 if keeps_published else 1)
    assert (theirs.strip() in result.stderr) is not keeps_published


@pytest.mark.parametrize("keeps_own", [True, False])
def test_without_publish_a_merge_must_keep_the_numbers_of_its_own_branch(club, keeps_own):
    ours, theirs = "main,4,SP5ZZD,2025-04-23\n", "main,4,SP5ZZE,2025-04-23\n"
    merge(club, ours, theirs, ours if keeps_own else theirs, "Anna")
    result = check(club)
    assert (result.exit_code, ours.strip() in result.stderr) == ((0, False) if keeps_own else (1, True))


def test_a_new_event_in_a_renamed_events_folder_takes_none_of_its_numbers(club):
    rules = (club.root / "events/voyage/event.toml").read_text()
    for folder in ("events", "logs"):
        (club.root / folder / "voyage").rename(club.root / folder / "old")
    club.event(rules.replace("2025-", "2026-"))
    club.build()
    assert register(club) == []
    assert (club.root / "events/old/issued.csv").read_text() == WHOLE


def test_a_number_given_twice_is_mended_as_the_error_says(club):
    damage(club, WHOLE + "main,3,SP5ZZX,2025-04-22\n")
    commit(club)
    damage(club, WHOLE)
    assert check(club).stderr == ""


def test_numbers_given_afresh_and_published_long_ago_stand(club):
    damage(club, HEADER + "main,1,SP5ZZA,2025-04-25\nmain,2,SP5ZZB,2025-04-25\nmain,3,SP5ZZC,2025-04-25\n")
    assert check(club).exit_code == 1
    commit(club)
    said = club.build().stderr
    assert "had other numbers of 'main'" in said
    follow_advice(club, said)
    club.build("--strict")
    assert register(club)[0] == "1 SP5ZZA issued"


@pytest.mark.parametrize("renamed", [False, True])
def test_without_git_the_last_build_gives_the_numbers_back(club, renamed):
    (club.root / ".git").rename(club.root.parent / "elsewhere")
    club.build()
    damage(club, None)
    for folder in ("events", "logs") * renamed:
        (club.root / folder / "voyage").rename(club.root / folder / "spring")
    assert "the last build published numbers" in club.build().stderr
    assert register(club, "spring" if renamed else "voyage") == REGISTER


def test_the_last_build_cannot_give_back_a_hidden_number(site):
    site.write("site.toml", SITE + 'hidden = ["SP5ZZB"]\n')
    site.log(earns("SP5ZZA", 13), earns("SP5ZZB", 14))
    site.build()
    damage(site, None)
    stopped = check(site)
    assert (stopped.exit_code, "hidden callsigns" in stopped.stderr) == (1, True)


def test_a_build_says_when_it_cannot_see_the_history(club, tmp_path, monkeypatch):
    club.log(earns("SP5ZZD", 12), name="late.adi")
    commit(club)
    git(tmp_path, "clone", "--depth=1", club.root.as_uri(), "shallow")
    shallow = SiteFolder(tmp_path / "shallow")
    assert check(shallow).stderr == ""
    assert "git fetch --unshallow" in shallow.build().stderr
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "git is not installed" in club.build().stderr
    club.build("--strict")


def test_a_repository_without_commits_is_no_problem(site):
    git(site.root, "init")
    site.log(earns("SP5ZZA", 13))
    site.build("--strict")


def test_the_number_of_git_processes_does_not_grow_with_the_site(club, monkeypatch):
    started, start = [], subprocess.Popen.__init__

    def counting(self, arguments, *more, **named):
        started.append(arguments[0])
        start(self, arguments, *more, **named)

    for number in range(5):
        club.event(EVENT, f"other-{number}")
        club.write(f"events/other-{number}/issued.csv", WHOLE)
        commit(club)
    monkeypatch.setattr(subprocess.Popen, "__init__", counting)
    assert club.run("sql", "select 1").exit_code == 0
    assert started.count("git") == 5


OLD_LISTING, NEW_LISTING = "site_builder/scaffold/sample.txt", "site_builder/commands/scaffold/sample.txt"


@pytest.mark.parametrize("listings", [[OLD_LISTING], [NEW_LISTING], [OLD_LISTING, NEW_LISTING]])
def test_history_begins_where_the_samples_listing_goes_and_not_where_it_moves(site, listings):
    def remembered():
        with history_of(site.root) as history:
            return [history.content(change.new).decode() for change in history.changes(LEDGER) if change.commit]

    site.write("site.toml", "sample = true\n" + SITE)
    site.write(LEDGER, WHOLE)
    for listing in listings:
        shutil.rmtree(site.root / "site_builder", ignore_errors=True)
        site.write(listing, "events/voyage\n")
        commit(site)
        assert remembered() == [WHOLE]
    shutil.rmtree(site.root / "site_builder")
    damage(site, None)
    assert remembered() == []
    commit(site)
    assert remembered() == []
