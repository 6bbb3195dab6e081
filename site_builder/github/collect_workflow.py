"""The Collect workflow's pass over the mailbox and the online logbooks."""

import os
from calendar import SUNDAY
from datetime import datetime
from pathlib import Path

from site_builder.config.languages import load_language
from site_builder.config.loading import load_site
from site_builder.config.site import Site
from site_builder.github.api import start_publishing
from site_builder.github.collect_clock import LEAST_MINUTES, TIMER, is_by_hand, is_daily_run, stay_awake, timer_minutes
from site_builder.github.replies import bullets
from site_builder.github.report import Run
from site_builder.github.runner import repository_url, set_output, summarise
from site_builder.github.status.notices import Notices
from site_builder.intake.collecting.mailbox_check import check_setup
from site_builder.intake.collecting.one_pass import PassReport, collect_once
from site_builder.intake.collecting.secrets import ORGANISER
from site_builder.intake.logbooks.memory import Memory
from site_builder.intake.logbooks.pull import Reach
from site_builder.intake.logbooks.sources import SECRET, read_sources
from site_builder.problems import Problems, Stop, printable

MOST_LINES = 100


def collect(root: Path, now: datetime, run: Run, only_mail: bool = False) -> None:
    """Raises Stop if the mailbox cannot be reached. What the sources gave is published all the same."""
    site = load_site(root, run.problems, now=now)
    # Before the pass, so that a mail server's bad minute does not end the chain.
    timer = None if only_mail else _timer(site, now)
    set_output("again", "true" if timer and timer >= LEAST_MINUTES else "false")
    run.problems = Problems()
    sources = None if only_mail else _reach(site, now)
    report = collect_once(root, now, os.environ, run.problems, disposable=True, sources=sources, daily=not only_mail)
    set_output("changed", "true" if report.changed else "false")
    set_output("diplomas", "true" if site.settings.inbox and any(root.glob("logs/*/swl")) else "false")
    for line in report.lines:
        print("-", printable(line))  # the runner obeys a line that begins with ::
    summarise(bullets(report.lines, MOST_LINES))
    if report.had_mail and any(event.is_permanent for event in site.events) and not _is_season(site, now):
        stay_awake(now)
    if not only_mail:
        _tell_organiser(site, timer, report, now)
    elif report.changed:  # this run has published already
        start_publishing()
    if not report.reached:
        raise Stop


def _is_season(site: Site, now: datetime) -> bool:
    return any(event.state.takes_logs(now) for event in site.events if not event.is_permanent)


def _reach(site: Site, now: datetime) -> Reach | None:
    """A morning's pass out of season is for the mailbox. A logbook must not change a past event unasked."""
    if is_by_hand():
        return Reach()
    if any(event.is_permanent for event in site.events) and is_daily_run(now):
        return Reach(_is_season(site, now), "whole" if now.weekday() == SUNDAY else "if changed")
    return Reach(permanent=None) if _is_season(site, now) else None


def try_setup(root: Path, now: datetime, run: Run) -> None:
    """The workflow Test collecting. What works and what does not both go into the run's summary."""
    lines = list(check_setup(load_site(root, run.problems, now=now), now, os.environ, run.problems))
    summarise(bullets(lines, MOST_LINES))
    if any(problem.severity == "error" for problem in run.problems):
        raise Stop


def _timer(site: Site, now: datetime) -> int | None:
    has_work = site.settings.inbox or read_sources(os.environ.get(SECRET, ""))
    return timer_minutes() if has_work and _is_season(site, now) else None


def _tell_organiser(site: Site, timer: int | None, report: PassReport, now: datetime) -> None:
    notices = Notices(site.root)
    if timer is not None and timer < LEAST_MINUTES:
        link = repository_url("settings/environments")
        notices.tell("timer", notices.worded("timer", name=TIMER, minutes=LEAST_MINUTES, link=link), now)
    else:
        notices.resolve("timer")
    if report.misses_organiser:
        notices.tell("bounce", notices.worded("bounce", secret=ORGANISER), now)
    elif report.reached:
        notices.resolve("bounce")
    # With a mailbox, the pass tells of them by mail.
    sources = [] if site.settings.inbox else read_sources(os.environ.get(SECRET, ""))
    language = load_language(site.settings.languages[0], site, Problems())
    if faults := Memory(site.root).lasting(sources, language):
        headline = notices.worded("sources")
        notices.tell("sources", f"{headline}\n\n{bullets(faults.values(), MOST_LINES)}", now, faults.keys())
    else:
        notices.resolve("sources")
