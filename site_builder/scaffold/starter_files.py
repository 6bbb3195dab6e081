"""The texts that a new site or event starts from, and the schemas that they point editors to."""

import json
from pathlib import Path
from string import Template

from site_builder.config.schema import json_schema

_STARTER = Path(__file__).parent / "starter"


def starter(name: str, **values: object) -> str:
    return Template((_STARTER / f"{name}.txt").read_text("utf-8")).substitute(values)


def toml_value(value: str | list[str] | dict[str, str]) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml_value(text)}" for key, text in value.items()) + " }"
    # TOML reads JSON's strings and lists, but for a bare DEL.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(errors="replace"))


def write_schemas(root: Path) -> None:
    """The first line of each TOML file names one of these."""
    for name in ("site", "event", "corrections"):
        write(root / f".schemas/{name}.json", json_schema(name))
