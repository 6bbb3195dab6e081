"""The three kinds of log, which lie in different folders of logs/<event>/."""

from typing import Literal

Kind = Literal["activator", "swl", "hunter"]
FOLDERS: dict[Kind, str] = {"swl": "swl/", "hunter": "claims/", "activator": ""}


def kind_of(path: str) -> Kind:
    """Of a path below logs/<event>/."""
    return next(kind for kind, folder in FOLDERS.items() if path.lower().startswith(folder))
