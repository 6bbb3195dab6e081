"""The kinds of value that site and event files hold, each checked where it stands."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal, InvalidOperation
from pathlib import PureWindowsPath
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, ValidationInfo

from site_builder.config.base import context_of, invalid
from site_builder.problems import suggest
from site_builder.radio import bands, callsigns, modes
from site_builder.radio.callsigns import covers, is_pattern
from site_builder.support.moments import naive_utc

MODE_GROUPS = ("CW", "PHONE", "DIGI")
LANGUAGE_CODE = re.compile(r"[a-z]{2,3}([-_][A-Za-z0-9]{2,8})*")
IDENTIFIER = re.compile(r"[A-Za-z0-9]([A-Za-z0-9_.-]{0,78}[A-Za-z0-9])?")
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com[1-9]|lpt[1-9]", re.IGNORECASE)
LARGEST_NUMBER = 1_000_000
DECIMAL_PLACES = 4


def _text(value: Any) -> str | dict[str, str]:
    if isinstance(value, str) and value.strip():
        return value.strip()
    if not isinstance(value, dict) or not value:
        raise invalid("this must be some text", 'write "Text", or { pl = "Tekst", en = "Text" }')
    for language, text in value.items():
        if not LANGUAGE_CODE.fullmatch(language):
            raise invalid(f"'{language}' is not a language code", "use one like pl or en", language)
        if not isinstance(text, str) or not text.strip():
            raise invalid(f"the text for '{language}' must be some text", "put it in quotes", language)
    return {language: text.strip() for language, text in value.items()}


def is_identifier(text: str) -> bool:
    return bool(IDENTIFIER.fullmatch(text)) and not _WINDOWS_DEVICE.fullmatch(text.split(".")[0])


def _identifier(text: str) -> str:
    if not is_identifier(text):
        raise invalid(f"'{text}' cannot be part of an address", "use the letters a to z, digits and hyphens")
    return text


def _number(value: Any) -> Decimal:
    try:
        number = Decimal(str(value))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        if unit := re.fullmatch(r"\s*[0-9.]+\s*([^\W\d].*|%)", str(value)):
            raise invalid(f"the number has '{unit[1]}' after it", "write the number alone, with no unit or quotes")
        raise invalid(f"'{value}' is not a number", "write it like 5 or 0.5, with a point and no quotes")
    if not 0 <= number <= LARGEST_NUMBER:
        raise invalid(f"{value} is out of range", f"use a number from 0 to {LARGEST_NUMBER}")
    if number != round(number, DECIMAL_PLACES):
        raise invalid(f"{value} has more than {DECIMAL_PLACES} decimal places", "round it")
    return number


def _region(name: str, info: ValidationInfo) -> str:
    known = context_of(info).regions
    for region in (name, *known):
        if region in known and region.lower() == name.strip().lower():
            return region
    raise invalid(f"there is no region '{name}' in {context_of(info).regions_from}", suggest(name, known))


def _number_by_region(value: Any, info: ValidationInfo) -> Decimal | dict[str, Decimal]:
    if not isinstance(value, dict):
        return _number(value)
    if not value:
        raise invalid("this table names no region", "write a number, or a table like { PL = 30, EU = 6 }")
    return {_region(region, info): _number(number) for region, number in value.items()}


def _count_by_region(value: Any, info: ValidationInfo) -> int | dict[str, int]:
    numbers = _number_by_region(value, info)
    if any(number % 1 for number in (numbers.values() if isinstance(numbers, dict) else [numbers])):
        raise invalid("this number cannot have decimal places", "write a whole number")
    return {region: int(number) for region, number in numbers.items()} if isinstance(numbers, dict) else int(numbers)


def _moment(value: Any) -> date | datetime:
    moment = value
    if isinstance(value, str):
        try:
            moment = (datetime if ":" in value else date).fromisoformat(value.strip())
        except ValueError:
            moment = None
    if not isinstance(moment, date):
        if dash := re.search("[‐‑‒–—―−]", str(value)):
            cause = f"'{value}' has a long dash ({dash[0]}) in place of a hyphen"
            raise invalid(cause, "type one date again with -, like 2025-04-12")
        raise invalid(f"'{value}' is not a date", "write it like 2025-04-12, or 2025-04-12T18:00:00 with a time")
    if not 1900 <= moment.year < 2200:
        raise invalid(f"the year {moment.year} is out of range", "use one from 1900 to 2199")
    return moment


def begins(moment: date | datetime, zone: ZoneInfo) -> datetime:
    """The first minute of a date or date-time, as naive UTC."""
    local = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    aware = local if local.tzinfo else local.replace(tzinfo=zone)
    return naive_utc(aware).replace(second=0)


def ends(moment: date | datetime, zone: ZoneInfo) -> datetime:
    """The first minute after an inclusive end, as naive UTC. Of a clock time that comes twice, the later counts."""
    if not isinstance(moment, datetime):
        return begins(moment + timedelta(days=1), zone)
    return max(begins(moment.replace(fold=fold), zone) for fold in (0, 1)) + timedelta(minutes=1)


def not_before(key: str, field: str | None = None) -> AfterValidator:
    """Checks an end against the key of the same table that starts it."""

    def check(end: date | datetime, info: ValidationInfo) -> date | datetime:
        start, zone = (info.data or {}).get(field or key), context_of(info).zone
        if start and ends(end, zone) <= begins(start, zone):
            raise invalid(f"'{info.field_name}' ({end}) is before '{key}' ({start})", "swap them, or correct the date")
        return end

    return AfterValidator(check)


def _signed_call(text: str) -> str:
    signed = callsigns.clean(text)
    if len(text.replace(",", " ").split()) > 1:
        raise invalid(f"'{text}' is not a callsign", 'write each in its own quotes, like "SP5ZZA", with no spaces')
    if not callsigns.is_callsign(signed):
        raise invalid(f"'{text}' is not a callsign", "it needs a letter and a digit; the only other signs are / and -")
    return signed


def _call_or_pattern(text: str) -> str:
    entry = callsigns.clean(text)
    if is_pattern(entry):
        return entry
    if "*" in entry or "?" in entry:
        fix = 'write the start of the callsigns and one *, each pattern in its own quotes, like "OZ*", "5P*"'
        raise invalid(f"'{text}' is not a pattern", fix)
    if re.fullmatch(r"[A-Z]{1,2}", entry):
        raise invalid(f"'{text}' is not a callsign", f'for every callsign that starts so, write "{entry}*"')
    return _signed_call(text)


def _prefix(text: str) -> str:
    prefix = callsigns.clean(text).removesuffix("*")
    if not prefix or not is_pattern(f"{prefix}*"):
        raise invalid(f"'{text}' is not a prefix", 'write each in its own quotes, like "UA0C", "UA0D"')
    return prefix


def _group(name: str, info: ValidationInfo) -> str:
    groups = context_of(info).groups
    if groups is not None and name not in groups:
        raise invalid(f"there is no group '{name}' under [stations]", suggest(name, groups))
    return name


def _stations(name: str, info: ValidationInfo) -> str:
    groups = context_of(info).groups
    if groups is None or name in groups:
        return name
    listed = [call for calls in groups.values() for call in calls]
    signed = callsigns.clean(name)
    entry = callsigns.home_call(signed) if callsigns.is_callsign(signed) else signed
    if (callsigns.is_callsign(signed) or is_pattern(entry)) and any(covers(each, entry) for each in listed):
        return entry
    fix = suggest(name, [*groups, *listed], f"add it there, or use one of the groups: {', '.join(groups)}")
    raise invalid(f"there is no group or station '{name}' under [stations]", fix)


def _station(name: str, info: ValidationInfo) -> str:
    if name in (context_of(info).groups or {}):
        raise invalid(f"'{name}' is a group", "name one station by its callsign")
    if "*" in name:
        raise invalid(f"'{name}' is a pattern", "name one station by its callsign")
    return _stations(name, info)


def _band(text: str) -> str:
    if band := bands.band_named(text):
        return band
    known = [*bands.BAND_GROUPS, *bands.BANDS]
    raise invalid(f"'{text}' is not a band", suggest(text, known, 'write it like "40m", "70cm" or "HF"'))


def _band_or_group(text: str) -> str:
    return text.strip().upper() if text.strip().upper() in bands.BAND_GROUPS else _band(text)


def _mode_or_group(text: str, info: ValidationInfo) -> str:
    return text.strip().upper() if text.strip().upper() in MODE_GROUPS else _known_mode(text, info)


def _known_mode(text: str, info: ValidationInfo) -> str:
    mode = modes.mode_named(text)
    if mode not in {*modes.MODES, *context_of(info).new_modes, "DIGI"}:
        guess = suggest(text, [*MODE_GROUPS, *sorted(modes.MODES)], "write it like SSB, FT8 or DIGI.")
        raise invalid(f"'{text}' is not a known mode", f"{guess} A new mode goes under [contacts] as new_modes too")
    return mode


def file_beside(name: str, info: ValidationInfo) -> str:
    folder = context_of(info).folder
    relative = PureWindowsPath(name).as_posix()
    elsewhere = not relative.isprintable() or PureWindowsPath(name).drive
    if elsewhere or not (folder / relative).resolve().is_relative_to(folder.resolve()):
        raise invalid(f"'{name}' is outside this folder", "put the file beside this one and give only its name")
    # Compared by name, since a host tells upper from lower case even where this computer does not.
    at_that_depth = folder.glob("/".join("*" * len(relative.split("/"))))
    present = sorted(path.relative_to(folder).as_posix() for path in at_that_depth if path.is_file())
    if relative not in present:
        raise invalid(f"there is no file '{name}' beside this one", suggest(relative, present, "upload it there"))
    return relative


def _colour(text: str) -> str:
    digits = text.strip().lower().removeprefix("#")
    if not re.fullmatch(r"([0-9a-f]{3}){1,2}", digits):
        raise invalid(f"'{text}' is not a colour", 'write it like "#1d4e89"')
    return "#" + (digits if len(digits) == 6 else "".join(digit * 2 for digit in digits))


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


Text = Annotated[str | dict[str, str], PlainValidator(_text, json_schema_input_type=str | dict[str, str])]
Identifier = Annotated[str, AfterValidator(_identifier)]
Number = Annotated[Decimal, PlainValidator(_number, json_schema_input_type=float)]
Count = Annotated[int, Field(ge=1, le=LARGEST_NUMBER)]
Talkgroup = Annotated[int, Field(ge=0, le=999_999_999)]
NumberByRegion = Annotated[
    Decimal | dict[str, Decimal], PlainValidator(_number_by_region, json_schema_input_type=float | dict[str, float])
]
CountByRegion = Annotated[
    int | dict[str, int], PlainValidator(_count_by_region, json_schema_input_type=int | dict[str, int])
]
Moment = Annotated[date | datetime, PlainValidator(_moment, json_schema_input_type=str)]
RegionName = Annotated[str, AfterValidator(_region)]
SignedCall = Annotated[str, AfterValidator(_signed_call)]
HomeCall = Annotated[SignedCall, AfterValidator(lambda signed: callsigns.home_call(signed))]
CallOrPattern = Annotated[str, AfterValidator(_call_or_pattern)]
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
