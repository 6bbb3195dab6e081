"""What all models share: strict keys, errors that name a fix, and the context that validators read."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ConfigDict, ValidationInfo
from pydantic_core import PydanticCustomError

from site_builder.config.toml_lines import KeyLines

UTC_ZONE = ZoneInfo("UTC")


def invalid(cause: str, fix: str, *below: str | int) -> PydanticCustomError:
    """An error to raise from a validator; `below` is the path to the faulty key inside the validated value."""
    return PydanticCustomError("fault", "fault", {"cause": cause, "fix": fix, "below": below})


class Model(BaseModel):
    """A TOML table. A string under a field describes that key in the JSON Schema."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True)


@dataclass(frozen=True)
class Source:
    """Where a model was read from."""

    path: str
    lines: KeyLines = field(default_factory=KeyLines)

    def at(self, *keys: str | int) -> tuple[str, int]:
        """Path and line for a problem: `problems.warn(*source.at("awards", 0), cause, fix)`."""
        return self.path, self.lines[keys]


@dataclass(frozen=True)
class ValidationContext:
    """What validators may refer to. It comes from the raw files, so that one fault hides no other."""

    folder: Path
    raw: dict[str, Any]
    regions: tuple[str, ...] = ()
    zone: ZoneInfo = UTC_ZONE
    groups: dict[str, list[str]] | None = None
    """Home calls and patterns by group; None where the stations could not be read, and references go unchecked."""
    new_modes: frozenset[str] = frozenset()
    regions_from: str = "site.toml"


def context_of(info: ValidationInfo) -> ValidationContext:
    assert isinstance(info.context, ValidationContext)
    return info.context
