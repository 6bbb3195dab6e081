import pytest

from site_builder.commands.scaffold.new_site import write_git_settings
from site_builder.github.workflow_files import workflow_files
from tests.github.stand_in import ADDRESS, GitHub, Server

SITE = f"""\
title = "Club awards"
base_url = "{ADDRESS}"
languages = ["en"]

[uploads.accounts]
SQ8ZZA = ["Activator"]
SQ8ZZB = ["second"]
"SP9-1234" = ["listener"]
"""


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Server() as running:
        yield running
        running.shutdown()


@pytest.fixture
def github(site, server, tmp_path):
    site.write("site.toml", SITE)
    for name, content in workflow_files(["pl"]).items():
        site.write(name, content)
    write_git_settings(site.root)
    return GitHub(tmp_path, server, site.root)
