"""What the headings of a typed table mean."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

from site_builder.logs.raw_records import TEXT_COLUMNS
from site_builder.logs.readers.adif import column_of

# English, Polish and German, then French, Spanish, Italian and Ukrainian. Beside the columns of RAW_RECORDS there are
# meanings that depend on the other headings; `columns_of` resolves those.
_HEADINGS = {
    "date": "date, date time, date and time, timestamp, ts, data, data czas, data i czas, "
    "data i godzina, data godzina, datum, datum zeit, datum uhrzeit, datum und zeit, datum und uhrzeit, fecha, дата",
    "day": "day, dzień, tag, jour, día, giorno, день",
    "month": "month, miesiąc, monat, mois, mes, mese, місяць",
    "year": "year, rok, jahr, année, año, anno, рік",
    "minute": "minute, minutes, min, minuta, minuty, minuten",
    "half_of_day": "am pm",
    "time": "time, hour, czas, godzina, godz, zeit, uhrzeit, stunde, heure, hora, ora, orario, час, время",
    "call": "call, callsign, calls, call 1, callsign 1, his call, their call, their callsign, dx call, hunter, "
    "his callsign, dx callsign, hunter call, hunter callsign, chaser call, chaser callsign, contact call, "
    "contact callsign, remote call, remote callsign, chaser, znak, znak wywoławczy, znak 1, łowca, znak łowcy, "
    "rufzeichen, rufz, rufzeichen 1, indicatif, indicativo, "
    "nominativo, позивний, позывной",
    "heard": "heard, heard call, call heard, callsign heard, heard callsign, heard station, station heard, station 1, "
    "station a, stacja a, "
    "słyszana, słyszany, stacja słyszana, słyszana stacja, znak słyszany, znak stacji słyszanej, usłyszana stacja, "
    "stacja nasłuchiwana, stacja odebrana, nasłuch, stacja 1, gehört, gehörte station, gehörtes rufzeichen, "
    "station entendue, estación escuchada, stazione ascoltata, почута станція",
    "partner": "working, worked, wkd, wkg, worked call, call worked, callsign worked, worked callsign, "
    "worked station, station worked, working with, with, in with, in contact with, other station, other call, "
    "calling, station b, stacja b, "
    "correspondent, partner, call 2, callsign 2, station 2, korespondent, znak korespondenta, pracowała z, pracuje z, "
    "pracował z, w z, stacja 2, znak 2, gegenstation, rufzeichen gegenstation, mit, im mit, arbeitet mit, "
    "rufzeichen 2, correspondant, corresponsal, corrispondente, кореспондент, корреспондент",
    "any_station": "station, stacja, znak stacji, estación, stazione, станція",
    "station": "sta call, stn call, own callsign, your call, your callsign, activator call, activator callsign, "
    "station prefix, de call, callsign used, call used, call sent, sent call, my call, my callsign, my station, "
    "own call, station call, station callsign, activator, mój znak, "
    "znak własny, aktywator, znak aktywatora, eigenes rufzeichen, mein rufzeichen, eigene station, aktivierer",
    "operator": "operator, op, op call, operator call, operator callsign, my operator, znak operatora",
    "band": "band, band tx, tx band, pasmo, bande, banda, діапазон, диапазон",
    "frequency": "frequency, freq, tx frequency, frequency tx, tx freq, freq tx, qrg, częstotliwość, częst, frequenz, "
    "fréquence, frecuencia, frequenza, частота",
    "mode": "mode, emission, modulation, emisja, rodzaj emisji, modulacja, tryb, mod, betriebsart, sendeart, modus, "
    "modo, вид зв'язку, вид, мода, режим",
    "band_rx": "band rx, rx band",
    "frequency_rx": "frequency rx, rx frequency, freq rx, rx freq, downlink",
    "submode": "submode",
    "report_sent": "sent, rst sent, rs sent, report sent, sent rst, sent report, rst s, rst tx, tx rst, rst out, snt, "
    "rst snt, rst send, his report, his rst, raport nadany, rst nadany, raport wysłany, rst wysłany, rst nad, nadany, "
    "wysłany, gesendet, gegeben, "
    "rst gesendet, rst gegeben, rapport gesendet, rapport gegeben, rst ges",
    "report_received": "received, rcvd, rcv, rst rcvd, rs rcvd, rst received, report received, report rcvd, rcvd rst, "
    "rec, recv, rst rec, rst rcv, rst recv, rst rcd, my report, received rst, received report, rst r, rst rx, rx rst, "
    "rst in, my rst, raport odebrany, rst odebrany, "
    "raport otrzymany, rst otrzymany, rst odb, odebrany, otrzymany, empfangen, erhalten, rst empfangen, rst erhalten, "
    "rapport empfangen, rapport erhalten, rst erh, rst empf",
    "report": "rst, rs, report, raport, rapport, reporte, rapporto, рапорт",
    "comment": "comment, comments, remark, remarks, info, uwagi, komentarz, bemerkung, bemerkungen, kommentar, "
    "commentaire, remarques, comentario, observaciones, примітки",
    "notes": "note, notes, notatki, notatka, notiz, notizen, notas",
    "talkgroup": "tg, talkgroup, dmr tg, tg dmr, grupa rozmowna, sprechgruppe",
    "satellite": "satellite, sat name, satellite name, satelita, satellit, satélite, супутник",
    "prop_mode": "prop mode, propagation, propagation mode, propagacja",
}
# Alone, or joined to any heading of a date or time.
_START = (
    "start, started, begin, początek, początku, rozpoczęcia, beginn, anfang, début, inicio, inizio, початок, початку"
)
_END = (
    "off, end, ended, ending, stop, finish, finished, done, koniec, końca, "
    "zakończenia, ende, fin, fine, кінець, закінчення"
)
# Alone, these may mean something else, so they count only if no other heading gives the time.
_FROM, _UNTIL = "on, od, von, from", "until, do, bis, to"
# What programs put before or after the names of their fields: COL_CALL, fldDateStr, qsoBand, FreqMHz.
_AFFIXES = re.compile(r"^(?:col|fld|qso|log|utc)+|(?:(?<!r)str|qso|utc|gmt|[mk]?hz)+$")
# Words that add nothing to a contact's mode, band, frequency, date or time: OpMode, RigFreq, BandName.
_QUALIFIERS = re.compile(
    r"^(?:op(?:er(?:ating|ation)?)?|tx|transmi(?:t|ssion)|rig|radio|contact|work(?:ed|ing)?|my)|(?:name|type|used|tx)$"
)
FORM_STAMP = "Timestamp"
"""The first heading of a sheet that Google Forms fills."""
_ABOUT_A_CARD = re.compile(r"qsl|lotw|upload")
_USEFUL_FIRST_WORDS = {"call", "date", "time", "band", "frequency", "mode", "report"}
_UTC = {"utc", "gmt", "z", "ut", "zulu"}
_HERTZ = {"mhz", "khz", "hz"}
_LOCAL = re.compile(r"lo[ck]al|\b(?:lt|cet|cest|mez|mesz)\b|ortszeit|polski")
_OFF_UTC = re.compile(r"(?:utc|gmt) ?[+\u2212-] ?(?:0?[1-9]|1[0-4])(?![0-9])")
_DATE_PATTERN = re.compile(
    r"(?:yyyy[-/.]?mm[-/.]?dd|dd[-/.]mm[-/.]y{2,4}|mm[-/]dd[-/]y{2,4})(?: hh:?mm(?::ss)?)?", re.I
)
_NOISE = re.compile(r"utc|gmt|zulu|[mk]?hz|qso|.?[aą]czno.?s?ci|m|([ymdrjtah])\1+|hhmm")


def _keys(words: Sequence[str]) -> tuple[str, str]:
    """Without accents, and without accented letters at all, which a wrong code page spoils."""
    text = "".join(words)
    plain = "".join(char for char in unicodedata.normalize("NFKD", text.replace("ł", "l")) if char.isalnum())
    return plain, text.encode("ascii", "ignore").decode()


def _words(text: str) -> list[str]:
    return re.findall(r"(?:[a-z0-9?]|[^\x00-\x7f\xa0’])+", unicodedata.normalize("NFC", text).lower())


def _meanings() -> dict[str, str]:
    meanings = {}
    for meaning, headings in _HEADINGS.items():
        for heading in headings.split(", "):
            plain, bare = _keys(_words(heading))
            meanings[plain] = meanings[_keys(_words(heading.replace("ö", "oe")))[0]] = meaning
            if len(bare) > 4:
                meanings.setdefault(bare, meaning)
    return meanings | _starts_and_ends(meanings)


def _starts_and_ends(meanings: dict[str, str]) -> dict[str, str]:
    moments = {key: meaning for key, meaning in meanings.items() if meaning in ("date", "time")}
    found: dict[str, str] = {}
    for words, weak_words, ending in ((_START, _FROM, ""), (_END, _UNTIL, "_off")):
        sure, weak = ([_keys([word])[0] for word in each.split(", ")] for each in (words, weak_words))
        found |= dict.fromkeys(sure, f"time{ending}") | dict.fromkeys(weak, f"likely_time{ending}")
        for word, (key, meaning) in product((*sure, *weak), moments.items()):
            for joined in (word + key, key + word, f"{key}de{word}", f"{key}di{word}"):
                found[joined] = meaning + ending
    return found


_END_WORDS = set(f"{_END}, until, bis".split(", "))
_MEANINGS = _meanings()


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> str | None:
    if not 0 < len(heading) <= 80:
        return None
    meaning = _meaning_in_words(heading)
    if not meaning or meaning.startswith("likely"):
        meaning = _meaning_in_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)) or meaning  # localTime
    plain = (meaning or "").removeprefix("likely_")
    if plain in ("band", "frequency") and "rx" in _words(heading):
        return f"{plain}_rx"
    if not plain.startswith(("date", "time", "utc_time", "local_time")):
        return meaning
    if _ABOUT_A_CARD.search(heading.lower()):
        return None
    # However the rest is written, as in "Time (end)" or "Date the contact ended", an end is never the start.
    if plain.endswith("_off") or _is_end(heading):
        if plain.startswith("date"):
            return "date_off"
        return "local_time_off" if _is_local(heading) else meaning if plain == "time_off" else "time_off"
    return meaning


def _is_end(heading: str) -> bool:
    """A column such as "Time (start-end)" begins with the start."""
    words = set(_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)))
    return bool(words & _END_WORDS) and words.isdisjoint(f"{_START}, {_FROM}".split(", "))


def _is_local(heading: str) -> bool:
    text = heading.lower()
    return bool(_OFF_UTC.search(text) or (_LOCAL.search(text) and _UTC.isdisjoint(_words(text))))


def _meaning_in_words(heading: str) -> str | None:
    if _DATE_PATTERN.fullmatch(heading):
        return "date"
    words = set(_words(heading))
    local = bool(_LOCAL.search(heading.lower())) and not words & _UTC
    # "Data / Date" and "Band (MHz)" are tried whole, and then in parts.
    meanings = (_look_up(part) for part in (heading, *re.split(r"[/|(\[\n]", heading)))
    meaning = next(filter(None, meanings), None) or column_of(heading.upper().replace(" ", "_"))
    if _OFF_UTC.search(heading.lower()) and not (meaning or "").startswith("date"):
        return "local_time"
    if words and words <= _UTC and words != {"z"}:
        return "utc_time"
    if (meaning == "band" and words & _HERTZ) or (words and words <= _HERTZ):
        return "frequency"
    if meaning == "likely_time" and words & _UTC:
        return "utc_time"
    if meaning == "time" or (local and meaning is None):
        return "local_time" if local else "utc_time" if words & _UTC else meaning
    return meaning or _likely_meaning(heading)


def _likely_meaning(heading: str) -> str | None:
    """The first word of "Date of contact" is enough, unless another heading is known in full."""
    qualified = _look_up(_QUALIFIERS.sub("", _AFFIXES.sub("", _keys(_words(heading))[0])))
    if qualified in ("mode", "submode", "band", "frequency", "date", "time"):
        return f"likely_{qualified}"
    first = _look_up(next(iter(_words(heading)), ""))
    return f"likely_{first}" if first in _USEFUL_FIRST_WORDS and not re.search(r"[0-9]", heading) else None


def _look_up(text: str) -> str | None:
    words = [word.replace("?", "") for word in _words(text)]
    useful = [word for word in words if not _NOISE.fullmatch(word) and not _LOCAL.search(word) and word != "z"]
    if useful[:1] == ["l"]:
        del useful[0]  # Swisslog's L_CALL
    keys = (*_keys(words), *_keys(useful), _AFFIXES.sub("", _keys(useful)[0]))
    return next((_MEANINGS[key] for key in keys if key in _MEANINGS), None)


def columns_of(headings: Sequence[str]) -> dict[str, int]:
    """The index of each column of RAW_RECORDS, of the parts of a date or time, and of "local_time" if it is used."""
    indexes: dict[str, list[int]] = {}
    for index, heading in enumerate(headings):
        if meaning := meaning_of(heading):
            indexes.setdefault(meaning, []).append(index)

    # A form stamps each row with the time of sending, before the contact's own date.
    indexes.get("date", []).sort(key=lambda index: headings[index] == FORM_STAMP)

    def take(*meanings: str) -> int | None:
        likely = [f"likely_{meaning}" for meaning in meanings]
        return next((indexes[meaning].pop(0) for meaning in (*meanings, *likely) if indexes.get(meaning)), None)

    # A lone "Station" is the one worked. Beside "Call" it is the log's own, or in a listener's log the one heard.
    columns = {
        "call": take("heard", "call", "partner", "any_station"),
        "other": take("partner", "heard", "call", "other"),
        "station": take("station", "any_station"),
        "date": take("date", "day"),
        "time": take("utc_time", "time"),
        "report_sent": take("report_sent", "report"),
        "report_received": take("report_received", "report"),
        "comment": take("comment"),
        "notes": take("notes", "comment"),
    }
    if columns["time"] is not None and not (meaning_of(headings[columns["time"]]) or "").startswith("likely"):
        indexes.pop("likely_time_off", None)  # beside "Time", a listener's "To" is a callsign
    columns["time_off"] = take("time_off")
    if columns["time"] is None and columns["time_off"] is None:
        name = "time" if indexes.get("local_time") else "time_off"
        columns[name] = columns["local_time"] = take(f"local_{name}")
    others = (*TEXT_COLUMNS, "year", "month", "minute", "half_of_day")
    columns |= {name: take(name) for name in others if name not in columns}
    if columns["band"] is None and columns["frequency"] is None:
        columns["band"], columns["frequency"] = columns.pop("band_rx"), columns.pop("frequency_rx")
    return {name: index for name, index in columns.items() if index is not None}


def next_table_at(headings: Sequence[str]) -> tuple[int, int] | None:
    """On a form with tables side by side: how many leading columns they share, and where the second begins."""
    meanings = [meaning_of(heading) for heading in headings[:100]]
    repeats = [(meanings.index(meaning), index) for index, meaning in enumerate(meanings) if meaning]
    for shared, edge in [(first, index) for first, index in repeats if first < index][:5]:
        left, right = columns_of(headings[shared:edge]), columns_of(headings[edge:100])
        if {"call", "time"} <= left.keys() & right.keys() and ("date" in left) == ("date" in right):
            return shared, edge
    return None


def stated_order(heading: str) -> str | None:
    """The order dmy or mdy, if a date's heading says so, as in "Date (dd/mm/yyyy)"."""
    heading = heading.lower()
    if re.search(r"\b(?:dd?|tt|gg|jj)[-./]mm?[-./][yrja]{2}", heading):
        return "dmy"
    return "mdy" if re.search(r"\bmm?[-./]dd?[-./]yy", heading) else None


def is_heading_row(columns: dict[str, int]) -> bool:
    return "call" in columns and not columns.keys().isdisjoint(("date", "time", "date_off", "time_off"))
