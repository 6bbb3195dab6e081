"""What became of the logs that were filed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from site_builder.logs.store.changes import Changes, Correction, Record
from site_builder.support.terminal_text import counted

MOST_LISTED = 20
"""Of each kind of change."""


@dataclass
class Filed:
    """What became of one station's contacts in one event."""

    event: str
    station: str
    contacts: int
    new: int
    removed: int
    """The contacts that a replacement took out and did not bring again in any form."""
    shifted: bool
    sources: set[str]
    paths: set[str]
    problems: int = 0
    before: int = 0
    """The contacts that the sender had stored for the station."""
    of_others: int = 0
    """The contacts of other operators or senders, which a replacement left alone."""
    is_own_log: bool = False
    """True: `station` is a hunter."""
    uploads: list[str] = field(default_factory=list)
    """The ids of the uploads that were stored, for `removing.take_back`. A log that is there already has none."""
    changes: Changes = field(default_factory=Changes)

    def __str__(self) -> str:
        changed = {
            "corrected": len(self.changes.corrected),
            "moved": sum(self.changes.moved.values()),
            "removed": self.removed,
        }
        counts = [counted(self.contacts, "contact"), f"{self.new} new"]
        counts += [f"{count} {word}" for word, count in changed.items() if count]
        whose = f"{self.station} (a hunter's own log)" if self.is_own_log else self.station
        text = f"{self.event}, {whose}: {', '.join(counts)}, {counted(self.problems, 'problem')}"
        if self.of_others:
            text += f"; {counted(self.of_others, 'contact')} of other operators or senders kept"
        if self.shifted:
            text += "; a [[shift]] in corrections.toml moves their times"
        return text

    def change_lines(self, shown: Callable[[Record], str] = str) -> Iterator[str]:
        """Yields what changed, for a terminal. `shown` words a record."""

        def correction(change: Correction) -> str:
            before, after = change
            if after is None:
                return f"{shown(before)} is now on a day outside the event"
            if after._replace(void=before.void) == before:
                return f"{shown(before)} is now marked as unclaimed or not completed"
            return f"{shown(before)} is now {shown(after)}"

        for minutes, count in self.changes.moved.items():
            yield f"  Moved by {offset_text(minutes)}: {counted(count, 'record')}"
        yield from _listed("Corrected", [correction(each) for each in self.changes.corrected])
        yield from _listed("Taken out", [shown(each) for each in self.changes.taken_out])
        yield from _listed("Not in this log, and still counted", [shown(each) for each in self.changes.stayed])


def offset_text(minutes: int) -> str:
    """Writes an offset like that of a time zone: -2:00."""
    return f"{'-' if minutes < 0 else '+'}{abs(minutes) // 60}:{abs(minutes) % 60:02}"


def _listed(heading: str, lines: Sequence[str]) -> Iterator[str]:
    yield from (f"  {heading}: {line}" for line in lines[:MOST_LISTED])
    if rest := lines[MOST_LISTED:]:
        yield f"  {heading}: {len(rest)} more"


@dataclass
class Receipt:
    filed: list[Filed] = field(default_factory=list)
    changed: set[str] = field(default_factory=set)
    hints: list[str] = field(default_factory=list)
    """For the organiser: the callsigns that activators may have logged in place of the hunter's."""
    copies: list[str] = field(default_factory=list)
    """Where copies were kept of the logs that a replacement took something from."""
    left_out: int = 0

    def lines(self, shown: Callable[[Record], str] = str) -> list[str]:
        lines = [line for filed in self.filed for line in (str(filed), *filed.change_lines(shown))]
        if self.left_out:
            lines.append(f"Left out: {counted(self.left_out, 'record')} of other days or stations, or with a problem.")
        if self.filed:
            lines.append(changed_line(self.changed))
        return lines


def changed_line(paths: set[str]) -> str:
    if len(paths) > MOST_LISTED:
        return f"Changed {len(paths)} files in {', '.join(sorted({path.rpartition('/')[0] for path in paths}))}."
    return f"Changed {', '.join(sorted(paths))}." if paths else "No file changed."
