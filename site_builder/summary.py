"""What `build` and `check` tell the organiser when they are done."""

from collections.abc import Iterator

from site_builder.build import Built
from site_builder.output.budget import MEGABYTE
from site_builder.problems import Problems
from site_builder.results import Results
from site_builder.terminal_text import counted

_COUNTS = """
    select
        (select count(*) from logged_contacts where event = $1),
        (select count(*) from results where event = $1 and kind = 'hunter'),
        (select count(*) from results where event = $1 and kind = 'swl'),
        (select count(*) from diplomas where event = $1 and status = 'issued'),
        (select count(*) from diplomas where event = $1 and not recorded)
"""


def describe(built: Built, problems: Problems) -> str:
    results = built.results
    lines = []
    for event in results.site.events:
        [(contacts, hunters, listeners, diplomas, new)] = results.db.rows(_COUNTS, event.id)
        parts = [counted(contacts, "contact"), counted(hunters, "hunter")]
        parts += [counted(listeners, "listener")] if listeners else []
        parts += [
            counted(diplomas, "diploma") + (f" ({new} {'not recorded' if results.preview else 'new'})" * bool(new))
        ]
        parts += {
            "early": [f"offered from {event.rules.diplomas.opens}"],
            "closed": [f"offered until {event.rules.diplomas.until}"],
            "open": ["stored compactly to fit the size budget"] if event.id in built.compact else [],
        }[event.window(results.now)]
        lines.append(f"{event.id}: {', '.join(parts)}")
    warnings = counted(problems.count("warning"), "warning")
    return "\n".join([*lines, f"The site: {counted(built.files, 'file')}, {built.size / MEGABYTE:.1f} MB, {warnings}."])


def likely_miscopies(results: Results) -> Iterator[str]:
    """Hints, not warnings: similar callsigns are often both real."""
    for event, file, line, _, callsign, likely, times in results.db.check("likely_miscopies"):
        yield (
            f"{file}:{line}: hint: {callsign} is logged once and {likely} {times} times; "
            f"if it is a miscopy, mend it with [[callsign]] in events/{event}/corrections.toml"
        )
