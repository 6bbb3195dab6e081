"""Tells awardsite's own repository from a club's copy of it. They have the same files and the same workflows."""

from pathlib import Path
from typing import Literal

from site_builder.github.api import api, listed
from site_builder.github.runner import WORKFLOWS, repository_url, set_output, summarise

Kind = Literal["source", "copy", "site"]
"""awardsite's own repository or a fork; a copy of the template that waits for Start; a club's site."""


def repository_kind(root: Path) -> Kind:
    if not (root / "site_builder/cli.py").is_file():
        return "site"
    if api("GET", "").get("is_template") or not _began_as_a_copy():
        return "source"
    settings = root / "site.toml"
    return "copy" if settings.is_file() and b"\nsample = true" in settings.read_bytes() else "site"


def _began_as_a_copy() -> bool:
    """A copy has all its files from its first commit on. In awardsite's own history, Start came later."""
    commits = list(listed("commits", path=f"{WORKFLOWS}/start.yml"))
    return bool(commits) and not commits[-1]["parents"]


def report_kind(root: Path) -> Kind:
    kind = repository_kind(root)
    set_output("kind", kind)
    if kind == "copy":
        summarise(
            "**This copy of awardsite is ready to become your site.** Nothing is published until then.\n\n"
            f"1. Open [the settings of Pages]({repository_url('settings/pages')}), "
            "and set **Source** to **GitHub Actions**.\n"
            f"2. Open [Start]({repository_url('actions/workflows/start.yml')}), and press **Run workflow**.\n\n"
            "To work on awardsite itself here, tick **Template repository** under Settings instead."
        )
    return kind
