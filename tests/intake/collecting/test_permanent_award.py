"""The mailbox of a club with an award that has no end."""

import os
from datetime import datetime

from site_builder.config.loading import load_site
from site_builder.intake.collecting.daily.quiet_stations import quiet_stations
from site_builder.intake.collecting.daily.report import _local
from site_builder.intake.collecting.one_pass import collect_once
from site_builder.problems import Problems
from tests.filing.stored import stored_calls
from tests.intake.collecting.club import ANNA, BOB, log
from tests.intake.mail.programs import gmail, text_of
from tests.sites import PERMANENT

PUBLIC = "all your contacts since 10 May 1996 become public"


def test_activators_are_told_once_what_becomes_public(desk):
    _, before = desk.approve(gmail(ANNA, "log", files=log("SP5ZZA")), ANNA)
    assert "become public" not in text_of(before)
    desk.site.event(PERMANENT, "club")
    [first] = desk.receive(gmail(ANNA, files=log("SP5ZZB"), reply_to=before))[ANNA]
    [second] = desk.receive(gmail(ANNA, files=log("SP5ZZC"), reply_to=first))[ANNA]
    assert [PUBLIC in " ".join(text_of(each).split()) for each in (first, second)] == [True, False]
    assert stored_calls(desk.site.root, "club", "SQ8ZZA") == ["SP5ZZB", "SP5ZZC"]
    assert desk.stored() == ["SP5ZZA", "SP5ZZB", "SP5ZZC"]
    [invitation] = desk.receive(desk.from_organiser(f"invite SQ8ZZB {BOB}"))[BOB]
    assert PUBLIC in " ".join(text_of(invitation).split())


def test_nobody_is_awaited_and_a_dated_event_sets_the_clock(desk):
    desk.site.event('timezone = "Asia/Tokyo"\n' + PERMANENT, "club")
    context = desk.context("2030-01-01")
    assert quiet_stations(context.site, context.state, Problems()) == []
    site = load_site(desk.site.root, Problems())
    assert [_local(site, datetime(2025, month, 22)).hour for month in (4, 9)] == [0, 9]


def test_a_listener_can_apply_after_years_and_that_keeps_the_mailbox_awake(club):
    club.site.event(PERMANENT)

    def had_mail():
        return collect_once(club.site.root, datetime(2025, 4, 14, 7), os.environ, Problems(), daily=False).had_mail

    assert not had_mail()
    club.receive(gmail(BOB, "SWL SP9-1234", "2003-02-25 14:05 40m SSB SQ8ZZA DL1ZZB"), at="2025-04-14T06:00")
    assert [had_mail(), had_mail()] == [True, False]
