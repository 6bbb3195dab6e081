"""The orders that a reply gives, in every language, and the event or person that a subject or short answer names."""

import re
import unicodedata
from typing import Literal

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.intake.collecting.notes import without_codes
from site_builder.logs.calls import calls_in
from site_builder.radio.callsigns import clean, home_call, is_callsign

Order = Literal["ok", "no", "replace", "revoke", "stop", "english"]
WORDS: dict[Order, str] = {
    "ok": "ok okay okej oki yes tak ja oui si vale так ок окей",
    "no": "no nie nein non ні",
    "replace": "replace zastąp zamień ersetzen ersetze remplacer remplace reemplazar sustituir sostituisci замінити",
    "revoke": "revoke cofnij unieważnij widerrufen révoquer revocar revoca відкликати",
    "stop": "stop stopp стоп",
    "english": "english",
}
_MOST_WORDS = 4
# "No problem" and the Polish "no dobrze" agree.
_NOT_A_NO = "problem problema hay worries dobrze dobra jasne pewnie ma"
# These also begin other sentences: the Polish "Ja go nie znam" and the French "Si vous voulez" do not agree.
_ALSO_OTHER_WORDS = {"ja", "si", "tak", "так", "vale"}
# SP9-1234, SP9-1234-KA, F-12345, NL-1234, I1-1234, ONL1234, BRS12345; but not ISKRA-2025.
_LISTENER_ID = re.compile(
    r"(?<![A-Z0-9-])(?:(?:[0-9]?[A-Z]{1,3}[0-9]{0,2}(?:-[A-Z]{1,2})?-|(?:ONL|NL|BRS|RS)(?=[0-9]))[0-9]{2,}(?:-[0-9]+)?"
    r"(?:-[A-Z]{2}| (?!SWL|LOG|DE|TO|DO|NA|IN|OF)[A-Z]{2}$)?)(?![A-Z0-9])"
)
LISTENER_WORDS = {"swl", "nasluch", "nasluchy", "nasluchowiec", "listener"}
HUNTER_WORDS = {"hunter", "lowca", "lowcy", "jager", "jaeger", "chasseur", "cazador", "cacciatore", "мисливець"}
_SHORTEST_TITLE_WORD = 4


def plain_words(text: str) -> list[str]:
    """Splits the text into words in small letters, without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return re.findall(r"[^\W_]+", "".join(char for char in letters if not unicodedata.combining(char)))


_ORDERS = {word: order for order, words in WORDS.items() for word in plain_words(words)}


def first_line(text: str) -> str:
    return next((line for each in text.split("\n") if (line := without_codes(each[:500]))), "")


def order_in(text: str) -> Order | None:
    """Finds the order that the text's first word gives."""
    line = first_line(text)
    words = plain_words(line)
    order = _ORDERS.get(words[0]) if words else None
    if order == "no" and words[1:] and (_ORDERS.get(words[1]) == "ok" or words[1] in _NOT_A_NO.split()):
        return None
    if order == "ok" and words[0] in _ALSO_OTHER_WORDS:
        clause = plain_words(re.split(r"(?<=\w)\W*?[,.!;:–-]", line)[0])
        if len(clause) > 2 or _ORDERS.get(clause[-1]) == "no":
            return None
    # "Replace SP5ZZA with SP5ZZB" must not replace the whole log.
    if order in ("replace", "stop", "english") and (len(words) > _MOST_WORDS or re.search(r"\d", "".join(words))):
        return None
    return order


def event_in(site: Site, text: str) -> str | None:
    """Finds an event by its id, or by the words of its id or title, if one event has more of them than any other."""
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
