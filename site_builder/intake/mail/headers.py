"""What a message's headers say: who wrote it, whether a robot did, and what the mailbox's provider found out."""

import re
import unicodedata
from contextlib import suppress
from email import policy
from itertools import takewhile
from typing import Any, Literal

from site_builder.config.inbox import Checker
from site_builder.problems import printable

Verdict = Literal["vouched", "forged", "unknown"]
_LONGEST_HEADER, _MOST_OF_ONE_NAME = 4000, 20
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"')
_COMMENT = re.compile(r"\([^()]*\)")
_ADDRESS = re.compile(r"(\w[\w.+'=&%#~/-]{0,63})@((?:[\w-]{1,63}\.){1,8}[\w-]{2,63})\.?")
_ROBOT_NAME = re.compile(r"mailer-daemon|postmaster|.*(?:no|do[-_.]?not)[-_.]?reply.*|bounces?(?:[-+].*)?|.*-bounces")
_AWAY = re.compile(
    r"\W*(?:(?:re|odp|aw)\s?:\s*)?(?:auto(?:matic|mated)?[ -]?(?:reply|response|answer)|auto\s?:|out of (?:the )?office"
    r"|vacation (?:reply|message)|auto-?odpowied|automatyczna odpowied|odpowiedź automatyczna|autoresponder|poza biurem"
    r"|nieobecność\s?:|automatische antwort|abwesenheit|abwesend\s?:|réponse automatique|absen(?:ce|te?) du bureau"
    r"|respuesta automática|fuera de la oficina|risposta automatica|fuori (?:sede|ufficio)|автовідповід|автоответ"
    r"|автоматична відповідь|автоматический ответ|automatisch antwoord|automatická odpověď|autosvar)",
    re.IGNORECASE,
)


def raw_headers(message: Any, name: str) -> list[str]:
    found = [value[:_LONGEST_HEADER] for key, value in message.raw_items() if key.lower() == name.lower()]
    return found[:_MOST_OF_ONE_NAME]


def raw_header(message: Any, name: str) -> str:
    return next(iter(raw_headers(message, name)), "")


def header(message: Any, name: str) -> str:
    """Decodes a header as plain text, on one line."""
    # Python's parser fails in many ways on broken headers, and such a message may still hold a good log.
    with suppress(Exception):
        decoded = policy.default.header_fetch_parse("X-Text", raw_header(message, name))
        return " ".join(printable(str(decoded)).split())
    return ""


def _without_remarks(text: str) -> str:
    """Takes out quoted strings and comments, in which anyone can write anything."""
    text, found = _QUOTED.sub(" ", text), 1
    while found:
        text, found = _COMMENT.subn(" ", text)
    return text


def address_in(message: Any, name: str) -> str:
    """Finds the one address in a header, whatever stands beside it. With none or several, the result is empty."""
    raw = ",".join(raw_headers(message, name)).encode(errors="surrogateescape").decode(errors="replace")
    # Some programs encode the address along with the name.
    text = _without_remarks(unicodedata.normalize("NFC", raw if "@" in raw else header(message, name)))
    candidates = re.findall(r"<\s*(?:mailto:)?([^<>\s]*)\s*>", text) or re.split(r"[\s,;:<>]+", text)
    found = {f"{each[1]}@{_in_ascii(each[2])}" for each in map(_ADDRESS.fullmatch, candidates) if each}
    return found.pop() if len(found) == 1 else ""


def _in_ascii(domain: str) -> str:
    # Python's own codec follows the old rules, by which straße.de is another domain.
    labels = domain.split(".")
    return ".".join(each if each.isascii() else "xn--" + each.lower().encode("punycode").decode() for each in labels)


def has_robots_name(address: str) -> bool:
    return bool(_ROBOT_NAME.fullmatch(address.lower().partition("@")[0]))


def _is_from_list(message: Any) -> bool:
    return any(name.lower().startswith("list-") for name, _ in message.raw_items())


def person_behind(message: Any, author: str) -> str:
    """Finds who wrote a message whose From is a no-reply address or a list's own. Nobody has checked that address."""
    is_lists_own = _is_from_list(message) and (
        " via " in header(message, "From") or f":{author}>".lower() in raw_header(message, "List-Post").lower()
    )
    if author and not is_lists_own and not has_robots_name(author):
        return ""
    others = (address_in(message, name) for name in ("X-Original-From", "X-Original-Sender", "Reply-To"))
    return next((each for each in others if each and each != author and not has_robots_name(each)), "")


def is_away(message: Any) -> bool:
    """Whether the headers or the subject mark an automatic answer."""
    return (
        header(message, "Auto-Submitted").lower().startswith("auto-replied")
        or header(message, "Precedence").lower() == "auto_reply"
        or any(name in message for name in ("X-Autoreply", "X-Autorespond"))
        or bool(_AWAY.match(header(message, "Subject")))
    )


def is_automatic(message: Any) -> bool:
    return (
        header(message, "Auto-Submitted").lower().partition(";")[0].strip() not in ("", "no")
        or header(message, "Precedence").lower() in ("bulk", "list", "junk")
        or _is_from_list(message)
    )


def verdict_on(message: Any, author: str, checker: Checker | None) -> Verdict:
    """Reads Authentication-Results (RFC 8601). A provider puts its own on top; those below may be the sender's.

    A pass is believed only from a provider that is known to check. A fail is believed from any, since no forger
    would write one.
    """
    headers = [_without_remarks(each).lower().split(";") for each in raw_headers(message, "Authentication-Results")]
    if not headers:
        return "unknown"

    def domain_of(parts: list[str]) -> str:
        return ".".join(next(iter(parts[0].split()), "").split(".")[-2:])

    own = list(takewhile(lambda parts: domain_of(parts) == domain_of(headers[0]), headers))
    if checker and not checker.writes_several:
        own = own[:1]
    results = [words for parts in own for part in parts if (words := re.sub(r"\s*=\s*", "=", part).split())]
    dmarc = [words for words in results if words[0] in ("dmarc=pass", "dmarc=fail", "dmarc=none")]
    outcomes = {words[0] for words in results}
    if "dmarc=fail" in outcomes:
        return "forged"
    if "dmarc=pass" not in outcomes:  # GMX, for one, never reports DMARC
        has_failed = outcomes & {"spf=fail", "dkim=fail"} and not outcomes & {"spf=pass", "dkim=pass"}
        return "forged" if has_failed else "unknown"
    is_known = checker and domain_of(headers[0]) == checker.domain
    is_aligned = len(dmarc) == 1 and f"header.from={author.lower().rpartition('@')[2]}" in dmarc[0]
    return "vouched" if author and is_known and is_aligned else "unknown"
