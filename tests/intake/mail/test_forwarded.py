from datetime import datetime

import pytest

from site_builder.intake.mail.incoming import read_message
from site_builder.intake.mail.message_text import original_in, read_date
from tests.intake.mail.programs import gmail

WRITER, WHEN = "jan@private.example", datetime(2025, 3, 25, 20, 15)


@pytest.mark.parametrize(
    "text",
    [
        "Tue, 25 Mar 2025 at 20:15",
        "Tue, Mar 25, 2025 at 8:15\u202fPM",
        "Tuesday, March 25, 2025 8:15:07 PM",
        "Tue, 25 Mar 2025 21:15:00 +0100 (CET)",
        "wt., 25 mar 2025 o 20:15",
        "wtorek, 25 marca 2025 20:15",
        "Di., 25. März 2025 um 20:15 Uhr",
        "mar. 25 mars 2025 à 20:15",
        "martes, 25 de marzo de 2025 8:15 p. m.",
        "martedì 25 marzo 2025 20:15",
        "вт, 25 бер. 2025 р. о 20:15",
        "25.03.2025 20:15",
        "2025-03-25 20:15",
    ],
)
def test_a_date_as_mail_programs_show_it(text):
    assert read_date(text) == WHEN


def test_a_date_that_is_not_clear_is_not_guessed():
    assert {read_date(text) for text in ("04/05/2025 20:15", "yesterday 20:15", "31.02.2025 20:15", "")} == {None}
    assert read_date("mar, 1 abr 2025 a las 12:05 a. m.") == datetime(2025, 4, 1, 0, 5)


@pytest.mark.parametrize(
    "head",
    [
        f"---------- Forwarded message ---------\nFrom: Jan <{WRITER}>\nDate: 25 Mar 2025 at 20:15\nSubject: SWL",
        f"Od: Jan [mailto:{WRITER}]\nWysłane: wtorek, 25 marca 2025 20:15\nDo: a@example.org\nTemat: SWL",
        f"Subject: \tSWL\nDate: \tTue, 25 Mar 2025 21:15:00 +0100\nFrom: \tJan <{WRITER}>",
        f"> From: a@example.org\n> Subject: Fwd: SWL\n>\n> *From:* {WRITER}\n> Subject: SWL\n> Date: 25.03.2025 20:15",
    ],
)
def test_the_headers_of_a_message_that_is_forwarded_in_the_text(head):
    earlier = "From: b@example.org\nSent: 2025-01-01 10:00"
    assert original_in(f"Please take this.\n\n{head}\n\nMy log.\n\n{earlier}") == (WRITER, "SWL", WHEN)


def test_an_attached_message_is_dated_by_its_delivery_and_not_by_its_writer():
    attached = gmail(WRITER, "SWL", headers={"Received": "by mx.example; Tue, 25 Mar 2025 13:15:00 -0700 (PDT)"})
    assert read_message(gmail("a@example.org", files={"a.eml": attached})).original == (WRITER, "SWL", WHEN)
