"""The text of a message: its plain form, what a person wrote and what was quoted, and who wrote a forwarded one."""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime
from email.utils import parsedate_to_datetime
from functools import cache
from itertools import groupby
from typing import NamedTuple

from site_builder.config.inbox import is_address
from site_builder.support.moments import naive_utc

FROM = r"from|od|nadawca|von|de|da|mittente|від|от"
DATE = r"sent|date|wysłano|wysłane|data|gesendet|datum|envoyé|enviado(?: el)?|fecha|inviato"
DATE += r"|надіслано|відправлено|дата|отправлено"
SUBJECT = r"subject|temat|betreff|objet|sujet|asunto|oggetto|тема"
_NEXT_HEADER = rf"{DATE}|{SUBJECT}|to|do|an|à|para|a|кому"
# Outlook marks no line as quoted: the earlier message simply follows its own headers.
_EARLIER_HEADERS = re.compile(rf"\*?(?:{FROM}) ?:.*\n\*?(?:{_NEXT_HEADER}) ?:", re.IGNORECASE)
_DIVIDER = re.compile(
    r"-{2,20} ?[^-]{0,30}(?:messag|mensaje|wiadomo|nachricht|повідомлення|сообщение)[^-]{0,30}-{2,20}", re.IGNORECASE
)
_WROTE = re.compile(r"(?:wrote|writes|napisał|pisze|schrieb|écrit|escribió|scritto|пише|написа).{0,200}:$", re.I)
_WROTE_ON = re.compile(r"(?:On|Am|Le|El|Il|Op|W dniu|Dnia) (?=.{0,25}[0-9])")
_PHONE = re.compile(
    r"(?:Sent (?:from|via|with)|Get Outlook|Wysłan[eo] z|Von meinem|Gesendet (?:von|mit)|Envoyé (?:de|depuis|à partir)"
    r"|Enviado desde|Inviato da|Надіслано з|Отправлено с)(?=.{0,40}$).{0,30}?"
    r"(?i:galaxy|samsung|iphone|ipad|android|huawei|xperia|outlook|ios|phone|smartfon|telefon|mail|poczt).{0,25}$"
)
_AWAY = re.compile(
    r"\b(?:i am|i'm|i will be|i’m) (?:currently |now )?(?:out of (?:the )?office|(?:away|on \w+) (?:until|till|from))"
    r"|this is an auto(?:matic|mated)[ -]?(?:reply|response)"
    r"|(?:jestem|przebywam) (?:obecnie )?(?:poza biurem|na urlopie)"
    r"|nie (?:ma|będzie) mnie w (?:biurze|pracy)|wiadomość (?:została )?wygenerowana automatycznie"
    r"|\bbin .{0,50}(?:nicht im büro|abwesend|außer haus|im urlaub)|je suis (?:actuellement )?(?:absente?|en congés?)\b"
    r"|est(?:oy|aré) (?:fuera de la oficina|ausente|de vacaciones)"
    r"|s(?:ono|arò) (?:fuori (?:ufficio|sede)|assente|in ferie)"
    r"|я (?:зараз )?(?:у відпустці|поза офісом)",
    re.IGNORECASE,
)
_LONGEST_AWAY = 1200
_MOMENT = re.compile(r"[0-9]{4}.{0,30}[0-9]:[0-9]{2}")
_QUOTE_MARKS = re.compile(r"^(?:> ?)+", re.MULTILINE)
FORWARD = re.compile(r"\s*\[?(?:fwd?|pd|wg|tr|rv|i|пересл\w*)\s?:", re.IGNORECASE)
_LINES_LOOKED_AT = 200
_LONGEST_LINE = 2000
_FIELD = re.compile(rf"\W*(?:(?P<sender>{FROM})|(?P<date>{DATE})|(?P<subject>{SUBJECT})) ?:[*\s]*", re.IGNORECASE)
_CLOCK = re.compile(r"(?<![0-9])([0-9]{1,2}):([0-9]{2})(?::[0-9]{2})?(?:\s*([ap])\.?\s?m\b)?")


def unwrap_flowed(text: str, delete_space: bool) -> str:
    """RFC 3676: a line that ends with a space goes on in the next."""
    lines: list[list[str]] = []
    open_depth = None
    for line in text.split("\n"):
        depth = len(line) - len(line.lstrip(">"))
        content = line[depth:].removeprefix(" ")
        flows = content.endswith(" ") and content != "-- "
        if depth != open_depth:
            lines.append([">" * depth + " " if depth else ""])
        lines[-1].append(content[:-1] if flows and delete_space else content)
        open_depth = depth if flows else None
    return "\n".join(map("".join, lines))


def own_text(text: str) -> str:
    """Returns the text without quotations, the lines that introduce them, and the signature."""
    lines = text.split("\n")
    own: list[str] = []
    for index, line in enumerate(lines):
        short = line.strip()[:300]
        with_next = "\n".join(each.strip()[:300] for each in lines[index : index + 2])
        if line == "-- " or _EARLIER_HEADERS.match(with_next):
            break
        if short.startswith(">"):
            own.append("")
        elif (divider := _DIVIDER.search(line[:_LONGEST_LINE])) and (divider[0] == short or "----" in divider[0]):
            own.append(_without_phone(line[: divider.start()].rstrip("-")))
            break
        elif _introduces_quotation(short, _quote_follows(lines, index)):
            # Gmail wraps a long "On ..., Name <address> wrote:" over two lines.
            if own and not _MOMENT.search(short) and _MOMENT.search(own[-1][:300]):
                own[-1] = _before_introduction(own[-1][:300])
            own.append(_before_introduction(short))
            if not _quote_follows(lines, index):
                break
        else:
            own.append(_without_phone(line))
    return "\n".join(own)


def _introduces_quotation(line: str, quote_follows: bool) -> bool:
    """In a language that is not known here, the line is told by its date or address, and by what follows."""
    if not line.endswith(":"):
        return False
    signs = [bool(_WROTE.search(line)), "@" in line or bool(_MOMENT.search(line)), quote_follows]
    return sum(signs) >= 2


def _before_introduction(line: str) -> str:
    """The words that a phone has glued to "On 12 April ... wrote:"."""
    starts = [found.start() for found in _WROTE_ON.finditer(line)]
    return _without_phone(line[: starts[-1]].rstrip()) if starts and starts[0] else ""


def _without_phone(line: str) -> str:
    """Takes off a closing "Sent from my phone"."""
    return _PHONE.sub("", line) if len(line) < _LONGEST_LINE else line


def is_run_together(text: str) -> bool:
    """Whether the text has lost its line ends, which shows where the earlier message begins."""
    return bool(re.search(rf"-{{4}}(?:{FROM}) ?:", text, re.IGNORECASE))


def says_away(text: str) -> bool:
    """Whether the text is an out-of-office note, with no word alone at its top, no question and no log."""
    text = text.strip()
    if len(text) > _LONGEST_AWAY or not (found := _AWAY.search(" ".join(text.split()))):
        return False
    has_answer = any(re.fullmatch(r"\w+[.!]?", line.strip()) for line in text.split("\n")[:3][:-1])
    return not has_answer and not re.search(r"\blog|[0-9]:[0-9]{2}.{0,30}[A-Z][0-9][A-Z]|\?", found.string)


def _quote_follows(lines: list[str], index: int) -> bool:
    return next((line for line in lines[index + 1 : index + 5] if line.strip()), "").lstrip().startswith(">")


def unquoted(text: str) -> str:
    """Returns all the text without the marks of quotation, as a forwarded message needs."""
    return _QUOTE_MARKS.sub("", text)


class Original(NamedTuple):
    sender: str = ""
    subject: str = ""
    date: datetime | None = None
    """In UTC, or on the forwarder's clock if the text names no zone."""


def original_in(text: str) -> Original:
    """Finds the headers of a forwarded message. Of one that was forwarded twice, they are the first writer's."""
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
    """Reads a header's date, or one that a program shows in any of our languages, but not an unclear 04/05/2025."""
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
