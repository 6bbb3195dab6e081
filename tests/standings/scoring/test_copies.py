"""Each case is an event of one site, so that one run scores them all."""

from dataclasses import dataclass

import pytest

from tests.sites import EVENT, SiteFolder, qso
from tests.standings.scoring.scored import Scored


def at(clock="12:00", band="40m", mode="SSB", call="DL1ZZA", day=13, **fields):
    return qso(call, f"2025-04-{day} {clock}", band, mode, **fields)


def heard(clock="12:00", band="40m", mode="FT8", call="SQ8ZZA", **fields):
    return at(clock, band, mode, call, station=None, **fields)


def fix(kind, keys):
    return f'[[{kind}]]\nreason = "Why"\n' + keys.replace("; ", "\n") + "\n"


@dataclass
class Case:
    logs: list[str]
    contacts: list[str]
    warnings: tuple[str, ...] = ()
    corrections: str = ""
    rules: str = EVENT
    listener: tuple[str, ...] = ()


def with_rules(contacts="", points="[[points]]\nvalue = 5"):
    return EVENT.replace("[[points]]\nvalue = 5", f"[contacts]\n{contacts}\n{points}")


def rows(**values):
    return "".join(f'[[points]]\nmodes = ["{mode}"]\nvalue = {value}\n' for mode, value in values.items())


ONE, FT8 = ["DL1ZZA 12:00 40m SSB 5"], "DL1ZZA 12:00 40m FT8 5"
THREE = [f"DL{n}ZZA 12:0{n} 40m SSB 5" for n in range(3)]
CASES = {
    "each copy lacks another value": Case([at(band=None), at(mode=None), at(band=None, mode=None)], ONE),
    "ever vaguer modes": Case([at(mode=m) for m in ("DATA", "FT4", "MFSK", "DG")], ["DL1ZZA 12:00 40m FT4 5"]),
    "phone is also FM": Case([at(mode="PH"), at(mode="FM")], ["DL1ZZA 12:00 40m FM 5"]),
    "a vague copy beside two exact ones": Case(
        [at() + at(band="20m", rst_sent=None), at(band=None)],
        ["DL1ZZA 12:00 20m SSB no_reports", *ONE],
        rules=with_rules("reports = true"),
    ),
    "a chain": Case([at("12:03"), at("12:01", None, time_off="1203"), at(mode=None, time_off="1201")], ONE),
    "a chain stops at a log that holds both": Case(
        [at(time_off="1201") + at("12:03"), at("12:01", time_off="1203")], [*ONE, "DL1ZZA 12:03 40m SSB repeat"]
    ),
    "over midnight with no end date": Case(
        [at("23:59", time_off="0001"), at("00:01", day=14)], ["DL1ZZA 23:59 40m SSB 5"]
    ),
    "a change of band is no copy": Case([at(time_off="1201"), at("12:01", "20m")], [*ONE, "DL1ZZA 12:01 20m SSB 5"]),
    "a contradiction": Case([at(), at(mode="CW")], ["DL1ZZA 12:00 40m CW 5", *ONE], ("40m CW here but 40m SSB",)),
    "a contradiction that is struck": Case(
        [at(), at(mode="CW")],
        ["DL1ZZA 12:00 40m CW struck", *ONE],
        corrections=fix("strike", 'callsign = "DL1ZZA"; mode = "CW"'),
    ),
    "a strike by what only one copy says": Case(
        [at(band=None, time_off="1201"), at("12:01", mode=None)],
        ["DL1ZZA 12:00 40m SSB struck"],
        corrections=fix("strike", 'callsign = "DL1ZZA"; band = "40m"; mode = "SSB"; time = 2025-04-13T12:01:00'),
    ),
    "a miscopy by what only one copy says": Case(
        [at(call="DL1ZYA"), at(call="DL1ZYA", band=None), at(mode="PHONE")],
        ONE,
        corrections=fix("callsign", 'logged = "DL1ZYA"; correct = "DL1ZZA"; band = "40m"'),
    ),
    "a shifted log under a second name": Case(
        [at("14:00"), at("14:00", band=None)],
        ONE,
        corrections=fix("shift", 'station = "SQ8ZZA"; log = "0.adi"; hours = -2'),
    ),
    "one log under two stations": Case(
        ["".join(at(f"12:0{n}", call=f"DL{n}ZZA", station=s) for n in range(3)) for s in ("SQ8ZZA", "SQ8ZZB")],
        sorted(THREE * 2),
        ("both SQ8ZZA and SQ8ZZB",),
    ),
    "a corrected copy ends every warning": Case(
        [
            at(band="41m") + at(mode=None) + at(station=None) + at(freq="14.2"),
            at(call=None) + at("25:00") + at(day=33) + at(call="DLOZZA"),
            at(),
        ],
        ONE,
    ),
    "another contact ends none": Case(
        [at("25:00") + at("13:00") + at("14:00", None), at("13:00")],
        ["DL1ZZA 13:00 40m SSB 5", "DL1ZZA 14:00 None SSB 5"],
        ("unreadable time", "no band"),
    ),
    "band and frequency disagree": Case([at(freq="14.2")], ONE, ("frequency is in another band",)),
    "the frequency was right": Case([at(band="20m", freq="7.1"), at(freq="7.1")], ONE),
    "marks hold for every copy": Case(
        [at(qso_complete="NIL") + at("13:00", app_dxlog_xqso="Y") + at("14:00", app_n1mm_claimedqso=0), at("13:00")],
        [],
        ("not completed", "X-QSO"),
    ),
    "a mark is taken back": Case([at(qso_complete="N"), at(qso_complete="Y")], ONE),
    "a second try in the same minute": Case([at(qso_complete="N") + at()], ONE),
    "O for zero": Case([at(call="DLOZZA")], [], ("letter O",)),
    "O for zero is corrected where the correction says": Case(
        [at(call="DLOZZA/P") + at(call="DLOZZA", band="20m")],
        ["DL0ZZA 12:00 40m SSB 5"],
        ("letter O",),
        fix("callsign", 'logged = "DLOZZA"; correct = "DL0ZZA"; band = "40m"'),
    ),
    "brackets and a program's own mode": Case([at(call="<DL1ZZA>", mode=None, app_lotw_modegroup="PHONE")], ONE),
    "a vague mode is the only one allowed": Case(
        [at(mode="DG") + at("13:00", mode="FT8") + at("14:00", mode="PH")],
        [FT8, "DL1ZZA 13:00 40m FT8 repeat", "DL1ZZA 14:00 40m SSB mode"],
        rules=with_rules('modes = ["CW", "FT8"]'),
    ),
    "a vague mode takes the lowest row that may fit": Case(
        [at(mode="DG") + at("13:00", mode="PH")],
        ["DL1ZZA 12:00 40m DIGI 6", "DL1ZZA 13:00 40m SSB 9"],
        rules=with_rules(points=rows(RTTY=7, FT8=6, FM=1, SSB=9)),
    ),
    "a listener's words are all tried": Case(
        [at(mode="FT8", call="HF25AB")],
        ["DE1ZZZ 12:00 40m FT8 5 HF25AB", "HF25AB 12:00 40m FT8 5"],
        listener=(heard(mode="DIGI", comment="FT8CN at JO90AA, wkd HF25AB"),),
    ),
    "a listener's unconfirmed words are dropped": Case(
        [at(mode="FT8")],
        ["DE1ZZZ 12:00 40m FT8 5 DL1ZZA", "DE1ZZZ 15:00 40m FT8 not_in_log", FT8],
        listener=(heard(comment="DL1ZZA") + heard("15:00", comment="at SP9ZZX's"), heard(band=None) + heard(mode="DG")),
    ),
}


@pytest.fixture(scope="module")
def scored(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("copies"))
    for number, case in enumerate(CASES.values()):
        site.event(case.rules, f"e{number}")
        site.write(f"events/e{number}/corrections.toml", case.corrections)
        for folder, logs in (("", case.logs), ("swl/DE1ZZZ/", case.listener)):
            for name, log in enumerate(logs):
                site.log(log, name=f"{folder}{name}.adi", event=f"e{number}")
    return Scored(site.root, "2025-05-01")


@pytest.mark.parametrize("name", CASES)
def test_contacts_and_warnings(scored, name):
    case, event = CASES[name], f"e{list(CASES).index(name)}"
    outcome = "concat_ws(' ', if(status = 'counted', number_text(points), status), other)"
    query = (
        f"select callsign, strftime(time, '%H:%M'), band, mode, {outcome} from contacts where event = ? order by all"
    )
    assert scored.lines(query, event) == case.contacts
    said = [str(problem) for problem in scored.problems if f"/{event}/" in problem.path]
    said = [line for line in said if "no contact in this log" not in line]
    assert len(said) == len(case.warnings), said
    assert all(words in line for words, line in zip(case.warnings, said, strict=True)), said
