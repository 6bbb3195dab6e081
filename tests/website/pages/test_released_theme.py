"""A site may have copied any of the templates of the first release, which released_theme/ holds. Never edit them."""

import shutil
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

from tests.output.shortcuts import shared_scores  # noqa: F401
from tests.sites import EVENT, REPOSITORY, qso

pytestmark = pytest.mark.usefixtures("shared_scores")

TEMPLATES = Path(__file__).parent / "released_theme/templates"
AWARDS = """
[[awards]]
id = "ssb"
title = "Voice"
modes = ["SSB"]
points = 5

[[awards]]
id = "operator"
title = "Operator"
for = "activators"
modes = ["SSB"]
contacts = 1
"""
LIBRARIES = ["widgets.html", "charts.html", "base.html", "event_base.html", "contact.html", "search_form.html"]


@pytest.mark.parametrize("copied", ["all", "what pages build on", "the pages"])
def test_a_site_builds_with_copies_of_the_released_templates(site, copied):
    own = shutil.copytree(TEMPLATES, site.root / "themes/default/templates")
    for path in own.rglob("*.html") if copied != "all" else ():
        if (path.name in LIBRARIES) == (copied == "the pages"):
            path.unlink()
    site.event(EVENT + AWARDS)
    site.log(qso("DL1ZZA"), qso("DL1ZZA", "2025-04-13 10:00"), qso("G4ZZC", mode="CW"))
    site.write("logs/voyage/swl/NL-555.txt", "2025-04-12 10:00 40m SSB SQ8ZZA DL1ZZA\n")
    site.build("--strict", now="2025-04-15")
    assert "diplomas/voyage/main/DL1ZZA.pdf" in (site.output / "en/call/DL1ZZA.html").read_text("utf-8")
    rankings = [path.read_text("utf-8") for path in site.output.glob("en/events/voyage/ranking/**/*.html")]
    assert any("Ranking: Operator · Activators" in page for page in rankings)


def test_the_released_templates_show_a_station_that_only_a_pattern_names(site):
    shutil.copytree(TEMPLATES, site.root / "themes/default/templates")
    site.event(EVENT.replace('["SP2ZZC"]', '["SP2ZZC", "OZ*"]'))
    site.log(qso("DL1ZZA", station="OZ1ZZD"), qso("DL1ZZA"))
    site.write("logs/voyage/swl/NL-555.txt", "2025-04-12 10:00 40m SSB OZ1ZZD DL1ZZA\n")
    site.build(now="2025-04-15")
    for call in ("DL1ZZA", "NL-555"):
        assert "<tr><th>OZ1ZZD<td>" in (site.output / f"en/call/{call}.html").read_text("utf-8")


@pytest.mark.parametrize("language", ["pl", "de", "fr", "es", "it", "uk"])
def test_every_phrase_of_the_released_templates_is_still_translated(language):
    found = [each for path in TEMPLATES.rglob("*.html") for each in extract_from_file("jinja2.ext:babel_extract", path)]
    translated = set()
    for path in (REPOSITORY / "themes/default/locales" / language).glob("*.po"):
        with path.open("rb") as file:
            translated |= {(message.context, message.id) for message in read_po(file) if message.string}
    assert found
    assert {(context, phrase) for _, phrase, _, context in found} - translated == set()
