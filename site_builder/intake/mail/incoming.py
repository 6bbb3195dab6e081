"""A message that has come, taken apart. Every word of it is the sender's claim and nothing more."""

import re
import struct
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from email import message_from_bytes, policy
from email.parser import BytesHeaderParser
from functools import cached_property
from typing import Any, NamedTuple

from site_builder.config.inbox import is_address
from site_builder.intake.mail.html_text import text_of_html
from site_builder.intake.mail.message_text import (
    FORWARD,
    Original,
    original_in,
    own_text,
    read_date,
    unwrap_flowed,
)
from site_builder.problems import printable

SIGNATURE = b"\x78\x9f\x3e\x22"
_ATTRIBUTE = struct.Struct("<BII")  # level, id, length
_TITLE, _DATA = 0x00018010, 0x0006800F
_DEEPEST = 12
_LONGEST_HEADER = 4000
_MESSAGE_ID = re.compile(r"<[!-;=?-~]{1,250}>")
_ROBOT_NAME = re.compile(r"mailer-daemon|postmaster|.*(?:no|do-?not)[-_.]?reply.*|bounces?(?:[-+].*)?|.*-bounces")
_ANSWER = re.compile(r"\s*(?:re|odp|aw|r|відп)(?:\[\d+\])?\s?:", re.IGNORECASE)


def files_in_winmail(data: bytes) -> Iterator[tuple[str, bytes]]:
    at, name = len(SIGNATURE) + 2, ""
    while at + _ATTRIBUTE.size <= len(data):
        _, attribute, length = _ATTRIBUTE.unpack_from(data, at)
        at += _ATTRIBUTE.size
        if attribute == _TITLE:
            name = data[at : at + length].rstrip(b"\0").decode("cp1252", "replace")
        elif attribute == _DATA:
            yield name, data[at : at + length]
            name = ""
        at += length + 2  # a checksum follows


class Attachment(NamedTuple):
    name: str
    data: bytes
    decoration: bool
    """A logo in a signature, a visiting card or a digital signature."""


@dataclass
class Incoming:
    sender: str
    """The address in From, or nothing if no letter could go there. For a no-reply address, or a list that has put
    its own name there, it is the person behind it."""
    subject: str
    message_id: str
    thread: str
    """The headers that name the messages which this one answers, and the addresses that it went to."""
    language: str
    is_bounce: bool
    is_robot: bool
    """Bounces, lists, programs and automatic answers: it must get no reply, and gives no order."""
    is_away: bool = False
    """An out-of-office reply or the like, by its headers or its words. Unlike other robots, it never brings a log."""
    vouched: bool = False
    """Whether the mailbox's provider has checked that it comes from the domain of `sender`."""
    forged: bool = False
    """Whether the provider has marked its From as false. Most messages are neither this nor `vouched`."""
    from_spam: bool = False
    """Whether a pass has fetched it back from the spam folder."""
    plain: str = ""
    html: str = ""
    """The HTML form, as text."""
    attachments: list[Attachment] = field(default_factory=list)
    enclosed: Original | None = None
    enclosed_texts: list[str] = field(default_factory=list)
    """The texts of messages that were forwarded as attachments. `enclosed` has the headers."""
    enclosed_messages: "list[Incoming]" = field(default_factory=list)
    """Each message that was forwarded as an attachment, with its own `enclosed`, text and attachments. Those
    attachments are in this message's list too."""

    @cached_property
    def own_text(self) -> str:
        return own_text(self.plain if self.plain.strip() else self.html)

    @cached_property
    def original(self) -> Original:
        """The message that it forwards, as an attachment or in the text."""
        text = self.plain if self.plain.strip() else self.html
        return self.enclosed or (Original() if self.is_answer else original_in(text))

    @property
    def is_forward(self) -> bool:
        return bool(FORWARD.match(self.subject))

    @property
    def is_answer(self) -> bool:
        return bool(_ANSWER.match(self.subject))


def read_message(raw: bytes, headers_only: bool = False) -> Incoming:
    """Takes a message apart. It never fails: of a damaged one, it gives what could be read."""
    message = BytesHeaderParser(policy=policy.compat32).parsebytes(raw)
    sender = _sender(message)
    bounce = message.get_content_type() == "multipart/report" or _header(message, "Return-Path") == "<>"
    bounce |= "X-Failed-Recipients" in message or sender.lower().startswith("mailer-daemon@")
    found = Incoming(
        sender,
        subject=_header(message, "Subject"),
        message_id=next(iter(_MESSAGE_ID.findall(_raw_header(message, "Message-ID"))), ""),
        thread=" ".join(_raw_header(message, name) for name in ("To", "Delivered-To", "In-Reply-To", "References")),
        language=_header(message, "Content-Language").lower()[:2],
        is_bounce=bounce,
        is_robot=bounce or _is_automatic(message) or bool(_ROBOT_NAME.fullmatch(sender.lower().partition("@")[0])),
    )
    if not headers_only:
        with suppress(Exception):
            _take_apart(message_from_bytes(raw, policy=policy.default), found, enclosed=False, depth=0)
    return found


def _raw_header(message: Any, name: str) -> str:
    return next((value[:_LONGEST_HEADER] for key, value in message.raw_items() if key.lower() == name.lower()), "")


def _parsed_header(message: Any, name: str) -> Any:
    # Python's parser fails in many ways on broken headers, and such a message may still hold a good log.
    with suppress(Exception):
        return policy.default.header_fetch_parse(name, _raw_header(message, name))
    return None


def _header(message: Any, name: str) -> str:
    return " ".join(printable(str(_parsed_header(message, name) or "")).split())


def _sender(message: Any) -> str:
    addresses = [each.addr_spec for each in getattr(_parsed_header(message, "From"), "addresses", ())]
    # An unquoted "Kowalski, Jan <jan@example.org>" is read as two, of which the first is no address.
    valid = [address for address in addresses if is_address(address)]
    return valid[0] if len(valid) == 1 else ""


def _is_automatic(message: Any) -> bool:
    names = {name.lower() for name, _ in message.raw_items()}
    return (
        _header(message, "Auto-Submitted").lower().partition(";")[0].strip() not in ("", "no")
        or _header(message, "Precedence").lower() in ("bulk", "list", "junk", "auto_reply")
        or any(name.startswith("list-") or name in ("x-autoreply", "x-autorespond") for name in names)
    )


def _take_apart(part: Any, found: Incoming, enclosed: bool, depth: int) -> None:
    if depth > _DEEPEST:
        return
    kind, name = part.get_content_type(), printable(part.get_filename() or "")
    if kind == "message/rfc822" and part.is_multipart():
        _take_enclosed(part.get_payload(0), found, depth)
    elif part.is_multipart():
        for inner in part.get_payload():
            _take_apart(inner, found, enclosed, depth + 1)
    elif name.lower().endswith(".eml"):
        _take_enclosed(message_from_bytes(part.get_payload(decode=True), policy=policy.default), found, depth)
    elif kind in ("text/plain", "text/html") and not name and not part.is_attachment():
        text = _text(part)
        if enclosed:
            found.enclosed_texts.append(text)
        elif kind == "text/plain":
            found.plain += f"\n{text}" if found.plain else text
        else:
            found.html += f"\n{text}" if found.html else text
    elif (data := part.get_payload(decode=True) or b"").startswith(SIGNATURE):
        found.attachments += [Attachment(printable(title), file, False) for title, file in files_in_winmail(data)]
    elif data or name:
        logo = kind.startswith("image/") and "Content-ID" in part and not part.is_attachment()
        found.attachments.append(Attachment(name, data, logo or kind.endswith(("signature", "vcard", "pgp-keys"))))


def _take_enclosed(message: Any, found: Incoming, depth: int) -> None:
    # The newest Received is from the forwarder's own provider, while Date is the writer's word.
    received = _header(message, "Received").rpartition(";")[2]
    date = read_date(received) or read_date(_raw_header(message, "Date"))
    if not found.enclosed or FORWARD.match(found.enclosed.subject):
        found.enclosed = Original(_sender(message), _header(message, "Subject"), date)
    _take_apart(message, found, enclosed=True, depth=depth + 1)
    inner = Incoming(_sender(message), _header(message, "Subject"), "", "", "", is_bounce=False, is_robot=False)
    if depth < 3:
        _take_apart(message, inner, enclosed=False, depth=depth + 3)
    inner.enclosed = Original(inner.sender, inner.subject, date)
    found.enclosed_messages.append(inner)


def _text(part: Any) -> str:
    data = part.get_payload(decode=True) or b""
    try:
        text = data.decode(part.get_content_charset() or "utf-8")
    except (LookupError, ValueError):
        text = data.decode("utf-8", "replace")
    text = unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\ufeff", "")
    if part.get_content_subtype() == "html":
        return text_of_html(text)
    if str(part.get_param("format")).lower() == "flowed":
        text = unwrap_flowed(text, str(part.get_param("delsp")).lower() == "yes")
    return text.replace("\xa0", " ")
