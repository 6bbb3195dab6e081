"""Each log's state and problems, told without anything that the site does not publish anyway."""

import re
from collections import defaultdict
from datetime import date, datetime
from typing import Any, NamedTuple

from site_builder.config.event import Event
from site_builder.logs.listeners import listener_named
from site_builder.pages.filters import shown_time
from site_builder.problems import Problem, Problems, printable
from site_builder.radio.bands import BANDS
from site_builder.radio.modes import MODES
from site_builder.results import Results

_GAP = "…"
# A quoted value comes straight from a log: it may be a name, or the callsign of a private contact.
_EXAMPLE = re.compile(r"(?::|, the first being) '.*'", re.DOTALL)
_QUOTED = re.compile(r"(?<!\w)'.*'(?!\w)", re.DOTALL)
_WORD = re.compile(r"[^\W_]+")
_LIKE_A_CALLSIGN = re.compile(r"(?i:[^\W\d]\d+[^\W\d])|^[A-Z]+\d+$|^\d[A-Z]+\d+$")
_HARMLESS = {"REG1TEST", *MODES, *map(str.upper, BANDS)}


class Remark(NamedTuple):
    line: int
    cause: str
    mend: str


class LogFile(NamedTuple):
    name: str
    contacts: int
    """Its records in the event's period."""
    last_logged: date | datetime | None
    remarks: list[Remark]


class _Censor:
    def __init__(self, results: Results, event: Event) -> None:
        self._results = results
        self._event = event
        hidden = sorted(set(results.site.settings.hidden) - set(event.stations), key=len, reverse=True)
        spellings = "|".join(re.escape(call).replace(r"\-", "[-_ ]?").replace("0", "[0Ø]") for call in hidden)
        self._hidden = re.compile(f"(?:{spellings or '(?!)'})(?![A-Z0-9])", re.IGNORECASE)
        self._known = _HARMLESS | set(event.stations) | set(_WORD.findall(event.id.upper()))
        self._published: set[str] | None = None

    def _is_public(self, word: str) -> bool:
        if not _LIKE_A_CALLSIGN.search(word) or word.upper() in self._known:
            return True
        if self._published is None:
            rows = self._results.db.rows("select callsign from results where event = ?", self._event.id)
            self._published = {callsign for (callsign,) in rows}
        return word.upper() in self._published

    def text(self, text: str) -> str:
        text = self._hidden.sub(_GAP, printable(text))
        return _WORD.sub(lambda word: word[0] if self._is_public(word[0]) else _GAP, text)

    def remark(self, problem: Problem) -> Remark:
        cause = _QUOTED.sub(f"'{_GAP}'", _EXAMPLE.sub("", problem.cause))
        return Remark(problem.line, self.text(cause), self.text(problem.mend))


def log_states(results: Results, event: Event, problems: Problems) -> dict[str, Any]:
    """`by_station` and `by_listener` hold lists of LogFile; `strays` are the files that are nobody's."""
    folder, censor = f"logs/{event.id}/", _Censor(results, event)
    remarks: dict[str, list[Remark]] = defaultdict(list)
    for problem in problems:
        if problem.path.startswith(folder):
            remarks[problem.path].append(censor.remark(problem))
    parts: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
    query = "select file, station, in_period, last_time from logs where event = ? and listed order by file, station"
    for file, *values in results.db.rows(query, event.id):
        parts[file].append(tuple(values))

    by_station: dict[str | None, list[LogFile]] = defaultdict(list)
    by_listener: dict[str, list[LogFile]] = defaultdict(list)
    for path in sorted({*results.log_files[event.id], *remarks, *parts}):
        name = path.removeprefix(folder)
        is_heard = name.lower().startswith("swl/")
        for owner, contacts, last in parts[path] or [(_named_in(name, event, is_heard), 0, None)]:
            log = LogFile(censor.text(name), contacts, shown_time(event, last), remarks[path])
            if not is_heard:
                by_station[owner].append(log)
            elif owner and owner not in results.site.settings.hidden:
                # Listeners put their own names into those of their files.
                by_listener[owner].append(log._replace(name=owner))
    return {"strays": by_station.pop(None, []), "by_station": dict(by_station), "by_listener": dict(by_listener)}


def _named_in(name: str, event: Event, is_heard: bool) -> str | None:
    """Whose log an unreadable file is, going by its path."""
    if is_heard:
        return listener_named(name.partition("/")[2])
    return next((word for word in reversed(_WORD.findall(name.upper())) if word in event.stations), None)
