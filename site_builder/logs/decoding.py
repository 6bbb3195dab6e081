"""Any text file to UTF-8, and its lines."""

import codecs
import io
import re
from collections.abc import Iterator

import pyarrow as pa

from site_builder.logs import limits
from site_builder.logs.faults import Faults, Unreadable
from site_builder.support.files import likely_encoding, wide_encoding

_WIDE_TEXT = re.compile(rb"(?:[\t-~]\0){8}")
_NO_ZEROS = re.compile(rb"[^\0]{20,}")
_NARROW_FIGURES = re.compile(rb"[0-9]{4}|[0-9]{2}[:.][0-9]{2}")  # any contact has a date or a time
# UTF-16 that has lost or gained a byte makes U+4100 of an A. These are U+2000 to U+7F00 in UTF-8,
# unless they begin like a row of wide spaces or a ruled line.
_OUT_OF_STEP = re.compile(rb"(?!\xe3\x80\x80|\xe2\x94\x80)(?:[\xe2-\xe7][%b]\x80){16}" % bytes(range(0x80, 0xC0, 4)))

_NOT_UTF8 = re.compile("(?<![A-Za-z])[A-Za-z]*+(?:[\udc80-\udcff][A-Za-z]*+)+")  # a word with such a byte
_SAMPLE = 1 << 20
_CYRILLIC_LOOK_ALIKES = set("АВЕКМНОРСТХ".encode("cp1251"))


_CONTROLS = bytes(byte for byte in range(1, 32) if byte not in b"\t\n\r")
_HIGH_BYTES = re.compile(rb"[\x80-\xff]*")


def _code_page(name: str, changes: dict[int, str]) -> str:
    """The name of a decoding error handler that reads whatever is not UTF-8 in this code page."""
    table = "".join(changes.get(byte) or bytes([byte]).decode(name, "replace") for byte in range(256))

    def read_word(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeDecodeError)
        word = _HIGH_BYTES.match(error.object, error.start)
        end = word.end() if word else error.end
        return error.object[error.start : end].decode("latin-1").translate(table), end

    codecs.register_error(f"awardsite.{name}", read_word)
    return f"awardsite.{name}"


# Only callsigns and headings matter, never names. So one page serves all Latin scripts: Central European, with
# the Ø of the Western one.
_LATIN = _code_page("cp1250", {0xD8: "Ø", 0xF8: "ø"})
_CYRILLIC = _code_page("cp1251", {})


def to_utf8(data: bytes, faults: Faults) -> bytes:
    """Valid UTF-8 with a line feed at the end of each line. Each character stays one, for ADI's lengths."""
    if b"\0" in data and (wide_encoding(data) or _WIDE_TEXT.search(data)):
        data = b"".join(map(_as_utf8, _split_by_encoding(data)))
        if slipped := _OUT_OF_STEP.search(data):
            faults.add("log_text_damaged", data.count(b"\n", 0, slipped.start()) + 1)
    else:
        data = _as_utf8(data)
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a")
    if data.count(b"\r", 0, _SAMPLE) > 3 * data.count(b"\n", 0, _SAMPLE):
        data = re.sub(rb"\r(?!\n)", b"\n", data)
    if b"\0" in data:
        if (start := data.find(b"\0" * 32)) >= 0:
            faults.add("log_has_zero_bytes", data.count(b"\n", 0, start) + 1)
        data = data.replace(b"\0", b" ")
    return data


def _split_by_encoding(data: bytes) -> Iterator[bytes]:
    """Separate UTF-16 from other text, because joining files mixes them, and so does PowerShell's `>>`."""
    position = 0
    for run in _NO_ZEROS.finditer(data):
        if _NARROW_FIGURES.search(run[0]):
            yield data[position : run.start()]
            position = run.end()
            if _WIDE_TEXT.match(data, position - 1):
                position -= 3 if run[0][-3:-1] == codecs.BOM_UTF16_LE else 1
            yield data[run.start() : position]
    yield data[position:]


def _as_utf8(data: bytes) -> bytes:
    if encoding := wide_encoding(data):
        return data.decode(encoding, "replace").encode()
    return data if data.isascii() or _is_utf8(data) else _from_code_page(data).encode()


def as_arrow_text(data: bytes | memoryview) -> pa.Array:
    """An array of one string that shares the bytes."""
    offsets = pa.array([0, len(data)], pa.int32()).buffers()[1]
    return pa.Array.from_buffers(pa.string(), 1, [None, offsets, pa.py_buffer(data)])


def _is_utf8(data: bytes) -> bool:
    try:
        as_arrow_text(data).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _from_code_page(data: bytes) -> str:
    start = data[:_SAMPLE]
    if len(data) > _SAMPLE and len(start.translate(None, _CONTROLS)) < 0.95 * _SAMPLE:
        raise Unreadable("log_not_text")
    page = _likely_code_page(data)
    if page == _CYRILLIC:
        valid = data.decode("utf-8", "ignore")
        size = len(valid.encode())
        if 5 * (size - len(valid)) < len(data) - size:
            return data.decode("cp1251", "replace")  # the Ді of Діапазон is valid UTF-8 by chance
    # Joined or edited files mix UTF-8 with a code page, so only the bytes that need it are translated.
    return data.decode("utf-8", page)


def _likely_code_page(data: bytes) -> str:
    stray = _NOT_UTF8.findall(data[: 2 * _SAMPLE].decode("utf-8", "surrogateescape"))
    words = " ".join(stray).encode(errors="surrogateescape")
    # chardet cannot judge single letters: it reads the Ø of SPØZZA as Ш, and a Cyrillic А in a callsign as À.
    letters = {byte for byte in words if byte >= 0xC0}
    if letters - {0xCA} and letters <= _CYRILLIC_LOOK_ALIKES:  # that one is also the Polish Ę
        return _CYRILLIC
    has_words = re.search(rb"[\xc0-\xff]{2}[\x80-\xff]", words)
    return _CYRILLIC if has_words and likely_encoding(words, "cp1250", "cp1251", "cp1252") == "cp1251" else _LATIN


def numbered_lines(data: bytes, faults: Faults) -> Iterator[tuple[int, str]]:
    """The lines of UTF-8 text that are not blank, without their line ends."""
    for number, line in enumerate(io.BytesIO(data), 1):
        if line.isspace():
            continue
        if len(line) > limits.FIELD_BYTES:
            faults.add("log_line_too_long", number, limit=f"{limits.FIELD_BYTES:,}")
            continue
        # Files that were joined keep their byte-order marks, and may differ in their line ends.
        for part in line.decode(errors="replace").replace("\ufeff", "").split("\r"):
            if part.strip():
                yield number, part.rstrip("\n")


class LineCounter:
    """Line numbers for byte positions, quick while each position is near the last."""

    def __init__(self, data: bytes) -> None:
        self._data, self._position, self._line = data, 0, 1

    def skip_to(self, position: int, line: int) -> None:
        """Go to a place whose line is known."""
        self._position, self._line = position, line

    def at(self, position: int) -> int:
        if position >= self._position:
            self._line += self._data.count(b"\n", self._position, position)
        else:
            self._line -= self._data.count(b"\n", position, self._position)
        self._position = position
        return self._line
