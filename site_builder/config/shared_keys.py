"""The keys that both site.toml and event.toml have: regions, and how pages look."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator

from site_builder.config.base import Model
from site_builder.config.values import Colour, Count, HomeCall, Identifier, NotEmpty, Prefix, Text
from site_builder.radio.patterns import apart

Continent = Annotated[Literal["AF", "AN", "AS", "EU", "NA", "OC", "SA"], BeforeValidator(lambda v: str(v).upper())]
POLAND = 269
Contact = Annotated[str, AfterValidator(str.strip)]


class Region(Model):
    """A region has everyone who is in any of its lists. With no list, it has all the remaining countries."""

    title: Text | None = None
    """The region's name on pages."""
    dxcc: list[Count] = []
    """DXCC entity numbers, like 269 for Poland."""
    continents: list[Continent] = []
    """Continents, like EU."""
    prefixes: Annotated[list[Prefix], NotEmpty] = []
    """How callsigns start, like UA0C. ? is a letter and # a digit, and an entry that begins with ! leaves out."""
    callsigns: Annotated[list[HomeCall], NotEmpty] = []
    """Single hunters or listeners, like a club's members."""

    @property
    def takes_the_rest(self) -> bool:
        return not (self.dxcc or self.continents or apart(self.prefixes)[0] or self.callsigns)


Regions = Annotated[dict[Identifier, Region], NotEmpty]


def default_regions() -> dict[str, Region]:
    return {"PL": Region(dxcc=[POLAND]), "EU": Region(continents=["EU"]), "DX": Region()}


class SitePresentation(Model):
    summary: Text | None = None
    """One sentence about the site, for its home page and for search engines."""
    contact: Contact | None = None
    """Where hunters can write to you: an e-mail or web address."""


class EventPresentation(Model):
    summary: Text | None = None
    """One sentence about the event."""
    colour: Colour | None = None
    """The event's colour on pages and diplomas, like "#1d4e89"."""
    contact: Contact | None = None
    """Where to write about this event, instead of the site's contact."""
