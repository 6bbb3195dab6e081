"""The marks on a sample, a specimen and a draft."""

from dataclasses import replace
from math import atan2, degrees

from site_builder.diplomas.designs import phrases
from site_builder.diplomas.designs.design import Design
from site_builder.diplomas.designs.guilloche import placed
from site_builder.diplomas.designs.inputs import DesignInputs
from site_builder.diplomas.designs.ornaments import fill, stroke
from site_builder.diplomas.drawing.canvas import Box, Canvas, LocatedText, Style
from site_builder.diplomas.drawing.colours import WHITE, Colour

RED = Colour.of("#a3201a")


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
