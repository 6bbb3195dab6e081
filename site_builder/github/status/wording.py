"""What the notices say, in the site's first language.

The phrases lie beside this module as TOML, since the steps that run with nothing installed cannot read the theme.
"""

import tomllib
from contextlib import suppress
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any


@cache
def phrases() -> dict[str, dict[str, str]]:
    """By name and language."""
    return tomllib.loads(resources.files(__package__).joinpath("phrases.toml").read_text("utf-8"))


def site_settings(root: Path) -> dict[str, Any]:
    """Reads site.toml unchecked. A broken one gives nothing, because the organiser must hear of that too."""
    with suppress(OSError, ValueError):
        return tomllib.loads((root / "site.toml").read_text("utf-8-sig"))
    return {}


def first_language(root: Path) -> str:
    match site_settings(root):
        case {"languages": [str(code), *_]}:
            return code.replace("_", "-").partition("-")[0]
    return "en"


def worded(name: str, language: str, /, **values: object) -> str:
    """Gives a phrase as Markdown, in English if the language has none."""
    forms = phrases()[name]
    return forms.get(language, forms["en"]) % values
