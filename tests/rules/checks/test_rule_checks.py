"""`check` warns about rules that cannot do what was meant. A comment in an event here gives its line's warning."""

import pytest

from tests.sites import SITE, SiteFolder

HEAD = """\
title = "Checked"
start = 2025-04-12
end = 2025-04-14
breaks = [{ start = 2025-04-13, end = 2025-04-13 }]
stations = { club = ["SP2ZZC"], members = ["SQ8ZZA", "SQ8ZZB"], nobody = [] }
"""
ANY_AWARD = 'awards = [{ id = "a", title = "A" }]\n'
ONCE_EACH = "contacts = { repeat = [] }\npoints = [{ value = 10 }]\n"
EVENTS = {
    "general-row-first": ANY_AWARD
    + """\
[[points]]
value = 2
[[points]]  # this [[points]] row can never apply: the row at line 7 takes all its contacts; move it up
stations = ["club"]
value = 4
""",
    "covered-by-several": ANY_AWARD
    + """\
contacts = { modes = ["CW", "SSB"] }
points = [
  { stations = ["club"], value = 1 },
  { modes = ["CW"], value = 1 },
  { modes = ["PHONE"], end = 2025-04-13, value = 1 },
  { stations = ["SQ8ZZA"], start = 2025-04-14, value = 1 },
  { stations = ["SQ8ZZA", "club"], value = 1 },  # the rows from line 9 on take all its contacts
  { value = 1 },
]
""",
    "outside-the-event": ANY_AWARD
    + """\
contacts = { bands = ["HF"], modes = ["PHONE"] }
[[points]]
value = 2
bands = ["6m"]  # [contacts] allows none of its bands
[[points]]
value = 2
modes = ["FT8"]  # [contacts] allows none of its modes
[[points]]
value = 2
stations = ["nobody"]  # its group has no stations
[[points]]
value = 2
start = 2025-04-13  # its dates are outside the event or within a break
end = 2025-04-13
[[points]]
value = 2
stations = ["club"]
[[factors]]
value = 2
end = 2024-04-14  # this [[factors]] row can never apply: its dates are outside
[[bonuses]]  # this [[bonuses]] row can never apply: no [[points]] row fits its contacts
value = 2
stations = ["members"]
[[caps]]
points = 10
[[caps]]  # this [[caps]] row can never apply: earlier rows name all its stations
stations = ["club"]
points = 20
""",
    "thresholds": ONCE_EACH
    + """\
factors = [{ regions = ["EU"], value = 2 }, { regions = ["DX"], value = 0.5 }]
awards = [
  { id = "a", title = "A", points = { PL = 30, EU = 60, DX = 15 }, contacts = 3 },
  { id = "b", title = "B", points = 60 },
  { id = "c", title = "C", points = 61 },  # nobody can earn the award 'c': it needs 61 points, but all possible
  { id = "d", title = "D", points = { PL = 30, DX = 16 } },  # nobody from DX can earn the award 'd'
  { id = "e", title = "E", contacts = 4 },  # it needs 4 contacts, but at most 3 can count
  { id = "f", title = "F", regions = ["PL"], points = { EU = 5 } },  # no region is open to all its conditions
  { id = "g", title = "G", for = "activators", contacts = 1000 },
]
""",
    "slots-caps-and-bonuses": """\
contacts = { bands = ["40m", "80m"], modes = ["CW"], repeaters = false }
points = [{ value = 1 }]
bonuses = [{ per = ["band"], value = 0.5 }]
caps = [{ stations = ["club"], points = 2 }]
[[awards]]
id = "a"
title = "A"
points = 11
[[awards]]
id = "b"
title = "B"
points = 14  # nobody can earn the award 'b'
[[awards]]
id = "c"
title = "C"
modes = ["SSB"]  # no contact can count toward it
""",
    "needs": ONCE_EACH
    + """\
[[awards]]
id = "a"
title = "A"
needs = [
  { stations = ["members"], at_least = 2 },
  { distinct = "bands", at_least = 3 },
  { any = [{ distinct = "days", at_least = 3 }, { stations = ["club"] }] },
  { spell = "OKO", letters = { O = "SQ8ZZA", K = "SQ8ZZB" }, jokers = ["club"] },
  { stations = ["members"], at_least = 3 },  # it needs 3 stations, of which at most 2 can count
]
[[awards]]
id = "b"
title = "B"
needs = [{ distinct = "days", at_least = 3 }]  # it needs 3 days, of which at most 2 can count
[[awards]]
id = "c"
title = "C"
needs = [{ distinct = "bands", at_least = 2, stations_each = 2 }]  # 2 bands with 2 stations each, of which at most 1
[[awards]]
id = "d"
title = "D"
needs = [{ spell = "OKO", letters = { O = "SQ8ZZA", K = "SQ8ZZB" } }]  # it needs 3 letters, of which at most 2
""",
    "tiers-upside-down": ONCE_EACH
    + """\
awards = [
  { id = "bronze", title = "A", points = 10, replaces = ["gold"] },
  { id = "gold", title = "B", points = 30 },  # award 'gold': 'bronze' replaces it and asks for no more
  { id = "local", title = "C", points = 10, regions = ["PL"], replaces = ["world"] },
  { id = "world", title = "D", points = 30 },
]
""",
    "multiplier": ONCE_EACH
    + """\
multiplier = { distinct = "stations", stations = ["members"] }
awards = [
  { id = "a", title = "A", points = 60 },
  { id = "b", title = "B", points = 61 },  # at most 60; lower it, or check the points, `repeat`, the caps and the mul
]
""",
    "multiplier-of-nothing": ANY_AWARD
    + ONCE_EACH
    + """\
multiplier = { distinct = "operators", stations = ["nobody"] }  # so every score is 0
claims = { stations = ["nobody"] }  # so no claim counts
""",
    "limits-and-ways": """\
contacts = { satellites = false, except_modes = ["SSTV"] }
points = [
  { via = ["satellite"], value = 50 },  # [contacts] refuses such contacts
  { modes = ["SSTV"], value = 50 },  # [contacts] allows none of its modes
  { via = ["repeater"], value = 1 },
  { value = 2 },
]
limits = [
  { via = ["repeater"], contacts = 1 },
  { contacts = 3, per = ["day"] },
  { start = 2026-01-01, contacts = 1 },  # this [[limits]] row can never apply: its dates
]
awards = [
  { id = "a", title = "A", points = 12, contacts = 6 },
  { id = "b", title = "B", points = 13 },  # all possible contacts give at most 12
  { id = "c", title = "C", contacts = 7 },  # at most 6 can count; lower it, or check `repeat` and the limits
]
""",
    "for-whom": ONCE_EACH
    + """\
swl = { accepted = false }
awards = [
  { id = "a", title = "A", for = "listeners" },  # it is for listeners, and [swl] has accepted = false
  { id = "b", title = "B", for = "activators", stations = ["nobody"] },  # its group has no stations
  { id = "c", title = "C", for = "activators", stations = ["club"], replaces = ["d"] },
  { id = "d", title = "D", for = "activators" },
]
""",
    "own-regions": ANY_AWARD
    + ONCE_EACH
    + """\
[regions]
near = { prefixes = ["SP9", "UA0"] }
far = { prefixes = ["UA0C"] }  # nobody can be in the region 'far': the regions above it take all its callsigns
PL = { dxcc = [269] }
north = { prefixes = ["SP2"] }  # nobody can be in the region 'north'
both = { dxcc = [269], callsigns = ["DL1ZZA"] }
US = { dxcc = [291] }
K = { prefixes = ["K"] }
rest = {}
""",
    "little-is-left-but-some": ANY_AWARD
    + """\
contacts = { bands = ["2m"], new_modes = ["FT1"] }
points = [
  { modes = ["FT8", "FT4", "RTTY", "SSB", "FM"], value = 1 },
  { modes = ["FT1"], value = 1 },
  { modes = ["DIGI"], value = 1 },
  { modes = ["MFSK"], value = 1 },  # the rows from line 9 on take all its contacts
  { end = 2025-04-14T23:58:00, value = 1 },
  { bands = ["VHF"], value = 1 },
  { modes = ["DMR"], value = 1 },
]
""",
}
WITH_OWN_STATIONS = {
    "hidden-conditions": """\
end = 2025-04-14
stations = { all = ["SP2ZZC"] }
classes = { yl = { callsigns = ["DL1ZZB"] } }
references = { like = ["ZS-###"] }
contacts = { repeat = [] }
points = [
  { classes = ["yl"], value = 1 },
  { references = ["ZS-001"], value = 1 },
  { operators = ["SP1ZZX"], value = 1 },
  { signed = ["*/P"], value = 1 },
  { value = 10 },
  { signed = ["*/M"], value = 1 },  # the row at line 13 takes all its contacts
]
factors = [{ classes = ["yl"], value = 0.5 }, { signed = ["*/P"], value = 2 }]
limits = [{ operators = ["SP1ZZX"], contacts = 0 }]
awards = [
  { id = "a", title = "A", points = 20 },
  { id = "b", title = "B", points = 21 },  # at most 20
  { id = "c", title = "C", classes = ["yl"], replaces = ["a"] },
]
""",
    "patterns-that-cross": """\
end = 2025-04-14
stations = { area = ["U?#L*", "!UA3LZZ"], special = ["UA3LZZ"] }
points = [
  { stations = ["area", "!UB*"], value = 1 }, { stations = ["UA*"], value = 2 }, { stations = ["area"], value = 3 },
]
factors = [{ stations = ["*ZZA"], value = 2 }]
caps = [{ stations = ["*ZZA"], points = 0 }, { stations = ["area"], points = 1 }]
awards = [{ id = "a", title = "A", points = 5000, needs = [{ distinct = "prefixes", at_least = 50 }] }]
""",
    "no-end": """\
stations = { one = ["SP2ZZC", "SP2ZAB"], two = ["SQ8ZZA"] }
contacts = { repeat = ["year"] }
points = [{ stations = ["one"], end = 2026-01-31, value = 1 }, { stations = ["two"], value = 1 }]
diplomas = { until = 2030-01-01 }
[[awards]]
id = "a"
title = "A"
points = 5000
needs = [{ distinct = "years", at_least = 500 }, { distinct = "days", at_least = 9, stations_each = 2 }]
[[awards]]
id = "b"
title = "B"
needs = [{ distinct = "prefixes", at_least = 3 }]  # it needs 3 prefixes, of which at most 2 can count
[[awards]]
id = "c"
title = "C"
needs = [{ distinct = "years", at_least = 3, stations = ["one"] }]  # 3 years, of which at most 2
[[awards]]
id = "d"
title = "D"
needs = [{ spell = "CABZ", letters = "last" }]  # too few stations give these letters of the word CABZ: Z;
[[awards]]
id = "e"
title = "E"
needs = [{ spell = "CAZ", letters = "suffix" }, { awards = ["a"] }, { distinct = "groups", at_least = 2 }]
[[awards]]
id = "f"
title = "F"
[[awards.needs]]  # it needs 2 of several needs, of which at most 1 can be met
any = [{ awards = ["e"] }, { distinct = "groups", at_least = 3 }, { any = [{ spell = "A", letters = "first" }] }]
at_least = 2
""",
    "slips": """\
awards = [{ id = "a", title = "A", needs = [{ distinct = "groups", at_least = 2 }] }]
[stations]
special = ["OZ60ZZ"]
danish = ["OZ*"]  # in both 'special' and 'danish', and count only for 'special': OZ60ZZ
[classes]
yl = { callsigns = ["DL1ZZB"] }  # no rule goes by the class 'yl'
[references]  # no rule goes by the references
from = ["COMMENT"]
like = ["ZS-###", "??"]  # ordinary words fit the shape '??'
[[points]]
value = 1
end = 2025-04-14  # the event has no 'end', so it is a permanent award
""",
}
EVENTS_IN_FULL = {name: HEAD + text for name, text in EVENTS.items()} | {
    name: 'title = "Checked"\nstart = 2025-04-12\n' + text for name, text in WITH_OWN_STATIONS.items()
}


@pytest.fixture(scope="module")
def warnings(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("checks"))
    for name, text in EVENTS_IN_FULL.items():
        site.event(text, name)
    result = site.run("check", "--now", "2025-01-01")
    assert result.exit_code == 0, result.stderr
    return result.stderr.splitlines()


@pytest.mark.parametrize("name", EVENTS_IN_FULL)
def test_exactly_the_marked_lines_are_warned_about(warnings, name):
    lines = enumerate(EVENTS_IN_FULL[name].splitlines(), 1)
    expected = {number: line.partition("# ")[2] for number, line in lines if "# " in line}
    found = [line.split(":", 2)[1:] for line in warnings if line.startswith(f"events/{name}/event.toml:")]
    assert [int(number) for number, _ in found] == list(expected)
    for number, message in found:
        assert message.startswith(" warning: ")
        assert expected[int(number)] in message


def test_a_region_is_not_empty_if_those_above_leave_it_out(site):
    regions = """[regions]
A = { prefixes = ["U?#", "!UA9"] }
B = { prefixes = ["UA9"] }
C = { prefixes = ["UB3", "!UB3L"] }
D = { continents = ["EU"], prefixes = ["!SP"] }
E = { dxcc = [269] }
"""
    site.write("site.toml", SITE + regions)
    [warning] = site.run("check", "--now", "2025-01-01").stderr.splitlines()
    assert "nobody can be in the region 'C'" in warning


def test_a_region_that_those_above_leave_empty(site):
    regions = (
        '[regions]\nEU = { continents = ["EU"] }\nPL = { dxcc = [269] }\nTA = { dxcc = [390] }\nDX = {}\nyouth = {}\n'
    )
    site.write("site.toml", SITE + regions)
    result = site.run("check", "--strict", "--now", "2025-01-01")
    assert result.exit_code == 1
    assert result.stderr.splitlines() == [
        "site.toml:6: warning: nobody can be in the region 'PL': the regions above it take all its countries; "
        "move it up, because the first that fits wins"
    ]


def test_breaks_that_leave_no_time(site):
    site.event(
        HEAD.replace("start = 2025-04-13, end = 2025-04-13", "start = 2025-04-01, end = 2025-04-30")
        + ONCE_EACH
        + ANY_AWARD
    )
    assert "event.toml:4: warning: the breaks cover the whole period" in site.run("check").stderr


def test_a_pattern_stands_for_any_number_of_stations(site):
    site.event(
        """\
title = "Open"
start = 2025-04-12
end = 2025-04-14
stations = { special = ["OZ60ZZ"], danish = ["OZ*"] }
contacts = { repeat = [], bands = ["40m", "20m"], modes = ["CW"], repeaters = false }
caps = [{ stations = ["OZ7*"], points = 1 }, { points = 1 }]
points = [
  { stations = ["OZ1ZZA"], value = 3 },
  { stations = ["OZ7*"], value = 2 },
  { stations = ["danish"], value = 0.0001 },
  { stations = ["special"], value = 10 },
]
[[awards]]
id = "a"
title = "A"
points = 1000000
contacts = 5000
needs = [
  { stations = ["OZ7*"], at_least = 500 },
  { distinct = "bands", at_least = 2, stations_each = 50 },
  { spell = "AAA", letters = { A = "OZ7*" } },
  { distinct = "bands", at_least = 3 },
]
"""
    )
    warnings = site.run("check", "--now", "2025-01-01").stderr.splitlines()
    assert [line.split(":")[1] for line in warnings] == ["11", "22"]
    assert "the row at line 10 takes all its contacts" in warnings[0]
    assert "it needs 3 bands, of which at most 2 can count" in warnings[1]
