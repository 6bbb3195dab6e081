"""The small part of PDF's file structure that bases and stamps need (ISO 32000-1, 7.5).

No library writes an incremental update without reading the whole file first, and that is the cost to be avoided.
"""

import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

HEADER = b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n"
MM = 72 / 25.4
A4 = (841.89, 595.28)


@lru_cache(maxsize=4096)
def numbers(*values: float, places: int = 2) -> str:
    # Adding zero turns -0.0 into 0.0, which the cache cannot tell from it.
    return " ".join(f"{value + 0.0:.{places}f}".rstrip("0").rstrip(".") for value in values)


def literal(data: bytes) -> bytes:
    for special, escaped in ((b"\\", b"\\\\"), (b"(", b"\\("), (b")", b"\\)"), (b"\r", b"\\r")):
        data = data.replace(special, escaped)
    return b"(" + data + b")"


def text_string(text: str) -> bytes:
    return literal(text.encode() if text.isascii() else b"\xfe\xff" + text.encode("utf-16-be"))


def raw_stream(data: bytes, entries: str = "") -> bytes:
    return b"<<%s/Length %d>>stream\n%s\nendstream" % (entries.encode(), len(data), data)


def stream(content: bytes | str, entries: str = "", worth_deflating: int = 150) -> bytes:
    data = content.encode() if isinstance(content, str) else content
    if len(data) < worth_deflating:
        return raw_stream(data, entries)
    return raw_stream(zlib.compress(data), entries + "/Filter/FlateDecode")


def write_objects(objects: Iterable[tuple[int, bytes]], start: int) -> tuple[bytes, dict[int, int]]:
    """The objects' bytes, and where each begins in a file that has `start` bytes before them."""
    chunks, offsets = [], {}
    for number, body in objects:
        chunks.append(b"%d 0 obj\n%s\nendobj\n" % (number, body))
        offsets[number] = start
        start += len(chunks[-1])
    return b"".join(chunks), offsets


def ending(offsets: Mapping[int, int], trailer: str, start: int) -> bytes:
    """The cross-reference table and trailer that stand at `start`."""
    listed = tuple(sorted(offsets))
    table = _blank_table(listed) % tuple([offsets[number] for number in listed])
    return f"xref\n{table}trailer\n<<{trailer}>>\nstartxref\n{start}\n%%EOF\n".encode()


@lru_cache(maxsize=64)  # the stamps of a base have the same objects
def _blank_table(listed: tuple[int, ...]) -> str:
    # Object 0 also opens an update's table: some readers take a table without it for a damaged one.
    rows = [(0, "0000000000 65535 f \n"), *((number, "%010d 00000 n \n") for number in listed)]
    table = ""
    for _, run in groupby(enumerate(rows), lambda item: item[1][0] - item[0]):
        section = [row for _, row in run]
        table += f"{section[0][0]} {len(section)}\n" + "".join(entry for _, entry in section)
    return table


@dataclass(frozen=True)
class PdfPrefix:
    """A page's size in points, and the first bytes of a file: those that several bases can share."""

    width: float
    height: float
    data: bytes = HEADER
    offsets: tuple[int, ...] = ()
    """Where the objects in `data` begin, from number 1."""
    artwork: int | None = None
    """The number of an object that, when drawn, fills the unit square."""
    jpeg: tuple[int, int] | None = None
    """Where in `data` the artwork starts and ends, if it is one JPEG file."""
    layers: int | None = None
    """The number of the object that says which of the artwork's layers are hidden."""


class Objects:
    """The objects that follow those of a prefix."""

    def __init__(self, prefix: PdfPrefix) -> None:
        self.bodies: dict[int, bytes] = {}
        self.next = len(prefix.offsets) + 1

    def add(self, body: bytes | str = b"null") -> int:
        self.next += 1
        self.put(self.next - 1, body)
        return self.next - 1

    def put(self, number: int, body: bytes | str) -> None:
        self.bodies[number] = body.encode() if isinstance(body, str) else body
