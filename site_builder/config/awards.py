"""The [[awards]] of event.toml."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    TypeAdapter,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from site_builder.config.base import Model, context_of, invalid
from site_builder.config.contact_values import VALUES, ValueFor
from site_builder.config.diplomas import AwardLook
from site_builder.config.references import ClassList
from site_builder.config.values import (
    AnyCase,
    BandOrGroup,
    Count,
    CountByRegion,
    Identifier,
    ModeOrGroup,
    NotEmpty,
    Number,
    NumberByRegion,
    RegionName,
    Stations,
    Text,
)
from site_builder.problems.messages import Message, suggestion
from site_builder.radio.patterns import apart, is_pattern, overlap, resolved

LONGEST_WORD = 60
"""Of a word whose letters come from anywhere in a suffix, since choosing them takes a search."""
PartOfCall = Annotated[Literal["first", "last", "suffix"], AnyCase]
Capitals = Annotated[str, AfterValidator(lambda text: text.strip().upper())]


Givers = dict[Capitals, list[Stations] | Stations]


def entries_named(names: list[str] | None, groups: dict[str, list[str]]) -> list[str]:
    """Gives the home calls and patterns that groups, callsigns and patterns stand for. `groups` are resolved."""
    taken, left_out = ([entry for name in side for entry in groups.get(name, [name])] for side in apart(names or ()))
    everyone = [entry for entries in groups.values() for entry in entries]
    return resolved([*taken, *(f"!{entry}" for entry in left_out)], everyone)


def _letters(value: Any, check: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
    """Checks the one form that was meant, since errors about both would confuse."""
    if isinstance(value, dict):
        return _givers().validate_python(value, context=info.context)
    if str(value).strip().lower() not in ("first", "last", "suffix"):
        raise invalid("letters_from_nowhere", text=str(value))
    return check(value)


@cache
def _givers() -> TypeAdapter[Givers]:
    return TypeAdapter(Givers)


def _award_ids(info: ValidationInfo) -> list[str]:
    rows: Any = context_of(info).raw.get("awards")
    return [str(row.get("id")) for row in (rows if isinstance(rows, list) else [rows]) if isinstance(row, dict)]


def _unique(award_id: str, info: ValidationInfo) -> str:
    # Ids are folder names, and some computers do not tell upper from lower case.
    if [other.lower() for other in _award_ids(info)].count(award_id.lower()) > 1:
        raise invalid("award_id_twice", award=award_id)
    return award_id


def _other_award(award_id: str, info: ValidationInfo) -> str:
    others = [other for other in _award_ids(info) if other != (info.data or {}).get("id")]
    if award_id not in others:
        raise invalid(
            "no_other_award", award=award_id, advice=suggestion(award_id, others, Message("name_another_award"))
        )
    return award_id


def _no_longer_used(award_id: str, info: ValidationInfo) -> str:
    if award_id in _award_ids(info):
        raise invalid("former_id_in_use", award=award_id)
    return award_id


class Need(Model):
    """One requirement: stations, a number of different things, a word, other awards, or some of several."""

    stations: Annotated[list[Stations], NotEmpty] | None = None
    """Groups or callsigns: each must be worked, or `at_least` of them. With `distinct` or a word from
    callsigns, only these count."""
    distinct: Annotated[str, ValueFor("need"), AnyCase] | None = None
    """What is counted toward `at_least`."""
    at_least: CountByRegion | None = None
    """How many different ones. A region missing from a table cannot meet the need; with 0 it always does."""
    stations_each: Count = 1
    """A band, day or other value counts once this many different stations were worked with it."""
    spell: Capitals | None = None
    """A word to collect. A letter that is in it twice needs two stations."""
    letters: Annotated[Givers | PartOfCall, WrapValidator(_letters)] = {}
    """The station or stations that give each letter. Or each station gives a letter of its callsign's suffix: the
    "first", the "last", or with "suffix" any one."""
    jokers: list[Stations] = []
    """Stations that can each replace one missing letter."""
    awards: Annotated[list[Annotated[str, AfterValidator(_other_award)]], NotEmpty] | None = None
    """Other awards of the event: each must be held, or `at_least` of them."""
    any: Annotated[list["Need"], NotEmpty] | None = None
    """A list of needs. One of them is enough, or `at_least` of them."""

    @property
    def word(self) -> str:
        """The letters and digits of `spell`."""
        return "".join(filter(str.isalnum, self.spell or ""))

    @property
    def options(self) -> list["Need"]:
        """The plain needs that this one is made of."""
        return [option for _, option in self.parts() if not option.any]

    def parts(self, path: tuple[int, ...] = ()) -> Iterator[tuple[tuple[int, ...], "Need"]]:
        """Gives this need and all inside it, each with its places in the lists of `any`."""
        yield path, self
        for place, need in enumerate(self.any or ()):
            yield from need.parts((*path, place))

    @property
    def named_letters(self) -> Givers:
        """Empty if the letters come from callsigns."""
        return self.letters if isinstance(self.letters, dict) else {}

    def givers(self, letter: str) -> list[str]:
        """The groups and callsigns that give a letter."""
        named = self.named_letters.get(letter, [])
        return [named] if isinstance(named, str) else named

    @model_validator(mode="after")
    def _is_one_kind(self, info: ValidationInfo) -> Self:
        given = self.model_fields_set
        for kind, keys in (
            ("any", {"any", "at_least"}),
            ("awards", {"awards", "at_least"}),
            ("spell", {"spell", "letters", "jokers", *(() if self.named_letters else ("stations",))}),
            ("distinct", {"distinct", "stations", "at_least", "stations_each"}),
            ("stations", {"stations", "at_least"}),
        ):
            if kind in given:
                if stray := sorted(given - keys):
                    raise invalid("need_mixes_kinds", stray[0], key=stray[0], other=kind)
                break
        else:
            raise invalid("need_is_empty")
        if self.distinct and self.at_least is None:
            raise invalid("need_lacks_count", "at_least", things=self.distinct)
        if self.stations_each > 1 and self.distinct in ("stations", "contacts"):
            raise invalid("stations_each_misused", "stations_each", things=self.distinct)
        choices = len(self.any or set(self.awards or ()))
        counts = self.at_least.values() if isinstance(self.at_least, dict) else [self.at_least or 0]
        if 0 < choices < max(counts):
            raise invalid("need_of_more_than_listed", "at_least", wanted=max(counts), listed=choices)
        groups = context_of(info).groups or {}
        open_ended = [entry for entries in groups.values() for entry in entries if is_pattern(entry)]
        named = [one for one in entries_named(self.stations, groups) if any(overlap(one, each) for each in open_ended)]
        if "spell" in given:
            self._check_letters(groups)
        elif self.at_least is None and (pattern := next(filter(is_pattern, named), None)):
            raise invalid("need_of_whole_pattern", "stations", pattern=pattern.partition("!")[0])
        return self

    def _check_letters(self, groups: dict[str, list[str]]) -> None:
        if not self.word or not self.letters:
            raise invalid("word_lacks_letters", "letters" if self.word else "spell")
        if not self.named_letters and not (self.word.isascii() and self.word.isalpha()):
            raise invalid("word_not_in_callsigns", "spell", word=self.spell)
        if self.letters == "suffix" and len(self.word) > LONGEST_WORD:
            raise invalid("word_too_long", "spell", most=LONGEST_WORD)
        for given in self.named_letters:
            if given not in list(self.word):
                raise invalid("letter_not_in_word", "letters", letter=given, word=self.spell)
        gives: dict[str, str | Message] = {}
        givers: dict[str | Message, list[str]] = {letter: self.givers(letter) for letter in self.named_letters}
        for letter, names in (givers | {Message("a_joker"): self.jokers}).items():
            for station in entries_named(names, groups):
                if other := next(
                    (gives[each] for each in gives if overlap(each, station) and gives[each] != letter), ""
                ):
                    shape = station.partition("!")[0]
                    raise invalid("station_gives_two_letters", "letters", station=shape, one=other, other=letter)
                gives[station] = letter


class Award(AwardLook):
    id: Annotated[Identifier, AfterValidator(_unique)]
    """A short name, used in web addresses and in issued.csv."""
    title: Text
    """The award's name."""
    holders: Annotated[Literal["everyone", "hunters", "listeners", "activators", "operators"], AnyCase] = Field(
        default="everyone", alias="for"
    )
    """Who can earn it: everyone who collects points, only hunters, only listeners, or activators for their contacts.
    An award for operators goes by OPERATOR in the logs of all stations, and publishes those callsigns."""
    stations: Annotated[list[Stations], NotEmpty] | None = None
    """In an award for activators: only these groups or callsigns can earn it. In one for operators: only contacts
    made from these count. Left out: every activator."""
    regions: Annotated[list[RegionName], NotEmpty] | None = None
    """Left out: every region."""
    classes: ClassList | None = None
    """Only hunters of these classes. ["!yl"] is everyone who is not in that class."""
    points: NumberByRegion = Decimal(0)
    """Points needed. A region missing from a table cannot earn the award."""
    contacts: Count = 1
    """Counted contacts needed; in an award for activators or operators, contacts made."""
    needs: list[Need] = []
    """More requirements. All of them must be met."""
    modes: Annotated[list[ModeOrGroup], NotEmpty] | None = None
    """Only contacts in these modes count toward this award."""
    bands: Annotated[list[BandOrGroup], NotEmpty] | None = None
    """Only contacts on these bands count toward this award."""
    endorsements: list[Annotated[str, ValueFor("endorsements"), AnyCase]] = []
    """The diploma names each single band, mode, year or other value whose contacts alone would earn the award."""
    step: Number | None = None
    """An endorsement for each so many further points. In an award for activators or operators: further contacts."""
    first_number: Count = 1
    """The number of the first diploma, for a club that has given some before."""
    top: Count | None = None
    """Only this many top places get it, once the results are final. The diploma shows the place."""
    replaces: list[Annotated[str, AfterValidator(_other_award)]] = []
    """Lower awards that a holder of this one is not given. One that was already issued stays."""
    formerly: list[Annotated[str, AfterValidator(_no_longer_used)]] = []
    """Earlier ids of this award. It keeps the diploma numbers that they have in issued.csv."""

    @property
    def options(self) -> list[Need]:
        """All its plain needs."""
        return [option for need in self.needs for option in need.options]

    @property
    def is_endorsed(self) -> bool:
        return bool(self.endorsements or self.step)

    @property
    def is_honour_roll(self) -> bool:
        return any(need.awards for need in self.options)

    @property
    def has_own_ranking(self) -> bool:
        return bool(self.modes or self.bands)

    @property
    def is_for_operating(self) -> bool:
        """Whether it is for the contacts that activators or operators made, and not for points."""
        return self.holders in ("activators", "operators")

    @model_validator(mode="after")
    def _activators_collect_no_points(self) -> Self:
        for key in ("points", "needs"):
            if self.is_for_operating and key in self.model_fields_set:
                raise invalid("activators_collect_no_points", key, key=key)
        if self.stations and not self.is_for_operating:
            raise invalid("stations_only_for_activators", "stations")
        if self.endorsements and self.top:
            raise invalid("top_with_endorsements", "endorsements")
        if self.step is not None and not self.step:
            raise invalid("step_is_zero", "step")
        if self.endorsements and self.is_honour_roll:
            raise invalid("honour_roll_with_endorsements", "endorsements")
        if self.is_for_operating and any(VALUES[key].follows_from == "stations" for key in self.endorsements):
            raise invalid("activator_endorsed_by_station", "endorsements")
        return self


def _reached(steps: dict[str, set[str]]) -> dict[str, set[str]]:
    for step in steps:
        for others in steps.values():
            if step in others:
                others |= steps[step]
    return steps


def replaced_by(awards: list[Award]) -> dict[str, set[str]]:
    """For each award, all the awards below it, however many steps down."""
    return _reached({award.id: set(award.replaces) for award in awards})


def needed_by(awards: list[Award]) -> dict[str, set[str]]:
    """For each award, all the awards that it asks for, however many steps down."""
    return _reached({award.id: {each for need in award.options for each in need.awards or ()} for award in awards})
