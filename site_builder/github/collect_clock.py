"""When the Collect workflow runs. Like `status.watch`, which starts these steps, it needs nothing installed."""

import os
import tomllib
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from site_builder.config.event_state import EventState
from site_builder.github.api import BOT, api
from site_builder.github.runner import set_output, setting
from site_builder.problems import Stop
from site_builder.support.moments import naive_utc

COLLECT = "actions/workflows/collect.yml"
TIMER = "collect-timer"
"""The environment whose wait timer makes each run start the next."""
LEAST_MINUTES = 15
MORNING_HOURS = range(6, 12)
"""In UTC. GitHub leaves out so many hourly runs that a shorter time could pass without one."""
_MAIL_BEFORE, _MAIL_AFTER = timedelta(days=30), timedelta(days=46)
"""For so long around the time for logs, mail is read each morning: invitations go out, and late logs still wait."""


def is_by_hand() -> bool:
    return setting("GITHUB_EVENT_NAME") == "workflow_dispatch" and setting("GITHUB_ACTOR") != BOT


def look(root: Path, now: datetime) -> None:
    try:
        idle = None if is_by_hand() else _why_idle(root, now)
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, OSError):
        idle = None  # the builder reads more kinds of file, and can say what is wrong with one
    set_output("due", "false" if idle else "true")
    print(f"There is nothing to collect: {idle}." if idle else "Collecting.")


def _why_idle(root: Path, now: datetime) -> str | None:
    has_mailbox = "inbox" in _toml(root / "site.toml")
    if os.environ.get("HAS_SOURCES") != "true" and not has_mailbox:
        return "the site has no mailbox and no sources"
    scored = (path for path in root.glob("events/*/event.toml") if not path.with_name("results.csv").exists())
    moments = [now]
    if has_mailbox and now.hour in MORNING_HOURS:
        moments += [now + timedelta(days) for days in range(-_MAIL_AFTER.days, _MAIL_BEFORE.days + 1)]
    events = [EventState.from_data(_toml(path)) for path in scored]
    if any(event.takes_logs(moment) for event in events for moment in moments):
        return None
    return "no event takes logs now"


def _toml(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text("utf-8-sig"))


def timer_minutes() -> int | None:
    """The wait timer's minutes. None if the organiser has not made the environment, or GitHub does not say."""
    with suppress(Stop):
        if environment := api("GET", f"environments/{TIMER}"):
            return max((rule.get("wait_timer") or 0 for rule in environment.get("protection_rules", ())), default=0)
    return None


def start_next(now: datetime) -> None:
    """Starts the next run. Only the newest does, so the schedule and the button never make a second chain."""
    own = api("GET", f"actions/runs/{setting('GITHUB_RUN_ID')}")
    query = urlencode({"branch": setting("GITHUB_REF_NAME"), "per_page": 5})
    runs = api("GET", f"{COLLECT}/runs?{query}").get("workflow_runs", ())
    began = naive_utc(datetime.fromisoformat(own["run_started_at"])) if own else now
    if now - began < timedelta(minutes=LEAST_MINUTES):
        print(f"This run has not waited for {LEAST_MINUTES} minutes, so it starts no other.")
    elif any(run["id"] > own["id"] for run in runs):
        print("A newer run has taken over.")
    else:
        api("POST", f"{COLLECT}/dispatches", {"ref": setting("GITHUB_REF_NAME")})
        print("The next run was started.")
