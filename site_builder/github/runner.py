"""What a step on GitHub's runner is given, and how it reports."""

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from site_builder.problems import Problem, printable, stop

WORKFLOWS = ".github/workflows"


def setting(name: str) -> str:
    """Nothing has a default, so outside a workflow no request is made and no file is reset."""
    if os.environ.get("GITHUB_ACTIONS") != "true" or not os.environ.get(name):
        cause = f"this command is a step of a GitHub workflow, and {name} or GITHUB_ACTIONS is not set"
        raise stop(WORKFLOWS, 1, cause, "on your own computer use `awardsite build`, `check` or `add`")
    return os.environ[name]


def trigger() -> dict[str, Any]:
    """What started the workflow, as GitHub describes it."""
    payload: dict[str, Any] = json.loads(Path(setting("GITHUB_EVENT_PATH")).read_text("utf-8"))
    return payload


def _escaped(text: str, also: str = "") -> str:
    return re.sub(f"[%{also}]", lambda found: f"%{ord(found[0]):02X}", printable(text))


def annotate(problems: Iterable[Problem]) -> None:
    for problem in problems:
        location = f"file={_escaped(problem.path, ':,')},line={problem.line}"
        click.echo(f"::{problem.severity} {location}::{_escaped(f'{problem.cause}; {problem.mend}')}")


def summarise(markdown: str) -> None:
    if path := os.environ.get("GITHUB_STEP_SUMMARY"):
        with open(path, "a", encoding="utf-8", errors="replace") as summary:
            summary.write(f"{markdown}\n")
