"""A millimetre grid over a specimen, to read off where fields should stand."""

from site_builder.diplomas.designs.ornaments import fill, rule, stroke
from site_builder.diplomas.drawing.canvas import Box, Canvas, LocatedText, Style
from site_builder.diplomas.drawing.colours import WHITE, Colour
from site_builder.diplomas.drawing.fonts import with_fallbacks
from site_builder.diplomas.drawing.pdf_objects import MM

STEP, MAJOR_STEP = 10, 50
_MAGENTA = Colour.of("#d4007f")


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
        drawing += canvas.text(LocatedText(text, ("", 1)), style, x, y - 2.5, width)
    return drawing
