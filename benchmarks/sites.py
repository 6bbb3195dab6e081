"""Seeded sites of the sizes that are measured."""

import io
import itertools
import random
import re
import string
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

from PIL import Image

PREFIXES = ("SP", "SQ", "SO", "SP", "SQ", "DL", "OK", "G", "F", "IK", "ON", "PA", "UR", "K", "W", "JA", "VK", "PY")
CHANNELS = (
    ("80m", "3.712", "SSB"),
    ("40m", "7.155", "SSB"),
    ("40m", "7.074", "FT8"),
    ("40m", "7.021", "CW"),
    ("20m", "14.074", "FT8"),
    ("20m", "14.245", "SSB"),
    ("15m", "21.140", "FT4"),
    ("2m", "145.500", "FM"),
)
ARTWORK_BYTES = 740_000
DAYS, THIRTY_YEARS = 8, 10_957
UPLOAD, UPLOADED = "SN10ZZ-more.adi", 500
LAST_START, DAYS_APART = date(2025, 12, 1), 61


@dataclass(frozen=True)
class Size:
    contacts: int
    hunters: int
    """In each event."""
    languages: tuple[str, ...] = ("pl", "en")
    events: int = 1
    hunters_in_all: int = 0
    stations: int = 20
    contacts_for_diploma: int = 5
    easier_in_eu: bool = False
    """One contact fewer, which gives a usual event about 1,600 diplomas."""
    artwork: bool = False
    permanent: bool = False
    """An award with no end, whose contacts lie in thirty years."""


SIZES = {
    "usual": Size(20_000, 4_000),
    "ten-times": Size(200_000, 40_000),
    "permanent": Size(200_000, 40_000, permanent=True),
    "artwork": Size(40_000, 8_000, contacts_for_diploma=4, artwork=True),
    "ten-years": Size(20_000, 4_000, events=60, hunters_in_all=25_000, easier_in_eu=True, artwork=True),
    "record": Size(1_400_000, 100_000, languages=("en",), stations=40, contacts_for_diploma=14),
}


def callsigns(count: int, chance: random.Random) -> list[str]:
    calls: dict[str, None] = {}
    while len(calls) < count:
        suffix = "".join(chance.choices(string.ascii_uppercase, k=3))
        calls[f"{chance.choice(PREFIXES)}{chance.randint(1, 9)}{suffix}"] = None
    return list(calls)


def record(call: str, station: str, first_day: date, days: int, chance: random.Random) -> str:
    """About 250 bytes, as a logging program writes them."""
    band, frequency, mode = chance.choice(CHANNELS)
    clock = f"{chance.randrange(24):02}{chance.randrange(60):02}{chance.randrange(60):02}"
    fields = {
        "CALL": call + "/P" * (chance.random() < 0.03),
        "QSO_DATE": f"{first_day + timedelta(chance.randrange(days)):%Y%m%d}",
        "TIME_ON": clock,
        "TIME_OFF": clock,
        "BAND": band,
        "FREQ": frequency,
        "MODE": mode,
        "RST_SENT": "59",
        "RST_RCVD": str(chance.randint(53, 59)),
        "STATION_CALLSIGN": station,
        "GRIDSQUARE": f"JO{chance.randrange(100):02}",
        "TX_PWR": "100",
        "COMMENT": "Thanks for the contact",
    }
    return "".join(f"<{name}:{len(value)}>{value} " for name, value in fields.items()) + "<EOR>\n"


def logs(size: Size, hunters: list[str], first_day: date, chance: random.Random) -> dict[str, str]:
    """Every hunter calls once, and a keen few make most of the other contacts."""
    stations = [f"SN{number}ZZ" for number in range(10, 10 + size.stations)]
    keenness = list(itertools.accumulate(chance.lognormvariate(0, 1.1) for _ in hunters))
    records = defaultdict(list)
    for call in hunters + chance.choices(hunters, cum_weights=keenness, k=size.contacts - len(hunters)):
        station = chance.choice(stations)
        records[station].append(record(call, station, first_day, THIRTY_YEARS if size.permanent else DAYS, chance))
    return {station: "Benchmark\n<EOH>\n" + "".join(records[station]) for station in stations}


def artwork(chance: random.Random) -> bytes:
    """A4 at 200 dpi, at the JPEG quality that first reaches 740 KB."""
    picture = Image.frombytes("RGB", (390, 276), chance.randbytes(390 * 276 * 3)).resize((2339, 1654))
    for quality in range(10, 96):
        file = io.BytesIO()
        picture.save(file, "JPEG", quality=quality)
        if file.tell() >= ARTWORK_BYTES:
            break
    return file.getvalue()


def event_file(size: Size, number: int, first_day: date, stations: list[str]) -> str:
    points = 10 * size.contacts_for_diploma
    in_eu = points - 10 * size.easier_in_eu
    end = "" if size.permanent else f"end = {first_day + timedelta(DAYS - 1)}\n"
    awards = (("pl", "PL", points), ("eu", "EU", in_eu), ("dx", "DX", points), ("premium", "PL", 4 * points))
    return (
        f'title = "Benchmark event {number}"\nstart = {first_day}\n{end}'
        f"[stations]\nall = {stations}\n[[points]]\nvalue = 10\n"
        + '[diplomas]\nartwork = "art.jpg"\n' * size.artwork
        + "".join(
            f'[[awards]]\nid = "{award}"\ntitle = "Award {award.upper()}"\nregions = ["{region}"]\npoints = {needed}\n'
            for award, region, needed in awards
        )
    )


def add_upload(size: Size, root: Path) -> None:
    """One more log for the newest event, from hunters who are already in it."""
    hunters = sorted(set(re.findall(r"<CALL:\d+>(\w+)", (root / f"logs/e{size.events}/SN10ZZ.adi").read_text("ascii"))))
    upload = replace(size, contacts=UPLOADED, stations=1)
    [text] = logs(upload, hunters[:UPLOADED], LAST_START, random.Random(88)).values()
    (root / f"logs/e{size.events}/{UPLOAD}").write_text(text, "ascii")


def write_site(size: Size, root: Path) -> None:
    chance = random.Random(73)
    everyone = callsigns(size.hunters_in_all or size.hunters, chance)
    files: dict[str, str | bytes] = {
        "site.toml": f'title = "Benchmark"\nbase_url = "https://example.org/awards/"\n'
        f"languages = {list(size.languages)}\n"
    }
    for number in range(1, size.events + 1):
        first_day = LAST_START - timedelta(DAYS_APART * (size.events - number) + THIRTY_YEARS * size.permanent)
        by_station = logs(size, chance.sample(everyone, size.hunters), first_day, chance)
        files[f"events/e{number}/event.toml"] = event_file(size, number, first_day, list(by_station))
        files |= {f"events/e{number}/art.jpg": artwork(chance)} if size.artwork else {}
        files |= {f"logs/e{number}/{station}.adi": log for station, log in by_station.items()}
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content.encode() if isinstance(content, str) else content)
