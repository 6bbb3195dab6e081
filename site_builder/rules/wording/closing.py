"""What an event's last day for logs means, in sentences."""

from collections.abc import Iterator

from site_builder.config.event import Event
from site_builder.config.languages import Language, say
from site_builder.rules.wording.names import local_time_text


def _last_day(event: Event, language: Language) -> str:
    """Empty for a permanent award, which has none."""
    last = event.rules.results.final or event.rules.end
    return local_time_text(event, last, language) if last else ""


def provisional_text(event: Event, language: Language) -> str:
    day = _last_day(event, language)
    return say(language, "The results are provisional: logs are accepted until %(end)s inclusive.", end=day)


def deadline_text(event: Event, language: Language) -> str:
    return say(language, "Activators' logs must arrive by %(end)s inclusive.", end=_last_day(event, language))


def closed_text(event: Event, language: Language) -> str:
    day = _last_day(event, language)
    return say(language, "The last day for logs was %(end)s. Only the organiser can add one now.", end=day)


def closing_rules(event: Event, language: Language) -> Iterator[str]:
    if not event.rules.results.final:
        return
    yield deadline_text(event, language)
    if event.rules.claims:
        yield say(language, "The same deadline applies to hunters' own logs.")
    yield say(language, "Until then the results are provisional. After that, only the organiser can change them.")
