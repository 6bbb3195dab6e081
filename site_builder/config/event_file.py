"""The keys at the top of event.toml, and its smallest tables."""

from typing import Annotated, Any, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import (
    AfterValidator,
    Field,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)
from pydantic_core import PydanticKnownError

from site_builder.config.awards import Award, needed_by, replaced_by
from site_builder.config.base import Model, context_of, invalid
from site_builder.config.closing import FinalResults, Notice, final_not_before_end
from site_builder.config.diplomas import Diplomas
from site_builder.config.numbers import Numbers
from site_builder.config.references import HunterClass, References
from site_builder.config.rules import Bonus, Break, Cap, Claims, Contacts, Factor, Limit, Multiplier, Points
from site_builder.config.shared_keys import EventPresentation, Regions
from site_builder.config.values import (
    CallOrPattern,
    GroupName,
    HomeCall,
    Identifier,
    Moment,
    NotEmpty,
    Station,
    TakesSomeIn,
    Text,
    not_before,
)
from site_builder.problems.messages import Message, suggestion


def zone_named(name: object) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if isinstance(name, str) else None
    except (KeyError, ValueError, OSError):
        return None


def _timezone(name: str) -> str:
    if not zone_named(name):
        known = sorted(available_timezones())
        cities = [zone for zone in known if f"/{zone.lower()}".endswith(f"/{name.lower()}")]
        advice = Message("name_a_city")
        # The name closest to "UTC+2" or "CEST" is that of another hour.
        if cities or "/" in name:
            advice = suggestion(cities[0] if cities else name, known, advice)
        raise invalid("unknown_time_zone", name=name, advice=advice)
    return name


def _no_circle(awards: list[Award]) -> list[Award]:
    below, needed = replaced_by(awards), needed_by(awards)
    for index, award in enumerate(awards):
        if award.id in below[award.id]:
            raise invalid("awards_replace_each_other", index, "replaces", award=award.id)
        if award.id in needed[award.id]:
            raise invalid("awards_need_each_other", index, "needs", award=award.id)
    return awards


def _required_unless_given(value: Any, check: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
    if info.field_name in context_of(info).raw:
        return check(value)
    if not context_of(info).is_given:
        raise PydanticKnownError("missing")
    return value


_ForScoring = WrapValidator(_required_unless_given)


class Listeners(Model):
    accepted: bool = True
    """False: listeners cannot take part, and the site says nothing of them."""
    deadline: Moment | None = None
    """The last day for listeners to apply. Left out: none."""
    received: dict[HomeCall, Moment] = {}
    """When each application came. A listener who is not named here counts as on time."""
    tolerance_minutes: Annotated[int, Field(ge=0, le=1440)] = 15
    """How far a listener's time may be from the activator's."""


class Ranking(Model):
    activators_apart: bool = False
    """True: activators who also hunt have a ranking of their own."""


class EventFile(EventPresentation):
    """An event's rules."""

    title: Text
    """The event's name: one text, or a table by language."""
    start: Moment
    """The first day or minute."""
    end: Annotated[Moment, not_before("start")] | None = None
    """The last day or minute. Left out: a permanent award."""
    draft: bool = False
    """True: only the event's own pages exist, unlisted and marked, and it gives no numbers."""
    timezone: Annotated[str, AfterValidator(_timezone)] = "UTC"
    """The time zone of the dates and days in this file. Logs are always in UTC."""
    breaks: list[Break] = []
    """Times between start and end in which nothing counts."""
    stations: Annotated[dict[str, Annotated[list[CallOrPattern], TakesSomeIn]], NotEmpty, _ForScoring] = Field(
        default_factory=dict, validate_default=True
    )
    """The activators, in groups that you name. In a pattern like "OZ*" or "U?#L*", ? is a letter, # a digit and * any
    text. An entry that begins with ! leaves out. Only an event with results.csv may leave this out."""
    groups: dict[GroupName, Text] = {}
    """The titles that pages give the groups of [stations]."""
    station_notes: dict[Station, Text] = {}
    """A few words that are shown beside a station's callsign, like its operator's name."""
    regions: Regions | None = None
    """Where hunters are from; the first that fits wins. Left out: the regions of site.toml."""
    classes: dict[Identifier, HunterClass] = {}
    """Kinds of hunters, beside their regions. A hunter can be in several."""
    references: References | None = None
    """Where the stations were: castles, parks, counties or locators."""
    contacts: Contacts = Field(default_factory=Contacts)
    """Which contacts count. Left out: any."""
    points: Annotated[list[Points], NotEmpty, _ForScoring] = Field(default_factory=list, validate_default=True)
    """What a contact gives. Only an event with results.csv may leave this out."""
    factors: list[Factor] = []
    """What multiplies a contact's points."""
    bonuses: list[Bonus] = []
    """Extra points for each new station, band, reference or other value."""
    caps: list[Cap] = []
    """The most that one station can give."""
    limits: list[Limit] = []
    """How many contacts of one kind count."""
    multiplier: Multiplier | None = None
    """What multiplies a hunter's sum of points."""
    claims: Claims | None = None
    """The stations for which a hunter's own log is enough."""
    awards: Annotated[list[Award], NotEmpty, AfterValidator(_no_circle)]
    """What can be earned."""
    ranking: Ranking = Field(default_factory=Ranking)
    """Who is ranked with whom."""
    results: Annotated[FinalResults, AfterValidator(final_not_before_end)] = Field(default_factory=FinalResults)
    """When the results become final."""
    notices: list[Notice] = []
    """Dated news, for the event's page and the feed."""
    diplomas: Diplomas = Field(default_factory=Diplomas)
    """When diplomas can be downloaded, and how they look."""
    numbers: Numbers = Field(default_factory=Numbers)
    """Your answers to warnings about withdrawn diplomas and lost lines."""
    swl: Listeners = Field(default_factory=Listeners)
    """How listeners apply."""
    hide_times: bool = False
    """True: the site shows the day of each contact but not its time, so that listeners cannot copy it."""

    @model_validator(mode="after")
    def _fits_together(self, info: ValidationInfo) -> Self:
        if self.end is None:
            if context_of(info).is_given:
                raise invalid("given_results_need_end", "end")
            if self.results.final:
                raise invalid("permanent_award_cannot", "results", "final")
            for index in (index for index, award in enumerate(self.awards) if award.top):
                raise invalid("permanent_award_cannot", "awards", index, "top")
        return self
