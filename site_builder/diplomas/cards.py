"""Commemorative QSL cards: one PDF for a hunter, with a card from each station worked."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from string import ascii_uppercase, digits
from typing import NamedTuple

from site_builder.config.event import Event
from site_builder.diplomas.designs import phrases
from site_builder.diplomas.designs.design import CALLSIGN_FEATURES, Design, Slot
from site_builder.diplomas.designs.inputs import DesignInputs, on_one_line
from site_builder.diplomas.designs.ornaments import GROUND, Weave, band, fill, pen, placed, rosette, rule, stroke
from site_builder.diplomas.designs.watermarks import add_marks
from site_builder.diplomas.drawing.canvas import BLACK, LEFT, WHITE, Box, Canvas, LocatedText, Style
from site_builder.diplomas.drawing.pdf_objects import MM, PdfPrefix
from site_builder.diplomas.drawing.stamping import QrCode, StampContent
from site_builder.diplomas.holders import SPECIMEN_CALL
from site_builder.diplomas.series import Series, entry_url, series_of
from site_builder.standings.results import Results
from site_builder.support.database import fields_of, sql_beside

sql = sql_beside(__file__)

SIZE = (140 * MM, 90 * MM)
"""The size that QSL bureaux expect."""
LINES = 5
_LEFT, _HEAD_FOOT, _TABLE_TOP, _LINE_HEIGHT = 22, 148, 87, 12
_QR = Box(SIZE[0] - 86, 24, 68, 68)
_CELLS = ("date", "time", "band", "mode", "other")
_BLANK = {f"{cell}{line}": "" for cell in _CELLS for line in range(LINES)}


class CardLine(NamedTuple):
    """A contact. `kind` is hunter, swl or claimed, and each has its own cards."""

    station: str
    kind: str
    signed: str
    date: str
    time: str
    band: str
    mode: str
    other: str
    """Whom a listener heard the station work."""


def load_lines(results: Results, event: Event) -> dict[str, list[CardLine]]:
    """Reads the contacts that cards confirm, by callsign."""
    lines = defaultdict(list)
    for row in results.public.event_rows(sql("card_lines"), event.id):
        lines[row.callsign].append(fields_of(CardLine, row))
    return dict(lines)


def specimen_lines(event: Event, callsign: str = SPECIMEN_CALL) -> list[CardLine]:
    first = CardLine(next(iter(event.stations), callsign), "hunter", callsign, "", "12:00", "40m", "SSB", "")
    first = first._replace(date=event.period[0].date().isoformat())
    return [first, first._replace(time="18:30", band="80m", mode="CW")]


def card_series(
    inputs: DesignInputs, design: Design, lines: Mapping[str, list[CardLine]], mark: str | None = None
) -> Series:
    calls = ascii_uppercase + digits + "/-"
    design.reserve({"station": calls, "callsign": calls} | dict.fromkeys(_BLANK, f"{calls} .:?abcmsu"))
    title = inputs.languages[0].text(inputs.event.rules.title)
    copies = {
        callsign: StampContent(
            f"{callsign}: QSL, {title}",
            entry_url(inputs, callsign),
            [design.draw(values, kind, mark) for kind, values in _cards(inputs.event, own)],
        )
        for callsign, own in lines.items()
    }
    return series_of(inputs, design, copies)


def _cards(event: Event, lines: Iterable[CardLine]) -> Iterator[tuple[str, dict[str, str]]]:
    for (station, kind, signed), group in groupby(lines, lambda line: (line.station, line.kind, line.signed)):
        listed = list(group)
        for start in range(0, len(listed), LINES):
            values = _BLANK | {"station": event.stations.get(station, station), "callsign": signed}
            for index, line in enumerate(listed[start : start + LINES]):
                values |= {f"{cell}{index}": getattr(line, cell) for cell in _CELLS}
            yield kind, values


def card_design(inputs: DesignInputs) -> Design:
    colours, fonts = inputs.look.palette(inputs.event.rules.colour, "gold"), inputs.look.fonts
    artwork = inputs.artwork(None, "card_artwork", SIZE)
    canvas = Canvas(
        replace(artwork.prefix if artwork else PdfPrefix(*SIZE), width=SIZE[0], height=SIZE[1]), inputs.problems
    )
    design, page = Design(canvas, qr=QrCode(_QR, BLACK), link=_QR), canvas.page
    head, width = Box(0, _HEAD_FOOT, page.width, page.height - _HEAD_FOOT), page.width - 2 * _LEFT
    small = 1.0
    if artwork and artwork.prefix.artwork:
        scale = max(page.width / artwork.prefix.width, page.height / artwork.prefix.height)
        wide, high = artwork.prefix.width * scale, artwork.prefix.height * scale
        cover = Box((page.width - wide) / 2, (page.height - high) / 2, wide, high)
        width, small = 150, 0.62
        design.fixed = cover.holding(canvas.xobject(artwork.prefix.artwork))
        design.fixed += canvas.translucent(fill(Box(12, page.height - 73, width + 20, 61).path, colours.deep), 0.85)
        design.fixed += canvas.translucent(fill(Box(12, 16, page.width - 24, 122).path, colours.paper), 0.92)
    else:
        rings = "".join(rosette(canvas, *ring) for ring in GROUND[:3])
        ring = placed(rings, page.width - 52, head.middle[1], scale=0.62)
        ring = pen(ring, colours.deep.towards(colours.gleam, 0.28), 0.4)
        lace = band(canvas, Weave((0.38, 0.38), (1, 0), 5), page.width, 7, 13)
        design.fixed = fill(page.path, colours.paper) + fill(head.path, colours.deep) + f"q {head.path} W n {ring} Q\n"
        design.fixed += pen(placed(lace, 0, head.y - 8), colours.metal, 0.25)
        design.fixed += fill(Box(0, head.y - 1, page.width, 1.5).path, colours.metal)
    place = inputs.place(None, "cards")
    large = Style(fonts["callsign"], 42, WHITE, 0.02, CALLSIGN_FEATURES)
    station_y = page.height - (39 if artwork else 49)
    design.add_slot(Slot(LocatedText("{station}", place), large.sized(42 * small), _LEFT, station_y, width, LEFT))
    for words, style, drop in (
        (on_one_line(inputs.event_title()), Style(fonts["heading"], 13, colours.gleam), 24),
        (inputs.period(), Style(fonts["text"], 8, WHITE, 0.06, ("smcp",)), 38),
    ):
        design.fixed += canvas.text(
            words, style.sized(style.size * small), _LEFT, station_y - drop * small, width, LEFT
        )
    design.add_slot(
        Slot(LocatedText("{callsign}", place), replace(large, size=24, colour=colours.ink), 170, 111, 205, LEFT)
    )
    _add_table(design, inputs)
    add_marks(design, inputs, phrases.SAMPLE_CARD)
    return design


def _add_table(design: Design, inputs: DesignInputs) -> None:
    colours, fonts, canvas = inputs.look.palette(inputs.event.rules.colour, "gold"), inputs.look.fonts, design.canvas
    label = Style(fonts["label"], 6.5, colours.soft, 0.05, ("smcp",))
    cell = Style(fonts["label"], 9, colours.text, features=("zero",))
    widths = {"date": 58, "time": 34, "band": 54, "mode": 60, "other": 74}
    if inputs.event.rules.hide_times:
        del widths["time"]
    place, x = inputs.place(None, "cards"), float(_LEFT)
    for name, width in widths.items():
        heading = LocatedText("UTC", place) if name == "time" else inputs.label(phrases.COLUMNS[name])
        drawn = canvas.text(heading, label, x, _TABLE_TOP + 4, width - 5, LEFT)
        if name == "other":
            design.add_layer("swl", drawn)
        else:
            design.fixed += drawn
        for line in range(LINES):
            y = _TABLE_TOP - _LINE_HEIGHT * (line + 1) + 3
            style = cell if name == "other" else replace(cell, features=())
            design.add_slot(Slot(LocatedText(f"{{{name}{line}}}", place), style, x, y, width - 5, LEFT))
        x += width
    for line in range(LINES + 1):
        y = _TABLE_TOP - _LINE_HEIGHT * line
        design.fixed += stroke(
            rule(_LEFT, y, _QR.x - 8, y), colours.tint(0.25) if line else colours.ink, 0.3 if line else 0.6
        )
    styles = (Style(fonts["text"], 10, colours.text), Style(fonts["second"], 9, colours.soft))
    claimed = {"claimed": phrases.CLAIMED} if inputs.event.rules.claims else {}
    for kind, phrase in (phrases.CONFIRMS | claimed).items():
        versions = inputs.translated(phrase)
        for words, style, y in zip(versions, styles, (121, 110) if versions[1:] else (115,), strict=False):
            design.add_layer(kind, canvas.text(words, style, _LEFT, y, 138, LEFT))
