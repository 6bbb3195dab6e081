"""The event, station, listener or hunter that a subject or a short answer names."""

import re

from site_builder.collecting.reading.keywords import plain_words
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.free_text import calls_in
from site_builder.radio.callsigns import clean, home_call, is_callsign

# SP9-1234, SP9-1234-KA, F-12345, NL-1234, I1-1234, ONL1234, BRS12345; but not ISKRA-2025.
_LISTENER_ID = re.compile(
    r"(?<![A-Z0-9-])(?:(?:[0-9]?[A-Z]{1,3}[0-9]{0,2}(?:-[A-Z]{1,2})?-|(?:ONL|NL|BRS|RS)(?=[0-9]))[0-9]{2,}(?:-[0-9]+)?"
    r"(?:-[A-Z]{2}| (?!SWL|LOG|DE|TO|DO|NA|IN|OF)[A-Z]{2}$)?)(?![A-Z0-9])"
)
LISTENER_WORDS = {"swl", "nasluch", "nasluchy", "nasluchowiec", "listener"}
HUNTER_WORDS = {"hunter", "lowca", "lowcy", "jager", "jaeger", "chasseur", "cazador", "cacciatore", "мисливець"}
_SHORTEST_TITLE_WORD = 4


def event_in(site: Site, text: str) -> str | None:
    """By its id, or by the words of its id or title, if one event has more of them than any other."""
    words = plain_words(text)
    by_id = [event.id for event in site.events if f" {' '.join(plain_words(event.id))} " in f" {' '.join(words)} "]
    if by_id:
        return max(by_id, key=len)
    shared = {event.id: len(_words_of(event).intersection(words)) for event in site.events}
    best = [event_id for event_id, count in shared.items() if count and count == max(shared.values())]
    return best[0] if len(best) == 1 else None


def _words_of(event: Event) -> set[str]:
    title = event.rules.title
    texts = [event.id, *(title.values() if isinstance(title, dict) else [title])]
    return {word for text in texts for word in plain_words(text) if len(word) >= _SHORTEST_TITLE_WORD}


def home_calls_in(text: str) -> list[str]:
    return list(dict.fromkeys(home_call(call) for call in calls_in(text)))


def stations_in(site: Site, text: str) -> list[str]:
    words = {home_call(word) for word in re.findall(r"[A-Z0-9/]+", clean(text)) if is_callsign(word)}
    listed = [word for word in words if any(word in event.stations for event in site.events)]
    return sorted(
        listed or (call for call in home_calls_in(text) if any(event.is_station(call) for event in site.events))
    )


def listeners_in(site: Site, text: str) -> list[str]:
    """Those who are plainly listeners: by the form of their number, or by a word like SWL."""
    for event in site.events:
        text = re.sub(rf"(?<![^\W_]){re.escape(event.id)}(?![^\W_])", " ", text, flags=re.IGNORECASE)
    numbers = [found.replace(" ", "-") for found in _LISTENER_ID.findall(clean(text))]
    numbers = [each for each in numbers if not re.fullmatch(r"(?:LOG|SWL|FT|TG|COVID)-[0-9-]+", each)]
    if numbers or not says(site, text, LISTENER_WORDS):
        return list(dict.fromkeys(numbers))
    return [call for call in home_calls_in(text) if call not in stations_in(site, text)] or home_calls_in(text)


def says(site: Site, text: str, words: set[str]) -> bool:
    """A word of an event's name, as in "Castle Hunter", says nothing of the sender."""
    return bool(words.intersection(plain_words(text)).difference(*map(_words_of, site.events)))
