import pytest

from tests.sites import EVENT, qso, snapshot
from tests.standings.numbering.repository import HEADER, LEDGER, check, commit, earns, follow_advice, register

TWO = EVENT + '[[awards]]\nid = "any"\ntitle = "Any"\n'
ROWS = "main,1,SP5ZZA,2025-05-01\nmain,2,SP5ZZT,2025-05-01\nmain,3,SP5ZZU,2025-05-01\nmain,4,SP5ZZB,2025-05-01\n"
AFRESH = ["1 SP5ZZA issued", "2 SP5ZZB issued"]


@pytest.fixture
def club(site):
    site.log(earns("SP5ZZA", 13), earns("SP5ZZB", 14))
    site.write(LEDGER, HEADER + ROWS)
    commit(site)
    return site


def renumber(site, *more):
    result = site.run("renumber", "--event", "voyage", "--now", "2025-05-01", *more)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def test_it_lists_the_numbers_and_waits_for_yes(club):
    before = snapshot(club.root)
    said = renumber(club)
    assert "gives up 4 diploma numbers" in said
    assert "SP5ZZT" in said
    assert snapshot(club.root) == before


@pytest.mark.parametrize("committed", [True, False])
def test_the_guard_respects_it_and_guards_the_new_numbers(club, committed):
    club.build()
    renumber(club, "--yes")
    if committed:
        commit(club)
    club.build("--strict")
    assert register(club) == AFRESH
    commit(club)
    (club.root / LEDGER).unlink()
    club.log(earns("SP5ZZC", 12), name="late.adi")
    club.build()
    assert register(club) == [*AFRESH, "3 SP5ZZC issued"]
    commit(club)
    renumber(club, "--yes")
    club.build("--strict")
    assert register(club)[0] == "1 SP5ZZC issued"


def test_it_gives_up_numbers_that_only_git_still_has(club):
    (club.root / LEDGER).unlink()
    commit(club)
    assert "gives up 4" in renumber(club, "--yes")
    club.build("--strict")
    assert register(club) == AFRESH


def test_one_award_goes_with_its_old_ids_and_the_others_stay(club):
    club.event(TWO.replace('"main"', '"basic"'))
    club.write(LEDGER, HEADER + ROWS + ROWS.replace("main", "basic") + "any,7,SP5ZZB,2025-05-01\n")
    renumber(club, "--award", "Basic", "--yes")
    club.build("--strict")
    assert register(club) == [*AFRESH, "7 SP5ZZB issued", "8 SP5ZZA issued"]


def test_wrong_names_and_nothing_to_do(site):
    assert site.run("renumber", "--event", "voyag").exit_code == 2
    assert site.run("renumber", "--event", "voyage", "--award", "mian").exit_code == 2
    assert "nothing to give up" in renumber(site, "--yes")


def test_withdrawals_are_one_warning_that_can_be_acknowledged(club):
    [said] = check(club).stderr.splitlines()
    assert "2 diplomas are withdrawn" in said
    follow_advice(club, said)
    club.build("--strict")
    club.write(LEDGER, HEADER + ROWS + "main,5,SP5ZZV,2025-05-01\nmain,6,SP5ZZA,2025-05-01\n")
    said = check(club).stderr
    assert "diploma 5 of 'main' is withdrawn" in said
    assert "SP5ZZA has two numbers" in said
    follow_advice(club, said)
    club.log(earns("SP5ZZT", 15), earns("SP5ZZW", 15), name="late.adi")
    club.build("--strict")
    assert {"2 SP5ZZT issued", "7 SP5ZZW issued"} < set(register(club))


@pytest.mark.parametrize(("typed", "code"), [("[2, 3]", 0), ('"2 \u2013 3"', 0), ('"3 2"', 0), ('"all"', 1)])
def test_ways_to_type_the_numbers(club, typed, code):
    club.event(f"{EVENT}[numbers]\nwithdrawn = {{ Main = {typed} }}\n")
    assert club.run("check", "--strict").exit_code == code


def test_no_number_before_the_start_and_a_warning_of_the_future(site):
    site.log(qso("SP5ZZT", "2025-04-12 10:00"), qso("SP5ZZT", "2025-04-13 10:00"))
    assert "log.adi:2: warning: this log has 2 contacts dated in the future" in site.build(now="2025-04-11").stderr
    assert not (site.root / LEDGER).exists()
    assert "log.adi:3: warning: this log has 1 contact dated in the future" in check(site, "2025-04-13").stderr
    assert check(site, "2025-04-13T10:00").stderr == ""
