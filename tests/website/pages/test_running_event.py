"""The pages that hunters keep open during an event, and the one for a missing contact."""

import html
import re
from datetime import UTC, datetime
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from site_builder.github.status.live_site import STAMP, Stamp
from tests.sites import EVENT, SITE, qso
from tests.website.accessibility import violations
from tests.website.pages.showcase import read, text

expect.set_options(timeout=20_000)


@pytest.mark.parametrize(
    ("hidden", "expected"),
    [
        ("false", "SQ8ZZB 2–5 points 20m · CW 13 Apr 2025, 11:00 UTC SQ8ZZA 2–5 points 80m · FT8 13 Apr 2025, 09:00"),
        ("true", "SQ8ZZA 2–5 points 80m · FT8 13 April 2025 SQ8ZZB 2–5 points 20m · CW 13 April 2025"),
    ],
)
def test_who_has_been_on_the_air(site, hidden, expected):
    rows = '[[points]]\nstations = ["club"]\nvalue = 9\n[[points]]\nmodes = ["CW"]\nvalue = 2\n[[points]]'
    site.event(f"hide_times = {hidden}\n" + EVENT.replace("[[points]]", rows))
    latest = qso("DL1ZZA", "2025-04-13 09:00", "80m", "FT8"), qso("DL1ZZA", "2025-04-13 11:00", "20m", "CW", "SQ8ZZB")
    site.log(*latest, qso("SP5ZZA"))
    site.build(now="2025-04-14T12:00")
    page = text(site, "en/events/voyage/index.html")
    assert f"Who has been on the air Results last updated: 14 Apr 2025, 12:00 UTC {expected}" in page
    assert "SP2ZZC 9 points No log yet" in page


def test_the_browser_picks_the_day_of_an_older_build(visitor, site):
    site.event('timezone = "Europe/Warsaw"\nbreaks = [{ start = 2025-04-16, end = 2025-04-16 }]\n' + EVENT)
    site.log(qso("SP5ZZA", "2025-04-14 09:00"))
    site.build(now="2025-04-14T12:00")
    address = (site.output / "en/call/SP5ZZA.html").as_uri()
    tab, seen = visitor(320, timezone_id="Asia/Tokyo"), {}
    for moment in ("14T21:59", "14T22:00", "16T12:00", "20T22:00"):
        tab.clock.set_fixed_time(datetime.fromisoformat(f"2025-04-{moment}Z"))
        tab.goto(address)
        seen[moment] = re.findall("5 points|Used up|Break|has ended", tab.locator(".calling").inner_text())
        if moment == "14T21:59":
            assert violations(tab) == []
    assert list(seen.values()) == [
        ["5 points", "5 points", "Used up"],
        ["5 points"],
        ["Break", "5 points"],
        ["has ended"],
    ]

    plain = visitor(java_script_enabled=False)
    plain.goto(address)
    expect(plain.locator("caption:visible")).to_have_text(
        ["14 April 2025 (Europe/Warsaw)", "15–20 April 2025 (Europe/Warsaw)"]
    )


@pytest.mark.parametrize(("path", "file"), [("events/running/index.html", STAMP), ("call/SP5ZZA.html", "events.json")])
def test_an_open_page_notices_a_newer_build(visitor, address, path, file):
    tab, built = visitor(), [datetime(2025, 5, 1, 12)]
    tab.clock.install(time=datetime(2025, 5, 1, 13, tzinfo=UTC))
    tab.route(f"**/{file}", lambda route: route.fulfill(body=Stamp("", "", built[0], None).to_bytes()))
    with tab.expect_request_finished(lambda request: request.url.endswith(file)):
        tab.goto(f"{address}en/{path}")
    with tab.expect_request_finished(lambda request: request.url.endswith(file)):
        tab.clock.fast_forward(61_000)
    button = tab.get_by_role("button", name="Show the newer results")
    expect(button).to_have_count(0)
    built[0] = datetime(2025, 5, 1, 12, 30, 0, 5)
    tab.clock.fast_forward(61_000)
    with tab.expect_event("load"):
        button.click()


def ask(tab, station, day, time):
    tab.get_by_label("Activator").select_option(station)
    tab.get_by_label("Date (UTC)").fill(day)
    tab.get_by_label("Time (UTC)").fill(time)
    return tab.get_by_role("status").inner_text()


def test_a_missing_contact_is_held_against_the_log_before_the_mail_is_written(visitor, address):
    tab = visitor(320)
    tab.goto(address + "en/call/SP5ZZA.html")
    tab.locator("#voyage").get_by_role("link", name="My contact is missing").click()
    expect(tab.get_by_role("link", name="Write the e-mail")).to_be_hidden()
    tab.get_by_label("Band").fill("40m & 20m")
    assert "nothing in it counted" in ask(tab, "SP2ZZC", "2025-04-14", "12:00")
    assert "outside the time" in ask(tab, "SM/SQ8ZZB", "2025-04-21", "00:00")
    assert "not reach that far yet. Its last contact: 14 Apr 2025, 12:00" in ask(
        tab, "SM/SQ8ZZB", "2025-04-14", "12:01"
    )
    assert "This log reaches that far" in ask(tab, "SM/SQ8ZZB", "2025-04-14", "12:00")
    link = urlsplit(tab.get_by_role("link", name="Write the e-mail").get_attribute("href"))
    mail = parse_qs(link.query)
    assert (link.path, mail["subject"]) == ("awards@example.org", ["My contact is missing: The voyage (SP5ZZA)"])
    facts = ["Your callsign: SP5ZZA", "Activator: SM/SQ8ZZB", "Date (UTC): 2025-04-14", "Time (UTC): 12:00"]
    assert mail["body"][0].split("\r\n")[2:7] == [*facts, "Band: 40m & 20m"]
    assert violations(tab) == []

    tab.goto(address + "en/events/running/missing.html")
    assert {ask(tab, "SQ8ZZA", "2025-04-30", time)[:25] for time in ("00:00", "23:59")} == {"This log ends on that day"}
    assert "This log reaches that far" in ask(tab, "SQ8ZZA", "2025-04-29", "23:59")


@pytest.mark.parametrize(
    ("keys", "to", "said"),
    [
        ('contact = "club@example.org"\ninbox = { address = "logs@gmail.com" }', "club@example.org", "club@"),
        ('contact = "https://example.org/us"\ninbox = { address = "logs@gmail.com" }', "logs@gmail.com", "logs@"),
        ('contact = "https://example.org/us"', None, "https://example.org/us"),
        ("", None, "the organiser or the activator"),
    ],
)
def test_whom_the_mail_goes_to(site, keys, to, said):
    site.write("site.toml", SITE + keys)
    site.event(EVENT.replace("The voyage", "Tom's & Ann's"))
    site.build()
    assert f"send it to {said}" in text(site, "en/events/voyage/missing.html")
    links = re.findall(r'class="button" href="(mailto:[^"]*)', read(site, "en/events/voyage/missing.html"))
    mails = [urlsplit(html.unescape(link)) for link in links]
    assert [mail.path for mail in mails] == [to] * bool(to)
    for mail in mails:
        assert parse_qs(mail.query)["body"][0].startswith("My contact is missing: Tom's & Ann's\r\n\r\nYour callsign: ")


def test_a_running_event_without_a_log_or_a_listed_station_builds(site):
    site.event(re.sub(r'\["S.*', '["OZ*"]', EVENT, count=1).replace("SP2ZZC", "5P*"))
    site.build(now="2025-04-14")
    assert "00:00 UTC No logs have come in yet." in text(site, "en/events/voyage/index.html")
    assert "<option>OZ…" in read(site, "en/events/voyage/missing.html")
