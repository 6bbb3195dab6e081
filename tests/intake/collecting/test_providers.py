"""What real mail providers are reported to do, on test servers that have been taught it."""

import pytest

from site_builder.config.inbox import Inbox
from site_builder.intake.collecting import inbox_pass, outbox
from tests.intake.collecting.club import ANNA, BOB, ENGLISH_SITE, ORGANISER, log
from tests.intake.mail.programs import gmail, text_of
from tests.intake.mail.quirks import running_quirks
from tests.intake.mail.servers import HOST

NEXT_DAY = "2025-04-21T13:00"
HEARD = "2025-04-12 10:00 40m SSB SQ8ZZA SP5ZZA"


@pytest.fixture
def quirks(club):
    with running_quirks(club.dovecot) as server:
        club.use(f"imap://{HOST}:{server.port}", f"smtp://{HOST}:{club.smtp.port}")
        yield server


def first_log(sender=ANNA, **more):
    return gmail(sender, "voyage SQ8ZZA", files=log("SP5ZZA"), **more)


def daily_text(club, now=NEXT_DAY):
    club.with_daily_letters()
    [letter] = [each for each in club.collect(now=now)[ORGANISER] if each["Subject"].startswith("Daily")]
    return text_of(letter)


def bounce(letter, status="5.7.1", action="failed"):
    head = "From: Mail Delivery Subsystem <mailer-daemon@example.org>\nReturn-Path: <>\nSubject: Delivery Status\n"
    head += "Content-Type: multipart/report; report-type=delivery-status; boundary=cut\n\n"
    status = f"Content-Type: message/delivery-status\n\nReporting-MTA: dns; x\n\nAction: {action}\nStatus: {status}\n"
    original = f"Content-Type: text/rfc822-headers\n\nMessage-ID: {letter['Message-ID']}\n"
    return f"{head}--cut\n{status}\n--cut\n{original}\n--cut--\n".encode()


@pytest.mark.parametrize("folder", ["SPAM", "INBOX.Spamverdacht"])
def test_a_spam_folder_with_no_flag(club, folder):
    club.imap.create(folder)
    club.receive(first_log(), folder=folder)
    assert (ORGANISER in club.collect(), club.count(folder)) == (True, 0)


def test_gmx_has_other_servers_outside_germany():
    servers = [Inbox(address=f"a@{domain}").server("imap").host for domain in ("gmx.com", "gmx.de")]
    assert (servers, Inbox(address="a@gmx.com").server("smtp").host) == (
        ["imap.gmx.com", "imap.gmx.net"],
        "mail.gmx.com",
    )


@pytest.mark.parametrize("domain", ["", "@wp.pl"])
def test_the_name_for_signing_in_may_lack_the_domain(club, quirks, domain):
    servers = f'imap = "imap://{HOST}:{quirks.port}"\nsmtp = "smtp://{HOST}:{club.smtp.port}"\n'
    club.site.write("site.toml", f'{ENGLISH_SITE}[inbox]\naddress = "{club.user}@wp.pl"\n{servers}')
    quirks.only_login = club.smtp.only_login = club.user + domain
    result = club.run("--test")
    assert (result.exit_code, result.stderr) == (0, "")


def test_a_search_that_does_not_show_a_new_note(club, quirks):
    quirks.search_lags = True
    club.approve_anna()
    assert (club.stored(), club.collect()) == (["SP5ZZA"], {})


def test_old_approvals_outlast_a_server_that_shows_only_the_newest_notes(club, quirks):
    quirks.shows_only = 10
    receipt = club.approve_anna()
    club.collect(*(gmail(f"a{number}@private.example", files={"log.adi": "nothing"}) for number in range(6)))
    letters = club.collect(gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt))
    assert (list(letters), club.stored()) == ([ANNA], ["SP5ZZA", "SP5ZZB"])


@pytest.mark.parametrize(
    ("part", "hangs_up"), [(b"BODY.PEEK[]", False), (b"BODY.PEEK[HEADER]", False), (b"PEEK[]", True)]
)
def test_a_message_that_cannot_be_fetched_holds_up_no_other(club, quirks, part, hangs_up):
    quirks.withholds, quirks.withheld_part, quirks.hangs_up = 1, part, hangs_up
    assert sorted(club.collect(first_log(BOB), first_log())) == [ANNA, ORGANISER]
    assert ("full" in club.printed, club.collect()) == (False, {})
    assert "does not let us read a message" in daily_text(club)
    quirks.withholds = None
    assert BOB in club.collect(now="2025-04-21T20:00")


@pytest.mark.parametrize("protocol", ["imap", "smtp"])
def test_a_sign_in_that_is_put_off_is_no_wrong_password(club, quirks, protocol):
    if protocol == "imap":
        quirks.sign_in_answer = b"[ALERT] Too many simultaneous connections. (Failure)"
    else:
        club.smtp.refuse_sign_in = "454 4.7.0 Too many login attempts, please try again later."
    club.receive(first_log())
    result = club.run()
    assert (result.exit_code, "just now" in result.stderr, "PASSWORD" in result.stderr) == (1, True, False)


@pytest.mark.parametrize("goodbye", [None, "421 4.7.0 Try again later, closing connection."])
def test_a_server_that_hangs_up_after_some_letters(club, goodbye):
    club.smtp.hang_up_after, club.smtp.goodbye = 1, goodbye
    assert sorted(club.collect(first_log())) == [ANNA, ORGANISER]


def test_a_quota_at_data_stops_the_sending_and_loses_no_letter(club):
    club.smtp.refuse_data = "550 5.4.5 Daily user sending quota exceeded."
    club.receive(first_log())
    result = club.run()
    assert (result.exit_code, "takes no more letters" in result.stderr, club.smtp.offered) == (1, True, 1)
    club.smtp.refuse_data = None
    assert sorted(club.collect(now="2025-04-30")) == [ANNA, ORGANISER]


def test_a_quota_at_rcpt_is_not_final_even_after_a_week(club):
    club.smtp.refuse[ANNA] = "550 Recipient address rejected: Email Sending Quota Exceeded"
    assert list(club.collect(first_log())) == [ORGANISER]
    assert f"- {ANNA}, “" in daily_text(club, "2025-04-29T12:00")
    club.smtp.refuse.clear()
    assert list(club.collect(now="2025-04-29T13:00")) == [ANNA]


@pytest.mark.parametrize(
    ("answer", "words"), [("550 5.1.1 User unknown", "does not take our mail"), ("451 4.3.0 Later", "stopped trying")]
)
def test_the_organiser_hears_of_a_letter_that_is_dropped(club, answer, words):
    club.smtp.refuse[ANNA] = answer
    club.collect(first_log())
    assert words in daily_text(club, "2025-04-29T12:00")


def test_a_request_that_bounces_is_sent_again_but_not_for_ever(club):
    [request] = club.collect(first_log())[ORGANISER]
    assert club.collect(bounce(request, "4.4.1", "delayed")) == {}
    [second] = club.collect(bounce(request))[ORGANISER]
    assert (second["Subject"], second["Message-ID"] != request["Message-ID"]) == (request["Subject"], True)
    assert club.collect(bounce(second)) == {}
    assert "came back undelivered" in club.printed
    [third] = club.collect(now=NEXT_DAY)[ORGANISER]
    assert club.collect(bounce(third), now=NEXT_DAY) == club.collect(now="2025-04-25") == {}
    club.collect(gmail(ORGANISER, text="ok", reply_to=third), now="2025-04-25")
    assert (club.stored(), "private.example" in club.printed) == (["SP5ZZA"], False)


@pytest.mark.parametrize(("status", "again"), [("5.1.1", []), ("5.2.2", [ANNA])])
def test_a_letter_to_a_sender_that_bounces(club, status, again):
    [letter] = club.collect(first_log())[ANNA]
    assert (club.collect(bounce(letter, status)), club.count()) == ({}, 0)
    assert list(club.collect(now=NEXT_DAY)) == again
    assert f"have not arrived:\n- {ANNA}" in daily_text(club)


def test_an_activators_first_log_passes_a_crowd_of_listeners(club, monkeypatch):
    monkeypatch.setattr(inbox_pass, "MESSAGES_IN_A_PASS", 3)
    monkeypatch.setitem(outbox.A_DAY_IN_ALL, "request", 3)
    monkeypatch.setattr(outbox, "KEPT_FOR_ACTIVATORS", 1, raising=False)
    crowd = [gmail(f"swl{number}@private.example", f"voyage SP9-100{number}", HEARD) for number in range(7)]
    letters = club.collect(*crowd, gmail(ANNA, "my log", files=log("SP5ZZA")))
    assert (ANNA in letters, len(letters[ORGANISER]), club.count()) == (True, 3, 5)
    assert "wait for their turn: 5" in daily_text(club, "2025-04-20T13:00")


def test_the_organisers_address_alone_cannot_use_up_the_day(club, monkeypatch):
    monkeypatch.setitem(outbox.A_DAY_IN_ALL, "request", 3)
    monkeypatch.setattr(outbox, "KEPT_FOR_ACTIVATORS", 1, raising=False)
    forged = [gmail(ORGANISER, "log", files=log(f"SP5ZZ{letter}")) for letter in "BCD"]
    assert ANNA in club.collect(*forged, gmail(ANNA, "my log", files=log("SP5ZZA")))


def test_an_address_outside_ascii_gets_its_letter(club):
    assert "żaneta@private.example" in club.collect(first_log(headers={"From": "żaneta@private.example"}))
