"""The summary of a run: each log's result, and every problem."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from site_builder.build import Built
from site_builder.github.replies import bullets, plain, table
from site_builder.github.runner import annotate, explain_failure, summarise
from site_builder.logs.files import log_at
from site_builder.problems import Problems, Stop
from site_builder.standings.results import Results
from site_builder.summary import describe, likely_miscopies
from site_builder.support.database import sql_beside

# GitHub drops a summary of more than a megabyte.
MOST_LINES = 400
sql = sql_beside(__file__)


@dataclass
class Run:
    """The last attempt's build and problems."""

    problems: Problems = field(default_factory=Problems)
    built: Built | None = None


@contextmanager
def reported(problems: Problems, failure: str) -> Iterator[Run]:
    """However the run ends, its problems become annotations and a summary, and join `problems`."""
    run = Run()
    try:
        yield run
    except Stop as halt:
        run.problems.extend(halt.problems)
        run.built = None
        raise
    finally:
        problems.extend(run.problems)
        # GitHub shows only the first few annotations.
        ordered = sorted(problems, key=lambda problem: problem.severity)
        annotate(ordered)
        if errors := [problem for problem in ordered if problem.severity == "error"]:
            explain_failure(f"{failure}\n\n{bullets(errors, 20)}")
        parts = [bullets(describe(run.built, problems).splitlines(), MOST_LINES) if run.built else f"**{failure}**"]
        parts = parts if run.built or ordered else []
        parts += ["## Problems", bullets(ordered, MOST_LINES)] if ordered else []
        parts += _logs(run.built.results, problems) if run.built else []
        summarise("\n\n".join(parts))


def _logs(results: Results, problems: Problems) -> Iterator[str]:
    faults = Counter(log_at(problem.path) for problem in problems)
    for event in results.site.events:
        logs = results.db.rows(sql("log_results"), event=event.id)
        read = {log.file: (log.stations, log.records, log.in_period) for log in logs}
        rows = [(file, *read.get(file, ("", 0, 0)), faults[file]) for file in results.log_files[event.id]]
        if rows:
            rows.sort(key=lambda row: not row[-1])
            yield f"## Logs of {plain(event.id)}"
            yield table(("Log", "Station", "Records", "In the period", "Problems"), rows[:MOST_LINES])
            if len(rows) > MOST_LINES:
                yield f"And {len(rows) - MOST_LINES} more."
    if hints := bullets(likely_miscopies(results), MOST_LINES // 4):
        yield f"<details><summary>Callsigns that may be miscopied</summary>\n\n{hints}\n\n</details>"
