"""Repeats, gaps, limits and multipliers, worked out by the rules. Each case is an event of one site."""

import pytest

from tests.sites import EVENT, SiteFolder, qso
from tests.standings.scoring.scored import Scored

ONE_PER_BAND = '[[limits]]\ncontacts = 1\nper = ["band"]'
# The rules, the hunter's contacts as time, band, mode and any other station, and what each gives.
CASES = {
    "a contact that is too soon takes no slot and starts no gap": (
        "[contacts]\ngap_minutes = 60",
        "10:00 40m SSB, 10:59 40m CW, 11:00 40m CW",
        "5 too_soon 5",
    ),
    "a repeat starts no gap": (
        "[contacts]\ngap_minutes = 60",
        "10:00 40m SSB, 11:30 40m SSB, 11:40 40m CW",
        "5 repeat 5",
    ),
    "a contact that is too soon uses up no limit": (
        f"[contacts]\ngap_minutes = 60\n{ONE_PER_BAND}",
        "10:00 40m SSB, 10:10 20m SSB, 10:20 20m SSB SQ8ZZB, 12:00 20m SSB",
        "5 too_soon 5 over_limit",
    ),
    "a contact over a limit takes no slot and starts no gap": (
        f"[contacts]\ngap_minutes = 60\nrepeat = []\n{ONE_PER_BAND}",
        "10:00 40m SSB SQ8ZZB, 10:10 40m SSB, 10:20 20m SSB, 10:30 80m SSB",
        "5 over_limit 5 repeat",
    ),
    "a contact over one limit does not use up another": (
        f"{ONE_PER_BAND}\n[[limits]]\ncontacts = 2",
        "10:00 40m SSB, 10:10 40m CW, 10:20 20m SSB, 10:30 80m SSB",
        "5 over_limit 5 over_limit",
    ),
    "a vague mode repeats an exact one": ("", "10:00 40m FT8, 11:00 40m DIGI, 12:00 20m DIGI", "5 repeat 5"),
    "a vague mode stands for only one other": ("", "10:00 40m DIGI, 11:00 40m FT8, 12:00 40m FT4", "5 repeat 5"),
    "a vague mode earns no second bonus": (
        '[[bonuses]]\nvalue = 1\nper = ["mode"]',
        "10:00 40m DIGI, 11:00 20m FT8, 12:00 20m FT4",
        "6 5 6",
    ),
    "a vague mode adds nothing to a multiplier": (
        '[multiplier]\ndistinct = "modes"',
        "10:00 40m DIGI, 11:00 20m FT8, 12:00 20m CW",
        "5 5 5",
    ),
    "a multiplier of nothing": ('[multiplier]\ndistinct = "days"\nstations = ["club"]', "10:00 40m CW", "5"),
}
IDS = {name: f"e{number}" for number, name in enumerate(CASES)}


@pytest.fixture(scope="module")
def scored(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("site"))
    for name, (rules, contacts, _) in CASES.items():
        site.event(EVENT.replace("points = 10", "points = 20") + rules, IDS[name])
        lines = (line.split() for line in contacts.split(", "))
        site.log(*(qso("DL1ZZA", f"2025-04-12 {clock}", *rest) for clock, *rest in lines), event=IDS[name])
    return Scored(site.root, "2025-05-01")


@pytest.mark.parametrize("name", CASES)
def test_each_contact_gives_what_the_rules_say(scored, name):
    assert scored.contacts(IDS[name], "DL1ZZA") == CASES[name][2]


def test_an_award_is_completed_by_the_contact_that_raises_the_multiplier(scored):
    query = "select points, contact_points, multiplier, strftime(completed_at, '%H:%M') from progress where event = ?"
    assert scored.lines(query, IDS["a vague mode adds nothing to a multiplier"]) == ["30 15 2 12:00"]
    assert scored.lines(query, IDS["a multiplier of nothing"]) == ["0 5 0 None"]
