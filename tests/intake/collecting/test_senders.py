"""What activators, listeners and the organiser can do by mail."""

import re

import pytest

from tests.intake.collecting.club import ANNA, BOB, LISTENER, ORGANISER, code_of, log
from tests.intake.mail.programs import BOX, PROGRAMS, gmail, outlook, text_of, thunderbird
from tests.sites import EVENT, qso

HEARD = "Date,Time,Band,Mode,Heard,Working\n2025-04-12,10:00,40m,SSB,SQ8ZZA,SP5ZZA\n"
MORE_HEARD = HEARD + "2025-04-13,10:00,40m,SSB,SQ8ZZA,SP5ZZB\n"


@pytest.fixture(autouse=True)
def english(club):
    club.in_english()


def test_a_code_works_in_the_subject_the_text_the_address_or_the_thread(club):
    receipt = club.approve_anna()
    code = code_of(receipt)
    letters = club.collect(
        gmail(ANNA, f"log {code.lower()}", files=log("SP5ZZB", day=13)),
        outlook(ANNA, "log", f"Mój kod: {code}", log("SP5ZZC", day=14)),
        gmail(ANNA, "log", files=log("SP5ZZD", day=15), headers={"To": BOX.replace("@", f"+{code}@")}),
        thunderbird(ANNA, "a subject of my own", files=log("SP5ZZE", day=16), reply_to=receipt),
    )
    assert club.stored() == ["SP5ZZA", "SP5ZZB", "SP5ZZC", "SP5ZZD", "SP5ZZE"]
    assert {address: len(own) for address, own in letters.items()} == {ANNA: 4}
    assert (club.count(), club.count("Awardsite-done")) == (0, 6)


def test_a_code_is_for_one_station_and_the_receipt_names_each_problem_by_line(club):
    receipt = club.approve_anna()
    records = [qso("SP5ZZB", "2025-04-13 10:00"), qso("SP5ZZC", station="SQ8ZZB"), qso("SP5ZZD", time_on="9999")]
    [answer] = club.collect(gmail(ANNA, files={"day.adi": "<EOH>\n" + "".join(records)}, reply_to=receipt))[ANNA]
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]
    assert "day.adi, line 3: this contact is SQ8ZZB's and not SQ8ZZA's" in text_of(answer)
    assert "day.adi, line 4: a record was skipped because of an unreadable time" in text_of(answer)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_log_typed_into_a_reply(club, program):
    text = "Hello,\n\n" + qso("SP5ZZB", "2025-04-13 10:00") + qso("SP5ZZC", "2025-04-13 10:01") + "\n73"
    club.collect(program(ANNA, text=text, reply_to=club.approve_anna()))
    assert club.stored() == ["SP5ZZA", "SP5ZZB", "SP5ZZC"]


def test_replacing_takes_out_only_the_senders_own_contacts(club):
    receipt = club.approve_anna("SP5ZZA", "SP5ZZX")
    club.approve(gmail(BOB, "SQ8ZZA, second operator", files=log("SP5ZZB", day=13)), BOB)
    club.collect(gmail(ANNA, text="Replace SP5ZZX with SP5ZZY", files=log("SP5ZZY", day=14), reply_to=receipt))
    assert club.stored() == ["SP5ZZA", "SP5ZZB", "SP5ZZX", "SP5ZZY"]
    club.collect(gmail(ANNA, text="replace", files={"empty.adi": ""}, reply_to=receipt))
    assert len(club.stored()) == 4
    [answer] = club.collect(thunderbird(ANNA, text="Zastąp", files=log("SP5ZZA"), reply_to=receipt))[ANNA]
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]
    assert "Removed: 2." in text_of(answer)


def test_a_replacement_that_has_waited_spares_what_came_after_it(club):
    receipt = club.approve_anna()
    [request] = club.collect(gmail(ANNA, "log", "replace", log("SP5ZZB", day=13)), now="2025-04-20T13:00")[ANNA]
    club.collect(gmail(ANNA, files=log("SP5ZZC", day=14), reply_to=receipt), now="2025-04-20T14:00")
    [answer] = club.collect(gmail(ANNA, text="ok", reply_to=request), now="2025-04-20T15:00")[ANNA]
    assert club.stored() == ["SP5ZZA", "SP5ZZB", "SP5ZZC"]
    assert code_of(answer) == code_of(receipt)


def test_an_approval_needs_the_organisers_address_and_a_clear_word(club):
    [first] = club.collect(gmail(ANNA, files=log("SP5ZZA")))[ORGANISER]
    letters = club.collect(
        gmail(BOB, text="ok", reply_to=first),
        gmail(ORGANISER, text="OK1ZZZ says it is fine", reply_to=first),
        gmail(ORGANISER, text="OK, I am away", reply_to=first, headers={"Auto-Submitted": "auto-replied"}),
    )
    assert (club.stored(), list(letters)) == ([], [ORGANISER])
    assert BOB in text_of(letters[ORGANISER][0])
    [refusal] = club.collect(gmail(ORGANISER, text="no", reply_to=first))[ANNA]
    assert "did not accept" in text_of(refusal)
    again = [gmail(ORGANISER, text="ok", reply_to=letters[ORGANISER][1]) for _ in range(2)]
    assert len(club.collect(*again)[ANNA]) == 1
    assert club.stored() == ["SP5ZZA"]


@pytest.mark.parametrize("answered", ["request", "manual", "new message"])
def test_the_organiser_revokes_a_code(club, answered):
    receipt = club.approve_anna()
    [request] = (letter for letter in club.smtp.letters if letter["To"] == ORGANISER)
    [manual] = club.collect(gmail(BOB, "revoke", "revoke SQ8ZZA", headers={"From": ORGANISER}))[ORGANISER]
    assert list(club.collect(gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt))) == [ANNA]
    order = {
        "request": gmail(ORGANISER, text="revoke", reply_to=request),
        "manual": outlook(ORGANISER, text="Cofnij SQ8ZZA", reply_to=manual),
        "new message": gmail(ORGANISER, code_of(manual), "revoke sq8zza/p."),
    }[answered]
    assert ANNA in text_of(club.collect(order)[ORGANISER][0])
    letters = club.collect(gmail(ANNA, files=log("SP5ZZC", day=14), reply_to=receipt))
    assert "You have revoked" in text_of(letters[ORGANISER][0])
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]


def test_the_organiser_forwards_anyones_log(club):
    both = {"a.adi": log("SP5ZZA")["Jan Kowalski.adi"], "b.adi": log("SP5ZZB", station="SQ8ZZB")["Jan Kowalski.adi"]}
    [request] = club.collect(gmail(ORGANISER, "Fwd: logs", files=both))[ORGANISER]
    code = code_of(club.collect(gmail(ORGANISER, text="ok", reply_to=request))[ORGANISER][0])
    typed = f"---------- Forwarded message ---------\nFrom: <{BOB}>\n\nDate,Time,Call,Band,Mode\n"
    letters = club.collect(
        thunderbird(
            ORGANISER, f"Fwd: {code}", files={"old.eml": gmail(BOB, "SP2ZZC", files=log("SP5ZZC", station=None))}
        ),
        gmail(ORGANISER, f"Fwd: SQ8ZZB {code}", typed + "2025-04-13,10:00,SP5ZZD,40m,SSB"),
    )
    assert (club.stored(), list(letters)) == (["SP5ZZA", "SP5ZZB", "SP5ZZC", "SP5ZZD"], [ORGANISER])
    club.collect(gmail(BOB, f"Fwd: {code}", files=log("SP5ZZF", day=15)))
    assert "SP5ZZF" not in club.stored()


def test_only_the_organiser_can_pass_on_an_application_with_its_earlier_date(club):
    def forward(sender, listener):
        application = gmail(LISTENER, f"voyage {listener}", files={"heard.csv": HEARD})
        club.approve(gmail(sender, "Fwd: application", files={"a.eml": application}), sender, now="2025-04-28")

    forward(ORGANISER, "SP9-1111")
    forward(BOB, "SP9-2222")
    assert "SP9-1111 = 2025-04-12\nSP9-2222 = 2025-04-28" in (club.site.root / "events/voyage/event.toml").read_text()


def test_a_log_with_no_station_gets_a_question_and_a_word_answers_it(club):
    letters = club.collect(gmail(ANNA, "my log", "73", log("SP5ZZA", station=None)))
    [question] = letters.pop(ANNA)
    assert (letters, club.count()) == ({}, 1)
    assert "Whose log is this" in text_of(question)
    assert "--station" not in text_of(question)
    receipt = club.approve(outlook(ANNA, text="It is SQ8ZZA", reply_to=question))
    assert receipt["Subject"].startswith("Log of SQ8ZZA")
    assert club.stored() == ["SP5ZZA"]


def test_dates_that_fit_two_events_get_a_question(club):
    receipt = club.approve_anna()
    for name, day in (("spring", "05-06"), ("summer", "06-05")):
        dates = EVENT.replace("04-12", day).replace("04-20", day)
        club.site.event(dates.replace("Rejs", name).replace("The voyage", name), name)
    table = {"log.csv": "Date,Time,Call,Band,Mode\n05/06/2025,10:00,SP5ZZB,40m,SSB\n"}
    [question] = club.collect(gmail(ANNA, files=table, reply_to=receipt), now="2025-06-06")[ANNA]
    assert club.stored("spring") == club.stored("summer") == []
    club.collect(gmail(ANNA, text="Summer", reply_to=question), now="2025-06-06")
    assert (club.stored("spring"), club.stored("summer")) == ([], ["SP5ZZB"])


def test_a_hunter_mails_their_own_log(club):
    club.site.event(EVENT.replace("[stations]", '[stations]\ndanish = ["OZ*"]') + '[claims]\nstations = ["danish"]\n')
    club.site.log(qso("SP5ZZA"))
    own = log("SQ8ZZA", "OZ1ZZD", "SP2ZZC", "F1ZZA", station="SP5ZZA")
    lines = text_of(club.approve(gmail(BOB, "voyage SP5ZZA", files=own), BOB)).splitlines()
    verdicts = [line.partition(":")[0] for line in lines if line.startswith("- ")]
    assert verdicts == ["- Confirmed, 5 points", "- Claimed, 5 points", "- Not found in the activator's log"]
    assert club.stored("voyage/claims") == ["OZ1ZZD", "SP2ZZC", "SQ8ZZA"]


def test_a_log_of_an_unlisted_call_is_a_hunters_only_on_its_senders_word(club):
    own = log("SQ8ZZA", "F1ZZA", "F2ZZA", station="SP5ZZA")
    letters = club.collect(gmail(BOB, "voyage SP5ZZA", files=own))
    assert (list(letters), "log of the hunter SP5ZZA" in text_of(letters[BOB][0])) == ([BOB], True)
    [request] = club.collect(gmail(BOB, text="hunter SP5ZZA", reply_to=letters[BOB][0]))[ORGANISER]
    assert "log of the hunter SP5ZZA" in text_of(request)


def test_a_listener_may_add_lines_until_the_deadline_and_a_late_one_does_no_harm(club):
    club.site.log(qso("SP5ZZA"))
    receipt = club.approve(gmail(LISTENER, "SWL SP9-1234", files={"heard.csv": HEARD}), LISTENER)
    assert "Lines that count: 1 of 1." in text_of(receipt)
    assert list(club.collect(outlook(LISTENER, text="Thank you!", reply_to=receipt))) == [LISTENER]
    assert club.count() == 0, "thanks need no reader"
    [answer] = club.collect(gmail(LISTENER, text=MORE_HEARD, reply_to=receipt), now="2025-04-24")[LISTENER]
    assert "- Not found in the activator's log: 2025-04-13 10:00 40m SSB SQ8ZZA SP5ZZB" in text_of(answer)
    late = gmail(LISTENER, text="replace", files={"heard.csv": HEARD.replace("-12", "-14")}, reply_to=receipt)
    assert "The earlier application still counts." in text_of(club.collect(late, now="2025-04-26")[LISTENER][0])
    club.site.build()
    assert club.site.cells("contacts", "status")[-2:] == ["counted", "not_in_log"]


@pytest.mark.parametrize(
    "rules",
    [
        'swl = { deadline = 2025-04-19, received = { "SP9-1" = 2025-04-01 } }\n' + EVENT,
        "swl.deadline = 2025-04-20T11:59:00Z\n" + EVENT,
        (EVENT + "[swl]\ndeadline = 2025-04-19\n[swl.received]\nSP9-1 = 2025-04-01\n").replace("\n", "\r\n"),
        'timezone = "Pacific/Auckland"\n' + EVENT + "[swl]\ndeadline = 2025-04-20",
    ],
)
def test_lateness_is_recorded_however_the_rules_are_written(club, rules):
    club.site.event(rules)
    receipt = club.approve(gmail(LISTENER, "SP9-1234", files={"heard.csv": HEARD}), LISTENER)
    assert "The application came after the deadline" in text_of(receipt)


def test_a_diploma_goes_only_within_its_window_and_not_to_the_hidden(club, monkeypatch):
    club.site.event(EVENT + "[diplomas]\nfrom = 2025-04-22\nuntil = 2025-04-30\n")
    club.site.log(qso("SP5ZZA"), qso("SP5ZZB", "2025-04-13 10:00"))
    club.approve(gmail(LISTENER, "SP9-1234", files={"heard.csv": MORE_HEARD}), LISTENER)
    assert club.collect(now="2025-04-23") == {}, "no number is recorded"
    club.site.build(now="2025-04-23")
    assert club.collect(now="2025-04-21") == club.collect(now="2025-05-01") == {}
    settings = (club.site.root / "site.toml").read_text("utf-8")
    with monkeypatch.context() as patch:
        patch.delattr("site_builder.intake.collecting.one_pass.load_results")  # nothing is due, so nothing is scored
        club.site.write("site.toml", f'hidden = ["SP9-1234"]\n{settings}')
        assert club.collect(now="2025-04-30") == {}
    club.site.write("site.toml", settings)
    assert "Diploma number: 1" in text_of(club.collect(now="2025-04-30")[LISTENER][0])


def test_a_photo_of_a_log_is_answered_and_left_for_a_person(club):
    [answer] = club.collect(gmail(LISTENER, "voyage SP9-1234", files={"scan.pdf": b"%PDF-1.4"}))[LISTENER]
    assert "this is a PDF document" in text_of(answer)
    assert (club.count(criteria="UNSEEN"), club.collect()) == (1, {})


def test_the_logs_shape_decides_between_an_activator_and_a_listener(club):
    asked = {
        "Log of SP5ZZO": (log("SP5ZZA"), "SQ8ZZA"),
        "SQ8ZZA from park SP-0123": (log("SP5ZZA", station=None), "SQ8ZZA"),
        "SQ8ZZA award, DE1ZZZ": ({"heard.csv": HEARD}, "DE1ZZZ"),
        "SQ8ZZA SP9-4321": ({"a.csv": HEARD.replace("Heard,Working", "Stacja,Korespondent")}, "SP9-4321"),
        "application": ({"SP9-1234.csv": HEARD}, "SP9-1234"),
    }
    messages = (gmail(f"{n}{BOB}", subject, files=files) for n, (subject, (files, _)) in enumerate(asked.items()))
    requests = club.collect(*messages)[ORGANISER]
    assert [request["Subject"].split()[4] for request in requests] == [f"{call}?" for _, call in asked.values()]


def test_a_correction_finds_one_senders_log_by_the_name_that_the_organiser_is_told(club):
    club.approve(gmail(BOB, files=log("SP5ZZB", day=13)), BOB)
    club.approve_anna()
    name = re.search(r"have the name (\w+)", text_of(club.smtp.letters[-3]))[1]
    club.site.write(
        "events/voyage/corrections.toml",
        f'[[shift]]\nstation = "SQ8ZZA"\nlog = "{name}"\nhours = -2\nreason = "Local time"\n',
    )
    club.site.build()
    assert club.site.cells("contacts", "time") == ["2025-04-12T08:00Z", "2025-04-13T10:00Z"]


def test_an_event_without_listeners_says_so(club):
    club.site.event(EVENT + "[swl]\naccepted = false\n")
    table = {"a.csv": HEARD.replace("Heard,Working", "Stacja,Korespondent")}
    letters = club.collect(gmail(LISTENER, "SP9-1234", HEARD), gmail(LISTENER, "SQ8ZZA SP9-1234", files=table))
    assert list(letters) == [LISTENER]
    assert "The voyage takes no logs of listeners" in text_of(letters[LISTENER][0])


def test_an_attachment_that_was_not_read_is_named_after_the_wait_too(club):
    receipt = club.approve(outlook(ANNA, files=log("SP5ZZA") | {"day two.pdf": b"%PDF-1.4"}))
    assert "day two.pdf, line 1: this is a PDF document" in text_of(receipt)
    assert "image001" not in text_of(receipt)
