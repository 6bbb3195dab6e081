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


@dataclass(frozen=True)
class Checker:
    """How a provider signs the Authentication-Results that it puts on every message from outside."""

    domain: str
    writes_several: bool = False


@dataclass(frozen=True)
class Provider:
    domains: tuple[str, ...]
    imap: str
    smtp: str
    sign_in: Message
    """What to do if it refuses the password."""
    checker: Checker | None = None
    short_name_for: tuple[Protocol, ...] = ()
    """Where the name for signing in is the address without its domain."""


_APP_PASSWORD, _SWITCH_ON = Message("use_app_password"), Message("switch_imap_on")
_BOTH: tuple[Protocol, ...] = ("imap", "smtp")
# Servers and names follow Thunderbird's list of providers.
PROVIDERS = (
    Provider(
        ("gmail.com", "googlemail.com"),
        "imap.gmail.com",
        "smtp.gmail.com",
        Message("make_google_app_password"),
        Checker("google.com"),
    ),
    Provider(
        ("yahoo.com", "ymail.com"), "imap.mail.yahoo.com", "smtp.mail.yahoo.com", _APP_PASSWORD, Checker("yahoo.com")
    ),
    Provider(
        ("fastmail.com",), "imap.fastmail.com", "smtp.fastmail.com", _APP_PASSWORD, Checker("messagingengine.com", True)
    ),
    Provider(
        ("icloud.com", "me.com", "mac.com"),
        "imap.mail.me.com",
        "smtp.mail.me.com:587",
        _APP_PASSWORD,
        Checker("icloud.com", True),
        short_name_for=("imap",),
    ),
    Provider(
        ("gmx.de", "gmx.net", "gmx.at", "gmx.ch", "gmx.eu", "gmx.org"), "imap.gmx.net", "mail.gmx.net", _SWITCH_ON
    ),
    Provider(
        ("gmx.com", "gmx.us", "gmx.co.uk", "gmx.es", "gmx.fr", "gmx.it"), "imap.gmx.com", "mail.gmx.com", _SWITCH_ON
    ),
    Provider(("web.de",), "imap.web.de", "smtp.web.de:587", _SWITCH_ON, short_name_for=_BOTH),
    Provider(("wp.pl",), "imap.wp.pl", "smtp.wp.pl", _SWITCH_ON, short_name_for=_BOTH),
    Provider(("o2.pl", "go2.pl", "tlen.pl"), "poczta.o2.pl", "poczta.o2.pl", _SWITCH_ON, short_name_for=_BOTH),
    Provider(
        ("onet.pl", "onet.eu", "op.pl", "vp.pl", "poczta.onet.pl"),
        "imap.poczta.onet.pl",
        "smtp.poczta.onet.pl",
        _SWITCH_ON,
    ),
    Provider(
        ("interia.pl", "interia.eu", "poczta.fm"),
        "poczta.interia.pl",
        "poczta.interia.pl",
        Message("switch_programs_on"),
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

    @property
    def checker(self) -> Checker | None:
        """The provider's way of marking mail. A club's own domain may be with a known provider too."""
        by_host = (provider for provider in PROVIDERS if provider.imap == self.server("imap").host)
        provider = next(by_host, self.provider)
        return provider.checker if provider else None

    def logins(self, protocol: Protocol) -> list[str]:
        """The names to try for signing in."""
        if not self.user and self.provider and protocol in self.provider.short_name_for:
            return [self.address.rpartition("@")[0], self.address]
        return [self.login]

    def server(self, protocol: Protocol) -> Server:
        return _server(getattr(self, protocol) or getattr(self.provider, protocol), protocol)
