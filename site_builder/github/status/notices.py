"""Tells the organiser in issues: the one that is open while something needs them, and those from the site's forms.

Only a mention notifies reliably. Each topic is one comment, so runs with different topics cannot overwrite each other.
A new comment notifies; a changed one does not.

An issue from a form gets a label while it waits for the organiser or for the site, so any later run can finish what
this one could not. Only those who manage issues can set labels.
"""

import json
import re
import time
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any
from urllib.parse import quote

from site_builder.github.api import BOT, api, listed
from site_builder.github.runner import setting
from site_builder.github.status.live_site import Stamp
from site_builder.github.status.wording import first_language, worded
from site_builder.problems import Stop

QUIET = timedelta(hours=6)
"""The least time between two notifications on one topic."""
MOST_MENTIONS = 10
_MARK = "<!-- awardsite notices -->"
_STATE = re.compile(r"<!-- awardsite (\{.*\}) -->\s*\Z")
WAITING = "needs the organiser"
STORED = "not on the site yet"
_MOST_LISTED = 50
_PROMISE = re.compile(r"<!-- awardsite stored ([0-9a-f]+) (.*) -->\s*\Z")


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

    def __init__(self, root: Path = Path()) -> None:
        self.language = first_language(root)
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

    def worded(self, name: str, /, **values: object) -> str:
        """Gives a phrase of phrases.toml in the site's first language."""
        return worded(name, self.language, **values)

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
            body = f"{self.worded('introduction')}\n\n{_MARK}"
            self._issues.append(api("POST", "issues", {"title": self.worded("title"), "body": body}))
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


def comment(number: int, markdown: str) -> None:
    api("POST", f"issues/{number}/comments", {"body": markdown})


def close(number: int, reason: str = "completed") -> None:
    api("PATCH", f"issues/{number}", {"state": "closed", "state_reason": reason})


def set_label(number: int, label: str | None) -> None:
    """An edit that is refused does not take back a log that is stored, so only `close_published` removes that label."""
    if label:
        api("POST", f"issues/{number}/labels", {"labels": [label]})
    if label != WAITING:
        api("DELETE", f"issues/{number}/labels/{quote(WAITING)}")


def await_site(number: int, markdown: str, commit: str, when_online: Sequence[str]) -> None:
    """Replies now. The run that sees `commit` on the live site posts the sentences `when_online`, and closes."""
    comment(number, f"{markdown}\n\n<!-- awardsite stored {commit} {' | '.join(when_online)} -->")
    set_label(number, STORED)


def close_published(live: Stamp, address: str) -> None:
    for issue in list(listed("issues", labels=STORED, state="open")):
        number = issue["number"]
        replies = [each["body"] for each in listed(f"issues/{number}/comments") if each["user"]["login"] == BOT]
        promises = [found for body in replies if (found := _PROMISE.search(body))]
        if not promises or not _includes(live.commit, promises[-1][1]):
            continue
        comment(number, "\n\n".join([*(f"**{line}**" for line in promises[-1][2].split(" | ")), f"<{address}>"]))
        api("DELETE", f"issues/{number}/labels/{quote(STORED)}")
        # If the issue was edited since, the answer to that edit still needs someone.
        if _PROMISE.search(replies[-1]):
            close(number)
        time.sleep(1)  # GitHub asks for a pause between many changes


def _includes(later: str, commit: str) -> bool:
    return later == commit or api("GET", f"compare/{commit}...{later}?per_page=1").get("status") == "ahead"


def tell_of_waiting_logs(
    now: datetime, notices: Notices | None = None, just_set: Mapping[int, bool] | None = None
) -> None:
    """`just_set` says, by issue, whether this run has left it waiting. GitHub's list shows that only seconds later."""
    notices = notices or Notices()
    waits = {issue["number"]: True for issue in listed("issues", labels=WAITING, state="open")} | dict(just_set or {})
    numbers = sorted(number for number in waits if waits[number])
    if not numbers:
        notices.resolve("logs")
        return
    items = [f"#{number}" for number in numbers[-_MOST_LISTED:]]
    issues = ", ".join(items)
    if older := len(numbers) - len(items):
        issues = notices.worded("older_logs", issues=issues, count=older)
    notices.tell("logs", notices.worded("logs", issues=issues), now, items)
