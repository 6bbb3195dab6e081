"""A real IMAP server and a real SMTP server on loopback, each with and without TLS."""

import imaplib
import os
import shutil
import socket
import ssl
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager
from email import message_from_string, policy
from pathlib import Path

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.sites import require

PASSWORD, NEW_PASSWORD = "first-secret", "drugie-hasło"
HOST = "127.0.0.1"
_SETTINGS = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
protocols = imap
listen = 127.0.0.1
auth_failure_delay = 0
mail_fsync = never
first_valid_uid = 1
default_internal_user = {user}
default_internal_group = {group}
default_login_user = {user}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
ssl_cert = <{folder}/certificate.pem
ssl_key = <{folder}/key.pem
disable_plaintext_auth = no
mail_location = maildir:{folder}/mail/%u
"""
_PASSWORD = "passdb {{\n  driver = static\n  args = password={}\n}}\n"


def free_ports(count):
    with ExitStack() as stack:
        return [stack.enter_context(socket.create_server((HOST, 0))).getsockname()[1] for _ in range(count)]


def _dovecot_program():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
        return require("dovecot")


class Dovecot:
    """Any user name works, with either password."""

    def __init__(self, folder):
        self.folder, self.certificate = folder, folder / "certificate.pem"
        self.port, self.tls_port = free_ports(2)

    def connect(self, user):
        client = imaplib.IMAP4(HOST, self.port)
        client.login(user, PASSWORD)
        return client

    def tls_context(self):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.certificate, self.folder / "key.pem")
        return context


@contextmanager
def running_dovecot():
    program, openssl = _dovecot_program(), require("openssl")
    import grp
    import pwd

    # Dovecot handles no mail as root, and its sockets need a short path.
    account = pwd.getpwuid(os.getuid()) if os.getuid() else pwd.getpwnam("nobody")
    as_account = {} if os.getuid() else {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}
    with tempfile.TemporaryDirectory(dir="/tmp", ignore_cleanup_errors=True) as name:
        server = Dovecot(Path(name))
        shutil.chown(name, account.pw_uid, account.pw_gid)
        certificate = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test"
        certificate += f" -addext subjectAltName=IP:{HOST} -keyout key.pem -out certificate.pem"
        subprocess.run([openssl, *certificate.split()], cwd=name, check=True, capture_output=True, **as_account)
        names = {"user": account.pw_name, "group": grp.getgrgid(account.pw_gid).gr_name}
        settings = _SETTINGS.format(folder=name, port=server.port, tls_port=server.tls_port, **names)
        settings += _PASSWORD.format(PASSWORD) + _PASSWORD.format(NEW_PASSWORD)
        (server.folder / "dovecot.conf").write_text(settings, "utf-8")
        process = subprocess.Popen([program, "-F", "-c", f"{name}/dovecot.conf"], cwd=name, **as_account)
        try:
            _wait_for(server, process)
            yield server
        finally:
            process.terminate()
            process.wait()


def _wait_for(server, process):
    for _ in range(600):
        assert process.poll() is None, "Dovecot did not start; these settings are for version 2.3"
        try:
            return server.connect("first").logout()
        except OSError:
            time.sleep(0.05)
    raise AssertionError((server.folder / "log").read_text())


class Smtp:
    """Keeps what it is given. `refuse` maps an address to the server's answer; `on_letter` is called for each.

    Like Gmail, it can refuse all at DATA (`refuse_data`), put off signing in, and hang up after so many letters.
    """

    def __init__(self):
        self.letters, self.refuse, self.on_letter = [], {}, lambda: None
        self.refuse_data, self.refuse_sign_in, self.hang_up_after, self.goodbye = None, None, None, None
        self.offered, self.only_login = 0, None
        [self.port] = free_ports(1)

    def check_password(self, server, session, envelope, mechanism, given):
        is_right = given.password.decode() in (PASSWORD, NEW_PASSWORD) and self.only_login in (
            None,
            given.login.decode(),
        )
        return AuthResult(success=is_right and not self.refuse_sign_in, handled=False, message=self.refuse_sign_in)

    async def handle_MAIL(self, server, session, envelope, address, options):
        session.letters = getattr(session, "letters", 0) + 1
        if self.hang_up_after and session.letters > self.hang_up_after:
            if not self.goodbye:
                server.transport.abort()
            return self.goodbye or "421"
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.refuse:
            envelope.rcpt_tos.append(address)
        return self.refuse.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.offered += 1
        if self.refuse_data:
            return self.refuse_data
        letter = message_from_string(envelope.content.decode(), policy=policy.default)
        assert envelope.rcpt_tos == [letter["To"]]
        self.letters.append(letter)
        self.on_letter()
        return "250 OK"


@contextmanager
def running_smtp(**tls):
    """With `ssl_context` it begins with TLS, and with `tls_context` it offers STARTTLS."""
    smtp = Smtp()
    options = {"authenticator": smtp.check_password, "auth_require_tls": False, "server_hostname": "test", **tls}
    options["enable_SMTPUTF8"] = True
    controller = Controller(smtp, HOST, smtp.port, ready_timeout=60, **options)
    controller.start()
    try:
        yield smtp
    finally:
        controller.stop()
