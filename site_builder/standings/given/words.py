"""The words in tables of results: headings, marks and the names of awards, in all seven languages."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from site_builder.config.awards import Award
from site_builder.logs.tabular.headings import meaning_of


@lru_cache(4096)
def words_of(text: str) -> tuple[str, ...]:
    """Splits text into words, in lower case and without accents."""
    plain = unicodedata.normalize("NFKD", text[:200].replace("#", " nr ")).casefold().replace("ł", "l")
    return tuple(re.findall(r"[^\W_]+", "".join(char for char in plain if not unicodedata.combining(char))))


def _set(text: str) -> frozenset[str]:
    return frozenset(words_of(text))


# Each in English, Polish, German, French, Spanish, Italian and Ukrainian.
_DIPLOMA = _set(
    "award awards diploma diplomas certificate cert dyplom dyplomu dyplomy dyplomów nagroda diplom diploms diplome "
    "urkunde diplôme diplômes certificat certificado premio diplomi attestato диплом диплома диплому дипломи нагорода"
)
# A Western code page's Nº arrives as Nş.
_NUMBER = _set("number no nr num n nş serial numer nummer numéro número numero номер")
_POINTS = _set(
    "points point pts score result punkty punktów pkt wynik punktacja punkte punktzahl ergebnis résultat puntos "
    "puntuación puntaje ptos resultado punti punteggio risultato бали балів очки очок результат"
)
_TOTAL = _set(
    "total totals sum overall suma razem łącznie ogółem summe gesamt insgesamt totaux somme totales totale totali "
    "somma разом всього усього сума підсумок"
)
_PLACE = _set(
    "place rank ranking position pos miejsce msc lokata pozycja poz platz rang platzierung classement puesto "
    "posición lugar clasificación posto posizione classifica місце позиція"
)
_DATE = _set("date data datum fecha дата")
_ISSUED = _set(
    "issued issue awarded wydania wydano wydany wystawienia przyznania ausgestellt ausstellung ausgabe émission émis "
    "délivrance délivré emisión emitido expedición emissione rilascio rilasciato видачі видано"
)
_LISTENER = _set(
    "swl swls listener listeners nasłuchowiec nasłuchowca nasłuchowcy nasłuchowców hörer écouteur écouteurs "
    "escucha escuchas radioescucha radioescuchas ascoltatore ascoltatori спостерігач спостерігачі"
)
_HOLDER = _set("holder participant operator uczestnik teilnehmer inhaber titulaire participante partecipante учасник")
_GROUP = _set(
    "kind type category class group section kategoria klasa grupa rodzaj kategorie klasse gruppe catégorie classe "
    "categoría clase grupo categoria категорія група клас"
)
_RUNNING = _set("lp lfd lfdnr laufende ordre orden progressivo пп зп")
_FILLER = _set(
    "of the on name title final liczba ilość nazwa der des am anzahl de du d nom nombre del di кількість назва"
)
_YES = _set("x yes y true ok tak t prawda ja j wahr oui vrai sí verdadero vero так істина х")
_NO = _set(
    "no n none false na nan null nie brak fałsz nein kein keine falsch non faux aucun falso ninguno ні немає хибність"
)
_KINDS = {"diploma": _DIPLOMA, "number": _NUMBER, "points": _POINTS, "total": _TOTAL, "place": _PLACE}
_KINDS |= {"date": _DATE, "issued": _ISSUED, "group": _GROUP, "running": _RUNNING}
_KIND_OF_WORD = {word: kind for kind, words in _KINDS.items() for word in words}
# What a heading means by the kinds of its words, and how surely: of two for one meaning, the surer is taken.
_MEANINGS = {
    frozenset(kinds.split()): meaning
    for all_kinds, meaning in {
        "diploma, diploma group": ("diploma", 2),
        "diploma number": ("number", 2),
        "number": ("some_number", 1),
        "points total": ("points", 3),
        "points, points number": ("points", 2),
        "total": ("points", 1),
        "place total": ("place", 3),
        "place": ("place", 2),
        "issued, date issued, date diploma, date diploma issued, diploma issued": ("issued_on", 2),
        "date": ("issued_on", 1),
        "group": ("group", 2),
        "running, running number": ("running", 2),
    }.items()
    for kinds in all_kinds.split(", ")
}


def heading_meaning(heading: str) -> tuple[str, int] | None:
    """Tells what a column holds and how sure that is. "Punkty / Points" and "Points (max. 100)" are known too."""
    if words_of(heading) == ("number",):
        return "number", 2
    return next(filter(None, map(_meaning, (heading, *re.split(r"[/|(\[\n]", heading)))), None)


def _meaning(heading: str) -> tuple[str, int] | None:
    words = [word for word in words_of(heading) if word not in _FILLER]
    joined = "".join(words)
    if joined.removeprefix("no") in _RUNNING or joined in _RUNNING:
        return "running", 2
    if "".join(word for word in words if word not in _NUMBER) in _LISTENER:
        return "listener", 1
    kinds = [kind for word in words for kind in _kinds_in(word)]
    if found := _MEANINGS.get(frozenset(kinds)):
        return found
    if meaning_of(heading) == "call":
        return "callsign", 2
    if meaning_of(heading) in ("any_station", "likely_call") or joined in _HOLDER:
        return "callsign", 1
    return next(((kind, 0) for kind in ("points", "place") if kind in kinds), None)


def _kinds_in(word: str) -> list[str]:
    """A German word, such as Diplomnummer or Gesamtpunkte, may be made of two."""
    if word in _KIND_OF_WORD:
        return [_KIND_OF_WORD[word]]
    for at in range(4, len(word) - 1):
        first = word[:at] if word[:at] in _KIND_OF_WORD else word[:at].removesuffix("s").removesuffix("n")
        if first in _KIND_OF_WORD and word[at:] in _KIND_OF_WORD:
            return [_KIND_OF_WORD[first], _KIND_OF_WORD[word[at:]]]
    return ["other"]


@lru_cache(4096)
def is_yes(cell: str) -> bool:
    return cell.casefold() == "sì" or cell.strip("\ufe0f") in tuple("+*✓✔✅☑√×") or _is_one_of(cell, _YES)


@lru_cache(4096)
def is_nothing(cell: str) -> bool:
    """Whether a cell is empty or says so, as a dash or "none" does."""
    return not cell.strip("-‐‑–—−._ ") or _is_one_of(cell, _NO)


def _is_one_of(cell: str, words: frozenset[str]) -> bool:
    return cell[-1:].isalpha() and not cell.startswith("#") and "".join(words_of(cell)) in words


def names_listeners(text: str) -> bool:
    return not _LISTENER.isdisjoint(words_of(text))


def names_diploma(text: str) -> bool:
    return not _DIPLOMA.isdisjoint(words_of(text))


def names_total(text: str) -> bool:
    return not _TOTAL.isdisjoint(words_of(text))


class AwardNames:
    """Finds an event's award by its id, or by its title in any language with or without a word for "diploma"."""

    def __init__(self, awards: Sequence[Award]) -> None:
        self.ids = [award.id for award in awards]
        self.only = self.ids[0] if len(self.ids) == 1 else None
        self._names = [(award.id, words_of(name)) for award in awards for name in _names_of(award)]
        self._found: dict[str, str | None] = {award: award for award in self.ids}

    def find(self, text: str) -> str | None:
        if text not in self._found:
            self._found[text] = self._find(words_of(text))
        return self._found[text]

    def of_heading(self, heading: str) -> str | None:
        """Is stricter than `find`, since a column "Castles" counts them even if an award is "Polish castles"."""
        return self._find(words_of(heading), in_part=names_diploma(heading))

    def _find(self, words: tuple[str, ...], in_part: bool = True) -> str | None:
        own = _telling(words)
        # A number alone is never the short form of a title like "100 years".
        in_part = in_part and any(map(str.isalpha, own))
        for fitting in (
            {award for award, name in self._names if words and name == words},
            {award for award, name in self._names if own and own == _telling(name)},
            {award for award, name in self._names if in_part and own < _telling(name)},
        ):
            if fitting:
                return min(fitting) if len(fitting) == 1 else None
        return None


def _names_of(award: Award) -> list[str]:
    return [award.id, *award.formerly, *([award.title] if isinstance(award.title, str) else award.title.values())]


def _telling(words: tuple[str, ...]) -> set[str]:
    return set(words) - _DIPLOMA - _NUMBER - _FILLER
