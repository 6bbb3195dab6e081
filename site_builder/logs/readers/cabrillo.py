"""Cabrillo 2 and 3. Each contest has its own exchange, so the worked call is found by its shape and place."""

import re
from collections.abc import Iterator

import pyarrow as pa

from site_builder.logs.calls import bare_call, calls_in, is_locator, only_call_in
from site_builder.logs.decoding import numbered_lines
from site_builder.logs.faults import Faults
from site_builder.logs.raw_records import RawRecords
from site_builder.logs.references import LOCATOR, NO_REFERENCES, ReferenceRule
from site_builder.radio.callsigns import clean, is_callsign, is_full_call

_QSO = re.compile(r"(X-)?QSO\s*:", re.IGNORECASE)
_DATE = re.compile(r"[0-9]{1,4}[-./]\w{1,3}[-./][0-9]{1,4}|(?:19|20)[0-9]{2}[01][0-9][0-3][0-9]")
_DATE_AND_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}\s+[0-9]{2}:?[0-9]{2}\s")
_TIME_AND_CALL = re.compile(r"[0-9]{2}\s+[A-Za-z0-9/]{0,8}[0-9][A-Za-z]")
_FREE_TEXT = ("SOAPBOX", "OFFTIME", "QTC", "X-QTC", "CREATED-BY", "OPERATORS", "CLUB", "NAME", "ADDRESS", "CONTEST")
_REPORT = re.compile(r"[1-5][1-9N][1-9NAS]?(?:[0-9]{3}\w*)?|R?[+-][0-9]{1,2}")


def read(data: bytes, faults: Faults, references: ReferenceRule = NO_REFERENCES) -> pa.Table:
    records = RawRecords()
    station = operator = locator = ""
    own_locators: set[str] = set()
    unended, number, usual_words = False, 0, 0
    last_line = 0 if data.endswith(b"\n") else data.count(b"\n") + 1
    for number, line in numbered_lines(data, faults):
        tag, _, value = (part.strip() for part in line.upper().partition(":"))
        if tag == "START-OF-LOG":
            station, operator, locator, unended = "", "", "", True
        elif tag.startswith("END-OF-LOG"):
            unended = False
        elif tag == "CALLSIGN":
            station = clean(value)
        elif tag in ("GRID-LOCATOR", "HQ-GRID-LOCATOR"):
            locator = value
        elif tag == "OPERATORS":
            operator = only_call_in(value.partition("@")[0])
        for struck_out, words in _contacts_in(line, tag):
            values, claimed = _values(words, own_locators, locator, references), "N" if struck_out else "Y"
            if values is None:
                faults.add("cabrillo_line_unreadable", number)
            elif number == last_line and len(words) < usual_words and not _reaches_past_call(values["call"], words):
                faults.add("record_cut_short", number)
            else:
                usual_words = len(words)
                records.add(number, values | {"header": station, "operator": operator, "claimed": claimed})
    if unended:
        faults.add("cabrillo_unended", number)
    return records.take()


def _reaches_past_call(call: str, words: list[str]) -> bool:
    """Whether a line that the file's end cut off still reaches beyond the worked call."""
    return call != words[-1] and is_full_call(call) and not is_locator(call)


def _contacts_in(line: str, tag: str) -> list[tuple[bool, list[str]]]:
    """Each contact on a line, and whether it is struck out. Damage can join lines or spoil the tag."""
    before, *found = _QSO.split(line)
    texts = list(zip(found[::2], found[1::2], strict=True))
    if tag not in ("QSO", "X-QSO"):
        texts = [(mark, text) for mark, text in texts if _DATE_AND_TIME.search(text)]
        if tag not in _FREE_TEXT and (_DATE_AND_TIME.search(before) or _is_rest_of_contact(before)):
            texts.insert(0, (None, before))
    return [(bool(mark), [bare_call(word) for word in text.split()]) for mark, text in texts]


def _is_rest_of_contact(text: str) -> bool:
    return bool(_TIME_AND_CALL.search(text)) and len(calls_in(text)) > 1


def _values(words: list[str], own_locators: set[str], locator: str, references: ReferenceRule) -> dict[str, str] | None:
    at = next((index for index, word in enumerate(words[:5]) if index and _DATE.fullmatch(word)), 2)
    if len(words) < at + 4 or _DATE_AND_TIME.search(" ".join(words[at + 1 :])):
        return None
    *_, frequency, mode = ["", "", *words[:at]]
    if not frequency and mode[:1].isdigit():
        frequency, mode = mode, ""
    date, time, *exchange = words[at:]
    if exchange[0] in exchange[3:] and len(calls_in(" ".join(exchange))) > 3:
        return None  # two lines have run together
    position = _position_of_call(exchange, own_locators)
    if not _may_be_call(exchange[position], own_locators):
        return None
    own_locators.update(word for word in exchange[1:position] if is_locator(word))
    return {
        "frequency": frequency,
        "mode": mode,
        "date": date,
        "time": time,
        "station": exchange[0],
        "call": exchange[position],
        "message": " ".join(exchange[1:]),  # on a listener's line, both stations follow the own call
        "report_sent": _report(exchange, 1) if position > 1 else "",
        "report_received": _report(exchange, position + 1),
        "places": references.text_of(_places(exchange[1:position], exchange[position + 1 :], locator)),
    }


def _places(sent: list[str], received: list[str], in_header: str) -> Iterator[tuple[str, str]]:
    """Yields the exchange as ADIF's fields. A rover's locator on the line comes before the header's."""
    own, other = (next(filter(LOCATOR.fullmatch, words), "") for words in (sent, received))
    yield "MY_GRIDSQUARE", in_header if in_header.startswith(own) else own
    yield "GRIDSQUARE", other
    yield "STX_STRING", " ".join(sent)
    yield "SRX_STRING", " ".join(received)


def _report(exchange: list[str], position: int) -> str:
    return exchange[position] if position < len(exchange) and _REPORT.fullmatch(exchange[position]) else ""


def _may_be_call(word: str, own_locators: set[str]) -> bool:
    return not word.isdigit() and word not in own_locators and not _REPORT.fullmatch(word)


def _position_of_call(exchange: list[str], own_locators: set[str]) -> int:
    """Where the worked call stands among the words from the sender's own call on.

    Both halves are usually alike, so it is near the middle, and it has a report after it if the own call has.
    """
    middle = len(exchange) // 2
    with_reports = bool(_report(exchange, 1))

    def likeness(position: int) -> tuple[bool, bool, bool, int]:
        word = exchange[position]
        possible = _may_be_call(word, own_locators)
        sure = is_full_call(word) and not is_locator(word) and word != exchange[0]
        in_position = possible and (bool(_report(exchange, position + 1)) if with_reports else position == middle)
        return sure, in_position, possible and position == middle and is_callsign(word), -abs(position - middle)

    return max(range(1, min(len(exchange), 40)), key=likeness)
