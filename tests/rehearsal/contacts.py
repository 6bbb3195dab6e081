"""What happened on the air, and the results that follow from it. Nothing here uses awardsite.

The rules are those of the real event Syrena 2026. The callsigns and the contacts are invented.
"""

import random
from datetime import datetime, timedelta
from typing import NamedTuple

from tests.sites import qso

# Each station is named after the way in which its log comes.
STATIONS = (
    *("SP8ZZA", "SQ9ZZB", "OE3ZZC", "DK5ZZD", "SQ9ZZE", "SQ2ZZF", "SQ8ZZG"),
    *("SP9ZZH", "SP8ZZI", "SQ7ZZJ", "SP9ZZK", "SP8ZZL", "SQ5ZZM"),
)
DAILY, WHOLE, ONLINE, FORM, RESENT, SILENT, LOCAL, TYPED, MISNAMED, PRIVATE, REMINDED, LAST, JOINS = STATIONS
DAYS = dict.fromkeys(STATIONS, range(20, 30)) | {SILENT: (), FORM: (21, 22), RESENT: (20, 21), LOCAL: (20, 21, 22)}
DAYS |= {TYPED: (23,), MISNAMED: (24, 25), PRIVATE: (26, 27), REMINDED: (28,), LAST: (29,), JOINS: (22, 23)}
# A hunter's region, and the chance that they work a station on one of its days.
HUNTERS = {"SP5YYA": ("PL", 0.9), "SQ3YYB": ("PL", 0.4), "DL1YYD": ("EU", 0.3), "G4YYE": ("EU", 0.05)}
MODES = ("SSB", "CW", "FT8", "FT4", "RTTY", "FM")
PRIVATE_FIELDS = {"name": "Zofia Prywatna", "email": "zofia@private.example"}


class Contact(NamedTuple):
    station: str
    call: str
    time: datetime
    band: str = "40m"
    mode: str = "SSB"

    def record(self, **other):
        fields = self._asdict() | {"time": f"{self.time:%Y-%m-%d %H:%M}"}
        return qso(**fields | PRIVATE_FIELDS | other)

    def in_local_time(self):
        return self._replace(time=self.time + timedelta(hours=1))


def at(day, hour, minute=0):
    return datetime(2026, 3, day, hour, minute)


def _usual_contacts():
    chance = random.Random(69)
    for place, station in enumerate(STATIONS):
        for day in DAYS[station]:
            band, mode = chance.choice(("80m", "40m", "20m")), chance.choice(MODES[:3])
            for turn, (call, (_, keenness)) in enumerate(HUNTERS.items()):
                if turn == 0 or chance.random() < keenness:
                    yield Contact(station, call, at(day, 5 + place, 7 * turn + chance.randrange(5)), band, mode)


MISCOPIED = Contact(WHOLE, "SP5YYA", at(21, 18), "2m", "FM")
FORGOTTEN = Contact(DAILY, "W1YYF", at(22, 18), "20m")
CONTACTS = [
    *_usual_contacts(),
    MISCOPIED,
    FORGOTTEN,
    *(Contact(DAILY, "SP6YYC", at(day, 17)) for day in range(20, 26)),  # 60 points, between the two thresholds
    Contact(DAILY, "SP6YYC", at(20, 17, 40)),  # a repeat
    Contact(DAILY, "SP6YYC", at(26, 17), mode="SSTV"),
    Contact(LAST, "SP6YYC", at(30, 0, 10)),
    Contact(LOCAL, "G4YYE", at(19, 23, 30)),  # inside the event only by the local clock
]
REGIONS = {call: region for call, (region, _) in HUNTERS.items()} | {"SP6YYC": "PL", "W1YYF": "DX"}


def made_by(station, first=1, last=31):
    """The contacts that the station has in its logbook."""
    own = (each for each in CONTACTS if each.station == station and each != FORGOTTEN)
    return sorted((each for each in own if first <= each.time.day <= last), key=lambda each: each.time)


def points_of(contacts):
    """Ten points for each station on each day, band and mode."""
    valid = (each for each in contacts if 20 <= each.time.day <= 29 and each.mode in MODES)
    return 10 * len({(each.station, each.time.day, each.band, each.mode) for each in valid})


def diplomas_for(points, region):
    needed = {"main": {"PL": 60, "EU": 40, "DX": 10}, "specjalista": {"PL": 140}, "premium": {"PL": 210}}
    return [award for award, by_region in needed.items() if region in by_region and points >= by_region[region]]
