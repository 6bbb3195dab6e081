"""What a step on GitHub's runner is given, and how it reports."""

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from site_builder.problems import Place, Problem, Stop, printable

WORKFLOWS = ".github/workflows"


def setting(name: str) -> str:
    """Reads a runner's variable. None has a default, so outside a workflow nothing is requested or reset."""
    if os.environ.get("GITHUB_ACTIONS") != "true" or not os.environ.get(name):
        raise Stop.at(Place(WORKFLOWS), "not_in_a_workflow", name=name)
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
        print(f"::{problem.severity} {location}::{_escaped('; '.join(problem.words(None, 'terminal')))}")


def _append(path: str | Path | None, text: str) -> None:
    if path:
        with open(path, "a", encoding="utf-8", errors="replace") as file:
            file.write(f"{text}\n")


def summarise(markdown: str) -> None:
    _append(os.environ.get("GITHUB_STEP_SUMMARY"), markdown)


def set_output(name: str, value: str) -> None:
    """Hands a value to later steps and jobs."""
    _append(os.environ.get("GITHUB_OUTPUT"), f"{name}={printable(value)}")


def repository_url(path: str) -> str:
    return f"{setting('GITHUB_SERVER_URL')}/{setting('GITHUB_REPOSITORY')}/{path}"


def _explanation_file() -> Path | None:
    folder = os.environ.get("RUNNER_TEMP")
    return Path(folder, "awardsite-explanation.md") if folder else None


def explain_failure(markdown: str) -> None:
    """Leaves the cause for the job's last step, which tells the organiser."""
    _append(_explanation_file(), markdown)


def failure_explanation() -> str:
    path = _explanation_file()
    return path.read_text("utf-8").strip() if path and path.exists() else ""
