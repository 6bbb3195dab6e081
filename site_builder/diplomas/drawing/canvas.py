"""One base while it is being drawn: its fonts and other resources, and the setting of text.

Drawings are strings of PDF operators. Lengths are in points, from the bottom left corner.
"""

import unicodedata
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import NamedTuple

from site_builder.diplomas.drawing.fonts import EM, Glyph, Typeface, emoji_in
from site_builder.diplomas.drawing.pdf_objects import Objects, PdfPrefix, numbers, stream
from site_builder.problems import Place, Problems
from site_builder.standings.numbering.numbers import and_more
from site_builder.support.contrast import contrast_ratio

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
_WIDE_TRACKING = 0.04
_LINES_REMEMBERED = 30_000
_code = cache("{:04x}".format)


class Colour(NamedTuple):
    red: float
    green: float
    blue: float

    @classmethod
    def of(cls, text: str) -> "Colour":
        """Reads a colour of the form #1d4e89."""
        return cls(*(byte / 255 for byte in bytes.fromhex(text[1:])))

    def __str__(self) -> str:
        return _operands(self)

    def towards(self, other: "Colour", share: float) -> "Colour":
        return Colour(*(mine + (theirs - mine) * share for mine, theirs in zip(self, other, strict=True)))

    def contrast(self, other: "Colour") -> float:
        return contrast_ratio(self, other)

    def readable_on(self, background: "Colour", contrast: float) -> "Colour":
        """Darkened, or on a dark background lightened, just enough."""
        extreme = max(BLACK, WHITE, key=background.contrast)
        shades = (self.towards(extreme, step / 25) for step in range(25))
        return next((shade for shade in shades if shade.contrast(background) >= contrast), extreme)


@cache
def _operands(colour: Colour) -> str:
    return numbers(*colour, places=3)


BLACK = Colour(0, 0, 0)
WHITE = Colour(1, 1, 1)


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def top(self) -> float:
        return self.y + self.height

    @property
    def middle(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    @property
    def path(self) -> str:
        return f"{numbers(*self)} re"

    def inset(self, by: float) -> "Box":
        return Box(self.x + by, self.y + by, self.width - 2 * by, self.height - 2 * by)

    def holding(self, name: str) -> str:
        """Draws an object that fills the unit square into this box."""
        return f"q {numbers(self.width, 0, 0, self.height, self.x, self.y)} cm/{name} Do Q\n"


class LocatedText(NamedTuple):
    """Text, and the line of the site's files to report if it cannot be drawn."""

    text: str
    source: Place


@dataclass(frozen=True)
class Style:
    faces: tuple[Typeface, ...]
    """The first that has every letter of a text sets it."""
    size: float
    colour: Colour
    tracking: float = 0
    """Room added between letters, as a share of their size."""
    features: tuple[str, ...] = ()

    def sized(self, size: float) -> "Style":
        return replace(self, size=size)

    def width(self, text: str) -> float:
        return _set(text, self.faces, self.features, self.tracking).length * self.size


class _SetText(NamedTuple):
    """A line, as far as it depends on neither its size nor its place."""

    face: Typeface
    glyphs: list[Glyph]
    lacking: list[str]
    length: float
    """For letters of size 1."""
    operators: str | None
    """None if a glyph is raised, which is given in points."""
    text: str
    left_out: list[str]
    """The emoji that no font has, and that `text` is without."""


@lru_cache(_LINES_REMEMBERED)  # numbers and callsigns come again in every award and every event
def _set(text: str, faces: tuple[Typeface, ...], features: tuple[str, ...], tracking: float) -> _SetText:
    face, left_out = faces[0], []
    if lacking := face.lacks(text):
        left_out = sorted(char for char in emoji_in(text) if all(face.lacks(char) for face in faces))
        if left_out:
            text = " ".join("".join(char for char in text if char not in left_out).split())
        face = next((face for face in faces[:-1] if not face.lacks(text)), faces[-1])
        lacking = face.lacks(text)
    glyphs = face.shape(text, features)
    length = sum([glyph.advance for glyph in glyphs]) / EM + tracking * max(len(glyphs) - 1, 0)
    operators = None if any(glyph.rise for glyph in glyphs) else _text_operators(glyphs, round(tracking * EM), 1)
    return _SetText(face, glyphs, lacking, length, operators, text, left_out)


class Canvas:
    def __init__(self, prefix: PdfPrefix, problems: Problems) -> None:
        self.prefix = prefix
        self.page = Box(0, 0, prefix.width, prefix.height)
        self.objects = Objects(prefix)
        self.resources = self.objects.add()
        self._problems = problems
        self._named: dict[str, dict[str, str]] = defaultdict(dict)
        self._forms: dict[tuple[str, str], str] = {}
        self._fonts: dict[Typeface, tuple[str, dict[int, str]]] = {}

    def name(self, kind: str, value: str) -> str:
        """The name under which drawings find a resource."""
        names = self._named[kind]
        return names.setdefault(value, f"{kind[0]}{len(names)}")

    def xobject(self, number: int) -> str:
        return self.name("XObject", f"{number} 0 R")

    def form(self, drawing: str, bounds: Box | None = None) -> str:
        """Stores a drawing once, and returns the operator that repeats it."""
        box = bounds or self.page
        entries = f"/Subtype/Form/BBox[{numbers(box.x, box.y, box.right, box.top)}]/Resources {self.resources} 0 R"
        if (drawing, entries) not in self._forms:
            self._forms[drawing, entries] = f"/{self.xobject(self.objects.add(stream(drawing, entries)))} Do\n"
        return self._forms[drawing, entries]

    def forms_in(self, drawing: str) -> dict[str, str]:
        """The stored drawings that this one repeats, by name."""
        return {use[1:].split()[0]: stored for (stored, _), use in self._forms.items() if use in drawing}

    def faces(self) -> dict[str, Typeface]:
        """The fonts, by the name under which drawings find them."""
        return {name: face for face, (name, _) in self._fonts.items()}

    def translucent(self, drawing: str, opacity: float) -> str:
        return f"q/{self.name('ExtGState', f'<</ca {opacity}/CA {opacity}>>')} gs {drawing} Q\n"

    def artwork(self) -> str:
        return self.page.holding(self.xobject(self.prefix.artwork)) if self.prefix.artwork else ""

    def text(self, words: LocatedText, style: Style, x: float, y: float, width: float, align: float = CENTRE) -> str:
        """One line, which shrinks if it is wider than `width`."""
        line = _set(words.text, style.faces, style.features, style.tracking)
        face, glyphs, lacking, length, operators, text, left_out = line
        if left_out:
            self._problems.add_warning(words.source, "emoji_left_off_diploma", characters=left_out[:10])
        if lacking:
            self._report(face, lacking, words.source)
        if not glyphs:
            return ""
        font, used = self._fonts.get(face) or self._fonts.setdefault(face, (f"F{len(self._fonts)}", {}))
        for glyph in glyphs:
            if not used.get(glyph.id):
                used[glyph.id] = glyph.text
        size = min(style.size, width / length) if length > 0 else style.size
        operators = operators or _text_operators(glyphs, round(style.tracking * EM), size)
        if style.tracking >= _WIDE_TRACKING:  # else readers would take the gaps for spaces
            operators = f"/Span<</ActualText<feff{text.encode('utf-16-be').hex()}>>>BDC{operators} EMC"
        return (
            f"BT/{font} {numbers(size)} Tf {style.colour} rg {numbers(x - align * length * size, y)} Td{operators} ET\n"
        )

    def _report(self, face: Typeface, missing: list[str], source: Place) -> None:
        named = [f"'{char}' (U+{ord(char):04X} {unicodedata.name(char, 'unnamed')})" for char in missing[:3]]
        letters = and_more(named, len(missing) - len(named))
        self._problems.add_error(source, "font_lacks_letters", font=face.name, letters=letters, characters=missing[:10])

    def finish(self) -> None:
        """Embeds the fonts. No text may be set after this."""
        fonts = "".join(f"/{name} {face.embed(self.objects, used)} 0 R" for face, (name, used) in self._fonts.items())
        others = "".join(
            f"/{kind}<<{''.join(f'/{name} {value}' for value, name in names.items())}>>"
            for kind, names in self._named.items()
        )
        self.objects.put(self.resources, f"<</Font<<{fonts}>>{others}>>")


def _text_operators(glyphs: list[Glyph], tracking: int, size: float) -> str:
    operators, gap = "[<", 0
    for number, _, width, advance, shift, rise in glyphs:
        if gap + shift:
            operators += f">{-gap - shift}<"
        if rise:  # an accent that is a glyph of its own
            operators += f">]TJ {numbers(rise * size / EM)} Ts[<{_code(number)}>]TJ 0 Ts[<"
        else:
            operators += _code(number)
        gap = advance - width - shift + tracking
    return operators + ">]TJ"
