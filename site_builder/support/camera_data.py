"""Takes out of a picture what a camera or an editor noted in it: the place, the time, the device and its owner.

The note of which way is up stays. So do the exact pixels, except in AVIF.
"""

import io
import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from contextlib import suppress

_ORIENTATION = 0x0112
_EXIF = b"Exif\0\0"
_PNG = b"\x89PNG\r\n\x1a\n"
_PNG_PICTURE = frozenset(b"IHDR PLTE IDAT IEND tRNS cHRM gAMA iCCP sBIT sRGB cICP bKGD pHYs acTL fcTL fdAT".split())
_WEBP_PICTURE = (b"VP8 ", b"VP8L", b"VP8X", b"ALPH", b"ANIM", b"ANMF", b"ICCP")
_WEBP_HAS_EXIF, _WEBP_HAS_XMP = 0x08, 0x04
# By marker: how the notes begin that say how a JPEG's colours are coded.
_JPEG_COLOURS = {0xE0: b"JFIF\0", 0xE2: b"ICC_PROFILE\0", 0xEE: b"Adobe"}
_JPEG_NOTES = {*range(0xE0, 0xF0), 0xFE}
_END_OF_JPEG = 0xD9
_MARKER = re.compile(rb"\xff([^\x00\x01\xd0-\xd8\xff])")
_EMBEDDED_NOTE = re.compile(rb"\xff[\xe1\xed](..)(?=Exif\0|http://ns\.adobe\.com/x|Photoshop 3\.0\0)", re.DOTALL)
_XMP_START, _XMP_END = b"<x:xmpmeta", b"</x:xmpmeta>"
_TIFF_STARTS = (b"II*\0", b"MM\0*")


def without_camera_data(data: bytes) -> bytes:
    """Cleans a JPEG, PNG, WebP, GIF, AVIF, TIFF or PDF file. Any other comes back as it is."""
    if data.startswith(b"\xff\xd8\xff"):
        return b"".join(_jpeg_parts(data))
    if data.startswith(_PNG):
        return b"".join(_png_parts(data))
    if data[:4] + data[8:12] == b"RIFFWEBP":
        chunks = b"".join(_webp_chunks(data))
        return b"RIFF" + struct.pack("<I", len(chunks) + 4) + b"WEBP" + chunks
    if data[4:12] in (b"ftypavif", b"ftypavis") or data.startswith(_TIFF_STARTS):
        return _saved_anew(data)
    return _blanked(data) if data.startswith((b"GIF8", b"%PDF-")) else data


def _only_orientation(exif: bytes) -> bytes:
    """Gives the TIFF form of a note that holds nothing else. It is empty for an upright picture."""
    from PIL import Image

    notes = Image.Exif()
    with suppress(SyntaxError, ValueError, OSError, struct.error), warnings.catch_warnings(action="ignore"):
        notes.load(exif)
        if (turn := notes.get(_ORIENTATION, 1)) in range(2, 9):
            return b"MM\0*" + struct.pack(">IHHHIHHI", 8, 1, _ORIENTATION, 3, 1, int(turn), 0, 0)
    return b""


def _jpeg_parts(data: bytes) -> Iterator[bytes]:
    """Stops at the picture's end, after which phones keep previews and films with notes of their own."""
    at = 0
    while found := _MARKER.search(data, at):
        yield data[at : found.start()]
        marker, start = found[1][0], found.end() + 2
        if marker == _END_OF_JPEG:
            yield found[0]
            return
        at = found.end() + max(int.from_bytes(data[found.end() : start]), 2)
        if marker not in _JPEG_NOTES or (marker in _JPEG_COLOURS and data.startswith(_JPEG_COLOURS[marker], start)):
            yield data[found.start() : at]
        elif data.startswith(_EXIF, start) and (note := _only_orientation(data[start:at])):
            yield b"\xff\xe1" + struct.pack(">H", len(_EXIF + note) + 2) + _EXIF + note
    yield data[at:]


def _png_parts(data: bytes) -> Iterator[bytes]:
    yield _PNG
    at, kind = len(_PNG), b""
    while at < len(data) and kind != b"IEND":
        kind, end = data[at + 4 : at + 8], at + 12 + int.from_bytes(data[at : at + 4])
        if kind in _PNG_PICTURE:
            yield data[at:end]
        elif kind == b"eXIf" and (note := _only_orientation(data[at + 8 : end - 4])):
            yield struct.pack(">I", len(note)) + kind + note + struct.pack(">I", zlib.crc32(kind + note))
        at = end


def _webp_chunks(data: bytes) -> list[bytes]:
    chunks, at, note = [], 12, b""
    while at < len(data):
        kind, size = data[at : at + 4], int.from_bytes(data[at + 4 : at + 8], "little")
        end = at + 8 + size + size % 2
        if kind in _WEBP_PICTURE:
            chunks.append(data[at:end])
        elif kind == b"EXIF":
            note = _only_orientation(data[at + 8 : at + 8 + size])
        at = end
    if chunks and chunks[0].startswith(b"VP8X") and chunks[0][8:]:
        flags = chunks[0][8] & ~_WEBP_HAS_XMP & ~_WEBP_HAS_EXIF | (_WEBP_HAS_EXIF if note else 0)
        chunks[0] = chunks[0][:8] + bytes([flags]) + chunks[0][9:]
        chunks += [b"EXIF" + struct.pack("<I", len(note)) + note] if note else []
    return chunks


def _blanked(data: bytes) -> bytes:
    """Overwrites the notes of the file and of the photos inside it, so that nothing else moves."""
    clean, at = bytearray(data), 0
    for found in _EMBEDDED_NOTE.finditer(data):
        end = min(found.start(1) + int.from_bytes(found[1]), len(data))
        clean[found.end() : end] = bytes(max(end - found.end(), 0))
    while (start := clean.find(_XMP_START, at)) >= 0 and (end := clean.find(_XMP_END, start)) >= 0:
        at = end + len(_XMP_END)
        clean[start:at] = b" " * (at - start)
    return bytes(clean)


def _saved_anew(data: bytes) -> bytes:
    """Saves only the pixels of a picture whose notes cannot be cut out, if it has any from a camera."""
    from PIL import ExifTags, Image, ImageOps

    telling = {ExifTags.Base.Make, ExifTags.Base.Model, ExifTags.Base.XMLPacket, *ExifTags.IFD}
    with (
        suppress(OSError, ValueError, SyntaxError, Image.DecompressionBombError),
        Image.open(io.BytesIO(data)) as image,
    ):
        if telling.intersection(image.getexif()) or image.info.get("xmp"):
            upright, file = ImageOps.exif_transpose(image), io.BytesIO()
            upright.info = {key: value for key, value in upright.info.items() if key == "icc_profile"}
            upright.save(file, image.format)
            return file.getvalue()
    return data
