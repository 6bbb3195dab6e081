"""The SQL against a plain Python scorer. RANDOM_SITES=50 tries more sites than the usual two."""

import os
from collections import Counter
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from functools import cache
from random import Random

import pytest

from site_builder.config.corrections import Corrections
from site_builder.config.loading import load_site
from site_builder.problems import Problems
from site_builder.rules.checks.ceilings import Ceilings
from site_builder.rules.checks.possible import Possible
from site_builder.rules.wording.needs import NeedRow, still_needed
from site_builder.standings.results import load_results
from site_builder.standings.scoring import stages
from site_builder.support import database
from tests.sites import SITE, SiteFolder
from tests.standings.scoring import plain_scorer
from tests.standings.scoring.plain_corrections import home
from tests.standings.scoring.random_events import (
    FOLDERS,
    OWN_REGIONS,
    Inventor,
    adi,
    hunters_adi,
    listeners_table,
    toml_file,
)
from tests.standings.scoring.wide_events import WideInventor

INVENTORS = [Inventor] * 14 + [WideInventor] * 10
# The events that begin on 24 October are running, and those of 31 October are yet to come.
NOW = [datetime(2025, 10, 28), datetime(2026, 1, 1)]
# Among them an activator who hunts too, one who does not, hunters and a listener.
HIDDEN = [["SQ8ZZA", "JA1ZZI"], ["DL0ZZK", "SP9ZZD", "DE1ZZZ"], []]
COLUMNS = {
    "contacts": "callsign, kind, station, time, band, mode, status, points, claimed",
    "results": "callsign, kind, ranking, region, rank, points, contacts",
    "activators": "station, contacts",
    "diplomas": """award, number, callsign, place, points, (
        select coalesce(string_agg(endorsement, ' ' order by endorsement), '') from endorsements as e
        where (e.event, e.award, e.callsign) = (t.event, t.award, t.callsign)
    )""",
}


class RandomSite:
    def __init__(self, seed, folder):
        self.seed, self.folder, self.now = seed, folder, NOW[seed % 3 != 1]
        self.regions = OWN_REGIONS if seed % 2 else plain_scorer.DEFAULT_REGIONS
        self.hidden = HIDDEN[seed % 3]
        self.cases = {f"e{n}": kind(f"{seed}/{n}", list(self.regions)).case() for n, kind in enumerate(INVENTORS)}
        self.problems = Problems()
        self.results = self.load("tidy", self.cases, lambda lines: [lines])
        self.expected = cache(lambda event: self.score(self.cases[event]))

    def load(self, name, cases, into_files):
        site = SiteFolder(self.folder / name)
        site.write("site.toml", SITE + toml_file({"hidden": self.hidden, "regions": self.regions}))
        for event, case in cases.items():
            site.event(toml_file(case.rules), event)
            site.write(f"events/{event}/corrections.toml", toml_file(case.corrections))
            for folder in FOLDERS:
                for number, records in enumerate(into_files([r for r in case.records if r.folder == folder])):
                    site.log(*map(adi, records), name=f"{folder}/part {number}.adi", event=event)
            for listener, lines in case.listeners_logs.items():
                for number, part in enumerate(into_files(lines)):
                    site.write(f"logs/{event}/swl/{listener}.{('csv', 'txt', 'log')[number]}", listeners_table(part))
            for hunter in {home(line.call) for line in case.hunters_lines}:
                for number, part in enumerate(into_files([r for r in case.hunters_lines if home(r.call) == hunter])):
                    site.log(*map(hunters_adi, part), name=f"claims/{hunter}/part {number}.adi", event=event)
        with pytest.MonkeyPatch.context() as patch:
            if self.seed % 2:  # as a very large site is scored
                patch.setattr(stages, "MOST_RECORDS_IF_SMALL", 0)
                patch.setattr(database, "_WORTH_COMPRESSING", 0)
            return load_results(load_site(site.root, self.problems), self.now, self.problems)

    def score(self, case):
        return plain_scorer.score(
            case.rules, case.corrections, self.regions, case.records, case.listeners_logs, case.hunters_lines, self.now
        )


def table(results, name, prefix=""):
    by_event = {}
    for event, *row in results.db.rows(f"select event, {COLUMNS[name]} from {prefix}{name} as t"):
        exact = tuple(Fraction(cell) if isinstance(cell, Decimal) else cell for cell in row)
        by_event.setdefault(event, Counter())[exact] += 1
    return by_event


@pytest.fixture(scope="module", params=range(int(os.environ.get("RANDOM_SITES", 2))))
def random_site(request, tmp_path_factory):
    return RandomSite(request.param, tmp_path_factory.mktemp("random"))


@pytest.mark.parametrize("prefix", ["", "public_"])
def test_the_sql_agrees_with_the_plain_scorer(random_site, prefix):
    found = {name: table(random_site.results, name, prefix) for name in COLUMNS}
    for event in random_site.cases:
        for name, expected in random_site.expected(event).items():
            rows = found[name].get(event, Counter())
            if prefix and name != "activators":
                holder = 2 if name == "diplomas" else 0
                expected = Counter({row: n for row, n in expected.items() if row[holder] not in random_site.hidden})
            assert (list(rows - expected), list(expected - rows)) == ([], []), f"{name} of {event}"


def test_the_random_events_reach_every_status_and_kind_of_holder(random_site):
    def distinct(query):
        return set(random_site.results.db.column(query))

    statuses = "own_call outside_period band mode repeater talkgroup no_reports no_rule repeat counted late not_in_log"
    assert distinct("select status from contacts") == {
        *statuses.split(),
        "struck",
        "disqualified",
        "satellite",
        "too_soon",
        "over_limit",
    }
    assert distinct("select kind from diplomas") == {"hunter", "swl", "activator", "operator", "guest"}
    assert distinct("select capped::boolean from contacts") >= {True, False}
    assert distinct("select replaced from earned") == {True, False}
    assert distinct("select place from diplomas") >= {None, 1, 2}


def test_every_kind_of_correction_changes_some_result(random_site):
    def without(kind, event):
        case = random_site.cases[event]
        return replace(case, corrections={key: rows for key, rows in case.corrections.items() if key != kind})

    for kind in Corrections.model_fields:
        events = [event for event, case in random_site.cases.items() if kind in case.corrections]
        assert any(random_site.score(without(kind, event)) != random_site.expected(event) for event in events), kind


def test_every_rarer_key_changes_some_result(random_site):
    def without(value, key):
        if isinstance(value, dict):
            return {name: without(item, key) for name, item in value.items() if name != key}
        return [without(item, key) for item in value] if isinstance(value, list) else value

    def changes(key, event):
        case = random_site.cases[event]
        rules = without(case.rules, key)
        return rules != case.rules and random_site.score(replace(case, rules=rules)) != random_site.expected(event)

    keys = "satellites except_modes gap_minutes via limits multiplier claims prefixes callsigns endorsements"
    keys += " keep operators signed step first_number"
    assert [key for key in keys.split() if not any(changes(key, event) for event in random_site.cases)] == []


def test_order_splitting_and_repetition_of_logs_change_nothing(random_site):
    dice = Random(random_site.seed)

    def scattered(lines):
        again = [*lines, *dice.choices(lines, k=len(lines) // 2)]
        dice.shuffle(again)
        # Some log must still hold both of two contacts that follow each other at once.
        ends = {line.ends for line in lines}
        return [again[0::3], again[1::3], again[2::3] + [line for line in lines if line.ends or line.time in ends]]

    some = dict(list(random_site.cases.items())[random_site.seed % 2 :: 2])
    untidy = random_site.load("untidy", some, scattered)
    for name in COLUMNS:
        tidy, found = table(random_site.results, name), table(untidy, name)
        assert found and [event for event in some if found.get(event) != tidy.get(event)] == [], name


def test_whoever_lacks_a_need_that_is_open_to_them_is_told_what_is_left(random_site):
    results = random_site.results
    rows = {}
    columns = f"event, award, callsign, kind, missing, {', '.join(NeedRow._fields)}"
    query = f"select {columns} from need_progress join needs_met using (event, award, callsign, kind) where is_open"
    for row in results.db.rows(query):
        rows.setdefault(row[:5], []).append(NeedRow(*row[5:]))
    assert rows
    for (event_id, award_id, _, _, missing), own in rows.items():
        event = results.site.event(event_id)
        award = next(award for award in event.rules.awards if award.id == award_id)
        phrases = still_needed(event, award, own, results.languages[1])
        assert len(phrases) == missing
        assert not any(" 0 " in phrase or " -" in phrase or phrase.endswith(" ") for phrase in phrases)


def test_no_score_passes_the_ceilings_on_which_warnings_rest(random_site):
    results = random_site.results
    possible = {event.id: Possible(results.site, event) for event in results.site.events}

    @cache
    def ceilings(event, award_id, region):
        award = next(award for award in possible[event].event.rules.awards if award.id == award_id)
        most = Ceilings(possible[event], possible[event].counting_toward(award), region)
        toward = [[most.toward(option) for option in need.options] for need in award.needs]
        return most.points, most.contacts(most.scoring), toward

    collectors = "join results using (event, callsign, kind)"
    scores = results.db.rows(f"select event, award, region, p.points, p.contacts from progress p {collectors}")
    steps = results.db.rows(f"select event, award, n.region, need, option, have from need_progress n {collectors}")
    assert scores and steps
    for *key, points, contacts in scores:
        assert points <= ceilings(*key)[0] and contacts <= ceilings(*key)[1], key
    for *key, need, option, have in steps:
        assert have <= ceilings(*key)[2][need][option], key
    for event, row in results.db.rows("select distinct event, points_row from contacts where status = 'counted'"):
        assert possible[event].by_row[row], event


def test_no_award_that_is_called_unearnable_is_issued(random_site):
    issued = set(random_site.results.db.rows("select event, award from diplomas where granted is null"))
    warned = [(p.path.split("/")[1], p.values["award"]) for p in random_site.problems if p.kind == "award_out_of_reach"]
    assert warned
    assert issued.isdisjoint(warned)
