"""corrections.toml: the organiser's changes to what the logs say."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Self

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from site_builder.config.base import UTC_ZONE, Model, context_of, invalid
from site_builder.config.event_state import begins
from site_builder.config.references import Reference
from site_builder.config.values import (
    Band,
    HomeCall,
    KnownMode,
    Mode,
    Moment,
    RegionName,
    SignedCall,
    Station,
    Text,
    not_before,
)
from site_builder.problems.messages import suggestion
from site_builder.radio.callsigns import clean, home_call, is_callsign
from site_builder.radio.modes import is_digital_voice

WHOSE_KEYS = ("correct", "callsign", "listener", "station")
"""The first of these that a correction has says whom it is about."""


def _minute(moment: Moment) -> datetime:
    if not isinstance(moment, datetime):
        raise invalid("time_of_day_missing", day=moment)
    return begins(moment, UTC_ZONE)


def _as_logged(logged: str) -> str:
    """Gives the home call. It takes a call without a digit too, such as one with the letter O for a zero."""
    call = clean(logged)
    if not is_callsign(call) and not re.fullmatch(r"[A-Z][A-Z0-9/]{2,31}", call):
        raise invalid("logged_is_no_callsign", text=logged)
    return home_call(call)


def _award(name: str, info: ValidationInfo) -> str:
    awards = context_of(info).awards
    if awards is None:
        return name
    if found := next((award for known, award in awards.items() if known.lower() == name.strip().lower()), None):
        return found
    raise invalid("granted_award_unknown", award=name, advice=suggestion(name, dict.fromkeys(awards.values())))


class Correction(Model):
    reason: Text
    """The reason, which the hunter sees."""


class ContactFilter(Correction):
    """Selects the contacts that match every key that is given."""

    station: Station | None = None
    """Only in this activator's log."""
    time: Moment | None = None
    """Only on this day or in this minute, in UTC, as the site shows it."""
    band: Band | None = None
    """Only on this band."""
    mode: Mode | None = None
    """Only in this mode."""


class Miscopy(ContactFilter):
    logged: Annotated[str, AfterValidator(_as_logged)]
    """The callsign as it is written in the log."""
    correct: SignedCall
    """The callsign that was meant."""


class Strike(ContactFilter):
    callsign: HomeCall | None = None
    """The hunter whose contacts must not count. Left out: all that `station` logged from `start` to `end`."""
    start: Moment | None = None
    """Only from this day or minute, in UTC."""
    end: Annotated[Moment, not_before("start")] | None = None
    """Only until this day or minute, inclusive, in UTC."""

    @model_validator(mode="after")
    def _selects_contacts(self) -> Self:
        if not self.callsign and not (self.station and self.start and self.end):
            raise invalid("strike_selects_nothing", "callsign")
        if self.time and (self.start or self.end):
            raise invalid("strike_with_two_times", "time")
        return self


class Addition(Correction):
    callsign: SignedCall
    """The hunter."""
    station: Station
    """The activator."""
    time: Annotated[Moment, AfterValidator(_minute)]
    """Date and time in UTC."""
    band: Band | None = None
    """May be left out for digital voice, and for FM over the internet."""
    mode: KnownMode
    """The mode, like SSB."""
    reference: Reference | None = None
    """Where the station was, in an event with [references]."""
    operator: HomeCall | None = None
    """Who operated the station, in an event whose rules go by that."""

    @model_validator(mode="after")
    def _has_a_band(self) -> Self:
        # Without one it would pass any band rule, and repeat no other contact.
        if self.band is None and self.mode != "FM" and not is_digital_voice(self.mode):
            raise invalid("added_contact_lacks_band", "band", mode=self.mode)
        return self


class Relocation(Correction):
    callsign: HomeCall
    """The hunter or listener."""
    region: RegionName
    """Their region in this event."""


class Shift(Correction):
    station: HomeCall
    """The activator or listener whose log has the wrong times."""
    log: str | None = None
    """Only this file, by its name or its path, or by the name that it was sent under. Left out: all of their logs."""
    hours: Annotated[float, Field(ge=-24, le=24)]
    """Added to every time: -2 fixes a log kept in Central European Summer Time."""


class Credit(Correction):
    logged: HomeCall | None = None
    """The station that the log names."""
    log: str | None = None
    """The file, by its name or its path, or by the name that it was sent under."""
    station: Station
    """The activator who made the contacts."""

    @model_validator(mode="after")
    def _selects_contacts(self) -> Self:
        if not self.logged and not self.log:
            raise invalid("credit_selects_nothing", "logged")
        return self


class Disqualification(Correction):
    callsign: HomeCall
    """The hunter or listener."""


class Acceptance(Correction):
    listener: HomeCall
    """The listener's identifier."""
    time: Moment | None = None
    """Accepts their lines of this day or minute that no log confirms. Left out: accepts a late application."""


class Grant(Correction):
    callsign: HomeCall
    """Who gets the diploma: a callsign or a listener's identifier."""
    award: Annotated[str, AfterValidator(_award)]
    """The award's id."""


class Corrections(Model):
    callsign: list[Miscopy] = []
    """Fix a callsign that was logged wrongly."""
    strike: list[Strike] = []
    """Mark contacts so that they do not count."""
    add: list[Addition] = []
    """Add a contact that is in no log."""
    region: list[Relocation] = []
    """Set a hunter's or a listener's region."""
    shift: list[Shift] = []
    """Move the times of a log that was kept in local time."""
    credit: list[Credit] = []
    """Set the station of a log that names the wrong station, or none."""
    disqualify: list[Disqualification] = []
    """Take a hunter out of the ranking and the awards."""
    accept: list[Acceptance] = []
    """Accept a listener's late application or unconfirmed line."""
    grant: list[Grant] = []
    """Give an award outright, with no points or place."""

    def rows(self) -> Iterator[tuple[str, int, Correction]]:
        """Each correction with its kind and index. Its place in this order is its number in the scored tables."""
        for kind in type(self).model_fields:
            for index, correction in enumerate(getattr(self, kind)):
                yield kind, index, correction
