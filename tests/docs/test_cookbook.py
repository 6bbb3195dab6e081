"""Each example of the cookbook, taken from its page and run. Every result here is worked out from its prose."""

import re
from datetime import datetime, timedelta

import pytest

from site_builder.build import Options, build
from site_builder.problems import Problems
from tests.sites import REPOSITORY, SiteFolder, qso
from tests.standings.scoring.scored import Scored

PAGE = (REPOSITORY / "docs/organisers/cookbook.md").read_text("utf-8")
EXAMPLES = {f"e{n}": text for n, text in enumerate(re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL))}
EXAMPLES["e8-own-slots"] = EXAMPLES["e8"].replace("value = 0.1\n", 'value = 0.1\nrepeat = ["band"]\n')
NOW = "2027-12-01"
PL, PL2, PL3, EU, DX = "SP9ZZP", "SQ3ZZQ", "SO7ZZR", "DL1ZZE", "JA1ZZX"
HF = ["80m", "40m", "30m", "20m", "17m", "15m", "12m", "10m"]
CASTLES = [f"SN5ZZ{letter}" for letter in "ABCDEFGHIJ"]
HARBOURS = [f"SN6ZZ{letter}" for letter in "ABCDEFGHIJKLM"]


def worked(call, *contacts, start="2027-05-01 10:00"):
    """A hunter's contacts, a minute apart, each as "STATION [band [mode [days later or RPT]]]"."""
    records = []
    for minute, contact in enumerate(contacts):
        words = contact.split()
        station, band, mode, more = words + ["", "40m", "SSB", "0"][len(words) :]
        time = datetime.fromisoformat(start) + timedelta(days=0 if more == "RPT" else int(more), minutes=minute)
        records.append(
            qso(call, f"{time:%Y-%m-%d %H:%M}", band, mode, station, prop_mode=more * (more == "RPT") or None)
        )
    return records


def made(call, station, clock, band="40m", mode="SSB", day=1, **fields):
    return qso(call, f"2027-05-0{day} {clock}", band, mode, station, **fields)


def each(template, values):
    return [template.format(value) for value in values]


SLOTS = ["SN4ZZA 40m FT8", "SN4ZZA 40m FT4", "SN4ZZA 40m RTTY", "SN4ZZA 40m SSB", "SN4ZZA 40m FM", "SN4ZZB 20m RTTY"]
LOGS = {
    "e0": worked(PL, "HF60ZZZ", "HF60ZZZ 20m", "HF60ZZZ 40m SSB 1") + worked(EU, "HF60ZZZ", "HF60ZZZ", "HF60ZZZ 20m"),
    "e1": [
        *worked(PL, "HF60ZZZ", "SN60ZZY", "SP1ZZA", "SP2ZZB", "SP3ZZC", "SP4ZZD", "SP5ZZE", "SP6ZZF", "SP7ZZG"),
        *worked(PL2, "HF60ZZZ", "SN60ZZY", "HF60ZZZ 40m CW", "HF60ZZZ 40m FT8", "HF60ZZZ 40m RTTY", "SN60ZZY 20m"),
        *worked(PL2, "SP1ZZA 2m FM", "SN60ZZY 40m SSB 1", start="2027-05-02 10:00"),
        *worked(EU, "HF60ZZZ", "SN60ZZY", "SP1ZZA", "SP2ZZB"),
        *worked(DX, "HF60ZZZ", "HF60ZZZ 20m"),
    ],
    "e2": [
        *worked(PL, *each("SN1ZZ{}", "ABCDE")),
        *worked(PL2, *each("SN1ZZ{}", "ABCD"), "SN1ZZE 2m FM RPT", "SN1ZZA 20m CW 1"),
        *worked(EU, "SN1ZZA", "SN1ZZB"),
        *worked(DX, "SN1ZZA", "SN1ZZA 20m"),
    ],
    "e3": [
        *worked(PL, *each("SP1ZZA 40m SSB {}", range(4)), "HF60ZZZ 40m SSB 5", "SP2ZZB 40m SSB 5", "SP5ZZE 40m SSB 5"),
        *worked(PL, "SP6ZZF", start="2027-09-30 21:59"),
        *worked(PL2, "HF60ZZZ", "HF60ZZZ 40m SSB 1", "SP3ZZC 40m SSB 1", "SP3ZZC 20m SSB 1", "SP3ZZC 20m CW 1"),
        # Midnight in Warsaw: the break begins, and the event ends.
        *worked(EU, "SP4ZZD", "SP2ZZB", start="2027-07-04 21:59"),
        *worked(EU, "SP6ZZF", start="2027-09-30 22:00"),
    ],
    "e4": [
        *worked(PL, "SN9ZZA", "SN9ZZB", "SN9ZZC"),
        *worked(PL2, "SN9ZZA", "SN9ZZB", "SN9ZZC 2m FM RPT"),
        *worked(EU, "SN9ZZB", start="2027-05-01 09:00"),
        *worked(PL3, "SN9ZZA 2m FM RPT"),
    ],
    "e5": [
        *worked(PL, *each("SN2ZZ{}", "BALTYK"), *each("SN2ZZB {}", HF[3:7])),
        *worked(PL2, *each("SN2ZZ{}", "BALTY"), *each("HF60ZZZ {}", HF[:6])),
        *worked(PL3, *each("SN2ZZ{}", "BALT"), *each("HF60ZZZ {}", HF)),
        *worked(EU, *each("SN2ZZ{}", "BALTYK"), *each("SN2ZZB {}", HF[3:6])),
        *worked(DX, *each("SN2ZZ{}", "BALT")),
    ],
    "e6": [
        *worked(PL, *each("SN3ZZA {} CW", HF), "SN3ZZA 40m CW 1", "SN3ZZB 40m SSB 1", "SN3ZZB 20m SSB 1"),
        *worked(EU, "SN3ZZA 40m FT8", "SN3ZZB 40m RTTY", "SN3ZZC", "SN3ZZC 160m CW", "SN3ZZC 10m FM"),
    ],
    "e7": [
        *worked(PL, *each("SP2ZZC {} CW", HF[:5]), "SQ8ZZA 40m CW", "SQ8ZZA"),
        *worked(PL2, *each("SP2ZZC {} CW", HF[:5]), "SP2ZZC 40m FT8", "SQ8ZZB 40m FT8"),
        *worked(PL3, *each("SP2ZZC {}", HF[:5])),
        *worked(EU, *each("SP2ZZC {} CW", HF[:3]), "SQ8ZZA"),
        *worked("SQ8ZZA", *each("SP2ZZC {} CW", HF[:6])),
    ],
    "e8": [
        *worked(PL, *SLOTS),
        *worked(EU, *each("SN4ZZA {} FT8", HF), "SN4ZZB 40m FT4", "SN4ZZC 40m FT4"),
    ],
    "e8-own-slots": worked(PL, *SLOTS),
    "e9": [
        *worked(PL, *each("{} 80m", CASTLES[:7]), *each("{} 40m", CASTLES[3:]), *each("{} 20m", CASTLES[1:8])),
        *worked(PL2, *each("{} 80m", CASTLES), *each("{} 40m", CASTLES), *each("{} 20m", CASTLES[:6])),
        *worked(EU, *CASTLES[:4], "SN5ZZA 20m"),
        *worked(DX, *CASTLES[:3]),
    ],
    "e10": [
        *worked(PL, *HARBOURS, start="2027-07-08 03:48"),
        *worked(EU, *HARBOURS, start="2027-07-01 12:59"),
        # With the contacts above, SN6ZZA has 99 in the period and SN6ZZB has 100.
        *worked(DX, *["SN6ZZA"] * 98, *["SN6ZZB"] * 98, start="2027-07-03 10:00"),
    ],
    "e11": [
        *worked(PL, "OZ60ZZ"),
        *worked(EU, "OZ60ZZ", "OZ60ZZ 20m", "OZ1ZZA"),
        *worked(DX, "OZ1ZZA", start="2027-05-03 10:00"),
    ],
    "e12": [
        made(PL, "SN7ZZA", "10:00", "70cm", prop_mode="SAT"),
        made(PL, "SN7ZZA", "10:59"),
        made(PL, "SN7ZZA", "11:00"),
        made(PL, "SN7ZZB", "11:01", "20m", "SSTV"),
        made(PL, "SN7ZZB", "11:02", "2m", "FM", prop_mode="RPT"),
        made(PL, "SN7ZZB", "11:02", "2m", "FM", day=2, prop_mode="RPT"),
    ],
    "e13": [
        *(made(PL, "SP8ZZA", "10:00", day=n, operator=f"SP8ZZ{letter}") for n, letter in enumerate("KLM", 1)),
        *worked(EU, "SP8ZZA", "SP8ZZA 20m", "SP8ZZA 15m", "SP8ZZB"),
    ],
    "e14": [
        *worked(PL, "SP9ZZA", "SO9ZZB"),
        *worked(PL2, "SP9ZZA", "SO9ZZB"),
        *worked(PL3, "SP9ZZA"),
        *worked(DX, "SO9ZZB", start="2027-05-02 10:00"),
    ],
    "e15": [
        *worked(PL, "SP2ZZC", "SQ8ZZA", "SQ8ZZB", "SP2ZZC 20m CW 30", start="2021-03-01 10:00"),
        *worked(PL, "SP2ZZC"),
        *worked(EU, "SP2ZZC", "SQ8ZZA", start="2026-12-31 10:00"),
    ],
    "e16": [
        made(PL, "SP5ZZA", "10:00", my_sig_info="ZS-001"),
        made(PL, "SP5ZZA", "12:00", comment="now at zs-002"),
        made(PL, "SP5ZZA", "12:00", "20m", day=2, my_sig_info="ZS-002"),
        made(PL, "SP5ZZC", "13:00", day=2),
        made(EU, "SP5ZZA", "10:05", my_sig_info="ZS-001"),
        made(EU, "SP5ZZB", "10:10", my_sig_info="ZS-001"),
        made(EU, "SP5ZZB", "15:00"),
    ],
    "e17": [*worked(PL, "UA3LZZ", "UA3LZA", "R3LZB"), *worked(EU, "UA3LZZ", "UA3LZA", start="2027-05-02 10:00")],
    "e18": [
        *worked(PL, "HF60ZZZ", "HF60ZZZ 20m"),
        *worked(PL2, "HF60ZZZ", "HF60ZZZ 20m", "HF60ZZZ 15m", start="2027-05-02 10:00"),
        *worked(PL3, "HF60ZZZ", "HF60ZZZ 20m", start="2027-05-03 10:00"),
        *worked(EU, "HF60ZZZ", start="2027-05-04 10:00"),
    ],
    "e19": [
        made(PL, "SP1ZZA/P", "10:00", operator="SP1ZZX"),
        made(PL, "SP1ZZA/P", "11:00", operator="SP1ZZY"),
        made(PL, "SP1ZZA", "12:00", operator="SP1ZZW"),
        made(PL, "SP1ZZA", "13:00", "20m", operator="SP1ZZW"),
    ],
    "e20": worked(PL, "SN3ZZA", "SN3ZZA 40m CW", "SN3ZZB", "SN3ZZB 20m"),
    "e21": [*worked(PL, "PY1ZZR", "PU2ZZI", "PY3ZZO"), *worked(EU, "PY1ZZR", "PY3OZZ", start="2027-05-02 10:00")],
    "e22": [
        *worked(PL, "HF60ZZZ", "HF60ZZZ 20m", "HF60ZZZ 40m CW", "HF60ZZZ 20m CW"),
        *worked(EU, "HF60ZZZ", "HF60ZZZ 20m", "HF60ZZZ 40m CW", start="2027-05-02 10:00"),
    ],
    "e23": [
        *worked(PL, "HF60ZZZ", "SP2ZZA 20m CW", "SP9ZZC 15m SSB 40"),
        *worked(EU, "HF60ZZZ", "SP2ZZA 20m CW", "SP2ZZB 15m", "SQ8ZZD", start="2027-05-02 10:00"),
        *worked(DX, "HF60ZZZ", "SP2ZZA 20m CW", "SP2ZZB 15m", start="2027-05-03 10:00"),
    ],
}
# OZ1ZZA's own log covers the second of May, and lacks that contact.
CLAIMED = [
    made("5P2ZZB", PL, "12:00"),
    made("OZ2ZZC", PL, "13:00"),
    made("OZ1ZZA", PL, "14:00", day=2),
]


class ScoredByBuild(Scored):
    """The tables of a whole build, so that the site is scored only once."""

    def __init__(self, root, now):
        self.problems = Problems()
        self.results = build(Options(root, datetime.fromisoformat(now)), self.problems).results


@pytest.fixture(scope="module")
def cookbook(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("cookbook"))
    for event, text in EXAMPLES.items():
        site.event(text, event)
        site.log(*LOGS[event], event=event)
    site.log(*CLAIMED, name=f"claims/{PL}.adi", event="e11")
    return site


@pytest.fixture(scope="module")
def scored(cookbook):
    return ScoredByBuild(cookbook.root, NOW)


def test_no_example_is_warned_about(scored):
    assert [str(problem) for problem in scored.problems if problem.path.endswith(".toml")] == []


def test_every_example_builds_and_publishes_its_diplomas(cookbook, scored):
    for event in EXAMPLES:
        assert sorted(cookbook.cells("diplomas", "award number callsign", event)) == scored.diplomas(event)
    assert (cookbook.output / "diplomas/e10/activator/SN6ZZB.pdf").is_file()


def test_the_simplest_event_is_under_fifteen_lines(scored):
    assert len(EXAMPLES["e0"].splitlines()) < 15
    assert scored.points("e0") == [f"{PL} 30", f"{EU} 20"]
    assert scored.diplomas("e0") == [f"main 1 {PL}"]


def test_1_mandatory_stations_and_factors(scored):
    assert scored.points("e1") == [f"{DX} 160", f"{EU} 120", f"{PL} 110", f"{PL2} 100"]
    assert scored.contacts("e1", PL2) == "20 20 20 20 repeat 20 band repeat"
    assert scored.diplomas("e1") == [f"main 1 {EU}", f"main 2 {PL}"]
    assert scored.still_needed("e1", "main", DX) == ["work SN60ZZY"]


def test_2_thresholds_by_region(scored):
    assert scored.points("e2") == [f"{PL} 100", f"{PL2} 80", f"{EU} 40", f"{DX} 20"]
    assert scored.contacts("e2", PL2) == "20 20 20 20 repeater repeat"
    assert scored.diplomas("e2") == [f"main 1 {EU}", f"main 2 {PL}"]
    assert scored.still_needed("e2", "main", PL2) == ["work SN1ZZE"]
    assert scored.still_needed("e2", "main", DX) == ["work 1 more station"]


def test_3_a_break_classes_and_a_cap(scored):
    assert scored.contacts("e3", PL) == "8 8 4 0 10 6 2 2"
    assert scored.contacts("e3", PL2) == "10 repeat 4 repeat 4"
    assert scored.contacts("e3", EU) == "4 outside_period outside_period"
    assert scored.diplomas("e3") == [f"main 1 {PL}"]
    assert scored.still_needed("e3", "main", EU) == [
        "work HF60ZZZ",
        "work 3 more stations out of SP1ZZA, SP2ZZB, SP3ZZC, SP5ZZE and SP6ZZF",
    ]


def test_4_a_diploma_or_a_certificate(scored):
    assert scored.diplomas("e4") == [f"certificate 1 {EU}", f"certificate 2 {PL2}", f"diploma 1 {PL}"]


def test_5_a_word_with_a_joker(scored):
    assert scored.points("e5") == [f"{PL3} 120", f"{PL2} 110", f"{PL} 100", f"{EU} 90", f"{DX} 40"]
    assert scored.diplomas("e5") == [f"main 1 {PL}", f"main 2 {PL2}"]
    assert scored.still_needed("e5", "main", EU) == []
    assert scored.still_needed("e5", "main", PL3) == ["collect any one of the letters Y (SN2ZZY), K (SN2ZZK)"]
    assert scored.still_needed("e5", "main", DX) == [
        "collect 2 more letters: Y (SN2ZZY), K (SN2ZZK); HF60ZZZ can stand in for a letter"
    ]


def test_6_points_by_mode(scored):
    assert scored.points("e6") == [f"{PL} 100", f"{EU} 9"]
    assert scored.contacts("e6", EU) == "2 2 5 band no_rule"
    assert scored.diplomas("e6") == [f"all 1 {EU}", f"main 1 {PL}"]


def test_7_tiers_places_and_activators_apart(scored):
    ranks = "select ranking, rank, callsign, points from results where event = 'e7' order by all"
    assert scored.lines(ranks) == [
        "activators 1 SQ8ZZA 54",
        f"hunters 1 {PL} 50",
        f"hunters 2 {PL2} 49",
        f"hunters 3 {PL3} 30",
        f"hunters 4 {EU} 29",
    ]
    assert scored.lines("select award, callsign, place from diplomas where event = 'e7' order by award, number") == [
        f"bronze {PL3} None",
        "gold SQ8ZZA None",
        f"gold {PL} None",
        f"podium {PL} 1",
        f"podium {PL2} 2",
        f"podium {PL3} 3",
        f"silver {PL2} None",
    ]


def test_8_a_bonus_and_fractions(scored):
    assert scored.contacts("e8", PL) == "2.1 repeat repeat 1 repeat 3"
    assert scored.points("e8") == [f"{EU} 7", f"{PL} 6.1"]
    assert scored.diplomas("e8") == [f"main 1 {EU}"]
    assert scored.contacts("e8-own-slots", PL) == "2.1 repeat 1 1 repeat 3"


def test_9_stations_on_several_bands(scored):
    assert scored.diplomas("e9") == [f"gold 1 {PL}", f"silver 1 {DX}", f"silver 2 {PL}", f"silver 3 {PL2}"]
    assert scored.still_needed("e9", "gold", PL2) == [
        "make contacts on 1 more band, working at least 7 different stations on each"
    ]


def test_10_exact_hours_and_activators(scored):
    assert scored.diplomas("e10") == [
        "activator 1 SN6ZZB",
        f"certificate 1 {EU}",
        f"certificate 2 {DX}",
        f"certificate 3 {PL}",
        f"sweep 1 {PL}",
    ]
    assert scored.still_needed("e10", "sweep", EU) == ["work SN6ZZA"]


def test_11_any_station_of_a_country(scored):
    assert scored.contacts("e11", PL) == "10 1 1 not_in_log"
    assert scored.points("e11") == [f"{EU} 21", f"{PL} 12", f"{DX} 1"]
    assert scored.diplomas("e11") == [f"main 1 {PL}"]
    assert scored.still_needed("e11", "main", EU) == ["work 1 more station"]


def test_12_satellites_repeaters_and_a_gap(scored):
    assert scored.contacts("e12", PL) == "20 too_soon 5 mode 5 over_limit"
    assert scored.diplomas("e12") == [f"main 1 {PL}"]


def test_13_a_multiplier(scored):
    assert scored.points("e13") == [f"{PL} 18", f"{EU} 16"]
    assert scored.diplomas("e13") == [f"main 1 {PL}"]


def test_14_call_areas_and_a_list(scored):
    regions = scored.lines("select callsign, region from results where event = 'e14' order by all")
    assert regions == [f"{DX} DX", f"{PL3} PL", f"{PL} SP9", f"{PL2} members"]
    assert scored.diplomas("e14") == [f"main 1 {PL3}", f"main 2 {PL}", f"main 3 {DX}", "youth 1 SO9ZZB"]


def test_15_a_permanent_award(cookbook, scored):
    assert "Endorsement: 60 points, 2021" in (cookbook.output / f"en/call/{PL}.html").read_text("utf-8")
    assert scored.contacts("e15", PL) == "20 10 10 repeat 20"
    assert scored.diplomas("e15") == [f"main 412 {PL}"]
    assert scored.lines("select value, endorsement from endorsements where event = 'e15' order by all") == [
        "step 60",
        "year 2021",
    ]


def test_16_castles(scored):
    assert scored.contacts("e16", PL) == "5 5 repeat 10"
    assert scored.contacts("e16", EU) == "5 5 5"
    assert scored.diplomas("e16") == [f"main 1 {PL}"]
    assert scored.still_needed("e16", "main", EU) == ["work 2 more references (castle)"]


def test_17_an_area_inside_the_callsign(scored):
    assert scored.points("e17") == [f"{PL} 16", f"{EU} 13"]
    assert scored.diplomas("e17") == [f"main 1 {PL}"]
    assert scored.still_needed("e17", "main", EU) == ["work 1 more station in group “Stations of the area”"]


def test_no_public_page_shows_a_pattern_as_it_is_typed(cookbook, scored):
    pages = [page for page in (cookbook.output / "en").rglob("*.html") if "manage" not in page.as_posix()]
    assert len(pages) > 100
    assert [page for page in pages if re.search(r"#L\*|!UA3|PY\*", page.read_text("utf-8"))] == []


def test_18_classes(scored):
    assert scored.points("e18") == [f"{PL3} 40", f"{PL2} 30", f"{PL} 20", f"{EU} 10"]
    assert scored.diplomas("e18") == [f"main 1 {PL3}", f"young 1 {PL2}", f"young 2 {EU}"]


def test_19_operators_and_portable_stations(scored):
    assert scored.contacts("e19", PL) == "25 15 10 repeat"
    assert scored.diplomas("e19") == [f"main 1 {PL}"]


def test_20_the_best_contact(scored):
    assert scored.contacts("e20", PL) == "repeat 20 10 repeat"
    assert scored.diplomas("e20") == [f"main 1 {PL}"]


def test_21_a_word_from_suffixes(scored):
    assert scored.diplomas("e21") == [f"main 1 {PL}"]
    assert scored.still_needed("e21", "main", EU) == [
        "collect 2 more letters: I, O (a station gives the last letter of its suffix)"
    ]


def test_22_an_honour_roll(scored):
    assert scored.diplomas("e22") == [f"cw 1 {PL}", f"phone 1 {PL}", f"phone 2 {EU}", f"roll 1 {PL}"]
    assert scored.still_needed("e22", "roll", EU) == ["earn the award “CW” or “Digital”"]


def test_23_any_six_of_eight(cookbook, scored):
    assert scored.diplomas("e23") == [f"main 1 {PL}"]
    assert scored.still_needed("e23", "main", PL) == []
    assert scored.still_needed("e23", "main", EU) == [
        "make contacts on 4 more days; or make contacts in 1 more month; or make 6 more contacts"
    ]
    assert scored.still_needed("e23", "main", DX)[0].startswith("meet 3 more of these conditions: (1) work a station")
    assert "; <br>(8) make at least 10 contacts." in (cookbook.output / "en/events/e23/rules.html").read_text("utf-8")


def test_the_links_of_the_table_lead_to_its_examples():
    headings = {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in re.findall(r"^## (.*)", PAGE, re.M)}
    links = set(re.findall(r"\]\(#(.*?)\)", PAGE))
    assert len(links) == 23
    assert links <= headings
