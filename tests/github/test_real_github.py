"""Where GitHub does not behave as one would expect. Each step is called alone, with no workflow around it."""

import json
import os
import re
import ssl
import subprocess
import sys
from dataclasses import replace
from datetime import datetime

import pytest
from PIL import Image

from site_builder.changes.applying import agreeing_to, apply_change
from site_builder.changes.form import AttachedPicture
from site_builder.config.loading import load_site
from site_builder.github import attachments, calendar_workflow, deploying
from site_builder.github.status import notices, watch
from site_builder.github.status.live_site import STAMP, Stamp
from site_builder.github.status.wording import phrases
from site_builder.github.workflow_files import watch_archive
from site_builder.problems import Problems, Stop
from tests.changes.test_change_command import picture
from tests.github.fixtures import SITE
from tests.github.server import LIVE
from tests.github.stand_in import ADDRESS
from tests.github.test_upload_form import form
from tests.intake.logbooks.conftest import Internet, certificate  # noqa: F401
from tests.intake.logbooks.services import Server, redirect
from tests.sites import EVENT, REPOSITORY, qso

NOW = datetime(2025, 4, 1)
RENAMED = "https://club.github.io/diplomas/"


@pytest.fixture
def live(github, server, site, tmp_path, monkeypatch):
    """Sets what a step is given. Returns the stamp of the live site, and of the next build in output/."""
    server.tokens["token"] = dict.fromkeys(("issues", "pages", "actions", "contents", "id-token"), "write")
    given = {"ACTIONS": "true", "API_URL": f"{server.url}/api", "SERVER_URL": server.url, "REPOSITORY": "club/awards"}
    given |= {"TOKEN": "token", "REF_NAME": "main", "EVENT_NAME": "schedule", "ACTOR": "organiser", "RUN_ID": "1"}
    given |= {"SHA": github.tip(), "JOB": "publish", "OUTPUT": str(tmp_path / "outputs"), "STEP_SUMMARY": ""}
    for name, value in given.items():
        monkeypatch.setenv(f"GITHUB_{name}", value)
    monkeypatch.setenv("AWARDSITE_LIVE_URL", server.url + LIVE)
    monkeypatch.setenv("ACTIONS_ID_TOKEN_REQUEST_URL", f"{server.url}/identity")
    monkeypatch.setenv("ACTIONS_ID_TOKEN_REQUEST_TOKEN", "token")
    monkeypatch.setenv("ARTIFACT_ID", "1")
    monkeypatch.setattr("time.sleep", lambda seconds: setattr(server, "slept", server.slept + seconds))
    server.live, server.artifacts[1] = tmp_path / "live", site.root / "output"
    stamp = Stamp(github.tip(), watch.WorkflowBranch(site.root).tree(), NOW, None, ADDRESS)
    put(server.live, stamp)
    put(site.root / "output", stamp)
    return stamp


def put(folder, stamp):
    folder.mkdir(exist_ok=True)
    (folder / STAMP).write_bytes(stamp.to_bytes())


def test_a_waiting_log_is_told_before_githubs_list_shows_its_label(github, server):
    server.shown_labels = {}
    github.upload(form(github, qso("DL1ZZA"), author="stranger"))
    assert "waiting for you:** #1\n" in github.notices()


def test_a_label_that_was_just_taken_off_is_not_told(site, github, server, live):
    number = server.open_issue("stranger", "")["number"]
    server.shown_labels = {number: [notices.WAITING]}
    notices.tell_of_waiting_logs(NOW, notices.Notices(site.root), {number: False})
    assert github.notices() == ""


@pytest.mark.parametrize(("inbox", "first_day"), [(True, "2025-05-25"), (False, "2026-02-09")])
def test_a_long_event_that_collects_logs_is_told_to_keep_its_schedule_on_now(site, github, live, inbox, first_day):
    site.write("site.toml", SITE + ('[inbox]\naddress = "club@gmail.com"\n' if inbox else ""))
    site.event(EVENT.replace("2025-04-12", "2025-03-31").replace("2025-04-20", "2026-03-30"))
    loaded = load_site(site.root, Problems())
    coming, collects_on = calendar_workflow.next_change(loaded, NOW), calendar_workflow.collects_on(loaded, NOW)
    put(github.live, replace(live, next_change=coming, collects_on=collects_on))
    watch.look(site.root, datetime(2025, 5, 25))
    assert f"between {first_day} and that day" in github.notices()


@pytest.mark.parametrize("seconds", [200, 3600])
def test_another_deployment_is_waited_out_with_no_new_commit(site, github, server, live, seconds):
    server.busy_until, server.live = seconds, None
    if seconds < 600:
        deploying.deploy(site.root, NOW)
    else:
        with pytest.raises(Stop, match="busy with another deployment"):
            deploying.deploy(site.root, NOW)
    assert (github.tip(), bool(github.live)) == (live.commit, seconds < 600)
    assert server.slept / len(server.sent("pages/deployments")) > 30


def test_a_renamed_repository_is_published_and_told_until_its_address_is_written_down(site, github, live, tmp_path):
    github.server.answer("pages", {"build_type": "workflow", "html_url": RENAMED})
    watch.look(site.root, NOW)
    assert "due=true" in (tmp_path / "outputs").read_text()
    put(site.root / "output", replace(live, address=RENAMED))
    deploying.deploy(site.root, NOW)
    watch.look(site.root, NOW)
    assert re.search(f"moved from <{ADDRESS}> to <{RENAMED}>.*QR codes", github.notices())
    site.write("site.toml", SITE.replace(ADDRESS, RENAMED))
    watch.look(site.root, NOW)
    assert github.notices() == ""


@pytest.mark.parametrize("sizes_that_fit", [1, 0])
def test_pictures_that_are_all_called_image_are_told_apart_or_asked_about(site, sizes_that_fit):
    red, green = picture("red"), picture("green") + b"longer"
    change = {
        "events/voyage/red.png": {"attached": "red.png", "bytes": len(red) if sizes_that_fit else 1},
        "events/voyage/green.png": {"attached": "green.png", "bytes": 2},
    }
    dragged = [AttachedPicture("Image", green), AttachedPicture("Image", red)]
    reply = apply_change(site.root, json.dumps(change), dragged, NOW, agreeing_to(0), "issue")
    if sizes_that_fit:
        with Image.open(site.root / "events/voyage/green.png") as saved:
            assert saved.getpixel((0, 0)) == (0, 128, 0)
    else:
        assert (reply.state, "Image" in reply.worded[0].fix) == ("refused", True)


def test_the_last_releases_stamp_is_read():
    old = {"commit": "a", "tree": "b", "built": NOW.isoformat(), "next_change": None}
    assert Stamp.from_bytes(json.dumps(old).encode()) == Stamp("a", "b", NOW, None)


def test_a_private_repository_is_told_of_its_minutes_once(site, github, server, live):
    server.repository["private"] = True
    watch.look(site.root, NOW)
    assert "use up free minutes" in github.notices()
    github.own_issues()[0]["state"] = "closed"
    watch.look(site.root, datetime(2025, 4, 9))
    assert (github.notices(), server.notified.count("organiser")) == ("", 1)


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("hosting.md", "locked due to a billing issue"),
        ("hosting.md", "GitHub's app cannot show them"),
        ("sources.md", "Answering mail is further from"),
        ("sources.md", "awardsite collect --every 15"),
    ],
)
def test_what_no_run_can_tell_is_in_the_guide(page, words):
    assert words in (REPOSITORY / "docs/organisers" / page).read_text("utf-8")


def test_an_attachment_is_followed_to_a_new_storage_that_github_names(server, certificate, monkeypatch):  # noqa: F811
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(*certificate)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate[0]))
    path = "/user-attachments/files/1/log.txt"
    server.answers[path] = redirect("https://storage.example.org/log")
    with Server(tls) as storage:
        internet = Internet(None, storage)  # every connection stays on loopback
        monkeypatch.setattr(attachments.web, "resolve", internet.resolve)
        monkeypatch.setattr(attachments.web, "connect", internet.connect)
        storage.share("/log", "the log")
        assert attachments.fetch(server.url + path, server.url).data == b"the log"
        storage.pages["/log"] = redirect("https://other.example.org/log")
        with pytest.raises(Stop, match="leads away"):
            attachments.fetch(server.url + path, server.url)
        internet.names["storage.example.org"], internet.connected = ["192.168.1.1"], []
        with pytest.raises(Stop, match="leads away"):
            attachments.fetch(server.url + path, server.url)
        storage.shutdown()
    assert internet.connected == []


def test_a_notice_is_in_the_sites_first_language_with_nothing_installed(site, github, live, tmp_path):
    site.write("site.toml", SITE.replace('["en"]', '["pl", "en"]'))
    (tmp_path / "watch.zip").write_bytes(watch_archive())
    given = os.environ | {"PYTHONPATH": str(tmp_path / "watch.zip"), "JOB_STATUS": "failure"}
    subprocess.run([sys.executable, "-S", "-m", watch.__name__, "report"], cwd=site.root, env=given, check=True)
    assert "Strona nie jest aktualna" in github.notices()
    assert "sprawa dla organizatora" in github.own_issues()[0]["body"]


def test_each_phrase_of_a_notice_has_seven_languages_with_the_same_values():
    for name, forms in phrases().items():
        assert list(forms) == ["en", "pl", "de", "fr", "es", "it", "uk"], name
        assert len({frozenset(re.findall(r"%\S{0,12}?\)s|%", text)) for text in forms.values()}) == 1, name
