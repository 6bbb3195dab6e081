"""Where a callsign or a listener's number belongs, from AD1C's cty.csv."""

import csv
import re
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message
from site_builder.radio.callsigns import clean, split_call

CONTINENTS = ("AF", "AN", "AS", "EU", "NA", "OC", "SA")
SHIPPED = Path(__file__).with_name("cty.csv")

_ALIAS = re.compile(r"(=?)([A-Z0-9/-]+)(.*)")
_OWN_CONTINENT = re.compile(r"\{([A-Z]{2})\}")
# After a call these say how or why a station operates, though each is also some country's prefix.
_NO_PLACE = {"M", "MM", "AM", "MP", "R", "U", "LH", "YL", "OP", "FT4", "FT8", "2M", "4M", "6M", "SK", "EU"}
_NO_PREFIX = {"QRP", "QRPP", "SWL", "SOTA", "POTA", "WWFF", "YOTA", "JOTA"}
_PREFIX_WITH_AREA = re.compile(r"[0-9]?[A-Z]{1,2}[0-9]{1,2}[A-Z]?")
_AREA = re.compile(r"([0-9]?[A-Z]+(?:(?<=^[A-Z])[0-9](?=[0-9]))?)([0-9])")
_UNITED_STATES = re.compile(r"A[A-L]|[KNW]")
_RUSSIA = re.compile(r"R|U[A-I]")
_MAINLAND_KG4 = re.compile(r"KG4(?:[A-Z]|[A-Z]{3})")  # only KG4 with two letters is Guantanamo Bay
# Listeners' numbers come from national societies, whose letters need not be the country's prefix.
_SOCIETY_NUMBER = re.compile(r"([A-Z]+)(?:-[0-9]+|[0-9]{2,})(?:-.*)?")
_SOCIETIES = {"NL": "PA", "RS": "G", "BRS": "G", "ARS": "G", "A": "G", "REF": "F", "PL": "SP", "URE": "EA", "L": "VK"}


@dataclass(frozen=True)
class Country:
    name: str
    dxcc: int
    continent: str


class _Row(NamedTuple):
    prefix: str
    name: str
    dxcc: str
    continent: str
    latitude: str
    longitude_west: str
    aliases: str


def _split_row(line: str) -> _Row:
    # The aliases are cut off first, because they can be longer than the csv module allows for a cell.
    front, _, aliases = line.rpartition(",")
    cells = [cell.strip() for cell in next(csv.reader([front]), [])]
    if len(cells) < 9:
        raise ValueError(Message("country_row_too_short"))
    prefix, *name, dxcc, continent, _cq_zone, _itu_zone, latitude, longitude_west, _utc_offset = cells
    return _Row(prefix, ", ".join(name), dxcc, continent, latitude, longitude_west, aliases)


def country_text(path: Path) -> str:
    """Reads a country file, with plain line ends."""
    return _decoded(path.read_bytes())


@lru_cache(maxsize=4)
def _decoded(data: bytes) -> str:
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")
    return "".join(f"{line}\n" for line in text.splitlines())


def country_positions() -> dict[str, tuple[float, float]]:
    """The longitude east and the latitude of each country in the shipped file, by name."""
    rows = map(_split_row, SHIPPED.read_text("utf-8").splitlines())
    return {row.name: (-float(row.longitude_west), float(row.latitude)) for row in rows}


class Countries:
    """Prefixes and single calls with their countries."""

    def __init__(self) -> None:
        self.dxcc_numbers: set[int] = set()
        self.names: dict[int, str] = {}  # by DXCC number
        self._calls: dict[str, Country] = {}
        self._prefixes: dict[str, Country] = {}
        self._main_prefixes: dict[str, Country] = {}
        self._longest = 0

    @classmethod
    def load(cls, path: Path | None = None, shown: str | None = None) -> "Countries":
        """Reads a site's own cty.csv, or the shipped one. `shown` is its path in messages."""
        path = path or SHIPPED
        shown = shown or path.name
        countries = cls()
        for number, line in enumerate(country_text(path).splitlines(), 1):
            if line.strip(' \t,;"\x1a') and not line.startswith("#"):
                try:
                    countries._add_row(line)
                except (ValueError, csv.Error) as fault:
                    raise Stop.at(Place(shown, number), "country_row_unreadable", fault=fault.args[0]) from None
        if not countries._prefixes:
            raise Stop.at(Place(shown), "country_file_empty")
        countries._longest = max(map(len, countries._prefixes))
        return countries

    def _add_row(self, line: str) -> None:
        row = _split_row(line)
        dxcc, continent = row.dxcc, row.continent.upper()
        if not (dxcc.isascii() and dxcc.isdigit() and len(dxcc) < 5):
            raise ValueError(Message("country_row_without_dxcc"))
        if continent not in CONTINENTS:
            raise ValueError(Message("country_row_without_continent", continents=CONTINENTS))
        country = Country(row.name, int(dxcc), continent)
        self.dxcc_numbers.add(country.dxcc)
        if not row.prefix.startswith("*") or country.dxcc not in self.names:
            self.names[country.dxcc] = country.name
        self._main_prefixes[row.prefix.lstrip("*")] = country
        for alias in row.aliases.upper().strip(' \t";').split():
            if not (match := _ALIAS.match(alias)):
                raise ValueError(Message("country_row_bad_prefix", alias=alias[:20]))
            own = _OWN_CONTINENT.search(match[3])
            known = self._calls if match[1] else self._prefixes
            # A starred row is part of a country, and more exact than that country's own row.
            if match[2] not in known or row.prefix.startswith("*"):
                known[match[2]] = replace(country, continent=own[1]) if own else country

    def every(self) -> set[Country]:
        """Each country that some call can be in."""
        return {*self._calls.values(), *self._prefixes.values()}

    def locate(self, signed: str) -> Country | None:
        """The country a call was signed from. /MM, /AM and suffixes that are no place give the home country."""
        if "/" not in signed and "-" not in signed:
            return self._home(signed)
        before, home, after = split_call(signed)
        if "MM" in after or "AM" in after:
            return self._home(home)
        if listed := self._calls.get(signed):
            return listed
        for part in before:
            if part not in _NO_PREFIX and (found := self._by_place(part) or self._by_block(part)):
                return found
        for part in after:
            if found := self._by_suffix(home, part):
                return found
        return self.locate_listener(home) if "-" in home else self._home(home)

    def place(self, signed: str) -> str:
        """The call or the prefix that says where a call was signed from: UA0C for UA0C/DL1ZZB, SP9ZZA for SP5ZZA/9."""
        before, home, after = split_call(signed)
        if "MM" in after or "AM" in after:
            return home
        for part in before:
            if part not in _NO_PREFIX and (self._by_place(part) or self._by_block(part)):
                return part
        for part in after:
            if len(part) == 1 and part.isdigit() and (area := _AREA.match(home)):
                return area[1] + part + home[area.end() :]
            if self._by_suffix(home, part):
                return part
        return home

    def locate_listener(self, identifier: str) -> Country | None:
        """The country of a listener's number such as SP9-1234-KA, NL-1234 or RS12345, or of a plain call."""
        identifier = clean(identifier).removeprefix("SWL").strip("-/ ")
        if "/" in identifier:
            return self.locate(identifier)
        if (number := _SOCIETY_NUMBER.fullmatch(identifier)) and number[1] in _SOCIETIES:
            return self._by_prefix(_SOCIETIES[number[1]])
        # The first digit of EA-8123 is part of a serial number, not a call area.
        if serial := re.fullmatch(r"([A-Z]{2,})[0-9]{4,}", identifier):
            return self._by_prefix(serial[1])
        return self._home(identifier.partition("-")[0])

    def _home(self, call: str) -> Country | None:
        if listed := self._calls.get(call):
            return listed
        return self._by_prefix("K" if call.startswith("KG4") and _MAINLAND_KG4.fullmatch(call) else call)

    def _by_prefix(self, text: str) -> Country | None:
        for length in range(min(len(text), self._longest), 0, -1):
            if found := self._prefixes.get(text[:length]):
                return found
        return None

    def _by_place(self, prefix: str) -> Country | None:
        """A country's main prefix need not be among those of its calls: the file lists TU0 to TU9, but not TU."""
        return self._prefixes.get(prefix) or self._main_prefixes.get(prefix) or self._by_prefix(prefix)

    def _by_block(self, prefix: str) -> Country | None:
        """Where the digit that tells islands apart is left out, as in ZD/G4ZZC, the first is nearer than home."""
        longer = sorted(each for each in self._prefixes if each.startswith(prefix)) if len(prefix) > 1 else []
        return self._prefixes[longer[0]] if longer else None

    def _by_suffix(self, home: str, suffix: str) -> Country | None:
        if suffix in _NO_PLACE:
            return None
        if len(suffix) == 1:
            if suffix.isdigit():
                return self._by_area(home, suffix)
            if (country := self._home(home)) and country.continent == "SA":
                return None  # there a letter names a province
        if suffix in self._main_prefixes or suffix in ("RA", "W") or _PREFIX_WITH_AREA.fullmatch(suffix):
            return self._by_place(suffix)
        # Most pairs of letters are some country's spare prefix, but only Europe's are signed so: /HB, /MW, /SQ.
        spare = self._prefixes.get(suffix)
        return spare if spare and (spare.continent == "EU" or not suffix.isalpha()) else None

    def _by_area(self, home: str, digit: str) -> Country | None:
        """EA1ZZQ/8 is in EA8."""
        if _UNITED_STATES.match(home):
            return self._by_prefix("K" + digit)  # KH6ZZ/4 is on the mainland, not in KH4
        area = _AREA.match(home)
        if not area or area[2] == digit:
            return None
        return self._by_prefix(("UA" if _RUSSIA.match(home) else area[1]) + digit)
