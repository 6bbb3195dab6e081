"""What `build` and `check` tell the organiser when they are done."""

from collections.abc import Iterator

from site_builder.build import Built
from site_builder.output.folder import MEGABYTE
from site_builder.problems import Problems
from site_builder.standings.results import Results
from site_builder.standings.scoring import warnings as scoring_warnings
from site_builder.support.database import sql_beside
from site_builder.support.terminal_text import counted

sql = sql_beside(__file__)


def describe(built: Built, problems: Problems) -> str:
    results = built.results
    lines = []
    for event in results.site.events:
        [counts] = results.db.rows(sql("summary"), event=event.id)
        parts = [counted(counts.contacts, "contact")] if counts.contacts or not event.is_given else []
        parts += [counted(counts.hunters, "hunter")]
        parts += [counted(counts.listeners, "listener")] if counts.listeners else []
        new = f" ({counts.new_numbers} {'not recorded' if results.preview else 'new'})" if counts.new_numbers else ""
        parts += [counted(counts.diplomas, "diploma") + new]
        offer = {
            "early": [f"offered from {event.rules.diplomas.opens}"],
            "closed": [f"offered until {event.rules.diplomas.until}"],
            "open": ["stored compactly to fit the size budget"] if event.id in built.compact - built.archived else [],
        }[event.window(results.now)]
        parts += [] if event.state.is_listed else ["a draft, so it is unlisted and gives no numbers"]
        parts += ["given in results.csv"] if event.is_given else offer
        parts += [f"provisional through {event.state.final}"] if event.state.is_provisional(results.now) else []
        parts += ["final"] if event.state.is_final(results.now) else []
        parts += ["archived to fit the size budget"] if event.id in built.archived else []
        lines.append(f"{event.id}: {', '.join(parts)}")
    warnings = counted(problems.count("warning"), "warning")
    return "\n".join([*lines, f"The site: {counted(built.files, 'file')}, {built.size / MEGABYTE:.1f} MB, {warnings}."])


def likely_miscopies(results: Results) -> Iterator[str]:
    return scoring_warnings.likely_miscopies(results.db)
