import os
import re
import socket
import subprocess
import sys
import threading
from http.client import HTTPConnection

from tests.sites import EVENT, qso

PATIENCE = 180


def get(port, path, host="127.0.0.1"):
    connection = HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
    connection.request("GET", path, headers={"Host": host})
    response = connection.getresponse()
    return response.status, response.getheader("Location") or response.read().decode(errors="replace")


def next_build(process):
    for line in process.stdout:
        if found := re.search(r"The preview is at http://127.0.0.1:(\d+)/awards/", line):
            return int(found[1])
    raise AssertionError("the preview has ended")


def test_a_preview_follows_changes_outlives_errors_and_leaves_nothing(site, tmp_path):
    site.log(qso("DL1ZZA"), qso("DL1ZZA", band="20m"))
    before = sorted(site.root.rglob("*"))
    command = [sys.executable, "-m", "site_builder", "serve", "-C", site.root, "--port", "0", "--now", "2025-05-01"]
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=environment) as process:
        watchdog = threading.Timer(PATIENCE, process.terminate)
        watchdog.start()
        try:
            port = next_build(process)
            version = get(port, "/.awardsite/state")[1]
            assert get(port, "/") == (302, "/awards/")
            assert get(port, "/awards/en") == (302, "/awards/en/")
            assert f'data-version="{version}"' in get(port, "/awards/en/call/DL1ZZA.html")[1]
            assert get(port, "/awards/diplomas/voyage/main/DL1ZZA.pdf")[1].startswith("%PDF")
            for path in ("/en/index.html", "/awards/en/call/dl1zza.html", "/awards/../site/index.html"):
                assert get(port, path)[0] == 404
            assert get(port, "/awards/", host="other.example")[0] == 403

            site.event(EVENT.replace("value", '"<b>"'))
            next_build(process)
            status, page = get(port, "/awards/en/")
            assert status == 500
            assert "event.toml:10: error: unknown key &#x27;&lt;b&gt;" in page

            site.event(EVENT.replace("The voyage", "The return"))
            next_build(process)
            assert "The return" in get(port, "/awards/en/")[1]
            assert get(port, "/.awardsite/state")[1] != version
        finally:
            watchdog.cancel()
            process.terminate()
    assert sorted(site.root.rglob("*")) == before
    assert os.name == "nt" or list(tmp_path.glob("awardsite-preview-*")) == []


def test_a_port_that_is_taken_is_reported(site):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = site.run("serve", "--port", taken.getsockname()[1])
    assert result.exit_code == 1
    assert "cannot be used" in result.stderr
