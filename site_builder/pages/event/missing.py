"""What the page "My contact is missing" needs: whom to write to, and how far each log reaches."""

from datetime import datetime, timedelta
from typing import Any

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.pages.addresses import contact_link
from site_builder.pages.event.overview import Activator, Overview


def _reach(event: Event, activator: Activator) -> tuple[datetime, datetime] | None:
    """The log surely covers all before the first time, and nothing from the second on."""
    last = activator.last_logged
    if isinstance(last, datetime):
        return last + timedelta(minutes=1), last + timedelta(minutes=1)
    return (event.begins(last), event.ends(last)) if last else None


def missing_contact(site: Site, overview: Overview) -> dict[str, Any]:
    """`organiser` is the first e-mail address that the site gives, else any other way to reach them, else None."""
    event, inbox = overview.event, site.settings.inbox
    ways = [way for way in (event.rules.contact, site.settings.contact, inbox and inbox.address) if way]
    mail = [way for way in ways if (contact_link(way) or "").startswith("mailto:")]
    activators = sorted(overview.activators, key=lambda activator: activator.station)
    return {
        "organiser": next(iter(mail or ways), None),
        "by_mail": bool(mail),
        "reaches": [(activator, _reach(event, activator)) for activator in activators],
    }
