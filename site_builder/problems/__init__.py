"""Located warnings and errors, collected so that one run reports them all."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from site_builder.problems.messages import GAP, Message, Reader, Translator, Words, kinds, repeats_at

Severity = Literal["warning", "error"]


def printable(text: str) -> str:
    """Quoted input, such as a file's name or a reason, must not start a new line or steer the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)


class Place(NamedTuple):
    """Where a problem is. One with a whole file is on line 1."""

    path: str
    line: int = 1
    pointer: str = ""
    """The JSON Pointer of a setting in that file."""

    def __str__(self) -> str:
        return f"{self.path}:{self.line}"


@dataclass(frozen=True, order=True)
class Problem:
    """One thing to fix. Code goes by its kind and values; `cause` and `mend` are only what a terminal shows."""

    path: str
    line: int
    severity: Severity
    cause: str
    mend: str
    kind: str = field(default="", compare=False)
    values: dict[str, Any] = field(default_factory=dict, compare=False)
    pointer: str = field(default="", compare=False)

    @staticmethod
    def at(place: Place, severity: Severity, what: str | Message, /, **values: Any) -> "Problem":
        message = Message(what, **values) if isinstance(what, str) else what.with_values(**values)
        return Problem(place.path, place.line, severity, *message.words(), message.kind, message.values, place.pointer)

    @property
    def message(self) -> Message:
        return Message(self.kind, **self.values)

    def words(self, language: Translator | None, reader: Reader, censor: Callable[[str], str] | None = None) -> Words:
        """Words it as `Message.words` does. One that an earlier release stored has only its English."""
        if self.kind in kinds():
            return self.message.words(language, reader, censor)
        return Words(GAP, GAP) if censor else Words(self.cause, self.mend)

    def __str__(self) -> str:
        return printable(f"{self.path}:{self.line}: {self.severity}: {self.cause}; {self.mend}")


class Stop(Exception):
    """The command cannot go on. Any problems given here join those already collected."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    @classmethod
    def at(cls, place: Place, what: str | Message, /, **values: Any) -> "Stop":
        """An error to raise where no collector is at hand."""
        return cls(Problem.at(place, "error", what, **values))


class Problems:
    """A set of problems that iterates by path and line."""

    def __init__(self) -> None:
        self._found: set[Problem] = set()

    def __iter__(self) -> Iterator[Problem]:
        return iter(sorted(self._found))

    def extend(self, problems: Iterable[Problem]) -> None:
        self._found.update(problems)

    def add_warning(self, place: Place, what: str | Message, /, **values: Any) -> None:
        self._found.add(Problem.at(place, "warning", what, **values))

    def add_error(self, place: Place, what: str | Message, /, **values: Any) -> None:
        self._found.add(Problem.at(place, "error", what, **values))

    def add_repeated(self, path: str, lines: Sequence[int], what: str | Message, /, **values: Any) -> None:
        """Adds one warning for all these lines, if there are any."""
        if lines:
            self.add_warning(Place(path, min(lines)), what, **values, **repeats_at(lines))

    def warn(self, path: str, line: int, cause: str, mend: str) -> None:
        """Adds a warning in finished words. This and the next two are for programs written against a release."""
        self._found.add(Problem(path, line, "warning", cause, mend))

    def warn_lines(self, path: str, lines: Sequence[int], cause: str, mend: str) -> None:
        self.add_repeated(path, lines, "in_own_words", said=cause, advice=mend)

    def error(self, path: str, line: int, cause: str, mend: str) -> None:
        self._found.add(Problem(path, line, "error", cause, mend))

    def count(self, severity: Severity) -> int:
        return sum(problem.severity == severity for problem in self._found)

    def stop_on_errors(self, strict: bool = False) -> None:
        if self.count("error") or (strict and self.count("warning")):
            raise Stop


@contextmanager
def errors_only() -> Iterator[Problems]:
    """A collector whose warnings are dropped, and whose errors travel with any Stop."""
    problems = Problems()
    try:
        yield problems
    except Stop as halt:
        raise Stop(*halt.problems, *(problem for problem in problems if problem.severity == "error")) from None
