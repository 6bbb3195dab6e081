"""The parts of event.toml that say which contacts count and what they give."""

from typing import Annotated, Literal

from site_builder.config.base import Model
from site_builder.config.values import (
    AnyCase,
    BandOrGroup,
    Mode,
    ModeOrGroup,
    Moment,
    NotEmpty,
    Number,
    NumberByRegion,
    RegionName,
    Stations,
    Talkgroup,
    not_before,
)

RepeatKey = Annotated[Literal["day", "band", "mode", "mode_group"], AnyCase]
BonusKey = Annotated[Literal["station", "day", "band", "mode", "mode_group"], AnyCase]


class Break(Model):
    start: Moment
    """The first day or minute of the break."""
    end: Annotated[Moment, not_before("start")]
    """The last day or minute of the break."""


class Contacts(Model):
    bands: Annotated[list[BandOrGroup], NotEmpty] | None = None
    """Bands like 40m, or the groups HF, VHF, UHF. Left out: any."""
    modes: Annotated[list[ModeOrGroup], NotEmpty] | None = None
    """Modes like SSB, or the groups PHONE and DIGI. Left out: any."""
    new_modes: list[Mode] = []
    """Modes that awardsite does not know yet, so that this file may name them."""
    repeaters: bool = True
    """False: no contact through a repeater, a talkgroup or the internet counts."""
    talkgroups: list[Talkgroup] | None = None
    """A contact that names any other talkgroup does not count. Left out: any."""
    reports: bool = False
    """True: both signal reports must be logged."""
    repeat: list[RepeatKey] = ["day", "band", "mode"]
    """A station counts again when one of these differs. [] is once per station."""


class Conditions(Model):
    """A row fits a contact when the contact meets all its conditions."""

    stations: Annotated[list[Stations], NotEmpty] | None = None
    """Groups or callsigns from [stations]."""
    modes: Annotated[list[ModeOrGroup], NotEmpty] | None = None
    """Modes or mode groups."""
    bands: Annotated[list[BandOrGroup], NotEmpty] | None = None
    """Bands or band groups."""
    regions: Annotated[list[RegionName], NotEmpty] | None = None
    """The hunter's regions."""
    start: Moment | None = None
    """From this day or minute."""
    end: Annotated[Moment, not_before("start")] | None = None
    """Until this day or minute, inclusive."""


class Points(Conditions):
    value: Number
    """Points for a contact. The first row that fits gives them."""
    repeat: list[RepeatKey] | None = None
    """Replaces `repeat` of [contacts] for the contacts of this row."""


class Factor(Conditions):
    value: Number
    """Every row that fits multiplies the contact's points by this."""


class Bonus(Conditions):
    value: Number
    """Added, after the factors, to the first counted contact of each kind that `per` names."""
    per: list[BonusKey] = ["station"]
    """What must be new: ["station"] is each new station, [] is once in the event."""


class Cap(Model):
    stations: Annotated[list[Stations], NotEmpty] | None = None
    """Groups or callsigns, each with its own cap. The first row that fits applies. Left out: every station."""
    points: NumberByRegion
    """The most that one station gives one hunter. A region missing from a table has no cap."""
