import pytest

from tests.intake.collecting.club import Club
from tests.intake.collecting.desk import Desk
from tests.intake.mail.servers import running_dovecot, running_smtp


@pytest.fixture(scope="session")
def dovecot():
    with running_dovecot() as server:
        yield server


@pytest.fixture
def smtp():
    with running_smtp() as server:
        yield server


@pytest.fixture
def club(site, dovecot, smtp, monkeypatch):
    club = Club(site, dovecot, smtp, monkeypatch)
    yield club
    club.imap.logout()


@pytest.fixture
def desk(site, monkeypatch):
    return Desk(site, monkeypatch)
