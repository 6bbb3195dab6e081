"""What all models share: strict keys, errors that name a fix, the line of every key, and the validators' context."""

import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from jsonpointer import JsonPointer
from pydantic import BaseModel, ConfigDict, ValidationInfo

from site_builder.problems import Place
from site_builder.problems.messages import Message

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''(?P<skip>\s+|\#[^\n]*)
      | """(?:\\.|[^\\])*?"{3,5} | \'\'\'.*?\'{3,5} | "(?:\\.|[^"\\])*" | '[^']*'
      | \d{4}-\d\d-\d\d[ ]\d\d:[^\s,\]}\#]*
      | [\[\]{},=] | [^\s\[\]{},=\#"']+''',
    re.VERBOSE | re.DOTALL,
)
UTC_ZONE = ZoneInfo("UTC")


class KeyLines:
    """`lines[("awards", 1, "id")]` is that key's line, or the line of its nearest parent."""

    def __init__(self, text: str = "") -> None:
        self.text = text.split("\n")
        self.written: dict[KeyPath, str] = {}  # each value as it was typed, or the bracket that opens it
        self._lines: dict[KeyPath, int] = {}
        self._tokens: list[tuple[str, int]] = []
        line = 1
        for match in _TOKEN.finditer(text):
            if not match["skip"]:
                self._tokens.append((match[0], line))
            line += match[0].count("\n")
        self._tokens.reverse()
        self._document()

    def __getitem__(self, path: KeyPath) -> int:
        while path and path not in self._lines:
            path = path[:-1]
        return self._lines.get(path, 1)

    def _take(self, token: str) -> bool:
        found = self._tokens[-1][0] == token
        if found:
            self._tokens.pop()
        return found

    def _key_before(self, end: str) -> list[str]:
        written = ""
        while not self._take(end):
            written += self._tokens.pop()[0]
        parts: list[str] = []
        node = tomllib.loads(f"{written} = 0")
        while node:
            [(part, node)] = node.items()
            parts.append(part)
        return parts

    def _note(self, path: KeyPath, line: int) -> None:
        for length in range(1, len(path) + 1):
            self._lines.setdefault(path[:length], line)

    def _document(self) -> None:
        table: KeyPath = ()
        last_row: dict[KeyPath, int] = {}
        while self._tokens:
            line = self._tokens[-1][1]
            if not self._take("["):
                self._pair(table)
                continue
            is_row = self._take("[")
            *parents, name = self._key_before("]")
            table = ()
            for parent in parents:
                table += (parent,)
                table += (last_row[table],) if table in last_row else ()
            table += (name,)
            if is_row:
                self._take("]")
                last_row[table] = last_row.get(table, -1) + 1
                table += (last_row[table],)
            self._note(table, line)

    def _pair(self, table: KeyPath) -> None:
        self._value((*table, *self._key_before("=")))

    def _value(self, path: KeyPath) -> None:
        token, line = self._tokens.pop()
        self._note(path, line)
        self.written[path] = token
        index = 0
        while token in ("[", "{") and not self._take("]" if token == "[" else "}"):
            if token == "[":
                self._value((*path, index))
            else:
                self._pair(path)
            self._take(",")
            index += 1


class InvalidSetting(ValueError):
    """A validator's refusal. `below` is the path to the faulty key inside the validated value."""

    def __init__(self, message: Message, below: KeyPath) -> None:
        super().__init__("; ".join(message.words()))
        self.message, self.below = message, below


def invalid(kind: str, /, *below: str | int, **values: Any) -> InvalidSetting:
    """Makes the error that a validator raises for a declared kind of problem."""
    return InvalidSetting(Message(kind, **values), below)


class Model(BaseModel):
    """A TOML table. A string under a field describes that key in the JSON Schema."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True)


@dataclass(frozen=True)
class Source:
    """Where a model was read from."""

    path: str
    lines: KeyLines = field(default_factory=KeyLines)

    def place(self, *keys: str | int) -> Place:
        """Where a setting is, for a problem about it."""
        return Place(self.path, self.lines[keys], JsonPointer.from_parts(keys).path)


@dataclass(frozen=True)
class ValidationContext:
    """What validators may refer to. It comes from the raw files, so that one fault hides no other."""

    folder: Path
    raw: dict[str, Any]
    regions: tuple[str, ...] = ()
    zone: ZoneInfo = UTC_ZONE
    groups: dict[str, list[str]] | None = None
    """Resolved home calls and patterns by group; None where the stations could not be read, so names go unchecked."""
    new_modes: frozenset[str] = frozenset()
    event: dict[str, Any] = field(default_factory=dict)
    """The data of event.toml, also while its corrections are checked."""
    has_own_regions: bool = False
    has_frozen_regions: bool = False
    is_given: bool = False
    """Whether the event's results are given in results.csv."""
    awards: dict[str, str] | None = None
    """For corrections: each award's id, by itself and by its former ids. None where the rules could not be read."""


def context_of(info: ValidationInfo) -> ValidationContext:
    assert isinstance(info.context, ValidationContext)
    return info.context
