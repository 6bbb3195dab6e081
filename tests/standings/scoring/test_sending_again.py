"""Sending any log again, in any format or with any field dropped from the copy, changes no score."""

from datetime import datetime, timedelta
from random import Random

import pytest

from site_builder.config.loading import load_site
from site_builder.filing.file_logs import Request, file_logs
from site_builder.filing.uploads import Sender, Upload
from site_builder.problems import Problems
from tests.logs.samples import CODES, DIALECTS, KILOHERTZ, Contact
from tests.sites import SiteFolder
from tests.standings.scoring.scored import Scored

NOW = "2025-06-01"
STATION = "SN0ZZZ"
RULES = f"""
title = "Again"
start = 2025-05-10
end = 2025-05-13
stations = {{ all = ["{STATION}"] }}
contacts = {{ reports = true, talkgroups = [260] }}
points = [{{ modes = ["FM", "FT4"], value = 3 }}, {{ bands = ["40m"], value = 2 }}, {{ value = 1 }}]
bonuses = [{{ per = ["mode"], value = 0.5 }}]
awards = [{{ id = "main", title = "Award", points = 12, needs = [{{ distinct = "modes", at_least = 3 }}] }}]
"""
MODES = [("SSB", "USB"), ("CW", ""), ("FM", ""), ("RTTY", ""), ("FT8", ""), ("MFSK", "FT4"), ("DIGITALVOICE", "DMR")]
VAGUER = {"SSB": "PHONE", "FM": "PH", "RTTY": "DATA", "FT8": "DG", "MFSK": "DIGI", "DIGITALVOICE": "PHONE", "CW": "CW"}


def invent(dice):
    """A log in which few hunters call often, many of them around midnight."""
    for slot in sorted({*dice.sample(range(4 * 144), 40), 143, 287, 431}):
        start = datetime(2025, 5, 10, 0, 9) + timedelta(minutes=10 * slot)
        end, band = start + timedelta(minutes=dice.randint(0, 3)), dice.choice(["40m", "20m", "2m"])
        mode, submode = dice.choice(MODES)
        yield {
            "CALL": dice.choice(["DL1ZZA", "DL1ZZA/P", "SP5ZZB", "DL/SP5ZZC"]),
            "QSO_DATE": f"{start:%Y%m%d}",
            "TIME_ON": f"{start:%H%M}30",
            "QSO_DATE_OFF": f"{end:%Y%m%d}",
            "TIME_OFF": f"{end:%H%M}45",
            "BAND": band,
            "FREQ": dice.choice(["", str(KILOHERTZ[band] / 1000)]),
            "MODE": mode,
            "SUBMODE": submode,
            "RST_SENT": "59",
            "RST_RCVD": "59",
            "STATION_CALLSIGN": STATION,
            "OPERATOR": dice.choice(["SP2ZZO", "SP2ZZP"]),
            "COMMENT": dice.choice(["TG 260", "TG 91"]) * (submode == "DMR"),
            "QSO_COMPLETE": dice.choice([""] * 9 + ["N"]),
        }


def adi(log, without=()):
    fields = ((f"<{k}:{len(v)}>{v} " for k, v in record.items() if v and k not in without) for record in log)
    return "".join("".join(record) + "<EOR>\n" for record in fields)


def copies(log, dice):
    yield from (adi(log, [field]) for field in log[0])
    yield from (adi(log, dice.sample([name for name in log[0] if "DATE" not in name], 3)) for _ in range(6))
    yield adi({**record, "MODE": VAGUER[record["MODE"]], "SUBMODE": ""} for record in log)
    known_to_all = [record for record in log if record["MODE"] in CODES]
    contacts = [
        Contact(r["CALL"], datetime.strptime(r["QSO_DATE"] + r["TIME_ON"], "%Y%m%d%H%M%S"), r["BAND"], r["MODE"])
        for r in known_to_all
    ]
    yield from (write(contacts) for write in DIALECTS.values())


def scores(site):
    scored, by_event = Scored(site.root, NOW), {}
    tables = [
        "select event, callsign, time, band, mode, status, points from contacts",
        "select event, callsign, region, points from results",
        "select event, award, number, callsign from diplomas",
    ]
    for line in (line for query in tables for line in scored.lines(f"{query} order by all")):
        event, _, rest = line.partition(" ")
        by_event.setdefault(event, []).append(rest)
    return by_event


@pytest.mark.parametrize("seed", range(2))
def test_a_second_file_changes_no_score(tmp_path, seed):
    dice, site = Random(seed), SiteFolder(tmp_path)
    log = list(invent(dice))
    every = list(copies(log, dice))
    events = {"once": [], "all": every} | {f"copy{number}": [copy] for number, copy in enumerate(every)}
    for event, files in events.items():
        site.event(RULES, event)
        for name, text in zip(dice.sample(range(100), len(files) + 1), [adi(log), *files], strict=True):
            site.write(f"logs/{event}/{name} {STATION}.txt", text)
    found = scores(site)
    assert any("main" in line for line in found["once"])
    assert [event for event in events if found[event] != found["once"]] == []


def test_adding_copies_in_any_order_changes_no_score(tmp_path):
    dice, site = Random(2), SiteFolder(tmp_path)
    log = list(invent(dice))
    site.event(RULES, "once")
    site.write("logs/once/log.adi", adi(log))
    site.event(RULES, "added")
    texts = [adi(log), adi(log, ["TIME_ON"]), adi(log, ["BAND"]), *dice.sample(list(copies(log, dice)), 6)]
    dice.shuffle(texts)
    loaded = load_site(site.root, Problems())
    for some in (texts[:4], texts[4:]):
        uploads = [Upload("log", "log", text.encode()) for text in some]
        file_logs(
            loaded, Request(uploads, datetime.fromisoformat(NOW), loaded.event("added"), Sender(STATION)), Problems()
        )
    found = scores(site)
    assert found["added"] == found["once"]
