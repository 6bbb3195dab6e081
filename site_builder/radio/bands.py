"""The amateur bands of ADIF 3.1.7, by name and by frequency."""

import re
import unicodedata
from collections.abc import Iterable

# Lower and upper edge in MHz.
_EDGES: dict[str, dict[str, tuple[float, float]]] = {
    "LF": {"2190m": (0.1357, 0.1378)},
    "MF": {"630m": (0.472, 0.479), "560m": (0.501, 0.504)},
    "HF": {
        "160m": (1.8, 2),
        "80m": (3.5, 4),
        "60m": (5.06, 5.45),
        "40m": (7, 7.3),
        "30m": (10.1, 10.15),
        "20m": (14, 14.35),
        "17m": (18.068, 18.168),
        "15m": (21, 21.45),
        "12m": (24.89, 24.99),
        "10m": (28, 29.7),
    },
    "VHF": {"8m": (40, 45), "6m": (50, 54), "5m": (54, 69.9), "4m": (70, 71), "2m": (144, 148), "1.25m": (222, 225)},
    "UHF": {"70cm": (420, 450), "33cm": (902, 928), "23cm": (1240, 1300), "13cm": (2300, 2450)},
    "SHF": {"9cm": (3300, 3500), "6cm": (5650, 5925), "3cm": (10000, 10500), "1.25cm": (24000, 24250)},
    "EHF": {
        "6mm": (47000, 47200),
        "4mm": (75500, 81000),
        "2.5mm": (119980, 123000),
        "2mm": (134000, 149000),
        "1mm": (241000, 250000),
        "submm": (300000, 7500000),
    },
}
BAND_GROUPS: dict[str, tuple[str, ...]] = {group: tuple(bands) for group, bands in _EDGES.items()}
BANDS: tuple[str, ...] = tuple(band for bands in _EDGES.values() for band in bands)

_RANGES = [(low, high, band) for bands in _EDGES.values() for band, (low, high) in bands.items()]
_NAMES = {band: band for band in BANDS} | {"75m": "80m", "2200m": "2190m", "0.7m": "70cm", "light": "submm"}
# Round figures in MHz that name a band although they lie outside it.
_ROUND = {5: "60m", 10: "30m", 18: "17m", 24: "12m", 24.8: "12m", 25: "12m", 220: "1.25m", 900: "33cm"}
_ROUND |= {1200: "23cm", 5600: "6cm", 75000: "4mm"}
_PER_MHZ = {"hz": 1e6, "khz": 1e3, "k": 1e3, "mhz": 1.0, "ghz": 1e-3, "g": 1e-3}
_UNITS = {"мгц": "mhz", "кгц": "khz", "ггц": "ghz", "см": "cm", "м": "m"}
_FREQUENCY = re.compile(r"([0-9.]{1,24}(?:e[+-]?[0-9]{1,2})?)([kmg]?hz|k|g)?")
_METRES = re.compile(r"(?<=[0-9])(?:met(?:er|re|r)\w*|mtrs?|mb)$")


def _compact(text: str) -> str:
    text = (
        "".join(unicodedata.normalize("NFKC", text[:40]).lower().split())
        .replace(",", ".")
        .replace("'", "")
        .replace("’", "")
    )
    if not text.isascii():
        for cyrillic, latin in _UNITS.items():
            text = text.replace(cyrillic, latin)
    return text


def band_named(text: str) -> str | None:
    """The band with this name, such as `40M`, `70 cm` or `80 metres`."""
    return _NAMES.get(_METRES.sub("m", _compact(text)))


def bands_in(names: Iterable[str]) -> list[str]:
    """The bands that a list of bands and groups takes in."""
    return [band for name in names for band in BAND_GROUPS.get(name, (name,))]


def band_at(frequency: str) -> str | None:
    """The band of a frequency, with or without its unit.

    A bare number may be MHz, kHz or Hz. Where two of them fit, the lower band is the one in use:
    10136 is 30m, not 3cm.
    """
    if not (match := _FREQUENCY.fullmatch(_compact(frequency))):
        return None
    whole, *groups = match[1].split(".")
    try:
        # In 14.074.000 and 1,296.2 only one mark can be the decimal one, and either is a change of unit.
        number = float(f"{whole}.{''.join(groups)}")
    except ValueError:
        return None
    divisors = [_PER_MHZ[match[2]]] if match[2] else [1e6, 1e3, 1.0]
    if len(groups) > 1:
        divisors = [1e3, 1.0, 1e-3]
    elif match[2] in ("khz", "hz") and groups and len(groups[0]) == 3:
        divisors.append(1.0)  # 7.141 kHz has a thousands mark
    for divisor in divisors:
        megahertz = round(number / divisor, 7)
        for low, high, band in _RANGES:
            if low <= megahertz <= high:
                return band
    return _ROUND.get(round(number / divisors[-1], 7))


def band_logged(text: str) -> str | None:
    """The band meant by whatever stands in a log's band column: `40m`, `40`, `7 MHz`, `3,7` or `20m (14 MHz)`."""
    text = _compact(text).removesuffix("band")
    for part in (text, *re.split(r"[(/)]", text)):
        # A bare 5 or 3 is far more often megahertz than 5m or 3cm.
        length = None if part in ("5", "3") else band_named(part + "m") or band_named(part + "cm")
        if band := band_named(part) or (length if part[-1:].isdigit() else None) or band_at(part):
            return band
    return None
