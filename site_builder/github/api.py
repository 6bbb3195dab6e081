"""The requests that the workflows make to GitHub, all about the site's own repository."""

import json
import time
from collections.abc import Iterator
from datetime import datetime
from email.message import Message as Headers
from http.client import HTTPException
from itertools import count
from typing import Any
from urllib.error import HTTPError
from urllib.parse import quote, urlencode
from urllib.request import Request, urlopen

from site_builder.github.runner import WORKFLOWS, setting
from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message
from site_builder.support.moments import naive_utc

PUBLISH = "actions/workflows/publish.yml"
CALENDAR = "actions/workflows/calendar.yml"
COLLECT = "actions/workflows/collect.yml"
BOT = "github-actions[bot]"
LONGEST_WAIT = 900
"""Seconds, for one request. A longer limit is left to a later run, so that no runner sleeps for an hour."""
_TRIES = 4
_PAGE = 100


def api(method: str, path: str, body: dict[str, Any] | None = None) -> Any:
    """The answer, which is empty if what is to be read or deleted does not exist. Raises Stop if GitHub refuses."""
    address = f"{setting('GITHUB_API_URL')}/repos/{setting('GITHUB_REPOSITORY')}/{path}".rstrip("/")
    return request_json(method, address, setting("GITHUB_TOKEN"), path, body)


def listed(path: str, /, **query: str) -> Iterator[dict[str, Any]]:
    """Every item of a list that GitHub gives in pages."""
    for page in count(1):
        items = api("GET", f"{path}?{urlencode({**query, 'per_page': _PAGE, 'page': page})}")
        yield from items
        if len(items) < _PAGE:
            return


def request_json(method: str, address: str, token: str, shown: str, body: dict[str, Any] | None = None) -> Any:
    headers = {"Accept": "application/vnd.github+json", "Content-Type": "application/json", "User-Agent": "awardsite"}
    request = Request(address, None if body is None else json.dumps(body).encode(), headers, method=method)
    request.add_unredirected_header("Authorization", f"Bearer {token}")
    waited = 0.0
    for attempt in range(_TRIES):
        pause, problem = 3.0**attempt, Message("github_refused")
        try:
            with urlopen(request, timeout=30) as response:
                return json.loads(response.read() or "{}")
        except HTTPError as refusal:
            if refusal.code in (404, 410) and method in ("GET", "DELETE"):  # 410: issues are switched off
                return {}
            message = _message(refusal)
            failure = f"{refusal.code} {message}"
            if asked := rate_limit_wait(refusal.code, refusal.headers, attempt, message):
                pause, problem = asked, Message("github_limits_requests").with_values(minutes=int(asked // 60) + 1)
            elif refusal.code < 500:
                break
        except (OSError, HTTPException, ValueError) as error:
            failure = str(error)
        waited += pause
        if attempt == _TRIES - 1 or waited > LONGEST_WAIT:
            break
        time.sleep(pause)
    raise Stop.at(Place(WORKFLOWS), problem, method=method, path=shown, answer=failure)


def _message(refusal: HTTPError) -> str:
    try:
        return str(json.loads(refusal.read())["message"])[:300]
    except (OSError, HTTPException, ValueError, KeyError, TypeError):
        return str(refusal.reason)


def rate_limit_wait(status: int, headers: Headers, attempt: int, message: str = "") -> float | None:
    """The seconds that GitHub's rules for rate limits ask for. None if the refusal is of another kind."""
    if status not in (403, 429):
        return None
    after, reset = (headers.get(name, "") for name in ("retry-after", "x-ratelimit-reset"))
    if after.isdecimal():
        return int(after) + 1
    if headers.get("x-ratelimit-remaining") == "0" and reset.isdecimal():
        return max(int(reset) - time.time(), 0) + 1
    return 60.0 * 2**attempt if status == 429 or "rate limit" in message.lower() else None


def may_push(login: str) -> bool:
    """Asks GitHub whether the account may push, since a member of the organisation may lack that right."""
    return api("GET", f"collaborators/{quote(login, safe='')}/permission").get("permission") in ("admin", "write")


def latest_runs(workflow: str, most: int, **wanted: str) -> list[dict[str, Any]]:
    """Lists a workflow's runs on this branch, newest first."""
    query = urlencode({"branch": setting("GITHUB_REF_NAME"), "per_page": most, **wanted})
    return list(api("GET", f"{workflow}/runs?{query}").get("workflow_runs", ()))


def created_at(run: dict[str, Any]) -> datetime:
    return naive_utc(datetime.fromisoformat(run["created_at"])) if "created_at" in run else datetime.min


def start_workflow(workflow: str) -> None:
    api("POST", f"{workflow}/dispatches", {"ref": setting("GITHUB_REF_NAME")})


def start_publishing() -> None:
    """Starts Publish, which a push by a workflow does not."""
    start_workflow(PUBLISH)
