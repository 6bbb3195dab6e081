"""What a hunter's page promises in a running event is what the next contact then gives."""

import random
import re
from datetime import datetime
from decimal import Decimal
from itertools import product

import pytest

from site_builder.radio.bands import BAND_GROUPS
from site_builder.radio.modes import mode_group
from tests.sites import SITE, qso
from tests.website.pages.showcase import CROWD, entry, read, words

NOW = "2025-04-14T12:00"
STATIONS = ("SQ8ZZA", "SQ8ZZB", "SP2ZZC")
BANDS, MODES = ("40m", "20m", "2m"), ("SSB", "FM", "CW", "FT8", "RTTY")
HEAD = """\
title = "The voyage"
start = 2025-04-12
end = 2025-04-20
stations = { members = ["SQ8ZZA", "SQ8ZZB"], club = ["SP2ZZC"] }
awards = [{ id = "main", title = "Award", points = 1000 }]
"""
PLAIN = HEAD + "points = [{ value = 5 }]\n"
RULES = {
    "rows": """
timezone = "Europe/Warsaw"
breaks = [{ start = 2025-04-16, end = 2025-04-16 }]
points = [
  { stations = ["club"], start = 2025-04-17, value = 10, repeat = [] },
  { stations = ["club"], value = 4, repeat = ["day"] },
  { modes = ["CW"], value = 3, repeat = ["band"] },
  { bands = ["VHF"], modes = ["PHONE"], value = 1, repeat = ["day", "mode_group"] },
  { bands = ["HF"], value = 2 },
]
factors = [{ regions = ["EU"], value = 1.5 }, { modes = ["FT8"], end = 2025-04-14, value = 0.5 }]
bonuses = [{ value = 7, stations = ["members"] }, { value = 1, per = ["day"], bands = ["20m"] }]
caps = [{ stations = ["SQ8ZZB"], points = { PL = 12 } }]
""",
    "limits": """
contacts = { except_modes = ["RTTY"], gap_minutes = 700, satellites = false, repeat = ["band", "mode"] }
points = [
  { via = ["repeater"], value = 50 },
  { modes = ["CW"], value = 3 },
  { stations = ["SP2*"], value = 4 },
  { value = 2 },
]
limits = [
  { modes = ["DIGI"], contacts = 1 },
  { via = ["direct"], contacts = 1, per = ["day", "band"] },
  { stations = ["club"], contacts = 2, per = ["station"] },
  { bands = ["2m"], modes = ["CW"], contacts = 0 },
]
""",
}
# The last minute of the build's day in Warsaw, the first of the next, the break, and after a dated row has begun.
MOMENTS = ("2025-04-14 21:59", "2025-04-14 22:00", "2025-04-16 10:00", "2025-04-18 10:00")


def _holds(tag, moment):
    edges = dict(re.findall(r'data-(from|until)="([^"]+)Z"', tag))
    return edges.get("from", "") <= moment.replace(" ", "T") < edges.get("until", "9")


def _is_named(name, listed):
    groups = [group for group, bands in BAND_GROUPS.items() if name in bands] or [mode_group(name)]
    return bool({name, *groups} & set(listed))


def _allows(phrase, band, mode):
    """Like "HF · any mode but CW, FT8"."""
    for part in filter(None, phrase.split(" · ")):
        names = re.sub(r"any \w+ but ", "", part).split(", ")
        name = band if names[0] in BAND_GROUPS or names[0].endswith("m") else mode
        if _is_named(name, names) == part.startswith("any "):
            return False
    return True


def promised(page, station, band, mode, moment, refused):
    """The points that a reader takes from the page, who knows the modes that the rules refuse."""
    if mode in refused or any(_holds(tag, moment) for tag in re.findall(r'<p class="notice"([^>]*)>Break', page)):
        return 0
    [rows] = [rows for tag, rows in re.findall(r"<table([^>]*)><caption>(.*?)</table>", page) if _holds(tag, moment)]
    [cell] = [cell for calls, cell in re.findall("<th>([^<]*)<td>(.*?)(?=<tr>|$)", rows) if station in calls.split()]
    waiting = re.search("Not before (.*?) UTC", cell)
    if waiting and datetime.fromisoformat(moment) < datetime.strptime(waiting[1], "%d %b %Y, %H:%M"):
        return 0
    for points, where, used in re.findall(r"<b>([\d.]+) points?</b>([^<]*)(?:<small>Used up: ([^<]*))?", cell):
        taken = any(set(slot.split()) <= {band, mode, mode_group(mode)} for slot in used.split(", ") if slot)
        if not taken and any(_allows(phrase.strip(), band, mode) for phrase in where.split(";")):
            return Decimal(points)
    return 0


@pytest.mark.parametrize("rules", RULES)
def test_the_next_contact_gives_what_the_page_promised(site, rules):
    chance = random.Random(17)
    site.write("site.toml", SITE.replace('"pl", "en"', '"en"'))
    site.event(HEAD.replace("SP2ZZC", "SP2*") + RULES[rules])
    channels = list(product(STATIONS, BANDS, MODES))
    # Each next contact is made by a hunter of its own, who shares one of a few pasts.
    pasts = [
        [
            (f"2025-04-{chance.choice((13, 14, 14))} {hour:02}:00", *chance.choice(channels))
            for hour in range(12 - length, 12)
        ]
        for length in (1, 3, 6, 12)
    ]
    trials, log = {}, []
    for number, (past, moment, channel) in enumerate(chance.sample(list(product(pasts, MOMENTS, channels)), 400)):
        call = f"{chance.choice(('SP', 'DL'))}{number % 10}Y{chr(65 + number // 260)}{chr(65 + number // 10 % 26)}"
        trials[call] = (*channel, moment)
        for time, station, band, mode in past:
            log.append(qso(call, time, band, mode, station, prop_mode="RPT" if mode == "FM" else None))
    site.log(*log)
    site.build(now=NOW)
    refused = re.findall(r'except_modes = \["(\w+)', RULES[rules])
    promises = {call: promised(read(site, f"en/call/{call}.html"), *trial, refused) for call, trial in trials.items()}
    assert len(set(promises.values())) > 3

    site.log(
        *(qso(call, time, band, mode, station) for call, (station, band, mode, time) in trials.items()), name="2.adi"
    )
    query = f"select callsign, points from contacts where time > '{NOW}'"
    given = dict(line.split(",") for line in site.run("sql", query).stdout.splitlines()[1:])
    assert [
        (call, trials[call], points, given[call]) for call, points in promises.items() if points != Decimal(given[call])
    ] == []


def calling(site, call="SP5ZZA"):
    return words(re.search('<div class="calling".*?</div>', read(site, f"en/call/{call}.html"))[0])


def test_today_shows_what_is_used_up_and_tomorrow_starts_anew(site):
    site.event(PLAIN)
    site.log(qso("SP5ZZA"), qso("SP5ZZA", "2025-04-14 09:00", "20m", "CW"), qso("SQ8ZZB"))
    site.build(now=NOW)
    assert (
        "14 April 2025 (UTC) SP2ZZC SQ8ZZB 5 points SQ8ZZA 5 points Used up: 20m CW "
        "15–20 April 2025 (UTC) SP2ZZC SQ8ZZA SQ8ZZB 5 points"
    ) in calling(site)
    assert "14–20 April 2025 (UTC) SP2ZZC SQ8ZZA 5 points The" in calling(site, "SQ8ZZB")
    site.build(now="2025-04-21")
    assert "Worth calling" not in entry(site, "SP5ZZA", "voyage")


def test_a_station_whose_only_band_and_mode_are_used_up_gives_no_more(site):
    site.event(PLAIN + 'contacts = { bands = ["40m"], modes = ["SSB"] }')
    site.log(qso("SP5ZZA", "2025-04-14 09:00"))
    site.build(now=NOW)
    assert "SP2ZZC SQ8ZZB 5 points SQ8ZZA No more points 15–20 April" in calling(site)


def test_an_event_without_points_says_what_counts(site):
    site.event(PLAIN.replace("value = 5", "value = 0, repeat = []").replace("points = 1000", "contacts = 3"))
    site.log(qso("SP5ZZA"))
    site.build(now=NOW)
    assert "SP2ZZC SQ8ZZB Counts SQ8ZZA Does not count any more" in calling(site)


@pytest.mark.parametrize("hidden", [False, True])
def test_a_gap_is_told_without_giving_a_hidden_time_away(site, hidden):
    site.event(PLAIN + f"hide_times = {str(hidden).lower()}\ncontacts = {{ gap_minutes = 60 }}")
    site.log(qso("SP5ZZA", "2025-04-14 11:37"))
    site.build(now=NOW)
    assert "Wait 60 min between contacts with one station." in calling(site)
    assert ("Not before 14 Apr 2025, 12:37 UTC" in calling(site)) != hidden
    assert any(b":37" in path.read_bytes() for path in site.output.rglob("*.html")) != hidden


def test_a_page_with_many_dated_rows_says_when_it_is_out_of_date(site):
    rows = ", ".join(f"{{ end = 2025-04-{day}, value = {day} }}" for day in range(12, 21))
    site.event(HEAD + f"points = [{rows}]")
    site.log(qso("SP5ZZA"))
    site.build(now=NOW)
    assert "17 April 2025 (UTC) SP2ZZC SQ8ZZA SQ8ZZB 17 points This list is out of date" in calling(site)


def test_the_page_of_a_running_event_stays_under_5_kb(site):
    site.write("site.toml", SITE.replace('"pl", "en"', '"pl", "de", "uk"'))
    site.event(PLAIN.replace('"SQ8ZZB"', ", ".join(map(repr, CROWD[:18]))).replace("1000", "20"))
    site.log(*(qso("SP5ZZA", f"2025-04-{13 + n % 2} 10:00", station=CROWD[n]) for n in range(5)))
    site.build(now=NOW)
    assert max(len(read(site, f"{code}/call/SP5ZZA.html").encode()) for code in ("pl", "de", "uk")) < 5000


def test_nothing_is_promised_that_a_limit_or_a_way_of_contact_refuses(site):
    site.event(
        HEAD
        + """
contacts = { except_modes = ["DIGI"], repeat = ["day"] }
points = [{ via = ["satellite"], value = 50 }, { value = 2 }]
limits = [
  { stations = ["club"], contacts = 1 },
  { modes = ["CW"], contacts = 1, per = ["band"] },
  { bands = ["UHF"], contacts = 0 },
]
multiplier = { distinct = "bands" }
"""
    )
    site.log(qso("SP5ZZA", station="SP2ZZC", mode="CW"))
    site.build(now=NOW)
    said = calling(site)
    assert "SQ8ZZA SQ8ZZB 2 points any band but UHF · PHONE 2 points any band but UHF · CW Used up: 40m" in said
    assert "SP2ZZC No more points" in said and "The multiplier is not included." in said
