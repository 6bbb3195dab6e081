import shutil

import icalendar

from tests.sites import EVENT


def built(site, now):
    site.build(now=now)
    return (site.output / "en/calendar.ics").read_bytes()


def test_a_changed_event_is_a_newer_revision_of_the_same_one(site):
    first = built(site, "2025-04-15T10:00")
    assert built(site, "2025-04-15T10:00") == first
    site.event(EVENT.replace("2025-04-20", "2025-04-27"))
    old, new = (icalendar.Calendar.from_ical(data).events[0] for data in (first, built(site, "2025-04-15T10:00:20")))
    assert new["uid"] == old["uid"]
    assert new["dtstamp"].dt > old["dtstamp"].dt
    assert 0 <= old["sequence"] < new["sequence"] < 2**31


def test_a_calendar_with_no_events_still_has_a_component(site):
    shutil.rmtree(site.root / "events/voyage")
    calendar = icalendar.Calendar.from_ical(built(site, "2025-04-15"))
    assert [part.name for part in calendar.walk()] == ["VCALENDAR", "VTIMEZONE", "STANDARD"]
    assert set(calendar.walk()[2]) == {"DTSTART", "TZOFFSETFROM", "TZOFFSETTO"}
