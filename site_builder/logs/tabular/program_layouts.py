"""The tables that programs write with fixed columns and no headings: WSJT-X's wsjtx.log and SOTA CSV."""

import re

Layout = dict[str, int]

_WSJTX = {"date": 0, "time": 1, "date_off": 2, "time_off": 3, "call": 4, "frequency": 6, "mode": 7}
_WSJTX |= {"report_sent": 8, "report_received": 9, "comment": 11, "prop_mode": 13}
_OLD_WSJTX = {"date": 0, "time": 1, "call": 2, "frequency": 4, "mode": 5}
_OLD_WSJTX |= {"report_sent": 6, "report_received": 7, "comment": 9}
SOTA = {"station": 1, "date": 3, "time": 4, "frequency": 5, "mode": 6, "call": 7, "comment": 9}
OLD_SOTA = {"station": 0, "date": 1, "time": 2, "frequency": 4, "mode": 5, "call": 6, "comment": 7}

_DATE = re.compile(r"[0-9]{1,4}[-./]\w{1,4}\.?[-./][0-9]{1,4}")
_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?")
_MEGAHERTZ = re.compile(r"[0-9]+[.,][0-9]+")
_GRID = re.compile(r"(?:[A-R]{2}[0-9]{2}(?:[A-X]{2})?)?", re.IGNORECASE)
_SUMMIT = re.compile(r"\w{1,4}/[A-Z0-9]{2}-[0-9]{3}", re.IGNORECASE)


def layout_of(cells: list[str]) -> Layout | None:
    """Each row is judged alone, for wsjtx.log grows through the program's versions."""
    if len(cells) < 7:
        return None
    if cells[0].upper() == "V2" and len(cells) >= 8:
        return SOTA
    if _DATE.fullmatch(cells[1]) and _SUMMIT.fullmatch(cells[3]):
        return OLD_SOTA
    if _DATE.fullmatch(cells[0]) and _CLOCK.fullmatch(cells[1]):
        if len(cells) >= 9 and _DATE.fullmatch(cells[2]) and _CLOCK.fullmatch(cells[3]):
            return _WSJTX
        if _GRID.fullmatch(cells[3]) and _MEGAHERTZ.fullmatch(cells[4]):
            return _OLD_WSJTX
    return None
