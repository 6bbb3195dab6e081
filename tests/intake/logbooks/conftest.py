import socket
import ssl
import subprocess
from ipaddress import ip_address

import pytest

from site_builder.intake.logbooks import web
from tests.intake.logbooks.services import Server
from tests.sites import require

PUBLIC = "93.184.216.34"
NAMES = ["logbook.qrz.com", "www.dropbox.com", "drive.google.com", "docs.google.com", "*.example.org"]


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")
    command = [require("openssl"), "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1"]
    command += ["-nodes", "-subj", "/CN=stand-in", "-keyout", "key.pem", "-out", "certificate.pem", "-addext"]
    names = "subjectAltName=" + ",".join(f"DNS:{name}" for name in NAMES)
    subprocess.run([*command, names], cwd=folder, check=True, capture_output=True)
    return folder / "certificate.pem", folder / "key.pem"


class Internet:
    """Made-up names and addresses. Whatever is asked for, the connection goes to one of two loopback servers."""

    def __init__(self, plain, secure):
        self.plain, self.secure = plain, secure
        self.names, self.connected = {}, []

    def resolve(self, host, port):
        try:
            return [str(ip_address(host))]
        except ValueError:
            answer = self.names.get(host, [PUBLIC])
            return answer() if callable(answer) else answer

    def connect(self, address, port, seconds):
        self.connected.append(address)
        server = self.secure if port == 443 else self.plain
        return socket.create_connection(("127.0.0.1", server.server_port), seconds)


@pytest.fixture(autouse=True)
def internet(certificate, monkeypatch):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(*certificate)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate[0]))
    with Server() as plain, Server(tls) as secure:
        made_up = Internet(plain, secure)
        monkeypatch.setattr(web, "resolve", made_up.resolve)
        monkeypatch.setattr(web, "connect", made_up.connect)
        yield made_up
        plain.shutdown()
        secure.shutdown()
