"""A second scorer, as plain as it can be, to hold the SQL against.

It follows the written rules, shares no code with site_builder, and takes event.toml and corrections.toml as
tomllib gives them. It knows only the few countries, bands and modes below.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import UTC, datetime, time, timedelta
from fnmatch import fnmatchcase
from fractions import Fraction
from operator import eq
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
DAY = timedelta(hours=24)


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


class Scorer:
    def __init__(self, rules, regions, corrections=None):
        self.rules, self.regions, self.corrections = (
            rules,
            rules.get("regions", regions),
            Corrections(corrections or {}),
        )
        self.zone = ZoneInfo(rules.get("timezone", "UTC"))
        self.allowed = rules.get("contacts", {})
        self.listed = {home(call): call for calls in rules["stations"].values() for call in calls if "*" not in call}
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
            for edge in (self.first_minute(table["start"]), self.last_minute(table["end"])):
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
            if (
                by_country
                or home(signed) in holds.get("callsigns", [])
                or place.startswith((*holds.get("prefixes", []),))
            ):
                return name
        return None

    def hunters_region(self, call, records):
        valid = [r for r in records if self.in_period(r.time) and not self.corrections.strikes(call, r)]
        signed_from = {self.region(record.call) for record in valid}
        return signed_from.pop() if len(signed_from) == 1 and None not in signed_from else self.region(call)

    def entries(self, names):
        return {home(call) for name in names for call in self.rules["stations"].get(name, [name])}

    def among(self, call, names=None):
        """Without names: among all the stations."""
        entries = self.entries(self.rules["stations"] if names is None else names)
        return any(fnmatchcase(call, entry) for entry in entries)

    def facet(self, record, key):
        if key == "operator":
            return record.operator or record.station
        if key == "day":
            return self.local(record.time).date()
        return MODE_GROUPS.get(record.mode) if key == "mode_group" else getattr(record, key)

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

    def points_row(self, record, region):
        rows, meanings = self.rules["points"], [replace(record, mode=mode) for mode in self.meanings(record.mode)]
        possible = [row for row in rows if any(self.fits(row, meaning, region) for meaning in meanings)]
        lowest = min(possible, key=lambda row: row["value"], default=None)
        return next((row for row in rows if self.fits(row, record, region)), lowest)

    def fits(self, row, record, region):
        return (
            self.among(record.station, row.get("stations"))
            and ("via" not in row or bool(record.ways & set(row["via"])))
            and ("regions" not in row or region in row["regions"])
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
        slots, firsts, given = defaultdict(list), defaultdict(list), Counter()
        for contact in person.contacts:
            record = contact.record
            if self.corrections.disqualifies(person.call):
                contact.status = "disqualified"
            elif self.corrections.strikes(person.call, record):
                contact.status = "struck"
            contact.status = contact.status or self.refusal(person.call, record)
            if contact.status:
                continue
            row = self.points_row(record, person.region)
            if row is None:
                contact.status = "no_rule"
                continue
            keys = row.get("repeat", self.allowed.get("repeat", ["day", "band", "mode"]))
            others = frozenset((key, key != "mode" and self.facet(record, key)) for key in keys)
            modes, mode = slots[record.station, others], record.mode if "mode" in keys else None
            if same := [index for index, taken in enumerate(modes) if may_be_one_mode(taken, mode)]:
                contact.status = "repeat"
                modes[same[0]] = settled(modes[same[0]], [mode])
                continue
            contact.status = self.crowded_out(record, person) or "counted"
            if contact.status == "counted":
                modes.append(mode)
                points = self.multiplied(row, record, person.region) + self.bonus(record, person.region, firsts)
                cap = self.cap(record.station, person.region)
                contact.points = points if cap is None else min(points, exact(cap) - given[record.station])
                given[record.station] += contact.points
        person.points = self.total(person.counted)

    def crowded_out(self, record, person):
        """By the gap or a limit, given the contacts that have counted so far."""
        earlier = [contact.record for contact in person.counted]
        gap = timedelta(minutes=self.allowed.get("gap_minutes", 0))
        if any(other.station == record.station and record.time - other.time < gap for other in earlier):
            return "too_soon"
        for row in self.rules.get("limits", []):
            rivals = [other for other in earlier if self.fits(row, other, person.region)]
            for key in row.get("per", []):
                alike = may_be_one_mode if key == "mode" else eq
                rivals = [other for other in rivals if alike(self.facet(other, key), self.facet(record, key))]
            if self.fits(row, record, person.region) and len(rivals) >= row["contacts"]:
                return "over_limit"
        return None

    def total(self, contacts):
        points, rule = sum(contact.points for contact in contacts), self.rules.get("multiplier")
        if not rule:
            return points
        records = [contact.record for contact in contacts if self.among(contact.record.station, rule.get("stations"))]
        return points * different(self.facet(record, rule["distinct"][:-1]) for record in records)

    def multiplied(self, row, record, region):
        points = exact(row["value"])
        for factor in self.rules.get("factors", []):
            if self.fits(factor, record, region):
                points *= exact(factor["value"])
        return points

    def bonus(self, record, region, firsts):
        extra = 0
        for index, row in enumerate(self.rules.get("bonuses", [])):
            facets = {key: self.facet(record, key) for key in row.get("per", ["station"])}
            # A contact with no band is on no new band.
            if self.fits(row, record, region) and None not in facets.values():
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

    def meets(self, need, records, region):
        if "any" in need:
            return any(self.meets(option, records, region) for option in need["any"])
        worked = {record.station for record in records}
        if "spell" in need:
            held = Counter({key: sum(self.among(s, names) for s in worked) for key, names in need["letters"].items()})
            return (Counter(need["spell"]) - held).total() <= sum(self.among(s, need.get("jokers", [])) for s in worked)
        wanted = for_region(need.get("at_least", len(self.entries(need.get("stations", [])))), region)
        records = [record for record in records if self.among(record.station, need.get("stations"))]
        if need.get("distinct") == "modes":
            records = [replace(r, mode=settled(r.mode, [other.mode for other in records])) for r in records]
        if need.get("distinct") == "contacts":
            have = len(records)
        else:
            stations_on = defaultdict(set)
            for record in records:
                stations_on[self.facet(record, need.get("distinct", "stations")[:-1])].add(record.station)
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
        for number in range(award.get("contacts", 1), len(useful) + 1):
            records = [contact.record for contact in useful[:number]]
            enough = self.total(useful[:number]) >= exact(wanted)
            if enough and all(self.meets(need, records, person.region) for need in award.get("needs", [])):
                return records[-1].time
        return None

    def endorsements(self, award, person):
        useful, found = self.useful(award, person), set()
        for key in award.get("endorsements", []):
            for value in {self.facet(c.record, key) for c in useful} - {None, *(STANDS_FOR if key == "mode" else ())}:
                if self.completed_at(award, person, [c for c in useful if self.facet(c.record, key) == value]):
                    found.add(value)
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
            shown = (0 if operates else points), self.endorsements(award, person)
            if "top" not in award:
                rows.append((None, when, person.call, shown))
            elif ended and place <= award["top"]:
                rows.append((place, when, person.call, shown))
        if ended or "top" not in award:
            when = min(now, self.last_minute(self.rules["end"]) + timedelta(minutes=1))
            for call in set(self.corrections.granted(award["id"])) - {row[2] for row in rows}:
                rows.append((None, when, call, (0, "")))
        rows.sort(key=lambda row: (row[0] is None, row[0], *row[1:3]))
        return [(call, place, *shown) for place, when, call, shown in rows if when <= now + timedelta(hours=14)]

    def diplomas(self, people, logged, now):
        opens = self.rules.get("diplomas", {}).get("from")
        if now < self.first_minute(self.rules["start"]) or (opens and now < self.first_minute(opens)):
            return
        awards = {award["id"]: award for award in self.rules["awards"]}
        ended = now > self.last_minute(self.rules.get("results", {}).get("final", self.rules["end"]))
        held = {name: self.holders(award, people, logged, ended, now) for name, award in awards.items()}

        def below(name):
            return {lowest for lower in awards[name].get("replaces", []) for lowest in (lower, *below(lower))}

        for name in awards:
            higher = {call for other in awards if name in below(other) for call, *_ in held[other]}
            kept = [row for row in held[name] if row[0] not in higher or row[0] in self.corrections.granted(name)]
            yield from ((name, number, *row) for number, row in enumerate(kept, 1))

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
