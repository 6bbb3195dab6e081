"""The kinds of value that site and event files hold, each checked where it stands."""

import re
from datetime import date, datetime
from decimal import Decimal, InvalidOperation
from pathlib import PureWindowsPath
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, ValidationInfo

from site_builder.config.base import context_of, invalid
from site_builder.config.event_state import begins, ends
from site_builder.problems.messages import Message, suggestion
from site_builder.radio import bands, callsigns, modes
from site_builder.radio.patterns import apart, is_pattern, is_shape, overlap

MODE_GROUPS = ("CW", "PHONE", "DIGI")
LANGUAGE_CODE = re.compile(r"[a-z]{2,3}([-_][A-Za-z0-9]{2,8})*")
IDENTIFIER = re.compile(r"[A-Za-z0-9]([A-Za-z0-9_.-]{0,78}[A-Za-z0-9])?")
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com[1-9]|lpt[1-9]", re.IGNORECASE)
_LINE_BREAK = re.compile(r"[\n-\r\x85\u2028\u2029]+")
LARGEST_NUMBER = 1_000_000
DECIMAL_PLACES = 4


def _text(value: Any) -> str | dict[str, str]:
    if isinstance(value, str) and value.strip():
        return value.strip()
    if not isinstance(value, dict) or not value:
        raise invalid("text_needed")
    for language, text in value.items():
        if not LANGUAGE_CODE.fullmatch(language):
            raise invalid("text_in_no_language", language, code=language)
        if not isinstance(text, str) or not text.strip():
            raise invalid("translation_is_no_text", language, code=language)
    return {language: text.strip() for language, text in value.items()}


def _on_one_line(text: str | dict[str, str]) -> str | dict[str, str]:
    if isinstance(text, str):
        return _LINE_BREAK.sub(" ", text)
    return {language: _LINE_BREAK.sub(" ", each) for language, each in text.items()}


def is_identifier(text: str) -> bool:
    return bool(IDENTIFIER.fullmatch(text)) and not _WINDOWS_DEVICE.fullmatch(text.split(".")[0])


def _identifier(text: str) -> str:
    if not is_identifier(text):
        raise invalid("not_an_identifier", text=text)
    return text


def _number(value: Any, *below: str) -> Decimal:
    try:
        number = Decimal(str(value))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        if unit := re.fullmatch(r"\s*[0-9.]+\s*([^\W\d].*|%)", str(value)):
            raise invalid("number_with_unit", *below, unit=unit[1])
        raise invalid("not_a_number", *below, text=str(value))
    if not 0 <= number <= LARGEST_NUMBER:
        raise invalid("number_out_of_range", *below, number=value, most=LARGEST_NUMBER)
    if number != round(number, DECIMAL_PLACES):
        raise invalid("too_many_decimals", *below, number=value, most=DECIMAL_PLACES)
    return number


def _region(name: str, info: ValidationInfo, *below: str) -> str:
    known = context_of(info).regions
    for region in (name, *known):
        if region in known and region.lower() == name.strip().lower():
            return region
    kind = "unknown_frozen_region" if context_of(info).has_frozen_regions else "unknown_site_region"
    kind = "unknown_event_region" if context_of(info).has_own_regions else kind
    raise invalid(kind, *below, name=name, advice=suggestion(name, known))


def _number_by_region(value: Any, info: ValidationInfo) -> Decimal | dict[str, Decimal]:
    if not isinstance(value, dict):
        return _number(value)
    if not value:
        raise invalid("no_region_named")
    return {_region(region, info, region): _number(number, region) for region, number in value.items()}


def _count_by_region(value: Any, info: ValidationInfo) -> int | dict[str, int]:
    numbers = _number_by_region(value, info)
    for region, number in value.items() if isinstance(value, dict) else [(None, value)]:
        if _number(number) % 1:
            raise invalid("count_with_decimals", *filter(None, [region]))
    return {region: int(number) for region, number in numbers.items()} if isinstance(numbers, dict) else int(numbers)


def read_moment(value: Any) -> date | datetime:
    moment = value
    if isinstance(value, str):
        try:
            moment = (datetime if ":" in value else date).fromisoformat(value.strip())
        except ValueError:
            moment = None
    if not isinstance(moment, date):
        if dash := re.search("[‐‑‒–—―−]", str(value)):
            raise invalid("date_with_long_dash", text=str(value), dash=dash[0])
        raise invalid("setting_is_no_date", text=str(value))
    if not 1900 <= moment.year < 2200:
        raise invalid("year_out_of_range", year=moment.year)
    return moment


def not_before(key: str, field: str | None = None) -> AfterValidator:
    """Checks an end against the key of the same table that starts it."""

    def check(end: date | datetime, info: ValidationInfo) -> date | datetime:
        start, zone = (info.data or {}).get(field or key), context_of(info).zone
        if start and ends(end, zone) <= begins(start, zone):
            raise invalid("end_before_start", key=info.field_name, end=end, other=key, start=start)
        return end

    return AfterValidator(check)


def _signed_call(text: str) -> str:
    signed = callsigns.clean(text)
    if len(text.replace(",", " ").split()) > 1:
        raise invalid("several_callsigns", text=text)
    if not callsigns.is_callsign(signed):
        raise invalid("setting_is_no_callsign", text=text)
    return signed


def as_entry(signed: str) -> str | None:
    """Gives a cleaned entry of a list as a home call or a pattern, with its ! if it has one. None: it is neither."""
    mark, body = "!" * signed.startswith("!"), signed.removeprefix("!").strip()
    if "!" not in body and is_pattern(body):
        return mark + body
    return mark + callsigns.home_call(body) if callsigns.is_callsign(body) else None


def _call_or_pattern(text: str) -> str:
    """Keeps a call as it is signed, unless it is left out."""
    signed = callsigns.clean(text)
    if entry := as_entry(signed):
        return signed if callsigns.is_callsign(signed) else entry
    if re.search(r"[*?#!]", signed.removeprefix("!")):
        raise invalid("not_a_pattern", text=text)
    if re.fullmatch(r"!?[A-Z]{1,2}", signed):
        raise invalid("prefix_without_star", text=text, prefix=signed)
    return _signed_call(text)


def _signed_pattern(text: str) -> str:
    entry = callsigns.clean(text)
    body = entry.removeprefix("!")
    if not is_shape(body, "/-"):
        raise invalid("not_a_pattern", text=text)
    if not re.search("[*?#]", body) and (body.strip("/") != body or not callsigns.is_callsign(body)):
        raise invalid("not_a_signed_call", text=text)
    return entry


def _takes_some_in(entries: list[str]) -> list[str]:
    if entries and not apart(entries)[0]:
        raise invalid("list_only_leaves_out")
    return entries


def _prefix(text: str) -> str:
    prefix = callsigns.clean(text).removesuffix("*")
    if not is_shape(prefix.removeprefix("!")):
        raise invalid("not_a_prefix", text=text)
    return prefix


def _group(name: str, info: ValidationInfo) -> str:
    groups = context_of(info).groups
    if groups is not None and name not in groups:
        raise invalid("unknown_group", name=name, advice=suggestion(name, groups))
    return name


def _stations(name: str, info: ValidationInfo) -> str:
    groups = context_of(info).groups
    if groups is None or name in groups:
        return name
    if name.startswith("!") and (left_out := name[1:].strip()) in groups:
        if any("!" in entry for entry in groups[left_out]):
            raise invalid("group_left_out_leaves_out", name=left_out)
        return f"!{left_out}"
    listed, entry = [call for calls in groups.values() for call in calls], as_entry(callsigns.clean(name))
    if entry and any(overlap(each, entry.removeprefix("!")) for each in listed):
        return entry
    known = [*groups, *(each.partition("!")[0] for each in listed)]
    advice = suggestion(name, known, Message("add_station_or_use_group", groups=groups.keys()))
    raise invalid("unknown_group_or_station", name=name, advice=advice)


def _station(name: str, info: ValidationInfo) -> str:
    if name in (context_of(info).groups or {}):
        raise invalid("group_for_station", name=name)
    if re.search("[*?#!]", name):
        raise invalid("pattern_for_station", name=name)
    return _stations(name, info)


def _band(text: str) -> str:
    if band := bands.band_named(text):
        return band
    known = [*bands.BAND_GROUPS, *bands.BANDS]
    raise invalid("setting_is_no_band", text=text, advice=suggestion(text, known, Message("write_a_band")))


def _band_or_group(text: str) -> str:
    return text.strip().upper() if text.strip().upper() in bands.BAND_GROUPS else _band(text)


def _mode_or_group(text: str, info: ValidationInfo) -> str:
    return text.strip().upper() if text.strip().upper() in MODE_GROUPS else _known_mode(text, info)


def _known_mode(text: str, info: ValidationInfo) -> str:
    mode = modes.mode_named(text)
    if mode not in {*modes.MODES, *context_of(info).new_modes, "DIGI"}:
        advice = suggestion(text, [*MODE_GROUPS, *sorted(modes.MODES)], Message("write_a_mode"))
        raise invalid("setting_is_no_mode", text=text, advice=advice)
    return mode


def file_beside(name: str, info: ValidationInfo) -> str:
    folder = context_of(info).folder
    relative = PureWindowsPath(name).as_posix()
    elsewhere = not relative.isprintable() or PureWindowsPath(name).drive
    if elsewhere or not (folder / relative).resolve().is_relative_to(folder.resolve()):
        raise invalid("file_outside_folder", name=name)
    # Compared by name, since a host tells upper from lower case even where this computer does not.
    at_that_depth = folder.glob("/".join("*" * len(relative.split("/"))))
    present = sorted(path.relative_to(folder).as_posix() for path in at_that_depth if path.is_file())
    if relative not in present:
        raise invalid("no_file_beside", name=name, advice=suggestion(relative, present, Message("upload_it_there")))
    return relative


def _colour(text: str) -> str:
    digits = text.strip().lower().removeprefix("#")
    if not re.fullmatch(r"([0-9a-f]{3}){1,2}", digits):
        raise invalid("not_a_colour", text=text)
    return "#" + (digits if len(digits) == 6 else "".join(digit * 2 for digit in digits))


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


Text = Annotated[str | dict[str, str], PlainValidator(_text, json_schema_input_type=str | dict[str, str])]
OneLine = Annotated[Text, AfterValidator(_on_one_line)]
Identifier = Annotated[str, AfterValidator(_identifier)]
Number = Annotated[Decimal, PlainValidator(lambda value: _number(value), json_schema_input_type=float)]
Count = Annotated[int, Field(ge=1, le=LARGEST_NUMBER)]
Talkgroup = Annotated[int, Field(ge=0, le=999_999_999)]
NumberByRegion = Annotated[
    Decimal | dict[str, Decimal], PlainValidator(_number_by_region, json_schema_input_type=float | dict[str, float])
]
CountByRegion = Annotated[
    int | dict[str, int], PlainValidator(_count_by_region, json_schema_input_type=int | dict[str, int])
]
Moment = Annotated[date | datetime, PlainValidator(read_moment, json_schema_input_type=str)]
RegionName = Annotated[str, AfterValidator(lambda name, info: _region(name, info))]
SignedCall = Annotated[str, AfterValidator(_signed_call)]
HomeCall = Annotated[SignedCall, AfterValidator(lambda signed: callsigns.home_call(signed))]
CallOrPattern = Annotated[str, AfterValidator(_call_or_pattern)]
CallsOrPatterns = list[Annotated[CallOrPattern, AfterValidator(lambda signed: as_entry(signed))]]
SignedPattern = Annotated[str, AfterValidator(_signed_pattern)]
TakesSomeIn = AfterValidator(_takes_some_in)
Prefix = Annotated[str, AfterValidator(_prefix)]
GroupName = Annotated[str, AfterValidator(_group)]
Stations = Annotated[str, AfterValidator(_stations)]
Station = Annotated[str, AfterValidator(_station)]
Band = Annotated[str, AfterValidator(_band)]
BandOrGroup = Annotated[str, AfterValidator(_band_or_group)]
Mode = Annotated[str, AfterValidator(lambda text: modes.mode_named(text))]
KnownMode = Annotated[str, AfterValidator(_known_mode)]
ModeOrGroup = Annotated[str, AfterValidator(_mode_or_group)]
Colour = Annotated[str, AfterValidator(_colour)]
FileBeside = Annotated[str, AfterValidator(file_beside)]
AnyCase = BeforeValidator(_lower)
NotEmpty = Field(min_length=1)
