"""What a writer's own text says, by closed lists of words in all our languages. Any other text says nothing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

from babel import Locale

from site_builder.config.inbox import is_address
from site_builder.intake.collecting.notes import without_codes
from site_builder.intake.collecting.words import plain_words
from site_builder.radio.callsigns import clean, home_call, is_callsign

Order = Literal["ok", "no", "replace", "revoke", "stop", "invite"]
WORDS: dict[Order, str] = {
    "ok": """ok okay okey okej oki yes approve approved accept accepted agreed confirm confirmed
        tak zatwierdzam zatwierdź zatwierdzone zatwierdzony akceptuję potwierdzam zgoda
        ja genehmigt genehmigen freigegeben freigeben einverstanden bestätigt bestätigen akzeptiert
        oui d'accord approuvé approuver j'approuve accepté j'accepte validé confirmé
        sí vale aprobado apruebo aprobar acepto aceptado confirmo confirmado approvato approvo accetto confermo
        так ок окей схвалюю схвалено затверджую підтверджую""",
    "no": """no reject rejected refuse refused decline declined nie odrzucam odrzuć odmawiam nein abgelehnt ablehnen
        non refusé refuser rejeté rechazado rechazo rechazar rifiuto rifiutato ні відхиляю відхилити""",
    "replace": "replace zastąp zamień ersetzen ersetze remplacer remplace reemplazar sustituir sostituisci замінити",
    "revoke": "revoke cofnij unieważnij widerrufen révoquer revocar revoca відкликати",
    "stop": "stop stopp стоп",
    "invite": "invite zaproś einladen inviter invitar invita запросити",
}
LANGUAGES = ("en", "pl", "de", "fr", "es", "it", "uk")
COURTESIES = """thanks, thank you, thank you very much, many thanks, thanks a lot, thx, tnx, tks, tu, please, pse, hi,
    hello, good morning, good evening, regards, best regards, kind regards, cheers, 73, 73s, vy 73, best 73, 88,
    dzięki, dziękuję, dziękuję bardzo, bardzo dziękuję, proszę, cześć, witam, dzień dobry, dobry wieczór, pozdrawiam,
    pozdrawiam serdecznie, pozdrowienia, pozdr, danke, danke schön, vielen dank, bitte, gerne, hallo, guten tag,
    guten morgen, guten abend, gruß, grüße, viele grüße, mit freundlichen grüßen, mfg, merci, merci beaucoup,
    s'il vous plaît, svp, bonjour, bonsoir, salut, cordialement, amitiés, gracias, muchas gracias, por favor, hola,
    buenos días, buenas tardes, saludos, un saludo, grazie, grazie mille, per favore, ciao, buongiorno, buonasera,
    salve, saluti, cordiali saluti, дякую, щиро дякую, будь ласка, привіт, вітаю, добрий день, доброго дня, з повагою"""
_NAMES_IN_USE = {
    "en": "po angielsku, англійською",
    "pl": "po polsku, польською",
    "de": "po niemiecku, німецькою",
    "fr": "po francusku, французькою",
    "es": "po hiszpańsku, castellano, іспанською",
    "it": "po włosku, італійською",
    "uk": "po ukraińsku, українською",
}
ADDRESS = re.compile(r"[\w.+'=-]+@[\w.-]*\w")
_WRAPPED_FROM = 60
_LINES_LOOKED_AT = 2000


class Invitation(NamedTuple):
    call: str
    address: str
    language: str = ""


@dataclass(frozen=True)
class Said:
    orders: frozenset[Order] = frozenset()
    """Those that stand alone on a line."""
    language: str = ""
    invitations: tuple[Invitation, ...] = ()
    revoked: tuple[str, ...] = ()
    """The callsigns and addresses after the word."""
    faulty: tuple[str, ...] = ()
    """Lines that begin like an invitation, and are none."""
    is_bare: bool = True
    """Whether there is nothing but orders, thanks and greetings."""

    @property
    def order(self) -> Order | None:
        """Two different orders are none."""
        return next(iter(self.orders)) if len(self.orders) == 1 else None


def _plain(text: str) -> str:
    return " ".join(plain_words(text))


_ORDERS = {_plain(word): order for order, words in WORDS.items() for word in words.split()}
_PHRASES = sorted({*_ORDERS, *map(_plain, COURTESIES.split(","))}, key=len, reverse=True)
_PHRASE = re.compile(rf"\b(?:{'|'.join(_PHRASES)})\b")


@cache
def _language_names() -> dict[str, str]:
    names = {Locale(own).languages[code]: code for own in LANGUAGES for code in LANGUAGES}
    names |= {name: code for code, forms in _NAMES_IN_USE.items() for name in forms.split(",")}
    return {_plain(name): code for name, code in names.items()}


def _language_in(text: str) -> str:
    return _language_names().get(re.sub(r"^(?:in|auf|en|jezyk) | мова$", "", _plain(text)), "")


def _whole_lines(text: str) -> Iterator[tuple[str, bool]]:
    """Yields each line, and whether it begins afresh: a mail program may break a sentence before its last word."""
    before = ""
    for each in text.split("\n")[:_LINES_LOOKED_AT]:
        line = without_codes(each[:500])
        if line:
            yield line, len(before) < _WRAPPED_FROM or before.endswith((".", "!", "?")) or "@" in before
        before = line


def _names_in(text: str) -> tuple[list[str], list[str], str]:
    """Splits a text into its callsigns, its addresses and the rest."""
    addresses = list(dict.fromkeys(filter(is_address, ADDRESS.findall(text))))
    words = re.findall(r"[\w/]+(?:-\w+)*", ADDRESS.sub(" ", text).replace("mailto:", " "))
    calls = [word for word in words if is_callsign(clean(word))]
    return [home_call(clean(call)) for call in calls], addresses, " ".join(w for w in words if w not in calls)


def said_in(text: str) -> Said:
    orders: set[Order] = set()
    languages, invitations, revoked, faulty, is_bare = set(), [], [], [], True
    for line, is_fresh in _whole_lines(text):
        plain = _plain(line)
        found = {_ORDERS[phrase] for phrase in _PHRASE.findall(plain) if phrase in _ORDERS}
        rest = _PHRASE.sub("", plain).strip()
        start = re.match(r"[\W\d]*([^\W\d]+)", line)
        first = _ORDERS.get(_plain(start[1])) if start else None
        calls, addresses, words = _names_in(line[start.end() :] if start else "")
        words = _PHRASE.sub(lambda phrase: phrase[0] if phrase[0] in _ORDERS else "", _plain(words)).strip()
        if not is_fresh or "?" in line or "¿" in line:
            is_bare = False
        elif not rest:
            orders |= found
        elif not found and (language := _language_in(rest)):
            languages.add(language)
        elif first == "revoke" and not words:
            revoked += [*calls, *addresses]
        elif first == "invite" and len(calls) == len(addresses) == 1 and (not words or _language_in(words)):
            invitations.append(Invitation(calls[0], addresses[0], _language_in(words)))
        else:
            is_bare = False
            if first == "invite" and (calls or "@" in line):
                faulty.append(line)
    language = languages.pop() if len(languages) == 1 else ""
    return Said(frozenset(orders), language, tuple(dict.fromkeys(invitations)), tuple(revoked), tuple(faulty), is_bare)
