"""One name for each mode, and its group, from the modes and submodes that ADIF 3.1.7 lists."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

from site_builder.radio.callsigns import clean

_WITHOUT_SUBMODES = (
    "AM, ARDOP, ATV, CLO, CONTESTI, FAX, FM, FSK441, FT8, JT6M, JT44, MSK144, MT63, PKT, PSK2K, Q15, RTTYM, "
    "SSTV, T10, V4, VOI, WINMOR, WSPR"
)
_WITH_SUBMODES = {
    "CHIP": "CHIP64, CHIP128",
    "CW": "PCW",
    "DIGITALVOICE": "C4FM, DMR, DSTAR, FREEDV, M17",
    "DOMINO": "DOM-M, DOM4, DOM5, DOM8, DOM11, DOM16, DOM22, DOM44, DOM88, DOMINOEX, DOMINOF",
    "DYNAMIC": "FREEDATA, VARA HF, VARA SATELLITE, VARA FM 1200, VARA FM 9600",
    "FSK": "SCAMP_FAST, SCAMP_SLOW, SCAMP_VSLOW",
    "HELL": "FMHELL, FSKH105, FSKH245, FSKHELL, HELL80, HELLX5, HELLX9, HFSK, PSKHELL, SLOWHELL",
    "ISCAT": "ISCAT-A, ISCAT-B",
    "JT4": "JT4A, JT4B, JT4C, JT4D, JT4E, JT4F, JT4G",
    "JT65": "JT65A, JT65B, JT65B2, JT65C, JT65C2",
    "JT9": (
        "JT9-1, JT9-2, JT9-5, JT9-10, JT9-30, JT9A, JT9B, JT9C, JT9D, JT9E, JT9E FAST, JT9F, JT9F FAST, JT9G, "
        "JT9G FAST, JT9H, JT9H FAST"
    ),
    "MFSK": (
        "FSQCALL, FST4, FST4W, FT2, FT4, JS8, JTMS, MFSK4, MFSK8, MFSK11, MFSK16, MFSK22, MFSK31, MFSK32, MFSK64, "
        "MFSK64L, MFSK128, MFSK128L, Q65"
    ),
    "MTONE": "SCAMP_OO, SCAMP_OO_SLW",
    "OFDM": "RIBBIT_PIX, RIBBIT_SMS",
    "OLIVIA": ("OLIVIA 4/125, OLIVIA 4/250, OLIVIA 8/250, OLIVIA 8/500, OLIVIA 16/500, OLIVIA 16/1000, OLIVIA 32/1000"),
    "OPERA": "OPERA-BEACON, OPERA-QSO",
    "PAC": "PAC2, PAC3, PAC4",
    "PAX": "PAX2",
    "PSK": (
        "8PSK125, 8PSK125F, 8PSK125FL, 8PSK250, 8PSK250F, 8PSK250FL, 8PSK500, 8PSK500F, 8PSK1000, 8PSK1000F, "
        "8PSK1200F, FSK31, PSK10, PSK31, PSK63, PSK63F, PSK63RC10, PSK63RC20, PSK63RC32, PSK63RC4, PSK63RC5, "
        "PSK125, PSK125RC10, PSK125RC12, PSK125RC16, PSK125RC4, PSK125RC5, PSK250, PSK250RC2, PSK250RC3, "
        "PSK250RC5, PSK250RC6, PSK250RC7, PSK500, PSK500RC2, PSK500RC3, PSK500RC4, PSK800RC2, PSK1000, PSK1000RC2, "
        "PSKAM10, PSKAM31, PSKAM50, PSKFEC31, QPSK31, QPSK63, QPSK125, QPSK250, QPSK500, SIM31"
    ),
    "QRA64": "QRA64A, QRA64B, QRA64C, QRA64D, QRA64E",
    "ROS": "ROS-EME, ROS-HF, ROS-MF",
    "RTTY": "ASCI",
    "SSB": "LSB, USB",
    "THOR": "THOR-M, THOR4, THOR5, THOR8, THOR11, THOR16, THOR22, THOR25X4, THOR50X1, THOR50X2, THOR100",
    "THRB": "THRBX, THRBX1, THRBX2, THRBX4, THROB1, THROB2, THROB4",
    "TOR": "AMTORFEC, GTOR, NAVTEX, SITORB",
}

SUBMODES: dict[str, list[str]] = {mode: [] for mode in _WITHOUT_SUBMODES.split(", ")}
SUBMODES |= {mode: submodes.split(", ") for mode, submodes in _WITH_SUBMODES.items()}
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
    "CW": "A1A CWR CWU CWL CWN CWUSB CWLSB CWREV MORSE TELEGRAFIA TELEGRAFIE",
    "FM": "F3E NFM FMN NBFM WFM FMW ECHOLINK",
    "AM": "A3E AMN AMS SAM",
    "RTTY": "RY RTTYR RTTYU RTTYL RTTYUSB RTTYLSB FSKR FSKD",
    "PKT": "PACKET",
    "PAC": "PACTOR",
    "PSK": "BPSK QPSK PSKR PSKD",
    "CONTESTI": "CONTESTIA",
    "DYNAMIC": "VARA VARAFM VARAC",
    "JS8": "JS8CALL",
    "C4FM": "FUSION YSF SYSTEMFUSION WIRESX DN VW",
    "DIGITALVOICE": "DV",
    "DIGI": "DG DIG DIGITAL DGT AFSK DFM",
}
# What a radio calls the mode in which it sends a computer's sound, whichever mode that is: PKTUSB, DIGU, USB-D1.
_DATA_MODE = re.compile(
    r"(?:PKT|DATA|DIGI?|DGT|USER)(?:[UL]SB|SSB|[FA]MN?|[ULRA])|D[UL]SB|(?:[UL]SB|SSB|[FA]M)(?:D|DATA|DIGI?|PKT)[1-3]?"
)
_WITH_SPEED = re.compile(r"[BQ8]?(PSK|OLIVIA|CONTESTI|RTTY|THOR|MT63)A?[0-9]\w*|(Q65|FST4W?|DMR)(?:[0-9]+[A-E]?|[A-E])")


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", text)


_KNOWN = {_key(name): mode for mode, names in SUBMODES.items() for name in names}
_KNOWN |= {name: mode for mode, names in _OTHER_NAMES.items() for name in names.split()}
_KNOWN |= {mode: mode for mode in MODES}


def mode_named(mode: str, submode: str = "") -> str:
    """The ADIF mode (USB is SSB), but the submode under MFSK and DIGITALVOICE. An unknown one is kept."""
    name = _one_name(mode)
    if name in ("DATA", "DIGI") and _key(submode.upper()) in ("USB", "LSB"):
        return name  # the sideband that carried the data
    return (_one_name(submode) or name) if name in _VAGUE or _says_only_phone(mode) else name


def submode_named(mode: str, submode: str = "") -> str | None:
    """The ADIF submode that `mode_named` drops, such as PSK63. A sideband tells nothing, and is none."""
    name = mode_named(mode, submode)
    if name == "SSB" or name in _FAMILIES:
        return None
    logged = {_key(text[:100].upper()).removeprefix("B") for text in (mode, submode)}
    return next((each for each in SUBMODES.get(name, ()) if _key(each) in logged), None)


def is_known_mode(name: str) -> bool:
    """Whether a name that `mode_named` gave is a mode, exact or vague."""
    return name in MODES or name in ("DATA", "DIGI")


def _says_only_phone(text: str) -> bool:
    return _key(clean(text[:100])) in _ANY_PHONE


@lru_cache(maxsize=1024)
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
    if _DATA_MODE.fullmatch(key):
        return "DIGI"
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


def modes_in(names: Collection[str], modes: Iterable[str]) -> set[str]:
    """Those of the modes that a list of modes and groups takes in."""
    listed = {mode for name in names for mode in modes_under(name)}
    return {mode for mode in modes if mode in listed or mode_group(mode) in names}


def is_digital_voice(mode: str, submode: str = "") -> bool:
    """Whether a mode as logged is digital voice, as any new submode under DIGITALVOICE is."""
    return _one_name(mode) == "DIGITALVOICE" or mode_named(mode, submode) in modes_under("DIGITALVOICE")
