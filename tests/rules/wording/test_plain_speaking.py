"""The rules say neither too much nor too little, and nothing that a person would not write."""

import pytest

from site_builder.config.contact_values import names_for
from site_builder.diplomas.holders import FieldFormatter, specimen_holder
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

AREA = '{ special = ["UA3LZZ"], area = ["U?#L*", "!UA3LZZ"] }'
CASTLES = '{ title = "Castle", like = ["ZS-###"], stations = { SP2ZZC = "ZS-007" }, names = { ZS-007 = "The tower" } }'
BANDS, DAYS = '{ distinct = "bands", at_least = 2 }', '{ distinct = "days", at_least = 3 }'
CLUB = '{ stations = ["club"] }'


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
    "area": (
        {
            "stations": AREA,
            "points": '[{ stations = ["area"], value = 1 }, { value = 5 }]',
            "awards": award('needs = [{ stations = ["area"], at_least = 2 }]'),
        },
        [
            "with a station whose callsign starts with U?#L (except UA3LZZ; ? is any letter, # is any digit) gives 1",
            "Stations to work: UA3LZZ and any station whose callsign starts with U?#L (? is any letter, # is any",
        ],
        ["*", "!"],
    ),
    "taken-in-again": (
        {"stations": '{ one = ["OZ*", "!OZ1*"], other = ["OZ1A*", "S*Z"] }'},
        ["looks like OZ… (except OZ1…), OZ1A… or S…Z (… is any text)."],
        [],
    ),
    "all-but-one": ({"stations": '{ all = ["*", "!SP5ZZA"] }'}, ["to work: any station (except SP5ZZA)."], []),
    "group-left-out": (
        {"stations": f'{{ club = ["SP2ZZC"], members = {MANY} }}', "factors": '[{ stations = ["!club"], value = 2 }]'},
        ["a contact with any station (except SP2ZZC) are"],
        ["!"],
    ),
    "region-signs": (
        {"regions": '{ L = { prefixes = ["U?#L"] }, most = { prefixes = ["!K", "!SP5ZZH"] }, last = {} }'},
        [
            "“L” covers callsigns that start with U?#L (? is any letter, # is any digit).",
            "“most” leaves out callsigns that start with K.",
        ],
        ["!", "SP5ZZH", "The organiser decides"],
    ),
    "castles": (
        {
            "references": CASTLES,
            "contacts": '{ repeat = ["reference", "day", "year"] }',
            "points": '[{ references = ["ZS-007"], signed = ["!*/P"], value = 9 }, { references = ["*"], value = 1 }]',
            "awards": award('needs = [{ distinct = "references", at_least = 3 }]'),
        },
        [
            "It looks like ZS-### (# is any digit).",
            "these are used: SP2ZZC – ZS-007.",
            "A station counts again on another day or from another reference.",
            "with a station not signing as …/P at the reference ZS-007 (The tower) gives 9",
            "A contact with a station at any reference gives 1 point.\nOther contacts do not count.",
            "Work at least 3 different references (Castle).",
        ],
        [],
    ),
    "classes": (
        {
            "classes": '{ yl = { title = "YL", callsigns = ["SP5ZZH", "DL1ZZB", "SP5*"] }, '
            'one = { callsigns = ["SP5ZZH"] }, rest = { callsigns = ["!SP5ZZH", "!G4ZZC"] } }',
            "factors": '[{ classes = ["yl"], value = 2 }, { operators = ["SP5ZZH", "SP1ZZX"], value = 3 }]',
            "awards": award('classes = ["!yl"], regions = ["PL"]'),
        },
        [
            "Class “YL”: DL1ZZB and callsigns that start with SP5.",
            "The organiser decides who is in the class “one”.",
            "Class “rest”: all callsigns (except G4ZZC).",
            "The points of hunters in the class “YL” are multiplied by 2.",
            "a contact with a station operated by [hidden callsign] or SP1ZZX are",
            "Open to participants outside the class “YL” from Poland.",
        ],
        ["SP5ZZH"],
    ),
    "groups": (
        {
            "stations": '{ all = ["SP2ZZC", "SQ8ZZA", "SQ8ZZB"], north = ["SP2ZZC"], south = ["SQ8ZZA"] }',
            "awards": award('needs = [{ distinct = "groups", at_least = 2, stations = ["north", "south"] }]'),
        },
        ["Group A: SP2ZZC.\nGroup B: SQ8ZZA.\nGroup C: ", "only for the first.", "with a station in group A or B."],
        [],
    ),
    "endorsed": (
        {
            "references": CASTLES,
            "groups": '{ club = { en = "Club", pl = "Żeglarze" } }',
            "awards": award(f"points = 10, step = 5, endorsements = {names_for('endorsements')}"),
        },
        ["in a single calendar year, with a single reference, with a single prefix or", "collect another 5 points"],
        [],
    ),
    "two-words": (
        {"awards": award('needs = [{ spell = "ZA", letters = "first" }, { spell = "AB", letters = "last" }]')},
        ["ZA: Each station gives one letter: the first letter", "AB: Each station gives one letter: the last letter"],
        [],
    ),
    "tree": (
        {
            "awards": award(
                f"needs = [{{ any = [{CLUB}, {BANDS}, {{ any = [{CLUB}, {BANDS}, {DAYS}], at_least = 2 }}, {DAYS}], "
                "at_least = { PL = 3, EU = 1, DX = 0 } }]"
            )
        },
        [
            "Poland: meet at least 3 of these conditions: (1) work SP2ZZC; (2) make contacts on at least 2 different "
            "bands; (3) [meet at least 2 of these conditions: 1) work SP2ZZC; 2) make",
            "Rest of Europe: work SP2ZZC; or make contacts on at least 2 different bands; or [meet",
            "Rest of the world: one contact is enough.",
        ],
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


@pytest.mark.parametrize(
    ("region", "met", "beginning"),
    [
        ("PL", [], "meet at least 3 of these conditions: (1) work SP2ZZC; (2) make contacts on 1 more band; (3) [meet"),
        ("PL", [0], "meet 2 more of these conditions: (1) make contacts on 1 more band; (2) [meet at least 2"),
        ("PL", [0, 1, 2], "make contacts on 1 more band; or make contacts on 1 more day; or make contacts on"),
        ("PL", [0, 1, 2, 3], None),
        ("EU", [2], "work SP2ZZC; or make contacts on 1 more band; or make contacts on 1 more band; or "),
        ("EU", [5], None),
        ("DX", [], None),
        (None, [], None),
    ],
)
def test_what_is_still_needed_of_a_tree(worded, region, met, beginning):
    event = worded.site.event("tree")
    rows = [NeedRow(0, option, int(option in met), 1, option in met, [], [], region) for option in range(6)]
    left = still_needed(event, event.rules.awards[0], rows, worded.languages["en"])
    assert [phrase[: len(beginning or "")] for phrase in left] == ([beginning] if beginning else [])


@pytest.mark.parametrize(
    ("endorsed", "line"),
    [
        ("band 40m\nstep 2000\nyear 2000\nstep 2005", "2,005 points, 40m, 2000"),
        ("step 15\nstep 32\nyear 2000\nyear 2001", "32 points, 2000–2001"),
        ("group club\ngroup members\nreference PL/01", "Club, group A, PL/01"),
    ],
)
def test_a_diploma_words_its_endorsements_and_has_the_letters_for_them(worded, endorsed, line):
    event = worded.site.event("endorsed")
    formatter = FieldFormatter(event, event.rules.awards[0], [worded.languages["en"], worded.languages["pl"]])
    holder = specimen_holder(event, event.rules.awards[0])._replace(endorsed=endorsed)
    printed = formatter.values(holder)["endorsements"]
    assert printed.startswith(f"Endorsement: {line} · ")
    assert set(printed) <= set(formatter.alphabets()["endorsements"])
