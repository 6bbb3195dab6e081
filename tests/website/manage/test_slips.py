"""The page catches the slips of an organiser who is in a hurry."""

import re
from datetime import datetime

from playwright.sync_api import expect

from site_builder.changes.applying import apply_change
from site_builder.github.change_workflow import _organisers_page
from site_builder.github.replies import reply_text
from tests.website.accessibility import violations
from tests.website.manage.organiser import NEW_EVENT, artwork

CORRECTIONS = "events/voyage/corrections.toml"


def rules_in_draft(organiser):
    return organiser.tab.evaluate("[...drafts.events.values()][0].rules")


def test_pasted_stations_are_listed_and_an_operator_becomes_a_note(on_shared_site):
    organiser = on_shared_site("event/voyage/stations")
    organiser.fill("Group “club”", "SN600LDZ (QTH JO91RS, OT-15) op. An\nSP2ZZC op. Jan")
    organiser.fill("Group “club”", "SN600LDZ (QTH JO91RS, OT-15) op. Anna\n2. sq7bbb-Zofia (80m, FT8)")
    expect(organiser.tab.locator(".found").last.locator("li")).to_have_text(["SN600LDZ op. Anna", "SQ7BBB"])
    rules = rules_in_draft(organiser)
    assert (rules["stations"]["club"], rules["station_notes"]) == (["SN600LDZ", "SQ7BBB"], {"SN600LDZ": "op. Anna"})


def test_a_strike_needs_the_date_of_its_hour_and_is_saved_without_its_button(on_shared_site):
    organiser = on_shared_site("event/voyage/corrections")
    tab, day = organiser.tab, organiser.field("Only at this time (UTC)")
    tab.get_by_label("What to do").select_option("strike")
    for label, text in {"Callsign": "dl1zza", "Only at this time (UTC): time of day": "10:15", "Reason": "Why"}.items():
        organiser.fill(label, text)
    organiser.press("Add the correction")
    assert day.evaluate("input => input.validationMessage") == "Give the date too."

    organiser.follow("Check and save")
    expect(tab.locator(".problems b")).to_have_text(["the date is missing"])
    expect(tab.get_by_text("Open the form on GitHub")).to_have_count(0)
    organiser.follow("Strike out contacts › Only at this time (UTC)")
    expect(day).to_be_focused()
    day.fill("2025-04-12")
    row = {"callsign": "DL1ZZA", "time": "2025-04-12T10:15:00", "reason": "Why"}
    assert organiser.change()[CORRECTIONS] == [{"op": "add", "path": "/strike/-", "value": row}]
    tab.get_by_label("What to do").select_option("grant")
    assert '"/strike/-"' in organiser.github_form()["change"]


def test_typing_outlives_the_choice_of_another_kind_of_correction(on_shared_site):
    organiser = on_shared_site("event/voyage/corrections")
    for label, text in {"Logged as": "G4ZZB", "Reason": "Our sponsor"}.items():
        organiser.fill(label, text)
    organiser.tab.get_by_label("What to do").select_option("grant")
    organiser.fill("Callsign", "g4zza")
    organiser.tab.locator(".small-form select").select_option("main")
    organiser.press("Add the correction")
    expect(organiser.tab.get_by_text("Give a diploma outright: G4ZZA · Award")).to_be_visible()
    [step] = organiser.change()[CORRECTIONS]
    assert step["value"] == {"callsign": "G4ZZA", "award": "main", "reason": "Our sponsor"}
    organiser.fill("Callsign", "dl1zza")
    organiser.press("Undo")
    assert [step["value"] for step in organiser.change()[CORRECTIONS]] == [{"callsign": "DL1ZZA"}]


def test_few_kinds_and_few_rules_are_offered_at_first(on_shared_site):
    organiser = on_shared_site("new")
    kinds = organiser.tab.locator("#manage .cards").first.get_by_role("link")
    expect(kinds).to_have_text(["Every day counts", "Collect points", "A special station", "Bronze, silver and gold"])
    organiser.open("event/voyage/points")
    expect(organiser.field("Least minutes between contacts with one station")).to_be_hidden()
    organiser.tab.get_by_text("Rare rules").click()
    expect(organiser.field("Least minutes between contacts with one station")).to_be_visible()
    for screen, count in (("Name and dates", 1), ("Diploma", 0)):
        organiser.follow(screen)
        expect(organiser.field("Listeners may take part")).to_have_count(count)


def test_a_row_of_points_shows_the_repeats_that_it_takes_from_the_event(on_shared_site):
    days = on_shared_site("event/voyage/points").tab.get_by_label("day", exact=True)
    expect(days.first).to_be_checked()
    days.last.uncheck()
    expect(days.first).not_to_be_checked()


def test_a_running_event_opens_with_what_needs_doing(on_shared_site):
    organiser = on_shared_site()
    stopped = "stopped: [{ call: 'SQ8ZZA', day: '2025-04-12' }]"
    for since, steps in (
        ("", 3),
        ("site.mailbox = 'logs@club.example'", 2),
        ("site.mailbox = 'a@b.example'; event.isSentTo = true", 0),
    ):
        organiser.open()
        organiser.reload(f"const event = Object.assign(site.events[0], {{ takesLogs: true, {stopped} }}); {since}")
        organiser.follow("The voyage 2025")
        expect(organiser.tab.locator(".tabs [aria-current]")).to_have_text("Logs and warnings")
        expect(organiser.tab.get_by_text("Logs that have stopped")).to_be_visible()
        expect(organiser.tab.locator("#manage ol li")).to_have_count(steps)


def test_back_shows_the_form_as_it_was_and_makes_no_second_event(on_shared_site):
    organiser = on_shared_site()
    organiser.start_event("Bronze, silver and gold")
    organiser.fill("Points", "7")
    organiser.tab.go_back()
    expect(organiser.field("Title (English)")).to_have_value("Lighthouse days")
    expect(organiser.field("Stations")).to_have_value("SN1ZZA SN1ZZB")
    organiser.fill("Title (English)", "Harbour days")
    organiser.fill("Last day", "2025-04-22")
    organiser.reload()
    organiser.press("Continue")
    rules = rules_in_draft(organiser)
    assert list(organiser.change()) == ["language", "events/harbour-days-2025/event.toml"]
    assert (rules["points"][0]["value"], rules["end"], rules["diplomas"]["from"]) == (7, "2025-04-22", "2025-04-30")

    organiser.follow("For the organiser")
    organiser.start_event("Bronze, silver and gold")
    assert len(organiser.change()) == 3


def test_dates_that_came_from_the_end_follow_it(on_shared_site):
    organiser = on_shared_site()
    organiser.start_event("Work them all")
    organiser.follow("Name and dates")
    for day in ("", "0002-05-20", "2025-05-20"):
        organiser.fill("Last day", day)
    expect(organiser.field("Last day for logs")).to_have_value("2025-06-03")
    expect(organiser.tab.get_by_text("These moved with the last day")).to_contain_text("21 May 2025")
    organiser.fill("Last day for logs", "2025-07-01")
    organiser.fill("Last day", "2025-05-25")
    rules = rules_in_draft(organiser)
    assert (rules["results"]["final"], rules["diplomas"]["from"]) == ("2025-07-01", "2025-05-26")


def test_last_years_year_is_pointed_out(on_shared_site):
    organiser = on_shared_site("new/like/voyage")
    organiser.fill("Title (English)", "The voyage 2026")
    organiser.press("Continue")
    expect(organiser.tab.locator(".problems a")).to_have_text(["Title (Polski)", "Story (English)"])
    assert "events/rejs-2026" in organiser.change()
    organiser.follow("Story (English)")
    expect(organiser.field("Story (English)")).to_be_focused()
    assert violations(organiser.tab) == []
    organiser.fill("Story (English)", "We sail in April 2026.")
    expect(organiser.tab.locator(".problems a")).to_have_text(["Title (Polski)"])


def test_three_awards_on_one_picture_differ_and_stay_legible_on_a_dark_one(on_shared_site):
    organiser = on_shared_site()
    tab = organiser.tab
    organiser.start_event("Collect points")
    organiser.follow("Diploma")
    organiser.choose_artwork(artwork((600, 400)))
    organiser.follow("Awards")
    for title in ("Srebrny", "Złoty"):
        organiser.press("+ Award")
        tab.get_by_label("Title (Polski)").last.fill(title)
    organiser.follow("Diploma")
    expect(organiser.spot("Award")).to_be_visible()
    organiser.spot("Number").focus()
    organiser.fill("Colour", "#400000")
    organiser.choose_artwork(artwork((600, 400), "#101828"))
    expect(tab.get_by_text("Hard to read on this picture: Number.")).to_be_visible()
    rules = organiser.change()[f"events/{NEW_EVENT}/event.toml"][1]["value"]
    assert [award["id"] for award in rules["awards"]] == ["main", "srebrny", "zloty"]
    assert {rules["diplomas"]["fields"][key]["colour"] for key in ("callsign", "award", "points")} == {"#ffffff"}


def test_hiding_says_first_what_stays_public_and_a_typed_callsign_is_not_dropped(on_shared_site):
    organiser = on_shared_site()
    expect(organiser.tab.get_by_text("anyone can read those in a public repository")).to_be_visible()
    organiser.fill("Callsign", "dl1zza")
    organiser.follow("Check and save")
    organiser.follow("Hide a callsign")
    organiser.press("Hide")
    assert '"value":"DL1ZZA"' in organiser.github_form()["change"]


def test_a_refusal_on_github_links_to_the_field_in_the_kept_draft(on_shared_site, site_copy):
    organiser = on_shared_site()
    organiser.start_event("Collect points")
    organiser.fill("Points", "")
    reply = apply_change(site_copy.root, organiser.github_form()["change"], [], datetime(2025, 5, 1))
    with organiser.tab.expect_download():
        organiser.press("Download the change")
    text = reply_text(reply, "", None, reply.language, _organisers_page(site_copy.root, reply.language))
    assert "- error: Points 1: this is missing" in text
    organiser.open(re.search(r"\[Points 1]\(https://example.org/awards/en/manage.html#/(\S+)\)", text)[1])
    expect(organiser.field("Points")).to_be_focused()
    expect(organiser.field("Points")).to_have_attribute("aria-invalid", "true")
    expect(organiser.tab.get_by_text("You sent a change earlier")).to_have_count(0)
