"""Holds every declared kind of problem against the code, its readers and the catalogues."""

import ast
import re
import tomllib
from collections import Counter

import pytest

from site_builder.config.languages import load_languages
from site_builder.config.loading import load_site
from site_builder.problems import Problems
from site_builder.problems.messages import CONTEXT, PLACEHOLDER, kinds
from tests.sites import REPOSITORY, SITE, SiteFolder

PACKAGE = REPOSITORY / "site_builder"
CODES = ["pl", "de", "fr", "es", "it", "uk"]
PARTS = ("cause", "fix", "text")
READERS = ("organiser", "sender", "public")
# By function: the place of the kind among its arguments.
MAKERS = {
    "Message": 0,
    "invalid": 0,
    "Stale.at": 1,
    "Unreadable": 0,
    "Unusable": 0,
    "add_warning": 1,
    "add_error": 1,
    "Stop.at": 1,
    "add_repeated": 2,
    "Problem.at": 2,
}
FOR_A_TERMINAL = re.compile(r"(?<!\w)--[a-z]|`|\bgit [a-z]")
FOR_AN_EDITOR = re.compile(r"\[[\[a-z]|\.toml\b|issued\.csv|\w = |\b[a-z]+_[a-z]+\b")


def forms(phrase):
    return [phrase] if isinstance(phrase, str) else phrase


def phrases(kind):
    tables = [kind, *(kind.get(reader, {}) for reader in READERS)]
    return [table[part] for table in tables for part in PARTS if table.get(part)]


def seen_by(kind, *variants):
    tables = [*(kind.get(name, {}) for name in variants), kind]
    return list(filter(None, (next((table[part] for table in tables if part in table), "") for part in PARTS)))


def read_outside_a_terminal(kind):
    if kind["widest_reader"] == "terminal":
        return []
    senders = [*seen_by(kind, "sender"), *seen_by(kind, "public", "sender")]
    return [*seen_by(kind, "organiser"), *(senders if kind["widest_reader"] == "sender" else [])]


def placeholders(texts):
    return {name for text in texts for name in PLACEHOLDER.findall(text)}


@pytest.fixture(scope="module")
def code():
    return [node for path in PACKAGE.rglob("*.py") for node in ast.walk(ast.parse(path.read_text("utf-8")))]


@pytest.fixture(scope="module")
def languages(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("site"))
    site.write("site.toml", SITE.replace('["pl", "en"]', str(CODES)))
    problems = Problems()
    found = load_languages(load_site(site.root, problems), problems)
    assert list(problems) == []
    return found


def test_each_kind_is_declared_once_and_with_known_keys():
    names = Counter(name for path in PACKAGE.glob("problems/*.toml") for name in tomllib.loads(path.read_text("utf-8")))
    assert [name for name in kinds() if names[name] > 1] == []
    for name, kind in kinds().items():
        assert set(kind) <= {*PARTS, *READERS, "private", "widest_reader"}, name
        assert kind["widest_reader"] in ("terminal", "editor", "organiser", "sender"), name
        assert set(kind.get("private", ())) <= placeholders(text for each in phrases(kind) for text in forms(each)), (
            name
        )


def test_each_kind_is_used(code):
    texts = {node.value for node in code if isinstance(node, ast.Constant)}
    texts |= {word for path in PACKAGE.rglob("*.sql") for word in re.findall(r"'(\w+)'", path.read_text("utf-8"))}
    assert set(kinds()) - texts == set()


def test_the_code_names_declared_kinds_and_gives_all_their_values(code):
    wrong = []
    for call in (node for node in code if isinstance(node, ast.Call)):
        name = ast.unparse(call.func)
        index = MAKERS.get(name, MAKERS.get(name.rpartition(".")[2]))
        if index is None or not isinstance(first := (call.args[index:] or [None])[0], ast.Constant):
            continue
        given = {keyword.arg for keyword in call.keywords}
        declared = phrases(kinds().get(first.value, {}))
        needed = placeholders(text for each in declared for text in forms(each))
        needed |= {"count" for each in declared if isinstance(each, list)}
        # A message with no values may get them later, from `with_values`.
        is_complete = None in given or needed <= given or (name == "Message" and not given) or name == "Unusable"
        if not declared or not is_complete:
            wrong.append(ast.unparse(call))
    assert wrong == []


def test_no_code_makes_or_reads_a_problems_prose(code):
    calls = [ast.unparse(node.func) for node in code if isinstance(node, ast.Call)]
    assert [name for name in calls if re.search(r"problems\.(warn|warn_lines|error)$", name)] == []
    tests = [ast.unparse(node) for node in code if isinstance(node, ast.Compare | ast.Subscript)]
    tests += [name for name in calls if not name.startswith(("Translated", "f'"))]
    assert [text for text in tests if re.search(r"\.(cause|mend)\b", text)] == []


def test_nobody_is_sent_to_a_key_file_or_command_that_they_cannot_use():
    wrong = set()
    for name, kind in kinds().items():
        for text in (PLACEHOLDER.sub("", text) for each in read_outside_a_terminal(kind) for text in forms(each)):
            if kind["widest_reader"] != "editor" and (FOR_A_TERMINAL.search(text) or FOR_AN_EDITOR.search(text)):
                wrong.add((name, text))
    assert wrong == set()


def test_each_language_has_all_that_is_read_outside_a_terminal_and_no_more(languages):
    wanted = {forms(each)[0]: forms(each) for kind in kinds().values() for each in read_outside_a_terminal(kind)}
    for language in languages:
        translated = {
            english: found for (context, english), (found, _) in language.phrases.items() if context == CONTEXT
        }
        assert set(wanted) == set(translated), language.code
        for english in wanted:
            assert placeholders(translated[english]) == placeholders(wanted[english]), (language.code, english)
