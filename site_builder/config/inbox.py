"""The keys of site.toml that name the mailbox to which logs are sent."""

import re
from dataclasses import dataclass
from ipaddress import ip_address
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, model_validator

from site_builder.config.base import Model, invalid
from site_builder.problems.messages import Message

Protocol = Literal["imap", "smtp"]
_ADDRESS = re.compile(r"[A-Za-z0-9_][A-Za-z0-9._+'=-]*@(?:[A-Za-z0-9-]+\.)+[A-Za-z0-9-]{2,}")
_PORTS = {"imaps": 993, "smtps": 465, "imap": 143, "smtp": 25}
# These ports begin without TLS and switch to it before the password is sent.
_STARTTLS_PORTS = (25, 143, 587)
_APP_PASSWORD = "use an app password, not the account's own"
_SWITCH_ON = "switch IMAP on in the mailbox's settings; with two-step sign-in, use an app password"


@dataclass(frozen=True)
class Provider:
    domains: tuple[str, ...]
    imap: str
    smtp: str
    sign_in: str
    """What to do if it refuses the password."""


PROVIDERS = (
    Provider(
        ("gmail.com", "googlemail.com"),
        "imap.gmail.com",
        "smtp.gmail.com",
        "switch on 2-Step Verification, make an app password at https://myaccount.google.com/apppasswords and use that",
    ),
    Provider(("yahoo.com", "ymail.com"), "imap.mail.yahoo.com", "smtp.mail.yahoo.com", _APP_PASSWORD),
    Provider(("fastmail.com",), "imap.fastmail.com", "smtp.fastmail.com", _APP_PASSWORD),
    Provider(("icloud.com", "me.com"), "imap.mail.me.com", "smtp.mail.me.com:587", _APP_PASSWORD),
    Provider(("gmx.de", "gmx.net", "gmx.at", "gmx.ch", "gmx.com"), "imap.gmx.net", "mail.gmx.net", _SWITCH_ON),
    Provider(("web.de",), "imap.web.de", "smtp.web.de:587", _SWITCH_ON),
    Provider(("wp.pl",), "imap.wp.pl", "smtp.wp.pl", _SWITCH_ON),
    Provider(("o2.pl", "tlen.pl"), "poczta.o2.pl", "poczta.o2.pl", _SWITCH_ON),
    Provider(("onet.pl", "op.pl", "poczta.onet.pl"), "imap.poczta.onet.pl", "smtp.poczta.onet.pl", _SWITCH_ON),
    Provider(
        ("interia.pl", "interia.eu", "poczta.fm"),
        "poczta.interia.pl",
        "poczta.interia.pl",
        "switch on access for mail programs in the mailbox's settings, and switch two-step sign-in off",
    ),
)
_NO_PASSWORDS = re.compile(r"(?:outlook|hotmail|live|msn)\.(?:com?\.)?[a-z]{2,3}")


@dataclass(frozen=True)
class Server:
    host: str
    port: int
    security: Literal["tls", "starttls", "none"]

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


def is_address(text: str) -> bool:
    return len(text) <= 254 and bool(_ADDRESS.fullmatch(text))


def _address(text: str) -> str:
    address = text.strip().removeprefix("mailto:")
    if not is_address(address):
        raise invalid("not_an_email_address", text=text)
    return address


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _server(text: str, protocol: Protocol) -> Server:
    """Reads a server's address. A bare host name means TLS."""
    text = text.strip()
    if re.search(r":[^/].*@", text):
        raise invalid("password_in_settings")
    wrong = invalid("not_a_mail_server", text=text, name=protocol.upper(), protocol=protocol)
    try:
        parts = urlsplit(text if "://" in text else f"{protocol}s://{text}")
        port = parts.port
    except ValueError:
        raise wrong from None
    host = parts.hostname or ""
    extras = parts.username or parts.path.strip("/") or parts.query or parts.fragment
    if parts.scheme not in (protocol, f"{protocol}s") or extras or not re.fullmatch(r"[\w.:-]+", host):
        raise wrong
    port = port or _PORTS[parts.scheme]
    if parts.scheme != protocol:
        return Server(host, port, "starttls" if port in _STARTTLS_PORTS else "tls")
    if not _is_loopback(host):
        raise invalid("mail_server_unprotected", protocol=protocol)
    return Server(host, port, "none")


def _checked(protocol: Protocol) -> AfterValidator:
    def check(text: str) -> str:
        _server(text, protocol)
        return text

    return AfterValidator(check)


class Inbox(Model):
    """The mailbox to which activators and listeners send their logs."""

    address: Annotated[str, AfterValidator(_address)]
    """The address, which the site shows. For a well-known provider, nothing else is needed."""
    imap: Annotated[str, _checked("imap")] | None = None
    """The server for reading mail, like "imaps://mail.example.org", with a port if need be."""
    smtp: Annotated[str, _checked("smtp")] | None = None
    """The server for sending mail, like "smtps://mail.example.org", with a port if need be."""
    user: str | None = None
    """The name for signing in. Left out: the address."""

    @model_validator(mode="after")
    def _servers_are_known(self) -> Self:
        if self.provider or (self.imap and self.smtp):
            return self
        if _NO_PASSWORDS.fullmatch(self.domain):
            raise invalid("provider_takes_no_password", "address", domain=self.domain)
        missing = [key for key in ("imap", "smtp") if not getattr(self, key)]
        examples = [f'{key} = "{key}s://mail.{self.domain}"' for key in missing]
        lines = Message("both_settings", one=examples[0], other=examples[1]) if examples[1:] else examples[0]
        raise invalid("mail_servers_unknown", "address", domain=self.domain, settings=lines)

    @property
    def domain(self) -> str:
        return self.address.rpartition("@")[2].lower()

    @property
    def provider(self) -> Provider | None:
        return next((provider for provider in PROVIDERS if self.domain in provider.domains), None)

    @property
    def login(self) -> str:
        return self.user or self.address

    def server(self, protocol: Protocol) -> Server:
        return _server(getattr(self, protocol) or getattr(self.provider, protocol), protocol)
