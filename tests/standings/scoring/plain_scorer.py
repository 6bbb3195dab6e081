"""A second scorer, as plain as it can be, to hold the SQL against.

It follows the written rules, shares no code with site_builder, and takes event.toml and corrections.toml as
tomllib gives them. It knows only the few countries, bands and modes below.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from fnmatch import fnmatchcase
from fractions import Fraction
from functools import cache, cached_property
from itertools import product
from operator import eq
from string import ascii_uppercase
from zoneinfo import ZoneInfo

from tests.standings.scoring.plain_copies import (
    MODE_GROUPS,
    STANDS_FOR,
    agree,
    apart,
    covers,
    different,
    may_be_one_mode,
    merged,
    settled,
)
from tests.standings.scoring.plain_corrections import Corrections, Record, home

COUNTRIES = {"SP": (269, "EU"), "SQ": (269, "EU"), "HF": (269, "EU"), "DL": (230, "EU"), "DE": (230, "EU")}
COUNTRIES |= {"OK": (503, "EU"), "SM": (284, "EU"), "JA": (339, "AS"), "K1": (291, "NA")}
DEFAULT_REGIONS = {"PL": {"dxcc": [269]}, "EU": {"continents": ["EU"]}, "DX": {}}
BAND_GROUPS = {"160m": "HF", "80m": "HF", "40m": "HF", "20m": "HF", "6m": "VHF", "2m": "VHF", "70cm": "UHF"}
DAY, LAST_DAY = timedelta(hours=24), date(2199, 1, 1)


@dataclass
class Contact:
    record: Record
    status: str | None = None
    points: Fraction = Fraction(0)


@dataclass
class Person:
    call: str
    kind: str
    ranking: str
    region: str | None
    contacts: list[Contact]
    rank: int | None = None
    points: Fraction = Fraction(0)

    @property
    def counted(self):
        return [contact for contact in self.contacts if contact.status == "counted"]


def exact(number):
    return Fraction(str(number))


def for_region(value, region):
    return value.get(region) if isinstance(value, dict) else value


def singular(plural):
    return "prefix" if plural == "prefixes" else plural[:-1]


def in_list(entries, takes):
    """An entry with ! leaves out, and a list with no other entry starts from everything."""
    taken = [entry for entry in entries if entry[0] != "!"]
    return (not taken or any(map(takes, taken))) and not any(takes(entry[1:]) for entry in entries if entry[0] == "!")


def chosen(text, patterns):
    return in_list(patterns, lambda one: text and fnmatchcase(text, one.replace("?", "[A-Z]").replace("#", "[0-9]")))


class Scorer:
    def __init__(self, rules, regions, corrections=None):
        self.rules, self.regions, self.corrections = (
            rules,
            rules.get("regions", regions),
            Corrections(corrections or {}),
        )
        self.zone = ZoneInfo(rules.get("timezone", "UTC"))
        self.allowed = rules.get("contacts", {})
        entries = [entry for calls in rules["stations"].values() for entry in calls]
        self.listed = {home(call): call for call in entries if not set(call) & set("*?#!")}
        self.held_since = defaultdict(dict)
        for name in ("is_among", "local", "utc", "in_period", "published", "meanings"):
            setattr(self, name, cache(getattr(self, name)))
        self.activators = set(self.listed)

    def local(self, utc):
        return utc.replace(tzinfo=UTC).astimezone(self.zone).replace(tzinfo=None)

    def utc(self, local):
        return local.replace(tzinfo=local.tzinfo or self.zone).astimezone(UTC).replace(tzinfo=None)

    def first_minute(self, moment):
        return self.utc(moment if isinstance(moment, datetime) else datetime.combine(moment, time(0, 0)))

    def last_minute(self, moment):
        return self.utc(moment if isinstance(moment, datetime) else datetime.combine(moment, time(23, 59)))

    def within(self, table, when):
        early = "start" in table and when < self.first_minute(table["start"])
        return not early and not ("end" in table and when > self.last_minute(table["end"]))

    def in_period(self, when):
        return self.within(self.rules, when) and not any(self.within(gap, when) for gap in self.rules.get("breaks", []))

    def published(self, when):
        """Some minute of the period is at most a day away. The nearest is this one, or lies at an edge."""
        edges = [when]
        for table in (self.rules, *self.rules.get("breaks", [])):
            for edge in (self.first_minute(table["start"]), self.last_minute(table.get("end", table["start"]))):
                edges += [edge + timedelta(minutes=step) for step in (-1, 0, 1)]
        return any(self.in_period(edge) and abs(edge - when) <= DAY for edge in edges)

    def region(self, signed):
        if signed.endswith(("/MM", "/AM", "/P")):
            signed = home(signed)
        place = signed[:2] + signed[-1] if signed[-2] == "/" else signed
        dxcc, continent = COUNTRIES.get(signed[:2], (None, None))
        for name, holds in self.regions.items():
            by_country = dxcc and (
                not holds or dxcc in holds.get("dxcc", []) or continent in holds.get("continents", [])
            )
            patterns = [f"{prefix}*" for prefix in holds.get("prefixes", [])] + ["*" if by_country else "-"]
            if home(signed) in holds.get("callsigns", []) or chosen(place, patterns):
                return name
        return None

    def hunters_region(self, call, records):
        valid = [r for r in records if self.in_period(r.time) and not self.corrections.strikes(call, r)]
        signed_from = {self.region(record.call) for record in valid}
        return signed_from.pop() if len(signed_from) == 1 and None not in signed_from else self.region(call)

    def among(self, call, names=None):
        """Without names: among all the stations."""
        return self.is_among(call, None if names is None else tuple(names))

    def is_among(self, call, names):
        groups = self.rules["stations"]

        def takes(name):
            if name in groups:
                return chosen(call, [entry if entry[0] == "!" else home(entry) for entry in groups[name]])
            return chosen(call, [name])

        if names is None:
            return any(map(takes, groups))
        return bool(names) and self.among(call) and in_list(names, takes)

    def in_classes(self, table, person):
        classes = self.rules.get("classes")
        return in_list(table.get("classes", []), lambda name: chosen(person.call, classes[name]["callsigns"]))

    @cached_property
    def counted_groups(self):
        """The groups, those first that a rule names while it counts groups."""

        def named(value):
            if isinstance(value, dict) and (value.get("distinct") == "groups" or "group" in value.get("per", [])):
                yield from value.get("stations", [])
            for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
                yield from named(item)

        first = set(named(self.rules))
        return sorted(self.rules["stations"], key=lambda name: name not in first)

    def facet(self, record, key):
        match key:
            case "operator":
                return record.operator or record.station
            case "day" | "month" | "year":
                return self.local(record.time).date().isoformat()[: {"day": 10, "month": 7, "year": 4}[key]]
            case "reference":
                return record.reference or self.rules.get("references", {}).get("stations", {}).get(record.station)
            case "prefix":
                return record.station.rstrip(ascii_uppercase)
            case "group":
                return next(name for name in self.counted_groups if self.among(record.station, [name]))
            case "mode_group":
                return MODE_GROUPS.get(record.mode)
        return getattr(record, key)

    @staticmethod
    def band_fits(table, record):
        return "bands" not in table or bool({record.band, BAND_GROUPS.get(record.band)} & set(table["bands"]))

    @staticmethod
    def names_mode(table, mode):
        return "modes" not in table or bool({mode, MODE_GROUPS.get(mode)} & set(table["modes"]))

    def excepted(self, mode):
        return self.names_mode({"modes": self.allowed.get("except_modes", [])}, mode)

    def meanings(self, mode):
        """What a vague mode may stand for: allowed modes and, if there are such, only those with a points row."""
        allowed = {each for each in STANDS_FOR.get(mode, ()) if self.names_mode(self.allowed, each)} - set(STANDS_FOR)
        allowed = {each for each in allowed if not self.excepted(each)}
        return {each for each in allowed if any(self.names_mode(row, each) for row in self.rules["points"])} or allowed

    def resolved(self, record):
        meanings = self.meanings(record.mode)
        if record.mode == "PHONE" and ("SSB" in meanings or not meanings):
            meanings = {"SSB"}
        return replace(record, mode=min(meanings) if len(meanings) == 1 else record.mode, logged_mode=record.mode)

    def mode_fits(self, table, record):
        meanings = self.meanings(record.mode)
        return self.names_mode(table, record.mode) or bool(
            meanings and all(self.names_mode(table, m) for m in meanings)
        )

    def points_row(self, record, person):
        rows, meanings = self.rules["points"], [replace(record, mode=mode) for mode in self.meanings(record.mode)]
        possible = [row for row in rows if any(self.fits(row, meaning, person) for meaning in meanings)]
        lowest = min(possible, key=lambda row: row["value"], default=None)
        return next((row for row in rows if self.fits(row, record, person)), lowest)

    def fits(self, row, record, person):
        return (
            self.among(record.station, row.get("stations"))
            and ("via" not in row or bool(record.ways & set(row["via"])))
            and ("regions" not in row or person.region in row["regions"])
            and self.in_classes(row, person)
            and chosen(self.facet(record, "reference"), row.get("references", []))
            and chosen(self.facet(record, "operator"), row.get("operators", []))
            and chosen(record.station + "/P" * record.portable, row.get("signed", []))
            and self.band_fits(row, record)
            and self.mode_fits(row, record)
            and self.within(row, record.time)
        )

    def refusal(self, call, record):
        allowed = self.allowed
        reasons = {
            "own_call": call == record.station,
            "outside_period": not self.in_period(record.time),
            "band": not self.band_fits(allowed, record) and not (record.band is None and record.over_a_network),
            "mode": not self.mode_fits(allowed, record) or self.excepted(record.mode),
            "repeater": not allowed.get("repeaters", True) and "repeater" in record.ways,
            "satellite": not allowed.get("satellites", True) and record.satellite,
            "talkgroup": record.talkgroup and record.talkgroup not in allowed.get("talkgroups", [record.talkgroup]),
            "no_reports": allowed.get("reports") and not (record.sent and record.received),
        }
        return next((status for status, applies in reasons.items() if applies), None)

    def score(self, person):
        person.contacts.sort(key=lambda contact: contact.record.order)
        valid, slots, firsts, given = [], defaultdict(list), defaultdict(list), Counter()
        for contact in person.contacts:
            record = contact.record
            if self.corrections.disqualifies(person.call):
                contact.status = "disqualified"
            elif self.corrections.strikes(person.call, record):
                contact.status = "struck"
            contact.status = contact.status or self.refusal(person.call, record)
            if contact.status:
                continue
            row = self.points_row(record, person)
            if row is None:
                contact.status = "no_rule"
                continue
            keys = row.get("repeat", self.allowed.get("repeat", ["day", "band", "mode"]))
            slot = record.station, frozenset((key, key != "mode" and self.facet(record, key)) for key in keys)
            contact.points = self.multiplied(row, record, person)
            valid.append((contact, slot, record.mode if "mode" in keys else None))

        def better(entry):
            rivals = (other for other, slot, mode in valid if slot == entry[1] and may_be_one_mode(mode, entry[2]))
            return len({other.points for other in rivals if other.points > entry[0].points})

        for contact, slot, mode in sorted(valid, key=better) if self.allowed.get("keep") == "best" else valid:
            modes = slots[slot]
            if same := [index for index, taken in enumerate(modes) if may_be_one_mode(taken, mode)]:
                contact.status = "repeat"
                modes[same[0]] = settled(modes[same[0]], [mode])
                continue
            contact.status = self.crowded_out(contact.record, person) or "counted"
            if contact.status == "counted":
                modes.append(mode)
        for contact, *_ in valid:
            record, points, contact.points = contact.record, contact.points, Fraction(0)
            if contact.status == "counted":
                points += self.bonus(record, person, firsts)
                cap = self.cap(record.station, person.region)
                contact.points = points if cap is None else min(points, exact(cap) - given[record.station])
                given[record.station] += contact.points
        person.points = self.total(person.counted)

    def crowded_out(self, record, person):
        """By the gap or a limit, given the contacts that have counted so far."""
        earlier = [contact.record for contact in person.counted]
        gap = timedelta(minutes=self.allowed.get("gap_minutes", 0))
        if any(other.station == record.station and abs(record.time - other.time) < gap for other in earlier):
            return "too_soon"
        for row in self.rules.get("limits", []):
            rivals = [other for other in earlier if self.fits(row, other, person)]
            for key in row.get("per", []):
                alike = may_be_one_mode if key == "mode" else eq
                rivals = [other for other in rivals if alike(self.facet(other, key), self.facet(record, key))]
            if self.fits(row, record, person) and len(rivals) >= row["contacts"]:
                return "over_limit"
        return None

    def total(self, contacts):
        points, rule = sum(contact.points for contact in contacts), self.rules.get("multiplier")
        if not rule:
            return points
        records = [contact.record for contact in contacts if self.among(contact.record.station, rule.get("stations"))]
        return points * different(self.facet(record, singular(rule["distinct"])) for record in records)

    def multiplied(self, row, record, person):
        points = exact(row["value"])
        for factor in self.rules.get("factors", []):
            if self.fits(factor, record, person):
                points *= exact(factor["value"])
        return points

    def bonus(self, record, person, firsts):
        extra = 0
        for index, row in enumerate(self.rules.get("bonuses", [])):
            facets = {key: self.facet(record, key) for key in row.get("per", ["station"])}
            # A contact with no band is on no new band.
            if self.fits(row, record, person) and None not in facets.values():
                mode = facets.pop("mode", "any")
                modes = firsts[index, *facets.values()]
                extra += exact(row["value"]) * (different([*modes, mode]) - different(modes))
                modes.append(mode)
        return extra

    def cap(self, station, region):
        for row in self.rules.get("caps", []):
            if self.among(station, row.get("stations")):
                return for_region(row["points"], region)
        return None

    def is_open(self, need, region):
        wanted = for_region(need.get("at_least", 1), region)
        return wanted is not None and ("any" not in need or sum(self.is_open(n, region) for n in need["any"]) >= wanted)

    def spells(self, need, worked):
        jokers = {station for station in worked if self.among(station, need.get("jokers", []))}
        if isinstance(need["letters"], dict):
            held = Counter({key: sum(self.among(s, names) for s in worked) for key, names in need["letters"].items()})
            return (Counter(need["spell"]) - held).total() <= len(jokers)
        suffixes = [re.sub(".*[0-9]", "", s) for s in worked - jokers if self.among(s, need.get("stations"))]
        offers = [set({"first": suffix[0], "last": suffix[-1]}.get(need["letters"], suffix)) for suffix in suffixes]
        return any((Counter(need["spell"]) - Counter(choice)).total() <= len(jokers) for choice in product(*offers))

    def meets(self, need, records, region, held=()):
        if not self.is_open(need, region):
            return False
        if "any" in need:
            met = sum(self.meets(option, records, region, held) for option in need["any"])
            return met >= for_region(need.get("at_least", 1), region)
        if "awards" in need:
            return len(set(need["awards"]) & set(held)) >= need.get("at_least", len(need["awards"]))
        if "spell" in need:
            return self.spells(need, {record.station for record in records})
        named = [call for call in self.listed if self.among(call, need.get("stations"))]
        wanted = for_region(need.get("at_least", len(named)), region)
        records = [record for record in records if self.among(record.station, need.get("stations"))]
        if need.get("distinct") == "modes":
            records = [replace(r, mode=settled(r.mode, [other.mode for other in records])) for r in records]
        if need.get("distinct") == "contacts":
            have = len(records)
        else:
            stations_on = defaultdict(set)
            for record in records:
                stations_on[self.facet(record, singular(need.get("distinct", "stations")))].add(record.station)
            stations_on.pop(None, None)
            have = sum(len(stations) >= need.get("stations_each", 1) for stations in stations_on.values())
        return wanted is not None and have >= wanted

    def useful(self, award, person):
        return [c for c in person.counted if self.band_fits(award, c.record) and self.mode_fits(award, c.record)]

    def completed_at(self, award, person, useful):
        """When the award's conditions were first met by these contacts; None if they never were."""
        wanted = for_region(award.get("points", 0), person.region)
        if wanted is None or person.region not in award.get("regions", [person.region]):
            return None
        if not self.in_classes(award, person):
            return None
        since = self.held_since[person.call]
        for when in sorted({contact.record.time for contact in useful} | set(since.values())):
            so_far = [contact for contact in useful if contact.record.time <= when]
            records, held = [contact.record for contact in so_far], [name for name in since if since[name] <= when]
            enough = len(so_far) >= award.get("contacts", 1) and self.total(so_far) >= exact(wanted)
            if enough and all(self.meets(need, records, person.region, held) for need in award.get("needs", [])):
                return when
        return None

    def endorsements(self, award, person, total):
        useful, found = self.useful(award, person), set()
        for key in award.get("endorsements", []):
            for value in {self.facet(c.record, key) for c in useful} - {None, *(STANDS_FOR if key == "mode" else ())}:
                if self.completed_at(award, person, [c for c in useful if self.facet(c.record, key) == value]):
                    found.add(str(value))
        if step := exact(award.get("step", 0)):
            operates = person.kind in ("activator", "operator")
            base = exact(award.get("contacts", 1) if operates else for_region(award.get("points", 0), person.region))
            steps = range(1, (total - base) // step + 1)[-100:]
            found |= {f"{float(base + step * number):g}" for number in steps}
        return " ".join(sorted(found))

    def as_activators(self, logged):
        """Activators' awards go by contacts made."""
        for station in self.activators:
            made = [r for r in logged if r.station == station != home(r.call) and self.in_period(r.time)]
            contacts = [Contact(record, "counted") for record in sorted(made, key=lambda record: record.time)]
            yield Person(station, "activator", "on the air", self.region(self.listed.get(station, station)), contacts)

    def as_operators(self, award, logged):
        made = [r for r in logged if r.station != home(r.call) and self.in_period(r.time)]
        made = [r for r in made if r.operator and self.among(r.station, award.get("stations"))]
        for call in {record.operator for record in made}:
            contacts = [Contact(r, "counted") for r in sorted(made, key=lambda r: r.time) if r.operator == call]
            yield Person(call, "operator", "operators", self.region(call), contacts)

    def holders(self, award, people, logged, ended, now):
        """Each holder's callsign, place or None, points and endorsements, in the order of numbering."""
        rankings = {"everyone": ("hunters", "listeners", "activators"), "activators": ("on the air",)}
        holders = award.get("for", "everyone")
        entered = [person for person in people if person.ranking in rankings.get(holders, (holders,))]
        operates = holders in ("activators", "operators")
        entered = [
            person for person in entered if "stations" not in award or self.among(person.call, award["stations"])
        ]
        entered = list(self.as_operators(award, logged)) if holders == "operators" else entered
        entered = [person for person in entered if not self.corrections.disqualifies(person.call)]
        done = []
        for person in entered:
            if when := self.completed_at(award, person, useful := self.useful(award, person)):
                done.append((person, when, len(useful) if operates else self.total(useful)))
        rows = []
        for person, when, points in done:
            place = 1 + sum(other.ranking == person.ranking and more > points for other, _, more in done)
            shown = (0 if operates else points), self.endorsements(award, person, points)
            if "top" not in award:
                rows.append((None, when, person.call, shown))
            elif ended and place <= award["top"]:
                rows.append((place, when, person.call, shown))
        if ended or "top" not in award:
            when = min(now, self.last_minute(self.rules.get("end", LAST_DAY)) + timedelta(minutes=1))
            for call in set(self.corrections.granted(award["id"])) - {row[2] for row in rows}:
                rows.append((None, when, call, (0, "")))
        for _, when, call, _ in rows:
            self.held_since[call].setdefault(award["id"], when)
        rows.sort(key=lambda row: (row[0] is None, row[0], *row[1:3]))
        return [(call, place, *shown) for place, when, call, shown in rows if when <= now + timedelta(hours=14)]

    def diplomas(self, people, logged, now):
        opens = self.rules.get("diplomas", {}).get("from")
        if now < self.first_minute(self.rules["start"]) or (opens and now < self.first_minute(opens)):
            return
        awards = {award["id"]: award for award in self.rules["awards"]}
        ended = now > self.last_minute(self.rules.get("results", {}).get("final", self.rules.get("end", LAST_DAY)))
        # An award asks only for those before it.
        held = {name: self.holders(award, people, logged, ended, now) for name, award in awards.items()}

        def below(name):
            return {lowest for lower in awards[name].get("replaces", []) for lowest in (lower, *below(lower))}

        for name in awards:
            higher = {call for other in awards if name in below(other) for call, *_ in held[other]}
            kept = [row for row in held[name] if row[0] not in higher or row[0] in self.corrections.granted(name)]
            yield from ((name, number, *row) for number, row in enumerate(kept, awards[name].get("first_number", 1)))

    def heard(self, listener, lines, logged):
        swl = self.rules.get("swl", {})
        came = swl.get("received", {}).get(listener)
        late = came and "deadline" in swl and self.first_minute(came) > self.last_minute(swl["deadline"])
        late = late and not self.corrections.accepts_late(listener)
        tolerance = timedelta(minutes=swl.get("tolerance_minutes", 15))
        for line in lines:
            # Digital voice that was logged with no band was heard on whichever band the listener says.
            same = [
                r for r in logged if line.band in (r.band, r.band_rx or r.band) or (r.band is None and r.over_a_network)
            ]
            same = [r for r in same if r.station == line.station and r.logged_mode and covers(r.logged_mode, line.mode)]
            near = [r for r in same if home(r.call) == home(line.call) and apart(r, line) <= tolerance]
            if late:
                yield Contact(line, "late")
            elif near:
                yield Contact(min(near, key=lambda r: (apart(r, line), abs(r.time - line.time), r.order)))
            elif self.corrections.accepts_line(listener, line):
                yield Contact(Record(line.station, line.call, line.time, line.band, line.mode))
            else:
                yield Contact(line, "not_in_log")

    def own_lines(self, lines, logged, records):
        """The contacts that only hunters' own logs have. `records` are those of the activators' logs."""
        tolerance = timedelta(minutes=self.rules.get("swl", {}).get("tolerance_minutes", 15))
        shifted = [self.corrections.shifted(home(line.call), line) for line in lines if self.among(line.station)]
        own = merged([line for line in shifted if self.published(line.time)])

        def matches(record, line):
            bands = (record.band, record.band_rx or record.band)
            alike = any(agree(replace(record, band=band, mode=record.logged_mode), line) for band in bands)
            same_calls = (record.station, home(record.call)) == (line.station, home(line.call))
            return same_calls and alike and apart(record, line) <= tolerance

        for line in own:
            same = [r for r in logged if (r.station, home(r.call)) == (line.station, home(line.call))]
            if any(matches(record, line) for record in same):
                continue
            unmatched = [record for record in same if not any(matches(record, other) for other in own)]
            misplaced = any(apart(record, line) <= timedelta(hours=14) for record in unmatched)
            times = [record.time for record in records if record.station == line.station]
            spanned = bool(times) and min(times) <= line.time <= max(times)
            claimed = self.among(line.station, self.rules.get("claims", {}).get("stations", [])) and not spanned
            claimed = claimed and not misplaced
            yield Contact(replace(self.resolved(line), claimed=claimed), None if claimed else "not_in_log")

    def people(self, logged, own_lines, listeners_logs):
        by_hunter = defaultdict(list)
        for contact in (*map(Contact, logged), *own_lines):
            by_hunter[home(contact.record.call)].append(contact)
        ranked_apart = self.rules.get("ranking", {}).get("activators_apart")
        for call, contacts in by_hunter.items():
            records = [contact.record for contact in contacts if not contact.status]
            ranking = "activators" if ranked_apart and call in self.activators else "hunters"
            region = self.corrections.region(call) or self.hunters_region(call, records)
            yield Person(call, "hunter", ranking, region, contacts)
        for listener, lines in listeners_logs.items() if self.rules.get("swl", {}).get("accepted", True) else ():
            # A line counts once however often it was sent. Two lines that match one contact are a repeat.
            once = {(line.order, home(line.call)): self.corrections.shifted(listener, line) for line in lines}
            heard = self.heard(listener, once.values(), self.unstruck(logged))
            if contacts := [contact for contact in heard if self.published(contact.record.time)]:
                region = self.corrections.region(listener) or self.region(listener)
                yield Person(listener, "swl", "listeners", region, contacts)

    def unstruck(self, logged):
        return [record for record in logged if not self.corrections.strikes(home(record.call), record)]

    def attributed(self, records):
        credited = list(map(self.corrections.credited, records))
        named = [record for record in credited if self.corrections.named_shift(record)]

        def is_copy(one, other):
            same_minute = one.time in (other.time, other.ends) or one.ends == other.time
            return (
                same_minute and (one.station, home(one.call)) == (other.station, home(other.call)) and agree(one, other)
            )

        return [self.corrections.shifted(r.station, r, [each for each in named if is_copy(r, each)]) for r in credited]

    def logged(self, records):
        """The contacts of the event's stations, after every correction but strikes."""
        listed = [record for record in records if self.among(record.station) and self.published(record.time)]
        self.activators |= {record.station for record in listed}
        recopied = [copy for contact in merged(listed) for copy in self.corrections.recopied(self.resolved(contact))]
        added = [record for record in self.corrections.added() if self.published(record.time)]
        return [self.resolved(contact) for contact in merged([*recopied, *added])]


def score(rules, corrections, regions, records, listeners_logs, hunters_lines, now):
    """The contacts, results and diplomas of one event, each as a Counter of rows."""
    scorer = Scorer(rules, regions, corrections)
    records = scorer.attributed(records)
    logged = scorer.logged(records)
    people = list(scorer.people(logged, scorer.own_lines(hunters_lines, logged, records), listeners_logs))
    activators = list(scorer.as_activators(scorer.unstruck(logged)))
    for person in people:
        scorer.score(person)
    for person in people:
        if not scorer.corrections.disqualifies(person.call):
            person.rank = 1 + sum(other.ranking == person.ranking and other.points > person.points for other in people)
    return {
        "contacts": Counter(
            (p.call, p.kind, r.station, r.time, r.band, r.mode, c.status, c.points, r.claimed)
            for p in people
            for c in p.contacts
            for r in [c.record]
        ),
        "results": Counter((p.call, p.kind, p.ranking, p.region, p.rank, p.points, len(p.counted)) for p in people),
        "activators": Counter((p.call, len(p.contacts)) for p in activators),
        "diplomas": Counter(scorer.diplomas([*people, *activators], scorer.unstruck(logged), now)),
    }
