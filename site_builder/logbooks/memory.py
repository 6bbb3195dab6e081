"""What is known and has been reported of each source. It is a file of the site, so it works without a mailbox too."""

import hashlib
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path

from pydantic import BaseModel, TypeAdapter, ValidationError

from site_builder.logbooks.faults import Fault
from site_builder.logbooks.outcome import Outcome
from site_builder.logbooks.sources import Source
from site_builder.textfiles import replace_file

FILE = ".sources.json"
SETTLED_AFTER = timedelta(days=1)
"""A server that comes and goes is reported at most so often."""
SHORTEST_REST, LONGEST_REST = 5 * 60, 24 * 3600
"""In seconds. A shorter one is over before the next pass, and is not worth a commit."""


class Note(BaseModel):
    listed: bool = False
    """Whether the source is in the organiser's secret."""
    call: str | None = None
    sender: str | None = None
    """The id under which it stores contacts. A new key for the same log takes it over."""
    name: str | None = None
    fault: str | None = None
    reported: dict[str, datetime] = {}
    """The faults since the source last worked, and when each was reported."""
    told: list[str] = []
    """Marks of the kinds of warning that were given."""
    held: list[str] = []
    """The events in which the source only adds, because it has lost many contacts."""
    rests_until: datetime | None = None
    """The service has asked not to be called before then."""


_NOTES = TypeAdapter(dict[str, Note])


class Memory:
    def __init__(self, root: Path) -> None:
        self._path = root / FILE
        try:
            self.notes = _NOTES.validate_json(self._path.read_bytes())
        except (FileNotFoundError, ValidationError):  # at worst, something is reported again
            self.notes = {}
        self._saved = self._bytes()

    def of(self, source: Source) -> Note:
        return self.notes.setdefault(source.id, Note(listed=source.trusted))

    def start_filing(self, source: Source, predecessor: str | None) -> None:
        sender = self.notes.pop(predecessor).sender if predecessor else source.id
        while any(note.sender == sender for note in self.notes.values()):
            sender = f"{sender}+"  # it is back after another has taken its place
        self.of(source).call, self.of(source).sender = source.call, sender

    def is_resting(self, source: Source, now: datetime) -> bool:
        return now < (self.of(source).rests_until or now)

    def is_news(self, outcome: Outcome, now: datetime) -> bool:
        """Remembers the outcome."""
        note, fault = self.of(outcome.source), outcome.fault
        if outcome.wait > SHORTEST_REST:
            note.rests_until = now + timedelta(seconds=round(min(outcome.wait, LONGEST_REST)))
        elif not self.is_resting(outcome.source, now):
            note.rests_until = None
        if not fault and outcome.contacts is None:
            note.name, note.fault, note.reported = None, None, {}
            return False
        news = bool(fault and fault.name not in note.reported)
        if fault:
            note.reported.setdefault(fault.name, now)
        else:
            passing = {each.name for each in Fault if each.passes}
            recent = {name: at for name, at in note.reported.items() if now - at < SETTLED_AFTER}
            note.reported = {name: at for name, at in recent.items() if name in passing}
        note.name, note.fault = outcome.name if note.reported else None, fault.name if fault else None
        marks = {hashlib.sha256(problem.mend.encode()).hexdigest()[:6] for problem in outcome.problems}
        marks |= {"qrz"} if outcome.source.kind == "qrz" else set()
        news |= bool(marks - set(note.told))
        note.told = sorted(marks.union(note.told) if fault else marks)
        return news

    def lasting(self, sources: Sequence[Source]) -> dict[str, str]:
        """A sentence for each of them that is not settled, under a key that stays the same for the same fault."""
        notes = {source.id: self.of(source) for source in sources}
        return {
            f"{key}-{name}": f"{note.name}: {Fault[name].value}"
            for key, note in notes.items()
            for name in ([note.fault] if note.fault else note.reported)
            if name in Fault.__members__
        }

    def forget_all_but(self, sources: Sequence[Source]) -> None:
        """A pass without the secret, or without the mailbox, says nothing of the sources that are kept there."""
        ids, seen = {source.id for source in sources}, {source.trusted for source in sources}
        for key, note in self.notes.items():
            if key not in ids and note.listed in seen:
                self.notes[key] = Note(listed=note.listed, call=note.call, sender=note.sender, held=note.held)

    def save(self) -> bool:
        """Whether the file changed."""
        data = self._bytes()
        if data == self._saved:
            return False
        replace_file(self._path, data)
        self._saved = data
        return True

    def _bytes(self) -> bytes:
        notes = {key: note for key, note in sorted(self.notes.items()) if note != Note(listed=note.listed)}
        return _NOTES.dump_json(notes, indent=2, exclude_defaults=True) + b"\n"
