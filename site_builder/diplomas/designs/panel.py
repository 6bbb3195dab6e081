"""The panel that makes a diploma legible on any artwork, while the organiser has placed nothing."""

from collections.abc import Iterator

from site_builder.config.awards import Award
from site_builder.diplomas.designs import phrases
from site_builder.diplomas.designs.column import CAP_HEIGHT, Row, paragraph, set_column
from site_builder.diplomas.designs.design import CALLSIGN_FEATURES, Design, Slot
from site_builder.diplomas.designs.inputs import DesignInputs, on_one_line
from site_builder.diplomas.designs.ornaments import fill, stroke
from site_builder.diplomas.drawing.canvas import Box, LocatedText, Style
from site_builder.diplomas.drawing.colours import BLACK
from site_builder.diplomas.drawing.stamping import QrCode
from site_builder.diplomas.holders import measure_of

WIDTH, HEIGHT = 520, 168
QR_SIDE = 78


def add_panel(design: Design, inputs: DesignInputs, award: Award, left_out: set[str]) -> None:
    canvas, fonts = design.canvas, inputs.look.fonts
    colours = inputs.look.palette(inputs.event.rules.colour, "standard")
    unit = min(canvas.page.width * 0.88 / WIDTH, canvas.page.height * 0.4 / HEIGHT, max(canvas.page) / 842)
    box = Box((canvas.page.width - WIDTH * unit) / 2, 40 * unit, WIDTH * unit, HEIGHT * unit)
    design.fixed += canvas.translucent(fill(box.path, colours.paper), 0.93)
    design.fixed += stroke(box.inset(5 * unit).path, colours.ink, unit)
    design.fixed += stroke(box.inset(7.5 * unit).path, colours.ink, 0.3 * unit)
    column = design.link = box.inset(20 * unit)
    if "qr" not in left_out:
        side = QR_SIDE * unit
        design.link = Box(column.right - side, box.middle[1] - side / 2, side, side)
        design.qr = QrCode(design.link, BLACK)
        column = column._replace(width=column.width - side - 10 * unit)
    source = inputs.setting(award, "artwork")[1]
    wanted = ["number", *(["place"] if award.top else []), measure_of(inputs.event, award), "date"]
    facts = [value for value in wanted if value not in left_out]

    def slot(value: str, style: Style, x: float, y: float, width: float) -> str:
        design.add_slot(Slot(LocatedText(f"{{{value}}}", source), style, x, y, width))
        return ""

    def rows(scale: float) -> Iterator[Row]:
        size = scale * unit
        if "award" not in left_out:
            title = Style(fonts["heading"], 16 * size, colours.ink)
            yield paragraph(canvas, on_one_line(inputs.award_title(award)), title, column.width, 0)
        call = Style(fonts["callsign"], 54 * size, colours.deep_ink, features=CALLSIGN_FEATURES)
        yield Row(12 * unit, call.size * CAP_HEIGHT, lambda x, y: slot("callsign", call, x, y, column.width))
        if "event" not in left_out:
            title = Style(fonts["text"], 12.5 * size, colours.text)
            yield paragraph(canvas, on_one_line(inputs.event_title()), title, column.width, 13 * unit)
        if award.endorsements and "endorsements" not in left_out:
            line = Style(fonts["heading"], 11 * size, colours.ink)
            yield Row(8 * unit, line.size * CAP_HEIGHT, lambda x, y: slot("endorsements", line, x, y, column.width))
        figures = Style(fonts["heading"], 14 * size, colours.ink)
        label = Style(fonts["label"], 7.5 * size, colours.soft, 0.06, ("smcp",))

        def draw_facts(middle: float, y: float) -> str:
            width, drawing = column.width / max(len(facts), 3), ""
            for index, value in enumerate(facts):
                x = middle + width * (index - (len(facts) - 1) / 2)
                slot(value, figures, x, y + 11 * size, width * 0.9)
                drawing += canvas.text(inputs.label(phrases.LABELS[value]), label, x, y, width * 0.9)
            return drawing

        yield Row(12 * unit, 21 * size, draw_facts)

    design.fixed += set_column(lambda scale: list(rows(scale)), column)
