"""From the page to the built site, in each way that a change can be handed over."""

import json
import re
from datetime import datetime
from http.client import HTTPConnection

from playwright.sync_api import expect

from site_builder.changes.applying import apply_change
from site_builder.changes.form import AttachedPicture
from tests.commands.preview.test_serve import get
from tests.sites import EVENT, SITE, qso, snapshot
from tests.website.manage.organiser import NOW, run_an_event

RULES = "events/voyage/event.toml"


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
