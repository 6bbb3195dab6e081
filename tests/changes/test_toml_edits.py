"""Edits keep a file's comments and layout."""

import copy
import random
import tomllib

import pytest

from site_builder.changes.patches import patched
from site_builder.config.toml_edits import rewritten
from site_builder.config.toml_file import plain
from tests.sites import REPOSITORY

TEXT = """\
# Our event
summary.pl = "Opis"
title = { pl = "Rejs", en = "Voyage" }  # short
breaks = [{ start = 2025-04-14 , end = 2025-04-15 }]
end   = 2025-04-20   # agreed in March

# Who is on the air
[stations]
members = [
  "SQ8ZZA",  # Anna
  "SQ8ZZB",  # Jan
]
# club = ["SP2ZZC"]

# The club first
[[points]]
modes = ["CW"]
value = 4  # double

# Everyone else
[[points]]
value = 2

# The look
[diplomas]
note = '''
[not a heading]
# not a comment'''
"""
CW = '\n# The club first\n[[points]]\nmodes = ["CW"]\nvalue = 4  # double\n'
REST = "\n# Everyone else\n[[points]]\nvalue = 2\n"


def edited(text, *patch):
    return rewritten(text, patched(plain(tomllib.loads(text)), list(patch), "event.toml"), "event.toml")


def step(op, path, value):
    return {"op": op, "path": path} | {"from" if op in ("move", "copy") else "value": value}


@pytest.mark.parametrize(
    ("change", "old", "new"),
    [
        (step("replace", "/end", "2025-04-27T18:00"), "2025-04-20", "2025-04-27T18:00:00"),
        (step("replace", "/title/en", 'A "b"\n\x1b'), '"Voyage"', r'"A \"b\"\n\u001b"'),
        (step("add", "/title/de", "Reise"), '"Voyage" }', '"Voyage", de = "Reise" }'),
        (step("add", "/summary/en", "2025-01-01"), '"Opis"\n', '"Opis"\nsummary.en = "2025-01-01"\n'),
        (step("add", "/start", "2025-04-12"), "March\n", "March\nstart = 2025-04-12\n"),
        (step("add", "/stations/members/-", "SQ8ZZD"), "# Jan\n", '# Jan\n  "SQ8ZZD",\n'),
        (step("replace", "/stations/members", ["SQ8ZZB"]), '  "SQ8ZZA",  # Anna\n', ""),
        (step("add", "/stations/żagle", ["SP2ZZC"]), '"SP2ZZC"]\n', '"SP2ZZC"]\n"żagle" = ["SP2ZZC"]\n'),
        (step("replace", "/points/0/value", {"PL": 1.5}), "= 4  #", "= { PL = 1.5 }  #"),
        (step("add", "/points/-", {"value": 1}), REST, REST + "\n[[points]]\nvalue = 1\n"),
        (step("add", "/points/1", {"value": 1}), REST, "\n[[points]]\nvalue = 1\n" + REST),
        ({"op": "remove", "path": "/points/1"}, "[[points]]\nvalue = 2\n", ""),
        (step("move", "/points/0", "/points/1"), CW + REST, REST + CW),
        (step("copy", "/start", "/end"), "March\n", "March\nstart = 2025-04-20\n"),
        (
            step("add", "/swl", {"received": {"SP9-1": "2025-05-02"}}),
            "comment'''\n",
            "comment'''\n\n[swl]\n\n[swl.received]\nSP9-1 = 2025-05-02\n",
        ),
        (step("test", "/end", "2025-04-20"), "", ""),
    ],
)
def test_only_what_differs_is_touched(change, old, new):
    assert edited(TEXT, change) == TEXT.replace(old, new)


def test_a_new_file_is_written_as_the_docs_write_one():
    rules = {"stations": {"all": ["SP5ZZA"]}, "title": {"en": "A"}, "start": "2025-04-12", "points": [{"value": 1}]}
    rules["diplomas"] = {"fields": {"qr": {"x": 1}}, "artwork": "a.jpg"}
    assert edited("", step("add", "", rules)) == (
        'title = { en = "A" }\nstart = 2025-04-12\n\n[stations]\nall = ["SP5ZZA"]\n\n[[points]]\nvalue = 1\n\n'
        '[diplomas]\nartwork = "a.jpg"\n\n[diplomas.fields]\nqr = { x = 1 }\n'
    )


def places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


ODD = """\
a.b = 1 # one
points = [{ value = 1 }, { value = 2 }]
# two
[diplomas.fields]
qr.x = 1
[[awards]]
id = "a"
# three
[[awards.needs]]
spell = "OK"
[swl]
[diplomas] # four
cards = true
[[awards]]
id = "b"
"""


@pytest.mark.parametrize("text", [TEXT, ODD, (REPOSITORY / "events/uboot-2025/event.toml").read_text("utf-8")], ids=len)
def test_random_edits_give_their_data_and_keep_every_line_of_comment(text):
    chance = random.Random(1)
    values = [1, 2.5, "x", True, [], {}, ["a", "b"], {"pl": "a"}, [{"value": 1}], {"fields": {"qr": {"x": 1}}}]
    inside_tables = ("# not a comment'''", '# club = ["SP2ZZC"]')
    comments = [line for line in text.splitlines() if line.startswith(("# ", "#:")) and line not in inside_tables]
    for _ in range(40):
        data = plain(tomllib.loads(text))
        for _ in range(chance.randint(1, 3)):
            parent, key = chance.choice(list(places(data)))
            value, action = copy.deepcopy(chance.choice(values)), chance.choice(["set", "remove", "add"])
            if action == "remove":
                del parent[key]
            elif action == "add" and isinstance(parent, list):
                parent.insert(key, copy.deepcopy(chance.choice(parent)))
            else:
                parent["new" if action == "add" else key] = value
        result = rewritten(text, data, "event.toml")
        assert plain(tomllib.loads(result)) == data
        assert [line for line in comments if line not in result] == [], result
