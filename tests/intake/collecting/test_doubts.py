"""Messages that could end up under the wrong station, event or date, or be missed."""

from email.message import EmailMessage

import pytest

from tests.intake.collecting.club import ANNA, BOB, LISTENER, ORGANISER, code_of, log
from tests.intake.mail.programs import gmail, text_of
from tests.sites import EVENT, qso

HEARD = "2025-04-12 10:00 40m SSB SQ8ZZA SP5ZZA\n2025-04-13 10:00 40m SSB SQ8ZZA SP5ZZB"


@pytest.fixture(autouse=True)
def english(club):
    club.in_english()


def rules_of(club):
    return (club.site.root / "events/voyage/event.toml").read_text("utf-8")


def test_bare_messages_with_only_the_subject_or_only_the_thread(club):
    def bare(sender, subject, text, call=None, **headers):
        message = EmailMessage()
        for name, value in {"From": sender, "Subject": subject, **headers}.items():
            message[name.replace("_", "-")] = value
        message.set_content(text)
        if call:
            message.add_attachment(qso(call).encode(), "application", "octet-stream", filename="log.adi")
        return message.as_bytes()

    [request] = club.collect(bare(ANNA, "voyage SQ8ZZA", "Hello", "SP5ZZA"))[ORGANISER]
    [receipt] = club.collect(bare(ORGANISER, "", "ok", In_Reply_To=request["Message-ID"]))[ANNA]
    club.collect(bare(ANNA, f"Re: {receipt['Subject']}", "", "SP5ZZB"))
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]


def test_a_file_that_is_named_after_another_station_gets_a_question(club):
    receipt, records = club.approve_anna(), qso("SP5ZZB", "2025-04-13 10:00", station=None)
    [question] = club.collect(gmail(ANNA, files={"SP2ZZC.adi": records}, reply_to=receipt))[ANNA]
    assert "by its name or its header, this is the log of SP2ZZC" in text_of(question)
    club.collect(gmail(ANNA, text="Oh, sorry", reply_to=question))
    assert club.stored() == ["SP5ZZA"]
    club.collect(gmail(ANNA, text="It is SQ8ZZA", reply_to=question))
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]


def test_a_code_changes_a_finished_event_only_with_approval(club):
    club.site.event(EVENT.replace("2025", "2024").replace("The voyage", "Old").replace("Rejs", "Old"), "old")
    last_year = qso("DL0OLD", "2024-04-12 10:00")
    receipt = club.approve(gmail(ANNA, files={"all.adi": last_year + qso("SP5ZZA")}))
    club.collect(gmail(ANNA, text="replace", files={"all.adi": last_year + qso("SP5ZZB")}, reply_to=receipt))
    assert (club.stored("old"), club.stored()) == ([], ["SP5ZZB"])
    [request] = club.collect(gmail(ANNA, files={"old.adi": last_year}, reply_to=receipt))[ORGANISER]
    assert (club.stored("old"), "that is closed" in text_of(request)) == ([], True)
    club.collect(gmail(ORGANISER, text="ok", reply_to=request))
    club.collect(gmail(ANNA, files={"old.adi": qso("DL1OLD", "2024-04-13 10:00")}, reply_to=receipt))
    assert club.stored("old") == ["DL0OLD", "DL1OLD"]


def test_an_application_that_is_forwarded_in_the_text_keeps_its_date_and_its_writer(club):
    def forward(listener, day):
        head = f"---------- Forwarded message ---------\nFrom: Jan <{LISTENER}>\nDate: {day} Apr 2025 at 20:15\n"
        return gmail(ORGANISER, "Fwd: application", f"{head}Subject: {listener}\n\n{HEARD}")

    club.site.log(qso("SP5ZZA"), qso("SP5ZZB", "2025-04-13 10:00"))
    answer = club.approve(forward("SP9-1111", 25), ORGANISER, now="2025-04-28")
    assert all(fact in text_of(answer) for fact in ("dated 2025-04-25 20:15", f"sent to {LISTENER}"))
    late = forward("SP9-2222", 26).replace(b"Fwd: application", f"Fwd: {code_of(answer)}".encode())
    assert list(club.collect(late, now="2025-04-28")) == [ORGANISER]
    assert "SP9-1111 = 2025-04-25\nSP9-2222 = 2025-04-26" in rules_of(club)
    club.site.write("events/voyage/issued.csv", "award,number,callsign,issued_on\nmain,1,SP9-1111,2025-04-28\n")
    [(address, [diploma])] = club.collect(now="2025-04-29").items()
    assert (address, diploma["Subject"], diploma["Content-Language"]) == (
        LISTENER,
        "Diploma for SP9-1111: The voyage",
        "en",
    )


def test_a_listener_who_answers_a_question_after_the_deadline_is_in_time(club):
    files = {"log.txt": HEARD}
    [question] = club.collect(gmail(LISTENER, "my log", files=files), now="2025-04-25")[LISTENER]
    club.approve(gmail(LISTENER, text="SP9-1234", files=files, reply_to=question), LISTENER, now="2025-04-27")
    assert "SP9-1234 = 2025-04-25" in rules_of(club)


def test_logs_are_taken_out_of_the_spam_folder_once_and_the_test_tells_of_the_rest(club):
    club.imap.create("Spam")
    receipt = club.approve_anna()
    for message in (
        gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt),
        gmail(LISTENER, "voyage SP9-1234", HEARD),
        gmail(BOB, "Invoice INV-12345", files=log("SP5ZZF")),
        gmail(BOB, "Cheap antennas for SQ8ZZA"),
    ):
        club.receive(message, folder="Spam")
    assert sorted(club.collect()) == [ANNA, BOB, ORGANISER, LISTENER]
    assert (club.stored(), club.count("Spam"), club.count()) == (["SP5ZZA", "SP5ZZB"], 1, 1)
    club.imap.copy("1", "Spam")
    club.collect()
    result = club.run("--test")
    assert (result.exit_code, "the spam folder has 2 messages" in result.stderr) == (0, True)


def test_whose_log_it_is_in_an_open_event(club):
    rules = EVENT.replace("[stations]", '[stations]\ndanish = ["OZ*"]').replace("The voyage", "Viking Hunter")
    club.site.event(rules + '\n[claims]\nstations = ["danish"]\n')
    calls = ("OZ1ZZD", "F1ZZA", "F2ZZA")
    table = "Date,Time,Call,Band,Mode\n2025-04-12,10:00,OZ1ZZD,40m,SSB\n"
    asked = [
        ("voyage DL1ZZB", log(*calls, station="DL1ZZB"), "DL1ZZB", True),
        ("voyage DL2ZZB", {"log.csv": table}, "DL2ZZB", True),
        ("Viking Hunter OZ2ZZE", log(*calls, station=None), "OZ2ZZE", False),
    ]
    requests = club.collect(*(gmail(BOB, subject, files=files) for subject, files, *_ in asked))[ORGANISER]
    found = [(each["Subject"].split()[4], "of the hunter" in text_of(each)) for each in requests]
    assert found == [(f"{call}?", is_hunter) for _, _, call, is_hunter in asked]
