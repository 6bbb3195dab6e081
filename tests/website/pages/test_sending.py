"""The pages that say how to send a log."""

import re

import pytest

from tests.sites import SITE, SiteFolder, qso

LANGUAGES = ["en", "pl", "de", "fr", "es", "it", "uk"]
FORM = '[uploads]\nrepository = "club/awards"\n'


def built(root, settings, languages):
    site = SiteFolder(root)
    site.write("site.toml", SITE.replace('["pl", "en"]', str(languages)) + settings)
    site.write(".github/ISSUE_TEMPLATE/upload-log.yml", "name: Send a log\n")
    site.log(qso("SP5ZZA"), qso("SP5ZZB", time_on="9999"))
    site.build()
    return lambda language, page: (site.output / language / f"events/voyage/{page}.html").read_text("utf-8")


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    return built(tmp_path_factory.mktemp("site"), FORM + '[inbox]\naddress = "club@gmail.com"\n', LANGUAGES)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(("name", "subject"), [("logs", "voyage%20"), ("listeners", "voyage%20SWL%20")])
def test_the_address_comes_first(page, language, name, subject):
    html = page(language, name)
    assert html.index(f'href="mailto:club@gmail.com?subject={subject}"') < html.index('class="steps"')
    assert ("Send your log by e-mail to" in html) == (language == "en")


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_logs_problems_are_in_the_pages_language(page, language):
    [remarks] = re.findall(r'<ul class="remarks">(.*?)</ul>', page(language, "logs"), re.S)
    assert ("was skipped" in remarks, 'lang="en"' in remarks) == (language == "en",) * 2


def test_the_form_stays_as_another_way(page):
    assert re.search(r"Use the form on GitHub instead.*github.com/club/awards/issues/new", page("en", "logs"), re.S)
    assert "A QRZ key can also delete" in page("en", "logs")


def test_without_a_mailbox_nothing_is_said_of_one(tmp_path):
    page = built(tmp_path, FORM, ["en"])
    assert "github.com/club/awards/issues/new" in page("en", "logs")
    assert not re.search("receipt|e-mail", page("en", "logs") + page("en", "listeners"))
    assert re.search("Give the organiser one of these lines.*Wavelog", page("en", "logs"), re.S)


@pytest.mark.parametrize("language", LANGUAGES)
def test_online_logbooks_are_in_plain_view_and_phone_users_are_told_of_the_app(page, language):
    html = page(language, "logs")
    unfolded = re.sub("<details.*?</details>", "", html, flags=re.S)
    assert all(name in unfolded for name in ("Wavelog", "QRZ Logbook", "Nextcloud"))
    assert ("Is your log online?" in html, "On a phone" in html) == (language == "en",) * 2
