"""ADX, the XML form of ADIF.

An XML library stops at the first stray `&`, and the rest of the log would be lost. So this only scans for elements,
and expands nothing but character references.
"""

import html
import re

import pyarrow as pa

from site_builder.logs import limits
from site_builder.logs.faults import Faults, Unreadable
from site_builder.logs.readers.adif import Records
from site_builder.logs.references import NO_REFERENCES, ReferenceRule

_MARKUP = re.compile(
    rb"<!--(?P<comment>.*?)(?:-->|\Z)|<!\[CDATA\[(?P<literal>.*?)(?:\]\]>|\Z)|<!(?P<entity>ENTITY)"
    rb"|<(?P<closing>/?)(?:[\w.-]{1,50}+:)?(?P<name>[A-Za-z_][\w.-]{0,99}+)(?P<attributes>[^<>]{0,1000}+)>",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(rb"""(PROGRAMID|FIELDNAME)\s*=\s*["']([^"']*)""", re.IGNORECASE)
_REFERENCE = re.compile(r"&(?:amp|lt|gt|quot|apos|#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6});")
_HIDDEN_RECORD = re.compile(rb"<(?:RECORD|CALL)>", re.IGNORECASE)


def read(data: bytes, faults: Faults, references: ReferenceRule = NO_REFERENCES) -> pa.Table:
    records = Records(data, faults, references)
    field = _OpenField(records)
    finished, position = False, 0
    for markup in _MARKUP.finditer(data):
        field.add_text(data[position : markup.start()], escaped=True)
        position = markup.end()
        if markup["entity"]:
            raise Unreadable("adx_has_entities", line=records.lines.at(markup.start()))
        if markup["name"] is None:
            if _HIDDEN_RECORD.search(markup[0]):
                records.warn("adx_record_in_comment", markup.start())
            field.add_text(markup["literal"] or b"", escaped=False)
            continue
        field.close()
        name = markup["name"].decode().upper()
        finished = bool(markup["closing"]) and name in ("RECORDS", "ADX")
        if name == "HEADER" and markup["closing"]:
            records.end_header()
        elif name in ("RECORD", "RECORDS", "HEADER", "ADX"):
            records.end_record()
            if name == "RECORD" and not markup["closing"]:
                records.add_field(name, "", markup.start())  # the record's line is that of its opening tag
        elif not markup["closing"] and not markup["attributes"].endswith(b"/"):
            field.open(_field_name(name, markup["attributes"]), markup.start())
    if not finished:
        records.warn("adx_cut_short", len(data.rstrip()))
        records.end_file(cut_at=position if field.name or data[position:].strip() else None)
    return records.raw.take()


def _field_name(element: str, attributes: bytes) -> str:
    if element not in ("APP", "USERDEF"):
        return element
    given = {key.upper(): value.decode(errors="replace").upper() for key, value in _ATTRIBUTE.findall(attributes)}
    name = given.get(b"FIELDNAME", element)
    return f"APP_{given.get(b'PROGRAMID', '')}_{name}" if element == "APP" else name


class _OpenField:
    """The element whose text is being gathered."""

    def __init__(self, records: Records) -> None:
        self.name, self._position, self._records = "", 0, records
        self._parts: list[str] = []

    def open(self, name: str, position: int) -> None:
        self.name, self._position, self._parts = name, position, []

    def add_text(self, raw: bytes, escaped: bool) -> None:
        if self.name and raw:
            text = raw.decode(errors="replace")
            self._parts.append(_REFERENCE.sub(lambda match: html.unescape(match[0]), text) if escaped else text)

    def close(self) -> None:
        if self.name:
            value = "".join(self._parts).strip()
            if len(value) > limits.FIELD_BYTES:
                self._records.warn_of_long_field(self._position)
                value = ""
            self._records.add_field(self.name, value, self._position)
            self.name = ""
