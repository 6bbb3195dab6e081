"""The marks on a sample, a specimen and a draft, and the millimetre grid over a specimen."""

from dataclasses import replace
from math import atan2, degrees

from site_builder.diplomas.designs import phrases
from site_builder.diplomas.designs.design import Design
from site_builder.diplomas.designs.inputs import DesignInputs
from site_builder.diplomas.designs.ornaments import fill, placed, rule, stroke
from site_builder.diplomas.drawing.canvas import WHITE, Box, Canvas, Colour, LocatedText, Style
from site_builder.diplomas.drawing.fonts import with_fallbacks
from site_builder.diplomas.drawing.pdf_objects import MM
from site_builder.problems import Place

RED = Colour.of("#a3201a")
STEP, MAJOR_STEP = 10, 50
_MAGENTA = Colour.of("#d4007f")


def add_marks(design: Design, inputs: DesignInputs, sample: phrases.Phrase = phrases.SAMPLE) -> None:
    canvas, page = design.canvas, design.canvas.page
    scale = max(page.width, page.height) / 842
    style = Style(inputs.look.fonts["label"], 7.5 * scale**0.4, RED, features=("smcp",), tracking=0.06)
    if inputs.site.settings.sample:
        design.fixed += _tab(canvas, inputs.label(sample), style, style.size * 1.35)
    top = page.height - style.size * 1.35
    design.add_layer("specimen", _tab(canvas, inputs.label(phrases.MARKS["specimen"]), style, top))
    large = replace(style, faces=inputs.look.fonts["callsign"], size=110 * scale)
    across = canvas.text(inputs.label(phrases.MARKS["draft"]), large, 0, -large.size / 3, page.width * 0.85)
    slope = degrees(atan2(page.height, page.width)) * 0.7
    # The tab stays legible on artwork that swallows the pale lettering.
    tab = _tab(canvas, inputs.label(phrases.MARKS["draft"]), style, top)
    design.add_layer("draft", canvas.translucent(placed(across, *page.middle, slope), 0.22) + tab)


def _tab(canvas: Canvas, words: LocatedText, style: Style, y: float) -> str:
    middle = canvas.page.width / 2
    width = min(style.width(words.text), canvas.page.width * 0.8)
    box = Box(middle - width / 2 - style.size, y - style.size * 0.75, width + 2 * style.size, style.size * 1.5)
    drawing = fill(box.path, WHITE) + stroke(box.path, RED, 0.5)
    return drawing + canvas.text(words, style, middle, y - style.size * 0.28, width)


def grid(canvas: Canvas) -> str:
    page = canvas.page
    across, down = (range(STEP, int(side / MM) + 1, STEP) for side in (page.width, page.height))
    lines = [(x, rule(x * MM, 0, x * MM, page.height)) for x in across]
    lines += [(y, rule(0, page.height - y * MM, page.width, page.height - y * MM)) for y in down]
    drawing = ""
    # A white edge keeps the lines visible on dark artwork.
    for colour, extra, opacity in ((WHITE, 0.7, 0.4), (_MAGENTA, 0, 0.75)):
        strokes = (stroke(path, colour, extra + (0.25 if at % MAJOR_STEP else 0.8)) for at, path in lines)
        drawing += canvas.translucent("".join(strokes), opacity)
    labels = [(str(x), x * MM, page.height - 7) for x in across] + [(str(y), 10, page.height - y * MM) for y in down]
    labels += [
        (f"{x}, {y}", x * MM, page.height - y * MM) for x in across for y in down if not x % MAJOR_STEP + y % MAJOR_STEP
    ]
    style = Style(with_fallbacks("sans-semibold"), 7.5, _MAGENTA)
    for text, x, y in labels:
        width = style.width(text) + 3
        drawing += fill(Box(x - width / 2, y - 4.5, width, 9).path, WHITE)
        drawing += canvas.text(LocatedText(text, Place("")), style, x, y - 2.5, width)
    return drawing
