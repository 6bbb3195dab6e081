"""Every problem that the sender of a log can meet has a translation in locales/<language>/problems.po."""

import ast
import re
from importlib import import_module

import pytest

from site_builder.config.languages import load_languages
from site_builder.config.loading import load_site
from site_builder.logs.faults import LogWarning
from site_builder.problems import Problems
from site_builder.rules.wording.log_problems import BY_MAIL, CONTEXT, translation_of
from tests.sites import REPOSITORY, SITE, SiteFolder, qso

PACKAGE = REPOSITORY / "site_builder"
CODES = ["pl", "de", "fr", "es", "it", "uk"]
PLACES = ("logs/**/*.py", "filing/*.py", "standings/scoring/warnings.py", "intake/collecting/[im]*[gs].py")
MAKES_PROBLEMS = re.compile(r"LogWarning\(|Unreadable\(|Problem\(|\.warn|\.error\(")
# Only the organiser meets these: files, functions and tables by name, and loops by the table that they are about.
ORGANISERS_OWN = {"removing.py", "local_files.py", "__str__", "lines", "likely_miscopies", "_UNUSED", "_LISTENER_ID"}
ORGANISERS_LOOPS = ("unused_corrections", "settings.regions")
SOURCES = [
    path
    for place in PLACES
    for path in sorted(PACKAGE.glob(place))
    if path.name not in ORGANISERS_OWN and MAKES_PROBLEMS.search(path.read_text("utf-8"))
]


@pytest.fixture(scope="module")
def languages(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("site"))
    site.write("site.toml", SITE.replace('["pl", "en"]', str(CODES)))
    problems = Problems()
    found = load_languages(load_site(site.root, problems), problems)
    assert list(problems) == []
    return found


def phrases_of(language):
    return {phrase for context, phrase in language.phrases if context == CONTEXT}


def words_in(node):
    """Each piece of text in the code that reads like a part of a sentence."""
    name = getattr(node, "name", None) or (ast.unparse(node.targets[0]) if isinstance(node, ast.Assign) else None)
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    loop = ast.unparse(node.iter) if isinstance(node, ast.For) else ""
    if is_docstring or name in ORGANISERS_OWN or any(table in loop for table in ORGANISERS_LOOPS):
        return
    text = node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""
    if re.search(r"[a-z]{2} [a-z]{2}", text) and not re.match(r"select |.*(\\|\(\?)", text):
        yield text
    for child in ast.iter_child_nodes(node):
        yield from words_in(child)


def test_no_words_of_a_problem_are_missing_from_the_catalogue(languages):
    known = "\n".join([*phrases_of(languages[0]), *BY_MAIL])

    def is_known(text):
        # The end of a piece may belong to a placeholder, as in "in events/{event}/corrections.toml".
        piece = re.sub(r"events/$|received = .*|^/corrections.toml", "", text)
        return piece in known or translation_of(text, languages[0])

    pieces = {(path.name, text) for path in SOURCES for text in words_in(ast.parse(path.read_text("utf-8")))}
    assert len(pieces) > 150
    assert sorted(piece for piece in pieces if not is_known(piece[1])) == []


def test_every_language_has_the_same_phrases_and_keeps_those_inside_them(languages):
    for language in languages:
        assert phrases_of(language) == phrases_of(languages[0]) >= set(BY_MAIL.values())
        for phrase in phrases_of(language):
            assert all(
                inner in language.pgettext(CONTEXT, phrase) for inner in re.findall(r"%\((?:cause|fix)\)s", phrase)
            )


def test_each_warning_of_the_readers_is_translated_whole_with_all_that_is_added_to_it(languages):
    modules = [import_module(".".join(path.relative_to(REPOSITORY).with_suffix("").parts)) for path in SOURCES]
    warnings = {value for module in modules for value in vars(module).values() if isinstance(value, LogWarning)}
    assert len(warnings) > 30
    for cause, fix in warnings:
        wrapped = f"on sheet 2, {cause}, the first being '100% x' (7 times, at lines 1, 2, 3, 4, 5, ...)"
        assert "100% x" in (translation_of(wrapped, languages[0]) or ""), cause
        assert translation_of(BY_MAIL.get(fix, fix), languages[0]), fix


def test_what_a_build_says_of_faulty_logs_is_translated(site, languages):
    site.log(qso("SP5ZZA", station="SQ8ZZQ"), qso("SP5ZZA", station=None), qso("Q1ZZZ"), name="a.adi")
    site.log(qso("SP5ZZA", "2024-01-01 10:00"), name="old.adi")
    site.log(qso("SP5ZZB"), name="b.adi")
    site.log(qso("SP5ZZB", band="20m"), name="c.adi")
    for name, data in {"a.pdf": b"%PDF-", "b.txt": b"Hello", "c.htm": b"<html>", "d.zip": b"PK\x03\x04"}.items():
        site.write(f"logs/voyage/{name}", data)
    lines = re.findall(
        r"^logs/.*?: warning: (.*?); (.*)", site.run("check", "--now", "2025-05-01").stderr, re.MULTILINE
    )
    assert len(lines) >= 9
    for language in languages:
        assert [text for line in lines for text in line if not translation_of(text, language)] == []


@pytest.mark.parametrize(("now", "contacts"), [("2025-04-01", 1), ("2025-04-13", 2)])
def test_the_warning_about_contacts_in_the_future_is_translated(site, languages, now, contacts):
    site.log(*(qso("SP5ZZA", f"2025-04-19 10:0{minute}") for minute in range(contacts)))
    [line] = re.findall(r"warning: (.*future.*?); (.*)", site.run("check", "--now", now).stderr)
    assert all(translation_of(text, language) for text in line for language in languages)


def test_a_phrase_with_an_unknown_part_is_not_half_translated(languages):
    assert translation_of("on sheet 2, something new", languages[0]) is None
