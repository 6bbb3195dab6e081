"""The Upload workflow, run against the stand-in."""

import re
import socket

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from site_builder.config.loading import load_site
from site_builder.config.site import upload_url
from site_builder.github import attachments
from site_builder.github.forms import read_form
from site_builder.github.replies import plain
from site_builder.problems import Problems, Stop
from tests.filing.stored import pushed_calls
from tests.github.fixtures import SITE
from tests.sites import EVENT, REPOSITORY, qso

STORED = "logs/voyage/uploads/SQ8ZZA"
REPLACE, LISTENER, HUNTER = 0, 1, 2


def form(github, *records, **answers):
    return github.issue([github.server.attach("log.adi.txt", "".join(records))], **answers)


def comment(payload, author, text):
    return {"action": "created", "issue": payload["issue"], "comment": {"user": {"login": author}, "body": text}}


def calls(github, station="SQ8ZZA"):
    return pushed_calls(github.bare, owner=station)


def folders(github):
    return sorted({path.rpartition("/")[0] for path in github.files("logs")})


def test_a_listed_account_has_only_its_stations_contacts_stored(github):
    records = qso("DL1ZZA", name="Erika"), qso("DL1ZZB", station=None), qso("DL1ZZC", station="SQ8ZZB")
    job = github.upload(form(github, *records, station="sq8zza/p", event="Rejs"))
    assert job.result.exit_code == 0
    assert folders(github) == [STORED]
    assert calls(github) == ["DL1ZZA", "DL1ZZB"]
    assert "Erika" not in github.file(*github.files("logs"))
    [reply] = github.replies()
    assert "voyage, SQ8ZZA: 2 contacts, 2 new, 1 problem" in reply
    assert "log.adi.txt:3: warning: this contact is SQ8ZZB's" in reply
    with_token = {
        path.startswith("/api/") for _, path, _, headers in github.server.requests if "Authorization" in headers
    }
    assert with_token == {True}


def test_another_account_waits_for_a_maintainers_approval_of_these_very_answers(github):
    payload = form(github, qso("DL1ZZA"), author="second")
    github.upload(payload)
    [line] = re.findall(r"/approve \w+", github.replies()[-1])
    assert "under “Trusted GitHub accounts”" in github.replies()[-1]
    edited = {"issue": {**payload["issue"], "body": payload["issue"]["body"].replace("- [ ] Rep", "- [x] Rep")}}
    github.upload(comment(payload, "stranger", line))
    github.upload(comment(payload, "organiser", f"Is this yours?\n> {line}"))
    assert len(github.replies()) == 1
    github.upload(comment(edited, "organiser", line))
    assert "changes when the issue is edited" in github.replies()[-1]
    assert (folders(github), github.server.fetched(), github.dispatches()) == ([], [], [])
    github.upload(comment(payload, "organiser", f"{line}\r\n\r\nThanks"))
    assert calls(github) == ["DL1ZZA"]


def test_an_account_with_write_permission_can_approve(github):
    payload = form(github, qso("DL1ZZA"), author="second")
    github.upload(payload)
    [line] = re.findall(r"/approve \w+", github.replies()[-1])
    assert github.files("logs") == []

    github.upload(comment(payload, "manager", line))
    assert folders(github) == [STORED]
    assert calls(github) == ["DL1ZZA"]


def test_a_maintainer_uploads_for_anyone_and_can_replace(site, github):
    site.log(qso("DL1ZZX"), qso("DL1ZZY", station="SQ8ZZB"))
    github.commit()
    github.upload(form(github, qso("DL1ZZA"), author="organiser", ticked=[REPLACE]))
    assert (calls(github), calls(github, "SQ8ZZB")) == (["DL1ZZA"], ["DL1ZZY"])
    assert github.files(".replaced") == []


def test_an_account_replaces_only_what_it_sent(site, github):
    site.write("site.toml", SITE.replace('["Activator"]', '["Activator", "second"]'))
    github.commit()
    github.upload(form(github, qso("DL1ZZA"), author="second"))
    github.upload(form(github, qso("DL1ZZB")))
    github.upload(form(github, qso("DL1ZZC"), ticked=[REPLACE]))
    assert calls(github) == ["DL1ZZA", "DL1ZZC"]


def test_two_uploads_at_once_lose_nothing(github):
    rival = github.job("upload", "issues", form(github, qso("DL1ZZB")))
    job = github.job("upload", "issues", form(github, qso("DL1ZZA"))).before_push(rival.script()).run()
    assert job.result.exit_code == 0
    assert calls(github) == ["DL1ZZA", "DL1ZZB"]
    assert github.subjects().count("File the log of SQ8ZZA") == len(github.replies()) == 2


def test_a_listener_needs_approval_after_the_deadline(site, github):
    site.event(EVENT + "[swl]\ndeadline = 2025-04-25\n")
    github.commit()
    log = "date,time,band,mode,heard,working\n2025-04-12,10:00,40m,SSB,SQ8ZZA,DL1ZZA\n"
    payload = form(github, log, station="SP9-1234", author="listener", ticked=[LISTENER])
    github.upload(payload, now="2025-04-26")
    assert "deadline of voyage has passed" in github.replies()[-1]
    github.upload(payload, now="2025-04-25T23:00")
    assert folders(github) == ["logs/voyage/swl/uploads/SP9-1234"]


def test_a_log_for_a_final_event_waits_for_approval_even_from_a_listed_account(site, github):
    site.event(EVENT + "[results]\nfinal = 2025-04-25\n")
    github.commit()
    payload = form(github, qso("DL1ZZA"), event="voyage")
    github.upload(payload, now="2025-04-26")
    assert "The results of voyage are final" in github.replies()[-1]
    assert github.files("logs") == []
    approval = re.search(r"/approve \w+", github.replies()[-1])[0]
    comment = {"comment": {"body": approval, "user": {"login": "organiser"}}}
    github.job("upload", "issue_comment", payload | comment, now="2025-04-27").run()
    assert calls(github) == ["DL1ZZA"]


def test_a_hunters_own_log_is_stored_without_its_other_contacts(github):
    log = qso("SQ8ZZA", station="DL1ZZA"), qso("G4ZZX", station="DL1ZZA")
    github.upload(form(github, *log, station="DL1ZZA", ticked=[LISTENER, HUNTER]))
    assert "tick only one" in github.replies()[-1]
    github.upload(form(github, *log, station="DL1ZZA", author="organiser", ticked=[HUNTER]))
    assert folders(github) == ["logs/voyage/claims/uploads/DL1ZZA"]
    assert "G4ZZX" not in github.file(*github.files("logs"))


def test_last_years_deadline_does_not_hold_up_this_years_listener(site, github):
    site.event(EVENT.replace("2025", "2024") + "[swl]\ndeadline = 2024-04-25\n", "last-year")
    github.commit()
    for year in (2024, 2025):
        log = f"date,time,band,mode,heard,working\n{year}-04-12,10:00,40m,SSB,SQ8ZZA,DL1ZZA\n"
        github.upload(form(github, log, station="SP9-1234", author="listener", ticked=[LISTENER]))
    assert "deadline of last-year has passed" in github.replies()[0]
    assert folders(github) == ["logs/voyage/swl/uploads/SP9-1234"]


@pytest.mark.parametrize(
    "name",
    ["SP5ZZA@PL-0001.txt", "żółć.txt", "a, b's (1.txt", ".log.txt", "nr#1?&=;.txt", "a%E2%80%AFb.txt", '"1".txt'],
)
def test_an_attachment_may_have_any_name(github, name):
    github.upload(github.issue([github.server.attach(name, qso("DL1ZZA"))]))
    assert folders(github) == [STORED]


@pytest.mark.parametrize(
    ("status", "told_by", "below"),
    [
        (403, "retry-after", "/api"),
        (429, "x-ratelimit-reset", "/api"),
        (403, None, "/api"),
        (429, "retry-after", "/user-attachments"),
    ],
)
def test_a_rate_limit_is_waited_out(github, status, told_by, below):
    github.server.throttle(50, status, told_by, below)
    assert github.upload(form(github, qso("DL1ZZA"))).ok
    assert (folders(github), github.server.too_early) == ([STORED], 0)


def test_a_long_rate_limit_ends_the_run_and_says_when_to_try_again(github):
    github.server.throttle(3000, 403, "x-ratelimit-reset")
    job = github.upload(form(github, qso("DL1ZZA")))
    assert not job.ok
    assert re.search(r"again in 5\d minutes", job.result.stderr)
    assert github.server.slept == 0


@pytest.mark.parametrize(
    ("content", "answers", "cause"),
    [
        (qso("DL1ZZA"), {"station": "$(date) @someone"}, "not one callsign"),
        (qso("DL1ZZA"), {"station": "SQ8ZZQ"}, "did you mean SQ8ZZ"),
        (qso("DL1ZZA"), {"event": "voyag"}, "did you mean 'voyage'"),
        (qso("DL1ZZA", "2024-04-12 10:00"), {}, "do not belong to voyage"),
        ("%PDF-1.4", {}, "log.adi.txt:1: error"),
    ],
)
def test_a_faulty_form_is_answered_and_stays_open(github, content, answers, cause):
    job = github.upload(form(github, content, **answers))
    [reply] = github.replies()
    assert "Nothing was stored" in reply
    assert cause in reply
    assert (job.result.exit_code, job.result.output) == (0, "Upload: refused; see the reply in the issue.\n")
    assert (folders(github), github.server.sent("/issues/1")) == ([], [])


def test_a_broken_site_is_not_blamed_on_the_sender(site, github):
    site.event("title = ")
    github.commit()
    assert github.upload(form(github, qso("DL1ZZA"))).result.exit_code == 1
    assert re.search(r"the log is not the cause.*event.toml:1: error.*/approve \w+", github.replies()[0], re.DOTALL)


def test_a_reply_is_in_the_sites_language_of_the_senders_country_and_in_english(site, github):
    site.write("site.toml", SITE.replace('["en"]', '["pl", "de"]'))
    github.commit()
    github.upload(form(github, qso("DL1ZZA"), station="DL1ZZB", event="other"))
    assert re.search("nichts gespeichert.*keine Aktion.*Nothing was stored.*not an event", github.replies()[0], re.S)


@pytest.mark.parametrize("code", ["pl", "de", "fr", "es", "it", "uk"])
def test_every_phrase_of_a_reply_is_translated(code):
    found = extract_from_dir(REPOSITORY / "site_builder/github", keywords={"say": (2,), "marked": None})
    with (REPOSITORY / f"themes/default/locales/{code}/github.po").open("rb") as file:
        phrases = {message.id for message in read_po(file, abort_invalid=True) if message.id and message.string}
    assert phrases == {phrase for _, _, phrase, _, _ in found}


@pytest.mark.parametrize(
    ("option", "code"),
    [("Replace", "2c1b54030b9ce4"), ("(SWL)", "98b0140b2b5d75"), ("hunter's own log", "96c56c28aaa31d")],
)
def test_an_approval_has_the_code_that_the_last_release_gave(option, code):
    body = f"### Callsign\nSP5ZZA\n### Event\nŻ\n### Log file\nhttps://a.example/b\n### Options\n- [x] {option}"
    assert read_form(body).code == code


def test_the_form_can_be_switched_off_and_replies_are_in_polish_too(site, github):
    site.write("site.toml", SITE.replace('["en"]', '["pl"]\n[uploads]\nform = false'))
    github.commit()
    github.upload(form(github, qso("DL1ZZA")))
    assert re.search("Nic nie zapisano.*takes no logs", github.replies()[0], re.DOTALL)


def test_users_text_stays_text_in_a_reply():
    assert plain("@a #1 <b> [x](y)\n`") == "@\u200ba \\#\u200b1 \\<b\\> \\[x\\](y) \\`"


@pytest.mark.parametrize(
    "link",
    [
        "https://files.example/user-attachments/files/1/log.txt",
        "https://github.com.files.example/user-attachments/files/1/log.txt",
        "https://github.com@files.example/user-attachments/files/1/log.txt",
        "http://github.com/user-attachments/files/1/log.txt",
        "https://github.com/club/awards/raw/main/log.txt",
        "https://github.com/user-attachments/files/1/../../../club",
        "https://github.com/user-attachments/files/1/%2e%2e",
        "https://github.com/user-attachments/files/1/a%2Fb",
        "https://objects.githubusercontent.com.files.example/log.txt",
        "https://github-production-repository-file-000000.s3.amazonaws.com/log.txt",
        "file:///log.txt",
    ],
)
def test_other_addresses_are_refused(link):
    """These two functions only look at the text."""
    assert not attachments.may_follow(link, "https://github.com")
    with pytest.raises(Stop, match="not a file attached"):
        attachments.require_attachment(link, "https://github.com")


def test_githubs_own_addresses_are_accepted():
    link = "https://github.com/user-attachments/files/12/m%C3%B3j.log.adi.txt"
    assert attachments.attachment_name(link, "https://github.com") == "mój.log.adi.txt"
    assert attachments.may_follow("https://objects.githubusercontent.com/a/1/2?b=c", "https://github.com")


def test_a_refused_link_is_never_opened(server, monkeypatch):
    monkeypatch.setattr(socket, "create_connection", lambda *arguments: pytest.fail("a connection was made"))
    with pytest.raises(Stop, match="not a file attached"):
        attachments.fetch(f"{server.url}/elsewhere/log.txt", server.url)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((302, {"Location": "/login"}, b""), "leads away"),
        ((302, {"Location": "log.txt"}, b""), "redirected too often"),
        ((404, {}, b""), "answered 404"),
        ((200, {"Content-Length": 50}, b"half"), "incomplete"),
        ((200, {}, b"x" * 101), "larger than"),
    ],
)
def test_a_download_that_goes_wrong_gives_no_log(server, monkeypatch, answer, cause):
    monkeypatch.setattr(attachments, "LARGEST", 100)
    path = "/user-attachments/files/1/log.txt"
    server.answers[path] = answer
    with pytest.raises(Stop, match=cause):
        attachments.fetch(server.url + path, server.url)
    assert {asked for _, asked, _, _ in server.requests} == {path}


def test_a_download_has_a_time_limit(server, monkeypatch):
    monkeypatch.setattr(attachments, "SECONDS", -1)
    with pytest.raises(Stop, match="takes too long"):
        attachments.fetch(server.attach("log.txt", "log"), server.url)


@pytest.mark.parametrize(
    ("base_url", "keys", "repository"),
    [
        ("https://club.github.io/awards/", "", "club/awards"),
        ("https://club.github.io/", "", "club/club.github.io"),
        ("https://example.github.io/awards/", "", None),
        ("https://awards.example.org/", "", None),
        ("https://awards.example.org/", 'repository = "https://github.com/club/awards.git"', "club/awards"),
        ("https://club.github.io/awards/", "form = false", None),
    ],
)
def test_the_address_of_the_form(site, base_url, keys, repository):
    site.write("site.toml", f'title = "T"\nlanguages = ["en"]\nbase_url = "{base_url}"\n[uploads]\n{keys}')
    site.write(".github/ISSUE_TEMPLATE/upload-log.yml", "")
    loaded = load_site(site.root, Problems())
    expected = repository and f"https://github.com/{repository}/issues/new?template=upload-log.yml&event=voyage"
    assert upload_url(loaded, loaded.events[0]) == expected


def test_the_reply_lists_what_changed_but_no_hidden_callsign(site, github):
    site.write("site.toml", 'hidden = ["DL1ZZB"]\n' + SITE)
    github.commit()
    others = qso("G4ZZC", "2025-04-13 10:00"), qso("F5ZZE", "2025-04-14 10:00")
    github.upload(form(github, qso("DL1ZZA"), *others))
    github.upload(form(github, qso("DL1ZZB"), *others))
    assert calls(github) == ["DL1ZZB", "F5ZZE", "G4ZZC"]
    assert "DL1ZZA 40m SSB is now" in github.replies()[-1]
    assert "DL1ZZB" not in github.replies()[-1]


def test_only_the_reference_of_a_comment_is_stored_and_a_missing_one_is_asked_for(site, github):
    site.event(EVENT + '[contacts]\nrepeat = ["reference"]\n[references]\nfrom = ["COMMENT"]\nlike = ["ZS-###"]\n')
    github.commit()
    github.upload(form(github, qso("DL1ZZA", comment="Zofia at zs-001"), qso("DL1ZZB")))
    stored, [reply] = github.file(*github.files("logs")), github.replies()
    assert "<APP_AWARDSITE_REFERENCE:6>ZS-001" in stored and "ZOFIA" not in (stored + reply).upper()
    assert "log.adi.txt:2: warning: a contact names no reference" in reply
