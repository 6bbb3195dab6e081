"""An event's dates in a few words, for headings, feeds, diplomas and cards."""

from site_builder.config.event import Event
from site_builder.config.languages import Language, say
from site_builder.rules.wording.names import local_time_text


def period_text(event: Event, language: Language) -> str:
    first = event.day_of(event.period[0])
    if event.rules.end is None:
        return say(language, "since %(day)s", day=local_time_text(event, first, language))
    return language.dates(first, event.day_of(event.begins(event.rules.end)))


def public_text(event: Event, language: Language) -> str:
    """Tells a permanent award's activators that no part of a logbook is left out by its date."""
    return say(
        language,
        "“%(event)s” is a permanent award: all your contacts since %(start)s become public when you send them. "
        "If some should stay private, take them out of the log first.",
        event=language.text(event.rules.title),
        start=local_time_text(event, event.rules.start, language),
    )
