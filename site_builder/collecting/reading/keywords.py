"""The words with which a reply gives an order, in every language that letters are written in."""

import re
import unicodedata
from typing import Literal

from site_builder.collecting.reading.codes import without_codes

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


def plain_words(text: str) -> list[str]:
    """In small letters, without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return re.findall(r"[^\W_]+", "".join(char for char in letters if not unicodedata.combining(char)))


_ORDERS = {word: order for order, words in WORDS.items() for word in plain_words(words)}


def first_line(text: str) -> str:
    return next((line for each in text.split("\n") if (line := without_codes(each[:500]))), "")


def order_in(text: str) -> Order | None:
    """It must be the first word."""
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
