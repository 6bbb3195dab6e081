"""The page is public, so its data holds nothing that the site would not show."""

import ast
import json
import re

import pytest
from babel.messages.pofile import read_po

from site_builder.config.labels import LABELS
from site_builder.config.theme import BUILT_IN
from tests.sites import EVENT, REPOSITORY, SITE, qso, snapshot
from tests.website.manage.organiser import artwork

CORRECTIONS = """\
# secret remark
[[callsign]]
logged = "SP9ZZG"
correct = "SP9ZZH"
reason = "secret slip"
[[callsign]]
logged = "SP1ZZX"
correct = "SP1ZZY"
reason = "secret, since it matches nothing"
[[strike]]
callsign = "g4zza"
time = 2025-04-12T07:43:00
reason = "A pirate"
[[region]]
callsign = "DL1ZZA"
region = "PL"
reason = "Lives with sp9zzh"
"""


def data_of(site):
    text = (site.output / "assets/manage/data.js").read_text("utf-8")
    return text, json.loads(text.partition(" = ")[2].removesuffix(";\n"))


def test_the_data_tells_what_needs_attention_and_nothing_private(site):
    site.write(
        "site.toml",
        SITE + 'hidden = ["SP9ZZH", "SP9-7777"] # secret\n[uploads.accounts]\nSQ8ZZA = ["secret"]\n'
        '[inbox]\naddress = "logs@club.example"\nimap = "secret.example"\nsmtp = "secret.example"\n'
        '[regions]\nPL = { callsigns = ["sp9zzh"] }\nDX = {}\n',
    )
    site.event(f'hide_times = true # secret\n{EVENT}[swl]\nreceived = {{ "SP9-7777" = 2025-05-02 }}\n')
    site.write("events/voyage/corrections.toml", CORRECTIONS)
    site.write("events/voyage/about.en.md", "Hello\n\n[//]: # (secret)\n")
    site.write("events/voyage/about.pl.md", "[Klub][1]\n\n[1]: https://example.org\n")
    site.write("events/voyage/secret Kowalski.adi", "")
    often = [qso(call, "2025-04-12 07:43", band) for call in ("DL1ZZA", "SP9ZZH") for band in ("80m", "40m", "20m")]
    once = [qso(call, "2025-04-12 07:43", "15m") for call in ("DL1ZZB", "SP9ZZG", "SP9ZZJ", "G4ZZA")]
    site.log(*often, *once, qso("SP6ZZU", "2025-01-01 10:00"), qso("DL1ZZA", station="SP6ZZV"), name="SP9ZZH.adi")
    site.build()
    text, data = data_of(site)
    assert re.findall(r"(?i)secret(?!s)|SP9ZZ[GH]|SP9-7777|SP1ZZ|SP6ZZ|07:43", text) == []
    [event] = data["events"]
    assert event["silent"] == ["SP2ZZC", "SQ8ZZB"]
    assert event["miscopies"] == [{"logged": "DL1ZZB", "correct": "DL1ZZA", "times": 3, "station": "SQ8ZZA"}]
    unused, shown = event["corrections"]
    assert (unused["kind"], unused["index"], list(unused["row"])) == ("callsign", 1, ["fingerprint"])
    assert shown == {"kind": "strike", "index": 0, "row": {"callsign": "g4zza", "reason": "A pirate"}}
    assert ["text" in story for story in event["stories"]] == [False, True]
    causes = " ".join(warning["cause"] for warning in event["warnings"])
    assert "matches nothing in the period" in causes and "… is not a station of this event" in causes


def test_every_correction_can_be_undone_and_warnings_name_no_stored_file(site):
    site.event(EVENT + '[[awards]]\nid = "best"\ntitle = "Best"\ntop = 1\n')
    grant = '[[grant]]\ncallsign = "{}"\naward = "{}"\nreason = "{}"\n'.format
    site.write("events/voyage/corrections.toml", grant("SP9ZZD", "main", "Thanks") + grant("SP9ZZE", "best", "secret"))
    upload = site.write("sent.adi", "<EOH>\n" + qso("DL1ZZA") + qso("G4ZZA", band=None))
    assert site.run("add", upload, "--event", "voyage").exit_code == 0
    site.build(now="2025-04-15")
    text, data = data_of(site)
    shown, waiting = data["events"][0]["corrections"]
    assert shown["row"] == {"callsign": "SP9ZZD", "reason": "Thanks"}
    assert (list(waiting["row"]), waiting["isUnused"], "SP9ZZE" in text) == (["fingerprint"], False, False)
    assert [warning["place"] for warning in data["events"][0]["warnings"]] == ["SQ8ZZA"]


def test_many_events_add_no_files(site, monkeypatch):
    monkeypatch.setattr("site_builder.website.manage.jobs.MOST_BACKDROPS", 1)
    for year in ("2023", "2024"):
        site.event(EVENT.replace("2025", year) + "[diplomas]\nartwork = 'art.jpg'\n", year)
        site.write(f"events/{year}/art.jpg", artwork()["buffer"])
    site.build()
    names = ["artwork-1.jpg", "data.js", "page.css", "page.js", "serif-bold.ttf", "serif-semibold.ttf"]
    assert sorted(snapshot(site.output / "assets/manage")) == names
    assert {event: one["art.jpg"]["pixels"] for event, one in data_of(site)[1]["backdrops"].items()} == {
        "2024": [2339, 1654]
    }
    assert "manage/" not in (site.output / "en/index.html").read_text("utf-8")


def test_a_free_page_keeps_its_name(site):
    site.write("content/manage.en.md", "# Our board")
    site.build()
    assert "Our board" in (site.output / "en/manage.html").read_text("utf-8")
    assert 'href="events/manage.html"' in (site.output / "en/index.html").read_text("utf-8")


def phrases_in_use():
    scripts = "".join(path.read_text("utf-8") for path in BUILT_IN.glob("manage/*.js"))
    templates = "".join(path.read_text("utf-8") for path in BUILT_IN.glob("templates/*.html"))
    phrases = set(re.findall(r'\b(?:_|inEveryLanguage|inFirstLanguage)\(\s*"([^"]+)"', scripts))
    phrases |= set(re.findall(r'pgettext\("manage", "([^"]+)"', templates))
    for name in ("effects", "applying"):
        tree = ast.parse((REPOSITORY / f"site_builder/changes/{name}.py").read_text("utf-8"))
        notes = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        texts = (str(node.value) for node in ast.walk(tree) if isinstance(node, ast.Constant) and node not in notes)
        phrases |= {text for text in texts if re.match(r"[A-Z%]\S* \w", text)}
    return phrases


@pytest.mark.parametrize("code", ["pl", "de", "es", "it", "fr", "uk"])
def test_each_catalogue_holds_exactly_the_phrases_in_use(code):
    with (BUILT_IN / f"locales/{code}/manage.po").open("rb") as file:
        messages = [message for message in read_po(file) if message.id]
    placeholder = re.compile(r"%\(\w+\)s|\{\w+\}")
    assert {text for each in messages for text in (each.id if each.pluralizable else [each.id])} == phrases_in_use()
    for each in messages:
        english, forms = (each.id[0], each.string) if each.pluralizable else (each.id, [each.string])
        assert all(form and set(placeholder.findall(form)) == set(placeholder.findall(english)) for form in forms)


def test_a_problem_names_a_setting_by_a_label_of_the_forms():
    assert {label for labels in LABELS.values() for label in labels.values()} - phrases_in_use() == {"IMAP", "SMTP"}


def test_only_likely_miscopies_are_listed_and_the_likeliest_first(site):
    regulars = ("DL1ZZA", "G4ZZA", "OK1ZZA", "F5ZZA")
    usual = [qso(call, f"2025-04-{day} 10:00") for call in regulars for day in (12, 13, 14)]
    once = [
        qso("DL1ZZB", "2025-04-12 09:59"),  # put right at once
        qso("G4ZZB", "2025-04-13 10:05", station="SP2ZZC"),  # G4ZZA was on the air, and lacks this station
        qso("OK1ZZB", "2025-04-12 10:15"),  # OK1ZZA had no reason to call again
        qso("F5ZZB", "2025-04-19 10:00"),  # F5ZZA had stopped long before
    ]
    site.log(*usual, *once)
    site.build(now="2025-04-20")
    [event] = data_of(site)[1]["events"]
    assert [row["logged"] for row in event["miscopies"]] == ["G4ZZB", "DL1ZZB"]
    assert (event["silent"], event["stopped"]) == (["SQ8ZZB"], [{"call": "SP2ZZC", "day": "2025-04-13"}])
