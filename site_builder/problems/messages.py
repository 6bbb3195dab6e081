"""What a problem says: a kind and named values, put into words only for a given language and reader.

The TOML files in this folder declare every kind, and docs/contributors/problems.md describes their keys.
"""

import json
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from importlib import resources
from typing import Any, Literal, NamedTuple, Protocol

Reader = Literal["terminal", "organiser", "sender", "public"]
CONTEXT = "problem"
GAP = "…"
LINES_SHOWN = 5
PLACEHOLDER = re.compile(r"%\((\w+)\)s")
_VARIANTS: dict[Reader, tuple[str, ...]] = {
    "terminal": (),
    "organiser": ("organiser",),
    "sender": ("sender",),
    "public": ("public", "sender"),
}


class Translator(Protocol):
    def pgettext(self, context: str | None, message: str) -> str: ...

    def npgettext(self, context: str | None, singular: str, plural: str, count: int | Decimal) -> str: ...


class Words(NamedTuple):
    cause: str
    fix: str


@cache
def kinds() -> dict[str, dict[str, Any]]:
    """Every declaration by its name. A file's `widest_reader` is the default of its kinds."""
    declared: dict[str, dict[str, Any]] = {}
    for file in resources.files(__package__).iterdir():
        if file.name.endswith(".toml"):
            tables = tomllib.loads(file.read_text("utf-8"))
            default = {"widest_reader": tables.pop("widest_reader")}
            declared |= {name: default | table for name, table in tables.items()}
    return declared


def _as_data(value: Any) -> Any:
    if isinstance(value, Message):
        return value.as_data()
    if value is None or isinstance(value, str | int | dict):
        return value
    return [_as_data(each) for each in value] if isinstance(value, Iterable) else str(value)


@dataclass(frozen=True, init=False)
class Message:
    """A kind with its values, which are kept as JSON can hold them. A value may be a list or another message."""

    kind: str
    values: dict[str, Any]

    def __init__(self, kind: str, /, **values: Any) -> None:
        object.__setattr__(self, "kind", kind)
        object.__setattr__(self, "values", {name: _as_data(value) for name, value in values.items()})

    def __hash__(self) -> int:
        return hash(json.dumps(self.as_data(), sort_keys=True))

    def with_values(self, **values: Any) -> "Message":
        return Message(self.kind, **self.values | values)

    def as_data(self) -> dict[str, Any]:
        return {"kind": self.kind, "values": self.values}

    @staticmethod
    def from_data(data: Mapping[str, Any]) -> "Message":
        return Message(data["kind"], **data["values"])

    def words(
        self,
        language: Translator | None = None,
        reader: Reader = "terminal",
        censor: Callable[[str], str] | None = None,
    ) -> Words:
        """Words it, in English without a language. With `censor`, private values are left out and others pass it."""
        return _Wording(language, reader, censor).whole(self)

    def text(self) -> str:
        """Words a piece by itself, for a terminal."""
        return _Wording(None, "terminal", None).part(self, "text")


@dataclass(frozen=True)
class _Wording:
    language: Translator | None
    reader: Reader
    censor: Callable[[str], str] | None

    def whole(self, message: Message) -> Words:
        """Any kind may carry the values `sheet`, `example`, and `times` with `lines`."""
        values = message.values
        cause, fix = self.part(message, "cause"), self.part(message, "fix")
        is_repeated = values.get("times", 1) > 1
        additions = {
            "on_sheet": values.get("sheet"),
            "with_first_example" if is_repeated else "with_example": values.get("example") and not self.censor,
            "repeated": is_repeated,
        }
        for kind in (kind for kind, applies in additions.items() if applies):
            cause = self.part(Message(kind, **values | {"count": len(values.get("lines", ()))}), "cause", cause=cause)
        return Words(cause, fix)

    def part(self, message: Message, part: str, **worded: str) -> str:
        declared = kinds()[message.kind]
        tables = [*(declared.get(name, {}) for name in _VARIANTS[self.reader]), declared]
        phrase = next((table[part] for table in tables if part in table), "")

        def filled(placeholder: re.Match[str]) -> str:
            if (name := placeholder[1]) in worded:
                return worded[name]
            if self.censor and name in declared.get("private", ()):
                return GAP
            return self._value(message.values[name], part)

        return PLACEHOLDER.sub(filled, self._translated(phrase, message).replace("%%", "%"))

    def _translated(self, phrase: str | list[str], message: Message) -> str:
        if isinstance(phrase, str):
            return self.language.pgettext(CONTEXT, phrase) if self.language and phrase else phrase
        singular, plural = phrase
        count = Decimal(message.values["count"])
        if self.language:
            return self.language.npgettext(CONTEXT, singular, plural, count)
        return singular if count == 1 else plural

    def _value(self, value: Any, part: str) -> str:
        if isinstance(value, dict):
            inner = Message.from_data(value)
            return self.part(inner, "text" if "text" in kinds()[inner.kind] else part)
        if isinstance(value, list):
            return ", ".join(self._value(each, part) for each in value)
        return self.censor(str(value)) if self.censor else str(value)


def repeats_at(lines: Iterable[int]) -> dict[str, Any]:
    """The values that fold repeats of one message into a count with the first few lines."""
    found = list(lines)
    distinct = sorted(set(found))
    return {"times": len(found), "lines": [*distinct[:LINES_SHOWN], *(["..."] if distinct[LINES_SHOWN:] else [])]}


def closest(word: str, known: Iterable[str]) -> str | None:
    """Finds what was probably meant, in any letter case."""
    by_lower = {name.lower(): name for name in known}
    return next((by_lower[name] for name in get_close_matches(word.lower(), by_lower, n=1)), None)


def suggestion(word: str, known: Iterable[str], otherwise: Message | None = None) -> Message:
    """A fix that names what was probably meant, or else lists what is allowed."""
    allowed = list(dict.fromkeys(known))
    if meant := closest(word, allowed):
        return Message("did_you_mean", meant=meant)
    return otherwise or Message("use_one_of", allowed=allowed)
