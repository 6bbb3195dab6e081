"""The moments at which an event's state changes."""

import tomllib
from datetime import datetime, timedelta

import pytest

from site_builder.config.event_state import EventState
from site_builder.config.loading import load_site
from site_builder.problems import Problems
from tests.sites import EVENT

LATER_DATES = "\n[swl]\ndeadline = 2025-05-10\n[diplomas]\nfrom = 2025-07-01\nuntil = 2025-08-01T12:00:00\n"
PLAIN = "start = 2025-04-12\nend = 2025-04-20\n"


def test_a_loaded_event_and_its_raw_data_have_the_same_state(site):
    text = 'timezone = "Europe/Warsaw"\n' + EVENT + LATER_DATES
    site.event(text)
    [event] = load_site(site.root, Problems()).events
    assert event.state == EventState.from_data(tomllib.loads(text))


@pytest.mark.parametrize(
    ("more", "question", "moment", "before", "after"),
    [
        ("", "phase", "04-12", "upcoming", "running"),
        ("", "phase", "04-21", "running", "finished"),
        ('timezone = "Europe/Warsaw"', "phase", "04-20T22:00", "running", "finished"),
        ("", "takes_logs", "04-09", False, True),
        ("", "takes_logs", "05-05", True, False),
        ("", "is_closed", "06-20T00:01", False, True),
        ("", "is_old", "06-20", False, True),
        (LATER_DATES, "takes_logs", "07-05", True, False),
        (LATER_DATES, "is_late_for_listeners", "05-11", False, True),
        (LATER_DATES, "is_closed", "07-10T00:01", False, True),
        (LATER_DATES, "is_old", "07-01", False, True),
        (LATER_DATES, "window", "07-01", "early", "open"),
        (LATER_DATES, "window", "08-01T12:01", "open", "closed"),
    ],
)
def test_the_minute_in_which_an_answer_changes(more, question, moment, before, after):
    ask = getattr(EventState.from_data(tomllib.loads(PLAIN + more)), question)
    now = datetime.fromisoformat(f"2025-{moment}")
    assert (ask(now - timedelta(minutes=1)), ask(now)) == (before, after)
