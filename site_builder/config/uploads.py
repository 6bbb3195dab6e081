"""The keys of site.toml that say who may upload logs, and where."""

import re
from typing import Annotated

from pydantic import AfterValidator

from site_builder.config.base import Model, invalid
from site_builder.config.values import HomeCall

_ACCOUNT = r"[A-Za-z0-9][A-Za-z0-9_-]{0,38}"
_REPOSITORY = re.compile(rf"(?:https://github\.com/)?({_ACCOUNT}/[A-Za-z0-9_.-]+?)(?:\.git)?/?")


def repository_named(text: str) -> str | None:
    """Owner and name, like club/awards, from that or from the repository's address."""
    found = _REPOSITORY.fullmatch(text.strip())
    return found[1] if found else None


def _repository(text: str) -> str:
    if name := repository_named(text):
        return name
    raise invalid(f"'{text}' is not a repository on GitHub", 'write its owner and its name, like "club/awards"')


def _account(text: str) -> str:
    name = text.strip().removeprefix("@")
    if not re.fullmatch(_ACCOUNT, name):
        raise invalid(f"'{text}' is not a GitHub account", "write the user name, not an e-mail address or a full name")
    return name.lower()


Account = Annotated[str, AfterValidator(_account)]


class Uploads(Model):
    repository: Annotated[str, AfterValidator(_repository)] | None = None
    """The site's repository on GitHub, like "club/awards". Left out: it follows from a base_url at github.io."""
    accounts: dict[HomeCall, list[Account]] = {}
    """By station or listener: the GitHub accounts whose uploads for it need no approval."""
    form: bool = True
    """False: the site does not offer the upload form, and logs sent through it are refused."""
