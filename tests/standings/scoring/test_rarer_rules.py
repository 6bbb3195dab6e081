"""The rarer rules, on cases that are worked out apart from both scorers."""

import pytest

from site_builder.standings.scoring.letters import best_letters
from tests.sites import SiteFolder, qso
from tests.standings.scoring.scored import Scored

HEAD = 'title = "T"\nstart = 2025-04-12\nend = 2025-04-20\n'
STATIONS = 'stations = { members = ["SQ8ZZA", "SQ8ZZB"], club = ["SP2ZZC"] }\n'
ONE_AWARD = 'awards = [{ id = "a", title = "A" }]\n'
BY_MODE = 'points = [{ modes = ["CW"], value = 20 }, { value = 10 }]\n'
CASTLES = 'references = { from = ["MY_SIG_INFO"], like = ["ZS-###"], stations = { SP2ZZC = "ZS-007" } }\n'
CALL = "DL1ZZH"


def at(clock, mode="SSB", band="40m", station="SQ8ZZA", **fields):
    return qso(fields.pop("call", CALL), f"2025-04-12 {clock}", band, mode, station, **fields)


EVENTS = {
    # The best on 40m is too soon after the one on 20m, so it uses up no slot.
    "best-and-gap": (
        STATIONS + BY_MODE + ONE_AWARD + 'contacts = { repeat = ["band"], keep = "best", gap_minutes = 30 }',
        [at("08:00"), at("10:00", band="20m"), at("10:10", "CW"), at("12:00", "CW", "20m"), at("12:10", "CW", "80m")],
    ),
    "best-refused": (
        STATIONS + BY_MODE + ONE_AWARD + 'contacts = { repeat = ["band"], keep = "best", gap_minutes = 30 }',
        [at("08:00"), at("10:00", band="20m"), at("10:10", "CW")],
    ),
    "no-reference": (
        STATIONS + CASTLES + ONE_AWARD + 'points = [{ value = 1 }]\nbonuses = [{ per = ["reference"], value = 5 }]',
        [
            at("08:00"),
            at("09:00", station="SP2ZZC"),
            at("10:00", "CW", my_sig_info="ZS-007"),
            at("11:00", "FM", station="SP2ZZC", my_sig_info="ZS-001"),
            at("11:00", "FM", station="SP2ZZC", my_sig_info="ZS-002"),
        ],
    ),
    "tree": (
        STATIONS
        + """points = [{ value = 1 }]
        [[awards]]
        id = "a"
        title = "A"
        [[awards.needs]]
        at_least = 2
        any = [
            { stations = ["club"] },
            { at_least = 2, any = [{ stations = ["SQ8ZZA"] }, { stations = ["*B"] }, { stations = ["members"] }] },
            { distinct = "days", at_least = 2 },
        ]""",
        [at("08:00"), at("09:00", station="SP2ZZC"), at("10:00", station="SQ8ZZB"), at("11:00", band="20m")],
    ),
    "roll": (
        STATIONS
        + """points = [{ value = 1 }]
        awards = [
            { id = "top", title = "T", needs = [{ awards = ["roll"] }] },
            { id = "roll", title = "R", needs = [{ awards = ["cw", "ssb"] }], replaces = ["cw", "ssb"] },
            { id = "cw", title = "C", modes = ["CW"] },
            { id = "ssb", title = "S", modes = ["SSB"] },
        ]""",
        [at("08:00"), at("09:00", "CW"), at("07:00", "CW", call="G4ZZC")],
    ),
    "steps": (
        STATIONS + BY_MODE + 'awards = [{ id = "a", title = "A", points = 20, step = 15, first_number = 412 }]',
        [at("08:00"), at("09:00", "CW"), at("10:00", "CW", "20m"), at("11:00", "FM")],
    ),
    "groups": (
        """stations = { all = ["SQ8ZZA", "SQ8ZZB", "SP2ZZC"], north = ["SP2ZZC"], south = ["SQ8*"] }
        points = [{ value = 1 }]
        multiplier = { distinct = "groups", stations = ["north", "south"] }
        """
        + ONE_AWARD,
        [at("08:00"), at("09:00", station="SQ8ZZB"), at("10:00", station="SP2ZZC")],
    ),
    "operators": (
        STATIONS
        + "points = [{ value = 1 }]\n"
        + 'awards = [{ id = "a", title = "A", needs = [{ distinct = "operators", at_least = 3 }] }]',
        [at("08:00", operator="SP1ZZX"), at("09:00", "CW", operator="SP1ZZY")],
    ),
}


@pytest.fixture(scope="module")
def scored(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("rarer"))
    for name, (rules, records) in EVENTS.items():
        site.event(HEAD + rules, name)
        site.log(*records, event=name)
    return Scored(site.root, "2025-05-01")


def test_a_best_contact_that_is_refused_leaves_its_slot_to_the_next_best(scored):
    assert scored.contacts("best-refused", CALL) == "10 10 too_soon"
    assert scored.contacts("best-and-gap", CALL) == "repeat repeat 20 20 too_soon"


def test_a_missing_reference_is_the_stations_own_or_no_new_one(scored):
    assert scored.contacts("no-reference", CALL) == "1 6 1 6"
    assert [each.values["taken"] for each in scored.problems if each.kind == "contact_has_two_references"] == ["ZS-001"]


def test_a_tree_of_needs_is_met_by_the_contact_that_completes_enough_branches(scored):
    assert scored.lines("select completed_at from earned where event = 'tree'") == ["2025-04-12 10:00:00"]


def test_an_honour_roll_may_replace_its_parts_and_be_needed_in_turn(scored):
    assert scored.diplomas("roll") == ["cw 1 G4ZZC", f"roll 1 {CALL}", f"top 1 {CALL}"]


def test_steps_go_on_from_the_threshold_and_numbers_from_the_first(scored):
    query = "select endorsement, strftime(completed_at, '%H:%M') from endorsements where event = 'steps' order by all"
    assert (scored.lines(query), scored.diplomas("steps")) == (["35 10:00", "50 10:00"], [f"a 412 {CALL}"])


def test_a_station_in_several_groups_counts_for_the_one_that_a_rule_names(scored):
    assert scored.points("groups") == [f"{CALL} 6"]


def test_operators_are_counted_but_not_published(scored):
    [row] = scored.results.public.rows("select have, found from public_need_progress where event = 'operators'")
    assert tuple(row) == (2, [])


@pytest.mark.parametrize(
    ("word", "suffixes", "letters"),
    [
        ("RIO", "RI RX OO", {0: "I", 1: "R", 2: "O"}),
        ("RIO", "RIO", {0: "R"}),
        ("ANNA", "AN AX AA NN", {0: "N", 1: "A", 2: "A", 3: "N"}),
        ("AB", "AX AY AB BB", {0: "A", 2: "B"}),
    ],
)
def test_an_earlier_station_gives_another_letter_if_that_makes_room(word, suffixes, letters):
    assert best_letters(word, suffixes.split()) == letters
