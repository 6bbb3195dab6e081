"""When the Collect workflow runs. Like `status.watch`, which starts these steps, it needs nothing installed."""

import os
import tomllib
from contextlib import suppress
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

from site_builder.config.event_state import EventState
from site_builder.github.api import BOT, COLLECT, api, created_at, latest_runs, start_workflow
from site_builder.github.runner import set_output, setting
from site_builder.problems import Stop
from site_builder.support.moments import naive_utc

TIMER = "collect-timer"
"""The environment whose wait timer makes each run start the next."""
LEAST_MINUTES = 15
MORNING_HOURS = range(6, 12)
"""In UTC. GitHub leaves out so many hourly runs that a shorter time could pass without one."""
AWAKE = timedelta(days=2)
"""After a run that the schedule did not start, a permanent award's mailbox is read each hour for so long."""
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
    if any(event.takes_logs(moment) for event in events if not event.is_permanent for moment in moments):
        return None
    permanent = [event for event in events if event.is_permanent]
    if has_mailbox and any(event.takes_logs(now + _MAIL_BEFORE) for event in permanent) and _is_awake(now, AWAKE):
        return None
    if any(event.takes_logs(moment) for event in permanent for moment in moments):
        return None if is_daily_run(now) else "logs for a permanent award are collected once each morning"
    return "no event takes logs now"


def _runs_since(since: datetime, **wanted: str) -> list[dict[str, Any]]:
    """Empty if GitHub does not say. Its list of runs is the only memory that costs no commit."""
    with suppress(Stop):
        return [run for run in latest_runs(COLLECT, 5, **wanted) if created_at(run) >= since]
    return []


def is_daily_run(now: datetime) -> bool:
    """Whether it is morning, and no run of this morning has succeeded yet."""
    morning = datetime.combine(now.date(), time(MORNING_HOURS[0]))
    return now.hour in MORNING_HOURS and not _runs_since(morning, status="success")


def _is_awake(now: datetime, span: timedelta) -> bool:
    return bool(_runs_since(now - span, event="workflow_dispatch"))


def stay_awake(now: datetime) -> None:
    """Marks that mail has come, by starting a run. An approval or a corrected log is then answered within the hour."""
    if not _is_awake(now, AWAKE / 2):
        with suppress(Stop):  # tomorrow morning's run reads the answer
            start_workflow(COLLECT)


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
    runs = latest_runs(COLLECT, 5)
    began = naive_utc(datetime.fromisoformat(own["run_started_at"])) if own else now
    if now - began < timedelta(minutes=LEAST_MINUTES):
        print(f"This run has not waited for {LEAST_MINUTES} minutes, so it starts no other.")
    elif any(run["id"] > own["id"] for run in runs):
        print("A newer run has taken over.")
    else:
        start_workflow(COLLECT)
        print("The next run was started.")
