"""What needs the organiser's attention in each event, told only with what the site publishes anyway."""

import tomllib
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from site_builder.config.corrections import WHOSE_KEYS
from site_builder.config.event import Event
from site_builder.config.labels import label_of
from site_builder.problems import Problem, Problems
from site_builder.rules.awaited_logs import is_quiet, needs_no_log
from site_builder.standings.numbering.renumbering import rounds_of
from site_builder.standings.public.censor import Censor, Translated, hidden_pattern
from site_builder.standings.public.views import of_events
from site_builder.standings.results import Results
from site_builder.standings.scoring.stages import sql as scoring_sql
from site_builder.standings.scoring.warnings import near_calls
from site_builder.support.database import sql_beside
from site_builder.website.manage.settings import row_fingerprint, written
from site_builder.website.manage.uploads import uploads_of
from site_builder.website.pages.event.log_states import log_states

sql = sql_beside(__file__)

MOST_LISTED = 100
"""Of an event's miscopies, and of its warnings."""
_UNUSED = ("correction_unused", "later_correction_unused", "credit_may_wait")


def _answer_to(problem: Problem) -> dict[str, Any]:
    """Gives the keys of [numbers] that say that what a warning is about was meant."""
    if answer := problem.values.get("on_purpose"):
        return {"on_purpose": [answer]}
    return tomllib.loads(problem.values.get("step", ""))


def _place_in(log: str, line: int) -> str:
    """Names uploads by their station alone: nobody knows the files in which they are stored."""
    folder, _, station = log.partition("/")
    return station if folder == "uploads" and station else f"{log}:{line}"


def _by_event(rows: list[Any]) -> dict[str, list[Any]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.event].append(row)
    return grouped


class Findings:
    """Finds what needs attention, with each query made once for all events."""

    def __init__(self, results: Results, problems: Problems) -> None:
        self._results, self._problems = results, problems
        one_off = {warning for ledger in results.ledgers for warning in ledger.one_off_warnings}
        self._warnings = [each for each in problems if each.severity == "warning" and each not in one_off]
        self._stations = _by_event(results.public.rows(sql("station_logs")))
        self._corrections = _by_event(
            results.public.rows(sql("shown_corrections")) if results.db.has_rows("from corrections") else []
        )
        # Nobody mends a callsign in an old event, and looking through those takes long.
        recent = [event.id for event in results.site.events if not event.state.is_old(results.now)]
        results.db.run(
            f"create or replace table suspects as {of_events(scoring_sql('checks/likely_miscopies'), recent)}"
        )
        self._miscopies = _by_event(
            results.db.rows(sql("weighed_miscopies")) if results.db.has_rows("from suspects") else []
        )
        self._numbered = set(
            map(tuple, results.public.rows("select distinct event, award from public_diplomas where not draft"))
        )
        self._near_calls = _by_event(near_calls(results.db))

    def of(self, event: Event) -> dict[str, Any]:
        censor = Censor(self._results.site, event, self._results.public)
        miscopies = [
            row
            for row in self._likely_miscopies(event)
            if not censor.hides(row["logged"])
            and not censor.hides(row["correct"])
            and (row["station"] in event.stations or not censor.hides(row["station"]))
        ]
        warnings = [*self._about_files(f"events/{event.id}/", censor), *self._about_logs(event, censor)]
        awaited = [
            row for row in self._stations[event.id] if not event.is_given and not needs_no_log(event, row.station)
        ]
        return {
            "silent": [row.listed_as for row in awaited if row.is_silent],
            "stopped": [
                {"call": row.listed_as, "day": row.last_day.isoformat()}
                for row in awaited
                if self._has_stopped(event, row)
            ],
            "takesLogs": event.state.takes_logs(now := self._results.now) and not event.state.is_closed(now),
            "renumberings": rounds_of(event, now),
            "numbered": [award.id for award in event.rules.awards if (event.id, award.id) in self._numbered],
            **uploads_of(self._results, event),
            "miscopies": miscopies[:MOST_LISTED],
            "corrections": list(self._corrections_of(event, censor)),
            "warnings": warnings[:MOST_LISTED],
        }

    def _has_stopped(self, event: Event, station: Any) -> bool:
        if not station.last_day:
            return False
        return is_quiet(event, station.last_time or event.ends(station.last_day), None, self._results.now)

    def _likely_miscopies(self, event: Event) -> Iterator[dict[str, Any]]:
        """Lists likely miscopies, first those that a hunter's own log speaks for."""
        near = self._near_calls[event.id]
        for row in near:
            when = {} if event.rules.hide_times else {"time": f"{row.time:%Y-%m-%dT%H:%M:%S}"}
            yield {"logged": row.logged, "correct": row.callsign, "station": row.station, "inOwnLog": True, **when}
        settled = {row.logged for row in near}
        for row in self._miscopies[event.id]:
            if row.callsign not in settled:
                yield {"logged": row.callsign, "correct": row.likely, "times": row.times, "station": row.station}

    def site_warnings(self) -> list[dict[str, Any]]:
        """Lists the warnings about site.toml. They quote no log, so any event's censor will do."""
        site = self._results.site
        if not site.events:
            return []
        return list(self._about_files("site.toml", Censor(site, site.events[0], self._results.public)))

    def _about_files(self, prefix: str, censor: Censor) -> Iterator[dict[str, Any]]:
        """Lists the warnings below a path. Only the site's own files are named: another's name may be a person's."""
        for problem in (problem for problem in self._warnings if problem.path.startswith(prefix)):
            name = problem.path.rpartition("/")[2]
            is_own = name in ("site.toml", "event.toml", "corrections.toml") or name.endswith(".md")
            place = f"{censor.text(name)}:{problem.line}" if is_own else prefix
            if name == "issued.csv":
                place = name  # a line that this build adds has no number yet
            cause, fix = censor.words(problem, "organiser", self._results.languages)
            path = censor.text(problem.path) if is_own else ""
            warning = self._worded(place, cause, fix, path, censor.text(problem.pointer))
            if answer := _answer_to(problem):
                warning["answer"] = answer
            yield warning

    def _about_logs(self, event: Event, censor: Censor) -> Iterator[dict[str, Any]]:
        """Lists the problems that the event's page of logs has, with the organiser's own advice."""
        if own := [problem for problem in self._warnings if problem.path.startswith(f"logs/{event.id}/")]:
            answers = {
                censor.words(problem, "organiser", [])[0]: {"answer": answer}
                for problem in own
                if (answer := _answer_to(problem))
            }
            states = log_states(self._results, event, self._problems, "organiser")
            by_owner = (logs for key in ("by_station", "by_listener", "by_hunter") for logs in states[key].values())
            for logs in (*by_owner, states["strays"]):
                for log in logs:
                    for remark in log.remarks:
                        line, cause, fix = remark
                        yield self._worded(_place_in(log.name, line), cause, fix) | answers.get(cause, {})

    def _worded(
        self, place: str, cause: Translated, fix: Translated, path: str = "", pointer: str = ""
    ) -> dict[str, Any]:
        """Gives a warning in English, and under `words` as each of the site's languages says it."""
        words = {
            language.code: {
                "cause": cause.translations.get(language.code, cause),
                "fix": fix.translations.get(language.code, fix),
                "label": label_of(path, pointer, language),
            }
            for language in self._results.languages
        }
        return {"place": place, "path": path, "pointer": pointer, "cause": cause, "fix": fix, "words": words}

    def _corrections_of(self, event: Event, censor: Censor) -> Iterator[dict[str, Any]]:
        """Says enough of each correction to undo it. Never a time, a file or the logged callsign.

        One whose reason stands on no page has only a fingerprint and a published callsign.
        """
        if not (rows := list(event.corrections.rows())):
            return
        source, hidden = event.corrections_source, hidden_pattern(self._results.site, event)
        as_written, shown = written(self._results.site, source), {row.correction for row in self._corrections[event.id]}
        unused = {each.pointer for each in self._warnings if each.kind in _UNUSED and each.path == source.path}
        for number, (kind, index, correction) in enumerate(rows):
            given = as_written[kind][index]
            key = next(key for key in WHOSE_KEYS if key in given)
            is_unused, shown_part = f"/{kind}/{index}" in unused, {key: given[key], "reason": given["reason"]}
            # A holder by grant is published without having a result.
            is_public = kind == "grant" or censor.text(call := getattr(correction, key)) == call
            # The page must quote both as they are written, so it cannot have them with a gap.
            if number in shown and is_public and not is_unused and not hidden.search(str(shown_part)):
                yield {"kind": kind, "index": index, "row": shown_part}
            elif is_unused or not hidden.search(str(given)):
                row = {key: given[key]} if censor.shows(given[key]) else {}
                row["fingerprint"] = row_fingerprint(given)
                yield {"kind": kind, "form": kind, "index": index, "row": row, "isUnused": is_unused}
