"""Settings and changes are taken up to their stated limits, and refused past them."""

import base64
import json
from datetime import datetime

import pytest

from site_builder.changes.applying import apply_change
from site_builder.config import limits
from site_builder.config.loading import load_site
from site_builder.problems import Problems, Stop
from tests.changes.test_change_command import picture
from tests.sites import EVENT, SITE

SETTINGS = {
    "size": ("# a note\n" * (limits.TOML_BYTES // 9 + 1), "settings_too_large", ""),
    "text": (f'note.pl = "{"a" * (limits.TEXT_CHARACTERS + 1)}"', "setting_too_long", "/awards/0/note/pl"),
    "title": (f'[[awards]]\ntitle = "{"a" * (limits.TITLE_CHARACTERS + 1)}"', "setting_too_long", "/awards/1/title"),
    "lists": ("a = " + "[" * 50 + "]" * 50, "nested_too_deeply", ""),
    "more lists": ("a = " + "[" * 5000 + "]" * 5000, "nested_too_deeply", ""),
    "dots": ("a." * 200_000 + "a = 1", "nested_too_deeply", ""),
}
DOUBLING = [{"op": "copy", "from": "/languages", "path": "/languages/0"}] * 30
DEEPENING = [{"op": "copy", "from": "/title", "path": "/title/pl"}] * 100
CHANGES = {
    "doubling": (json.dumps({"site.toml": DOUBLING}), "settings_too_large"),
    "deepening": (json.dumps({"site.toml": DEEPENING}), "nested_too_deeply"),
    "steps": (json.dumps({"site.toml": [{}] * (limits.CHANGE_STEPS + 1)}), "change_has_many_steps"),
    "lists": ('{"site.toml": ' + "[" * 500 + "]" * 500 + "}", "nested_too_deeply"),
    "more lists": ("[" * 100_000, "nested_too_deeply"),
}


@pytest.mark.parametrize("name", SETTINGS)
def test_settings_past_a_limit(site, name):
    addition, *expected = SETTINGS[name]
    site.event(EVENT + addition)
    problems = Problems()
    with pytest.raises(Stop):
        load_site(site.root, problems)
    assert [[problem.kind, problem.pointer] for problem in problems] == [expected]


def test_texts_at_their_limits_are_taken(site):
    title, note = "a" * limits.TITLE_CHARACTERS, "Go. " * (limits.TEXT_CHARACTERS // 4)
    site.event(EVENT.replace("Award", title) + f'note = "{note}"')
    [award] = load_site(site.root, Problems()).event("voyage").rules.awards
    assert (award.title, award.note) == (title, note.strip())


def kinds_of(site, text):
    return [problem.kind for problem in apply_change(site.root, text, [], datetime(2025, 5, 1)).problems]


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_past_a_limit(site, name):
    text, kind = CHANGES[name]
    assert kinds_of(site, text) == [kind]
    assert (site.root / "site.toml").read_text() == SITE


@pytest.mark.parametrize(
    ("limit", "kind"),
    [
        ("PICTURE_PIXELS", "change_picture_has_many_pixels"),
        ("PICTURE_BYTES", "change_picture_too_large"),
        ("CHANGE_BYTES", "change_too_large"),
    ],
)
def test_a_changes_picture_past_a_limit(site, monkeypatch, limit, kind):
    monkeypatch.setattr(limits, limit, 100)
    assert kinds_of(site, json.dumps({"events/voyage/a.png": {"base64": base64.b64encode(picture()).decode()}})) == [
        kind
    ]
