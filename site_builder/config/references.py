"""The [references] of event.toml, which say where a station was, and its [classes] of hunters."""

import re
from typing import Annotated, Self

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from site_builder.config.base import Model, context_of, invalid
from site_builder.config.values import CallsOrPatterns, NotEmpty, OneLine, Station, TakesSomeIn, Text
from site_builder.problems.messages import Message, suggestion
from site_builder.radio import patterns
from site_builder.radio.callsigns import clean

_PUNCTUATION = "-/._"
USUAL_FIELDS = ["MY_SIG_INFO", "MY_POTA_REF", "MY_WWFF_REF", "MY_SOTA_REF", "MY_IOTA"]
NOWHERE = "none"
_IN_BOTH_LOGS = {*USUAL_FIELDS, "MY_GRIDSQUARE"}


def _shape(text: str) -> str:
    shape = clean(text)
    if not patterns.is_shape(shape.removeprefix("!"), _PUNCTUATION):
        raise invalid("not_a_shape", text=text)
    return shape


def _references(text: str, info: ValidationInfo) -> str:
    table, entry = context_of(info).event.get("references"), _shape(text)
    if not isinstance(table, dict):
        raise invalid("references_not_declared")
    like = table.get("like", "*")
    shapes = [clean(str(shape)) for shape in (like if isinstance(like, list) else [like])]
    if not any(patterns.overlap(shape, entry.removeprefix("!")) for shape in patterns.resolved(shapes)):
        raise invalid("reference_fits_no_shape", text=text, shapes=shapes)
    return entry


def _reference(text: str, info: ValidationInfo) -> str:
    if any(sign in text for sign in "?#*!"):
        raise invalid("pattern_for_reference", name=text)
    return _references(text, info)


def _reference_or_none(text: str, info: ValidationInfo) -> str:
    return NOWHERE if text.strip().lower() == NOWHERE else _reference(text, info)


def _class(text: str, info: ValidationInfo) -> str:
    known, name = context_of(info).event.get("classes"), text.strip().removeprefix("!").strip()
    names = list(known) if isinstance(known, dict) else []
    for each in (name, *names):
        if each in names and each.lower() == name.lower():
            return "!" * text.strip().startswith("!") + each
    raise invalid("unknown_class", name=name, advice=suggestion(name, names, Message("add_the_class")))


Shape = Annotated[str, AfterValidator(_shape)]
Reference = Annotated[str, AfterValidator(_reference)]
ReferenceList = Annotated[list[Annotated[str, AfterValidator(_references)]], NotEmpty]
ClassList = Annotated[list[Annotated[str, AfterValidator(_class)]], NotEmpty]
FieldName = Annotated[str, Field(min_length=1, max_length=60), AfterValidator(lambda name: name.strip().upper())]


class References(Model):
    title: OneLine | None = None
    """What pages call one, like "Castle". Left out: reference."""
    fields: Annotated[list[FieldName], NotEmpty] = Field(default=USUAL_FIELDS, alias="from")
    """ADIF fields or a table's columns. The first that has a reference gives it."""
    like: Annotated[list[Shape], NotEmpty, TakesSomeIn]
    """The shapes of references, like "ZS-###": ? is a letter, # a digit and * any text. Only a whole word of such a
    shape is stored and published. A locator is cut to the shape's length."""
    stations: dict[Station, Annotated[str, AfterValidator(_reference_or_none)]] = {}
    """By station: its reference, for a record that names none. With "none", such a record gets no warning."""
    names: dict[Reference, OneLine] = {}
    """By reference: its name on pages."""

    @property
    def usual(self) -> dict[str, str]:
        """`stations` without those that are at no reference."""
        return {call: place for call, place in self.stations.items() if place != NOWHERE}

    @property
    def hunters_field(self) -> str:
        """The ADIF field in which a hunter's log keeps one."""
        own = {name.removeprefix("MY_") for name in self.fields if name in _IN_BOTH_LOGS}
        return own.pop() if len(own) == 1 else "SIG_INFO"

    @property
    def reads_comments(self) -> bool:
        return any(re.search("COMM|NOTE|KOM|UWAG|REM|MSG", name) for name in self.fields)

    @model_validator(mode="after")
    def _keeps_comments_private(self) -> Self:
        if self.reads_comments:
            for index, shape in enumerate(self.like):
                if "*" in shape and not shape.strip("?*"):
                    raise invalid("shape_fits_any_word", "like", index, text=shape)
        return self


class HunterClass(Model):
    title: Text | None = None
    """The class's name on pages."""
    callsigns: Annotated[CallsOrPatterns, NotEmpty]
    """Its hunters and listeners: callsigns, or patterns like "SN0*". An entry that begins with ! leaves out."""
