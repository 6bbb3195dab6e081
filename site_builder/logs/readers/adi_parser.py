"""ADI read one field at a time, whatever its faults. `adi` does the same for the regular records in bulk."""

import re
from functools import lru_cache

import pyarrow as pa

from site_builder.logs import limits
from site_builder.logs.faults import Faults
from site_builder.logs.readers.adif import FREE_TEXT, Records, column_of
from site_builder.logs.references import NO_REFERENCES, ReferenceRule

_TAG = re.compile(rb"<([^<>]{1,150})>")
_UNFINISHED_TAG = re.compile(rb"<(?:[A-Za-z_][\w:]*)?\s*\Z")
_AFTER_VALUE = re.compile(rb"\s|\Z|<[^<>]{1,150}>")
_REST_OF_WORD = re.compile(r"(?:[\w.:]|/(?!/))*")
_CALLS = ("call", "other", "station", "operator")
_IN_BRACKETS = re.compile(rb"\s{0,9}<(?=[A-Za-z/]{0,9}[0-9.])[A-Za-z0-9/.]{3,32}>")  # as FT8 programs show a long call
_REMARK = re.compile(r"[a-z]{4}")
_FIELD = re.compile(rb"<([^<>]{1,150})>([^<]*)")
# Counting in other ways costs time for each field, and a damaged file can have millions.
_LONGEST_RETRY, _MOST_FAILED_RETRIES = 4000, 5000


@lru_cache(maxsize=4096)
def parse_tag(tag: bytes) -> tuple[str, int | None]:
    """The name and the stated length in what stands between < and >."""
    name, *rest = b"".join(tag.split()).split(b":")
    return name.decode(errors="replace").upper(), int(rest[0]) if rest and rest[0].isdigit() else None


def read_plainly(data: bytes, faults: Faults, references: ReferenceRule = NO_REFERENCES) -> pa.Table:
    parser = AdiParser(data, faults, references)
    position = 0
    while position < len(data):
        position = parser.read_record(position)
    return parser.records.raw.take()


class AdiParser:
    """Uses the length in a tag only if it agrees with the text after the tag."""

    def __init__(self, data: bytes, faults: Faults, references: ReferenceRule = NO_REFERENCES) -> None:
        self.data = data
        self.records = Records(data, faults, references)
        self._failed_length_retries = 0

    def read_record(self, position: int) -> int:
        """Read up to and including the next <EOR>, and return the position after it."""
        data, records, start = self.data, self.records, position
        while tag := _TAG.search(data, position):
            name, length = parse_tag(tag[1])
            position = tag.end()
            if name == "EOR":
                records.end_record()
                return position
            if name in ("EOH", "EH"):
                records.end_header(data[start : min(position, start + 4000)].decode(errors="replace"))
                start = position
            elif length is not None or column_of(name) or records.references.rank(name) is not None:
                value, position = self._value(name, length, position)
                if value is None:
                    records.end_file(cut_at=tag.start())
                    return len(data)
                records.add_field(name, value, tag.start())
        unfinished = _UNFINISHED_TAG.search(data, max(position, len(data) - 150))
        records.end_file(cut_at=unfinished.start() if unfinished else None)
        return len(data)

    def _value(self, name: str, length: int | None, start: int) -> tuple[str | None, int]:
        """A field's value, or None if the file ends inside it, and the position to go on from."""
        end = self.data.find(b"<", start)
        end = len(self.data) if end < 0 else end
        raw = self.data[start:end]
        if length != 0 and column_of(name) in _CALLS and (bracketed := _IN_BRACKETS.match(self.data, start)):
            return _text(bracketed[0]), bracketed.end()
        if len(raw) > limits.FIELD_BYTES:
            if length is None or length > limits.FIELD_BYTES:
                self.records.warn_of_long_field(start)
                return "", end
            raw = raw[: limits.FIELD_BYTES]
        if length is None:
            lines = raw.strip().splitlines() or [b""]
            return _text(raw if column_of(name) in FREE_TEXT else lines[0]), end
        if len(raw.rstrip()) <= length <= len(raw):
            return _text(raw), end
        characters = raw.decode(errors="ignore")
        if length <= len(characters):
            return self._shortened(name, length, raw, start), end
        return self._lengthened(name, length, start, end)

    def _shortened(self, name: str, length: int, raw: bytes, start: int) -> str:
        """More text follows than the length covers: a remark, or the length is too small."""
        column, text = column_of(name), raw.decode(errors="ignore")
        if len(raw.rstrip().decode(errors="ignore")) <= length:
            return _text(raw)
        if column not in FREE_TEXT and raw[length : length + 1].isspace():
            return _text(raw[:length])
        stated, match = text[:length], _REST_OF_WORD.match(text, length)
        rest = match[0].rstrip(".:") if match and not stated[-1:].isspace() else ""
        if stated and (_REMARK.search(rest) or (stated.isupper() and rest.islower() and len(rest) > 2)):
            rest = ""
        value = _text((stated + rest).encode())
        if column == "call" and len(value) > length:
            self.records.warn("adi_call_longer_than_tag", start)
        return value

    def _lengthened(self, name: str, length: int, start: int, end: int) -> tuple[str | None, int]:
        """The length reaches past the next `<`: the value holds one, or the length is too great."""
        data, column = self.data, column_of(name)
        may_hold_tags = column is None or column in FREE_TEXT
        if may_hold_tags:
            for stop in self._possible_ends(length, start, end):
                if end < stop <= len(data) and _AFTER_VALUE.match(data, stop):
                    self._look_inside(end, stop)
                    return _text(data[start:stop]), stop
            self._failed_length_retries += 1
        raw = data[start:end]
        if end == len(data) and len(raw) < length and not raw.endswith(b"\n"):
            return None, end
        return _text(raw if may_hold_tags else raw.partition(b"//")[0]), end

    def _look_inside(self, start: int, end: int) -> None:
        """A length that is too great can end just where a later field does, so tags in a value may be real."""
        inside = {parse_tag(tag): text for tag, text in _FIELD.findall(self.data, start, end)}
        fields = {name: _text(text) for (name, length), text in inside.items() if length == len(text.rstrip())}
        if "CALL" in fields and "QSO_DATE" in fields:
            self.records.warn("adi_tag_swallows_contact", start)
        for name, value in fields.items():
            self.records.add_nested_field(name, value, start)

    def _possible_ends(self, length: int, start: int, end: int) -> list[int]:
        """Counted in bytes or in characters, and with line ends as they are or as they were before conversion."""
        if length > _LONGEST_RETRY or self._failed_length_retries > _MOST_FAILED_RETRIES:
            return [start + length] if length <= limits.FIELD_BYTES else []
        raw = self.data[start:end]
        if len(raw.rstrip()) <= length <= len(raw) + raw.rstrip().count(b"\n"):
            return []  # it lost the carriage returns of its line ends, and holds no tag
        text = self.data[start : start + 4 * length].decode(errors="ignore")
        ends = [start + length, start + len(text[:length].encode())]
        if "\n" in text[:length]:
            if "\r\n" in text[:length]:
                before = text.replace("\r\n", "\n")[:length].replace("\n", "\r\n")
            else:
                before = text.replace("\n", "\r\n")[:length].replace("\r\n", "\n")
            ends.append(start + len(before.encode()))
        return ends


def _text(raw: bytes) -> str:
    return raw.strip().decode(errors="ignore")
