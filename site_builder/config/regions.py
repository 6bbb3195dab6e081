"""The [regions] of site.toml or of one event."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from site_builder.config.base import Model
from site_builder.config.values import Count, HomeCall, Identifier, NotEmpty, Prefix, Text

Continent = Annotated[Literal["AF", "AN", "AS", "EU", "NA", "OC", "SA"], BeforeValidator(lambda v: str(v).upper())]
POLAND = 269


class Region(Model):
    """A region has everyone who is in any of its lists. With no list, it has all the remaining countries."""

    title: Text | None = None
    """The region's name on pages."""
    dxcc: list[Count] = []
    """DXCC entity numbers, like 269 for Poland."""
    continents: list[Continent] = []
    """Continents, like EU."""
    prefixes: Annotated[list[Prefix], NotEmpty] = []
    """How callsigns start, like UA0C."""
    callsigns: Annotated[list[HomeCall], NotEmpty] = []
    """Single hunters or listeners, like a club's members."""

    @property
    def takes_the_rest(self) -> bool:
        return not (self.dxcc or self.continents or self.prefixes or self.callsigns)


Regions = Annotated[dict[Identifier, Region], NotEmpty]


def default_regions() -> dict[str, Region]:
    return {"PL": Region(dxcc=[POLAND]), "EU": Region(continents=["EU"]), "DX": Region()}
