"""The values by which rules tell contacts apart. The keys of event.toml, the SQL, checks and forms follow them."""

from dataclasses import dataclass
from typing import Any, Literal

from pydantic_core import CoreSchema, core_schema

Use = Literal["repeat", "per", "endorsements", "need", "multiplier"]
_COUNTING: tuple[Use, ...] = ("need", "multiplier")
# By `via`: the values of the macro `way` that it takes in. A contact can be relayed and go through a satellite.
WAYS = {"direct": (0,), "repeater": (1, 3), "satellite": (2, 3)}


@dataclass(frozen=True)
class ContactValue:
    name: str
    plural: str
    """Its name in `distinct`."""
    sql: str
    """How it is read from a scored contact `c`."""
    follows_from: Literal["stations", "times", "bands", "modes"] | None
    """The condition that settles it. None: only the logs can tell how many there are."""
    uses: tuple[Use, ...]


VALUES = {
    value.name: value
    for value in (
        ContactValue("station", "stations", "c.station", "stations", ("per", *_COUNTING)),
        ContactValue("operator", "operators", "coalesce(c.operator, c.station)", None, ("multiplier",)),
        ContactValue("day", "days", "c.day", "times", ("repeat", "per", *_COUNTING)),
        ContactValue("band", "bands", "c.band", "bands", ("repeat", "per", "endorsements", *_COUNTING)),
        ContactValue("mode", "modes", "c.mode", "modes", ("repeat", "per", "endorsements", *_COUNTING)),
        ContactValue("mode_group", "mode_groups", "c.mode_group", "modes", ("repeat", "per", "endorsements", "need")),
        ContactValue("contact", "contacts", "c.id", None, ("need",)),
    )
}
BY_PLURAL = {value.plural: value for value in VALUES.values()}


def names_for(use: Use) -> list[str]:
    """Lists the words that a key of this use takes."""
    return [value.plural if use in _COUNTING else value.name for value in VALUES.values() if use in value.uses]


@dataclass(frozen=True)
class ValueFor:
    """Limits a text in a model to the names for one use: `Annotated[str, ValueFor("repeat")]`."""

    use: Use

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.literal_schema(names_for(self.use))
