"""A problem is data, and gets its words for a language and a reader."""

import json
import pickle
from dataclasses import asdict
from datetime import date

import pytest

from site_builder.problems import Place, Problem, Problems, messages
from site_builder.problems.messages import Message, suggestion

KINDS = {
    "odd_call": {
        "cause": "%(call)s of %(station)s is odd",
        "fix": "add a [[shift]]",
        "sender": {"fix": "%(advice)s"},
        "private": ["call"],
    },
    "lost": {"cause": ["one of %(calls)s is lost", "%(count)s of %(calls)s are lost"], "fix": "wait until %(day)s"},
}
ODD = Message("odd_call", call="DL1ZZA", station="SQ8ZZA", advice=suggestion("dl1zzb", ["DL1ZZC"]))


@pytest.fixture(autouse=True)
def made_up_kinds(monkeypatch):
    for name, kind in KINDS.items():
        monkeypatch.setitem(messages.kinds(), name, kind)


def test_each_reader_gets_their_own_advice():
    fixes = [ODD.words(reader=reader).fix for reader in ("terminal", "organiser", "sender", "public")]
    assert fixes == ["add a [[shift]]"] * 2 + ["did you mean 'DL1ZZC'?"] * 2


def test_a_censor_sees_every_value_and_no_private_one_is_shown():
    words = ODD.with_values(example="Anna").words(reader="public", censor=str.lower)
    assert words == ("… of sq8zza is odd", "did you mean 'dl1zzc'?")


def test_repeats_are_one_warning_with_the_sheet_and_the_first_example():
    problems = Problems()
    problems.add_repeated("a.xlsx", [9, 3, 4, 5, 6, 7, 7], ODD, sheet=2, example="100% %(call)s")
    assert [str(problem) for problem in problems] == [
        "a.xlsx:3: warning: on sheet 2, DL1ZZA of SQ8ZZA is odd, the first being '100% %(call)s' "
        "(7 times, at lines 3, 4, 5, 6, 7, ...); add a [[shift]]"
    ]


@pytest.mark.parametrize(("count", "cause"), [(1, "one of A, B is lost"), (2, "2 of A, B are lost")])
def test_the_count_picks_the_form(count, cause):
    assert Message("lost", count=count, calls=("A", "B"), day=date(2025, 4, 1)).words() == (
        cause,
        "wait until 2025-04-01",
    )


def test_a_stored_problem_reads_back_whole():
    problem = Problem.at(Place("event.toml", 3, "/end"), "error", ODD)
    for copy in (Problem(**json.loads(json.dumps(asdict(problem)))), pickle.loads(pickle.dumps(problem))):
        assert (copy, copy.message, copy.pointer) == (problem, ODD, "/end")
    assert pickle.loads(pickle.dumps(ODD)) in {ODD}


def test_a_problem_that_an_earlier_release_stored_keeps_its_english_but_is_never_published():
    problem = Problem("a.adi", 1, "warning", "it names 'Anna'", "look")
    assert problem.words(None, "sender") == ("it names 'Anna'", "look")
    assert problem.words(None, "public", censor=str) == ("…", "…")
