"""The few requests that the workflows make to GitHub, all about the site's own repository."""

import json
import time
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from site_builder.github.runner import WORKFLOWS, setting
from site_builder.problems import stop

PUBLISH = "actions/workflows/publish.yml"
CALENDAR = "actions/workflows/calendar.yml"
_PAUSES = (0, 1, 5)


def api(method: str, path: str, body: dict[str, Any] | None = None) -> dict[str, Any]:
    """The answer, which is empty if what a GET asks for does not exist. Raises Stop if GitHub refuses."""
    address = f"{setting('GITHUB_API_URL')}/repos/{setting('GITHUB_REPOSITORY')}/{path}"
    headers = {"Accept": "application/vnd.github+json", "Content-Type": "application/json", "User-Agent": "awardsite"}
    request = Request(address, None if body is None else json.dumps(body).encode(), headers, method=method)
    request.add_unredirected_header("Authorization", f"Bearer {setting('GITHUB_TOKEN')}")
    for pause in _PAUSES:
        time.sleep(pause)
        try:
            with urlopen(request, timeout=30) as response:
                answer: dict[str, Any] = json.loads(response.read() or "{}")
                return answer
        except HTTPError as refusal:
            if refusal.code == 404 and method == "GET":
                return {}
            failure = f"{refusal.code} {refusal.reason}"
            if refusal.code < 500:
                break
        except (OSError, HTTPException, ValueError) as error:
            failure = str(error)
    fix = "run the workflow again; if that does not help, restore it with `awardsite workflows`"
    raise stop(WORKFLOWS, 1, f"GitHub answered {method} {path} with {failure}", fix)


def start_publishing() -> None:
    """A push by a workflow starts no other workflow, but this does."""
    api("POST", f"{PUBLISH}/dispatches", {"ref": setting("GITHUB_REF_NAME")})
