"""Slips in typed files: each gets one message, on its line, that names the cause."""

import pytest

from site_builder.config.loading import load_site
from site_builder.problems import Problems, Stop
from tests.sites import EVENT, SITE

FILES = {"site": "site.toml", "event": "events/voyage/event.toml", "corrections": "events/voyage/corrections.toml"}
STRIKE = '[[strike]]\ncallsign = "SP5ZZA"\nreason = "No"\n'


def said(site, file, text):
    """The problems of a file, in which @ marks the line that they must name."""
    site.event(EVENT)
    site.write(FILES[file], text.replace("@", ""))
    problems = Problems()
    try:
        load_site(site.root, problems)
    except Stop as halt:
        problems.extend(halt.problems)
    assert [(each.path, each.line) for each in problems] == [(FILES[file], text.partition("@")[0].count("\n") + 1)] * (
        "@" in text
    ), list(map(str, problems))
    return "".join(map(str, problems))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("points = 30 pts", "has 'pts' after it"),
        ("points = 30pkt.  # enough", "has 'pkt.' after it"),
        ('points = "30 pts"', "has 'pts' after it"),
        ("points = { PL = 30 pts, EU = 6 }", "has 'pts' after it"),
        ("points = 50%", "has '%' after it"),
        ("points = 1 000", "write them together"),
        ("points = 1,000", "a thousand as 1000"),
        ("points = 030", "cannot be written as 030"),
        ("points = 30,", "ends with ','"),
        ("points = { PL = 30 EU = 6 }", "two keys"),
        ("points = { PL = 30, }", "comma before }"),
        ("points: 30", "a colon"),
        ("points =", "no value"),
        ("min points = 30", "'min points' has a space"),
        ("hours = −2", "in place of a minus"),
        ("end = 2025–04–20", "long dash (–)"),
        ("end = 2025-04‑20", "long dash"),
        ("breaks = [{ start = 2025—04—20 }]", "long dash"),
        ('[diplomas]\n@until = "2025–04–20"', "long dash"),
        ("end = 2025-04-12 – 2025-04-20", "range of dates"),
        ("end = 20-04-2025", "year first"),
        ("end = 2025-4-20", "two digits"),
        ("end = 2025-04-31", "a date that exists"),
        ("end = 20 April 2025", "year first"),
        ("end = 2025-04-20 18:00", "with its seconds"),
        ("end = 2025-04-20 18:00:00 UTC", "'UTC' after it"),
        ('summary = "The "Big" award"', "a quote inside"),
        ('summary = "Award "Big""', "a quote inside"),
        ('summary = ""Big" award"', "a quote inside"),
        ('summary = "Dyplom „Wielki" 2025"', "a quote inside"),
        ('summary = { pl = "Rejs", en = "The "Big" one" }', "a quote inside"),
        ("summary = 'Anna's award'", "a quote inside"),
        ('summary = "Award', "lacks one of its quotes"),
        ('summary = "Award”', "curly quotes"),
        ("summary = Award", "no quotes"),
        ("colour = #1d4e89", "starts a comment"),
        ('regions = ["PL" "EU"]', "comma is missing"),
        ('regions = [\n"PL"\n@"EU"]', "comma is missing"),
        ('regions = "PL", "EU"', "square brackets"),
        ('regions = ["PL", EU]', "no quotes"),
        ("bands = [40m, 20m]", "40m has no quotes"),
        ('@regions = ["PL", "EU"\nmodes = ["CW"]', "not closed"),
        ('@regions = ["PL", "EU"\n\n[swl]', "not closed"),
        ("[[points]", "brackets of this heading"),
        ("// a note", "start it with #"),
        ("```toml", "copied from around an example"),
        ("Rules for 2025", "if it is a note"),
        ("[stations]", "heading is given twice"),
    ],
)
def test_a_slip_in_one_line(site, line, words):
    text = EVENT.removesuffix("points = 10\n") + (line if "@" in line else f"@{line}") + "\n"
    assert words in said(site, "event", text).partition(": error: ")[2]


def event(old, new):
    assert old in EVENT
    return EVENT.replace(old, new, 1)


@pytest.mark.parametrize(
    ("file", "text", "words"),
    [
        ("site", SITE + '[uploads.accounts]\n@hidden = ["DL1ZZH"]', "error: 'hidden' stands below [uploads.accounts]"),
        ("site", SITE + '[uploads.accounts]\n@contact = "a.example.org"', "move it to the top"),
        ("site", SITE + "[uploads.accounts]\n@form = false", "move it under [uploads]"),
        ("site", SITE + '[regions]\nALL = {}\n@hidden = ["DL1ZZH"]', "'hidden' stands below [regions]"),
        ("site", SITE + '@repository = "club/awards"', "move it under [uploads]"),
        ("site", SITE.replace("languages", "[uploads]\n@languages"), "move it to the top"),
        ("site", SITE + '[uploads]\nform = true\n@# [uploads.accounts]\nSP5ZZA = ["anna"]', "is commented out"),
        ("event", event("club =", '@timezone = "UTC"\nclub ='), "error: 'timezone' stands below [stations]"),
        ("event", event("club =", '@repeat = ["day"]\nclub ='), "under [contacts]"),
        ("event", event("club =", '@bands = ["40m"]\nclub ='), "warning: 'bands' stands below [stations]"),
        ("event", event("club =", '@hidden = ["DL1ZZH"]\nclub ='), "warning: 'hidden' does not belong in event.toml"),
        ("event", EVENT + "@deadline = 2025-05-01", "move it under [swl]"),
        ("event", EVENT + '[swl]\n@needs = [{ stations = ["club"] }]', "under [[awards]]"),
        ("event", EVENT + "@" + STRIKE, "move it to corrections.toml"),
        ("event", event("value = 5", "@points = 5"), "did you mean 'value'?"),
        ("event", event("[stations]", "@# [stations]"), "error: the heading [stations] is commented out"),
        ("event", event("[[points]]", "@# [[points]]"), "the heading [[points]] is commented out"),
        ("event", event("[[awards]]", "@#[[awards]]"), "the heading [[awards]] is commented out"),
        ("event", event("value = 5", "value = 5\n\n@# [[factors]]\nvalue = 2"), "[[factors]] is commented out"),
        ("event", EVENT + "@# [swl]\n\ndeadline = 2025-05-01", "error: the heading [swl] is commented out"),
        ("event", EVENT + '\n@# [contacts]\nmodes = ["CW"]', "warning: the heading [contacts] is commented out"),
        ("event", event("value", "@# value"), "'value' is needed, but it is commented out"),
        ("event", event("points = 10", "@points = 1.000"), "warning: 1.000 is read as 1, because"),
        ("event", event("points = 10", "@points = { PL = 2.500 }"), "write 2500 if you meant that, or else 2.5"),
        ("event", event("value = 5", '@value = "1.000"'), "warning: 1.000 is read as 1"),
        ("corrections", "@# " + STRIKE, "error: the heading [[strike]] is commented out"),
        ("corrections", STRIKE + "@# " + STRIKE, "error: the heading [[strike]] is commented out"),
        ("corrections", STRIKE + '@# [[region]]\nregion = "PL"', "error: the heading [[region]] is commented out"),
        ("corrections", STRIKE + "@hours = 2", "move it under [[shift]]"),
        ("corrections", STRIKE + '@hidden = ["DL1ZZH"]', "move it to the top of site.toml"),
    ],
)
def test_a_key_in_the_wrong_place_or_a_number_in_doubt(site, file, text, words):
    assert words in said(site, file, text)


@pytest.mark.parametrize(
    "text",
    [
        event("value = 5", "value = 1.125").replace("points = 10", "points = 1.5"),
        event("club =", "stations ="),
        event("[[points]]", '# [[points]]\n# stations = ["club"]\n# value = 20\n\n[[points]]'),
        EVENT + '# [contacts]\n# bands = ["HF"]\n\nmodes = ["CW"]',
    ],
)
def test_what_is_meant_is_not_questioned(site, text):
    assert said(site, "event", text) == ""
