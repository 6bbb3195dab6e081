"""Numbers when a callsign is corrected or an award gets another id."""

import pytest

from tests.sites import EVENT, qso
from tests.standings.numbering.repository import HEADER, LEDGER, check, commit, earns, follow_advice, register

CORRECTIONS = "events/voyage/corrections.toml"
BASIC = EVENT.replace('"main"', '"basic"')


def correct(site, right="DL1ZZB", more=""):
    site.write(CORRECTIONS, f'[[callsign]]\nlogged = "DL1ZYB"\ncorrect = "{right}"\nreason = "Miscopied"\n{more}')


def built(site):
    site.build()
    return register(site)


@pytest.fixture
def club(site):
    site.log(earns("DL1ZYB", 13), earns("SP5ZZA", 14))
    site.write(LEDGER, HEADER + "main,1,DL1ZYB,2025-04-20\nmain,2,SP5ZZA,2025-04-20\n")
    commit(site)
    return site


def test_the_number_follows_a_correction_a_second_one_and_their_removal(club):
    for right in ("DL1ZZB", "DL1ZZC", None, "DL1ZZB"):
        correct(club, right) if right else (club.root / CORRECTIONS).unlink()
        club.build("--strict")
        assert register(club) == [f"1 {right or 'DL1ZYB'} issued", "2 SP5ZZA issued"]
        assert club.cells("diplomas", "issued_on") == ["2025-04-20"] * 2
        commit(club)


def test_it_stays_once_the_log_is_put_right_and_survives_a_lost_ledger(club):
    correct(club)
    club.build()
    commit(club)
    club.log(earns("DL1ZZB", 13), earns("SP5ZZA", 14))
    (club.root / CORRECTIONS).unlink()
    assert check(club).stderr == ""
    (club.root / LEDGER).unlink()
    assert built(club) == ["1 DL1ZZB issued", "2 SP5ZZA issued"]


def test_when_both_callsigns_hold_a_number_neither_moves(club):
    correct(club, "SP5ZZA")
    assert built(club) == ["1 DL1ZYB withdrawn", "2 SP5ZZA issued"]
    (club.root / CORRECTIONS).unlink()
    assert built(club) == ["1 DL1ZYB issued", "2 SP5ZZA issued"]


def test_a_correction_taken_back_returns_the_number_though_the_other_earns_it_too(club):
    club.log(earns("DL1ZZB", 15), name="late.adi")
    correct(club)
    assert built(club) == ["1 DL1ZZB issued", "2 SP5ZZA issued"]
    (club.root / CORRECTIONS).unlink()
    assert built(club) == ["1 DL1ZYB issued", "2 SP5ZZA issued", "3 DL1ZZB issued"]


def test_one_contact_that_was_someone_elses_does_not_give_the_number_away(club):
    club.log(qso("DL1ZZB", "2025-04-16 10:00"), name="late.adi")
    correct(club, more='band = "20m"\n')
    assert built(club) == ["1 DL1ZYB withdrawn", "2 SP5ZZA issued", "3 DL1ZZB issued"]


def test_a_callsign_corrected_in_the_ledger_too_is_no_loss(club):
    correct(club)
    club.write(LEDGER, (club.root / LEDGER).read_text().replace("DL1ZYB", "DL1ZZB"))
    assert check(club).stderr == ""


def send(site, call, *more):
    log = earns(call, 13) + earns("SP5ZZA", 14) + qso("OK1ZZC") + "".join(more)
    (site.root.parent / "SQ8ZZA.adi").write_text(log)
    added = site.run("add", str(site.root.parent / "SQ8ZZA.adi"), "--now", "2025-04-20")
    assert added.exit_code == 0, added.stderr


def test_the_number_follows_a_log_that_is_sent_again_and_goes_back_with_it(site):
    for call in ("DL1ZYB", "DL1ZZB/P", "DL1ZYB", "DL1ZYC"):
        send(site, call)
        site.build("--strict")
        assert register(site) == [f"1 {call[:6]} issued", "2 SP5ZZA issued"]
        commit(site)
    last = max((site.root / "logs/voyage/uploads/SQ8ZZA").iterdir()).stem.partition("-")[2]
    assert site.run("remove", "--event", "voyage", "--station", "SQ8ZZA", "--upload", last).exit_code == 0
    site.build("--strict")
    assert register(site) == ["1 DL1ZYB issued", "2 SP5ZZA issued"]


def test_a_correction_that_the_activator_makes_too_is_not_warned_of(site):
    send(site, "DL1ZYB")
    correct(site)
    send(site, "DL1ZZB")
    assert check(site).stderr == ""
    correct(site, "DL1ZZC")
    assert "matches nothing" in check(site).stderr


@pytest.mark.parametrize(
    ("right", "others"),
    [("G4ZZD", ""), ("DL1ZZB", qso("DL1ZYB", "2025-04-16 10:00"))],
    ids=["unlike callsigns", "the first is a hunter too"],
)
def test_a_log_that_is_sent_again_gives_no_number_to_another_person(site, right, others):
    send(site, "DL1ZYB", others)
    site.build()
    send(site, right, others)
    assert built(site) == ["1 DL1ZYB withdrawn", "2 SP5ZZA issued", f"3 {right} issued"]


def test_a_guessed_rename_writes_no_line_for_one_who_does_not_earn_it_and_keeps_their_number(club):
    club.write(LEDGER, (club.root / LEDGER).read_text() + "main,3,SP5ZZX,2025-04-20\n")
    club.event(BASIC)
    club.log(earns("SP5ZZB", 15), name="late.adi")
    assert built(club) == ["1 DL1ZYB issued", "2 SP5ZZA issued", "4 SP5ZZB issued"]
    assert "basic,3" not in (club.root / LEDGER).read_text()
    club.log(earns("SP5ZZX", 16), name="later.adi")
    club.build("--strict")
    assert register(club)[2] == "3 SP5ZZX issued"


def test_a_doubtful_rename_stops_the_build_until_the_organiser_decides(club):
    rules = BASIC + 'regions = ["PL"]\n'
    club.event(rules)
    stopped = check(club)
    assert (stopped.exit_code, 'formerly = ["main"]' in stopped.stderr) == (1, True)
    follow_advice(club, stopped.stderr, rules)
    club.build("--strict")
    assert register(club) == ["1 SP5ZZA issued"]
    club.event(rules + 'formerly = ["main"]\n')
    assert "take the old id out of formerly" in check(club).stderr
