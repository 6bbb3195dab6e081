"""Stands between a client and Dovecot on loopback, and gives it the habits that providers are reported to have."""

import re
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

from tests.intake.mail.servers import HOST

_LITERAL = re.compile(rb"\{([0-9]+)\+?\}\r\n$")


class Quirks(socketserver.ThreadingTCPServer):
    daemon_threads = True
    withholds, withheld_part, hangs_up = None, b"BODY.PEEK[]", False
    """The uid of a message in the inbox that cannot be fetched, as at Gmail and Yahoo."""
    search_lags = False
    """A search does not show what this connection has added."""
    shows_only = None
    """So many of a folder's newest messages, as at Yahoo."""
    sign_in_answer, only_login = None, None

    def __init__(self, dovecot):
        super().__init__((HOST, 0), _Connection)
        self.dovecot, self.port = dovecot, self.server_address[1]


class _Connection(socketserver.StreamRequestHandler):
    disable_nagle_algorithm = True

    def handle(self):
        self.folder, self.appended = b"", set()
        with socket.create_connection((HOST, self.server.dovecot.port)) as upstream, suppress(OSError):
            upstream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self._answer, args=[upstream], daemon=True).start()
            for line in self.rfile:
                if not (refusal := self._refusal(line)):
                    upstream.sendall(line)
                elif self.server.hangs_up:
                    break
                else:
                    self.wfile.write(line.split()[0] + b" NO " + refusal + b"\r\n")
            upstream.shutdown(socket.SHUT_RDWR)

    def _refusal(self, line):
        quirks = self.server
        if found := re.match(rb"\w+ SELECT (.*)\r", line):
            self.folder = found[1].strip(b'"')
        if found := re.match(rb'\w+ LOGIN "?([^" ]+)', line):
            is_wrong = quirks.only_login not in (None, found[1].decode())
            return b"[AUTHENTICATIONFAILED] Wrong name" if is_wrong else quirks.sign_in_answer
        found = re.match(rb"\w+ UID FETCH ([0-9,]+) ", line)
        is_asked = found and self.folder == b"INBOX" and quirks.withholds in map(int, found[1].split(b","))
        return b"[UNAVAILABLE] Server error while fetching" if is_asked and quirks.withheld_part in line else None

    def _answer(self, upstream):
        with upstream.makefile("rb") as answers, suppress(OSError, ValueError):
            for line in answers:
                literal = _LITERAL.search(line)
                self.wfile.write(self._changed(line) + (answers.read(int(literal[1])) if literal else b""))

    def _changed(self, line):
        quirks = self.server
        if found := re.search(rb"\[APPENDUID [0-9]+ ([0-9]+)\]", line):
            self.appended.add(found[1])
        if line.startswith(b"* SEARCH") and self.folder != b"INBOX":
            uids = [uid for uid in line.split()[2:] if not (quirks.search_lags and uid in self.appended)]
            return b" ".join([b"* SEARCH", *uids[-(quirks.shows_only or 0) :]]) + b"\r\n"
        if quirks.shows_only:
            return line.replace(b"CAPABILITY IMAP4rev1", b"CAPABILITY IMAP4rev1 MESSAGELIMIT=%d" % quirks.shows_only)
        return line


@contextmanager
def running_quirks(dovecot):
    with Quirks(dovecot) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()
