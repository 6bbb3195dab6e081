"""A diploma on the organiser's artwork: fields where they were placed, and a panel until the callsign is."""

from collections.abc import Iterator
from dataclasses import replace

from site_builder.config.awards import Award
from site_builder.config.diplomas import PLACEHOLDER, Fields, NameField, QrSpot, Spot, TextSpot
from site_builder.diplomas.designs import phrases
from site_builder.diplomas.designs.design import (
    CALLSIGN_FEATURES,
    CAP_HEIGHT,
    LEADING,
    Design,
    NameSpot,
    Row,
    Slot,
    fill_in,
    paragraph,
    set_column,
)
from site_builder.diplomas.designs.inputs import DesignInputs, on_one_line
from site_builder.diplomas.designs.ornaments import fill, stroke
from site_builder.diplomas.drawing.artwork import Artwork
from site_builder.diplomas.drawing.canvas import (
    BLACK,
    CENTRE,
    LEFT,
    RIGHT,
    WHITE,
    Box,
    Canvas,
    Colour,
    LocatedText,
    Style,
)
from site_builder.diplomas.drawing.pdf_objects import MM, PdfPrefix
from site_builder.diplomas.drawing.stamping import QrCode
from site_builder.diplomas.holders import measure_of
from site_builder.problems import Place
from site_builder.problems.messages import Message

WIDTH, HEIGHT = 520, 168
QR_SIDE = 78
EDGE = 6 * MM
"""How near text may come to the edge of the page before it shrinks."""
_ALIGN = {"left": LEFT, "centre": CENTRE, "right": RIGHT}
_CALLSIGN_SIZE, _NAME_SIZE, _TEXT_SIZE, _SMALLEST = 60, 24, 18, 5
_USUAL_NAME = 7
"""Its length, in sizes of its letters."""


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
        if award.is_endorsed and "endorsements" not in left_out:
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


def _shows(spot: TextSpot, name: str) -> bool:
    wordings = spot.text.values() if isinstance(spot.text, dict) else [spot.text or f"{{{name}}}"]
    return all(name in PLACEHOLDER.findall(wording.lower()) for wording in wordings)


class Overlay:
    def __init__(self, inputs: DesignInputs, award: Award, artwork: Artwork, prefix: PdfPrefix) -> None:
        self._inputs, self._award, self._artwork = inputs, award, artwork
        self._canvas = Canvas(prefix, inputs.problems)
        self._design = Design(self._canvas, self._canvas.artwork())

    def design(self) -> Design:
        fields = dict(self._fields())
        name_field = fields.pop("name", None)
        texts, _ = self._inputs.setting(self._award, "texts")
        own = self._award if self._award.texts is not None else None
        spots = [(name, *found) for name, found in fields.items()]
        spots += [("", spot, self._inputs.place(own, "texts", index)) for index, spot in enumerate(texts or ())]
        visible = [(name, spot, source) for name, spot, source in spots if spot.show]
        placed = [(name, spot, source) for name, spot, source in visible if self._is_placed(name, spot, source)]
        named = {value for name, spot, _ in placed for value in self._values_in(name, spot)}
        if "callsign" not in named:
            hidden = {name for name, (spot, _) in fields.items() if not spot.show}
            add_panel(self._design, self._inputs, self._award, named | hidden)
        elif self._award.is_endorsed and "endorsements" not in named:
            key = "endorsements" if self._award.endorsements else "step"
            self._inputs.problems.add_warning(self._inputs.place(self._award, key), "endorsements_not_shown")
        for name, spot, source in placed:
            if isinstance(spot, QrSpot):
                self._add_qr(spot, source)
            elif isinstance(spot, TextSpot) and (self._award.top or "place" not in self._values_in(name, spot)):
                self._add_text(name, spot, source)
        self._add_name(*name_field or (NameField(), self._inputs.place(None, "fields")))
        return self._design

    def _add_name(self, spot: Spot, source: Place) -> None:
        assert isinstance(spot, NameField)
        if not spot.show:
            return
        faces = self._inputs.font(spot.font, source) if spot.font else self._inputs.look.fonts["heading"]
        if not spot.model_fields_set - {"show", "font"}:
            # Only the room that a callsign takes is known to be free.
            self._design.add_name_under_callsign(faces, widest=3.7)
        elif self._is_placed("name", spot, source):
            align, (x, y), size = _ALIGN[spot.align], self._point(spot), spot.size or _NAME_SIZE
            width = self._width(spot, x)
            length = min(width, size * _USUAL_NAME)
            area = Box(x - align * length, y, length, size * CAP_HEIGHT)
            colour = Colour.of(spot.colour) if spot.colour else self._legible_on(area)
            self._design.name = NameSpot(Style(faces, size, colour), x, y, width, align)

    def _fields(self) -> Iterator[tuple[str, tuple[Spot, Place]]]:
        for name in Fields.model_fields:
            general, own = (getattr(look.fields, name) for look in (self._inputs.event.rules.diplomas, self._award))
            if own:
                changes = {"show": True} | own.model_dump(exclude_unset=True)
                spot = (general or own).model_copy(update=changes)
                yield name, (spot, self._inputs.place(self._award, "fields", name))
            elif general:
                yield name, (general, self._inputs.place(None, "fields", name))

    def _values_in(self, name: str, spot: Spot) -> set[str]:
        if not isinstance(spot, TextSpot):
            return {name}
        return {name, *(value.lower() for line in self._lines(name, spot) for value in PLACEHOLDER.findall(line))}

    def _is_placed(self, name: str, spot: Spot, source: Place) -> bool:
        problems, what = self._inputs.problems, f"'{name}'" if name else Message("this_artwork_text")
        width, height = self._canvas.page.width / MM, self._canvas.page.height / MM
        if isinstance(spot, TextSpot) and not name and not spot.text:
            problems.add_error(source, "artwork_text_empty")
        elif isinstance(spot, TextSpot) and name and not _shows(spot, name):
            problems.add_error(source, "field_not_in_its_text", name=name)
        elif spot.x is None or spot.y is None:
            problems.add_error(source, "field_without_position", what=what)
        elif spot.x > width or spot.y > height:
            problems.add_error(source, "field_outside_artwork", what=what, width=round(width), height=round(height))
        else:
            return True
        return False

    def _point(self, spot: Spot) -> tuple[float, float]:
        return (spot.x or 0) * MM, self._canvas.page.height - (spot.y or 0) * MM

    def _add_qr(self, spot: QrSpot, source: Place) -> None:
        (x, top), side = self._point(spot), spot.size * MM
        box = Box(x - _ALIGN[spot.align] * side, top - side, side, side)
        if min(box.x, box.y, self._canvas.page.width - box.right) < -1:
            self._inputs.problems.add_error(source, "qr_code_outside_page")
        colour = Colour.of(spot.colour) if spot.colour else BLACK
        if colour.contrast(WHITE) < 3:
            self._inputs.problems.add_warning(source, "qr_code_too_light")
        self._design.qr, self._design.link = QrCode(box, colour), box

    def _add_text(self, name: str, spot: TextSpot, source: Place) -> None:
        inputs, align, (x, y) = self._inputs, _ALIGN[spot.align], self._point(spot)
        has_call = "callsign" in self._values_in(name, spot)
        faces = (
            inputs.font(spot.font, source) if spot.font else inputs.look.fonts["callsign" if has_call else "heading"]
        )
        size = spot.size or (_CALLSIGN_SIZE if name == "callsign" else _TEXT_SIZE)
        style = Style(faces, size, BLACK, features=CALLSIGN_FEATURES if has_call else ())
        width = self._width(spot, x)
        for line in self._lines(name, spot):
            natural = style.width(PLACEHOLDER.sub("000000" if has_call else "000", line))
            length = min(natural, width)
            if natural * _SMALLEST > width * max(size, _SMALLEST):
                inputs.problems.add_warning(source, "artwork_text_too_small")
            area = Box(x - align * length, y, length, size * CAP_HEIGHT)
            coloured = replace(style, colour=Colour.of(spot.colour) if spot.colour else self._legible_on(area))
            if PLACEHOLDER.search(line):
                self._design.add_slot(Slot(LocatedText(line, source), coloured, x, y, width, align))
            else:
                self._design.fixed += self._canvas.text(LocatedText(line, source), coloured, x, y, width, align)
            if has_call and not self._design.qr:
                self._design.link = area
            y -= size * LEADING

    def _lines(self, name: str, spot: TextSpot) -> list[str]:
        """A text's lines, with the titles filled in. Each language's wording stands on a line of its own."""
        versions = []
        for language in self._inputs.languages:
            titles = {"award": self._award.title, "event": self._inputs.event.rules.title}
            wording = language.text(spot.text or f"{{{name}}}")
            versions.append(fill_in(wording, {key: language.text(title) for key, title in titles.items()}))
        # One wording for all languages is in one language, and so are the titles within it.
        is_one = isinstance(spot.text, str) and not PLACEHOLDER.fullmatch(spot.text)
        return "\n".join(dict.fromkeys(versions[:1] if is_one else versions)).splitlines()

    def _width(self, spot: TextSpot | NameField, x: float) -> float:
        return min(spot.width * MM if spot.width else float("inf"), self._room(x, _ALIGN[spot.align]))

    def _room(self, x: float, align: float) -> float:
        left, right = x, self._canvas.page.width - x
        room = {LEFT: right, CENTRE: 2 * min(left, right), RIGHT: left}[align]
        return max(room - EDGE * (2 if align == CENTRE else 1), room * 0.8, 1)

    def _legible_on(self, area: Box) -> Colour:
        background = self._artwork.colour_under(area)
        dark = self._inputs.look.palette(self._inputs.event.rules.colour, "standard").deep
        return dark if dark.contrast(background) >= 4.5 else max(BLACK, WHITE, key=background.contrast)
