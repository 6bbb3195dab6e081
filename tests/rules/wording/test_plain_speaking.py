"""The rules say neither too much nor too little, and nothing that a person would not write."""

import pytest

from site_builder.rules.wording.needs import NeedRow, still_needed
from tests.rules.wording.test_wording import Worded
from tests.sites import SITE

MANY = [f"SP{n % 10}ZZ{letter}" for n, letter in enumerate("DEFGHIJKLMNOP")]
BASE = {
    "stations": '{ club = ["SP2ZZC"], members = ["SQ8ZZA", "SQ8ZZB"] }',
    "points": "[{ value = 5 }]",
    "awards": '[{ id = "a", title = "A", points = 10 }]',
}
OPEN = '{ club = ["SP2ZZC"], danish = ["OZ*", "5P*"] }'


def award(keys):
    return f'[{{ id = "a", title = "A", {keys} }}]'


# The event's keys, then what the English and Polish rules have, then what they lack.
CASES = {
    "one-region": ({"awards": award('regions = ["EU"]')}, ["from Europe outside Poland."], ["from the region"]),
    "no-points": (
        {"points": '[{ stations = ["club"], value = 0 }]', "awards": award("contacts = 2")},
        ["This event has no points.", "Contacts with SP2ZZC count.\nOther contacts do not count."],
        ["0 points", "ranked by points", "\nPoints\n"],
    ),
    "needs-nothing": (
        {"awards": award("points = { PL = 80, EU = 40, DX = 0 }")},
        ["Rest of the world: one contact is enough."],
        [],
    ),
    "needs-no-points": (
        {"awards": award('points = { PL = 80, EU = 80, DX = 0 }, needs = [{ stations = ["club"] }]')},
        ["Rest of the world: you need no minimum of points.\nWork SP2ZZC."],
        ["is enough"],
    ),
    "bands-by-row": (
        {"points": '[{ bands = ["40m"], value = 2 }, { bands = ["20m"], value = 1 }]'},
        ["Contacts must be made on 40m or 20m.", "Other contacts do not count."],
        ["may be used", "the first one applies", "repeater"],
    ),
    "rows-for-all": (
        {"points": '[{ stations = ["club"], value = 2 }, { stations = ["members"], value = 1 }]'},
        ["All bands and modes may be used."],
        ["Other contacts", "the first one applies"],
    ),
    "rows-overlap": (
        {"points": '[{ stations = ["club"], value = 2 }, { modes = ["CW"], value = 1 }]'},
        ["the first one applies"],
        [],
    ),
    "short-waves": ({"contacts": '{ bands = ["HF"] }'}, [], ["repeater", "satellite"]),
    "italy": (
        {
            "regions": '{ I = { dxcc = [248] }, EU = { continents = ["EU"] }, DX = {} }',
            "awards": award('regions = ["I"]'),
        },
        ["Italy, Rest of Europe, Rest of the world.", "Włochy, Reszta Europy", "uczestników z Włoch."],
        ["more than one of them"],
    ),
    "japan": (
        {"regions": '{ JA = { dxcc = [339] }, EU = { continents = ["EU"] }, AS = { continents = ["AS"] } }'},
        ["Japan, Europe, Rest of Asia."],
        [],
    ),
    "countries": (
        {"regions": '{ near = { title = "X", dxcc = [230, 225] }, DX = { title = "DX" } }'},
        ["Region „X” to Niemcy i Sardynia.", "“DX” covers everyone else."],
        ["Fed. Rep."],
    ),
    "hidden-member": (
        {"regions": '{ club = { title = "Club", callsigns = ["SP5ZZH", "SP5ZZA"] }, DX = {} }'},
        ["“Club” covers SP5ZZA."],
        ["SP5ZZH"],
    ),
    "no-title": (
        {"stations": f'{{ club = ["SP2ZZC"], members = {MANY} }}', "caps": '[{ stations = ["members"], points = 9 }]'},
        ["Grupa A: SP0ZZD, ", "Jedna stacja z grupy A może dać", "Also taking part: SP2ZZC."],
        ["members", "club"],
    ),
    "open": (
        {"stations": OPEN, "awards": award('needs = [{ stations = ["danish"], at_least = 2 }]')},
        ["Work at least 2 different stations with the prefix OZ or 5P.", "only if the station that you worked sends"],
        ["*", "danish", "every station"],
    ),
    "claims": (
        {"stations": OPEN, "claims": '{ stations = ["danish"] }'},
        ["For contacts with a station whose callsign starts with OZ or 5P, your own log is enough"],
        ["send no log"],
    ),
    "caps-in-turn": (
        {"stations": OPEN, "caps": '[{ stations = ["OZ7*"], points = 5 }, { points = 9 }]'},
        ["OZ7… can each give you at most 5 points.\nAny other station can give you at most 9 points."],
        [],
    ),
}


@pytest.fixture(scope="module")
def worded(tmp_path_factory):
    head = 'title = "T"\nstart = 2025-04-12\nend = 2025-04-26\n'
    events = {
        name: head + "".join(f"{key} = {value}\n" for key, value in (BASE | keys).items())
        for name, (keys, _, _) in CASES.items()
    }
    return Worded(tmp_path_factory.mktemp("plain"), events, 'hidden = ["SP5ZZH"]\n' + SITE)


@pytest.mark.parametrize("name", CASES)
def test_what_the_rules_say_and_leave_unsaid(worded, name):
    text = worded.text(name, "en") + worded.text(name, "pl")
    _, has, lacks = CASES[name]
    assert [words for words in has if words not in text] == [], text
    assert [words for words in lacks if words in text] == [], text


def test_what_is_still_needed_of_a_pattern(worded):
    event, row = worded.site.event("open"), NeedRow(0, 0, 1, 3, False, ["OZ1ZZA"], None)
    assert still_needed(event, event.rules.awards[0], [row], worded.languages["en"]) == [
        "work 2 more stations with the prefix OZ or 5P"
    ]
