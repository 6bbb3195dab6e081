"""In random running events, the plain scorer gives what the pages promise. RANDOM_SITES=20 tries more than one site."""

import os
import re
from collections import Counter
from dataclasses import replace
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random

import pytest

from tests.sites import SITE, SiteFolder
from tests.standings.scoring.plain_copies import EXACT, STANDS_FOR
from tests.standings.scoring.plain_corrections import Record
from tests.standings.scoring.plain_scorer import BAND_GROUPS, DEFAULT_REGIONS, Contact, Person, Scorer
from tests.standings.scoring.random_events import GROUPS, STATIONS, Inventor, adi, toml_file
from tests.standings.scoring.wide_events import WideInventor
from tests.website.pages.showcase import read

INVENTORS = [Inventor] * 9 + [WideInventor] * 7
NOW, MINUTE = datetime(2025, 10, 28, 14), timedelta(minutes=1)
HUNTERS = ("SP5ZZE", "DL1ZZG", "SQ8ZZA")
ANYTHING = object()


def invent(seed, kind):
    """Makes rules with so few bands, modes and days left that a test can try every next contact."""
    dice = kind(seed, list(DEFAULT_REGIONS))
    dice.is_open, dice.groups, dice.calls = False, GROUPS, STATIONS
    dice.first_day = date(2025, 10, dice.choice([22, 23, 24]))
    rules = dice.rules() | {"end": dice.first_day + timedelta(6), "timezone": dice.choice(["UTC", "Europe/Warsaw"])}
    bands, modes = (
        dice.sample(["40m", "20m", "2m"], 2),
        [*dice.sample(["FT8", "FT4", "RTTY"], 2), dice.choice(["CW", "SSB"])],
    )
    rules["contacts"] |= {"bands": bands, "modes": modes, "except_modes": []}
    rules["points"].append({"value": 2})
    # Otherwise few awards would be within a known number of contacts.
    for key in dice.some(["multiplier", "bonuses", "limits", "factors"], 0, 3):
        rules.pop(key, None)
    for award in rules["awards"][:3]:
        award |= {"for": "everyone", "points": dice.choice([5, 10, 15, 25])}
        award.pop("stations", None)
        award.pop("needs", None)
    # Otherwise little would be promised at all.
    for row in (row for key in ("points", "factors", "bonuses", "limits") for row in rules.get(key, [])):
        for key in dice.some(["references", "operators", "signed"], 2, 3) if kind is WideInventor else ():
            row.pop(key, None)
    records = [
        Record(
            dice.choice(STATIONS),
            call,
            NOW - 10 * dice.choice([step, step, 150 + step]) * MINUTE,
            dice.choice(bands),
            dice.choice([*modes, *modes, "DIGI", "MFSK"]),
            satellite=dice.random() < 0.1,
            **(logged(dice) if kind is WideInventor else {}),
        )
        for call in HUNTERS
        for step in dice.sample(range(1, 70), dice.randint(1, 8))
    ]
    return rules, records


def logged(dice):
    """Chooses what only a station's log tells."""
    reference, operator = dice.choice([None, "ZS-001", "ZS-002"]), dice.choice([None, "SP1ZZO"])
    return {"reference": reference, "operator": operator, "portable": dice.random() < 0.3}


class Hunter:
    """One hunter in one event, who reads the page and tries contacts with the plain scorer."""

    def __init__(self, call, rules, records, section):
        self.call, self.rules, self.section = call, rules, section
        self.scorer = scorer = Scorer(rules, DEFAULT_REGIONS)
        scorer.meanings, scorer.first_minute = cache(scorer.meanings), cache(scorer.first_minute)
        self.past = [scorer.resolved(record) for record in records if record.call == call]
        self.so_far = self.scored()
        self.gap = rules["contacts"].get("gap_minutes", 0) * MINUTE
        tables = [
            rules,
            *(row for key in ("breaks", "points", "factors", "bonuses", "limits") for row in rules.get(key, [])),
        ]
        edges = {NOW, *(scorer.first_minute(NOW.date() + timedelta(days)) for days in (1, 2))}
        edges |= {scorer.first_minute(table["start"]) for table in tables if "start" in table}
        edges |= {scorer.last_minute(table["end"]) + MINUTE for table in tables if "end" in table}
        self.edges = sorted(edge for edge in edges if edge >= NOW and scorer.in_period(edge) and self.table(edge))
        channels = product(set(STATIONS) - {call}, rules["contacts"]["bands"], rules["contacts"]["modes"])
        dice = Random(call)
        self.next = [
            Record(station, call, edge, *on, **logged(dice)) for station, *on in sorted(channels) for edge in self.edges
        ]

    def scored(self, *more):
        contacts = [Contact(record) for record in (*self.past, *more)]
        person = Person(self.call, "hunter", "hunters", self.scorer.region(self.call), contacts)
        self.scorer.score(person)
        return person

    def table(self, moment):
        for tag, rows in re.findall(r"<table([^>]*)><caption>(.*?)</table>", self.section):
            edges = dict(re.findall(r'data-(from|until)="([^"]+)Z"', tag))
            if "until" in edges and edges.get("from", "") <= f"{moment:%Y-%m-%dT%H:%M}" < edges["until"]:
                return rows
        return None

    def promise(self, record):
        """Reads the points and whether the multiplier rises. None: the page offers nothing for this contact.

        For a contact in place of another, it reads what that adds.
        """
        rows = re.findall("<th>([^<]*)<td>(.*?)(?=<tr>|$)", self.table(record.time))
        [cell] = [cell for calls, cell in rows if record.station in calls.replace("SM/", "").split()]
        waiting = re.search("Not before (.*?) UTC", cell)
        is_best_kept = self.rules["contacts"].get("keep") == "best"
        if is_best_kept and self.gap and self.when_free(record, self.so_far) != record:
            return ANYTHING
        if waiting and record.time < datetime.strptime(waiting[1], "%d %b %Y, %H:%M"):
            return None
        names = {record.band, BAND_GROUPS[record.band], record.mode, EXACT[record.mode]}
        vaguer = {mode for mode, meanings in STANDS_FOR.items() if record.mode in meanings}
        line = r"(?:<b>([^<]*)</b>|May count(?:;.*?log)?)([^<]*)(?:<small>(Used up|In place)[^:<]*(?:: )?([^<]*))?"
        for worth, where, note, used in re.findall(line, cell):
            is_named = any(set(slot.split()) <= names | vaguer for slot in used.split(", ") if slot)
            applies = (is_named or not used) if note == "In place" else not is_named
            if applies and any(_takes_in(phrase.strip(), names) for phrase in where.split(";")):
                if not worth:
                    return ANYTHING
                points = Fraction(re.match(r"\+?([\d.]*)", worth)[1] or 0)
                return points if note == "In place" else (points, "multiplier" in worth)
        return None

    def outcome(self, record):
        """Gives the same of a contact that is made. None: it does not count."""
        person = self.scored(record)
        [contact] = [contact for contact in person.contacts if contact.record is record]
        return (
            (contact.points, self.multiplier(person) > self.multiplier(self.so_far))
            if contact.status == "counted"
            else None
        )

    def multiplier(self, person):
        counted = [replace(contact, points=Fraction(1, len(person.counted))) for contact in person.counted]
        is_foreseen = self.rules.get("multiplier", {}).get("distinct") not in (None, "operators", "references")
        return self.scorer.total(counted) if is_foreseen else 0

    def contacts_it_takes(self, award, most):
        """Makes the best contact again and again, and counts them until the award is earned."""
        scorer, made = self.scorer, []
        hopes = {
            record: 1e9 for record in self.next if scorer.band_fits(award, record) and scorer.mode_fits(award, record)
        }
        person = self.so_far
        while not scorer.completed_at(award, person, scorer.useful(award, person)):
            worked, best = Counter(record.station for record in made), None
            for record in sorted(hopes, key=lambda record: (-hopes[record], worked[record.station], record.time)):
                if best and hopes[record] <= best[0]:
                    break
                timed = self.when_free(record, person)
                after = self.scored(*made, timed)
                if len(after.counted) <= len(person.counted) or not self.table(timed.time):
                    del hopes[record]
                    continue
                hopes[record] = scorer.total(scorer.useful(award, after)) - scorer.total(scorer.useful(award, person))
                if not best or hopes[record] > best[0]:
                    best = hopes[record], timed, after
            if not best or len(made) > most:
                return None
            made.append(best[1])
            person = best[2]
        return len(made)

    def when_free(self, record, person):
        for time in sorted(
            contact.record.time for contact in person.counted if contact.record.station == record.station
        ):
            if abs(time - record.time) < max(self.gap, MINUTE):
                record = replace(record, time=time + max(self.gap, MINUTE))
        return record


def _takes_in(phrase, names):
    """Reads a phrase like "HF · any mode but CW, FT8"."""
    parts = filter(None, phrase.split(" · "))
    return all(
        bool(names & set(re.sub(r"any \w+ but ", "", part).split(", "))) != part.startswith("any ") for part in parts
    )


@pytest.fixture(scope="module", params=range(int(os.environ.get("RANDOM_SITES", 1))))
def hunters(request, tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("promises"))
    site.write("site.toml", SITE.replace('"pl", "en"', '"en"'))
    cases = {f"e{number}": invent(f"{request.param}/{number}", kind) for number, kind in enumerate(INVENTORS)}
    for event, (rules, records) in cases.items():
        site.event(toml_file(rules | {"diplomas": {"from": date(2025, 11, 20)}}), event)
        site.log(*map(adi, records), event=event)
    site.build(now=NOW.isoformat())
    return {
        (event, call): Hunter(call, *cases[event], section)
        for call in HUNTERS
        for event, section in re.findall(r'<section id="(\w+)"(.*?)</section>', read(site, f"en/call/{call}.html"))
        if 'class="calling"' in section
    }


def test_each_next_contact_gives_what_the_page_says(hunters):
    promises = set()
    for key, hunter in hunters.items():
        for record in hunter.next:
            promised, given = hunter.promise(record), hunter.outcome(record)
            if isinstance(promised, Fraction):
                given = hunter.scored(record).points - hunter.so_far.points
            # A contact that gives nothing need not be offered.
            assert promised in (given, ANYTHING) or (promised, given) == (None, (0, False)), (key, record)
            promises.add(promised)
    assert len(promises) > 6 and None in promises


def test_so_many_more_contacts_earn_the_award_and_no_fewer(hunters):
    numbers = []
    for key, hunter in hunters.items():
        for letter, fewest in re.findall(r"Award (\w): (\d+)(?:–\d+)? more contact", hunter.section):
            award = hunter.rules["awards"]["ABCDE".index(letter)]
            if award["for"] != "activators":
                numbers.append(int(fewest))
                assert hunter.contacts_it_takes(award, int(fewest)) == int(fewest), (key, award)
    assert len(numbers) > 10 and len(set(numbers)) > 3
