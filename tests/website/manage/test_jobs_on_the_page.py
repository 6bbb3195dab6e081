"""The screens for uploads, warnings, numbers, past results and deleting, each up to the saved change."""

import json
from datetime import datetime

from site_builder.changes.applying import agreeing_to, apply_change
from tests.sites import qso
from tests.website.accessibility import violations


def test_an_event_is_tidied_up_and_deleted_on_the_page(site, on_built_site):
    site.log(*(qso(call, band=band) for call in ("DL1ZZA", "G4ZZA") for band in ("40m", "20m")))
    site.log(qso("OK1ZZA", station="SP2ZZC"), name="test.adi")
    site.build()
    strikes = "".join(f'[[strike]]\ncallsign = "{call}"\nreason = "Why"\n' for call in ("G4ZZA", "DL9ZZZ"))
    site.write("events/voyage/corrections.toml", strikes)
    organiser = on_built_site(site, width=360)
    tab = organiser.tab

    def save(withdraw=0):
        assert violations(tab) == []
        reply = apply_change(site.root, json.dumps(organiser.change()), [], datetime(2025, 5, 1), agreeing_to(withdraw))
        assert reply.state == "saved", reply.worded
        tab.evaluate("drafts.reset(), localStorage.clear()")

    tab.locator(".door h3 a").click()
    organiser.press("This is intended")
    assert violations(tab) == []
    organiser.follow("Corrections")
    tab.get_by_role("listitem").filter(has_text="It matches no contact.").get_by_role("button").click()
    organiser.follow("Uploads")
    tab.get_by_text("SP2ZZC ·").click()
    organiser.press("Remove")
    save()
    site.build("--strict")
    assert "OK1ZZA" not in site.cells("results", "callsign")

    organiser.open("event/voyage/uploads")
    tab.get_by_text("SP2ZZC ·").click()
    organiser.press("Put back")
    organiser.follow("Name and dates")
    tab.get_by_label("Draft:").check()
    organiser.follow("Numbers and deleting")
    organiser.press("Start again")
    save(withdraw=2)
    site.build()
    assert ("OK1ZZA" in site.cells("results", "callsign"), site.rows("diplomas")) == (True, [])

    organiser.open("event/voyage/over")
    tab.once("dialog", lambda dialog: dialog.accept())
    organiser.press("Delete the event")
    organiser.follow("For the organiser")
    tab.get_by_text("Add a past event").click()
    for label, text in {
        "Name of the event (English)": "Fair",
        "It began on": "2019-05-01",
        "It ended on": "2019-05-09",
    }.items():
        organiser.fill(label, text)
    organiser.press("Go on to the table")
    table = {"name": "fair.csv", "mimeType": "text/csv", "buffer": b"Call,Points\nDL1ZZA,30\n"}
    tab.get_by_label("Choose a table").set_input_files(table)
    save()
    assert [path.parent.name for path in site.root.glob("events/*/event.toml")] == ["fair-2019"]
    assert "DL1ZZA" in (site.root / "events/fair-2019/results.csv").read_text()
