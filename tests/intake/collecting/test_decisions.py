"""Stories of a few letters each, with no server."""

from functools import partial

import pytest

from site_builder.intake.collecting import outbox
from site_builder.intake.collecting.orders import LANGUAGES
from tests.intake.collecting.club import ANNA, BOB, LISTENER, ORGANISER, code_of, log
from tests.intake.collecting.desk import INBOX, press
from tests.intake.mail.programs import gmail, outlook, text_of
from tests.sites import EVENT, SITE, qso

HEARD = "2025-04-12 10:00 40m SSB SQ8ZZA SP5ZZA"
PDF = {"scan.pdf": b"%PDF-1.4"}


def kinds(desk):
    return [(each.kind, each.call) for each in desk.news]


def test_one_decision_covers_an_activator_and_needs_no_letter_back(desk):
    [request] = desk.receive(gmail(ANNA, "log", files=log("SP5ZZA")))[ORGANISER]
    assert list(desk.receive(gmail(ANNA, "log", files=log("SP5ZZB", day=13)))) == [ANNA]
    letters = desk.receive(press(ORGANISER, request, "ok"))
    receipt, confirmation = letters.pop(ANNA)
    assert (letters, desk.stored()) == ({}, ["SP5ZZA"])
    assert kinds(desk) == [("filed", "SQ8ZZA"), ("waiting", "SQ8ZZA")]
    [second] = desk.receive(press(ANNA, confirmation, "ok"))[ANNA]
    assert (code_of(second), desk.stored()) == (code_of(receipt), ["SP5ZZA", "SP5ZZB"])
    assert desk.state.open_tickets() == []
    for sender, letter in ((ORGANISER, request), (ANNA, confirmation)):
        assert "done before" in text_of(desk.receive(press(sender, letter, "ok"))[sender][0])


def test_a_log_behind_a_refused_one_is_asked_about_by_itself(desk):
    [request] = desk.receive(gmail(ANNA, "log", files=log("SP5ZZF")))[ORGANISER]
    desk.receive(gmail(ANNA, "log", files=log("SP5ZZA")))
    letters = desk.receive(gmail(ORGANISER, text="no", reply_to=request))
    assert ["did not accept" in text_of(each) for each in letters[ANNA]] == [True]
    desk.receive(gmail(ORGANISER, text="ok", reply_to=letters[ORGANISER][0]))
    assert desk.stored() == ["SP5ZZA"]


def test_two_stations_in_one_message_get_one_request_and_a_code_each(desk):
    files = {"SQ8ZZA.adi": qso("SP5ZZA", station=None), "SQ8ZZB.adi": qso("SP5ZZB", station=None)}
    [request] = desk.receive(gmail(ANNA, "logs", files=files))[ORGANISER]
    receipts = desk.receive(gmail(ORGANISER, text="ok", reply_to=request))[ANNA]
    assert [(each.call, each.added) for each in desk.news] == [("SQ8ZZA", 1), ("SQ8ZZB", 1)]
    assert len(set(map(code_of, receipts))) == 2


def test_invited_stations_need_no_decision(desk):
    lines = f"Hello,\ninvite SQ8ZZA {ANNA}\ninvite SQ8ZZB {BOB} Deutsch\ninvite SQ8ZZX x@private.example\ninvite SP2ZZC"
    letters = desk.receive(desk.from_organiser(lines))
    [invitation], [answer] = letters[ANNA], letters[ORGANISER]
    assert (len(letters), letters[BOB][0]["Content-Language"]) == (3, "de")
    assert "The event runs from 12 April 2025 to 20 April 2025" in text_of(invitation)
    assert all(part in text_of(answer) for part in ("station:\n- SQ8ZZX", "address:\n- invite SP2ZZC"))
    assert list(desk.receive(outlook(ANNA, files=log("SP5ZZA", station=None), reply_to=invitation))) == [ANNA]
    assert desk.stored() == ["SP5ZZA"]


def test_a_log_is_taken_up_when_its_station_is_listed_and_given_up_when_the_event_takes_no_more(desk):
    for sender, station in ((ANNA, "SQ8ZZX"), (BOB, "SQ8ZZY")):
        assert list(desk.receive(gmail(sender, "log", files=log("SP5ZZA", station=station)))) == [sender]
    assert desk.receive() == {}
    desk.site.event(EVENT.replace('"SQ8ZZB"', '"SQ8ZZB", "SQ8ZZX"'))
    [request] = desk.receive()[ORGANISER]
    desk.receive(gmail(ORGANISER, text="ok", reply_to=request))
    assert (kinds(desk), desk.receive()) == ([("filed", "SQ8ZZX")], {})
    assert "was not added" in text_of(desk.receive(now="2025-05-10")[BOB][0])
    assert (kinds(desk), desk.state.open_tickets()) == ([("refused", "SQ8ZZY")], [])


def test_a_receipt_lists_what_a_later_log_changed_and_its_link_takes_that_back(desk):
    calls = ["SP5ZZA", "SP5ZZB", "SP5ZZC", "SP5ZZD", "SP5ZZE"]
    _, first = desk.approve(gmail(ANNA, "log", files=log(*calls)), ANNA)
    [receipt] = desk.receive(gmail(ANNA, files=log(*calls[:3], "SP5ZZX"), reply_to=first))[ANNA]
    assert "- 2025-04-12 10:03 SP5ZZD 40m SSB → 2025-04-12 10:03 SP5ZZX 40m SSB" in text_of(receipt)
    assert "They still count:\n- 2025-04-12 10:04 SP5ZZE" in text_of(receipt)
    assert (desk.news[0].changed, "replace" in text_of(first)) == (1, False)
    [undone] = desk.receive(press(ANNA, receipt, "undo"))[ANNA]
    assert (desk.stored(), kinds(desk)) == (calls, [("removed", "SQ8ZZA")])
    desk.receive(press(ANNA, undone, "restore"))
    desk.receive(press(ANNA, receipt, "undo"))
    assert desk.stored() == [*calls[:3], "SP5ZZE", "SP5ZZX"]
    [replaced] = desk.receive(gmail(ANNA, text="replace", files=log(*calls[:3]), reply_to=first))[ANNA]
    assert (desk.news[0].removed, "Removed:\n- 2025-04-12 10:03 SP5ZZX" in text_of(replaced)) == (2, True)


def test_a_listener_is_told_the_verdict(desk):
    desk.site.log(qso("SP5ZZA"), qso("SP5ZZB", "2025-04-13 10:00"))
    _, receipt = desk.approve(gmail(LISTENER, "SP9-1234", HEARD), LISTENER)
    assert "Award: 5 of 10 points, no diploma yet." in text_of(receipt)
    [more] = desk.receive(gmail(LISTENER, text="2025-04-13 10:00 40m SSB SQ8ZZA SP5ZZB", reply_to=receipt))[LISTENER]
    assert "Award: the diploma is earned. Points: 10." in text_of(more)


def test_a_log_that_the_organiser_types_in_keeps_its_listener_and_its_date(desk):
    desk.receive(gmail(LISTENER, "Application", "73 SP9-1234", PDF), now="2025-04-19")
    [answer] = desk.receive(desk.from_organiser(HEARD, "SWL SP9-1234"))[ORGANISER]
    assert all(part in text_of(answer) for part in ("dated 2025-04-19", f"sent to {LISTENER}"))
    [answer] = desk.receive(desk.from_organiser(f"SP9-2222 {BOB}\n{HEARD}"))[ORGANISER]
    assert f"sent to {BOB}" in text_of(answer)
    desk.receive(desk.from_organiser(f"invite SP9-3333 {ANNA}"))
    due = {grant.call: grant.address or grant.author for grant in desk.state.valid_grants()}
    assert due == {"SP9-1234": LISTENER, "SP9-2222": BOB, "SP9-3333": ANNA}
    assert all(desk.state.applied[code] == {"voyage"} for code in desk.state.grants)


@pytest.mark.parametrize("subject", ["SQ8ZZA", "SP9-1234"])
def test_the_blank_table_and_the_example_can_be_sent_back_in_every_language(desk, subject, monkeypatch):
    monkeypatch.setitem(outbox.A_DAY_FOR_ONE, "stranger", 99)
    for language in LANGUAGES:
        [letter] = desk.receive(gmail(BOB, subject, files=PDF, headers={"Content-Language": language}))[BOB]
        [blank] = (each.get_content().decode() for each in letter.iter_attachments())
        example = [line for line in text_of(letter).split("\n") if line.startswith("2025-")]
        table = blank + "\n".join(line.replace(" ", ";" if ";" in blank else ",") for line in example)
        for message in (gmail(BOB, subject, "\n".join(example)), gmail(BOB, subject, files={"log.csv": table})):
            [request] = desk.decide(message)
            assert [(each.station, each.contacts) for each in request.fits[0].receipt.filed] == [(subject, 2)]


def test_a_language_is_guessed_only_among_the_sites_and_a_choice_lasts(desk):
    desk.site.write("site.toml", SITE + INBOX)
    desk.site.event(EVENT.replace("SQ8ZZB", "OE3ZZB"))
    letters = desk.receive(gmail(ANNA, "log", files=log("SP5ZZA", station="OE3ZZB")))
    assert letters[ANNA][0]["Content-Language"] == "en"
    [answer] = desk.receive(gmail(ANNA, text="Polnisch bitte", reply_to=letters[ANNA][0]))[ANNA]
    [receipt] = desk.receive(gmail(ORGANISER, text="ok", reply_to=letters[ORGANISER][0]))[ANNA]
    [last] = desk.receive(gmail(ANNA, text="français", files=log("SP5ZZB", station=None), reply_to=receipt))[ANNA]
    assert [each["Content-Language"] for each in (answer, receipt, last)] == ["pl", "pl", "fr"]


def test_the_request_about_a_final_event_says_what_would_change_and_promises_no_more(desk):
    desk.site.event(EVENT + "[results]\nfinal = 2025-04-25\n")
    same = qso("SP5ZZA") + qso("SP5ZZB") + qso("SP5ZZC")
    first = {"a.adi": same + qso("DL1ZYB", "2025-04-13 10:00") + qso("G4ZZD", "2025-04-14 10:00")}
    request, receipt = desk.approve(gmail(ANNA, "log", files=first), ANNA)
    assert "later logs too" in text_of(request)
    again = gmail(ANNA, text="replace", files={"a.adi": same + qso("DL1ZZB", "2025-04-13 10:00")}, reply_to=receipt)
    said = text_of(desk.receive(again, now="2025-05-10")[ORGANISER][0])
    assert "DL1ZYB 40m SSB → 2025-04-13 10:00 DL1ZZB" in said and "Removed:\n- 2025-04-14 10:00 G4ZZD" in said
    assert "Yes, store it:" in said


def test_after_final_only_the_organisers_word_changes_the_event(desk):
    desk.site.event(EVENT + "[results]\nfinal = 2025-04-25\n")
    _, receipt = desk.approve(gmail(ANNA, "log", files=log("SP5ZZA")), ANNA)
    [early] = desk.receive(gmail(BOB, "log", files=log("SP5ZZB", station="SQ8ZZB")))[ORGANISER]
    receive = partial(desk.receive, now="2025-04-27")
    [late] = receive(gmail(ANNA, files=log("SP5ZZC", day=13), reply_to=receipt))[ORGANISER]
    assert "Only the organiser" in text_of(receive(press(ANNA, receipt, "undo"))[ANNA][0])
    [question] = receive(desk.from_organiser("", files=log("SP5ZZD", station="SP2ZZC")))[ORGANISER]
    assert ("that is closed" in text_of(late), desk.stored()) == (True, ["SP5ZZA"])
    for letter, text in ((early, "ok"), (late, "ok"), (question, "The voyage")):
        receive(gmail(ORGANISER, text=text, reply_to=letter))
    assert desk.stored() == ["SP5ZZA", "SP5ZZB", "SP5ZZC", "SP5ZZD"]


def test_a_listener_need_not_say_twice_who_they_are(desk):
    [blank] = desk.receive(gmail(LISTENER, "SWL SP9-1234", files=PDF))[LISTENER]
    [request] = desk.receive(gmail(LISTENER, text=f"Przesyłam nasłuchy:\n{HEARD}", reply_to=blank))[ORGANISER]
    assert "the log of the listener SP9-1234" in text_of(request)
    [question] = desk.receive(gmail(BOB, "Application", HEARD))[BOB]
    [request] = desk.receive(press(BOB, question, "SWL", text="SP9-2222"))[ORGANISER]
    assert "the log of the listener SP9-2222" in text_of(request)


def test_an_invitation_says_where_to_write_the_reference(desk):
    desk.site.event(EVENT + '[references]\nfrom = ["MY_SIG_INFO", "COMMENT"]\nlike = ["ZS-###", "!ZS-9*"]')
    [invitation] = desk.receive(desk.from_organiser(f"invite SQ8ZZB {BOB} English"))[BOB]
    assert "column MY_SIG_INFO or COMMENT. Its form is ZS-### (except ZS-9…; # is any digit)." in text_of(invitation)


@pytest.mark.parametrize(("collected", "told"), [("2025-04-26T03:00", [ANNA]), ("2025-04-29", [ORGANISER, ANNA])])
def test_a_log_that_came_on_the_last_day_is_stored_unless_the_pass_is_days_late(desk, collected, told):
    desk.site.event(EVENT + "[results]\nfinal = 2025-04-25\n")
    _, receipt = desk.approve(gmail(ANNA, "log", files=log("SP5ZZA")), ANNA)
    message = gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt)
    assert list(desk.receive(message, now=collected, arrived="2025-04-25T23:59")) == told
    assert ("SP5ZZB" in desk.stored()) == (told == [ANNA])


def test_a_kept_log_is_taken_up_when_a_correction_gives_it_to_a_station(desk):
    _, receipt = desk.approve(gmail(ANNA, "log", files=log("SP5ZZA")), ANNA)
    desk.receive(gmail(ANNA, files=log("SP5ZZB", day=13, station="SP8KZZ"), reply_to=receipt))
    assert desk.stored() == ["SP5ZZA"]
    credit = '[[credit]]\nlogged = "SP8KZZ"\nstation = "SQ8ZZA"\nreason = "The club\'s computer"\n'
    desk.site.write("events/voyage/corrections.toml", credit)
    assert "if that log waits in the mailbox" in desk.site.run("check", "--now", "2025-04-20").stderr
    assert (list(desk.receive()), desk.stored(), desk.state.open_tickets()) == ([ANNA], ["SP5ZZA", "SP5ZZB"], [])


@pytest.mark.parametrize(
    ("scanner", "scanned", "dated"),
    [(LISTENER, "2025-04-24", "2025-04-24"), (BOB, "2025-04-24", "2025-04-27"), (LISTENER, "2025-04-01", "2025-04-27")],
)
def test_typed_lines_have_the_date_of_the_listeners_own_scan_but_only_once(desk, scanner, scanned, dated):
    rules = desk.site.event(EVENT + "[swl]  # as in the rule sheet\ndeadline = 2025-04-25\n")
    desk.receive(gmail(scanner, "SWL SP9-1234", files=PDF), now=scanned)
    receive = partial(desk.receive, now="2025-04-27")
    [request] = receive(gmail(LISTENER, "SWL SP9-1234", HEARD))[ORGANISER]
    assert ("came after" in text_of(request), "as on time" in text_of(request)) == (dated != "2025-04-24", False)
    [receipt] = receive(gmail(ORGANISER, text="ok", reply_to=request))[LISTENER]
    assert all(part in rules.read_text("utf-8") for part in ("# as in the rule sheet", f"SP9-1234 = {dated}"))
    [answer] = receive(gmail(LISTENER, text=HEARD.replace("-12", "-13"), reply_to=receipt))[LISTENER]
    assert ("The earlier application still counts." in text_of(answer)) == (dated == scanned)
