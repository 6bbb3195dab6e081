"""The three kinds of people who send logs, and what is special about a hunter's and a listener's."""

import re
from collections.abc import Callable, Collection
from enum import StrEnum

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import callsign_column, coalesce, is_true, map_distinct
from site_builder.logs.calls import bare_call, calls_in, possible_calls
from site_builder.logs.files import log_at
from site_builder.logs.raw_records import RAW_RECORDS
from site_builder.logs.references import NO_REFERENCES, ReferenceRule
from site_builder.logs.stations import Stations, words_in
from site_builder.radio.callsigns import clean, home_call, is_callsign, is_full_call

_COPY = re.compile(r"\s*\(\d+\)|\s+-\s+\D+$")  # "SP9-1234 (2)" and "SP9-1234 - Copy"
_IDENTIFIER = re.compile(r"[A-Z]{1,4}-?[0-9][A-Z0-9-]*|[0-9][A-Z]{1,2}[A-Z0-9-]*[0-9][A-Z0-9-]*|[A-Z]{1,3}-[A-Z0-9-]+")
_ELSEWHERE = ("comment", "notes", "message", "station", "operator")
_FILLER = {"LOG", "LOGS", "SWL"}
# Excel splits a CSV file at the list separator of its language, which is a semicolon wherever decimals take a comma.
_HEADINGS = {
    "en": "Date (YYYY-MM-DD),Time (UTC),Band,Mode,Heard,Working,Report",
    "pl": "Data (RRRR-MM-DD);Czas (UTC);Pasmo;Emisja;Stacja słyszana;Korespondent;Raport",
    "de": "Datum (JJJJ-MM-TT);Zeit (UTC);Band;Betriebsart;Gehörte Station;Gegenstation;Rapport",
    "es": "Fecha (AAAA-MM-DD);Hora (UTC);Banda;Modo;Estación escuchada;Corresponsal;Reporte",
    "it": "Data (AAAA-MM-GG);Ora (UTC);Banda;Modo;Stazione ascoltata;Corrispondente;Rapporto",
    "fr": "Date (AAAA-MM-JJ);Heure (UTC);Bande;Mode;Station entendue;Correspondant;Report",
    "uk": "Дата (РРРР-ММ-ДД);Час (UTC);Діапазон;Вид зв'язку;Почута станція;Кореспондент;Рапорт",
}


class SenderRole(StrEnum):
    """Whose log it is. Mailboxes store these values."""

    LISTENER = "listener"
    HUNTER = "hunter"
    ACTIVATOR = "activator"

    @property
    def folder(self) -> str:
        """Where the logs lie, below logs/<event>/."""
        return {SenderRole.LISTENER: "swl/", SenderRole.HUNTER: "claims/"}.get(self, "")

    def reads(self, references: ReferenceRule) -> ReferenceRule:
        """Gives an event's rule for this sender's log. A listener's line takes the reference of its contact."""
        if self is SenderRole.LISTENER:
            return NO_REFERENCES
        return references.in_hunters_log() if self is SenderRole.HUNTER else references


def role_of(path: str) -> SenderRole:
    """Tells whose log lies at a path below logs/<event>/."""
    return next(role for role in SenderRole if path.lower().startswith(role.folder))


def hunter_named(path: str, stations: Collection[str] = (), log: pa.Table | None = None) -> str | None:
    """The callsign in a path below claims/. Of several, the one that the log names, or else one that is no station."""
    listed = Stations.of(stations).listed
    own = {home_call(call) for call in log["station"].unique().to_pylist() if call} if log else set()
    words = [word for name in reversed(log_at(path).split("/")) for word in words_in(name)]
    calls = [word for word in words if word in own or is_full_call(word)]
    return min(calls, key=lambda call: (call not in own, call in listed), default=None)


def hunters_of(log: pa.Table, named: str | None) -> pa.Array:
    """The home call under which each contact was made: its STATION_CALLSIGN, else `named`, else as the log says."""
    station, operator, header = (
        map_distinct(log[name], home_call, pa.string()) for name in ("station", "operator", "header")
    )
    return station.fill_null(named) if named else coalesce(station, operator, header)


def with_stations_only(log: pa.Table, stations: Collection[str]) -> pa.Table:
    """Keeps a hunter's contacts with the event's stations. The other lines are nobody's business."""
    home_of = Stations.of(stations).home_of
    homes = callsign_column(log["signed"], lambda call: home_of(call) if is_callsign(call) else None)
    return log.filter(pc.and_not(is_true(map_distinct(homes, stations.__contains__, pa.bool_())), log["swl"]))


def listener_named(path: str) -> str | None:
    """The identifier in a path below swl/: in the file's name, else in that of a folder or archive around it."""
    names = [_COPY.sub("", clean(re.sub(r"\.[^.]{1,8}$", "", name))) for name in reversed(log_at(path).split("/"))]
    found = [identifier for name in names if (identifier := _identifier_in(name))]
    # In SP9-1234/day1.csv the folder names the listener.
    return next((each for each in found if len(re.findall(r"[0-9]", each)) > 2 or calls_in(each)), None) or (
        found[-1] if found else None
    )


def _identifier_in(name: str) -> str | None:
    name = re.sub(r"^LOG-|-LOG$", "", name.partition(".")[0])
    name = re.sub(r"(?<=[0-9]{3})[ _]([A-Z]{2})$", r"-\1", name)  # the district of "SP9-1234 KA"
    words = [word for word in re.split(r"[\s_,]+", name) if word.strip("-") and word not in _FILLER]
    # "SP9 1234 KA" is one identifier, while "Jan Kowalski SP9-1234" holds one.
    long_words = [word for word in words if len(word) >= 5 and re.search(r"[0-9]", word)]
    for candidate in (*long_words, "-".join(word for word in words if len(word) <= 3 or not word.isalpha())):
        if _IDENTIFIER.fullmatch(candidate) and is_callsign(candidate) and not re.fullmatch(r"LOG-?[0-9]+", candidate):
            return candidate
    return name if "/" not in name and is_callsign(name) and not name.startswith("LOG") else None


def with_both_calls(records: pa.Table, listener: str | None) -> pa.Table:
    """Fill `other` from wherever the format let the listener put the second station.

    Every word that may be that station, but does not stand in a place meant for it, is also listed in `guesses`.
    """
    rows = [_line(row, listener) for row in records.select(["call", "other", "guesses", *_ELSEWHERE]).to_pylist()]
    for index, name in enumerate(("call", "other", "guesses")):
        column = pa.array([row[index] for row in rows], pa.string())
        records = records.set_column(RAW_RECORDS.get_field_index(name), name, column)
    return records


def _line(row: dict[str, str | None], listener: str | None) -> tuple[str | None, str | None, str | None]:
    call, other = row["call"], row["other"]
    if row["guesses"]:  # a stored line
        return call, other, row["guesses"]
    if not call:
        call, other = other, None
    if not call:
        return None, None, None
    more = ""
    if other and len(calls_in(other)) > 1:
        more = other
        other = None
    if len(together := calls_in(call.replace(" / ", " "))) == 2 and not more:
        more = other or ""
        call, other = together  # "SN0ZZZ wkd SP5ZZA" in one cell
    elif len(together) > 1:
        call, more = together[0], " ".join([*together[1:], more])
    elif not other and home_call(bare_call(call)) == listener and len(remarked := calls_in(row["comment"] or "")) > 1:
        call = remarked[0]  # the line starts with the listener's own call
    known = {listener, *(home_call(bare_call(each)) for each in (call, other) if each)}

    def unknown(find: Callable[[str], list[str]], *columns: str) -> list[str]:
        found = [each for text in (more, *(row[column] for column in columns)) for each in find(text or "")]
        return [each for each in dict.fromkeys(found) if home_call(each) not in known]

    guesses = " ".join(dict.fromkeys(unknown(calls_in, *_ELSEWHERE) + unknown(possible_calls, *_ELSEWHERE))) or None
    if other:
        return call, other, guesses
    if remarked := unknown(calls_in, "comment", "notes", "message"):
        heard_first = calls_in(row["message"] or "") == [remarked[0], clean(call)]
        return (remarked[0], call, guesses) if heard_first else (call, remarked[0], guesses)
    if own := unknown(calls_in, "station", "operator"):
        return own[0], call, guesses  # logged from the side of the station that was heard
    return call, None, guesses


def blank_listener_log(language_code: str) -> bytes:
    """A CSV file of one row of headings, in English if the language has none of its own."""
    language = language_code.lower().replace("_", "-").partition("-")[0]
    return f"{_HEADINGS.get(language, _HEADINGS['en'])}\r\n".encode("utf-8-sig")
