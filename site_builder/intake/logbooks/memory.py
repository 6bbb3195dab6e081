"""What came of asking each source, and what has been reported. A file of the site keeps it, so it needs no mailbox."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

from pydantic import BaseModel, TypeAdapter, ValidationError

from site_builder.config.languages import Language, as_sentence, say
from site_builder.filing.file_logs import Filed
from site_builder.intake.logbooks.faults import SourceFault
from site_builder.intake.logbooks.sources import SECRET, OnlineLog
from site_builder.problems import Place, Problem
from site_builder.problems.messages import Message
from site_builder.support.files import replace_file
from site_builder.support.terminal_text import counted

_SERVICES = {"link": "link", "wavelog": "Wavelog", "qrz": "QRZ"}
MOST_PROBLEMS = 20
FILE = ".sources.json"
SETTLED_AFTER = timedelta(days=1)
"""A server that comes and goes is reported at most so often."""
SHORTEST_REST, LONGEST_REST = 5 * 60, 24 * 3600
"""In seconds. A shorter one is over before the next pass, and is not worth a commit."""
_QRZ_CAN_DELETE = "qrz_key_can_delete"
_EARLIER_MARK = re.compile("[0-9a-f]{6}")
"""An earlier release remembered a warning by a digest of its wording."""


def _sentences(kind: str, language: Language | None = None) -> str:
    return " ".join(map(as_sentence, Message(kind).words(language, "sender" if language else "terminal")))


@dataclass
class Outcome:
    source: OnlineLog
    fault: SourceFault | None = None
    contacts: int | None = None
    """The station's contacts on the events' days. None if the source was not read."""
    filed: list[Filed] = field(default_factory=list, repr=False)
    changed: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)
    """Those of the log itself, with its own line numbers."""
    wait: float = 0
    """The seconds for which the service wants to be left alone."""
    is_partial: bool = False
    """Whether a permanent award was left out, so that what was wrong with its part of the log may still be."""
    news: bool = False
    """Whether there is something to tell that has not been told before."""

    @property
    def name(self) -> str:
        # In a wrong line, the first word may be the key.
        if self.fault in (SourceFault.BAD_LINE, SourceFault.NOT_LISTED) and self.source.trusted:
            return f"{SECRET}:{self.source.number}"
        return f"{self.source.call} ({_SERVICES.get(self.source.kind, '?')})"

    def line(self) -> str:
        """Says in one line, for a run's public output, what came of asking."""
        if self.fault:
            state = _sentences(self.fault.value) if self.news else "the problem that was reported is still there."
            return f"{self.name}: {state}"
        if self.contacts is None and self.is_partial:
            return f"{self.name}: nothing new was read; a permanent award's log is looked at once a day."
        if self.contacts is None:
            return f"{self.name}: not asked, because no event of this station takes logs now."
        return f"{self.name}: " + ("; ".join(map(str, self.filed)) or counted(self.contacts, "contact")) + "."

    def warnings(self) -> list[Problem]:
        """The news as problems. They may be public."""
        if not self.news:
            return []
        place = Place(SECRET, self.source.number) if self.source.trusted else Place(self.name)
        kinds = [self.fault.value] if self.fault else []
        kinds += [_QRZ_CAN_DELETE] if self.source.kind == "qrz" else []
        return [Problem.at(place, "warning", kind) for kind in kinds] + self.problems

    def message(self, language: Language) -> str:
        """Words the outcome for a letter to the activator or the organiser."""
        if self.fault:
            state = _sentences(self.fault.value, language) + " " + say(language, "No stored contact was removed.")
        elif self.contacts is None:
            state = say(language, "The log will be read when the event begins.")
        else:
            count = language.number(self.contacts)
            state = say(language, "The log is read. Contacts of the event so far: %(count)s.", count=count)
        lines = [f"{self.name}: {state}"]
        for problem in self.problems[:MOST_PROBLEMS]:
            cause, fix = problem.words(language, "organiser" if self.source.trusted else "sender")
            lines.append(f"- {say(language, 'Line %(line)s', line=str(problem.line))}: {cause}; {fix}")
        if self.source.kind == "qrz":
            lines.append(_sentences(_QRZ_CAN_DELETE, language))
        return "\n".join(lines)


class SourceNote(BaseModel):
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
    """The kinds of warning that were given."""
    held: list[str] = []
    """The events in which the source only adds, because it has lost many contacts."""
    rests_until: datetime | None = None
    """The service has asked not to be called before then."""


_NOTES = TypeAdapter(dict[str, SourceNote])


class Memory:
    def __init__(self, root: Path) -> None:
        self._path = root / FILE
        try:
            self.notes = _NOTES.validate_json(self._path.read_bytes())
        except (FileNotFoundError, ValidationError):  # at worst, something is reported again
            self.notes = {}
        self._saved = self._bytes()

    def of(self, source: OnlineLog) -> SourceNote:
        return self.notes.setdefault(source.id, SourceNote(listed=source.trusted))

    def start_filing(self, source: OnlineLog, predecessor: str | None) -> None:
        sender = self.notes.pop(predecessor).sender if predecessor else source.id
        while any(note.sender == sender for note in self.notes.values()):
            sender = f"{sender}+"  # it is back after another has taken its place
        self.of(source).call, self.of(source).sender = source.call, sender

    def is_resting(self, source: OnlineLog, now: datetime) -> bool:
        return now < (self.of(source).rests_until or now)

    def is_news(self, outcome: Outcome, now: datetime) -> bool:
        """Says whether the outcome has anything that was not told before, and remembers it."""
        note, fault = self.of(outcome.source), outcome.fault
        if outcome.wait > SHORTEST_REST:
            note.rests_until = now + timedelta(seconds=round(min(outcome.wait, LONGEST_REST)))
        elif not self.is_resting(outcome.source, now):
            note.rests_until = None
        if not fault and outcome.contacts is None and not outcome.is_partial:
            note.name, note.fault, note.reported = None, None, {}
            return False
        news = bool(fault and fault.name not in note.reported)
        if fault:
            note.reported.setdefault(fault.name, now)
        elif not outcome.is_partial:
            passing = {each.name for each in SourceFault if each.passes}
            recent = {name: at for name, at in note.reported.items() if now - at < SETTLED_AFTER}
            note.reported = {name: at for name, at in recent.items() if name in passing}
        if fault or not outcome.is_partial:
            note.name, note.fault = outcome.name if note.reported else None, fault.name if fault else None
        marks = {problem.kind for problem in outcome.problems}
        if marks and any(map(_EARLIER_MARK.fullmatch, note.told)):
            # Such a digest names no kind, so the log's present warnings are taken for those that were told.
            note.told = [*marks, *(mark for mark in note.told if not _EARLIER_MARK.fullmatch(mark))]
        marks |= {"qrz"} if outcome.source.kind == "qrz" else set()
        news |= bool(marks - set(note.told))
        note.told = sorted(marks.union(note.told) if fault or outcome.is_partial else marks)
        return news

    def lasting(self, sources: Sequence[OnlineLog], language: Language | None = None) -> dict[str, str]:
        """Words each fault of these sources that is not settled, under a key that stays the same for the same fault."""
        notes = {source.id: self.of(source) for source in sources}
        return {
            f"{key}-{name}": f"{note.name}: {_sentences(SourceFault[name].value, language)}"
            for key, note in notes.items()
            for name in ([note.fault] if note.fault else note.reported)
            if name in SourceFault.__members__
        }

    def forget_all_but(self, sources: Sequence[OnlineLog]) -> None:
        """A pass without the secret, or without the mailbox, says nothing of the sources that are kept there."""
        ids, seen = {source.id for source in sources}, {source.trusted for source in sources}
        for key, note in self.notes.items():
            if key not in ids and note.listed in seen:
                self.notes[key] = SourceNote(listed=note.listed, call=note.call, sender=note.sender, held=note.held)

    def save(self) -> bool:
        """Writes the file if it has changed, and says whether it has."""
        data = self._bytes()
        if data == self._saved:
            return False
        replace_file(self._path, data)
        self._saved = data
        return True

    def _bytes(self) -> bytes:
        notes = {key: note for key, note in sorted(self.notes.items()) if note != SourceNote(listed=note.listed)}
        return _NOTES.dump_json(notes, indent=2, exclude_defaults=True) + b"\n"
