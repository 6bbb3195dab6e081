"""From the page to the built site, in each way that a change can be handed over."""

import json
import re
from datetime import datetime
from http.client import HTTPConnection

import pytest
from playwright.sync_api import expect

from site_builder.changes.applying import apply_change
from site_builder.changes.form import AttachedPicture
from tests.commands.preview.test_serve import get
from tests.sites import EVENT, SITE, qso, snapshot
from tests.website.manage.organiser import NEW_EVENT, NOW, Organiser, run_an_event

RULES = "events/voyage/event.toml"


def test_an_event_is_run_through_the_preview(site, serving, visitor):
    organiser_address = f"http://127.0.0.1:{serving}/awards/"
    organiser = Organiser(visitor(1200), organiser_address)
    tab = organiser.tab

    def hand_over(pictures):
        organiser.save_to_disk()
        expect(tab.frame_locator("iframe").get_by_text(re.compile("Collect at least [13]0 points"))).to_be_visible()
        assert tab.locator("img.specimen").evaluate("image => image.decode().then(() => image.naturalWidth)") > 0

    def publish():
        site.build(now=NOW)
        # The preview has caught up when it shows the same results as that build.
        results = f"data/{NEW_EVENT}/results.csv"
        for _ in range(400):
            if tab.request.get(organiser_address + results).body() == (site.output / results).read_bytes():
                return
            tab.wait_for_timeout(300)
        pytest.fail("the preview did not follow the change")

    run_an_event(organiser, site, hand_over, publish)

    organiser.open(f"event/{NEW_EVENT}/awards")
    organiser.fill("Points needed", "20")
    organiser.follow("Check and save")
    expect(tab.get_by_text("1 diploma would be withdrawn (G4ZZA).")).to_be_visible()
    expect(tab.get_by_role("button", name="Save", exact=True)).to_be_disabled()
    tab.get_by_label("Yes, withdraw these diplomas").check()
    # Someone else is quicker. The rebuild must not take the edits away, and they must not overwrite the file.
    rules = site.root / f"events/{NEW_EVENT}/event.toml"
    tab.evaluate("addEventListener('awardsite:rebuilt', () => (window.rebuilt = true))")
    rules.write_text(theirs := rules.read_text("utf-8").replace("points = 10", "points = 5"), "utf-8")
    tab.wait_for_function("window.rebuilt", timeout=120_000)
    organiser.press("Save")
    expect(tab.get_by_text("the site has changed since the page was opened")).to_be_visible()
    assert rules.read_text("utf-8") == theirs


def test_the_preview_obeys_only_its_own_page(site, serving):
    own = f"http://127.0.0.1:{serving}"
    token = re.search(r'data-token="([^"]+)"', get(serving, "/awards/en/manage.html")[1])[1]
    assert token not in get(serving, "/awards/en/index.html")[1]
    headers = {"Origin": own, "Referer": f"{own}/awards/en/manage.html", "X-Awardsite-Token": token}
    headers["Content-Type"] = "application/json"

    def post(query="?withdraw=0", **changed):
        connection = HTTPConnection("127.0.0.1", serving)
        body = json.dumps({RULES: [{"op": "replace", "path": "/end", "value": "2025-04-27"}]})
        sent = headers | {name.replace("_", "-"): value for name, value in changed.items()}
        connection.request("POST", f"/.awardsite/change{query}", body, sent)
        response = connection.getresponse()
        return json.load(response)["state"] if response.status == 200 else response.status

    before, other = snapshot(site.root), "http://other.example"
    assert post(Origin=other) == post(X_Awardsite_Token="") == post(Content_Type="text/plain") == 403
    assert post(Referer=f"{own}/awards/en/index.html") == 403
    assert post(Host="other.example", Origin=other, Referer=f"{other}/awards/en/manage.html") == 403
    assert (post(""), snapshot(site.root)) == ("checked", before)
    assert post() == "saved"


def on_github(site):
    site.write("site.toml", SITE + '[uploads]\nrepository = "club/awards"\n')
    site.write(".github/ISSUE_TEMPLATE/change.yml", "")


def test_an_event_is_run_through_the_link_to_github(site, on_built_site):
    on_github(site)
    organiser = on_built_site(site, width=360)

    def hand_over(pictures):
        fields = organiser.github_form()
        assert (fields["template"], fields["title"]) == ("change.yml", "Change: Lighthouse days")
        expect(organiser.tab.get_by_text("box for pictures: Our artwork.jpg")).to_have_count(len(pictures))
        attachments = [AttachedPicture("image", picture["buffer"]) for picture in pictures]
        assert apply_change(site.root, fields["change"], attachments, datetime.fromisoformat(NOW)).state == "saved"

    run_an_event(organiser, site, hand_over, lambda: site.build(now=NOW))


def test_a_long_change_is_pasted(on_shared_site):
    organiser = on_shared_site("event/voyage/basics")
    organiser.fill("Story (Polski)", story := "Żagle & maszty #1. " * 200)
    assert json.loads(organiser.github_form()["change"])["events/voyage/about.pl.md"]["text"] == story
    assert len(organiser.tab.get_by_role("link", name="Open the form").get_attribute("href")) < 200


def test_elsewhere_a_change_is_a_file(site, on_built_site):
    site.log(qso("DL1ZZA"))
    organiser = on_built_site(site)
    organiser.fill("Callsign", "dl1zza")
    organiser.press("Hide")
    organiser.follow("Check and save")
    with organiser.tab.expect_download() as download:
        organiser.press("Download the change")
    assert site.run("change", download.value.path()).exit_code == 0
    assert (site.root / "site.toml").read_text() == SITE + 'hidden = ["DL1ZZA"]\n'
    assert (site.root / RULES).read_text() == EVENT


def test_a_change_for_github_is_a_file_too(on_shared_site):
    organiser = on_shared_site("event/voyage/awards")
    organiser.fill("Points needed", "20")
    for_github = organiser.github_form()["change"]
    with organiser.tab.expect_download() as download:
        organiser.press("Download the change")
    assert download.value.path().read_text("utf-8") == for_github
