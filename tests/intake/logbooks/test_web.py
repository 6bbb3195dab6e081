"""Where a request may go. The fixture `internet` keeps every connection on loopback, whatever the guard does."""

import threading

import pytest

from site_builder.intake.logbooks import web
from site_builder.intake.logbooks.faults import SourceError, SourceFault
from tests.intake.logbooks.conftest import PUBLIC
from tests.intake.logbooks.services import redirect

LOG = "https://files.example.org/log.adi"
NOT_PUBLIC = [
    *("127.0.0.1", "0.0.0.0", "10.1.2.3", "172.16.0.9", "192.168.1.1", "169.254.7.7", "100.64.0.1", "224.0.0.9"),
    *("::1", "::", "fe80::1", "fd00::1", "fec0::1", "ff0e::1", "::ffff:10.1.2.3", "::10.1.2.3"),
    *("64:ff9b::10.1.2.3", "2002:a01:203::1"),
]


def fault_of(url, trusted=""):
    with pytest.raises(SourceError) as caught:
        web.Web(trusted).download(url)
    return caught.value.fault


def test_no_address_that_is_not_public_is_connected_to(internet):
    for address in NOT_PUBLIC:
        internet.names["files.example.org"] = [address]
        assert fault_of(LOG) is SourceFault.NOT_PUBLIC, address
        assert fault_of(f"https://[{address}]/" if ":" in address else f"https://{address}/") is SourceFault.NOT_PUBLIC
    assert internet.connected == []


@pytest.mark.parametrize("trusted", ["", LOG])
@pytest.mark.parametrize(
    "target", ["http://other.example.org/x", "http://127.0.0.1/x", "https://inside.example.org/x", "ftp://example.org/"]
)
def test_a_redirect_is_checked_too(internet, target, trusted):
    internet.names["inside.example.org"] = ["192.168.1.1"]
    internet.secure.pages["/log.adi"] = redirect(target)
    assert fault_of(LOG, trusted) is SourceFault.NOT_PUBLIC
    assert internet.connected == [PUBLIC]


def test_the_address_that_was_checked_is_the_one_connected_to(internet):
    answers = iter([["10.1.2.3", PUBLIC], ["10.1.2.3"]])
    internet.names["files.example.org"] = lambda: next(answers)
    internet.secure.pages["/log.adi"] = redirect("/moved.adi")
    assert fault_of(LOG) is SourceFault.NOT_PUBLIC
    assert internet.connected == [PUBLIC]


def test_only_the_organiser_may_use_this_computer_or_the_clubs_network(internet):
    local = internet.plain.share("/log.adi", "here")
    assert web.Web(local).download(local).body == b"here"
    assert fault_of(local) is SourceFault.NOT_PUBLIC
    internet.names["files.example.org"] = ["192.168.1.1"]
    internet.secure.share("/log.adi", "there")
    assert web.Web(LOG).download(LOG).body == b"there"
    plain = LOG.replace("https", "http")
    assert fault_of(plain, plain) is SourceFault.NOT_PUBLIC


def test_the_certificate_must_be_for_the_name():
    assert fault_of("https://example.net/log.adi") is SourceFault.CERTIFICATE


def test_cookies_and_odd_letters_survive_a_redirect(internet):
    internet.secure.pages["/log.adi"] = redirect("/my log.adi", **{"Set-Cookie": "visit=1"})
    internet.secure.share("/my%20log.adi", "found")
    internet.secure.share("/%C5%BC.adi", "found too")
    assert web.Web().download(LOG).body == b"found"
    assert internet.secure.requests[-1].headers["Cookie"] == "visit=1"
    assert internet.secure.requests[-1].host == "files.example.org"
    assert web.Web().download("https://files.example.org/ż.adi").body == b"found too"


def test_a_key_is_not_carried_to_another_server(internet):
    internet.secure.pages["/log.adi"] = redirect("https://other.example.org/")
    assert web.Web().ask(LOG, headers={"Authorization": "Bearer key"}).status == 302
    assert len(internet.secure.requests) == 1


def test_limits(internet, monkeypatch):
    internet.secure.pages["/log.adi"] = redirect("/log.adi")
    assert web.Web().download(LOG).status == 302
    monkeypatch.setattr(web, "MOST_BYTES", 10)
    internet.secure.share("/log.adi", "more than ten bytes")
    assert fault_of(LOG) is SourceFault.TOO_LARGE


def test_a_server_that_stalls_is_given_up(internet, monkeypatch):
    monkeypatch.setattr(web, "MOST_SECONDS", 0.1)
    released = threading.Event()
    internet.secure.service = lambda _: (released.wait(), (200, {}, b"late"))[1]
    try:
        assert fault_of(LOG) is SourceFault.UNREACHABLE
    finally:
        released.set()
