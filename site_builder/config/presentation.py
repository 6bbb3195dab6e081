"""The keys of site.toml and event.toml that change only how pages look."""

from typing import Annotated

from pydantic import AfterValidator

from site_builder.config.base import Model
from site_builder.config.values import Colour, Text

Contact = Annotated[str, AfterValidator(str.strip)]


class SitePresentation(Model):
    summary: Text | None = None
    """One sentence about the site, for its home page and for search engines."""
    contact: Contact | None = None
    """Where hunters can write to you: an e-mail or web address."""


class EventPresentation(Model):
    summary: Text | None = None
    """One sentence about the event."""
    colour: Colour | None = None
    """The event's colour on pages and diplomas, like "#1d4e89"."""
    contact: Contact | None = None
    """Where to write about this event, instead of the site's contact."""
