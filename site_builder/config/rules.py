"""The parts of event.toml that say which contacts count and what they give."""

from typing import Annotated, Literal

from pydantic import Field

from site_builder.config.base import Model
from site_builder.config.contact_values import ValueFor
from site_builder.config.references import ClassList, ReferenceList
from site_builder.config.values import (
    LARGEST_NUMBER,
    AnyCase,
    BandOrGroup,
    CallsOrPatterns,
    Mode,
    ModeOrGroup,
    Moment,
    NotEmpty,
    Number,
    NumberByRegion,
    RegionName,
    SignedPattern,
    Stations,
    Talkgroup,
    not_before,
)

RepeatKey = Annotated[str, ValueFor("repeat"), AnyCase]
BonusKey = Annotated[str, ValueFor("per"), AnyCase]
Via = Annotated[Literal["direct", "repeater", "satellite"], AnyCase]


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
    except_modes: list[ModeOrGroup] = []
    """Modes that do not count, even if `modes` allows their group."""
    new_modes: list[Mode] = []
    """Modes that awardsite does not know yet, so that this file may name them."""
    repeaters: bool = True
    """False: no contact through a repeater, a talkgroup or the internet counts."""
    satellites: bool = True
    """False: no contact through a satellite counts."""
    talkgroups: list[Talkgroup] | None = None
    """A contact that names any other talkgroup does not count. Left out: any."""
    reports: bool = False
    """True: both signal reports must be logged."""
    repeat: list[RepeatKey] = ["day", "band", "mode"]
    """A station counts again when one of these differs. [] is once per station."""
    keep: Annotated[Literal["first", "best"], AnyCase] = "first"
    """Which of several repeats counts: the first, or the one with the most points."""
    gap_minutes: Annotated[int, Field(ge=0, le=LARGEST_NUMBER)] = 0
    """The least time since the hunter's last counted contact with the same station."""


class Conditions(Model):
    """A row fits a contact when the contact meets all its conditions."""

    stations: Annotated[list[Stations], NotEmpty] | None = None
    """Groups or callsigns from [stations]. An entry that begins with ! leaves out."""
    modes: Annotated[list[ModeOrGroup], NotEmpty] | None = None
    """Modes or mode groups."""
    bands: Annotated[list[BandOrGroup], NotEmpty] | None = None
    """Bands or band groups."""
    via: Annotated[list[Via], NotEmpty] | None = None
    """How the contact was made: direct, or through a repeater or a satellite."""
    regions: Annotated[list[RegionName], NotEmpty] | None = None
    """The hunter's regions."""
    classes: ClassList | None = None
    """The hunter's classes. ["!yl"] is everyone who is not in that class."""
    references: ReferenceList | None = None
    """Where the station was: references or patterns."""
    operators: Annotated[CallsOrPatterns, NotEmpty] | None = None
    """Who operated the station: callsigns or patterns. A record that names nobody is by the station's own call."""
    signed: Annotated[list[SignedPattern], NotEmpty] | None = None
    """The station's call as it signed, like "*/P"."""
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


class Limit(Conditions):
    contacts: Annotated[int, Field(ge=0, le=LARGEST_NUMBER)]
    """Only this many of a hunter's contacts that fit the row count: the earliest."""
    per: list[BonusKey] = []
    """The count starts again when one of these differs. [] is one count for the whole event."""


class Multiplier(Model):
    distinct: Annotated[str, ValueFor("multiplier"), AnyCase]
    """The sum of points is multiplied by how many different ones the counted contacts have."""
    stations: Annotated[list[Stations], NotEmpty] | None = None
    """Only contacts with these groups or callsigns add to the multiplier. Left out: all."""


class Claims(Model):
    stations: Annotated[list[Stations], NotEmpty]
    """Groups or callsigns for which the hunter's own log is enough, unless the station's log covers that time."""
