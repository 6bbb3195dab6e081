"""Whatever comes, and in whatever order: each message is filed, answered, or named in the daily letter."""

import random
import re
from email import message_from_bytes
from email.utils import parseaddr

from site_builder.intake.collecting import outbox
from site_builder.intake.collecting.orders import said_in
from tests.intake.collecting.club import ANNA, BOB, LISTENER, ORGANISER
from tests.intake.collecting.desk import link_in
from tests.intake.mail.programs import PROGRAMS, text_of
from tests.sites import qso

SUBJECTS = ["log", "voyage SQ8ZZA", "SQ8ZZB", "SWL SP9-1234", "Question", "Offer"]
TEXTS = ["", "73", "ok", "no", "No objections.", "replace", "stop", "revoke", "Polski", "SQ8ZZA", "Where is it?"]
TEXTS += [f"invite SQ8ZZB {BOB}", "2025-04-12 10:00 40m SSB SQ8ZZA SP5ZZA", "Delete\n2025-04-12 10:00 SP5ZZA 40m SSB"]
HEADERS = [{}] * 8 + [{"List-Id": "<club.example>"}, {"Auto-Submitted": "auto-replied"}, {"Return-Path": "<>"}]


def random_message(chance, number, letters):
    """Returns the message, and the one contact that only its log has."""
    answered = chance.choice(letters[-8:]) if letters and chance.random() < 0.6 else None
    sender = chance.choice([ANNA, BOB, LISTENER, ORGANISER, f"stranger{number}@private.example"])
    subject, call = chance.choice(SUBJECTS), f"DL{number % 10}Z{chr(65 + number // 10)}Z"
    if answered:
        sender, subject = str(answered["To"]) if chance.random() < 0.9 else sender, f"Re: {answered['Subject']}"
        if "mailto:" in text_of(answered) and chance.random() < 0.4:
            subject, answered = link_in(answered, ""), None
    station = chance.choice(["SQ8ZZA", "SQ8ZZA", "SQ8ZZB", "SQ8ZZX", None])
    log = {"log.adi": qso(call, chance.choice(["2025-04-13 10:00"] * 5 + ["2020-01-01 10:00"]), station=station)}
    files = chance.choice([log, log, None, None, None, {"scan.pdf": b"%PDF-1.4"}, {"log.adi": "nothing"}])
    program, headers = chance.choice(PROGRAMS), chance.choice(HEADERS)
    return program(sender, f"{subject} #{number}#", chance.choice(TEXTS), files, answered, headers), call


def test_every_message_is_filed_answered_or_named_in_the_daily_letter(club, monkeypatch):
    monkeypatch.setitem(outbox.A_DAY_FOR_ONE, "stranger", 3)
    chance, letters = random.Random(24), club.smtp.letters
    club.approve_anna()
    club.with_daily_letters()
    untold = {}
    for batch in range(10):
        for number in range(6 * batch, 6 * batch + 6):
            raw, call = random_message(chance, number, letters)
            club.receive(raw, now := f"2025-04-{20 + batch // 2}T{8 + batch % 2:02}:00")
            untold[number] = message_from_bytes(raw), call
        club.collect(now=now)
        stored = club.stored()
        untold = {number: each for number, each in untold.items() if each[1] not in stored}
    club.collect(now="2025-04-25T08:00")

    answered = {letter["In-Reply-To"] for letter in letters}
    daily = [each for each in letters if each["Message-ID"].startswith("<daily.")]
    for number, (message, _) in untold.items():
        # Twelve messages come on a day, and the letter of that morning or the next tells of them.
        days = [f"{20 + number // 12 + later} " for later in (0, 1)]
        text = "\n".join(text_of(each) for each in daily if any(day in each["Subject"] for day in days))
        # A log that waits is named by its address, and the organiser's plain answer by the log that it decided.
        waits = "log.adi" in message.as_string() and parseaddr(message["From"])[1] in text
        decided = re.search(r"(?:Approve the log of|^ok) ([\w-]+)", message["Subject"])
        is_named = f"#{number}#" in text or waits or (decided and f"- {decided[1]}" in text)
        assert message["Message-ID"] in answered or is_named, message["Subject"]
    # A quotation that is not marked as one must give no order.
    assert not any(said_in(text_of(letter)).orders for letter in letters)
