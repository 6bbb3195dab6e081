"""What each kind of message leads to, as one table and with no server."""

import copy

from site_builder.intake.collecting import deciding
from tests.intake.collecting.club import ANNA, BOB, LISTENER, ORGANISER, code_of, log
from tests.intake.collecting.desk import link_in, press
from tests.intake.mail.programs import BOX, gmail, outlook, thunderbird
from tests.sites import qso

NEW = "new@private.example"
LOG, NAMELESS = log("DL1ZZB", day=13), log("DL1ZZB", day=13, station=None)
OF_B = log("DL1ZZB", station="SQ8ZZB")
LINE, HEARD = "2025-04-13 10:00 DL1ZZB 40m SSB", "2025-04-12 10:00 40m SSB SQ8ZZA SP5ZZA"
TABLE = {"a.csv": "Date;UTC;Band;Mode;Station;Worked\n2025-04-12;10:00;40m;SSB;SQ8ZZA;SP5ZZA\n"}
PDF = {"scan.pdf": b"%PDF-1.4"}
LIST = {"List-Id": "<club.example>"}


def brief(action):
    """An action in a few words."""
    claims = [fit.claim for fit in getattr(action, "fits", ())] or getattr(action, "claims", [])
    claims = [action.claim] if isinstance(action, deciding.File) else claims
    words = [type(action).__name__]
    words += [getattr(action, name, "") for name in ("awaits", "why", "history", "language")]
    words += [claim.call + ("" if claim.role == "activator" else f":{claim.role}") for claim in claims]
    words += [each.call for each in (*getattr(action, "grants", ()), *getattr(action, "invitations", ()))]
    if isinstance(action, deciding.Keep):
        words += [f"{each.call}?" for each in action.parcel.finding.candidates]
    words += ["replace"] if isinstance(action, deciding.File) and action.parcel.sent.replace else []
    return " ".join(filter(None, words))


def organisers_rows(desk, request, approved):
    def answer(text, program=gmail, **more):
        return program(ORGANISER, text=text, reply_to=request, **more)

    unclear, order = "AskAgain unclear", desk.from_organiser
    forwarded = {f"{n}.eml": gmail(f"{n}@private.example", f"SWL SP9-{n}", files=TABLE) for n in (1234, 5678)}
    return [
        (answer("ok"), "Approve"),
        (answer("Hi,\n\nZatwierdzam, dziękuję!\n\nJan", outlook), "Approve"),
        (answer("OK", thunderbird), "Approve"),
        (answer("No."), "Drop refused"),
        (answer("No objections, go ahead."), unclear),
        (answer("Ok, wait, I do not know this person. Do not accept it."), unclear),
        (answer("ok?"), unclear),
        (answer("ok\nno"), unclear),
        (answer("Ask the station first. I have looked at this log and would not say that it is ok"), unclear),
        (answer(""), unclear),
        (answer("ok", files=LOG), "AskAgain attachment"),
        (answer("ok"), {"forged": True}, "AskAgain forged"),
        (answer("ok", headers={"Auto-Submitted": "auto-replied"}), "Leave"),
        (gmail(BOB, text="ok", reply_to=request), "AskAgain other address"),
        (press(ORGANISER, request, "ok"), "Approve"),
        (press(ORGANISER, request, "no"), "Drop refused"),
        (press(ORGANISER, request, "ok", text="no"), unclear),
        (press(ORGANISER, request, "ok"), {"forged": True}, "AskAgain forged"),
        (press(NEW, request, "ok"), "AskAgain other address"),
        (gmail(ORGANISER, "Hm", link_in(request, "ok")), "Reply manual"),
        (gmail(ORGANISER, "Re: Approve the log of", "ok"), {"vouched": True}, "Reply manual"),
        (gmail(ORGANISER, text="ok", reply_to=approved), "Reply done before"),
        (gmail(ORGANISER, text="revoke", reply_to=approved), "Revoke SQ8ZZA"),
        (order("Revoke sq8zza/p."), "Revoke SQ8ZZA"),
        (order(f"revoke {ANNA}"), "Revoke SQ8ZZA"),
        (order("Revoke SQ8ZZA only if she asks"), "Reply manual"),
        (order("ok"), "Reply manual"),
        (order("Polski"), "Speak pl, Reply language"),
        (order(f"invite SQ8ZZB {BOB}\nZaproś: <{NEW}>, sp2zzc"), "Invite SQ8ZZB SP2ZZC"),
        (order(f"invite SQ8ZZB {BOB}"), {"forged": True}, "Reply manual"),
        (gmail(ORGANISER, "stations", f"invite SQ8ZZB {BOB}"), "Reply manual"),
        (gmail(BOB, desk.state.organiser_code, f"invite SQ8ZZB {BOB}"), "Reply no log"),
        (order("", files=LOG), "File SQ8ZZA"),
        (order("", "Fwd:", files=forwarded), "File SP9-1234:listener, File SP9-5678:listener"),
        (gmail(ORGANISER, "Fwd: log", files=LOG), "Request organiser SQ8ZZA"),
    ]


def activators_rows(receipt):
    def reply(text="", files=None, sender=ANNA, **more):
        return gmail(sender, text=text, files=files, reply_to=receipt, **more)

    mixed = {"all.adi": qso("DL1ZZB") + qso("DL2ZZB", station="SQ8ZZB")}
    return [
        (reply(files=LOG), "File SQ8ZZA"),
        (reply("73 Anna SP5XYZ, IC-7300, castle SP-00123", NAMELESS), "File SQ8ZZA"),
        (reply("Hello,\nreplace", LOG), "File SQ8ZZA replace"),
        (reply("Replace Monday's log", LOG), "File SQ8ZZA"),
        (reply("po polsku", LOG), "Speak pl, File SQ8ZZA"),
        (reply("Niemiecki, proszę"), "Speak de, Reply language"),
        (reply(f"Hello,\n\n{LINE}\n\n73, Anna Nowak\nSent from my iPhone"), "File SQ8ZZA"),
        (reply(f"I made one more contact late in the evening:\n{LINE}"), "Keep confirmation SQ8ZZA"),
        (reply(f"Please delete this one:\n{LINE}"), "Reply remark"),
        (reply(f"{LINE} usuń"), "Reply remark"),
        (reply("Here is my log, attached."), "Reply no log"),
        (reply(LINE.replace("DL1ZZB", "SQ8ZZB")), "File SQ8ZZA"),
        (reply("replace"), "Reply no log"),
        (reply(files=PDF), "Reply unreadable"),
        (reply("This is the log of SQ8ZZB", NAMELESS), "Keep answer SQ8ZZA? SQ8ZZB?"),
        (reply(files={"SP2ZZC.adi": qso("DL1ZZB", station=None)}), "Keep answer SQ8ZZA? SP2ZZC?"),
        (reply(files=log("DL1ZZB", station="SP2ZZC")), "Request new SP2ZZC"),
        (reply(files=LOG | {"b.adi": qso("DL1ZZB", station="SP2ZZC")}), "Request new SP2ZZC, File SQ8ZZA"),
        (reply(files=mixed), "File SQ8ZZA"),
        (reply(files=log("DL1ZZB", station="SQ8ZZX")), "Keep station SQ8ZZX"),
        (reply(files={"a.adi": qso("DL1ZZB", "2024-01-01 10:00")}), "Keep answer SQ8ZZA"),
        (reply("replace", LOG, NEW), "Request another's code SQ8ZZA"),
        (reply(files=LOG), {"forged": True}, "Keep confirmation SQ8ZZA"),
        (reply(files=LOG, headers=LIST), "File SQ8ZZA"),
        (reply("I am away", PDF), {"is_away": True, "is_robot": True}, "Leave"),
        (gmail(ANNA, f"log {code_of(receipt).lower()}", files=LOG), "File SQ8ZZA"),
        (gmail(ANNA, "log", files=LOG), "Keep confirmation SQ8ZZA"),
        (gmail(ANNA, "log", files=NAMELESS), "Keep confirmation SQ8ZZA"),
        (gmail(ANNA, "log", files=LOG), {"vouched": True}, "File SQ8ZZA"),
        (gmail(ANNA, "log", "Attached."), "Reply no log"),
        (press(ANNA, receipt, "undo"), "Undo"),
        (press(BOB, receipt, "undo"), "Reply other address"),
        (press(ANNA, receipt, "undo"), {"forged": True}, "Reply other address"),
        (press(ANNA, receipt, "undo", headers={"Auto-Submitted": "auto-generated"}), "Leave"),
        (reply(f"mailto:{BOX}?subject={link_in(receipt, 'undo')}"), "Reply no log"),
    ]


def strangers_rows():
    def first(subject, text="", files=None, **more):
        return gmail(NEW, subject, text, files, **more)

    listener, anyone = "Request new SP9-1234:listener", "Keep answer SQ8ZZA? SQ8ZZB? SP2ZZC?"
    hunters = log("SQ8ZZA", "SQ8ZZB", station="DL1ZZB")
    return [
        (first("log", files=LOG), "Request new SQ8ZZA"),
        (first("log", files=LOG), {"vouched": True}, "Request new SQ8ZZA"),
        (first("log", files=LOG), {"forged": True}, "Request forged SQ8ZZA"),
        (first("log", files=LOG, headers=LIST), "Request new SQ8ZZA"),
        (first("log", files=LOG), {"is_bounce": True}, "Leave"),
        (gmail(BOB, "day two", files=OF_B), "Keep turn SQ8ZZB"),
        (first("my log", "This is the log of SQ8ZZA.", NAMELESS), "Request new SQ8ZZA"),
        (first("my log", files=NAMELESS), anyone),
        (
            first("logs", files={"a.adi": qso("DL1ZZB"), "b.adi": qso("F5ZZF", station="SP2ZZC")}),
            "Request new SQ8ZZA SP2ZZC",
        ),
        (first("Log", files={"DL-02335_SQ8ZZA.adi": qso("DL1ZZB", station=None)}), "Request new SQ8ZZA"),
        (first("SQ8ZZA from park SP-0123", files=NAMELESS), "Request new SQ8ZZA"),
        (first("Log of SP5ZZO", files=LOG), "Request new SQ8ZZA"),
        (first("voyage SQ8ZZA", LINE), "Request new SQ8ZZA"),
        (first("voyage SQ8ZZA", files=TABLE), "Request new SQ8ZZA"),
        (first("voyage SQ8ZZX", files=NAMELESS), "Keep station SQ8ZZX"),
        (first("SWL SP9 1234", files=TABLE), listener),
        (first("SQ8ZZA SP9-1234", files=TABLE), listener),
        (first("Application", "My SWL log. 73 Jan SP9-1234", TABLE), listener),
        (first("application", files={"SP9-1234.csv": TABLE["a.csv"]}), listener),
        (first("voyage SP9-1234", f"Dzień dobry, przesyłam nasłuchy:\n{HEARD}\nPozdrawiam, Jan"), listener),
        (first("voyage F-12345", HEARD), "Request new F-12345:listener"),
        (first("SQ8ZZA award, DE1ZZZ", HEARD), "Request new DE1ZZZ:listener"),
        (first("SP9-1234", f"I would like to apply for your award.\n{HEARD}"), "Keep confirmation SP9-1234:listener"),
        (first("Application", HEARD), anyone),
        (first("Application", files=TABLE), "Keep answer SQ8ZZA?"),
        (first("Diploma of SQ8ZZA", files=TABLE), "Keep answer SQ8ZZA?"),
        (first("SQ8ZZA SP9-1234", files=LOG), "Keep answer SP9-1234? SQ8ZZA?"),
        (first("SQ8ZZA", files=log("SQ8ZZA", "F1ZZA", "F2ZZA", station=None)), "Keep answer SQ8ZZA?"),
        (first("QSO with SQ8ZZA", LINE), "Keep answer SQ8ZZA?"),
        (first("voyage DL1ZZB", files=hunters), "Request new DL1ZZB:hunter"),
        (first("log", files=log("SQ8ZZA", "F1ZZA", "F2ZZA", station="DL1ZZB")), "Keep station DL1ZZB DL1ZZB?"),
        (first("Missing QSO with SQ8ZZA", LINE), "Reply remark"),
        (first("SQ8ZZA", f"I cannot find this one on your site\n{LINE}"), "Reply remark"),
        (first("Question", "When does the voyage end?"), "Reply no log"),
        (first("Application", "73 SP9-1234", PDF), "Reply unreadable"),
        (first("my log", files={"SQ8ZZA.rar": b"Rar!\x1a\x07\x01\x00"}), "Reply unreadable"),
        (first("Invoice INV-12345 of 2025", files=PDF), "Leave"),
        (first("Offer", "Invoice 2025-04-13 12:00 FV1AB 40m cable FM radio"), "Leave"),
        (first("Course", "English"), "Leave"),
        (first("News of SQ8ZZA", LINE, headers=LIST), "Leave"),
    ]


def test_what_each_message_leads_to(desk):
    approved, receipt = desk.approve(gmail(ANNA, "log", files=log("SP5ZZA")), ANNA)
    [request] = desk.receive(gmail(BOB, "log", files=OF_B))[ORGANISER]
    [question] = desk.receive(gmail(LISTENER, "Application", files=TABLE))[LISTENER]
    [confirmation] = desk.receive(gmail(ANNA, "log", files=LOG))[ANNA]
    rows = [*organisers_rows(desk, request, approved), *activators_rows(receipt), *strangers_rows()]
    rows += [
        (gmail(LISTENER, text="SWL SP9-1234", reply_to=question), "Request new SP9-1234:listener"),
        (gmail(LISTENER, text="It is SQ8ZZA", reply_to=question), "Request new SQ8ZZA"),
        (gmail(LISTENER, text="No, it is not SQ8ZZA", reply_to=question), "Keep answer SQ8ZZA?"),
        (gmail(LISTENER, text="It is the club's\n73 SQ8ZZA", reply_to=question), "Keep answer SQ8ZZA?"),
        (gmail(LISTENER, text="SP9-1234\n73\nSQ8ZZA", reply_to=question), "Request new SP9-1234:listener"),
        (press(LISTENER, question, "SQ8ZZA"), "Request new SQ8ZZA"),
        (gmail(LISTENER, text="ok", reply_to=question), "Keep answer SQ8ZZA?"),
        (
            gmail(LISTENER, text="SP9-1234", files={"b.txt": HEARD}, reply_to=question),
            "Request new SP9-1234:listener, Close",
        ),
        (gmail(ANNA, text="yes", reply_to=confirmation), "File SQ8ZZA"),
        (press(ANNA, confirmation, "ok"), "File SQ8ZZA"),
        (press(ANNA, confirmation, "no"), "Drop withdrawn"),
        (gmail(ANNA, text="What is this?", reply_to=confirmation), "Keep confirmation SQ8ZZA"),
        (gmail(ANNA, text="ok", reply_to=confirmation), {"forged": True}, "Keep confirmation SQ8ZZA"),
        (gmail(NEW, text="ok", reply_to=confirmation), "Reply no log"),
    ]
    before, wrong = copy.deepcopy(desk.state.contents), []
    for number, (raw, *marks, right) in enumerate(rows):
        found = ", ".join(map(brief, desk.decide(raw, **dict(*marks))))
        wrong += [f"row {number}: {found}, and not {right}"] if found != right else []
    assert not wrong, "\n".join(wrong)
    assert desk.state.contents == before
