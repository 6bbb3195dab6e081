"""What senders and visitors read of a log's problems."""

import pytest

from site_builder.config.languages import load_languages
from site_builder.config.loading import load_site
from site_builder.logs.reading import read_bytes
from site_builder.problems import Problems
from site_builder.problems.messages import Message
from tests.sites import SITE, SiteFolder

CODES = ["pl", "de", "fr", "es", "it", "uk"]


@pytest.fixture(scope="module")
def languages(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("site"))
    site.write("site.toml", SITE.replace('["pl", "en"]', str(CODES)))
    return load_languages(load_site(site.root, Problems()), Problems())


def test_a_faulty_value_is_quoted_to_its_sender_in_each_language_but_never_in_public(languages):
    table = b"Call,Date,Time,Band,Mode\n" + b"SP5ZZA,2025-13-45,12:00,40m,SSB\n" * 2
    read_bytes(table, "log.csv", problems := Problems())
    [problem] = problems
    assert (problem.kind, problem.values["lines"]) == ("record_date_unreadable", [2, 3])
    for language in languages:
        to_sender, in_public = problem.words(language, "sender"), problem.words(language, "public", str)
        assert "2025-13-45" in to_sender.cause and "2025-13-45" not in in_public.cause
        assert "2, 3" in in_public.cause and "times" not in in_public.cause


def test_only_a_terminal_is_told_to_edit_a_file():
    message = Message("local_time_by_period", hours=-2, event="voyage")
    assert [message.words(reader=reader).fix for reader in ("terminal", "sender", "organiser")] == [
        "if so, replace it with an export in UTC, or add a [[shift]] with hours = -2 to events/voyage/corrections.toml",
        "if so, replace it with an export in UTC, or ask the organiser to move its times",
        "if so, ask for an export in UTC to replace it, or use “Move a log that is in local time”",
    ]
