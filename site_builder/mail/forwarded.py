"""Who wrote a forwarded message and when, from the headers that a mail program copies into the text."""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime
from email.utils import parsedate_to_datetime
from functools import cache
from itertools import groupby
from typing import NamedTuple

from site_builder.config.inbox import is_address
from site_builder.mail.quoting import DATE, FROM, SUBJECT, unquoted
from site_builder.moments import naive_utc

FORWARD = re.compile(r"\s*\[?(?:fwd?|pd|wg|tr|rv|i|пересл\w*)\s?:", re.IGNORECASE)
_LINES_LOOKED_AT = 200
_FIELD = re.compile(rf"\W*(?:(?P<sender>{FROM})|(?P<date>{DATE})|(?P<subject>{SUBJECT})) ?:[*\s]*", re.IGNORECASE)
_CLOCK = re.compile(r"(?<![0-9])([0-9]{1,2}):([0-9]{2})(?::[0-9]{2})?(?:\s*([ap])\.?\s?m\b)?")


class Original(NamedTuple):
    sender: str = ""
    subject: str = ""
    date: datetime | None = None
    """In UTC, or on the forwarder's clock if the text names no zone."""


def original_in(text: str) -> Original:
    """Of a message that was forwarded twice, the first writer's."""
    found = Original()
    lines = [line.strip()[:300] for line in unquoted(text).split("\n")[:_LINES_LOOKED_AT]]
    for _, paragraph in groupby(lines, bool):
        fields: dict[str | None, str] = {}
        for line in paragraph:
            if field := _FIELD.match(line):
                fields.setdefault(field.lastgroup, line[field.end() :])
        if "sender" in fields and len(fields) > 1:
            addresses = filter(is_address, re.findall(r"[\w.+'=-]+@[\w.-]*\w", fields["sender"]))
            found = Original(next(addresses, ""), fields.get("subject", ""), read_date(fields.get("date", "")))
            if not FORWARD.match(found.subject):
                break
    return found


def read_date(text: str) -> datetime | None:
    """As a header has it, or as a program shows it in one of the letters' languages. 04/05/2025 could be either."""
    with suppress(ValueError, OverflowError):
        if re.search(r":[0-9]{2} [+-][0-9]{4}", text):
            moment = parsedate_to_datetime(text)
            return naive_utc(moment)
    text = unicodedata.normalize("NFKC", text).casefold()
    clock = _CLOCK.search(text)
    if not clock or not (day := _day_in(text[: clock.start()])):
        return None
    hour = int(clock[1]) % 12 + 12 * (clock[3] == "p") if clock[3] else int(clock[1])
    with suppress(ValueError):
        return datetime(*day, hour, int(clock[2]))
    return None


def _day_in(text: str) -> tuple[int, int, int] | None:
    if found := re.search(r"([0-9]{4})-([0-9]{2})-([0-9]{2})", text):
        return int(found[1]), int(found[2]), int(found[3])
    if found := re.search(r"([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})", text):
        return int(found[3]), int(found[2]), int(found[1])
    # The last, since "mar" is also a Tuesday.
    months = [_months()[word] for word in re.findall(r"[^\W\d]+", text) if word in _months()]
    found = re.fullmatch(r"\D*([0-9]{1,2})\D+([0-9]{4})\D*", text)
    return (int(found[2]), months[-1], int(found[1])) if found and months else None


@cache
def _months() -> dict[str, int]:
    from babel.dates import get_month_names

    return {
        name.casefold().rstrip("."): number
        for code in ("en", "en_GB", "pl", "de", "fr", "es", "it", "uk")
        for names in (get_month_names("wide", locale=code), get_month_names("abbreviated", locale=code))
        for number, name in names.items()
    }
