"""A change's reply follows its language, and names each setting as the forms do."""

import json
from datetime import datetime

import pytest

from site_builder.changes.applying import apply_change
from site_builder.commands.preview.server import Saver
from tests.changes.test_change_command import NOW, RULES, change
from tests.sites import EVENT, SITE

EARLY = {RULES: [{"op": "replace", "path": "/end", "value": "2025-04-07"}]}
POLISH = "koniec (2025-04-07) wypada przed początkiem (2025-04-12)", "zamień je miejscami albo popraw datę"


def test_the_terminal_follows_the_changes_language(site):
    assert change(site, EARLY | {"language": "pl"}).stderr.splitlines()[1:] == [
        f"{RULES}:3: error: Ostatni dzień: {'; '.join(POLISH)}"
    ]
    assert change(site, EARLY).stderr == (
        f"{RULES}:3: error: 'end' (2025-04-07) is before 'start' (2025-04-12); swap them, or correct the date\n"
    )


def test_the_preview_sends_finished_words_and_the_pointer(site):
    answer = Saver(site.root, datetime(2025, 5, 1)).reply_to(json.dumps(EARLY | {"language": "pl"}), None)
    [problem] = json.loads(json.dumps(answer))["problems"]
    said = [problem[key] for key in ("place", "path", "pointer", "label", "cause", "fix")]
    assert said == [RULES, RULES, "/end", "Ostatni dzień", *POLISH]


@pytest.mark.parametrize(
    ("settings", "text", "cause"),
    [
        (SITE + "summary = Hallo\n", json.dumps({"language": "de"} | EARLY), "ein Text hat keine Anführungszeichen"),
        (SITE, '{"language": "de", "site.toml": [', "die Änderung ist beschädigt oder unvollständig"),
        (SITE, '{"language": "de", "cty.csv": []}', "„cty.csv“ kann so nicht geändert werden"),
    ],
)
def test_a_broken_site_or_change_is_answered_in_the_language_too(site, settings, text, cause):
    site.write("site.toml", settings)
    reply = apply_change(site.root, text, [], NOW)
    assert reply.headline.startswith("Nichts wurde gespeichert")
    assert [each.cause for each in reply.worded] == [cause]


def test_a_warning_names_awards_and_regions_by_their_titles(site):
    steps = [{"op": "replace", "path": "/awards/0/points", "value": {"PL": 1, "DX": 1}}]
    [warning] = apply_change(site.root, json.dumps({"language": "pl", RULES: steps}), [], NOW).worded
    assert warning.cause.startswith("łowcy z regionu „Reszta Europy” nie mogą zdobyć dyplomu „Award”")


def test_what_the_forms_can_cause_is_said_once_in_their_words(site):
    site.event(EVENT + '[[awards]]\nid = "b"\ntitle = "B"\n')
    values = {
        "/breaks": [{"start": "?"}],
        "/contacts": {"gap_minutes": 1.5},
        "/points/0/stations": ["gone", "gone"],
        "/awards/0/points": {"PL": 5, "EU": -1},
        "/awards/1/needs": [{"spell": "A", "letters": {"A": "gone"}}, {"distinct": "bands"}],
        "/station_notes": {"SP9ZZX": "Anna"},
    }
    steps = [{"op": "add", "path": path, "value": value} for path, value in values.items()]
    reply = apply_change(site.root, json.dumps({"language": "en", RULES: steps}), [], NOW)
    assert sorted((each.pointer, each.label, each.cause) for each in reply.worded) == [
        ("/awards/0/points/EU", "Award 1 › Points needed", "-1 is out of range"),
        ("/awards/1/needs/0/letters/A", "Award 2 › Word to spell", "the event has no group or station 'gone'"),
        ("/awards/1/needs/1/at_least", "Award 2 › At least", "this is missing"),
        ("/breaks/0/end", "Break 1 › Last day", "this is missing"),
        ("/breaks/0/start", "Break 1 › First day", "this is not a complete date"),
        (
            "/contacts/gap_minutes",
            "Which contacts count › Least minutes between contacts with one station",
            "this must be a whole number",
        ),
        ("/points/0/stations/0", "Points 1 › Stations", "the event has no group or station 'gone'"),
        ("/station_notes/SP9ZZX", "Notes on stations", "the event has no group or station 'SP9ZZX'"),
    ]
