import re

from tests.sites import EVENT


def test_dates_that_leave_no_time_are_warned_about(site):
    last_year = "[diplomas]\nuntil = 2024-05-01\n[swl]\ndeadline = 2024-05-01\n"
    site.event("breaks = [{ start = 2024-04-13, end = 2024-04-14 }]\n" + EVENT + last_year, "copied")
    site.event(EVENT + "top = 3\n[diplomas]\nuntil = 2025-04-25\n[results]\nfinal = 2025-04-25\n", "places")
    site.event("breaks = [{ start = 2025-04-01, end = 2025-04-12 }]\n" + EVENT + "[diplomas]\nuntil = 2025-04-20\n")
    assert [re.split(": |;|,", line)[0:3:2] for line in site.run("check").stderr.splitlines()] == [
        ["events/copied/event.toml:1", "this break is outside the event"],
        ["events/copied/event.toml:18", "no diploma can ever be downloaded"],
        ["events/copied/event.toml:20", "the listeners' deadline is before the event starts"],
        ["events/places/event.toml:18", "the award 'main' can never be downloaded"],
    ]
