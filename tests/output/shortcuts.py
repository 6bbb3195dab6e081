"""Fixtures that spare a test the parts of a build which it does not look at. A folder's conftest.py imports them."""

import hashlib
import re
from dataclasses import dataclass
from functools import partial

import pytest

from site_builder import build
from site_builder.changes import applying
from site_builder.diplomas.jobs import prepare_diplomas
from site_builder.problems import Problems, Stop
from site_builder.standings.scoring.scores import Scores, score
from site_builder.website.archive import scores
from tests.sites import REPOSITORY

MOST_KEPT = 8
# DuckDB takes long to list its macros, so those that come after scoring are read from their files.
_LATER_SQL = [path for path in REPOSITORY.glob("site_builder/standings/**/*.sql") if "scoring" not in path.parts]
_LATER_MACROS = [name for path in _LATER_SQL for name in re.findall(r"create macro (\w+)", path.read_text("utf-8"))]
_OBJECTS = """
    select 'view', view_name from duckdb_views() where database_name = 'memory' and not internal
    union select 'table', table_name from duckdb_tables() where database_name = 'memory'
"""


@dataclass
class _Scored:
    scores: Scores
    problems: list
    objects: set

    def as_scored(self):
        """Drops all that the last build added to the database."""
        db = self.scores.db
        db.run("detach database if exists published")
        db.run("drop schema if exists imagining cascade")
        if ("table", "scored_progress") in _objects(db):
            db.run("drop view progress")
            db.rename("scored_progress", "progress")
        for kind, name in _objects(db) - self.objects:
            db.run(f"drop {kind} {name}")
        for name in _LATER_MACROS:
            db.run(f"drop macro if exists {name}")


_kept = {}


def _objects(db):
    return set(db.connection.execute(_OBJECTS).fetchall())


def _inputs(site, now):
    """All that scoring reads. The ledger is not among it."""
    paths = [*site.root.glob("*.*"), *site.root.glob("events/*/*.toml"), *site.root.glob("logs/**/*")]
    paths += site.root.glob("events/*/frozen-*")
    files = sorted((path.relative_to(site.root).as_posix(), path.read_bytes()) for path in paths if path.is_file())
    return hashlib.sha256(repr((files, now, [event.id for event in site.events])).encode()).digest()


def _score_once(site, now, problems, use="build"):
    """Two results that are in use at once must differ in `use`."""
    # Given results are written into the scored tables.
    if problems.count("error") or any(site.root.glob("events/*/results.*")):
        return score(site, now, problems)
    key = use, _inputs(site, now)
    if scored := _kept.pop(key, None):
        scored.as_scored()
    else:
        own = Problems()
        try:
            made = score(site, now, own)
        except Stop:
            problems.extend(own)
            raise
        scored = _Scored(made, list(own), _objects(made.db))
    _kept[key] = scored
    if len(_kept) > MOST_KEPT:
        del _kept[next(iter(_kept))]
    problems.extend(scored.problems)
    return scored.scores


@pytest.fixture
def shared_scores(monkeypatch):
    """Builds of the same logs and rules at the same moment start from one set of scored tables."""
    monkeypatch.setattr(scores, "score", _score_once)


@pytest.fixture
def shared_scores_before_a_change(monkeypatch):
    """A change also scores the site as it was, and many changes start from the same site."""
    load, scorer = applying.load_results, partial(_score_once, use="before")
    monkeypatch.setattr(applying, "load_results", lambda *given: load(*given, False, None, scorer))


@pytest.fixture
def quick_changes(shared_scores_before_a_change, monkeypatch):
    """The check of a change makes no pages or diplomas, but a build still does."""

    def check(options, problems):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(scores, "score", _score_once)
            _leave_pages_out(patch)
            _leave_diplomas_out(patch)
            return build.check(options, problems)

    monkeypatch.setattr(applying, "check", check)


@pytest.fixture
def whole_build():
    """Asks for pages and diplomas in a folder whose tests usually go without them."""


def _leave_pages_out(monkeypatch):
    monkeypatch.setattr(build, "page_jobs", lambda *_: ())
    monkeypatch.setattr(build, "manage_jobs", lambda *_: ())


def _leave_diplomas_out(monkeypatch):
    def of_no_event(results, problems, _):
        return prepare_diplomas(results, problems, frozenset(event.id for event in results.site.events))

    monkeypatch.setattr(build, "prepare_diplomas", of_no_event)


@pytest.fixture
def without_pages(request, monkeypatch):
    if "whole_build" not in request.fixturenames:
        _leave_pages_out(monkeypatch)


@pytest.fixture
def without_diplomas(request, monkeypatch):
    if "whole_build" not in request.fixturenames:
        _leave_diplomas_out(monkeypatch)


@pytest.fixture
def only_tables(without_pages, without_diplomas):
    """A build scores, numbers the diplomas and writes the CSV files, and no more."""
