"""The rules in sentences: every key shows, and every language states the same facts."""

import html
import re
import tomllib
from collections import Counter
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import get_args

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from site_builder.config import awards, diplomas, event, references, rules, shared_keys
from site_builder.config.contact_values import VALUES, Use
from site_builder.config.languages import load_languages
from site_builder.config.loading import load_site
from site_builder.problems import Problems
from site_builder.rules.wording.names import points_text, region_name, status_reason
from site_builder.rules.wording.rules import rule_sections
from site_builder.rules.wording.values import WORDS
from tests.sites import REPOSITORY, SITE, SiteFolder, qso
from tests.standings.scoring.plain_scorer import DEFAULT_REGIONS
from tests.standings.scoring.random_events import Inventor, toml_file
from tests.standings.scoring.wide_events import WideInventor

TRANSLATED = ["pl", "de", "es", "it", "fr", "uk"]
SEVEN_LANGUAGES = SITE.replace('["pl", "en"]', str(["en", *TRANSLATED]))
EVERY_KEY = """\
title = "Every key"
start = 2025-04-12T06:00:00
end = 2025-04-26
timezone = "Europe/Warsaw"
hide_times = true
contact = "awards@example.org"
breaks = [{ start = 2025-04-20, end = 2025-04-21 }]
ranking = { activators_apart = true }
diplomas = { from = 2025-04-28, until = 2025-05-30 }
swl = { deadline = 2025-05-11, tolerance_minutes = 22 }
caps = [{ stations = ["club"], points = { PL = 25, EU = 21 } }]
multiplier = { distinct = "operators", stations = ["club"] }
claims = { stations = ["danish"] }
groups = { "<b>members" = "<b>Members" }
station_notes = { SP2ZZC = "<b>op. Anna" }
references = { like = ["ZS-###"] }
classes = { yl = { callsigns = ["DL1ZZB"] } }

[stations]
club = ["SP2ZZC"]
"<b>members" = ["SM/SQ8ZZB", "SQ1ZZA", "SQ2ZZA", "SQ3ZZA", "SQ4ZZA", "SQ5ZZA", "SQ6ZZA"]
danish = ["OZ*", "5P*"]

[contacts]
bands = ["HF", "2m"]
modes = ["CW", "PHONE", "FT8"]
talkgroups = [26077, 260]
reports = true
except_modes = ["AM"]
gap_minutes = 30
repeat = ["day", "mode_group"]

[[points]]
stations = ["club"]
modes = ["CW"]
bands = ["40m", "80m"]
regions = ["PL"]
start = 2025-04-13
end = 2025-04-15T18:30:00
repeat = []
value = 4

[[points]]
value = 1.5

[[factors]]
stations = ["<b>members"]
modes = ["SSB"]
bands = ["20m"]
regions = ["EU", "DX"]
start = 2025-04-14
end = 2025-04-16
value = 3

[[bonuses]]
stations = ["SQ8ZZB", "SQ1ZZA"]
modes = ["FT8"]
bands = ["15m"]
regions = ["DX"]
start = 2025-04-17
end = 2025-04-17
per = ["station", "band"]
value = 2

[[limits]]
via = ["repeater"]
contacts = 2
per = ["day"]

[[awards]]
id = "gold"
title = "Gold"
for = "hunters"
regions = ["PL", "EU"]
points = { PL = 30, EU = 12, DX = 5 }
contacts = 7
modes = ["CW", "SSB"]
bands = ["HF"]
top = 3
replaces = ["plain"]
needs = [
  { stations = ["<b>members"], at_least = { PL = 4, EU = 2, DX = 1 } },
  { distinct = "bands", at_least = 3, stations_each = 2, stations = ["<b>members"] },
  { spell = "OKO", letters = { O = ["SQ1ZZA", "SQ2ZZA"], K = "SQ3ZZA" }, jokers = ["club"] },
  { any = [{ stations = ["club"] }, { distinct = "days", at_least = 5 }] },
]

[[awards]]
id = "plain"
title = "Plain"
endorsements = ["band"]

[[awards]]
id = "own"
title = "Own"
for = "activators"
stations = ["club"]
contacts = 9
"""
CONDITIONS = {
    "stations": ["SQ5ZZA"],
    "modes": ["FM"],
    "bands": ["10m"],
    "regions": ["EU"],
    "start": date(2025, 4, 12),
    "end": date(2025, 4, 18),
    "via": ["satellite"],
    "classes": ["!yl"],
    "references": ["ZS-1##"],
    "operators": ["SP1ZZX"],
    "signed": ["*/P"],
}
VALUED = CONDITIONS | {"value": 9}
# For each table: its model, and another value for each key.
CHANGES = [
    (
        (),
        event.EventFile,
        {"start": date(2025, 4, 12), "end": datetime(2025, 4, 26, 20), "timezone": "UTC", "hide_times": False}
        | {"contact": "manager@example.org", "groups": {}, "station_notes": {}}
        | {"regions": {"PL": {"prefixes": ["SP9"]}, "EU": {"dxcc": [248]}, "DX": {"callsigns": ["K1ZZ"]}}},
    ),
    ((), None, {"results": {"final": date(2025, 5, 10)}}),
    (("awards", 2), awards.Award, {"for": "operators"}),
    (("stations",), None, {"club": ["SP2ZZC", "SP2ZZD"]}),
    (("breaks", 0), rules.Break, {"start": date(2025, 4, 21), "end": date(2025, 4, 22)}),
    (("ranking",), event.Ranking, {"activators_apart": False}),
    (("diplomas",), diplomas.Diplomas, {"from": date(2025, 4, 29), "until": date(2025, 5, 31)}),
    (("swl",), event.Listeners, {"deadline": date(2025, 5, 12), "tolerance_minutes": 1, "accepted": False}),
    (("caps", 0), rules.Cap, {"stations": ["<b>members"], "points": 25}),
    (
        ("contacts",),
        rules.Contacts,
        {"bands": ["HF"], "modes": ["CW"], "repeaters": False, "talkgroups": [], "reports": False, "repeat": ["day"]},
    ),
    (("points", 0), rules.Points, VALUED | {"repeat": ["band"]}),
    (("factors", 0), rules.Factor, VALUED),
    (("bonuses", 0), rules.Bonus, VALUED | {"per": []}),
    (("limits", 0), rules.Limit, CONDITIONS | {"contacts": 0, "per": []}),
    (("multiplier",), rules.Multiplier, {"distinct": "days", "stations": ["OZ7*"]}),
    (("claims",), rules.Claims, {"stations": ["club"]}),
    (("contacts",), rules.Contacts, {"except_modes": [], "satellites": False, "gap_minutes": 1}),
    (("awards", 1), awards.Award, {"endorsements": ["mode", "mode_group"]}),
    (("contacts",), rules.Contacts, {"keep": "best"}),
    (("awards", 1), awards.Award, {"classes": ["yl"], "step": 100, "first_number": 412}),
    (("awards", 2), awards.Award, {"step": 50}),
    (
        ("references",),
        references.References,
        {"title": "Castle", "from": ["COMMENT"], "like": ["ZS-##?"], "stations": {"SP2ZZC": "ZS-007"}}
        | {"names": {"ZS-007": "The tower"}},
    ),
    (("classes", "yl"), references.HunterClass, {"title": "Ladies", "callsigns": ["SN0*", "!SN0ZZA"]}),
    (("awards", 0, "needs", 3), awards.Need, {"at_least": 2}),
    (("awards", 0, "needs", 2), awards.Need, {"letters": "last"}),
    (("awards", 0, "needs", 3, "any"), None, {0: {"awards": ["own"]}}),
    (("awards", 2), awards.Award, {"stations": ["danish"]}),
    (
        ("awards", 0),
        awards.Award,
        {"title": "Golden", "for": "listeners", "regions": ["PL"], "points": 30, "contacts": 8, "modes": ["CW"]}
        | {"bands": ["40m"], "top": 1, "replaces": []},
    ),
    (("awards", 0, "needs", 0), awards.Need, {"stations": ["club"], "at_least": 4}),
    (("awards", 0, "needs", 1), awards.Need, {"distinct": "modes", "at_least": 4, "stations_each": 3}),
    (("awards", 0, "needs", 1), awards.Need, {"stations": ["club"]}),
    (("awards", 0, "needs", 2), awards.Need, {"spell": "OK", "letters": {"O": "SQ4ZZA"}, "jokers": []}),
    (("awards", 0, "needs", 3), awards.Need, {"any": [{"stations": ["club"]}]}),
]
TABLES = {"stations", "breaks", "contacts", "points", "factors", "bonuses", "caps", "awards", "ranking", "diplomas"}
TABLES |= {"limits", "multiplier", "claims", "results", "references", "classes"}
NO_RULES = {
    event.EventFile: {
        *("title", "swl", "numbers", "notices", "draft"),
        *(*TABLES, *shared_keys.EventPresentation.model_fields),
    },
    rules.Contacts: {"new_modes"},
    awards.Need: {"awards"},  # stands only alone, so it is changed with its whole need
    event.Listeners: {"received"},
    awards.Award: {"id", "formerly", "needs", *diplomas.AwardLook.model_fields},
    diplomas.Diplomas: set(diplomas.Diplomas.model_fields) - {"opens", "until"},
}


def variants():
    for number, (path, _, changes) in enumerate(CHANGES):
        for key, value in changes.items():
            table = changed = tomllib.loads(EVERY_KEY)
            for step in path:
                table = table[step]
            table[key] = value
            yield f"v{number}-{key}", toml_file(changed)


class Worded:
    def __init__(self, folder, events, site=SEVEN_LANGUAGES):
        self.folder = SiteFolder(folder)
        self.folder.write("site.toml", site)
        for name, text in events.items():
            self.folder.event(text, name)
        problems = Problems()
        self.site = load_site(folder, problems)
        self.languages = {language.code: language for language in load_languages(self.site, problems)}
        assert list(problems) == []
        self.sections = cache(self.sections)

    def sections(self, name, code="en"):
        return {s.title: s.sentences for s in rule_sections(self.site, self.site.event(name), self.languages[code])}

    def text(self, name, code):
        return "\n".join("\n".join([title, *lines]) for title, lines in self.sections(name, code).items())


@pytest.fixture(scope="module")
def worded(tmp_path_factory):
    invented = {
        f"r{n}": toml_file((WideInventor if n % 2 else Inventor)(n, list(DEFAULT_REGIONS)).rules()) for n in range(25)
    }
    return Worded(tmp_path_factory.mktemp("wording"), {"voyage": EVERY_KEY, **dict(variants()), **invented})


def test_the_changes_leave_out_no_key_of_the_rule_language():
    for model in {model for _, model, _ in CHANGES if model}:
        keys = {info.alias or name for name, info in model.model_fields.items() if name not in NO_RULES.get(model, ())}
        assert keys <= {key for _, other, changes in CHANGES if other is model for key in changes}


def test_every_value_has_words_of_its_own_for_exactly_its_uses():
    assert list(WORDS) == list(VALUES)
    for name, words in WORDS.items():
        assert {use for use in get_args(Use) if getattr(words, use)} == set(VALUES[name].uses), name
        assert words.more
    for key in (*get_args(Use), "more"):
        assert set(Counter(filter(None, (getattr(words, key) for words in WORDS.values()))).values()) == {1}


@pytest.mark.parametrize("code", ["en", *TRANSLATED])
def test_changing_any_key_changes_the_rules(worded, code):
    before = worded.text("voyage", code)
    names = [one.id for one in worded.site.events if re.match(r"v\d", one.id)]
    assert len(names) == sum(len(changes) for *_, changes in CHANGES)
    assert [name for name in names if worded.text(name, code) == before] == []


@cache
def facts(sentence):
    """Numbers, callsigns, bands, modes and other words in capitals."""
    sentence = re.sub(r"(?<=\d)[,.\u00a0\u202f](?=\d{3}\b)", "", sentence)  # each language marks thousands its own way
    found = re.findall(r"(?<!\w)(?:\d[\w:]*(?:[.,]\d\w*)?|[A-Z]{2}[A-Z0-9]*\b)", sentence)
    return {fact.replace(",", ".").rstrip(":").replace("1er", "1") for fact in found}


@pytest.mark.parametrize("code", TRANSLATED)
def test_every_language_states_the_same_facts_in_its_own_words(worded, code):
    for one in worded.site.events:
        english, other = (worded.sections(one.id, language).values() for language in ("en", code))
        for sentences in zip(english, other, strict=True):
            # A language whose clauses have commas keeps apart what English joins in one sentence.
            alike = len(sentences[0]) == len(sentences[1])
            for source, translation in zip(*sentences, strict=True) if alike else [map(" ".join, sentences)]:
                assert translation != source
                assert facts(translation) == facts(source), (source, translation)
                assert ".." not in translation
                assert not set("*!") & set(source + translation)


def test_the_rules_in_english(worded):
    sections = worded.sections("voyage")
    assert sections["When"] == [
        "The event runs from 12 April 2025 at 06:00 to 26 April 2025 inclusive.",
        "There is a break from 20 April 2025 to 21 April 2025 inclusive, in which no contact counts.",
        "These rules use the time zone Europe/Warsaw for dates, times and days.",
        "Logs are kept in UTC. In UTC, the event runs from 12 April 2025 at 04:00 to 26 April 2025 at 21:59.",
    ]
    assert sections["Stations"][1] == (
        "Also taking part: SP2ZZC (<b>op. Anna) and any station whose callsign starts with OZ or 5P."
    )
    assert sections["Points"] == [
        "A contact with SP2ZZC in CW on 40m or 80m from 13 April 2025 to 15 April 2025 at 18:30 by a hunter from "
        "Poland gives 4 points. For these contacts, each station counts only once.",
        "Any other contact gives 1.5 points.",
        "The points for a contact with a station in group “<b>Members” in SSB on 20m from 14 April 2025 to "
        "16 April 2025 by a hunter from outside Poland are multiplied by 3.",
        "The first contact with each station on each band gives a bonus of 2 points. Only contacts with SM/SQ8ZZB or "
        "SQ1ZZA in FT8 on 15m on 17 April 2025 by a hunter from outside Europe count toward this bonus.",
        "The factors above do not apply to bonuses.",
        "Poland: SP2ZZC can give you at most 25 points.",
        "Rest of Europe: SP2ZZC can give you at most 21 points.",
        "Your score is the sum of your points, multiplied by the number of different operators that you worked.",
        "Only contacts with SP2ZZC add to this number. Without one, your score is 0.",
    ]
    assert sections["Gold"] == [
        "This award is for hunters only.",
        "Open to participants from Europe.",
        "Poland: collect at least 30 points and work at least 4 different stations in group “<b>Members”.",
        "Rest of Europe: collect at least 12 points and work at least 2 different stations in group “<b>Members”.",
        "Make at least 7 contacts.",
        "Make contacts on at least 3 different bands, working at least 2 different stations on each, counting only "
        "contacts with a station in group “<b>Members”.",
        "Spell the word OKO.",
        "Each station gives one letter: O (SQ1ZZA or SQ2ZZA), K (SQ3ZZA).",
        "A letter that occurs more than once takes a different station each time.",
        "SP2ZZC is the joker: it stands in for one missing letter.",
        "Work SP2ZZC; or make contacts on at least 5 different days.",
        "Only contacts in CW or SSB on HF count toward this award.",
        "The multiplier, too, comes from these contacts alone.",
        "Only the first 3 places get this award, once the event has ended.",
        "The diploma shows the place.",
        "This award is given instead of “Plain”. A diploma that was already issued stays valid.",
    ]
    assert sections["Plain"][0] == "One contact is enough."
    assert sections["Listeners (SWL)"][1:3] == [
        "To apply, send your log to the organiser: awards@example.org",
        "It must arrive by 11 May 2025 inclusive.",
    ]


def test_the_built_rules_page_holds_every_sentence_as_text(tmp_path):
    worded = Worded(tmp_path, {"voyage": EVERY_KEY})
    worded.folder.log(qso("SP5ZZE", "2025-04-13 10:00", station="SP2ZZC"))
    worded.folder.build()
    for code in worded.languages:
        page = (worded.folder.output / code / "events/voyage/rules.html").read_text("utf-8")
        assert "<b>Members" not in page and "<b>op" not in page
        text = html.unescape(re.sub(r"<[^>]*>", "", page))
        assert [line for line in worded.text("voyage", code).splitlines() if line not in text] == []


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("en", "0 points|1 point|2 points|5 points|21 points|22 points|1.5 points"),
        ("pl", "0 punktów|1 punkt|2 punkty|5 punktów|21 punktów|22 punkty|1,5 punktu"),
        ("uk", "0 очок|1 очко|2 очки|5 очок|21 очко|22 очки|1,5 очка"),
        ("fr", "0 point|1 point|2 points|5 points|21 points|22 points|1,5 pt"),
    ],
)
def test_points_take_the_right_plural(worded, code, expected):
    numbers = map(Decimal, ["0", "1.000", "2", "5", "21", "22", "1.50"])
    assert "|".join(points_text(number, worded.languages[code]) for number in numbers) == expected


def test_each_status_has_its_own_reason(worded):
    statuses = "counted own_call outside_period band mode repeater satellite talkgroup no_reports no_rule repeat"
    statuses = [*statuses.split(), "too_soon", "over_limit", "struck", "disqualified", "late", "not_in_log"]
    reasons = Counter(status_reason(status, language) for status in statuses for language in worded.languages.values())
    assert set(reasons.values()) == {1}


def test_a_sites_own_regions_are_named_and_explained(tmp_path):
    regions = """[regions]
near = { title = { en = "Neighbours", pl = "Sąsiedzi" }, dxcc = [230, 269] }
OK = { dxcc = [503] }
AS = { continents = ["AS"] }
rest = {}
youth = {}
"""
    worded = Worded(tmp_path, {}, SITE + regions)
    names = [region_name(worded.site, name, worded.languages["pl"]) for name in [*worded.site.settings.regions, None]]
    assert names == ["Sąsiedzi", "Czechy", "Azja", "Reszta świata", "youth", "Nieznany region"]
    assert worded.sections("voyage")["Stations"][0] == "The stations of the event are SQ8ZZA, SQ8ZZB and SP2ZZC."
    assert worded.sections("voyage")["Regions"][1:3] == [
        "“Neighbours” covers Germany and Poland.",
        "The organiser decides who is in “youth”.",
    ]


@pytest.mark.parametrize("code", TRANSLATED)
def test_the_catalogue_holds_exactly_the_phrases_with_all_their_placeholders(code):
    keywords = {"say": (2,), "say_count": (2, 3)}
    folders = ("rules/wording", "config")
    found = [
        each for name in folders for each in extract_from_dir(REPOSITORY / "site_builder" / name, keywords=keywords)
    ]
    with (REPOSITORY / f"themes/default/locales/{code}/rules.po").open("rb") as file:
        messages = [message for message in read_po(file, abort_invalid=True) if message.id and not message.context]
    in_table = {phrase for words in WORDS.values() for key, phrase in vars(words).items() if phrase and key != "finer"}
    assert {message.id for message in messages} == {phrase for _, _, phrase, _, _ in found} | in_table
    for message in messages:
        english, forms = (message.id[0], message.string) if message.pluralizable else (message.id, [message.string])
        for form in forms:
            assert form
            assert sorted(re.findall(r"%\(\w+\)s", form)) == sorted(re.findall(r"%\(\w+\)s", english)), form
