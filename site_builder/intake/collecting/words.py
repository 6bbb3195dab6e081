"""The events, stations and listeners that a text names."""

import re
import unicodedata

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.calls import calls_in
from site_builder.radio.callsigns import clean, home_call, is_callsign

# SP9-1234, SP9-1234-KA, F-12345, NL-1234, I1-1234, ONL1234, BRS12345; but not ISKRA-2025.
_LISTENER_ID = re.compile(
    r"(?<![A-Z0-9-])(?:(?:[0-9]?[A-Z]{1,3}[0-9]{0,2}(?:-[A-Z]{1,2})?-|(?:ONL|NL|BRS|RS)(?=[0-9]))[0-9]{2,}(?:-[0-9]+)?"
    r"(?:-[A-Z]{2}| (?!SWL|LOG|DE|TO|DO|NA|IN|OF)[A-Z]{2}$)?)(?![A-Z0-9])"
)
# Castles, parks and radios have numbers too: DL-02335, S5-00012, SP-0123, IC-7300.
_REFERENCE = re.compile(r"(?:[0-9]?[A-Z]+|S5|E7|Z[36]|T7|C3|OH0|HB0|EA[689]|IS0|CT3)-[0-9]+")
_OF_LISTENERS = ("F-", "NL-", "PA-", "DE-", "OE-", "ONL-", "BRS-", "RS-")
_SPACED_NUMBER = re.compile(r"\b([A-Z]{1,2}[0-9]) ([0-9]{3,5})\b(?![-.:/][0-9])")
LISTENER_WORDS = {"swl", "nasluch", "nasluchy", "nasluchowiec", "nasluchowca", "listener", "horer", "ecouteur"}
LISTENER_WORDS |= {"radioescucha", "ascoltatore", "спостерігач"}
HUNTER_WORDS = {"hunter", "lowca", "lowcy", "jager", "jaeger", "chasseur", "cazador", "cacciatore", "мисливець"}
_SHORTEST_TITLE_WORD = 4


def plain_words(text: str) -> list[str]:
    """Splits the text into words in small letters, without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return re.findall(r"[^\W_]+", "".join(char for char in letters if not unicodedata.combining(char)))


def event_in(site: Site, text: str) -> str | None:
    """Finds an event by its id, or by the words of its id or title, if one event has more of them than any other."""
    words = plain_words(text)
    by_id = [event.id for event in site.events if f" {' '.join(plain_words(event.id))} " in f" {' '.join(words)} "]
    if by_id:
        return max(by_id, key=len)
    shared = {event.id: len(_words_of(event).intersection(words)) for event in site.events}
    best = [event_id for event_id, count in shared.items() if count and count == max(shared.values())]
    return best[0] if len(best) == 1 else None


def names_event(site: Site, subject: str, text: str) -> bool:
    """Whether a message is about an event. A year says little, and so does one word of a title in a long text."""
    in_subject = {word for word in plain_words(subject) if word.isalpha()}
    if any(_words_of(event) & in_subject for event in site.events):
        return True
    whole = f" {' '.join(plain_words(f'{subject} {text}'))} "
    names = [" ".join(plain_words(name)) for event in site.events for name in _names_of(event)]
    return any(f" {name} " in whole for name in names if name)


def event_words(site: Site) -> set[str]:
    return {word for event in site.events for name in _names_of(event) for word in plain_words(name)}


def _names_of(event: Event) -> list[str]:
    title = event.rules.title
    return [event.id, *(title.values() if isinstance(title, dict) else [title])]


def _words_of(event: Event) -> set[str]:
    return {word for text in _names_of(event) for word in plain_words(text) if len(word) >= _SHORTEST_TITLE_WORD}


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
    text = clean(text)
    if says(site, text, LISTENER_WORDS):
        text = _SPACED_NUMBER.sub(r"\1-\2", text)
    numbers = [found.replace(" ", "-") for found in _LISTENER_ID.findall(text)]
    numbers = [each for each in numbers if not re.fullmatch(r"(?:LOG|SWL|FT|TG|COVID)-[0-9-]+", each)]
    if numbers or not says(site, text, LISTENER_WORDS):
        return list(dict.fromkeys(numbers))
    return [call for call in home_calls_in(text) if call not in stations_in(site, text)] or home_calls_in(text)


def may_be_reference(number: str) -> bool:
    return bool(_REFERENCE.fullmatch(number))


def is_surely_listener(number: str) -> bool:
    """Whether the number can be believed in any text, where an invoice's or a postcode may stand too."""
    return not may_be_reference(number) or number.startswith(_OF_LISTENERS)


def says(site: Site, text: str, words: set[str]) -> bool:
    """A word of an event's name, as in "Castle Hunter", says nothing of the sender."""
    return bool(words.intersection(plain_words(text)).difference(*map(_words_of, site.events)))
