"""Calls as they are signed or typed, each with its home call. Scoring and the search are both held to this table."""

PREFIXES = (
    "C6A",
    "VP2E",
    "VK9X",
    "CE0Y",
    "4U1U",
    "R1FJ",
    "BV9P",
    "KH7K",
    "UA9X",
    "V4A",
    "3DA0",
    "T32",
    "OH0",
    "TU",
    "F",
)
CALLS = ("K1Z", "WZ8Z", "KZ4Z", "W1ZZ", "9A1Z", "S50Z", "BV400", "R100", "DL50ZZ", "F5ZZA", "3DA0ZZ", "SN2025ZZZZ")
SUFFIXES = ("P", "7", "QRP", "100W", "YOTA25", "JO90AA", "C4FM")

HOME_CALLS = {
    **{f"{prefix}/{call}{end}": call for prefix in PREFIXES for call in CALLS for end in ("", "/P")},
    **{f"{call}/{prefix}": call for prefix in PREFIXES for call in CALLS},
    **{f"{call}/{suffix}": call for suffix in SUFFIXES for call in CALLS},
    # These are calls too, and no hunter under their prefix may land on their page.
    "VP2E": "VP2E",
    "VP2E/P": "VP2E",
    "C6A/MM": "C6A",
    "W4/VP2E": "VP2E",
    "C6A/D4Z": "D4Z",
    "D4Z/VP2E": "D4Z",
    "F5ZZA-7": "F5ZZA",
    "F5ZZA-P": "F5ZZA",
    "F5ZZAP": "F5ZZAP",
    "DL-F5ZZA": "DL-F5ZZA",
    "/F5ZZA/": "F5ZZA",
    "SP9-1234": "SP9-1234",
    "SP91234": "SP91234",
    "sp9–1234/p": "SP9-1234",
    " vp2e / k1z ": "K1Z",
    "snøzza": "SN0ZZA",
    "SN0\u0338ZZ\u200bA": "SN0ZZA",
    "ＤＬ／Ｋ１Ｚ": "K1Z",
    "DL⁄K1Z∕P": "K1Z",
    "ΑΒ1ΕΖΗΙΚΜΝΟΡΤΥΧ": "AB1EZHIKMNOPTYX",  # Greek
    "κ1ζ": "K1Z",
    "АВ1ЕКМНОРСТУХІЈЅ": "AB1EKMHOPCTYXIJS",  # Cyrillic
}
