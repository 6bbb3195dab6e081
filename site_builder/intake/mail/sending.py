"""Sends letters over SMTP."""

import base64
import json
import mimetypes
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
from typing import Literal

from site_builder.config.inbox import Inbox
from site_builder.intake.mail.mailbox import TIMEOUT_SECONDS, MailError, refused_sign_in, unreachable
from site_builder.problems import printable
from site_builder.problems.messages import Message

Delivery = Literal["sent", "no such address", "not now"]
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


class Postman:
    """Connects when the first letter is to go."""

    def __init__(self, inbox: Inbox, password: str, name: str) -> None:
        self._inbox, self._password, self._name = inbox, password, printable(name)
        self._client: smtplib.SMTP | None = None

    def connect(self) -> smtplib.SMTP:
        if self._client:
            return self._client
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
            self._sign_in(self._client)
        except (OSError, UnicodeError) as error:
            self.close()
            if isinstance(error, smtplib.SMTPAuthenticationError):
                raise refused_sign_in(self._inbox, "smtp") from None
            raise unreachable(self._inbox, "smtp", error) from None
        return self._client

    def _sign_in(self, client: smtplib.SMTP) -> None:
        client.ehlo()
        if not client.has_extn("auth"):
            return
        login = self._inbox.login
        if (login + self._password).isascii():
            client.login(login, self._password)
            return
        # smtplib signs in with ASCII only.
        code, answer = client.docmd(
            "AUTH", "PLAIN " + base64.b64encode(f"\0{login}\0{self._password}".encode()).decode()
        )
        if code != 235:
            raise smtplib.SMTPAuthenticationError(code, answer)

    def send(self, letter: Letter, files: Mapping[str, bytes]) -> Delivery:
        client = self.connect()
        try:
            client.sendmail(self._inbox.address, [letter.to], self._compose(letter, files))
        except smtplib.SMTPRecipientsRefused as refusal:
            code, answer = refusal.recipients[letter.to]
            # 5.4.5 and 5.7.x are about our quota or our rights, and say nothing of the address.
            return "no such address" if code >= 550 and not answer.startswith((b"5.4.5", b"5.7.")) else "not now"
        except smtplib.SMTPDataError:
            return "not now"
        except smtplib.SMTPSenderRefused as refusal:
            raise MailError("smtp", Message("smtp_refuses_mailbox", code=refusal.smtp_code)) from None
        except OSError as error:
            self.close()
            raise unreachable(self._inbox, "smtp", error) from None
        return "sent"

    def _compose(self, letter: Letter, files: Mapping[str, bytes]) -> bytes:
        message = EmailMessage(_SEVEN_BIT)
        user, _, domain = self._inbox.address.rpartition("@")
        message["From"] = Address(self._name, user, domain)
        message["To"] = letter.to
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
        for name, content in files.items():
            kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
            message.add_attachment(content, *kind.split("/"), filename=name)
        message["Content-Language"] = letter.language
        return message.as_bytes(policy=_SEVEN_BIT.clone(refold_source="none"))

    def close(self) -> None:
        if client := self._client:
            self._client = None
            with suppress(OSError):
                client.quit()
            client.close()
