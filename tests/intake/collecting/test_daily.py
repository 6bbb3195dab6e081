"""The organiser's daily letter, and the reminders to activators."""

import re
from datetime import date, datetime

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from site_builder.config.loading import load_site
from site_builder.intake.collecting.daily.letter import MOST_LINES, Report, daily_letter
from site_builder.intake.collecting.daily.quiet_stations import is_last_reminder_due
from site_builder.intake.collecting.letter_writer import LetterWriters
from site_builder.intake.collecting.notes import News
from site_builder.problems import Problems
from site_builder.rules.awaited_logs import is_quiet
from tests.intake.collecting.club import ANNA, BOB, ENGLISH_SITE, ORGANISER
from tests.intake.mail.programs import gmail, text_of
from tests.sites import EVENT, REPOSITORY, qso

TEN_DAYS = """
title = "The voyage"
start = 2025-04-12
end = 2025-04-21
results.final = 2025-04-30
stations.members = ["SQ8ZZA", "SQ8ZZB", "SQ8ZZC"]
points = [{ value = 10 }]
awards = [{ id = "main", title = "Award" }]
"""


def dailies(letters):
    return [each for each in letters.get(ORGANISER, ()) if each["Message-ID"].startswith("<daily.")]


def test_only_the_first_pass_after_six_writes_and_only_if_there_is_news(club):
    club.with_daily_letters()
    assert club.collect(now="2025-04-12T07:00") == {}
    club.receive(gmail(BOB, "Question"), "2025-04-12T19:00")
    times = ("2025-04-13T05:00", "2025-04-13T07:00", "2025-04-13T20:00", "2025-04-14T07:00")
    assert [len(dailies(club.collect(now=now))) for now in times] == [0, 1, 0, 0]


def test_days_on_which_no_letter_can_go_make_one_letter_and_lose_no_news(club):
    club.with_daily_letters()
    club.smtp.refuse_data = "451 4.3.0 Later"
    for day in (12, 13, 14):
        club.collect(gmail(BOB, f"Question {day}"), now=f"2025-04-{day}T07:00")
    club.smtp.refuse_data = None
    texts = [text_of(each) for day in (15, 16) for each in dailies(club.collect(now=f"2025-04-{day}T07:00"))]
    assert [re.findall(r"Question (\d+)", text) for text in texts] == [["12"], ["13", "14"]]


def test_what_needs_a_person_comes_first_and_a_station_has_one_line(site):
    site.write("site.toml", ENGLISH_SITE)
    writer = LetterWriters(load_site(site.root, Problems())).organiser()
    filed = {"kind": "filed", "call": "SQ8ZZA", "event": "voyage"}
    news = [News(**filed, added=3), News(**filed, added=1, changed=1, removed=9, address=ANNA)]
    news += [News(kind="left", address=f"{number}@spam.example") for number in range(MOST_LINES)]
    news += [News(kind="left", address=BOB, subject="Help", answered=True), News(kind="refused", call="SQ8ZZB")]
    letter = daily_letter(writer, Report(news), date(2025, 4, 13))
    inbox, removed, refused, arrived, _ = letter.text.split("\n\n")
    assert letter.subject == "Daily report, 13 April 2025: please take a look"
    assert (inbox.split("\n")[1], inbox.split("\n")[-1]) == (f"- {BOB}, “Help”", "- And 1 more.")
    assert removed.endswith(f"- SQ8ZZA, {ANNA}: 9 contacts (replaced by a new log)")
    assert refused.endswith("- SQ8ZZB\n  You refused it.")
    assert arrived == "These logs came in:\n- SQ8ZZA: 4 new contacts, 1 correction"
    assert daily_letter(writer, Report(news[:1]), date(2025, 4, 13)).subject == "Daily report, 13 April 2025"
    assert daily_letter(writer, Report(backlog=3), date(2025, 4, 13)) is None


def test_when_a_station_is_quiet(site):
    pause = "breaks = [{ start = 2025-04-14, end = 2025-04-18 }]\n"
    events = {}
    for name, text in {"plain": EVENT, "with a break": pause + EVENT}.items():
        site.event(text)
        [events[name]] = load_site(site.root, Problems()).events
    cases = [
        # the event, and the days of the last contact, of the last log and of today
        ("plain", None, None, 14, False),
        ("plain", None, None, 15, True),
        ("plain", 12, None, 14, False),
        ("plain", 12, 12, 16, True),
        ("plain", 12, 15, 16, False),
        ("plain", 12, 18, 22, True),
        ("plain", 12, 21, 28, False),
        ("plain", 19, None, 28, False),
        ("with a break", 13, None, 18, False),
        ("with a break", 13, None, 20, True),
    ]
    for name, *days, quiet in cases:
        assert is_quiet(events[name], *(day and datetime(2025, 4, day, 12) for day in days)) == quiet, (name, days)


@pytest.mark.parametrize(("first", "final", "day"), [(10, 20, 18), (10, 13, 12), (10, 11, 11), (10, 10, 11)])
def test_the_day_of_the_last_reminder(first, final, day):
    first, final = date(2025, 5, first), date(2025, 5, final)
    assert next(each for each in range(1, 31) if is_last_reminder_due(date(2025, 5, each), first, final)) == day
    assert not is_last_reminder_due(date(2025, 5, 30), first, None)


@pytest.mark.parametrize("code", ["pl", "de", "fr", "es", "it", "uk"])
def test_every_phrase_is_translated(code):
    folder = REPOSITORY / "site_builder/intake/collecting/daily"
    found = extract_from_dir(folder, keywords={"say": (2,), "say_count": (2, 3)})
    with (REPOSITORY / f"themes/default/locales/{code}/daily.po").open("rb") as file:
        phrases = {message.id: message.string for message in read_po(file, abort_invalid=True) if message.id}
    assert phrases.keys() == {phrase for _, _, phrase, _, _ in found}
    for english, translation in phrases.items():
        assert set(re.findall(r"%\(\w+\)s", str(translation))) == set(re.findall(r"%\(\w+\)s", str(english)))


def test_logs_that_lack_references_are_asked_for_once_and_can_be_mailed_again(club):
    club.site.event(TEN_DAYS)
    club.in_english()
    club.with_daily_letters()
    files = {"log.adi": qso("DL1ZZB", comment="Zofia ZS-001") + qso("DL1ZZC", comment="Zofia")}
    receipt = club.approve(gmail(ANNA, "voyage SQ8ZZA", files=files), now="2025-04-12T18:00")
    club.site.event(
        TEN_DAYS + 'contacts.repeat = ["reference"]\nreferences = { from = ["COMMENT"], like = ["ZS-###"] }'
    )
    texts = ["".join(map(text_of, dailies(club.collect(now=f"2025-04-{day}T07:00")))) for day in (13, 14)]
    assert "These logs must be sent again:\n- The log of SQ8ZZA was stored before" in texts[0] and not texts[1]
    [again] = club.collect(gmail(ANNA, receipt["Subject"], files=files), now="2025-04-14T09:00")[ANNA]
    assert "DL1ZZB 40m SSB → 2025-04-12 10:00 DL1ZZB 40m SSB (ZS-001)" in text_of(again)
    assert "log.adi, line 2: a contact names no reference" in text_of(again) and "Zofia" not in text_of(again)
