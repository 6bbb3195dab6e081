"""Permanent awards, references, classes and the other rules that the page keeps folded away."""

import json
import re
import tomllib
from datetime import date

from playwright.sync_api import expect

from site_builder.config.contact_values import BY_PLURAL, VALUES
from site_builder.config.labels import label_of
from site_builder.config.languages import load_language
from site_builder.problems import Problems
from tests.sites import SITE
from tests.website.accessibility import violations
from tests.website.manage.test_forms import TABS, apply, rules_of
from tests.website.manage.test_page_data import data_of

EVERY_KEY = """\
title = "Castles"
start = 2025-04-12

[stations]
area = ["U?#L*", "!UA3LZZ"] # ours
club = ["SP2ZZC", "SP2ZZD"]

[references]
from = ["COMMENT", "Zamek"]
like = ["ZS-###"]
stations = { sp2zzc = "zs-007" }
names = { "zs-007" = { pl = "Wieża", en = "The tower" }, "ZS-008" = "Brama" }

[classes]
yl = { title = "YL", callsigns = ["DL1ZZB", "sp9zzh/p"] }
old = { callsigns = ["SP9*", "!SP9ZZH"] }

[contacts]
keep = "best"
repeat = ["operator", "reference", "month"]

[[points]]
references = ["ZS-00#", "!ZS-001"]
operators = ["SP9ZZH", "SP1ZZX"]
signed = ["*/P"]
classes = ["!YL"]
value = 5

[[points]]
value = 1

[[awards]]
id = "main"
title = "Award"
first_number = 412
step = 100
endorsements = ["year"]
needs = [{ at_least = 2, any = [
  { spell = "RIO", letters = "last", stations = ["!club"] },
  { distinct = "prefixes", at_least = 2, stations = ["area"] },
  { any = [{ any = [{ stations = ["club"] }, { distinct = "references", at_least = 3 }] }, { stations = ["SP2ZZC"] }] },
] }]

[[awards]]
id = "roll"
title = "Roll"
classes = ["old"]
needs = [{ awards = ["main"] }]
"""


def test_a_permanent_castle_award_with_a_class_and_an_honour_roll(on_shared_site, site_copy):
    organiser = on_shared_site("new", width=360)
    tab = organiser.tab

    def is_accessible():
        organiser.unfold()
        return violations(tab) == [] and tab.evaluate("document.documentElement.scrollWidth") <= 360

    organiser.unfold()
    organiser.follow("Castles or parks")
    tab.get_by_label("No last day").check()
    first = {"Title (English)": "Castles", "First day": "2020-01-01", "Stations": "SP2ZZC sp#zz? !SP1ZZA"}
    for label, text in (first | {"What a reference looks like": "zs-###"}).items():
        organiser.fill(label, text)
    assert is_accessible()
    organiser.press("Continue")
    expect(tab.get_by_role("heading", level=1)).to_have_text("Castles")

    organiser.follow("Stations")
    tab.get_by_label("Fields of the log that name it: Other…").select_option("COMMENT")
    organiser.fill("A station's reference, if its log names none", "sp2zzc: zs-007")
    organiser.fill("Names of the references (Polski)", "zs-007 Stara wieża\nZS-008 – Brama")
    organiser.fill("Names of the references (English)", "ZS-007\tThe old tower")
    assert is_accessible()

    organiser.follow("Awards")
    organiser.unfold()
    organiser.fill("Number of the first diploma", "412")
    organiser.fill("Points for each further endorsement", "10")
    organiser.fill("Name of a new class", "Młodzi")
    organiser.press("+ Class")
    organiser.fill("Callsigns in the class", "dl1zzb, sn0*\n!SN0ZZ")
    organiser.press("+ Award")
    organiser.press("+ Award")
    organiser.unfold()
    young, roll = (tab.locator(".card > div > .rows > li").nth(index) for index in (1, 2))
    roll.get_by_label("Points needed", exact=True).fill("")
    roll.get_by_role("button", name="+ Other awards").click()
    young.get_by_label("Title (Polski)").fill("Junior")
    young.get_by_label("Młodzi", exact=True).check()
    roll.get_by_label("Title (Polski)").fill("Honor")
    for name in ("Award", "Award 2"):
        roll.get_by_role("group", name="Other awards").get_by_label(name, exact=True).check()
    assert is_accessible()

    organiser.follow("Points")
    organiser.press("+ Other points for some contacts")
    organiser.unfold()
    organiser.fill("References", "zs-007")
    organiser.fill("The station signed as, like */P", "*/p")
    tab.get_by_label("Hunter's class: Other…").first.select_option(label="except Młodzi")
    tab.once("dialog", lambda dialog: dialog.accept("sp2zz?"))
    tab.get_by_label("Stations: Other…").first.select_option(label="Type it…")
    tab.get_by_label("counts again for each new: Other…").last.select_option(label="year")
    tab.get_by_label("the one with most points counts").check()
    assert is_accessible()
    assert "“Castles” has no last day" in apply(organiser, site_copy).stdout

    rules = rules_of(site_copy, "castles")
    fields = ["MY_SIG_INFO", "MY_POTA_REF", "MY_WWFF_REF", "MY_SOTA_REF", "MY_IOTA", "COMMENT"]
    names = {"ZS-007": {"pl": "Stara wieża", "en": "The old tower"}, "ZS-008": "Brama"}
    row = {"references": ["ZS-007"], "signed": ["*/P"], "classes": ["!mlodzi"], "stations": ["SP2ZZ?"]}
    castles = [{"distinct": "references", "at_least": 10}]
    for award in rules["awards"]:
        del award["title"]
    assert rules == {
        "title": {"en": "Castles"},
        "start": date(2020, 1, 1),
        "stations": {"członkowie": ["SP2ZZC", "SP#ZZ?", "!SP1ZZA"]},
        "references": {"like": ["ZS-###"], "from": fields, "stations": {"SP2ZZC": "ZS-007"}, "names": names},
        "classes": {"mlodzi": {"title": "Młodzi", "callsigns": ["DL1ZZB", "SN0*", "!SN0ZZ"]}},
        "contacts": {"repeat": ["reference", "year"], "keep": "best"},
        "points": [{"value": 20, **row}, {"value": 1}],
        "awards": [
            {"id": "main", "needs": castles, "first_number": 412, "step": 10},
            {"id": "junior", "points": 50, "classes": ["mlodzi"]},
            {"id": "honor", "needs": [{"awards": ["main", "junior"]}]},
        ],
    }


def test_every_key_outlives_the_forms_and_a_hidden_callsign_is_kept_unseen(site, on_built_site):
    site.write("site.toml", SITE + 'hidden = ["SP9ZZH"]\n')
    site.event(EVERY_KEY)
    organiser = on_built_site(site)
    tab = organiser.tab
    assert "SP9ZZH" not in data_of(site)[0].upper()
    expect(tab.locator(".door .when")).to_have_text("From 12 April 2025, with no last day")
    for name in TABS:
        organiser.open(f"event/voyage/{name}")
    assert organiser.change() == {"language": "en"}

    english = load_language("en", None, Problems())
    fields = {
        "references/like/0": "References › What a reference looks like",
        "references/from/1": "References › Fields of the log that name it",
        "references/stations/sp2zzc": "References › A station's reference, if its log names none",
        "references/names/ZS-008": "References › Names of the references",
        "points/0/references/1": "Points 1 › References",
        "points/0/operators/0": "Points 1 › Operators",
        "points/0/signed/0": "Points 1 › The station signed as, like */P",
        "points/0/classes/0": "Points 1 › Hunter's class",
        "awards/0/step": "Award 1 › Points for each further endorsement",
        "awards/0/first_number": "Award 1 › Number of the first diploma",
        "awards/0/needs/0/any/2/any/0/any/1/at_least": "Award 1 › Some of these are enough › At least",
        "awards/1/needs/0/awards/0": "Award 2 › Other awards",
        "classes/yl/callsigns/0": "Classes of hunters › Callsigns in the class",
    }
    marked = """(pointer) => {
        const where = whereIs({ path: "events/voyage/event.toml", pointer });
        go(...where.route), dispatchEvent(new Event("hashchange"));
        return fieldAt(document, where).querySelector("legend, span").textContent;
    }"""
    for pointer, label in fields.items():
        assert label_of("event.toml", f"/{pointer}", english) == label
        assert tab.evaluate(marked, f"/{pointer}").removesuffix(" (Polski)") == label.split(" › ")[-1]

    organiser.open("event/voyage/awards")
    expect(organiser.field("Callsigns in the class")).to_have_value("DL1ZZB …1")
    organiser.fill("Callsigns in the class", "…1 G4ZZA")
    organiser.fill("Title of the class (Polski)", "Panie")
    organiser.follow("Points")
    organiser.press("+ Other points for some contacts")
    tab.get_by_label("club", exact=True).first.check()
    organiser.follow("Stations")
    organiser.fill("Names of the references (English)", "ZS-007 A tower")
    organiser.follow("Corrections")
    tab.get_by_label("What to do").select_option("add")
    added = {"Callsign": "G4ZZA", "Time (UTC)": "2025-04-13", "Time (UTC): time of day": "10:15", "Reason": "Lost"}
    for label, text in (added | {"Reference": "zs-008", "Operator": "sp1zzx"}).items():
        organiser.fill(label, text)
    for menu in tab.locator("form select").all():
        menu.select_option(index=1)
    assert "SP9ZZH" not in (json.dumps(organiser.change()) + apply(organiser, site).stdout).upper()

    expected = tomllib.loads(EVERY_KEY)
    expected["classes"]["yl"] = {"title": "Panie", "callsigns": ["sp9zzh/p", "G4ZZA"]}
    expected["points"].insert(0, {"value": 20, "stations": ["club"]})
    expected["references"]["names"]["zs-007"]["en"] = "A tower"
    assert rules_of(site) == expected
    assert "# ours" in (site.root / "events/voyage/event.toml").read_text("utf-8")
    [contact] = rules_of(site, file="corrections")["add"]
    assert (contact["reference"], contact["operator"]) == ("ZS-008", "SP1ZZX")


def test_only_the_tick_takes_the_last_day_away_and_it_gives_all_back(on_shared_site):
    organiser = on_shared_site()
    tab = organiser.tab
    organiser.start_event("Bronze, silver and gold")
    organiser.follow("Name and dates")
    expect(tab.get_by_label("No last day")).to_be_hidden()
    before = tab.evaluate("[...drafts.events.values()][0].rules")
    organiser.fill("Last day", "")
    organiser.follow("Check and save")
    expect(tab.get_by_text("Open the form on GitHub")).to_have_count(0)
    organiser.follow("Lighthouse days › Last day")
    organiser.fill("Last day", "2025-04-20")

    tab.get_by_label("No last day").check()
    expect(tab.get_by_label("No last day")).to_be_focused()
    expect(tab.get_by_text("These went away")).to_contain_text(re.compile("Last day for logs.*Winner's diploma"))
    kept = {key: value for key, value in before.items() if key not in ("end", "results", "diplomas")}
    assert tab.evaluate("[...drafts.events.values()][0].rules") == kept | {"awards": before["awards"][:3]}
    organiser.fill("Title (English)", "Ours")
    organiser.reload()
    tab.get_by_label("No last day").uncheck()
    assert tab.evaluate("[...drafts.events.values()][0].rules") == before | {"title": {"en": "Ours"}}


A = {"id": "a"}
# The kind of the name "x", the rules, and what is left of them. None: an award cannot do without it.
REMOVED = [
    ("stations", {"points": [{"stations": ["x"]}, {"stations": ["x", "y"]}, {"stations": ["!x"], "value": 1}]},
     {"points": [{"stations": ["y"]}, {"value": 1}]}),
    ("stations", {"caps": [{"stations": ["x", "!SP1ZZA"]}], "multiplier": {"stations": ["x"]}}, {}),
    ("stations", {"awards": [A | {"needs": [{"spell": "A", "jokers": ["x"], "letters": {"A": ["x", "y"]}}]}]},
     {"awards": [A | {"needs": [{"spell": "A", "letters": {"A": ["y"]}}]}]}),
    ("stations", {"awards": [A | {"needs": [{"any": [{"any": [{"stations": ["x"]}]}]}]}]}, None),
    ("stations", {"awards": [A | {"needs": [{"stations": ["!x"]}]}]}, None),
    ("classes", {"factors": [{"classes": ["X"]}], "awards": [A | {"classes": ["!x"]}]}, {"awards": [A]}),
    ("classes", {"awards": [A | {"classes": ["x"]}]}, None),
    ("awards", {"awards": [A | {"replaces": ["x"], "needs": [{"any": [{"awards": ["x", "y"]}]}]}]},
     {"awards": [A | {"needs": [{"any": [{"awards": ["y"]}]}]}]}),
    ("awards", {"awards": [A | {"needs": [{"awards": ["x"]}]}]}, None),
]  # fmt: skip


def test_a_removed_name_never_widens_a_rule_and_every_value_has_a_label(on_shared_site):
    organiser = on_shared_site("event/voyage/stations")
    tab, dialogs = organiser.tab, []
    tab.on("dialog", lambda dialog: (dialogs.append(dialog.message), dialog.accept()))
    remove = "([kind, rules]) => (removeFromRules(rules, kind, 'x') ? rules : null)"
    for kind, rules, left in REMOVED:
        assert tab.evaluate(remove, [kind, {"awards": []} | rules]) == (left if left is None else {"awards": []} | left)
    tab.get_by_role("button", name="Remove").last.click()
    assert dialogs[-1] == "These awards depend on “club”: Award. Change or remove them first."
    assert organiser.change() == {"language": "en"}

    assert set(tab.evaluate("Object.keys(VALUE_NAMES)")) == set(VALUES) - {"contact"}
    assert set(tab.evaluate("Object.keys(COUNTED_NAMES)")) == set(BY_PLURAL)
    organiser.follow("Points")
    repeats = tab.get_by_role("group", name="A station counts again for each new").last
    expect(repeats.locator("option")).to_have_text(["Other…", "operator", "month", "year"])
    expect(repeats.get_by_role("checkbox")).to_have_count(4)
