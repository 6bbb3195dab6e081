"""Spam, robots, and a person who uses the same mailbox."""

import re

from site_builder.intake.collecting import inbox_pass, outbox
from tests.intake.collecting.club import ANNA, BOB, ORGANISER, code_of, log
from tests.intake.mail.programs import PROGRAMS, gmail, text_of

HEARD = "2025-04-12 10:00 40m SSB SQ8ZZA SP5ZZA"


def test_robots_lists_and_bounces_get_no_answer_but_a_log_of_theirs_goes_for_approval(club):
    signs = [{"Auto-Submitted": "auto-generated"}, {"List-Id": "<club.example>"}, {"Precedence": "bulk"}]
    signs += [{"Return-Path": "<>"}, {"From": "no-reply@shop.example"}, {"From": "not an address"}]
    messages = [gmail(BOB, "SQ8ZZA", "Where is my diploma?", headers=headers) for headers in signs]
    messages.append(gmail("MAILER-DAEMON@example.org", files=log("SP5ZZF")))
    assert (club.collect(*messages), club.count()) == ({}, len(messages))
    assert list(club.collect(gmail(BOB, files=log("SP5ZZF"), headers=signs[1]))) == [ORGANISER]


def test_an_activators_own_script_is_filed_without_an_answer(club):
    nightly = gmail(
        ANNA, code_of(club.approve_anna()), files=log("SP5ZZB"), headers={"Auto-Submitted": "auto-generated"}
    )
    assert club.collect(nightly) == {}
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]


def test_other_mail_stays_unread_and_a_log_that_was_read_is_taken(club):
    question = "I worked SQ8ZZA on 2025-04-12 at 10:00. Where is my diploma?"
    club.receive(gmail(ANNA, files=log("SP5ZZA")), flags=r"(\Seen \Answered)")
    letters = club.collect(gmail(BOB, "SQ8ZZA", question), gmail(BOB, "Invoice", files={"invoice.pdf": b"%PDF-1.4"}))
    assert {address: len(own) for address, own in letters.items()} == {ANNA: 1, BOB: 1, ORGANISER: 1}
    assert club.count(criteria="UNSEEN") == club.count() == 2
    assert "0 new messages" in club.run().stdout


def test_a_message_that_a_person_moves_back_is_not_filed_again(club):
    receipt = club.approve_anna()
    club.collect(gmail(ANNA, text="replace", files=log("SP5ZZB"), reply_to=receipt))
    club.collect(gmail(ANNA, files=log("SP5ZZC", day=13), reply_to=receipt))
    club.imap.select("Awardsite-done")
    club.imap.copy("1:*", "INBOX")
    assert (club.collect(), club.stored(), club.count()) == ({}, ["SP5ZZB", "SP5ZZC"], 0)


def test_without_its_notes_the_mailbox_asks_again_and_loses_nothing(club):
    receipt = club.approve_anna()
    club.imap.delete("Awardsite-notes")
    club.approve(gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt))
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]


def test_a_note_that_was_delivered_as_mail_is_not_believed(club):
    receipt = club.approve_anna()
    club.imap.select("Awardsite-notes")
    notes = [part[1] for part in club.imap.fetch("1:*", "(BODY.PEEK[])")[1] if isinstance(part, tuple)]
    club.imap.store("1:*", "+FLAGS", r"\Deleted")
    club.imap.expunge()
    for note in notes:
        club.receive(b"Received: from elsewhere\r\n" + note, folder="Awardsite-notes")
    assert ORGANISER in club.collect(gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt))


def test_a_flood_neither_holds_up_a_reply_nor_floods_the_organiser_nor_is_lost(club, monkeypatch):
    receipt = club.approve_anna()
    monkeypatch.setattr(inbox_pass, "MESSAGES_IN_A_PASS", 4)
    monkeypatch.setitem(outbox.A_DAY_IN_ALL, "request", 4)
    monkeypatch.setitem(outbox.A_DAY_FOR_ONE, "request", 2)
    senders = [f"spam+{number}@spam.example" for number in range(3)] + [BOB, "carl@spam.example"]
    flood = [gmail(sender, f"SP9-100{number}", HEARD) for number, sender in enumerate(senders)]
    monkeypatch.setattr(outbox, "KEPT_FOR_ACTIVATORS", 0)
    first = club.collect(*flood, gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt))
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]
    subjects = [letter["Subject"][:7] for letter in first[ORGANISER]]
    assert subjects == ["Approve"] * 3
    assert (club.collect(), club.count()) == ({}, 2)
    assert len(club.collect(now="2025-04-21T13:00")[ORGANISER]) == 2


def test_one_sender_gets_only_so_many_answers(club):
    letters = club.collect(*(gmail(BOB, files={"log.adi": "nothing"}) for _ in range(7)))
    assert (len(letters[BOB]), club.count()) == (5, 7)


def test_letters_over_the_days_quota_go_the_next_day(club, monkeypatch):
    monkeypatch.setattr(outbox, "LETTERS_A_DAY", 1)
    assert list(club.collect(gmail(ANNA, files=log("SP5ZZA")))) == [ORGANISER]
    assert list(club.collect(now="2025-04-21T13:00")) == [ANNA]


def test_a_message_that_is_too_large_is_not_read(club, monkeypatch):
    club.in_english()
    receipt = club.approve_anna()
    monkeypatch.setattr(inbox_pass, "LARGEST_MB", 0.01)
    large = log("SP5ZZB") | {"photo.jpg": bytes(20_000)}
    letters = club.collect(gmail(ANNA, files=large, reply_to=receipt), gmail(BOB, "Holidays", files=large))
    assert (list(letters), club.stored(), club.count()) == ([ANNA], ["SP5ZZA"], 2)
    assert "ZIP" in text_of(letters[ANNA][0])


def test_old_mail_in_a_mailbox_that_was_used_before_gets_no_answer(club):
    club.receive(gmail(BOB, files=log("SP5ZZF")), at="2023-01-01")
    club.receive(gmail(BOB, files={"log.adi": qso_of_last_year()}), at="2025-03-01")
    assert club.collect() == {}


def qso_of_last_year():
    return re.sub("2025", "2024", log("SP5ZZF")["Jan Kowalski.adi"])


def test_a_message_that_breaks_the_program_holds_up_no_other(club, monkeypatch):
    decide = inbox_pass.decide

    def fail_for_bob(context, mail):
        if mail.message.sender == BOB:
            raise ValueError(BOB)
        return decide(context, mail)

    monkeypatch.setattr(inbox_pass, "decide", fail_for_bob)
    club.with_daily_letters()
    club.receive(gmail(BOB, files=log("SP5ZZB")))
    club.receive(gmail(ANNA, files=log("SP5ZZA")))
    result = club.run()
    assert (result.exit_code, "stays in the inbox" in result.stderr, BOB in club.printed) == (0, True, False)
    assert [letter["To"] for letter in club.smtp.letters] == [ORGANISER, ANNA, ORGANISER]
    assert f"- {BOB}\n  The program could not deal with this message" in text_of(club.smtp.letters[-1])


def test_a_hunters_report_of_a_missing_contact_is_left_for_a_person(club):
    text = "Your callsign: SP5ZZA\nActivator: SQ8ZZA\nDate (UTC): 2025-04-12\nTime (UTC): 10:00\nBand: 40m\nMode: SSB"
    letters = club.collect(*(each(BOB, "My contact is missing: The voyage (SP5ZZA)", text) for each in PROGRAMS))
    assert ["kept for the organiser" in text_of(each) for each in letters.pop(BOB)] == [True] * 3
    assert letters == {}
    assert club.count(criteria="UNSEEN") == 3
