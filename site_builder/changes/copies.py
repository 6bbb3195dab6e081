"""The rules of an earlier event, for a new one."""

import re
from datetime import date

from site_builder.config.event import Event
from site_builder.support.files import read_text

_DATED_KEY = re.compile(r"""\b((?:start|end|from|until|deadline)["']?[ \t]*=[ \t]*["']?)(\d{4}-\d\d-\d\d)""")
# When last year's listeners applied: as one key, as dotted keys, or as a table of its own.
_RECEIVED = re.compile(
    r"^[ \t]*(?:(?:swl\.)?received[ \t]*[=.].*\n?|\[swl\.received\].*\n?(?:(?![ \t]*\[).+\n?|\n)*)", re.M
)


def first_day(event: Event) -> date:
    return event.day_of(event.period[0])


def rules_from(old: Event, start: date) -> str:
    """The text of its event.toml, with every date moved alike."""
    step = start - first_day(old)

    def moved(found: re.Match[str]) -> str:
        try:
            return f"{found[1]}{date.fromisoformat(found[2]) + step}"
        except (ValueError, OverflowError):  # in a comment, anything may stand
            return found[0]

    return _DATED_KEY.sub(moved, _RECEIVED.sub("", read_text(old.folder / "event.toml", old.source.path)))
