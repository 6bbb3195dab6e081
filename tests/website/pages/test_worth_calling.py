"""How a hunter's page says what is worth calling. test_promises.py holds it to the scores."""

import re
from dataclasses import replace

import pytest

from site_builder.config.contact_values import VALUES
from site_builder.standings.worth_calling import tables
from tests.sites import SITE, SiteFolder, qso
from tests.website.pages.showcase import CROWD, entry, read, words

NOW = "2025-04-14T12:00"
HEAD = """\
title = "The voyage"
start = 2025-04-12
end = 2025-04-20
stations = { members = ["SQ8ZZA", "SQ8ZZB"], club = ["SP2ZZC"] }
awards = [{ id = "main", title = "Award", points = 1000 }]
"""
PLAIN = HEAD + "points = [{ value = 5 }]\n"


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
    assert "2 points and a higher multiplier any band but 40m, UHF · CW 2 points 40m · PHONE" in said
    assert "SP2ZZC No more points" in said and "The multiplier is not included." in said


def rules(points="{ value = 5 }", award="points = 20", more="", end="2025-04-20"):
    head = HEAD.replace("points = 1000", award).replace("2025-04-20", end)
    return f"{head}points = [{points}]\n{more}"


def today(mode="SSB", band="40m", station="SQ8ZZA", time="09:00"):
    return qso("SP5ZZA", f"2025-04-14 {time}", band, mode, station)


ONCE, ONE_CHANNEL = "contacts = { repeat = [] }", 'contacts = { bands = ["40m"], modes = ["SSB"] }'
CLUB = '{ stations = ["club"], value = 20 }, { value = 5 }'
FIVE, CW = "{ value = 5 }", '{ modes = ["CW"], value = 8 }, { value = 5 }'
CLASSES = 'classes = { a = { callsigns = ["SP5*"] }, b = { callsigns = ["SP5ZZA"] } }'
# The rules, the hunter's contacts, and a pattern for what the page says. "Award Worth" means that it gives no number.
CASES = {
    "class": (
        rules(f'{{ classes = ["a"], value = 9 }}, {{ classes = ["!b"], value = 1 }}, {FIVE}', "points = 27", CLASSES),
        [today(), qso("DL1ZZB")],
        "18 points to Award: 2 more contacts .* SQ8ZZB 9 points",
    ),
    "best": (
        rules(CW, more='contacts = { repeat = [], keep = "best" }'),
        [today(), today("CW", station="SQ8ZZB")],
        r"Award Worth.* SQ8ZZA \+3 points CW In place of an earlier contact SQ8ZZB No more points",
    ),
    "best-by-band": (
        rules(CW, more='contacts = { repeat = ["band"], keep = "best" }'),
        [today()],
        r"SQ8ZZA 8 points CW Used up: 40m .* \+3 points CW In place of an earlier contact: 40m",
    ),
    "best-with-cap": (
        rules(CW, more='contacts = { repeat = [], keep = "best" }\ncaps = [{ points = 6 }]'),
        [today()],
        "SQ8ZZA May count CW In place of an earlier contact",
    ),
    "portable-once": (
        rules(f'{{ signed = ["*/P"], bands = ["40m"], value = 9 }}, {FIVE}', more=ONCE),
        [today(station="SQ8ZZA/P")],
        "SQ8ZZA No more points",
    ),
    "monthly": (
        rules(more='contacts = { repeat = ["month"] }', end="2025-06-20"),
        [today()],
        "30 April 2025 .UTC. SP2ZZC SQ8ZZB 5 points SQ8ZZA No more points 1 May.*20 June 2025 .UTC. SP2ZZC SQ8ZZA",
    ),
    "new-prefix": (
        rules(more='bonuses = [{ per = ["prefix"], value = 2 }]'),
        [today()],
        "SP2ZZC 7 points SQ8ZZB 5 points",
    ),
    "no-end": (
        rules().replace("end = 2025-04-20\n", ""),
        [today()],
        "3 more contacts .* From 15 Apr 2025, 00:00 UTC SP2ZZC SQ8ZZA SQ8ZZB 5 points Points for",
    ),
    "dg": (rules(), [today("DG", "20m")], "SQ8ZZA 5 points Used up: 20m DIGI 15"),
    "mfsk": (rules(), [today("MFSK", "20m")], "Used up: 20m MFSK, 20m FT8 15"),
    "settled": (rules(), [today("DIGI"), today("FT4", time="10:00")], "Used up: 40m FT4 15"),
    "vague-limit": (
        rules(more='limits = [{ contacts = 2, per = ["mode"] }]'),
        [today("DIGI"), today("RTTY", station="SP2ZZC")],
        "SQ8ZZB 5 points Used up: RTTY ",
    ),
    "used-up": (rules(CLUB, "points = 30", ONCE), [today(station="SP2ZZC")], "10 points to Award: 2 more contacts"),
    "too-few": (rules(CLUB, "points = 35", ONCE), [today(station="SP2ZZC")], "15 points to Award Worth"),
    "range": (rules(CLUB), [today()], "15 points to Award: 1–3 more contacts"),
    "new-band": (
        rules(award="points = 10", more='caps = [{ points = 5 }]\nmultiplier = { distinct = "bands" }'),
        [today()],
        "SQ8ZZA Raises the multiplier any band but 40m",
    ),
    "fixed-multiplier": (
        rules(award="points = 30", more='multiplier = { distinct = "stations", stations = ["members"] }'),
        [today(), today(station="SQ8ZZB")],
        "10 points to Award: 1 more contact ",
    ),
    "cap": (rules(more="caps = [{ points = 7 }]"), [today()], "15 points to Award: 5 more contacts"),
    "near-cap": (rules(more='caps = [{ stations = ["SQ8ZZA"], points = 7 }]'), [today()], "Award: 3–4 more"),
    "first-bonus": (rules("{ value = 2 }", "points = 40", "bonuses = [{ value = 8 }]"), [today()], "Award: 7–15 more"),
    "band-bonus": (
        rules("{ value = 0 }", more='bonuses = [{ value = 3, per = ["band"] }]'),
        [today()],
        "Award Worth .* SQ8ZZB 3 points any band but 40m",
    ),
    "limit": (rules(more="limits = [{ contacts = 3 }]"), [today()], "15 points to Award Worth"),
    "wide-limit": (rules(more="limits = [{ contacts = 4 }]"), [today()], "Award: 3 more contacts"),
    "cw-award": (
        rules('{ modes = ["CW"], value = 2 }, { value = 5 }', 'points = 20, modes = ["CW"]'),
        [today()],
        "20 points to Award: 10 more contacts",
    ),
    "last-day": (rules(more=ONE_CHANNEL, end="2025-04-14"), [today()], "15 points to Award Worth"),
    "day-before": (rules(more=ONE_CHANNEL, end="2025-04-15"), [today()], "Award: 3 more contacts"),
    "last-gap": (
        rules(more="contacts = { gap_minutes = 1000 }", end="2025-04-14"),
        [today()],
        "15 points to Award Worth .* SQ8ZZA No more points",
    ),
    "need": (
        rules(award='points = 10, needs = [{ distinct = "bands", at_least = 3 }]', more="caps = [{ points = 5 }]"),
        [today()],
        "5 points to Award make contacts on 2 more bands .* SQ8ZZA Counts, but gives no points",
    ),
    "contacts": (rules(award="contacts = 4", more=ONCE), [today()], "Award make at least 4 contacts Worth"),
}


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("cases"))
    site.write("site.toml", SITE.replace('"pl", "en"', '"en"'))
    for event, (text, log, _) in CASES.items():
        site.event(text, event)
        site.log(*log, event=event)
    site.build(now=NOW)
    return site


@pytest.mark.parametrize("event", CASES)
def test_the_advice_follows_what_is_still_open(cases, event):
    assert re.search(CASES[event][2], entry(cases, "SP5ZZA", event))


def test_explain_gives_the_same_number(cases):
    said = cases.run("explain", "SP5ZZA", "--event", "range", "--now", NOW).stdout
    assert "collect 15 more points (has 5 of 20); that takes 1 to 3 more contacts" in said


def test_nothing_is_promised_of_a_value_or_a_condition_that_cannot_be_foreseen(site, monkeypatch):
    monkeypatch.setitem(VALUES, "mode_group", replace(VALUES["mode_group"], follows_from=None))
    monkeypatch.setattr(tables, "_IMAGINED", tables._IMAGINED - {"via"})
    rows = """
        { stations = ["club"], value = 9, repeat = ["mode_group"] },
        { stations = ["SQ8ZZB"], via = ["direct"], value = 1 },
        { value = 5 }
    """
    site.event(rules(rows))
    site.log(today(station="SP2ZZC"))
    site.build(now=NOW)
    assert "11 points to Award Worth" in entry(site, "SP5ZZA", "voyage")
    assert "SQ8ZZA 5 points SP2ZZC SQ8ZZB May count; that depends on the station's log" in calling(site)
    assert re.findall(r"<mark class=.?good.*?>(.*?)<", read(site, "en/events/voyage/index.html")) == ["5 points"]


def test_points_too_large_to_score_stop_no_build_before_a_contact_has_them(site):
    site.event(rules("{ value = 900000 }", more='factors = [{ modes = ["CW"], value = 900000 }]'))
    site.log(today())
    site.build(now=NOW)
    assert "Worth calling" not in entry(site, "SP5ZZA", "voyage")
