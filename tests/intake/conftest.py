"""Work that these tests would repeat with the same input is done once. The tests of workflows use this too."""

from functools import partial

import duckdb
import pytest

from site_builder.config import languages
from site_builder.filing.file_logs import Request
from site_builder.standings.scoring.attribution import RecordAttribution

FILERS = ("intake.logbooks.pull", "intake.collecting.trying", "github.upload_workflow")
_catalogues, _attributions = {}, {}


def leave_scoring_out(monkeypatch):
    """Filing scores the event to find more warnings, which takes most of a pass. The rehearsal has passes with it."""
    for module in FILERS:
        monkeypatch.setattr(f"site_builder.{module}.Request", partial(Request, score=False))


@pytest.fixture(autouse=True)
def unscored(monkeypatch):
    leave_scoring_out(monkeypatch)


@pytest.fixture(autouse=True)
def shared_answers(monkeypatch):
    """Each catalogue is parsed once, and the same records are attributed once under the same rules."""
    read_po, attribute = languages.read_po, RecordAttribution.of

    def parsed(file, **options):
        if (key := (file.getvalue(), str(options))) not in _catalogues:
            _catalogues[key] = read_po(file, **options)
        return _catalogues[key]

    def attributed(self, event_id, records, sources):
        event = self._site.event(event_id)
        key = repr((self._rules, event_id, event.rules, event.corrections, records.to_pydict(), sources))
        if key not in _attributions:
            _attributions[key] = attribute(self, event_id, records, sources)
        return _attributions[key]

    monkeypatch.setattr(languages, "read_po", parsed)
    monkeypatch.setattr(RecordAttribution, "of", attributed)


@pytest.fixture(autouse=True)
def few_threads_and_processes(monkeypatch):
    """A handful of contacts needs one thread, and git need not start its housekeeping after each commit and push."""
    connect = duckdb.connect
    monkeypatch.setattr(duckdb, "connect", lambda config: connect(config=config | {"threads": 1}))
    monkeypatch.setenv("GIT_CONFIG_COUNT", "1")
    monkeypatch.setenv("GIT_CONFIG_KEY_0", "maintenance.auto")
    monkeypatch.setenv("GIT_CONFIG_VALUE_0", "false")
