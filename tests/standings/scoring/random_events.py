"""Random rules, logs and corrections from a seed, small and crowded so that they collide and sit on their edges."""

import json
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from random import Random

from tests.sites import qso
from tests.standings.scoring.plain_copies import EXACT, STANDS_FOR
from tests.standings.scoring.plain_corrections import Record, home
from tests.standings.scoring.plain_scorer import BAND_GROUPS, Scorer

GROUPS = {"special": ["HF60ZZZ"], "club": ["SP2ZZC", "DL0ZZK"], "members": ["SQ8ZZA", "SM/SQ8ZZB", "SP2ZZC"]}
STATIONS = ["HF60ZZZ", "SP2ZZC", "DL0ZZK", "SQ8ZZA", "SQ8ZZB"]
# In an open event. The first has a log, and the others are known only from hunters' logs. OK1ZZH only hunts.
PATTERNS = {"czech": ["OK*"], "german": ["DL0*"]}
BY_PATTERN = ["OK5ZZS", "OK5ZZT", "OK6ZZU", "DL0ZZV"]
EVENTS_REGIONS = {
    "friends": {"callsigns": ["JA1ZZI", "QQ1ZZL", "SP3ZZF", "DE1ZZZ"]},
    "south": {"prefixes": ["SP9", "OK"], "dxcc": [291]},
    "rest": {},
}
# The ways in which each hunter may sign. QQ is no country's prefix.
HUNTERS = [
    ["SP5ZZE", "SP5ZZE/P"],
    ["SP9ZZD/5"] * 9 + ["SP9ZZD"],
    ["DL/SP3ZZF"] * 9 + ["SP3ZZF"],
    ["DL1ZZG", "DL1ZZG/MM"],
    ["OK1ZZH", "OK/DL2ZZM"],
    ["JA1ZZI"],
    ["K1ZZJ", "SP/K1ZZJ"],
    ["SQ8ZZA"],
    ["SP2ZZC"],
    ["QQ1ZZL"],
]
LISTENERS = ["SP9-9901", "DE1ZZZ"]
UNLISTED = "SP0ZZX"
FOLDERS = ["home", "field"]
OWN_REGIONS = {"home": {"dxcc": [269, 503]}, "DL": {"dxcc": [230]}, "far": {"continents": ["AS", "EU"]}}
# Each first day is followed by a change of the clocks in its zone, if it has any.
CALENDARS = [
    ("UTC", date(2025, 6, 29)),
    ("Europe/Warsaw", date(2025, 3, 28)),
    ("Europe/Warsaw", date(2025, 10, 24)),
    ("America/New_York", date(2025, 10, 31)),
    ("Australia/Lord_Howe", date(2025, 4, 4)),
    ("Asia/Kolkata", date(2024, 12, 29)),
]
VALUES = [0, 0.1, 0.25, 1, 1, 2, 2.5, 3, 5]
FACETS = ["day", "band", "mode", "mode_group"]


@dataclass
class Case:
    rules: dict
    corrections: dict
    records: list[Record]
    listeners_logs: dict[str, list[Record]]
    hunters_lines: list[Record]


def is_in_crowd(one, other):
    is_vague = any(not each.band or each.mode not in EXACT for each in (one, other))
    return is_vague and one.station == other.station and abs(one.time - other.time) <= timedelta(minutes=3)


class Inventor(Random):
    def __init__(self, seed, regions):
        super().__init__(seed)
        self.own_regions, self.is_open = self.random() < 0.3, self.random() < 0.5
        self.regions = list(EVENTS_REGIONS) if self.own_regions else regions
        self.groups = GROUPS | (PATTERNS if self.is_open else {})
        self.calls = STATIONS + BY_PATTERN[:2] * self.is_open
        self.zone, self.first_day = self.choice(CALENDARS)

    def some(self, items, least=1, most=3):
        return self.sample(list(items), self.randint(least, min(most, len(items))))

    def table(self, **keys):
        """Each key is given as its chance of being there and its value."""
        return {key: value for key, (chance, value) in keys.items() if self.random() < chance}

    def moment(self, day):
        """Times of day stay clear of the small hours, which a change of the clocks doubles or skips."""
        on = self.first_day + timedelta(day)
        at = datetime(on.year, on.month, on.day, self.choice([6, 12, 18]), self.choice([0, 30]))
        return self.choice([on, on, at, at.replace(tzinfo=UTC)])

    def span(self, first, last):
        start, end = self.moment(first), self.moment(last)
        clock = Scorer({"timezone": self.zone, "stations": {}}, {})
        return {"start": start, "end": end if clock.first_minute(start) < clock.last_minute(end) else start}

    def stations(self):
        return self.some([*self.groups, *self.calls, *["czech", "OK5*"] * self.is_open], most=2)

    def bands(self):
        return self.some(["HF", "HF", "VHF", "UHF", "40m", "20m", "2m"], 2, 4)

    def modes(self):
        return self.some(["PHONE", "DIGI", "CW", "SSB", "FT8", "FT4", "DMR"], 2, 5)

    def by_region(self, values):
        return self.choice([self.choice(values), {name: self.choice(values) for name in self.some(self.regions, 2)}])

    def conditions(self):
        dates = self.span(*sorted([self.randint(0, 5), self.randint(1, 6)]))
        return self.table(
            stations=(0.4, self.stations()),
            modes=(0.3, self.modes()),
            bands=(0.25, self.bands()),
            via=(0.2, self.some(["direct", "direct", "repeater", "satellite"], most=2)),
            regions=(0.25, self.some(self.regions, most=2)),
            start=(0.2, dates["start"]),
            end=(0.2, dates["end"]),
        )

    def need(self, depth=0):
        kind = self.choice(["stations", "distinct", "distinct", "spell", "any"][: 5 if depth < 2 else 4])
        if kind == "any":
            return {"any": [self.need(depth + 1) for _ in range(2)]}
        if kind == "stations":
            return {"stations": self.stations()} | self.table(
                at_least=(0.5 + self.is_open, self.by_region([0, 1, 2, 3]))
            )
        if kind == "spell":
            a, b, c, d, joker = self.sample(STATIONS, 5)
            b, joker = self.sample([b, "czech" if self.is_open else joker], 2)
            word = {"spell": self.choice(["OK", "OKO", "KOKS"]), "letters": {"O": [a, b], "K": self.some([c, d])}}
            return word | self.table(jokers=(0.6, [joker]))
        counted = self.choice(["stations", "bands", "modes", "mode_groups", "days", "contacts"])
        need = {"distinct": counted, "at_least": self.by_region([0, 1, 2, 2, 3, 4])}
        each = 0 if counted in ("stations", "contacts") else 0.4
        return need | self.table(stations=(0.3, self.stations()), stations_each=(each, 2))

    def award(self, index):
        holders = self.choice(["everyone"] * 5 + ["hunters", "listeners", "activators", "operators"])
        collects = holders not in ("activators", "operators")
        return {"id": f"a{index}", "title": f"Award {'ABCDE'[index]}", "for": holders} | self.table(
            points=(0.6 * collects, self.by_region([0.3, 2, 5, 10, 20])),
            needs=(0.6 * collects, [self.need() for _ in range(self.randint(1, 2))]),
            contacts=(0.3, self.randint(2, 6) * (1 if collects else 4)),
            regions=(0.2, self.some(self.regions, most=2)),
            modes=(0.2, self.modes()),
            bands=(0.2, self.bands()),
            stations=(0.5 * (not collects), self.stations()),
            top=(top := self.random() < 0.2, self.randint(1, 3)),
            endorsements=(0.4 * (not top), self.some(FACETS[1:])),
            replaces=(0.4 * bool(index), [f"a{self.randrange(index or 1)}"]),
        )

    def rows(self, most, make):
        return [make() for _ in range(self.randint(1, most))]

    def points_row(self, conditions):
        return conditions | {"value": self.choice(VALUES)} | self.table(repeat=(0.3, self.some(FACETS, 0)))

    def rules(self):
        rules = {"title": "Random", "timezone": self.zone, "stations": self.groups} | self.span(0, 6)
        rules["contacts"] = self.table(
            bands=(0.3, self.bands()),
            modes=(0.25, self.modes()),
            repeaters=(0.3, False),
            satellites=(0.3, False),
            except_modes=(0.2, self.some(["RTTY", "FT8", "SSB", "FM", "DIGI"], most=2)),
            gap_minutes=(0.35, self.choice([1, 2, 10, 20, 1440, 2000])),
            talkgroups=(0.4, self.some([260, 26077], 0, 1)),
            reports=(0.3, True),
            repeat=(0.7, self.some(FACETS, 0)),
        )
        rules["points"] = self.rows(3, lambda: self.points_row(self.conditions()))
        rules["points"] += [self.points_row({})] * (self.random() < 0.7)
        rules["awards"] = [self.award(index) for index in range(5)]
        deadline = self.first_day + timedelta(9)
        received = {name: deadline + timedelta(self.choice([-1, 0, 1, 1])) for name in self.some(LISTENERS)}
        rules["swl"] = self.table(
            accepted=(0.1, False),
            deadline=(0.8, deadline),
            received=(0.8, received),
            tolerance_minutes=(0.5, self.choice([0, 5, 30])),
        )
        return rules | self.table(
            breaks=(0.4, self.rows(2, lambda: self.span(*sorted([self.randint(1, 4), self.randint(2, 4)])))),
            factors=(0.5, self.rows(3, lambda: self.conditions() | {"value": self.choice([0, 0.5, 1.5, 2, 3])})),
            bonuses=(0.5, self.rows(2, self.bonus)),
            caps=(0.4, self.rows(2, self.cap)),
            limits=(0.4, self.rows(3, self.limit)),
            multiplier=(0.4, self.multiplier()),
            claims=(0.6, {"stations": self.stations() + ["czech"] * self.is_open}),
            regions=(self.own_regions, EVENTS_REGIONS),
            ranking=(0.4, {"activators_apart": True}),
            diplomas=(0.2, {"from": self.moment(8)}),
            results=(0.4, {"final": self.first_day + timedelta(self.choice([7, 20, 900]))}),
        )

    def bonus(self):
        per = self.table(per=(0.7, self.some(["station", *FACETS], 0)))
        return self.conditions() | {"value": self.choice(VALUES)} | per

    def limit(self):
        per = self.table(per=(0.7, self.some(["station", *FACETS], 0, 2)))
        return self.conditions() | {"contacts": self.choice([0, 1, 1, 1, 2, 3])} | per

    def multiplier(self):
        counted = self.choice(["stations", "operators", "bands", "modes", "days"])
        return {"distinct": counted} | self.table(stations=(0.3, self.stations()))

    def cap(self):
        return {"points": self.by_region([0.5, 3, 4, 8])} | self.table(stations=(0.6, self.stations()))

    def minutes(self, rules):
        """Every edge that the rules have, a day and a minute to either side of it, and some ordinary minutes."""
        clock = Scorer(rules, {})
        keys = ("breaks", "points", "factors", "bonuses", "limits")
        tables = [rules, *(row for key in keys for row in rules.get(key, []))]
        moments = [table[key] for table in tables for key in ("start", "end") if key in table]
        moments += [self.first_day + timedelta(day) for day in range(1, 6)]
        edges = [edge for moment in moments for edge in (clock.first_minute(moment), clock.last_minute(moment))]
        near = [edge + timedelta(minutes=self.choice([-1441, -1440, -1, 0, 0, 1, 1440, 1441])) for edge in edges * 2]
        return near + [edges[0] + timedelta(minutes=self.randrange(9000)) for _ in range(20)]

    def record(self, minutes):
        mode = self.choice([*EXACT, "SSB", "SSB", "CW"])
        band = self.choice([*BAND_GROUPS, "40m", "40m", "40m", "20m"] + [None] * 11 * (mode == "DMR"))
        call = self.choice(self.choice(HUNTERS))
        station = self.choice([*STATIONS * 4, UNLISTED, BY_PATTERN[0]])
        return Record(station, call, self.choice(minutes), band, mode, **self.details(mode))

    def details(self, mode):
        return {
            "sent": self.random() < 0.9,
            "received": self.random() < 0.9,
            "talkgroup": self.choice([None, 260, 26077]) if mode == "DMR" else None,
            "via_repeater": mode == "FM" and self.random() < 0.5,
            "satellite": self.random() < 0.1,
            "band_rx": "6m" if mode == "FM" else None,
            "operator": self.choice([None, None, "SP1ZZO", "SP1ZZP", "SQ8ZZA"]),
            "folder": self.choices(FOLDERS, (4, 1))[0],
        }

    def records(self, minutes):
        records, drawn = [], [self.record(minutes) for _ in range(110)]
        for record in drawn:
            # Which contact gets a vague copy's details is nobody's rule, so a crowd is made only by `twins`.
            pair = [
                other for other in drawn if (other.station, home(other.call)) == (record.station, home(record.call))
            ]
            crowded = sum(abs(other.time - record.time) <= timedelta(minutes=3) for other in pair) > 1
            echoes = [
                replace(record, sent=not record.sent, received=False, talkgroup=None, via_repeater=False),
                replace(record, time=record.time + timedelta(minutes=self.choice([2, 10, 20]))),
                replace(record, station=self.choice(STATIONS)),
                replace(record, band="80m"),
            ]
            echoes = [echo for echo in echoes if self.random() < 0.1]
            blurred = self.choice([self.copies, self.copies, self.twins, self.vague_beside_exact])
            records += [record, *echoes] if echoes or crowded or self.random() < 0.6 else blurred(record)
        # Which of two spellings a merged contact keeps is nobody's rule, so each hunter has one to a minute.
        spelling = {}
        return [replace(r, call=spelling.setdefault((home(r.call), r.time), r.call)) for r in records]

    def copies(self, record):
        """One to three, each of which may lack the band, be vague about the mode, or start where the first ends."""
        modes = [record.mode, None, *(vague for vague, modes in STANDS_FOR.items() if record.mode in modes)]
        ends = record.time + timedelta(minutes=self.choice([1, 3]))
        elsewhere = replace(record, time=ends, folder=self.choice(FOLDERS))
        copies = [replace(record, ends=ends), *self.choices([record, elsewhere], k=self.randint(0, 2))]
        return [replace(copy, band=self.choice([copy.band] * 2 + [None]), mode=self.choice(modes)) for copy in copies]

    def twins(self, record):
        """Two contacts in one minute. Of each, one copy knows only the band and another only the mode."""
        bands, modes = sorted(self.sample(list(BAND_GROUPS), 2)), sorted(self.sample(range(4), 2))
        time = record.time + timedelta(minutes=self.randint(100, 300))
        plain = replace(record, time=time, talkgroup=None, via_repeater=False)
        both = [replace(plain, band=b, mode=("CW", "FT8", "RTTY", "SSB")[m]) for b, m in zip(bands, modes, strict=True)]
        halves = [replace(twin, **{key: None}) for twin in both for key in ("band", "mode")]
        return halves + self.some(both, 0, 1)

    def vague_beside_exact(self, record):
        """Contacts that differ only in their modes, some of which stay vague."""
        modes = self.choices(["DIGI", "DIGI", "MFSK", "FT8", "FT4", "RTTY"], k=4)
        plain = replace(record, band=record.band or "20m", talkgroup=None, via_repeater=False)
        return [
            replace(plain, mode=mode, time=record.time + timedelta(minutes=37 + 7 * n)) for n, mode in enumerate(modes)
        ]

    def hunters_lines(self, records, minutes):
        """Of contacts that are logged, nearly logged and not logged, also with stations that have no log."""
        lines = [self.line(record) for record in self.sample(records, 15)]
        lines += [replace(self.record(minutes), station=self.choice(STATIONS + BY_PATTERN * 2)) for _ in range(25)]
        alone = {(line.station, home(line.call), line.time): line for line in lines}
        return [replace(line, folder="own", ends=None, operator=None) for line in alone.values()]

    def line(self, record):
        off = timedelta(minutes=self.choice([0, 0, 0, 1, -5, 5, 6, 15, -15, 16, -30]))
        return replace(record, time=record.time + off, ends=None, band="6m" if self.random() < 0.1 else record.band)

    def pick(self, record):
        """Keys that pick this record, and often others too."""
        return self.table(
            station=(0.6 * (record.station in self.calls), record.station),
            time=(0.7, self.choice([record.time, record.time.date()])),
            band=(0.3 * bool(record.band), record.band),
            mode=(0.3 * (record.mode not in (None, "PHONE")), record.mode),
        )

    def corrections(self, records, listeners_logs, hunters_lines, minutes):
        lines = [(listener, line) for listener, own in listeners_logs.items() for line in own]
        callsigns = [*(home(calls[0]) for calls in HUNTERS), *LISTENERS]

        def miscopy():
            record, correct = self.choice(records), self.choice(self.choice(HUNTERS))
            moved, met = ([r for r in records if home(r.call) == home(call)] for call in (record.call, correct))
            # A correction must not make a crowd either.
            if any(is_in_crowd(one, other) for one in moved for other in met):
                correct = record.call
            return {"logged": home(record.call), "correct": correct} | self.pick(record)

        def strike():
            """Of any contact, of one that a listener heard, or of the listener's line."""
            record, (listener, line) = self.choice(self.choice([records, records, hunters_lines])), self.choice(lines)
            call, record = self.choice([(record.call, record), (line.call, line), (line.call, line), (listener, line)])
            return {"callsign": home(call)} | self.pick(record)

        def strike_of_hours():
            record = self.choice([record for record in records + hunters_lines if record.station in self.calls])
            start = self.choice([record.time.date(), record.time - timedelta(minutes=self.choice([1, 200]))])
            end = self.choice([record.time.date(), record.time, record.time + timedelta(hours=5)])
            return {"station": record.station, "start": start, "end": end}

        def grant():
            return {"callsign": self.choice([*callsigns, "SP7ZZS", "SP1ZZO"]), "award": f"a{self.randrange(5)}"}

        def addition():
            whole = [record for record in records if record.band and record.mode in EXACT]
            new = self.choice([self.record(minutes), self.choice(whole), self.choice(lines)[1]])
            station = new.station if new.station in self.calls else self.calls[-1]
            row = {"callsign": new.call, "station": station, "time": new.time, "mode": new.mode}
            return row | self.table(band=(bool(new.band), new.band))

        def shift():
            row = {"station": self.choice([*STATIONS, *LISTENERS, "DL1ZZG"]), "hours": self.choice([-2, -0.25, 1, 24])}
            return row | self.table(log=(0.6 * (row["station"] in STATIONS), self.choice(FOLDERS)))

        def credit():
            logged, log = {"logged": self.choice([UNLISTED, UNLISTED, *STATIONS[:2]])}, {"log": "field"}
            return {"station": self.choice(self.calls)} | self.choice([logged, log, logged | log])

        def acceptance():
            listener, line = self.choice(lines)
            return {"listener": listener} | self.table(time=(0.6, self.choice([line.time, line.time.date()])))

        tables = self.table(
            callsign=(0.5, self.rows(3, miscopy)),
            strike=(0.6, self.rows(4, lambda: self.choice([strike, strike, strike_of_hours])())),
            grant=(0.5, self.rows(3, grant)),
            add=(0.5, self.rows(3, addition)),
            region=(
                0.4,
                self.rows(2, lambda: {"callsign": self.choice(callsigns), "region": self.choice(self.regions)}),
            ),
            shift=(0.4, self.rows(2, shift)),
            credit=(0.4, self.rows(2, credit)),
            disqualify=(0.5, self.rows(3, lambda: {"callsign": self.choice([*callsigns, *STATIONS * 2])})),
            accept=(0.6, self.rows(4, acceptance)),
        )
        return {kind: [row | {"reason": "By chance"} for row in rows] for kind, rows in tables.items()}

    def case(self):
        rules = self.rules()
        minutes = self.minutes(rules)
        records = self.records(minutes)
        audible = [
            r for r in records if r.band and r.mode in EXACT and r.station in self.calls and r.call not in STATIONS
        ]
        listeners_logs = {name: [self.line(r) for r in self.sample(audible, 14)] for name in LISTENERS}
        hunters_lines = self.hunters_lines(records, minutes)
        corrections = self.corrections(records, listeners_logs, hunters_lines, minutes)
        if any("log" in row for rows in corrections.values() for row in rows):
            # Such a correction follows its log's copies into other folders, which the plain scorer does not know.
            folders = {}
            records = [replace(r, folder=folders.setdefault((r.station, home(r.call)), r.folder)) for r in records]
        return Case(rules, corrections, records, listeners_logs, hunters_lines)


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{json.dumps(key)} = {toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return value.isoformat() if isinstance(value, date) else json.dumps(value)


def toml_file(table):
    return "".join(f"{key} = {toml(value)}\n" for key, value in table.items())


def adi(record, reference_field="my_sig_info"):
    return qso(
        record.call,
        f"{record.time:%Y-%m-%d %H:%M}",
        record.band,
        record.mode,
        record.station + "/P" * record.portable,
        qso_date_off=record.ends and f"{record.ends:%Y%m%d}",
        time_off=record.ends and f"{record.ends:%H%M}",
        rst_sent="59" if record.sent else None,
        rst_rcvd="57" if record.received else None,
        comment=f"TG {record.talkgroup}" if record.talkgroup else None,
        prop_mode="RPT" if record.via_repeater else "SAT" if record.satellite and record.sent else None,
        sat_name="QO-100" if record.satellite and (record.via_repeater or not record.sent) else None,
        operator=record.operator,
        band_rx=record.band_rx,
        **{reference_field: record.reference},
    )


def hunters_adi(line):
    return adi(replace(line, call=line.station, station=line.call), "sig_info")


def listeners_table(lines):
    rows = (f"{line.time:%Y-%m-%d,%H:%M},{line.band},{line.mode},{line.station},{line.call}\n" for line in lines)
    return "date,time,band,mode,heard,working\n" + "".join(rows)
