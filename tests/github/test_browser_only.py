"""The guide's way: from the template to a running event, through the organiser's page and GitHub alone."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.github.stand_in import GitHub, git
from tests.github.template import NOT_RUN, copy_of_the_repository, press_start
from tests.sites import SiteFolder
from tests.website.manage.organiser import NEW_EVENT, NOW, Organiser, run_an_event
from tests.website.pages.conftest import browser, visitor  # noqa: F401

expect.set_options(timeout=20_000)


class HostedSite(SiteFolder):
    """Logs go through the upload form, and the output is what Pages shows."""

    def __init__(self, root, github):
        super().__init__(root)
        self.github = github

    def log(self, *records, event):
        link = self.github.server.attach("log.txt", "".join(records))
        assert self.github.run("upload", "issues", self.github.issue([link], "SN1ZZA", "organiser"), NOW).green

    def show_live(self):
        shutil.rmtree(self.output, ignore_errors=True)
        shutil.copytree(self.github.live, self.output)


@pytest.fixture
def unscored():
    """Here nothing is left out of an upload."""


@pytest.fixture
def github(tmp_path, server):
    return GitHub(tmp_path, server, copy_of_the_repository(tmp_path / "copy", NOT_RUN))


def test_an_event_is_run_from_a_copy_of_the_template(github, tmp_path, visitor):  # noqa: F811
    site = HostedSite(tmp_path / "seen", github)
    assert press_start(github, NOW, title="Club awards", languages="en, pl").green
    site.show_live()
    organiser = Organiser(visitor(1200), f"{site.output.as_uri()}/")

    def hand_over(pictures):
        fields = organiser.github_form()
        fields["pictures"] = "\n".join(github.server.attach_picture(each["name"], each["buffer"]) for each in pictures)
        payload = github.fill_in(fields["template"], fields, "organiser")
        assert github.run("change", "issues", payload, NOW).green
        assert payload["issue"]["state"] == "closed", github.replies()[-1]

    run_an_event(organiser, site, hand_over, site.show_live)

    organiser.open(f"event/{NEW_EVENT}/basics")
    organiser.fill("Story (Polski)", "Żagle & maszty #1. " * 200)  # too long for a link, so it is pasted
    hand_over([])
    assert (github.live / f"pl/events/{NEW_EVENT}/index.html").read_text("utf-8").count("Żagle &amp; maszty") >= 200
    assert (github.own_issues(), github.server.forbidden) == ([], [])
    assert set(git(github.bare, "log", "--format=%an", "main").splitlines()[:-1]) == {"github-actions[bot]"}
