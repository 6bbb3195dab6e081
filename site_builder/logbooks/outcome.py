"""What came of asking one source, in words that hold no address and no key."""

from dataclasses import dataclass, field

from site_builder.filing.file_logs import Filed
from site_builder.languages import Language
from site_builder.logbooks.faults import QRZ_CAN_DELETE, Fault
from site_builder.logbooks.sources import SECRET, Source
from site_builder.problems import Problem
from site_builder.terminal_text import counted
from site_builder.wording.log_problems import translated

_SERVICES = {"link": "link", "wavelog": "Wavelog", "qrz": "QRZ"}
MOST_PROBLEMS = 20


@dataclass
class Outcome:
    source: Source
    fault: Fault | None = None
    contacts: int | None = None
    """The station's contacts on the events' days. None if the source was not read."""
    filed: list[Filed] = field(default_factory=list, repr=False)
    changed: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)
    """With the log's own lines."""
    wait: float = 0
    """The seconds for which the service wants to be left alone."""
    news: bool = False
    """Whether there is something to tell that has not been told before."""

    @property
    def name(self) -> str:
        # In a wrong line, the first word may be the key.
        if self.fault in (Fault.BAD_LINE, Fault.NOT_LISTED) and self.source.trusted:
            return f"{SECRET}:{self.source.number}"
        return f"{self.source.call} ({_SERVICES.get(self.source.kind, '?')})"

    def line(self) -> str:
        """For a run's public output."""
        if self.fault:
            return f"{self.name}: {self.fault.value if self.news else 'the problem that was reported is still there.'}"
        if self.contacts is None:
            return f"{self.name}: not asked, because no event of this station takes logs now."
        return f"{self.name}: " + ("; ".join(map(str, self.filed)) or counted(self.contacts, "contact")) + "."

    def warnings(self) -> list[Problem]:
        """The news as problems. They may be public."""
        if not self.news:
            return []
        place = (SECRET, self.source.number) if self.source.trusted else (self.name, 1)
        texts = [self.fault.value] if self.fault else []
        texts += [QRZ_CAN_DELETE] if self.source.kind == "qrz" else []
        return [Problem(*place, "warning", *_cause_and_fix(text)) for text in texts] + self.problems

    def message(self, language: Language) -> str:
        """For a mail to the activator or the organiser."""
        if self.fault:
            state = language.gettext(self.fault.value) + " " + language.gettext("No stored contact was removed.")
        elif self.contacts is None:
            state = language.gettext("The log will be read when the event begins.")
        else:
            state = language.gettext("The log is read. Contacts of the event so far: %(count)s.")
            state %= {"count": language.number(self.contacts)}
        lines = [f"{self.name}: {state}"]
        for problem in (translated(each, language, by_mail=True) for each in self.problems[:MOST_PROBLEMS]):
            where = language.gettext("Line %(line)s") % {"line": problem.line}
            lines.append(f"- {where}: {problem.cause}; {problem.mend}")
        if self.source.kind == "qrz":
            lines.append(language.gettext(QRZ_CAN_DELETE))
        return "\n".join(lines)


def _cause_and_fix(text: str) -> tuple[str, str]:
    """Whole sentences, in the form that the terminal's other problems have."""
    sentences = text.removesuffix(".").split(". ")
    cause, *fix = (each if each.startswith(("QRZ", "Wavelog")) else each[0].lower() + each[1:] for each in sentences)
    return cause, "; ".join(fix)
