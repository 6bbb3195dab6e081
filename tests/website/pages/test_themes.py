"""A site's own templates, styles and phrases."""

import re

import pytest
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

from site_builder.config.theme import BUILT_IN
from tests.output.shortcuts import shared_scores  # noqa: F401
from tests.sites import REPOSITORY, SITE, qso
from tests.website.pages.showcase import entry, read, text

pytestmark = pytest.mark.usefixtures("shared_scores")

LANGUAGES = ("pl", "de", "es", "it", "fr", "uk")
TEMPLATES = sorted((BUILT_IN / "templates").rglob("*.html"))


def test_a_theme_changes_one_block_colour_or_part_and_inherits_the_rest(site):
    site.write("site.toml", SITE + 'theme = "club"\n')
    theme = {
        "templates/base.html": '{% extends "base.html" %}{% block footer %}{{ super() }}From the shack{% endblock %}',
        "templates/callsign.html": "{% extends 'callsign.html' %}{% block hero %}Hi {{ callsign|lower }}{% endblock %}",
        "styles/club.css": ":root { --signal: pink; }",
        "static/icon.svg": "<svg/>",
    }
    for name, content in theme.items():
        site.write(f"themes/club/{name}", content)
    site.log(qso("SP5ZZA"))
    site.build()
    page = text(site, "en/call/SP5ZZA.html")
    assert "Hi sp5zza" in page and "Your contacts" in page and page.endswith("All events From the shack")
    assert read(site, "assets/site.css").endswith(theme["styles/club.css"]) and "--paper" in read(
        site, "assets/site.css"
    )
    assert read(site, "assets/icon.svg") == "<svg/>"

    site.write("themes/club/templates/base.html", theme["templates/base.html"].replace("shack", "garden"))
    site.build()
    assert text(site, "en/call/SP5ZZA.html").endswith("From the garden")


@pytest.mark.parametrize(
    ("name", "source", "expected"),
    [
        ("home.html", "one\n{% if %}", "home.html:2: error: this template cannot be read"),
        ("home.html", "one\n\n{{ colour }}", "home.html:3: error: this template fails: 'colour' is undefined"),
        ("home.html", '\n{% include "gone.html" %}', "home.html:2: error: there is no template 'gone.html'"),
        ("callsign/contact.html", "text", "callsign/contact.html:1: error: this template has no macro named render"),
    ],
)
def test_a_fault_in_a_template_is_located(site, name, source, expected):
    site.write(f"themes/default/templates/{name}", source)
    site.log(qso("SP5ZZA"))
    result = site.run("check")
    assert result.exit_code == 1 and f"themes/default/templates/{expected}" in result.stderr


def test_seven_languages_and_a_sites_own(site):
    site.write("site.toml", SITE.replace('"pl", "en"', ", ".join(f'"{code}"' for code in (*LANGUAGES, "en", "cs"))))
    site.write("themes/default/locales/cs/site.po", 'msgid "Search"\nmsgstr "Hledat"\n')
    site.write("themes/default/locales/en/site.po", 'msgid "Your contacts"\nmsgstr "<Your> QSOs"\n')
    site.log(qso("SP5ZZA"), qso("DL1ZZA"), qso("DL1ZZA", band="20m"))
    site.build("--strict", now="2025-04-14")
    assert "Award: jeszcze 5 punktów, czyli 1 łączność" in entry(site, "SP5ZZA", "voyage", "pl")
    assert "Noch 5 Punkte bis „Award“: 1 weitere Verbindung" in entry(site, "SP5ZZA", "voyage", "de")
    assert "Німеччина" in text(site, "uk/events/voyage/ranking.html")
    assert "Hledat" in text(site, "cs/index.html") and "12.–20. 4. 2025" in text(site, "cs/index.html")
    assert "&lt;Your&gt; QSOs" in read(site, "en/call/SP5ZZA.html")
    assert len(read(site, "uk/call/SP5ZZA.html").encode()) < 5000


def _placeholders(phrase):
    return set(re.findall(r"%\(\w+\)s", phrase))


@pytest.fixture(scope="module")
def phrases():
    sources = [("jinja2.ext:babel_extract", path) for path in TEMPLATES]
    sources += [("python", path) for path in (REPOSITORY / "site_builder/website/pages").rglob("*.py")]
    return {(found[3], found[1]) for method, path in sources for found in extract_from_file(method, path)}


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_catalogue_holds_exactly_the_phrases_in_use(phrases, language):
    messages = []
    for name in ("site", "sending", "hunting", "archive"):
        with (BUILT_IN / f"locales/{language}/{name}.po").open(encoding="utf-8") as file:
            messages += [message for message in read_po(file) if message.id]
    assert {(message.context, message.id) for message in messages} == phrases
    for message in messages:
        english, forms = (message.id[0], message.string) if message.pluralizable else (message.id, [message.string])
        assert all(form and _placeholders(form) == _placeholders(english) for form in forms), english


def test_the_docs_name_every_template_block_and_colour():
    docs = (REPOSITORY / "docs/reference/themes.md").read_text("utf-8")
    names = {path.relative_to(BUILT_IN / "templates").as_posix() for path in TEMPLATES}
    names |= {block for path in TEMPLATES for block in re.findall(r"{% block (\w+)", path.read_text("utf-8"))}
    names |= set(re.findall(r"(--\w+):", (BUILT_IN / "styles/1-colours.css").read_text("utf-8")))
    assert sorted(name for name in names if f"`{name}`" not in docs) == []
