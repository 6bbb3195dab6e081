"""A copy of an event leaves behind what belongs to the old one."""

import tomllib
from datetime import date

import pytest

from site_builder.changes.copies import copied_files
from site_builder.config.loading import load_site
from site_builder.problems import Problems
from tests.sites import EVENT

NEXT = EVENT.replace("2025", "2026")


def copy_of(site):
    return copied_files(load_site(site.root, Problems()).event("voyage"), date(2026, 4, 12))


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ('swl = { deadline = 2025-05-01, received = { SP9-1 = 2025-05-02 } }\nnumbers = { on_purpose = "a" }\n', ""),
        ('swl.deadline = 2025-05-01\nswl.received.SP9-1 = 2025-05-02\nnumbers.withdrawn.main = "1"\n', ""),
        (
            "",
            '[swl]\n"received" = { SP9-1 = 2025-05-02 }\ndeadline = "2025-05-01"\n[numbers]\non_purpose = [\n"a",\n]\n',
        ),
        ("", '[swl.received]\nSP9-1 = 2025-05-02\n[numbers.withdrawn]\nmain = "1"\n[swl]\ndeadline = 2025-05-01\n'),
    ],
)
def test_numbers_and_applications_are_dropped_in_every_spelling(site, above, below):
    site.event(above + EVENT + below)
    rules = tomllib.loads(copy_of(site)["event.toml"].decode())
    assert rules == tomllib.loads(NEXT + "[swl]\ndeadline = 2026-05-01\n")


def test_a_copy_does_not_give_the_old_events_first_number_again(site):
    site.event(EVENT + "first_number = 412\n")
    assert copy_of(site)["event.toml"].decode() == NEXT


def test_only_dates_move_and_only_what_is_shown_comes_along(site):
    rest = 'note = "start = 2025-04-12"  # ours\n[swl]\n# deadline = {}-05-01\n'
    site.event(EVENT + rest.format(2025))
    site.write("events/voyage/about.md", "[Rules](our%20rules.odt), and renumbered.csv")
    for name in ("our rules.odt", "notes.txt", "issued.csv", "renumbered.csv", "photos/a.JPG"):
        site.write(f"events/voyage/{name}", "")
    files = copy_of(site)
    assert sorted(files) == ["about.md", "event.toml", "our rules.odt", "photos/a.JPG"]
    assert files["event.toml"].decode() == NEXT + rest.format(2026)
