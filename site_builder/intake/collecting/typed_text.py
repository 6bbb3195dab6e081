"""Tells a typed log from a letter that speaks of some contacts."""

import re
from collections.abc import Collection
from typing import Literal

from site_builder.intake.collecting.notes import without_codes
from site_builder.intake.collecting.orders import ADDRESS, COURTESIES, WORDS, said_in
from site_builder.intake.collecting.words import HUNTER_WORDS, LISTENER_WORDS, plain_words
from site_builder.intake.mail.message_text import DATE, FROM, SUBJECT
from site_builder.logs.tabular.headings import meaning_of

Setting = Literal["alone", "amid text", "remark"]
"""What stands around typed contacts: a greeting and a signature; more; or words that ask to take them out or check."""
_OF_A_LOG = """re fwd fw odp pd aw wg tr rv de op dear dr om all here is are my the a of for from and below log logs
    today qso qsos contacts lines it this szanowni koledzy kolego oto mój moje przesyłam wysyłam poniżej logu logi
    dziennik stacji nasłuchów łączności z za hier ist mein meine das liebe lieber anbei von für logbuch voici mon le
    cher chers carnet aquí está mi el estimado estimados ecco il mio di caro ось мій лог журнал шановні
    i am an s its station activator call callsign number event to jest jestem stacja aktywator aktywatorem
    nasłuchowcem łowcą znak numer akcja es ich bin rufzeichen c est je suis indicatif soy indicativo è sono це я"""
_HARMLESS = {*plain_words(f"{COURTESIES} {_OF_A_LOG} {WORDS['replace']}"), *LISTENER_WORDS, *HUNTER_WORDS}
_REMARK = re.compile(
    r"\b(?:delet|remov|cancel|ignor|missing|mistake|wrong|error|not\b|usun|skasu|wykresl|brak|blad|bled|pomyl|losch"
    r"|entfern|streich|fehl|falsch|nicht\b|supprim|effac|manqu|erreur|borr[ae]|elimin|falta|rimuov|manca|sbagli"
    r"|видал|відсутн|помилк|нема)"
)
_FRAME = re.compile(
    rf"\W*(?:{FROM}|{DATE}|{SUBJECT}|to|do|an|à|para|a|cc|кому) ?:.*|-{{2,}}.*-{{2,}}|(?:sent (?:from|with)|get outlook"
    r"|wysłane z|wysłano z|von meinem|gesendet (?:von|mit)|envoyé (?:de|depuis)|enviado desde|inviato da|надіслано з"
    r"|begin forwarded) .{0,50}",
    re.IGNORECASE,
)
_DATA = re.compile(r"<(?:eo[hr]|\w+:\d+)[:>]|^(?:QSO|X-QSO|[A-Z]+(?:-[A-Z]+)+|CALLSIGN|CONTEST):", re.IGNORECASE)
_CONTACT = re.compile(r"(?:\d\D*){9}")
_TIMED = re.compile(r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}\b.*\d\d:?\d\d|\b20\d{6}\b|\b\d\d:\d\d\b")
_CLOSING = re.compile(r"\b(?:73|regards|cheers|pozdr\w*|gru\w+|mfg|cordialement|amities|salud\w+|saluti|повагою)\b")
_LONGEST_ANSWER = 500
_MOST_NAMES, _MOST_COMMENT_WORDS = 3, 3


def _unknown_words(line: str, harmless: Collection[str]) -> list[str]:
    """Leaves out links, addresses, words with a digit, and abbreviations like "ul."."""
    line = re.sub(r"\S*(?:://|www\.|\d)\S*|\b(?!no\.|nie\.|non\.)[a-z]{2,3}\.(?=\s)", " ", ADDRESS.sub(" ", line))
    words = re.findall(r"[^\W\d_]+", line)
    return [word for word in words if not set(plain_words(word)) <= {*_HARMLESS, *harmless}]


def is_plain(subject: str, harmless: Collection[str]) -> bool:
    """Whether a subject has no more than we ask for: the event, a callsign and a word like "log"."""
    return not _unknown_words(subject, harmless)


def without_contacts(text: str) -> str:
    """The calls in typed contacts say nothing of who writes."""
    return "\n".join(line for line in text.split("\n") if not _DATA.search(line) and not _TIMED.search(line[:500]))


def answer_in(text: str, harmless: Collection[str]) -> str:
    """Keeps the lines that only name someone or an event. A callsign in a sentence or a signature answers nothing."""
    kept = []
    for line in filter(None, map(without_codes, text[:_LONGEST_ANSWER].split("\n"))):
        before_closing = re.split(r"\b73\b", line)[0]
        if "?" not in line and is_plain(before_closing, harmless):
            kept.append(before_closing)
        if _is_closing(line):
            break
    return "\n".join(kept)


def setting_of(text: str, subject: str, harmless: Collection[str]) -> Setting:
    """Judges the text around typed contacts. `harmless`: the words of the events' names."""
    lines = [line for each in text.split("\n") if (line := without_codes(each[:500])) and not _DATA.search(line)]
    lines = [line for line in lines if (not _FRAME.fullmatch(line) and not said_in(line).is_bare) or _is_closing(line)]
    if any(_REMARK.match(word) and word not in harmless for each in (subject, *lines) for word in plain_words(each)):
        return "remark"
    is_signature = has_begun = False
    for line in lines:
        words = _unknown_words(line, harmless)
        small = [word for word in words if word.islower()]
        if "?" in line:
            return "amid text"
        if _CONTACT.search(line):
            has_begun, fits = True, len(small) <= _MOST_COMMENT_WORDS
        else:
            is_signature |= has_begun and _is_closing(line)
            is_heading = sum(bool(meaning_of(word)) for word in words) > 2
            fits = is_heading or (len(small) <= 1 if is_signature else not small and len(words) <= _MOST_NAMES)
        if not fits:
            return "amid text"
    return "alone"


def _is_closing(line: str) -> bool:
    return bool(_CLOSING.search(" ".join(plain_words(line))))
