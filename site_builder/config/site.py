"""site.toml, who may upload logs and where, and a site as the build sees it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated
from urllib.parse import urlencode, urlsplit

from pydantic import AfterValidator, Field, ValidationInfo

from site_builder.config.base import Model, Source, context_of, invalid
from site_builder.config.event import Event
from site_builder.config.inbox import Inbox
from site_builder.config.shared_keys import Regions, SitePresentation, default_regions
from site_builder.config.values import LANGUAGE_CODE, HomeCall, NotEmpty, OneLine
from site_builder.problems.messages import Message, suggestion

_ACCOUNT = r"[A-Za-z0-9][A-Za-z0-9_-]{0,38}"
_REPOSITORY = re.compile(rf"(?:https://github\.com/)?({_ACCOUNT}/[A-Za-z0-9_.-]+?)(?:\.git)?/?")
DEFAULT_REGIONS = ("PL", "EU", "DX")
FORM = "upload-log.yml"
# The owner in the address that `init` writes until it is told the real one.
PLACEHOLDER_OWNER = "example"


def repository_named(text: str) -> str | None:
    """Finds a repository's owner and name, like club/awards, in such a text or in its address."""
    found = _REPOSITORY.fullmatch(text.strip())
    return found[1] if found else None


def _repository(text: str) -> str:
    if name := repository_named(text):
        return name
    raise invalid("not_a_repository", text=text)


def _account(text: str) -> str:
    name = text.strip().removeprefix("@")
    if not re.fullmatch(_ACCOUNT, name):
        raise invalid("not_an_account", text=text)
    return name.lower()


Account = Annotated[str, AfterValidator(_account)]


class Uploads(Model):
    repository: Annotated[str, AfterValidator(_repository)] | None = None
    """The site's repository on GitHub, like "club/awards". Left out: it follows from a base_url at github.io."""
    accounts: dict[HomeCall, list[Account]] = {}
    """By station or listener: the GitHub accounts whose uploads for it need no approval."""
    form: bool = True
    """False: the site does not offer the upload form, and logs sent through it are refused."""


def web_address(text: str) -> str | None:
    """The address with its closing slash, or None if it is not that of a web folder."""
    try:
        parts = urlsplit(text.strip())
    except ValueError:
        return None
    plain = not any(char.isspace() or char in '<>"?#\\' for char in text.strip())
    return text.strip().rstrip("/") + "/" if plain and parts.scheme in ("http", "https") and parts.hostname else None


def _base_url(text: str) -> str:
    if address := web_address(text):
        return address
    raise invalid("not_a_web_address", text=text)


def _language(code: str) -> str:
    language, dash, rest = code.strip().replace("_", "-").partition("-")
    if not LANGUAGE_CODE.fullmatch(language.lower() + dash + rest):
        raise invalid("not_a_language_code", code=code)
    if meant := {"ua": "uk", "cz": "cs", "dk": "da", "jp": "ja", "gr": "el", "gb": "en"}.get(code.lower()):
        raise invalid("country_for_language", code=code, advice=Message("did_you_mean", meant=meant))
    return language.lower() + dash + rest


def _theme(name: str, info: ValidationInfo) -> str:
    present = [path.name for path in context_of(info).folder.glob("themes/*") if path.is_dir()]
    if name != "default" and name not in present:
        raise invalid("no_theme_folder", name=name, advice=suggestion(name, present, Message("make_the_theme_folder")))
    return name


class SiteFile(SitePresentation):
    """A site's settings."""

    title: OneLine
    """The site's name: one text, or a table by language."""
    base_url: Annotated[str, AfterValidator(_base_url)]
    """The address at which the site is published."""
    languages: Annotated[
        list[Annotated[str, AfterValidator(_language)]], NotEmpty, AfterValidator(lambda all: list(dict.fromkeys(all)))
    ]
    """Language codes. The first is used wherever a text is missing in another."""
    size_budget_mb: Annotated[float, Field(gt=0, le=1e9)] = 100
    """If the site is larger than this, diplomas and old events are stored in a form that needs less space."""
    regions: Regions = Field(default_factory=default_regions)
    """Where hunters are from; the first that fits wins. Left out: PL, EU and DX."""
    theme: Annotated[str, AfterValidator(_theme)] = "default"
    """The folder under themes/ whose files replace those of the built-in theme."""
    hidden: list[HomeCall] = []
    """Hunters and listeners who asked to be left out of the site."""
    sample: bool = False
    """True: every page and diploma is marked as sample data."""
    uploads: Uploads = Field(default_factory=Uploads)
    """How activators send their logs."""
    inbox: Inbox | None = None
    """The mailbox to which logs are sent."""


@dataclass(frozen=True)
class Site:
    root: Path
    settings: SiteFile
    source: Source
    events: list[Event]
    """Newest first, and the permanent awards after all dated events."""

    @property
    def accepts_listeners(self) -> bool:
        return not self.events or any(event.rules.swl.accepted for event in self.events)

    @property
    def listed_events(self) -> list[Event]:
        """The events that are no drafts."""
        return [event for event in self.events if event.state.is_listed]

    def event(self, event_id: str) -> Event:
        return next(event for event in self.events if event.id == event_id)


def repository_of(site: Site) -> str | None:
    """The site's repository: as site.toml names it, or as its address on GitHub Pages implies."""
    if site.settings.uploads.repository:
        return site.settings.uploads.repository
    address = urlsplit(site.settings.base_url)
    owner, _, domain = (address.hostname or "").partition(".")
    has_form = (site.root / ".github/ISSUE_TEMPLATE" / FORM).is_file()
    if domain != "github.io" or owner == PLACEHOLDER_OWNER or not has_form:
        return None
    return f"{owner}/{address.path.split('/')[1] or address.hostname}"


def upload_url(site: Site, event: Event) -> str | None:
    """The address of the issue form with the event filled in, or None if the site has no form."""
    repository = repository_of(site)
    if not repository or not site.settings.uploads.form:
        return None
    return f"https://github.com/{repository}/issues/new?{urlencode({'template': FORM, 'event': event.id})}"
