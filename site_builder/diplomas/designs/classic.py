"""The built-in diploma: A4, landscape, and richer for each level of award."""

import re
from collections.abc import Iterator
from dataclasses import replace
from urllib.parse import urlsplit

from site_builder.config.awards import Award, replaced_by
from site_builder.config.diplomas import Level
from site_builder.config.event import Event
from site_builder.diplomas.designs import phrases
from site_builder.diplomas.designs.design import CALLSIGN_FEATURES, CAP_HEIGHT, Design, Row, Slot, paragraph, set_column
from site_builder.diplomas.designs.inputs import DesignInputs, on_one_line
from site_builder.diplomas.designs.ornaments import LEVEL_STYLES, Ornaments, fill, placed, rule, star, stroke
from site_builder.diplomas.drawing.canvas import BLACK, RIGHT, WHITE, Box, Canvas, Colour, LocatedText, Style
from site_builder.diplomas.drawing.pdf_objects import A4, PdfPrefix
from site_builder.diplomas.drawing.stamping import QrCode
from site_builder.diplomas.holders import GUEST, kinds_of, measure_of
from site_builder.rules.eligibility import named_regions, points_needed

# The metals' names in the built-in languages, as whole words: Goldap and Argentina are none.
_METALS: dict[Level, str] = {
    "gold": r"gold(en\w{0,2})?|z[lł]ot[oyae]|oro|or$|золот\w{1,2}",
    "silver": r"silver|srebr(o|n[yae])|silber(n\w{0,2})?|plata|argento?|сріб(ло|н\w{1,2})",
    "bronze": r"bronze(n\w{0,2})?|br[aą]z(ow[yae])?|bronce|bronzo|бронз(а|ов\w{1,2})",
}
_SAME_IN_A_LADDER = ("holders", "classes", "modes", "bands")
MARGIN = 19
FOOT_MIDDLE = 112
"""The height of the seal's centre."""
TEXT_AREA = Box(100, 184, A4[0] - 200, 336)
PICTURE_AREA = Box(88, 196, 190, 304)
QR_BOX = Box(A4[0] - 152, FOOT_MIDDLE - 36, 70, 70)
LOGO_SIZE = (200, 50)
LONG_HEADING = 20
SMALL_CAPITALS = ("smcp",)


def level_of(event: Event, award: Award) -> Level:
    """An award's level: as given, else by its name, else gold, silver and bronze from the top of a ladder."""
    if given := award.level or event.rules.diplomas.level or _named(award):
        return given
    awards = event.rules.awards
    if award.top:
        return "gold"
    if not any(_is_above(award, other, awards) for other in awards):
        return "standard"
    higher = {_height(other, awards) for other in awards if _is_above(other, award, awards)}
    return "gold" if not higher else "silver" if len(higher) == 1 else "bronze"


def _named(award: Award) -> Level | None:
    names = [award.id, *([award.title] if isinstance(award.title, str) else award.title.values())]
    for name in (name.lower().replace("_", " ") for name in names):
        for level, pattern in _METALS.items():
            if re.search(rf"\b({pattern})\b", name):
                return level
    return None


def _height(award: Award, awards: list[Award]) -> int:
    return sum(_is_above(award, other, awards) for other in awards)


def _is_above(award: Award, other: Award, awards: list[Award]) -> bool:
    """Whether it asks more of the same people."""
    below = replaced_by(awards)
    if other.id in below[award.id] or award.id in below[other.id]:
        return other.id in below[award.id]
    if other.top or award.top or any(getattr(award, key) != getattr(other, key) for key in _SAME_IN_A_LADDER):
        return False
    regions = [None, *named_regions(award), *named_regions(other)]
    pairs = [(points_needed(award, region), points_needed(other, region)) for region in regions]
    demands = [
        ((mine, award.contacts, len(award.needs)), (theirs, other.contacts, len(other.needs)))
        for mine, theirs in pairs
        if mine is not None and theirs is not None
    ]
    return any(mine > theirs for mine, theirs in demands) and all(mine >= theirs for mine, theirs in demands)


class Classic:
    def __init__(self, inputs: DesignInputs, award: Award) -> None:
        self._inputs, self._award = inputs, award
        self._has_guests = any(grant.award == award.id for grant in inputs.event.corrections.grant)
        level = level_of(inputs.event, award)
        self._level_style = LEVEL_STYLES[level]
        self._colours = inputs.look.palette(inputs.event.rules.colour, level)
        self._canvas = Canvas(PdfPrefix(*A4), inputs.problems)
        self._ornaments = Ornaments(self._canvas, self._colours, self._level_style)
        self._design = Design(self._canvas, link=QR_BOX)
        self._logo = inputs.picture(award, "logo", max(LOGO_SIZE))
        self._picture = inputs.picture(award, "picture", PICTURE_AREA.height)

    def design(self) -> Design:
        page, column = self._canvas.page, TEXT_AREA
        if self._picture:
            left = PICTURE_AREA.right + 26
            column = column._replace(x=left, width=column.right + 14 - left)
        self._design.fixed = "".join(
            (
                fill(page.path, self._colours.paper),
                self._ornaments.ground(page.inset(MARGIN + self._level_style.band + 6), *column.middle),
                self._ornaments.frame(page.inset(MARGIN)),
                self._framed_picture(),
                set_column(lambda scale: list(self._rows(scale, column.width)), column),
                self._seal(),
                self._facts(),
                self._verification(),
            )
        )
        self._design.add_name_under_callsign(self._inputs.look.fonts["heading"], widest=7)
        return self._design

    def _style(self, use: str, size: float, colour: Colour, spacing: float = 0) -> Style:
        """A style of text. With spacing, it is in small capitals."""
        return Style(self._inputs.look.fonts[use], size, colour, spacing, SMALL_CAPITALS if spacing else ())

    def _rows(self, scale: float, width: float) -> Iterator[Row]:
        inputs, canvas, colours = self._inputs, self._canvas, self._colours

        def row(words: LocatedText, style: Style, gap: float, lines: int = 2) -> Row:
            return paragraph(canvas, words, style.sized(style.size * scale), width, gap, lines)

        def pair(versions: list[LocatedText], style: Style, second_size: float, gap: float) -> Iterator[Row]:
            yield row(versions[0], style, gap, 3)
            for words in versions[1:]:
                yield row(words, self._style("second", second_size, colours.soft), 4 + style.size * 0.22, 3)

        if logo := self._logo:
            _, _, wide, high = logo.fitted(Box(0, 0, *(side * scale for side in LOGO_SIZE)))
            yield Row(0, high, lambda x, y: logo.draw(canvas, Box(x - wide / 2, y, wide, high)))
        yield row(on_one_line(inputs.issuer()), self._style("text", 10.5, colours.soft, 0.14), 11)
        title = inputs.award_title(self._award)
        if self._is_own_heading(title[0].text):
            size = 42 if len(title[0].text) <= LONG_HEADING else 33
            yield from pair(title, self._style("heading", size, colours.ink, 0.05), 16, 18)
        else:
            # The word is much the same in most languages, so the title gets the second line.
            yield row(inputs.translated(phrases.DIPLOMA)[0], self._style("heading", 46, colours.ink, 0.14), 18)
            yield from pair(title, self._style("heading", 21, colours.shade), 14, 13)
        yield Row(12, 8 * scale, lambda x, y: placed(self._ornaments.divider(150), x, y + 4 * scale, scale=scale))
        yield self._by_kind(phrases.AWARDED_TO, scale, width, 13)
        yield self._callsign(self._style("callsign", 72 * scale, colours.deep_ink), width)
        reason = phrases.PERMANENT_REASON if inputs.event.is_permanent else phrases.REASON
        yield self._by_kind(reason, scale, width, 18)
        yield from pair(inputs.event_title(), self._style("heading", 26, colours.ink), 15, 12)
        yield row(inputs.period(), self._style("text", 10.5, colours.text, 0.06), 11)
        if self._award.is_endorsed:
            yield self._endorsements(self._style("heading", 13 * scale, colours.shade), width)
        note, source = inputs.setting(self._award, "note")
        if note:
            yield row(on_one_line(inputs.localised(note, source)), self._style("second", 10.5, colours.soft), 9)

    def _is_own_heading(self, title: str) -> bool:
        words = ", ".join([phrases.OWN_HEADINGS(self._inputs.languages[0]), "diplom, award, certificate"]).split(",")
        return any(word.strip().casefold() in title.casefold() for word in words if word.strip())

    def _by_kind(self, wording: dict[str, phrases.Phrase], scale: float, width: float, gap: float) -> Row:
        """A row that is worded for each kind of holder."""
        first = self._style("text", 13.5 * scale, self._colours.text)
        styles = (first, self._style("second", 11.5 * scale, self._colours.soft))
        step = 14 * scale
        height = first.size * CAP_HEIGHT + step * (len(self._inputs.translated(wording["hunter"])) - 1)

        def draw(x: float, y: float) -> str:
            top = y + height - first.size * CAP_HEIGHT
            for kind in (*kinds_of(self._award), *([GUEST] if self._has_guests else [])):
                lines = enumerate(zip(self._inputs.translated(wording[kind]), styles, strict=False))
                drawn = (self._canvas.text(words, style, x, top - n * step, width) for n, (words, style) in lines)
                self._design.add_layer(kind, "".join(drawn))
            return ""

        return Row(gap, height, draw)

    def _callsign(self, style: Style, width: float) -> Row:
        def draw(x: float, y: float) -> str:
            self._slot("callsign", replace(style, tracking=0.03, features=CALLSIGN_FEATURES), x, y, width)
            return ""

        return Row(17, style.size * CAP_HEIGHT, draw)

    def _endorsements(self, style: Style, width: float) -> Row:
        def draw(x: float, y: float) -> str:
            self._slot("endorsements", style, x, y, width)
            return ""

        return Row(11, style.size * CAP_HEIGHT, draw)

    def _slot(self, value: str, style: Style, x: float, y: float, width: float) -> None:
        self._design.add_slot(Slot(LocatedText(f"{{{value}}}", self._inputs.place(self._award)), style, x, y, width))

    def _framed_picture(self) -> str:
        if not self._picture:
            return ""
        box, colours = self._picture.fitted(PICTURE_AREA), self._colours
        mount = fill(box.inset(-6).path, colours.paper) + stroke(box.inset(-6).path, colours.metal, 1.4)
        return mount + stroke(box.inset(-3).path, colours.metal, 0.35) + self._picture.draw(self._canvas, box)

    def _seal(self) -> str:
        value = "place" if self._award.top else measure_of(self._inputs.event, self._award)
        x, y = self._canvas.page.width / 2, FOOT_MIDDLE + 10 * self._level_style.ribbons
        colour = self._colours.gleam if self._level_style.metal else self._colours.paper
        labels = self._inputs.translated(phrases.LABELS[value])
        both = len(labels) > 1
        figures = replace(self._style("callsign", 25, colour), features=("lnum", "pnum"))
        self._slot(value, figures, x, y - (8.3 if both else 4), 52)
        seal, drawing = placed(self._ornaments.seal(), x, y), ""
        for words, rise in zip(labels, (14.5, -18.5) if both else (-15,), strict=False):
            drawing += self._canvas.text(words, self._style("label", 7, colour, 0.08), x, y + rise, 41)
        if not self._has_guests:
            return seal + drawing
        # A granted diploma has no figure, so its seal has a star and no label.
        for kind in kinds_of(self._award):
            self._design.add_layer(kind, drawing)
        self._design.add_layer(GUEST, placed(fill(star(8, 19, 8), colour), x, y))
        return seal

    def _facts(self) -> str:
        """Draws the facts to the left of the seal, each on a rule with its label below."""
        columns = {"number": 88, "date": 116}
        if self._award.top:
            columns = {"number": 66, measure_of(self._inputs.event, self._award): 72, "date": 84}
        drawing, left, y = "", 86.0, FOOT_MIDDLE - 12
        for value, width in columns.items():
            x = left + width / 2
            self._slot(value, self._style("heading", 20 if value != "date" else 14, self._colours.ink), x, y + 7, width)
            drawing += stroke(rule(left, y, left + width, y), self._colours.metal, 0.5)
            label = self._inputs.label(phrases.LABELS[value])
            drawing += self._canvas.text(label, self._style("label", 8, self._colours.soft, 0.06), x, y - 12, width)
            left += width + (10 if self._award.top else 20)
        return drawing

    def _verification(self) -> str:
        """Draws the QR code, and what it is for, to the right of the seal."""
        inputs, colours = self._inputs, self._colours
        # Scanners expect dark on light, whatever the theme's paper.
        on_paper = colours.paper.contrast(BLACK) > 15
        self._design.qr = QrCode(QR_BOX, colours.ink.readable_on(WHITE, 11), on_white=not on_paper)
        address = urlsplit(inputs.site.settings.base_url)
        site_address = LocatedText(
            f"{address.hostname}{address.path}".rstrip("/"), inputs.site.source.place("base_url")
        )
        styles = (self._style("text", 10, colours.text), self._style("second", 9.5, colours.soft))
        lines = [
            *zip(inputs.translated(phrases.VERIFY), styles, strict=False),
            (site_address, self._style("label", 8.5, colours.ink)),
        ]
        top = QR_BOX.middle[1] + 6.5 * (len(lines) - 1) - 3
        return fill(QR_BOX.path, colours.paper) + "".join(
            self._canvas.text(words, style, QR_BOX.x - 4, top - 13 * index, 175, RIGHT)
            for index, (words, style) in enumerate(lines)
        )
