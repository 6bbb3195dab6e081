"""Tells the organiser, in one issue that is open for as long as something needs them.

Only a mention notifies reliably. Each topic is one comment, so runs with different topics cannot overwrite each other.
A new comment notifies; a changed one does not.
"""

import json
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from site_builder.github.api import BOT, api, listed
from site_builder.github.runner import setting
from site_builder.problems import Stop

QUIET = timedelta(hours=6)
"""The least time between two notifications on one topic."""
MOST_MENTIONS = 10
_TITLE = "The award site needs you"
_MARK = "<!-- awardsite notices -->"
_INTRODUCTION = (
    "Each comment below is something that needs the organiser. When it is solved, the workflows remove the comment. "
    "When none is left, they close this issue."
)
_STATE = re.compile(r"<!-- awardsite (\{.*\}) -->\s*\Z")


@dataclass(frozen=True)
class Notice:
    comment: int
    text: str
    since: datetime
    updated: datetime
    announced: datetime
    items: list[str]
    """What the last notification covered."""


class Notices:
    """The notices as they are now. Raises Stop if GitHub refuses."""

    def __init__(self) -> None:
        # Two runs may each open an issue at the same moment. The oldest is used, and the other closes when it is empty.
        found = [issue for issue in listed("issues", creator=BOT, state="all") if _MARK in (issue["body"] or "")]
        self._issues = sorted(found, key=lambda issue: issue["number"])
        self._read()

    def _read(self) -> None:
        self._notices: list[tuple[int, str, Notice]] = []
        for issue in self._issues:
            for comment in listed(f"issues/{issue['number']}/comments"):
                if comment["user"]["login"] == BOT and (found := _STATE.search(comment["body"])):
                    with suppress(ValueError, KeyError):  # someone has edited it
                        state = json.loads(found[1])
                        times = [datetime.fromisoformat(state[key]) for key in ("since", "updated", "announced")]
                        text = comment["body"][: found.start()]
                        notice = Notice(comment["id"], text, times[0], times[1], times[2], state["items"])
                        self._notices.append((issue["number"], state["topic"], notice))

    def get(self, topic: str) -> Notice | None:
        return next((notice for _, name, notice in self._notices if name == topic), None)

    def tell(self, topic: str, markdown: str, now: datetime, items: Collection[str] = ()) -> None:
        """Notifies the first time, and after that only of new `items`. Escape users' text: the issue is public."""
        old = self.get(topic)
        state: dict[str, Any] = {"topic": topic, "since": old.since if old else now, "updated": now}
        if old and (set(items) <= set(old.items) or now - old.announced < QUIET):
            mentions, _, text = old.text.partition("\n\n")
            if text.strip() != markdown.strip():
                body = _body(mentions, markdown, state | {"announced": old.announced, "items": old.items})
                api("PATCH", f"issues/comments/{old.comment}", {"body": body})
                self._read()
            return
        body = _body(_mentions(), markdown, state | {"announced": now, "items": sorted(items)})
        api("POST", f"issues/{self._open()}/comments", {"body": body})
        self._delete(topic)

    def resolve(self, topic: str) -> None:
        if self.get(topic):
            self._delete(topic)

    def _open(self) -> int:
        if not self._issues:
            self._issues.append(api("POST", "issues", {"title": _TITLE, "body": f"{_INTRODUCTION}\n\n{_MARK}"}))
        elif self._issues[0]["state"] != "open":
            self._issues[0] = api("PATCH", f"issues/{self._issues[0]['number']}", {"state": "open"})
        return int(self._issues[0]["number"])

    def _delete(self, topic: str) -> None:
        for _, name, notice in self._notices:
            if name == topic:
                api("DELETE", f"issues/comments/{notice.comment}")
        self._read()
        for issue in self._issues:
            if issue["state"] == "open" and all(number != issue["number"] for number, _, _ in self._notices):
                issue.update(api("PATCH", f"issues/{issue['number']}", {"state": "closed"}))


def _body(mentions: str, markdown: str, state: dict[str, Any]) -> str:
    hidden = json.dumps(state, default=datetime.isoformat).replace(">", "\\u003e")
    return f"{mentions}\n\n{markdown}\n\n<!-- awardsite {hidden} -->"


def _mentions() -> str:
    """Those who may push, administrators first. To mention an organisation would notify nobody."""
    people = []
    with suppress(Stop):
        people = [person for person in listed("collaborators") if person["permissions"]["push"]]
    people.sort(key=lambda person: not person["permissions"]["admin"])
    fallback = [setting("GITHUB_REPOSITORY").partition("/")[0]]
    if setting("GITHUB_EVENT_NAME") in ("push", "schedule", "workflow_dispatch") and setting("GITHUB_ACTOR") != BOT:
        fallback.append(setting("GITHUB_ACTOR"))
    names = [person["login"] for person in people[:MOST_MENTIONS]] or dict.fromkeys(fallback)
    return " ".join(f"@{name}" for name in names)
