"""Fonts: shaped and subset by HarfBuzz, and embedded so that their text can be selected."""

import hashlib
import importlib
import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import pairwise
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

import uharfbuzz as hb

from site_builder.diplomas.drawing.pdf_objects import Objects, stream

EM = 1000
_WEIGHTS = {"": "Regular", "italic": "It", "bold-italic": "BoldIt"}
_UNUSED_TABLES = (b"GSUB", b"GPOS", b"GDEF", b"BASE", b"kern", b"COLR", b"CPAL", b"SVG ")
_CMAP = """/CIDInit/ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def/CMapName/Adobe-Identity-UCS def/CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
%s
endcmap CMapName currentdict/CMap defineresource pop end end"""
_CMAP_BLOCK = 100
_SUBSETS_REMEMBERED = 16
_NUMBER, _CLUSTER, _POSITION = map(attrgetter, ("codepoint", "cluster", "position"))


class Glyph(NamedTuple):
    """Lengths are in thousandths of the letters' size."""

    id: int
    text: str
    width: int
    advance: int
    """The width after kerning."""
    shift: int
    rise: int


class Typeface:
    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data
        self._face = hb.Face(data)
        self._font = hb.Font(self._face)
        self._font.scale = (EM, EM)
        self._letters = frozenset(map(chr, self._face.unicodes))
        # Lines share these, since most have the same few letters with the same kerning.
        self._placed = cache(self._place)
        self._program = lru_cache(_SUBSETS_REMEMBERED)(self._make_program)
        self._is_truetype = "glyf" in self._face.table_tags

    @property
    def is_usable(self) -> bool:
        has_outlines = self._is_truetype or "CFF " in self._face.table_tags
        return has_outlines and bool(self._letters) and bool(self._subset([0]))

    def lacks(self, text: str) -> list[str]:
        if self._letters.issuperset(text):
            return []
        return sorted(char for char in set(text) - self._letters if not char.isspace() and not _is_invisible(char))

    def shape(self, text: str, features: tuple[str, ...] = ()) -> list[Glyph]:
        """A feature is an OpenType tag, with a minus before it to turn it off."""
        if not text.isprintable() or not text.isascii():
            text = "".join(" " if char.isspace() else char for char in text if not _is_invisible(char))
        if not text:
            return []
        buffer = hb.Buffer()
        buffer.add_codepoints(list(map(ord, text)))
        buffer.language = "und"  # else the computer's language would pick letter forms
        buffer.guess_segment_properties()
        hb.shape(self._font, buffer, _switches(features))
        infos = buffer.glyph_infos
        texts = _texts_of(text, list(map(_CLUSTER, infos)))
        return list(map(self._placed, map(_NUMBER, infos), texts, map(_POSITION, buffer.glyph_positions)))

    def _place(self, number: int, text: str, position: tuple[int, int, int, int]) -> Glyph:
        shift, rise, advance, _ = position
        return Glyph(number, text, self._font.get_glyph_h_advance(number), advance, shift, rise)

    def glyph(self, number: int) -> Glyph:
        width = self._font.get_glyph_h_advance(number)
        return Glyph(number, "", width, width, 0, 0)

    def draw(self, glyph: int, pen: object) -> None:
        """Draws a glyph with a pen that has the methods of fontTools' pens."""
        self._font.draw_glyph_with_pen(glyph, pen)

    def embed(self, objects: Objects, texts: dict[int, str]) -> int:
        """Add the font with only these glyphs, each with the text that it stands for."""
        ids = sorted(texts)
        tag, program = self._program(tuple(ids))
        name = f"{tag}+{re.sub(r'[^A-Za-z0-9-]', '', self._face.get_name(6) or '') or 'Font'}"
        if self._is_truetype:
            kind, file = "CIDFontType2/CIDToGIDMap/Identity", f"FontFile2 {objects.add(program)}"
        else:
            kind, file = "CIDFontType0", f"FontFile3 {objects.add(program)}"
        descriptor = objects.add(
            f"<</Type/FontDescriptor/FontName/{name}/Flags 4/FontBBox[-200 -300 1200 1000]/ItalicAngle 0"
            f"/Ascent 800/Descent -200/CapHeight 670/StemV 80/{file} 0 R>>"
        )
        widths = "".join(f"{glyph}[{self._font.get_glyph_h_advance(glyph)}]" for glyph in ids)
        descendant = objects.add(
            f"<</Type/Font/Subtype/{kind}/BaseFont/{name}/FontDescriptor {descriptor} 0 R/W[{widths}]"
            "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>>>"
        )
        return objects.add(
            f"<</Type/Font/Subtype/Type0/BaseFont/{name}/Encoding/Identity-H/DescendantFonts[{descendant} 0 R]"
            f"/ToUnicode {objects.add(stream(_to_unicode(texts)))} 0 R>>"
        )

    def _make_program(self, ids: tuple[int, ...]) -> tuple[str, bytes]:
        """The tag that names the subset, and its stream."""
        program = self._subset(list(ids))
        tag = "".join(chr(ord("A") + byte % 26) for byte in hashlib.sha256(program).digest()[:6])
        return tag, stream(program, f"/Length1 {len(program)}" if self._is_truetype else "/Subtype/OpenType")

    def _subset(self, ids: list[int]) -> bytes:
        wanted: Any = hb.SubsetInput()
        wanted.glyph_set.update(hb.Set(ids))
        wanted.drop_table_tag_set.update(hb.Set(map(int.from_bytes, _UNUSED_TABLES)))
        flags = hb.SubsetFlags
        # Glyphs keep their numbers, so that text can be set before the subset is known.
        wanted.flags = flags.RETAIN_GIDS | flags.NO_HINTING | flags.NO_LAYOUT_CLOSURE | flags.CFF_IDENTITY_CHARSET
        if self._face.has_var_data:
            wanted.pin_all_axes_to_default(self._face)
        try:
            return bytes(hb.subset(self._face, wanted).blob.data)
        except RuntimeError:
            return b""


def _texts_of(text: str, clusters: list[int]) -> Iterable[str]:
    """What each glyph stands for. The first glyph of a cluster has all of its characters."""
    if clusters == list(range(len(text))):
        return text
    starts = sorted(set(clusters))
    texts = {start: text[start:end] for start, end in pairwise([*starts, len(text)])}
    return [texts.pop(cluster, "") for cluster in clusters]


@cache
def _switches(features: tuple[str, ...]) -> dict[str, bool]:
    return {tag.lstrip("-"): tag[0] != "-" for tag in features}


def _is_invisible(char: str) -> bool:
    """Soft hyphens, direction marks and their like, which come along with pasted text."""
    return not char.isascii() and (unicodedata.category(char) == "Cf" or "\ufe00" <= char <= "\ufe0f")


def emoji_in(text: str) -> set[str]:
    """Finds the little pictures in a text, with the marks that colour or frame them."""
    if text.isascii():
        return set()
    return {
        char
        for char, following in zip(text, text[1:] + " ", strict=False)
        if unicodedata.category(char) in ("So", "Me") or "\U0001f000" <= char <= "\U0001faff" or following == "\ufe0f"
    }


def _to_unicode(texts: dict[int, str]) -> str:
    pairs = [f"<{glyph:04x}> <{text.encode('utf-16-be').hex()}>" for glyph, text in sorted(texts.items()) if text]
    blocks = (pairs[start : start + _CMAP_BLOCK] for start in range(0, len(pairs), _CMAP_BLOCK))
    return _CMAP % "\n".join("\n".join([f"{len(block)} beginbfchar", *block, "endbfchar"]) for block in blocks)


def built_in_file(name: str) -> Path:
    """One of config.diplomas.FONTS."""
    family, _, weight = name.partition("-")
    folder = Path(importlib.import_module(f"font_source_{family}_pro").font_directory)
    return folder / f"Source{family.title()}Pro-{_WEIGHTS.get(weight, weight.title())}.ttf"


@cache
def built_in(name: str) -> Typeface:
    return Typeface(name, built_in_file(name).read_bytes())


def with_fallbacks(name: str) -> tuple[Typeface, ...]:
    """A built-in font, then those to use where it lacks a letter: the italics have no Cyrillic or Greek."""
    upright = name.removesuffix("-italic")
    return tuple(built_in(choice) for choice in dict.fromkeys((name, upright, upright.replace("serif", "sans"))))
