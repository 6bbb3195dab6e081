"""Issues from the site's forms that wait for the organiser or for the site.

A label says which, so any later run can finish what this one could not. Only those who manage issues can set labels.
"""

import re
import time
from collections.abc import Sequence
from datetime import datetime
from urllib.parse import quote

from site_builder.github.api import BOT, api, listed
from site_builder.github.status.live_site import Stamp
from site_builder.github.status.notices import Notices

WAITING = "needs the organiser"
STORED = "not on the site yet"
_MOST_LISTED = 50
_PROMISE = re.compile(r"<!-- awardsite stored ([0-9a-f]+) (.*) -->\s*\Z")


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


def tell_of_waiting_logs(now: datetime, notices: Notices | None = None) -> None:
    notices = notices or Notices()
    numbers = sorted(issue["number"] for issue in listed("issues", labels=WAITING, state="open"))
    if not numbers:
        notices.resolve("logs")
        return
    items = [f"#{number}" for number in numbers[-_MOST_LISTED:]]
    advice = "Open each one. To accept it, post the `/approve` line from the reply. To refuse it, close its issue."
    more = f" and {len(numbers) - len(items)} older ones" if len(numbers) > len(items) else ""
    notices.tell("logs", f"**These logs are waiting for you:** {', '.join(items)}{more}\n\n{advice}", now, items)
