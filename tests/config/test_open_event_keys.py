"""Patterns, an event's own regions and the tables that name stations: what is taken, and what is an error."""

import pytest

from site_builder.config.loading import load_site
from site_builder.problems import Problems

HEAD = """\
title = "Open"
start = 2025-04-12
end = 2025-04-26
points = [{ value = 1 }]
stations = { special = ["OZ60ZZ", "SP2ZZC"], danish = [" oz* ", "5P*"] }
"""
AWARD = 'awards = [{ id = "a", title = "A" }]\n'


def test_a_pattern_takes_in_listed_and_unlisted_calls(site):
    site.event(
        HEAD + AWARD + 'station_notes = { "DL/OZ1ZZA" = "Anna" }\nregions = { far = { prefixes = ["ua0c*"] } }\n'
    )
    event = load_site(site.root, Problems()).event("voyage")
    assert (list(event.stations), event.patterns) == (["OZ60ZZ", "SP2ZZC"], ["OZ*", "5P*"])
    assert event.stations_in(["danish"]) == ["OZ60ZZ"]
    assert [event.is_station(call) for call in ("5P2ZZE", "SP2ZZC", "SP5ZZA")] == [True, True, False]
    assert [event.is_station(call, ["danish"]) for call in ("OZ60ZZ", "SP2ZZC")] == [True, False]
    assert event.rules.station_notes == {"OZ1ZZA": "Anna"}
    assert event.regions["far"].prefixes == ["UA0C"]


FAULTS = {
    'awards = [{ id = "a", title = "A", needs = [{ stations = ["danish"] }] }]': "fits OZ*, which nobody can work; add",
    'awards = [{ id = "a", title = "A", stations = ["special"] }]': "activators or operators can have",
    'awards = [{ id = "a", title = "A", top = 1, endorsements = ["band"] }]': "cannot have 'endorsements'",
    'awards = [{ id = "a", title = "A", needs = [{ spell = "AB", letters = { A = "OZ*", B = "OZ60ZZ" } }] }]': (
        "OZ60ZZ gives both A and B"
    ),
    'factors = [{ references = ["ZS-001"], value = 2 }]': "does not say what they look like",
    'contacts = { repeat = ["reference"] }': "does not say what they look like",
    'references = { like = ["ZS-###"], names = { "ZS-07" = "Tower" } }': "'ZS-07' does not look like",
    'references = { from = ["comment"], like = ["??*"] }': "a name from a comment could be published",
    'factors = [{ classes = ["!yl"], value = 2 }]': "has no class 'yl'",
    'factors = [{ signed = ["/P"], value = 2 }]': "like */P",
    'factors = [{ stations = ["!K1ZZ"], value = 2 }]': "there is no group or station '!K1ZZ'",
    'awards = [{ id = "a", title = "A", needs = [{ awards = ["a"] }] }]': "only by those who have it already",
    'awards = [{ id = "a", title = "A", needs = [{ awards = ["b"] }] }]': "there is no other award 'b'",
    'awards = [{ id = "a", title = "A", needs = [{ spell = "ŁÓDŹ", letters = "last" }] }]': "letters A to Z",
    'awards = [{ id = "a", title = "A", needs = [{ spell = "AB", letters = "any" }] }]': 'write "first", "last"',
    'awards = [{ id = "a", title = "A", needs = [{ spell = "AB", letters = { A = "K1ZZ" } }] }]': "no group or station",
    'awards = [{ id = "a", title = "A", needs = [{ any = [{ stations = ["5P1Z"] }], at_least = 2 }] }]': "only 1 to",
    'awards = [{ id = "a", title = "A", step = 0 }]': "endorsements is 0",
    'groups = { dansih = "Danes" }': "there is no group 'dansih' under [stations]; did you mean 'danish'?",
    'station_notes = { "OZ*" = "Danes" }': "'OZ*' is a pattern",
    'claims = { stations = ["K*"] }': "there is no group or station 'K*'",
    'limits = [{ via = ["repeaters"], contacts = 1 }]': "did you mean 'repeater'?",
    'regions = { far = { prefixes = ["UA0C, UA0D"] } }': "is not a prefix",
    'regions = { all = {} }\nfactors = [{ regions = ["PL"], value = 2 }]': "no region 'PL' in this event's [regions]",
}


@pytest.mark.parametrize(("keys", "message"), FAULTS.items())
def test_a_fault_is_located_and_explained(site, keys, message):
    site.event(HEAD + keys + "\n" + AWARD * ("awards" not in keys))
    result = site.run("check")
    assert result.exit_code == 1
    [line] = result.stderr.splitlines()
    assert f"event.toml:{6 + keys.count(chr(10))}: error: " in line and message in line


@pytest.mark.parametrize(
    ("entry", "message"), [("OZ", 'write "OZ*"'), ("OZ*!", "is not a pattern"), ("OZ*, 5P*", "own")]
)
def test_a_pattern_that_is_written_otherwise(site, entry, message):
    site.event(HEAD.replace("5P*", entry) + AWARD)
    assert message in site.run("check").stderr
