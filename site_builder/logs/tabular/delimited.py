"""Rows and cells of CSV, TSV and text in columns."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from itertools import islice

from site_builder.logs import limits
from site_builder.logs.calls import with_talkgroup_as_one_word
from site_builder.logs.decoding import numbered_lines
from site_builder.logs.faults import Faults
from site_builder.logs.tabular.headings import is_heading_row
from site_builder.logs.tabular.reader import (
    ROWS_SEARCHED,
    Row,
    columns_without_headings,
    headings_in,
    looks_like_contact,
)
from site_builder.logs.tabular.unheaded import layout_of

_MARKS = (",", ";", "\t", "|")
_WIDE_GAP, _ANY_GAP = "  ", " "
_DELIMITERS = (*_MARKS, _WIDE_GAP, _ANY_GAP)
_LINES_IN_A_CELL = 30
_MOST_STRAY_QUOTES = 200  # after so many, looking ahead for the closing one is not worth its time


def delimiter_of(start: bytes, listener: bool) -> str | None:
    """The delimiter that shows the most headings, a known layout or plain columns. None if this is no table."""
    best, most = None, 0
    for delimiter in _DELIMITERS:
        if delimiter in _MARKS and delimiter.encode() not in start:
            continue
        if delimiter == _ANY_GAP and best:
            break
        for _, cells in islice(rows_of(start, delimiter, Faults(), strictly=True), ROWS_SEARCHED):
            columns = layout_of(cells) or headings_in(cells)
            # A sentence can mention a call and a date, too.
            if is_heading_row(columns) and len(columns) > most and (delimiter in _MARKS or len(columns) >= 4):
                best, most = delimiter, len(columns)
    return best or _delimiter_without_headings(start, listener)


def _delimiter_without_headings(start: bytes, listener: bool) -> str | None:
    jotted = []
    for delimiter in _DELIMITERS:
        if delimiter in _MARKS and delimiter.encode() not in start:
            continue
        columns = columns_without_headings(rows_of(start, delimiter, Faults(), strictly=True), listener)
        if columns:
            return delimiter
        if columns is not None:
            jotted.append(delimiter)
    # Lines that are read on their own are best left whole, since a comma may be part of a frequency.
    return _ANY_GAP if _ANY_GAP in jotted else next(iter(jotted), None)


def rows_of(data: bytes, delimiter: str, faults: Faults, strictly: bool = False) -> Iterator[Row]:
    """Each row with its first line. Unless `strictly`, a row typed with another delimiter is split at that one."""
    lines = numbered_lines(data, faults)
    ahead: deque[tuple[int, str]] = deque()
    strays = 0
    while current := ahead.popleft() if ahead else next(lines, None):
        number, line = current
        if delimiter in _MARKS and '"' in line and _cells(line, delimiter, strict=True) is None:
            ahead.extend(islice(lines, _LINES_IN_A_CELL - len(ahead)))
            joined = _with_continuation(line, ahead, delimiter) if strays < _MOST_STRAY_QUOTES else None
            strays += joined is None
            line = joined or _without_stray_quote(line, delimiter)
        cells = _cells(line, delimiter) or []
        if cells and not any(cells[1:]):
            marks = [mark for mark in _MARKS if mark == delimiter or not strictly]
            cells = max([cells[:1], *(_cells(cells[0], mark) or [] for mark in marks)], key=len)
        yield number, cells


def _with_continuation(line: str, ahead: deque[tuple[int, str]], delimiter: str) -> str | None:
    """Join the lines of a quoted cell. A stray quote must not take in the contacts below it."""
    joined = line
    is_contact = looks_like_contact(line.split(delimiter))
    for count, (_, following) in enumerate(ahead, 1):
        joined += "\n" + following
        if len(joined) > limits.FIELD_BYTES:
            break
        if (is_contact or '"' not in following) and looks_like_contact(following.split(delimiter)):
            break
        if '"' in following and _cells(joined, delimiter, strict=True) is not None:
            for _ in range(count):
                ahead.popleft()
            return joined
    return None


def _without_stray_quote(line: str, delimiter: str) -> str:
    if line.count('"') % 2 == 0:
        return line
    candidates = (line[: quote.start()] + line[quote.end() :] for quote in islice(re.finditer('"', line), 20))
    return next((each for each in candidates if _cells(each, delimiter, strict=True)), line.replace('"', ""))


def _cells(line: str, delimiter: str, strict: bool = False) -> list[str] | None:
    """Splits a line into cells. None if the quotes are not in order and `strict` is set."""
    if delimiter == _ANY_GAP:
        return [word.rstrip(",;") or word for word in with_talkgroup_as_one_word(line).split()]
    if delimiter == _WIDE_GAP:
        return re.split(r"\s{2,}|\t", line.strip())
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=strict))
    except csv.Error:
        return None
    # Excel keeps the zero of 0905 if it is written ="0905".
    return [re.sub(r'^="(.*)"$', r"\1", cell.strip()) for cell in cells]
