"""A message that has come, taken apart. Every word of it is the sender's claim and nothing more."""

import binascii
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, field
from email import message_from_bytes, policy
from email.parser import BytesHeaderParser
from functools import cached_property
from typing import Any, NamedTuple

from site_builder.config.inbox import Checker
from site_builder.intake.mail import headers
from site_builder.intake.mail.headers import address_in, header, raw_header
from site_builder.intake.mail.html_text import text_of_html
from site_builder.intake.mail.message_text import (
    FORWARD,
    Original,
    is_run_together,
    original_in,
    own_text,
    read_date,
    says_away,
    unwrap_flowed,
)
from site_builder.intake.mail.wrapped_files import WINMAIL, files_in_winmail, split_uuencoded
from site_builder.problems import printable

_DEEPEST = 12
_MESSAGE_ID = re.compile(r"<[!-;=?-~]{1,250}>")
_ANSWER = re.compile(r"\s*(?:re|odp|aw|r|відп)(?:\[\d+\])?\s?:", re.IGNORECASE)
_LARGEST_LOGO = 40_000
_PHOTO_NAME = re.compile(
    r"img[-_ ]?\d|dsc|pxl_|20\d\d|image\d?\.|[fp]h?oto|s[ck]an|screen|zrzut|zdj|whatsapp|log(?!o)|фото", re.IGNORECASE
)
_END_OF_RECORD = re.compile(r"<eor>|^qso:", re.IGNORECASE | re.MULTILINE)
_REPORT_LOOKED_AT = 200_000
_ONLY_DELAYED = re.compile(
    r"^action: *(?:delayed|delivered|relayed|expanded)|^subject:.*(?:delay|warning)", re.I | re.M
)
_MAY_PASS = re.compile(r"^status: *(?:4\.|5\.7\.|5\.2\.2|5\.4\.5)|quota|reached a limit|message blocked", re.I | re.M)


class Attachment(NamedTuple):
    name: str
    data: bytes
    decoration: bool
    """A logo in a signature, a visiting card or a digital signature."""


class Failure(NamedTuple):
    ids: list[str]
    """The Message-IDs that the report names, each before its @."""
    may_pass: bool
    """Whether it speaks of a quota, a filter or another cause that need not last."""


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
    failure: Failure | None = None
    """Of a bounce that says that a letter has failed for good."""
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

    @property
    def text(self) -> str:
        """The better of its two forms. Samsung's plain form runs all lines together."""
        return self.html if not self.plain.strip() or (self.html and is_run_together(self.plain)) else self.plain

    @cached_property
    def own_text(self) -> str:
        return own_text(self.text)

    @cached_property
    def original(self) -> Original:
        """The message that it forwards, as an attachment or in the text."""
        return self.enclosed or (Original() if self.is_answer else original_in(self.text))

    @property
    def is_forward(self) -> bool:
        return bool(FORWARD.match(self.subject))

    @property
    def is_answer(self) -> bool:
        return bool(_ANSWER.match(self.subject))


def read_message(raw: bytes, headers_only: bool = False, checker: Checker | None = None) -> Incoming:
    """Takes a message apart. It never fails: of a damaged one, it gives what could be read.

    `checker` is the mailbox's provider, if it is known to check senders.
    """
    message = BytesHeaderParser(policy=policy.compat32).parsebytes(raw)
    found = _from_headers(message, checker)
    if not headers_only:
        with suppress(Exception):
            _take_apart(message_from_bytes(raw, policy=policy.default), found, depth=0)
        has_files = any(not each.decoration for each in found.attachments)
        if not has_files and not found.enclosed and says_away(found.own_text):
            found.is_away = found.is_robot = True
    if found.is_bounce:
        found.failure = _failure(message, raw[:_REPORT_LOOKED_AT].decode("latin-1"))
    return found


def _from_headers(message: Any, checker: Checker | None) -> Incoming:
    author = address_in(message, "From")
    bounce = message.get_content_type() == "multipart/report" or header(message, "Return-Path") == "<>"
    bounce |= "X-Failed-Recipients" in message or author.lower().startswith("mailer-daemon@")
    person = "" if bounce else headers.person_behind(message, author)
    away, verdict = headers.is_away(message), headers.verdict_on(message, author, checker)
    return Incoming(
        person or author,
        subject=header(message, "Subject"),
        message_id=next(iter(_MESSAGE_ID.findall(raw_header(message, "Message-ID"))), ""),
        thread=" ".join(raw_header(message, name) for name in ("To", "Delivered-To", "In-Reply-To", "References")),
        language=header(message, "Content-Language").lower()[:2],
        is_bounce=bounce,
        is_robot=bounce or away or bool(person) or headers.is_automatic(message) or headers.has_robots_name(author),
        is_away=away,
        vouched=verdict == "vouched" and not person,
        forged=verdict == "forged",
    )


def _failure(message: Any, report: str) -> Failure | None:
    """Tells a failed delivery from a delay, a read receipt and an out-of-office reply, which look much the same."""
    is_daemon = re.search(r"mailer-daemon|postmaster", raw_header(message, "From"), re.IGNORECASE)
    says_so = "X-Failed-Recipients" in message or re.search(r"^action: *failed", report, re.I | re.M)
    if says_so or (is_daemon and not _ONLY_DELAYED.search(report)):
        return Failure(re.findall(r"<([\w.-]{1,100})@", report), bool(_MAY_PASS.search(report)))
    return None


def _take_apart(part: Any, found: Incoming, depth: int) -> None:
    if depth > _DEEPEST:
        return
    kind, name = part.get_content_type(), printable(part.get_filename() or "")
    if kind in ("message/rfc822", "message/global") and part.is_multipart():
        _take_enclosed(_decoded_message(part), found, depth)
    elif part.is_multipart():
        for inner in part.get_payload():
            _take_apart(inner, found, depth + 1)
    elif name.lower().endswith(".eml"):
        _take_enclosed(message_from_bytes(part.get_payload(decode=True), policy=policy.default), found, depth)
    elif kind in ("text/plain", "text/html") and not name and not part.is_attachment():
        _take_text(part, found)
    elif (data := part.get_payload(decode=True) or b"").startswith(WINMAIL):
        found.attachments += [Attachment(printable(title), file, False) for title, file in files_in_winmail(data)]
    elif data or name:
        found.attachments.append(Attachment(name, data, _is_decoration(part, name, len(data))))


def _is_decoration(part: Any, name: str, size: int) -> bool:
    """A picture in the text is a logo, unless it is large or is named as cameras and scanners name theirs."""
    if part.get_content_maintype() != "image":
        return bool(part.get_content_type().endswith(("signature", "vcard", "pgp-keys")))
    if re.search(r"logo|banner|signature", name, re.IGNORECASE):
        return True
    is_in_text = "Content-ID" in part and not part.is_attachment()
    return is_in_text and size <= _LARGEST_LOGO and not _PHOTO_NAME.match(name)


def _decoded_message(part: Any) -> Any:
    """The standard forbids encoding an enclosed message, so Python does not decode one. Programs do it anyway."""
    inner, encoding = part.get_payload(0), header(part, "Content-Transfer-Encoding").lower()
    if encoding != "quoted-printable" and (encoding != "base64" or inner.keys()):
        return inner
    data = inner.as_bytes(policy=policy.default.clone(refold_source="none"))
    decoded = binascii.a2b_base64(data) if encoding == "base64" else binascii.a2b_qp(data)
    return message_from_bytes(decoded, policy=policy.default)


def _take_enclosed(message: Any, found: Incoming, depth: int) -> None:
    inner = _from_headers(message, None)
    _take_apart(message, inner, depth + 1)
    # The newest Received is from the forwarder's own provider, while Date is the writer's word.
    received = header(message, "Received").rpartition(";")[2]
    if not (inner.enclosed and inner.is_forward):
        date = read_date(received) or read_date(raw_header(message, "Date"))
        inner.enclosed = Original(inner.sender, inner.subject, date)
    found.enclosed = found.enclosed or inner.enclosed
    found.enclosed_messages += inner.enclosed_messages if inner.is_forward and inner.enclosed_messages else [inner]
    found.enclosed_texts += [*filter(None, (inner.plain, inner.html)), *inner.enclosed_texts]
    found.attachments += inner.attachments


def _take_text(part: Any, found: Incoming) -> None:
    data = part.get_payload(decode=True) or b""
    try:
        text = data.decode(part.get_content_charset() or "utf-8")
    except (LookupError, ValueError):
        text = data.decode("utf-8", "replace")
    text = unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\ufeff", "")
    if part.get_content_subtype() == "html":
        found.html = "\n".join(filter(None, (found.html, text_of_html(text))))
        return
    if (found.plain or found.html) and _is_data(text):
        found.attachments.append(Attachment("", data, False))
        return
    text, files = split_uuencoded(text)
    found.attachments += [Attachment(printable(name), file, False) for name, file in files]
    if str(part.get_param("format")).lower() == "flowed":
        text = unwrap_flowed(text, str(part.get_param("delsp")).lower() == "yes")
    found.plain = "\n".join(filter(None, (found.plain, text.replace("\xa0", " "))))


def _is_data(text: str) -> bool:
    """Whether a further text is a file that has lost its name, and not a list's footer or the rest of the letter."""
    lines = [line for line in own_text(text).split("\n") if line.strip()]
    rows = sum(len(re.findall(r"[0-9]", line[:300])) >= 10 for line in lines)
    return bool(_END_OF_RECORD.search("\n".join(lines))) or (len(lines) > 1 and rows * 2 >= len(lines))
