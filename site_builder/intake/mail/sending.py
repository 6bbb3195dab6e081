"""Sends letters over SMTP."""

import base64
import html
import json
import mimetypes
import re
import smtplib
import ssl
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from email import policy
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import format_datetime
from typing import Any, Literal

from site_builder.config.inbox import Inbox
from site_builder.intake.mail.mailbox import TIMEOUT_SECONDS, MailError, refused_sign_in, signed_in, unreachable
from site_builder.problems import printable
from site_builder.problems.messages import Message

Delivery = Literal["sent", "no such address", "not now", "over quota"]
_LINK = re.compile(r"^(.+)\n(mailto:\S+)$", re.MULTILINE)
_QUOTA = re.compile(
    rb"5\.4\.5|quota|too many (?:e?-?mails|messages)|per (?:day|hour)|(?:sending|rate|daily) limit|limit of", re.I
)
_THEIR_MAILBOX = re.compile(rb"[45]\.2\.2|[45]\.3\.4|full|size", re.IGNORECASE)
_NO_SUCH_ADDRESS = re.compile(
    rb"5\.1\.(?:[0-36]|10)\b|unknown|no such|not exist|not found|invalid (?:recipient|address)", re.I
)
_SEVEN_BIT = policy.SMTP.clone(cte_type="7bit")


@dataclass(frozen=True)
class Letter:
    to: str
    subject: str
    text: str
    language: str
    id: str
    """The Message-ID before its @. A letter that is sent again keeps it, so that mail programs can tell."""
    in_reply_to: str = ""

    def to_bytes(self) -> bytes:
        return json.dumps(asdict(self)).encode()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Letter":
        return cls(**json.loads(data))


def _with_links(text: str) -> str:
    """The text as HTML in which each label is its link. In plain text, a program may drop the link's subject."""
    linked = _LINK.sub(lambda link: f'<a href="{link[2]}">{link[1].rstrip(" :")}</a>', html.escape(text))
    return "<!DOCTYPE html>\n<div>" + linked.replace("\n", "<br>\n") + "</div>"


class Postman:
    """Connects when the first letter is to go."""

    def __init__(self, inbox: Inbox, password: str, name: str) -> None:
        self._inbox, self._password, self._name = inbox, password, printable(name)
        self._client: smtplib.SMTP | None = None
        self._over_quota: set[str] = set()

    def connect(self) -> smtplib.SMTP:
        self._client = self._client or signed_in(self._inbox, "smtp", self._connect)
        return self._client

    def _connect(self, login: str) -> smtplib.SMTP:
        server = self._inbox.server("smtp")
        context = None if server.security == "none" else ssl.create_default_context()
        # The computer's own name is nobody's business, and looking it up can take long.
        where = (server.host, server.port, "[127.0.0.1]")
        try:
            if server.security == "tls":
                self._client = smtplib.SMTP_SSL(*where, timeout=TIMEOUT_SECONDS, context=context)
            else:
                self._client = smtplib.SMTP(*where, timeout=TIMEOUT_SECONDS)
            if server.security == "starttls":
                self._client.starttls(context=context)
            self._sign_in(self._client, login)
        except (OSError, UnicodeError) as error:
            self.close()
            if isinstance(error, smtplib.SMTPAuthenticationError):
                raise refused_sign_in(self._inbox, "smtp", for_now=error.smtp_code < 500) from None
            raise unreachable(self._inbox, "smtp", error) from None
        return self._client

    def _sign_in(self, client: smtplib.SMTP, login: str) -> None:
        client.ehlo()
        if not client.has_extn("auth"):
            return
        if "PLAIN" not in client.esmtp_features["auth"].upper():
            client.login(login, self._password)
            return
        # smtplib signs in with ASCII only, and after a refusal tries again in another way, which hides the cause.
        secret = base64.b64encode(f"\0{login}\0{self._password}".encode()).decode()
        code, answer = client.docmd("AUTH", f"PLAIN {secret}")
        if code != 235:
            raise smtplib.SMTPAuthenticationError(code, answer)

    def send(self, letter: Letter, files: Mapping[str, bytes]) -> Delivery:
        """Raises MailError if no letter can go now."""
        was_open, client = bool(self._client), self.connect()
        options = [] if letter.to.isascii() else ["SMTPUTF8"]
        if options and not client.has_extn("smtputf8"):
            return "no such address"
        try:
            client.sendmail(self._inbox.address, [letter.to], self._compose(letter, files), options)
        except OSError as error:
            # smtplib drops the socket when the server hangs up. Gmail does so after some dozens of letters.
            if client.sock and isinstance(error, smtplib.SMTPException):
                return self._refusal(error, letter.to)
            self.close()
            if was_open:
                return self.send(letter, files)
            raise unreachable(self._inbox, "smtp", error) from None
        self._over_quota.clear()
        return "sent"

    def _refusal(self, error: smtplib.SMTPException, address: str) -> Delivery:
        """Tells a refusal of this letter from one of all. A quota and a wrong address can both be 550."""
        is_about_address = isinstance(error, smtplib.SMTPRecipientsRefused)
        refusal: Any = error
        code, answer = refusal.recipients[address] if is_about_address else refusal.args[:2]
        if _QUOTA.search(answer) and not _THEIR_MAILBOX.search(answer):
            # Of one address it may be the addressee's own quota, which must not hold up the other letters.
            self._over_quota.add(address)
            if is_about_address and len(self._over_quota) == 1:
                return "over quota"
            raise MailError("smtp", Message("smtp_quota_used")) from None
        if isinstance(error, smtplib.SMTPSenderRefused):
            raise MailError("smtp", Message("smtp_refuses_mailbox", code=code)) from None
        return "no such address" if is_about_address and code >= 500 and _NO_SUCH_ADDRESS.search(answer) else "not now"

    def _compose(self, letter: Letter, files: Mapping[str, bytes]) -> bytes:
        message = EmailMessage(_SEVEN_BIT)
        user, _, domain = self._inbox.address.rpartition("@")
        message["From"] = Address(self._name, user, domain)
        message.set_raw("To", letter.to.encode().decode("ascii", "surrogateescape"))
        message["Subject"] = printable(letter.subject)
        message["Date"] = format_datetime(datetime.now(UTC))
        message["Message-ID"] = f"<{letter.id}@{domain}>"
        # RFC 3834, and Exchange's own way: other robots must not answer this one.
        message["Auto-Submitted"] = "auto-replied" if letter.in_reply_to else "auto-generated"
        message["X-Auto-Response-Suppress"] = "All"
        if letter.in_reply_to:
            # Set raw, since folding would turn a long id into encoded words that no mail program matches.
            message.set_raw("In-Reply-To", letter.in_reply_to)
            message.set_raw("References", letter.in_reply_to)
        message.set_content(letter.text)
        if _LINK.search(letter.text):
            message.add_alternative(_with_links(letter.text), subtype="html")
        for name, content in files.items():
            kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
            message.add_attachment(content, *kind.split("/"), filename=name)
        message["Content-Language"] = letter.language
        return message.as_bytes(policy=_SEVEN_BIT.clone(refold_source="none", cte_type="8bit"))

    def close(self) -> None:
        if client := self._client:
            self._client = None
            with suppress(OSError):
                client.quit()
            client.close()
