"""Chooses a letter's language, and gives every letter its frame."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import quote

from site_builder.config.languages import Language, load_language
from site_builder.config.site import Site
from site_builder.intake.collecting.notes import TO_ORGANISER
from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.mail.incoming import Incoming
from site_builder.intake.mail.sending import Letter
from site_builder.problems import Problems
from site_builder.problems.messages import Reader
from site_builder.radio.countries import Countries
from site_builder.rules.eligibility import countries_of

# DXCC entities in which most amateurs read the language.
_SPOKEN_IN = {
    "pl": (269,),
    "de": (230, 206, 251),
    "fr": (227, 214, 260, 79, 84, 63, 453, 162, 175),
    "es": (281, 21, 29, 32, 203, 50, 100, 112, 116, 136, 148, 144, 132, 104, 120, 70, 72, 76, 74, 80, 86, 308, 88),
    "it": (248, 225, 278, 295),
    "uk": (288,),
}
_DOMAINS = {"pl": "pl", "de": "de", "at": "de", "fr": "fr", "es": "es", "it": "it", "ua": "uk"}


@dataclass(frozen=True)
class LetterWriter:
    """Writes to one reader."""

    site: Site
    language: Language
    to: str
    in_reply_to: str = ""

    @property
    def reader(self) -> Reader:
        return "organiser" if self.to == TO_ORGANISER else "sender"

    def title(self, event_id: str) -> str:
        found = [event for event in self.site.events if event.id == event_id]
        return self.language.text(found[0].rules.title) if found else event_id

    def link(self, label: str, subject: str) -> str:
        """A label, and below it a link that writes a message to the mailbox."""
        inbox = self.site.settings.inbox
        assert inbox
        return f"{label}\nmailto:{quote(inbox.address, safe='@')}?subject={quote(subject, safe='')}"

    def letter(self, subject: str, paragraphs: list[str], code: str = "") -> Letter:
        settings = self.site.settings
        signature = f"-- \n{self.language.text(settings.title)}\n{settings.base_url}\n"
        text = "\n\n".join([*filter(None, paragraphs), signature])
        letter_id = ".".join(filter(None, (code, secrets.token_hex(8))))
        if code:
            subject += f" [{code}]"
        return Letter(self.to, subject, text, self.language.code, letter_id, self.in_reply_to)


class LetterWriters:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._languages: dict[str, Language] = {}
        self.chosen: Mapping[str, str] = {}
        """By address: the language that its owner asked for, which comes before any other."""

    def writer_to(self, to: str, code: str, in_reply_to: str = "") -> LetterWriter:
        """Letters are not bound to the languages of the site's pages."""
        site = self._site
        code = site.settings.languages[0] if to == TO_ORGANISER else code
        return LetterWriter(site, self.language(self.chosen.get(same_person(to), code)), to, in_reply_to)

    def language(self, code: str) -> Language:
        if code not in self._languages:
            self._languages[code] = load_language(code, self._site, Problems())
        return self._languages[code]

    def organiser(self, in_reply_to: str = "") -> LetterWriter:
        return self.writer_to(TO_ORGANISER, "", in_reply_to)

    @cached_property
    def _countries(self) -> Countries:
        return countries_of(self._site)

    def language_of(self, message: Incoming, call: str | None) -> str:
        """Chooses a reply's language. Mail programs say "English" by default, so that alone is not believed."""
        return message.language if message.language in _SPOKEN_IN else self.language_for(call, message.sender)

    def language_for(self, call: str | None, address: str) -> str:
        """Guesses among the site's own languages. A foreigner whose language it lacks gets English."""
        offered = [code.split("-")[0] for code in self._site.settings.languages]
        guess = _DOMAINS.get(address.lower().rpartition(".")[2])
        if call and (country := self._countries.locate_listener(call)):
            guess = next((code for code, entities in _SPOKEN_IN.items() if country.dxcc in entities), "en")
        if not guess and "en" not in offered:
            return self._site.settings.languages[0]
        return guess if guess and guess in offered else "en"
