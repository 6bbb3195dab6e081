"""The values by which rules tell contacts apart. The keys of event.toml, the SQL, checks and forms follow them."""

from dataclasses import dataclass
from typing import Any, Literal

from pydantic_core import CoreSchema, core_schema

from site_builder.config.base import context_of, invalid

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
    may_lack: bool = False
    """Whether a contact can be without it. It is then no new one for a bonus, a need or a multiplier."""


_EVERY_USE: tuple[Use, ...] = ("repeat", "per", "endorsements", *_COUNTING)
# A repeat is always with the same station, so what follows from the station cannot tell repeats apart.
_OF_STATIONS: tuple[Use, ...] = ("per", "endorsements", *_COUNTING)
VALUES = {
    value.name: value
    for value in (
        ContactValue("station", "stations", "c.station", "stations", _OF_STATIONS),
        # An endorsement would publish an operator's callsign.
        ContactValue("operator", "operators", "coalesce(c.operator, c.station)", None, ("repeat", "per", *_COUNTING)),
        ContactValue("day", "days", "c.day", "times", _EVERY_USE),
        ContactValue("band", "bands", "c.band", "bands", _EVERY_USE, may_lack=True),
        ContactValue("mode", "modes", "c.mode", "modes", _EVERY_USE, may_lack=True),
        ContactValue("mode_group", "mode_groups", "c.mode_group", "modes", _EVERY_USE, may_lack=True),
        ContactValue("month", "months", "strftime(c.day, '%Y-%m')", "times", _EVERY_USE),
        ContactValue("year", "years", "year(c.day)", "times", _EVERY_USE),
        ContactValue("reference", "references", "c.reference", None, _EVERY_USE, may_lack=True),
        ContactValue("prefix", "prefixes", "regexp_extract(c.station, '.*[0-9]')", "stations", _OF_STATIONS),
        ContactValue("group", "groups", "c.station_group", "stations", _OF_STATIONS),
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
        return core_schema.with_info_after_validator_function(
            _declared, core_schema.literal_schema(names_for(self.use))
        )


def _declared(name: str, info: core_schema.ValidationInfo) -> str:
    if name in ("reference", "references") and "references" not in context_of(info).event:
        raise invalid("references_not_declared")
    return name
