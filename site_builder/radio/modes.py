"""One name for each mode, and its group."""

import re
import unicodedata
from functools import lru_cache

from site_builder.radio.adif_modes import SUBMODES
from site_builder.radio.callsigns import clean

MAX_LENGTH = 20

# These two say too little, so their submodes count as modes.
_FAMILIES = {
    "MFSK": set(SUBMODES["MFSK"]),
    "DIGITALVOICE": {*SUBMODES["DIGITALVOICE"], "NXDN", "P25", "TETRA", "DPMR"},
}
MODES: set[str] = set(SUBMODES).union(*_FAMILIES.values())

_PHONE = {"SSB", "AM", "FM", "DIGITALVOICE", *_FAMILIES["DIGITALVOICE"]}
_VAGUE = {"", "DATA", "DIGI", *_FAMILIES}
_ANY_PHONE = ("PH", "PHONE", "FONE", "FONIA", "FONIE")
VAGUE_MODES = {"PHONE/": "PHONE", "PHONE/DIGITALVOICE/": "DIGITALVOICE", "DIGI/": "DIGI", "DIGI/MFSK/": "MFSK"}
"""By their `mode_path`."""
# What Cabrillo, radios' displays, licences and typists call them.
_OTHER_NAMES = {
    "SSB": " ".join(_ANY_PHONE) + " J3E BLU SSBU SSBL SSBUSB SSBLSB",
    "CW": "A1A CWR CWU CWL MORSE TELEGRAFIA TELEGRAFIE",
    "FM": "F3E NFM FMN NBFM WFM ECHOLINK",
    "AM": "A3E",
    "RTTY": "RY RTTYR",
    "PKT": "PACKET",
    "PAC": "PACTOR",
    "PSK": "BPSK QPSK",
    "CONTESTI": "CONTESTIA",
    "DYNAMIC": "VARA VARAFM VARAC",
    "JS8": "JS8CALL",
    "C4FM": "FUSION YSF SYSTEMFUSION WIRESX",
    "DIGITALVOICE": "DV",
    "DIGI": "DG DIG DIGITAL",
}
_WITH_SPEED = re.compile(r"[BQ8]?(PSK|OLIVIA|CONTESTI|RTTY|THOR|MT63)A?[0-9]\w*|(Q65|FST4W?|DMR)(?:[0-9]+[A-E]?|[A-E])")


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", text)


_KNOWN = {_key(name): mode for mode, names in SUBMODES.items() for name in names}
_KNOWN |= {name: mode for mode, names in _OTHER_NAMES.items() for name in names.split()}
_KNOWN |= {mode: mode for mode in MODES}


def mode_named(mode: str, submode: str = "") -> str:
    """The ADIF mode (USB is SSB), but the submode under MFSK and DIGITALVOICE. An unknown one is kept."""
    name = _one_name(mode)
    return (_one_name(submode) or name) if name in _VAGUE or _says_only_phone(mode) else name


def _says_only_phone(text: str) -> bool:
    return _key(clean(text[:100])) in _ANY_PHONE


def mode_path(mode: str, submode: str = "") -> str:
    """A mode as logged, below its group and family: DIGI/MFSK/FT4/. Empty for no mode.

    A vague mode stops early, as in DIGI/, so it may stand for each mode whose path starts with its own.
    """
    name = mode_named(mode, submode)
    if not name:
        return ""
    if name == "SSB" and all(_says_only_phone(text) for text in (mode, submode) if text):
        return "PHONE/"
    if is_digital_voice(mode, submode):
        steps = ["PHONE", "DIGITALVOICE", name]
    elif name in ("DATA", "DIGI"):
        steps = ["DIGI"]
    elif name in (*_FAMILIES["MFSK"], "FT8") or name not in MODES:  # many programs log FT8 and new modes under MFSK
        steps = ["DIGI", "MFSK", name]
    else:
        steps = [mode_group(name), name]
    return "".join(f"{step}/" for step in dict.fromkeys(steps))


@lru_cache(maxsize=1024)  # every log has much the same ones
def _one_name(text: str) -> str:
    text = clean(unicodedata.normalize("NFC", text[:100]))
    key = _key(text)
    if key in _KNOWN:
        return _KNOWN[key]
    if match := _WITH_SPEED.fullmatch(key):
        return match[1] or match[2]
    # "DMR TG260", "FM (repeater)" and "MFSK/FT4" begin with the mode.
    first, *others = re.findall(r"[^\s/(),;]+", text) or [""]
    if others and (known := _KNOWN.get(_key(first))):
        return _KNOWN.get(_key(others[0]), known) if known in _VAGUE else known
    return " ".join(re.findall(r"[A-Z0-9][A-Z0-9+_.-]*", text))[:MAX_LENGTH].strip()


def mode_group(mode: str) -> str:
    """CW, PHONE or DIGI."""
    return "CW" if mode == "CW" else "PHONE" if mode in _PHONE else "DIGI"


def modes_under(mode: str) -> set[str]:
    """The modes that MFSK or DIGITALVOICE stand for, themselves included; any other mode stands for itself."""
    return {mode, *_FAMILIES.get(mode, ())}


def is_digital_voice(mode: str, submode: str = "") -> bool:
    """Whether a mode as logged is digital voice, as any new submode under DIGITALVOICE is."""
    return _one_name(mode) == "DIGITALVOICE" or mode_named(mode, submode) in modes_under("DIGITALVOICE")
