"""The keys of event.toml that say when diplomas are offered and how they look, and a theme's diploma/look.toml."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo

from site_builder.config.base import Model, invalid
from site_builder.config.values import AnyCase, Colour, FileBeside, Moment, NotEmpty, Text, file_beside, not_before
from site_builder.problems.messages import Message, suggestion

Level = Literal["standard", "bronze", "silver", "gold"]
FONTS = tuple(
    family + weight
    for family in ("serif", "sans")
    for weight in ("", "-light", "-semibold", "-bold", "-black", "-italic", "-bold-italic")
)
PLACEHOLDERS = ("callsign", "number", "points", "contacts", "rank", "place", "date", "award", "event", "endorsements")
PLACEHOLDER = re.compile(r"\{\s*(\w+)\s*\}")


def _font(name: str, info: ValidationInfo) -> str:
    if name.strip().lower() in FONTS:
        return name.strip().lower()
    if "." not in name:
        raise invalid(
            "unknown_built_in_font", name=name, advice=suggestion(name, FONTS, Message("name_a_font", fonts=FONTS))
        )
    return file_beside(name, info)


def _wording(text: str | dict[str, str]) -> str | dict[str, str]:
    for wording in [text] if isinstance(text, str) else text.values():
        for name in PLACEHOLDER.findall(wording):
            if name.lower() not in PLACEHOLDERS:
                raise invalid("unknown_placeholder", name=name, advice=suggestion(name, PLACEHOLDERS))
    return text


def _alignment(value: Any) -> Any:
    return "centre" if str(value).strip().lower() in ("centre", "center") else str(value).strip().lower()


Font = Annotated[str, AfterValidator(_font)]
Wording = Annotated[Text, AfterValidator(_wording)]
Millimetres = Annotated[float, Field(ge=0, le=5000)]


class Spot(Model):
    """Something that is placed on artwork. Each key of an award replaces the same key of the event."""

    x: Millimetres | None = None
    """Millimetres from the left edge."""
    y: Millimetres | None = None
    """Millimetres from the top edge: to the line that text stands on, or to the top of a QR code."""
    align: Annotated[Literal["left", "centre", "center", "right"], BeforeValidator(_alignment)] = "centre"
    """Which part of it is at x: the left end, the centre or the right end."""
    colour: Colour | None = None
    """Like "#1d4e89". Left out: dark on light artwork and white on dark; a QR code is black."""
    show: bool = True
    """False: leave out what the event placed."""


class QrSpot(Spot):
    """The QR code that leads to the holder's entry on the site."""

    size: Annotated[float, Field(ge=10, le=200)] = 24
    """Its side in millimetres, with its white margin."""


class TextSpot(Spot):
    """A line of text on artwork."""

    text: Wording | None = None
    """The wording, like "No. {number}". Also {callsign} {points} {contacts} {rank} {place} {date} {award} {event}."""
    size: Annotated[float, Field(ge=3, le=500)] | None = None
    """The size of the letters in points. Left out: 60 for the callsign, else 18."""
    width: Annotated[float, Field(ge=5, le=5000)] | None = None
    """Its greatest width in millimetres. Longer text gets smaller. Left out: up to the edge of the page."""
    font: Font | None = None
    """A built-in font, like "serif-bold" or "sans", or a .ttf or .otf file beside this one."""


class NameField(Spot):
    """The name that a holder may type beside the download."""

    size: Annotated[float, Field(ge=3, le=500)] | None = None
    """The size of the letters in points. Left out: 24."""
    width: Annotated[float, Field(ge=5, le=5000)] | None = None
    """Its greatest width in millimetres. A longer name gets smaller. Left out: up to the edge of the page."""
    font: Font | None = None
    """A built-in font, like "serif-bold" or "sans", or a .ttf or .otf file beside this one."""


def _switch(value: Any) -> Any:
    """`qr = false` can only mean `qr = { show = false }`."""
    return {"show": value} if isinstance(value, bool) else value


TextField = Annotated[TextSpot, BeforeValidator(_switch, json_schema_input_type=TextSpot | bool)]
QrField = Annotated[QrSpot, BeforeValidator(_switch, json_schema_input_type=QrSpot | bool)]


class Fields(Model):
    """Where things are on artwork. Until the callsign has a position, a panel shows all fields that have none."""

    callsign: TextField | None = None
    """The holder's callsign."""
    name: Annotated[NameField, BeforeValidator(_switch, json_schema_input_type=NameField | bool)] | None = None
    """The name that the holder may type. Without a position, it shares the place of the callsign."""
    number: TextField | None = None
    """The diploma's number."""
    points: TextField | None = None
    """The holder's points."""
    contacts: TextField | None = None
    """Counted contacts, or those that an activator made."""
    rank: TextField | None = None
    """The holder's rank in the event."""
    place: TextField | None = None
    """The place in an award with `top`; in other awards it is left out."""
    date: TextField | None = None
    """The day on which the number was given."""
    award: TextField | None = None
    """The award's title."""
    event: TextField | None = None
    """The event's title."""
    qr: QrField | None = None
    """The QR code."""


class AwardLook(Model):
    """How a diploma looks. Under [diplomas] a key applies to every award that does not give its own."""

    artwork: FileBeside | None = None
    """A full-page JPEG, PNG or one-page PDF beside event.toml, in place of the built-in design."""
    fields: Fields = Field(default_factory=Fields)
    """Where the callsign, the number and the rest are on the artwork."""
    texts: list[TextSpot] | None = None
    """More text on the artwork, each with its `text`, `x` and `y`."""
    level: Annotated[Level, AnyCase] | None = None
    """How much decoration the built-in design has. Left out: it follows from the awards' names and points."""
    logo: FileBeside | None = None
    """A JPEG or PNG beside event.toml, for the top of the built-in design."""
    picture: FileBeside | None = None
    """A JPEG or PNG beside event.toml, framed beside the text of the built-in design."""
    note: Text | None = None
    """A closing line of the built-in design, such as the award manager's callsign."""


class Diplomas(AwardLook):
    """When diplomas are offered and how they look."""

    opens: Moment | None = Field(default=None, alias="from")
    """The first day on which diplomas are numbered and offered. Left out: as soon as earned."""
    until: Annotated[Moment, not_before("from", "opens")] | None = None
    """The last day on which they can be downloaded. Left out: for ever."""
    languages: Annotated[list[str], NotEmpty] | None = None
    """One or two of the site's languages. Left out: its first, and English or else its second."""
    issuer: Text | None = None
    """Who gives the diplomas. Left out: the site's title."""
    names: bool = True
    """False: holders cannot add their name to their diploma."""
    cards: bool = False
    """True: hunters and listeners can download a QSL card from each station, on the same days as diplomas."""
    card_artwork: FileBeside | None = None
    """A JPEG, PNG or one-page PDF beside event.toml, as the background of QSL cards."""


class ThemeLook(Model):
    """A theme's diploma/look.toml."""

    colour: Colour | None = None
    """The colour for events that have none."""
    paper: Colour | None = None
    """The background."""
    text: Colour | None = None
    """Ordinary text."""
    bronze: Colour | None = None
    """The colour of the metal on diplomas of this level."""
    silver: Colour | None = None
    """The colour of the metal on diplomas of this level."""
    gold: Colour | None = None
    """The colour of the metal on diplomas of this level."""
    heading_font: Font | None = None
    """For the heading and the titles."""
    callsign_font: Font | None = None
    """For the callsign and the numbers."""
    text_font: Font | None = None
    """For the wording in the first language."""
    second_font: Font | None = None
    """For the wording in the second language."""
    label_font: Font | None = None
    """For small labels."""
