"""[inbox] in site.toml. Nothing here connects to a server."""

import pytest

from site_builder.config.inbox import PROVIDERS, Inbox, Server
from site_builder.intake.collecting.secrets import password_of
from tests.sites import SITE


@pytest.mark.parametrize("domain", [domain for provider in PROVIDERS for domain in provider.domains])
def test_a_known_provider_needs_only_the_address_and_uses_tls(domain):
    inbox = Inbox(address=f"awards@{domain.upper()}")
    assert (inbox.server("imap").port, inbox.server("imap").security) == (993, "tls")
    assert (inbox.server("smtp").port, inbox.server("smtp").security) in ((465, "tls"), (587, "starttls"))


def test_gmail_and_its_password_as_google_shows_it():
    inbox = Inbox(address=" mailto:awards@gmail.com")
    assert (inbox.login, inbox.server("smtp")) == ("awards@gmail.com", Server("smtp.gmail.com", 465, "tls"))
    assert password_of(inbox, {"AWARDSITE_MAIL_PASSWORD": "abcd efgh\xa0ijkl mnop\n"}) == "abcdefghijklmnop"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('address = "awards"', "site.toml:5: error: 'awards' is not an e-mail address"),
        ('address = "a@example.org"', 'imap = "imaps://mail.example.org" and smtp = "smtps://mail.example.org"'),
        ('address = "a@hotmail.co.uk"', "does not let programs sign in with a password"),
        ('address = "a@gmail.com"\nimap = "imap://mail.example.org"', "site.toml:6: error: imap:// would send"),
        ('address = "a@gmail.com"\nsmtp = "smtp://127.0.0.1.example.org:25"', "smtp:// would send"),
        ('address = "a@gmail.com"\nimap = "smtps://mail.example.org"', "is not an IMAP server"),
        ('address = "a@gmail.com"\nimap = "imaps://mail.example.org:many"', "is not an IMAP server"),
        ('address = "a@gmail.com"\nimap = "imaps://a:hush@mail.example.org"', "a password does not belong"),
        ('address = "a@gmail.com"\nimap = "imaps://a:hush@mail.example.org:many"', "a password does not belong"),
    ],
)
def test_wrong_settings_are_named(site, keys, words):
    site.write("site.toml", f"{SITE}[inbox]\n{keys}\n")
    result = site.run("check")
    assert (result.exit_code, words in result.stderr, "hush" in result.stderr) == (1, True, False), result.stderr
