import pytest

from tests.sites import EVENT
from tests.standings.numbering.repository import HEADER, LEDGER, earns, register


def ledger(site):
    return (site.root / LEDGER).read_text("utf-8")


@pytest.mark.usefixtures("whole_build")
def test_numbers_survive_late_deleted_and_restored_logs(site):
    first = site.log(earns("SP5ZZC", 14), earns("SP5ZZB", 15), earns("SP5ZZA", 15), name="first.adi")
    site.build()
    site.log(earns("SP5ZZD", 13), name="late.adi")
    site.build(now="2025-05-02")
    whole = ["1 SP5ZZC issued", "2 SP5ZZA issued", "3 SP5ZZB issued", "4 SP5ZZD issued"]
    assert register(site) == whole

    saved = first.read_bytes()
    first.unlink()
    site.log(earns("SP5ZZE", 13), name="later.adi")
    assert f"{LEDGER}:2: warning: 3 diplomas are withdrawn" in site.build(now="2025-05-03").stderr
    assert register(site)[2:] == ["3 SP5ZZB withdrawn", "4 SP5ZZD issued", "5 SP5ZZE issued"]
    assert not (site.output / "diplomas/voyage/main/SP5ZZB.pdf").exists()

    first.write_bytes(saved)
    site.build(now="2025-05-04")
    assert register(site) == [*whole, "5 SP5ZZE issued"]
    assert ledger(site).splitlines()[3:] == [
        "main,3,SP5ZZB,2025-05-01",
        "main,4,SP5ZZD,2025-05-02",
        "main,5,SP5ZZE,2025-05-03",
    ]


@pytest.mark.usefixtures("whole_build")
def test_numbering_starts_with_the_window_and_outlasts_it(site):
    site.event(EVENT + "[diplomas]\nfrom = 2025-04-22\nuntil = 2025-04-30\n")
    site.log(earns("SP5ZZA", 13))
    site.build(now="2025-04-21T23:59")
    assert register(site) == []
    assert not (site.root / LEDGER).exists()
    for now in ("2025-04-22", "2025-04-30T23:59"):
        site.build(now=now)
        assert (site.output / "diplomas/voyage/main/SP5ZZA.pdf").is_file()
    site.log(earns("SP5ZZB", 12), name="late.adi")
    site.build(now="2025-05-01")
    assert register(site) == ["1 SP5ZZA issued", "2 SP5ZZB issued"]
    assert not (site.output / "diplomas").exists()


def test_preview_and_check_record_nothing(site):
    site.log(earns("SP5ZZA", 13))
    assert site.run("check").exit_code == 0
    assert sorted(path.name for path in site.root.iterdir()) == ["events", "logs", "site.toml"]
    site.build("--preview")
    assert site.cells("diplomas", "number note") == ["1 draft"]
    assert not (site.root / LEDGER).exists()


@pytest.mark.parametrize(
    "saved",
    [
        "\ufeffaward;number;callsign;issued_on\r\nmain;7;SP5ZZB;02.05.2025\r\n;;;\r\n".encode(),
        b'sep=,\n"Award","Number","Callsign","Issued on"\n"main","7.0","sp5zzb ","5/2/2025"',
        "callsign\tissued_on\taward\tnumber\nSP5ZZB\t02/05/25\tMain\t007\n".encode("utf-16"),
        b"award,number,callsign,issued_on,\nmain,7,SP5ZZB,45779,\nmain,7,SP5ZZB,2025-05-02 00:00:00,\n",
    ],
)
def test_a_spreadsheet_may_save_it_again(site, saved):
    site.log(earns("SP5ZZA", 13), earns("SP5ZZB", 14))
    site.write(LEDGER, saved)
    assert site.build(now="2025-05-03").stderr == ""
    assert site.cells("diplomas", "number callsign issued_on") == ["7 SP5ZZB 2025-05-02", "8 SP5ZZA 2025-05-03"]
    assert ledger(site).lower().startswith(HEADER + "main,7,sp5zzb,2025-05-02\n")


def test_the_organisers_own_columns_are_kept(site):
    site.log(earns("SP5ZZA", 13), earns("SP5ZZB", 14))
    site.write(LEDGER, "award;number;callsign;issued_on;uwagi\nmain;1;SP5ZZB;2025-04-30;wysłany, 2x\n".encode("cp1250"))
    site.build()
    rows = (site.root / LEDGER).read_text("cp1250").splitlines()
    assert rows[1:] == ['main,1,SP5ZZB,2025-04-30,"wysłany, 2x"', "main,2,SP5ZZA,2025-05-01,"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "<<<<<<< HEAD\nmain,1,SP5ZZA,2025-05-01\n=======\n", "2: error: this is a mark of a merge conflict"),
        (
            HEADER + "main,1,SP5ZZA,2025-05-01\nmain,1,SP5ZZB,2025-05-01\n",
            "3: error: number 1 of 'main' is given twice",
        ),
        (HEADER + "main,1.5,SP5ZZA,2025-05-01\n", "2: error: '1.5' is not a diploma's number"),
        ("", "1: error: this is not a ledger"),
        (HEADER + "main,1,SP5Z", "2: error: '' is not a date"),
        ("main,1,SP5ZZA,2025-05-01\n", "1: error: this is not a ledger"),
    ],
)
def test_a_damaged_ledger_stops_the_build_and_stays_as_it_is(site, text, message):
    site.log(earns("SP5ZZC", 13))
    site.write(LEDGER, text)
    result = site.run("build")
    assert result.exit_code == 1
    assert result.stderr.startswith(f"{LEDGER}:{message}")
    assert ledger(site) == text
    assert not site.output.exists()


@pytest.mark.parametrize("stated", [True, False])
def test_holders_keep_their_numbers_when_an_award_is_renamed(site, stated):
    site.log(earns("SP5ZZA", 13), earns("SP5ZZB", 14), earns("SP5ZZC", 15))
    before = HEADER + "main,1,SP5ZZC,2025-04-20\nmain,2,SP5ZZB,2025-04-20\n"
    site.write(LEDGER, before)
    site.event(EVENT.replace('id = "main"', 'id = "basic"') + 'formerly = ["main"]\n' * stated)
    assert ("'main' seems to be called 'basic' now" in site.build().stderr) is not stated
    assert site.build().stderr == ""
    assert site.cells("diplomas", "award number callsign") == ["basic 1 SP5ZZC", "basic 2 SP5ZZB", "basic 3 SP5ZZA"]
    assert ledger(site).startswith(before)


def test_the_numbers_of_a_removed_award_are_kept(site):
    site.log(earns("SP5ZZA", 13))
    site.write(LEDGER, HEADER + "gold,1,SP5ZZB,2025-04-20\n")
    assert "event.toml has no award 'gold'" in site.build().stderr
    assert ledger(site) == HEADER + "gold,1,SP5ZZB,2025-04-20\nmain,1,SP5ZZA,2025-05-01\n"


def test_a_date_in_doubt_is_warned_about_and_not_rewritten(site):
    site.log(earns("SP5ZZA", 13), earns("SP5ZZB", 14))
    site.write(LEDGER, HEADER + "main,1,SP5ZZB,5/6/2025\n")
    assert site.run("check", "--now", "2025-05-20").stderr == ""
    assert site.build(now="2025-07-01").stderr.startswith(
        f"{LEDGER}:2: warning: it is not clear which number is the month"
    )
    assert ledger(site) == HEADER + "main,1,SP5ZZB,5/6/2025\nmain,2,SP5ZZA,2025-07-01\n"


def test_a_ledger_that_lost_published_numbers_is_warned_about(site):
    site.log(earns("SP5ZZA", 14), earns("SP5ZZB", 15))
    site.build("--preview")
    assert site.build().stderr == ""
    site.write(LEDGER, HEADER + "main,1,SP5ZZA,2025-05-01\n")
    assert f"{LEDGER}:1: warning: the last build published numbers that this file lacks: SP5ZZB's 2;" in (
        site.run("check").stderr
    )
    (site.root / LEDGER).unlink()
    stopped = site.run("build", "--strict")
    assert stopped.exit_code == 1
    assert "SP5ZZA's 1 and 1 more" in stopped.stderr
