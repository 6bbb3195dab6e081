import shutil

import pytest

from site_builder.config.loading import load_site
from site_builder.github import calendar_workflow, publish_workflow
from site_builder.github.updating import trial
from site_builder.problems import Problems, Stop
from site_builder.support.files import CACHE_FOLDER
from tests.github.runner import git
from tests.intake.conftest import few_threads_and_processes, shared_answers, unscored  # noqa: F401

_builds = {}


def _moment(root, now):
    """A site without logs is the same until its next date."""
    if any(root.glob("logs/*/*")):
        return now
    try:
        return calendar_workflow.next_change(load_site(root, Problems(), now=now), now)
    except Stop:
        return now


@pytest.fixture(autouse=True)
def shared_builds(monkeypatch, tmp_path_factory):
    """The same files at the same moment give the same site, so it is built once and then copied.

    A build that has a ledger or a cache to go by, or that follows a rejected push, is always made.
    """
    build = publish_workflow.build

    def built_once(options, problems):
        root = options.root
        if options.retry or (root / CACHE_FOLDER).exists() or any(root.glob("events/*/issued.csv")):
            return build(options, problems)
        key = (git(root, "rev-parse", "HEAD^{tree}"), _moment(root, options.now), options.base_url)
        if key in _builds:
            built, found, written = _builds[key]
            problems.extend(found)
            shutil.copytree(written, root, dirs_exist_ok=True)
            return built
        built, written = build(options, problems), tmp_path_factory.mktemp("built")
        for name in ("output", "events"):
            if (root / name).exists():
                shutil.copytree(root / name, written / name)
        _builds[key] = built, list(problems), written
        return built

    monkeypatch.setattr(publish_workflow, "build", built_once)


@pytest.fixture
def unbuilt_trials(monkeypatch):
    """An update's trial builds nothing, and finds the ledgers as they were. The release still writes its own files."""
    monkeypatch.setattr(trial.Program, "build", lambda _, site, now: trial.outcome_of(site, lambda path: None))
