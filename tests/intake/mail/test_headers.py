"""Who wrote a message, and what the provider says of that. The providers' headers follow chatmail's samples."""

import pytest

from site_builder.config.inbox import Inbox
from site_builder.intake.mail.incoming import read_message
from tests.intake.mail.programs import gmail

ANNA = "anna@private.example"
PASS, FAIL = "dmarc=pass header.from=private.example", "dmarc=fail (p=NONE) header.from=private.example"


@pytest.mark.parametrize(
    ("header", "sender"),
    [
        (f"Anna [SP5ZZA] <{ANNA}>", ANNA),
        (f"Anna: SP5ZZA; op. <{ANNA}>", ANNA),
        (f"Anna :-) <{ANNA}>", ANNA),
        (f"{ANNA} <{ANNA}>", ANNA),
        (f"boss@private.example <{ANNA}>", ANNA),
        (f"{ANNA} (boss@private.example)", ANNA),
        (f'"<boss@private.example>" <{ANNA}>', ANNA),
        ("=?utf-8?B?QW5uYSA8YW5uYUBwcml2YXRlLmV4YW1wbGU+?=", ANNA),
        ("anna@Żółw.example", "anna@xn--w-uga1v8h.example"),
        ("<anna@straße.example>", "anna@xn--strae-oqa.example"),
        ("Żaneta <żaneta@private.example>", "żaneta@private.example"),
        (f"<boss@private.example>\nFrom: <{ANNA}>", ""),
    ],
)
def test_an_odd_from(header, sender):
    assert read_message(gmail(ANNA, headers={"From": header})).sender == sender


@pytest.mark.parametrize(
    ("headers", "sender", "is_robot"),
    [
        ({"From": "Logger <noreply@logger.example>", "Reply-To": ANNA}, ANNA, True),
        ({"From": "do_not_reply@logger.example"}, "do_not_reply@logger.example", True),
        ({"From": "Anna via Club <club@list.example>", "List-ID": "<c>", "X-Original-From": ANNA}, ANNA, True),
        ({"From": "club@list.example", "List-Post": "<mailto:club@list.example>", "Reply-To": ANNA}, ANNA, True),
        ({"List-ID": "<c>", "Reply-To": "club@list.example"}, ANNA, True),
        ({"Reply-To": "boss@private.example"}, ANNA, False),
    ],
)
def test_the_person_behind_a_robot_gives_no_orders(headers, sender, is_robot):
    message = read_message(gmail(ANNA, headers=headers))
    assert (message.sender, message.is_robot, message.is_away) == (sender, is_robot, False)


@pytest.mark.parametrize(
    ("subject", "text", "files", "is_away"),
    [
        ("Autoodpowiedź: Log", "", {}, True),
        ("Automatic reply: Log", "ok", {}, True),
        ("Abwesenheitsnotiz", "", {}, True),
        ("Re: Log", "Hello,\n\nI am out of the office until 20 May.\n\nAnna", {}, True),
        ("Re: Log", "Dzień dobry,\nprzebywam na urlopie do 20 maja.", {}, True),
        ("Re: Log", "ok\n\nI am out of the office until 20 May.", {}, False),
        ("Re: Log", "I am away until 20 May. Can it wait?", {}, False),
        ("Re: Log", "I am on holiday until 20 May.", {"a.adi": "<EOH>"}, False),
        ("Automobile club award", "", {}, False),
    ],
)
def test_an_out_of_office_reply_needs_no_header(subject, text, files, is_away):
    message = read_message(gmail(ANNA, subject, text, files))
    assert (message.is_away, message.is_robot) == (is_away, is_away)


@pytest.mark.parametrize(
    ("provider", "results", "verdict"),
    [
        ("gmail.com", [f"mx.google.com;\n dkim=pass header.i=@private.example;\n {PASS}"], "vouched"),
        ("gmail.com", [f"mx.google.com; {FAIL}", f"mx.google.com; {PASS}"], "forged"),
        ("gmail.com", ["mx.google.com; spf=neutral", f"mx.google.com; {PASS}"], ""),
        ("gmail.com", ["mx.google.com; dmarc=pass header.from=other.example"], ""),
        ("gmail.com", [f"mx.google.com; arc=pass (i=1; {PASS} (x))"], ""),
        ("gmail.com", [f'mx.google.com; spf=pass (of "); {PASS} ("@other.example)'], ""),
        ("gmail.com", [f"mx.google.com.other.example; {PASS}"], ""),
        ("gmail.com", [f"mx.google.com; {PASS}", f"list.example; {FAIL}"], "vouched"),
        ("gmail.com", [], ""),
        ("yahoo.com", ["atlas2.mail.yahoo.com; dmarc=pass(p=NONE) header.from=private.example;"], "vouched"),
        ("icloud.com", ['bimi.icloud.com; bimi=skipped reason="no"', f"dmarc.icloud.com; {PASS}"], "vouched"),
        ("icloud.com", ["bimi.icloud.com; bimi=skipped", f"dmarc.icloud.com; {FAIL}"], "forged"),
        ("icloud.com", ["dmarc.icloud.com; dmarc=none", f"dmarc.icloud.com; {PASS}"], ""),
        ("fastmail.com", ["mx6.messagingengine.com; x-csa=none", f"mx6.messagingengine.com; {PASS}"], "vouched"),
        ("gmx.de", ["gmx.net; dkim=pass header.i=@private.example"], ""),
        ("gmx.de", ["gmx.net; dkim=fail header.i=@private.example"], "forged"),
        ("gmx.de", ["gmx.net; spf=fail; dkim=pass header.i=@private.example"], ""),
        ("example.org", [f"mx.google.com; {PASS}"], ""),
        ("example.org", [f"mail.example.org; {FAIL}"], "forged"),
    ],
)
def test_only_the_providers_own_verdict_counts(provider, results, verdict):
    inbox = Inbox(address=f"awards@{provider}", imap="imap://127.0.0.1", smtp="smtp://127.0.0.1")
    head = "".join(f"Authentication-Results: {each}\r\n" for each in results).encode()
    message = read_message(head + gmail(ANNA), checker=inbox.checker)
    assert (message.vouched, message.forged) == (verdict == "vouched", verdict == "forged")


def test_a_clubs_own_domain_at_a_known_provider_is_checked_by_it():
    inbox = Inbox(address="awards@club.example", imap="imap.gmail.com", smtp="smtp.gmail.com")
    assert inbox.checker == Inbox(address="awards@gmail.com").checker is not None
