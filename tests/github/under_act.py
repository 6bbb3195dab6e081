"""Start, a change, an upload and Update under nektos/act, which reads the workflows in its own way.

`python tools/run.py act` runs this file. act works in host mode, against the tests' server and local repositories, with
the stand-ins in act_stand_ins/ for GitHub's actions.
"""

import json
import re
import subprocess
import tomllib
from datetime import UTC, datetime, timedelta
from itertools import count
from pathlib import Path

from tests.github.releases import Upstream
from tests.github.runner import SETTINGS, git, repositories_of
from tests.github.server import LIVE, SCOPES
from tests.github.stand_in import GitHub
from tests.github.template import NOT_RUN, copy_of_the_repository
from tests.github.test_publishing import LEDGER, numbers
from tests.sites import EVENT, qso, require

STAND_INS = Path(__file__).with_name("act_stand_ins")
TOKEN = "made-up"


class Artifacts(dict):
    def __init__(self, folder):
        self.folder = folder

    def __missing__(self, number):
        return self.folder / f"artifact-{number}"


class Act:
    def __init__(self, github):
        self.github, self.server, self.runs = github, github.server, count()
        self.kept = github.folder / "kept"
        self.kept.mkdir()
        self.server.artifacts = Artifacts(self.kept)
        self.server.tokens[TOKEN] = dict.fromkeys([*SCOPES.values(), "id-token"], "write")  # act has no permissions

    def run(self, workflow, event_name, payload=None, green=True):
        folder = self.github.folder / f"act-{next(self.runs)}"
        git(self.github.folder, "clone", self.github.bare, clone := folder / "clone")
        for path in clone.glob(".github/workflows/*.yml"):  # this version of act refuses the key cache-mode
            path.write_text(re.sub(r"(?m)^ +cache-mode:.*\n", "", path.read_text("utf-8")), "utf-8")
        event = folder / "event.json"
        event.write_text(json.dumps({"repository": {"default_branch": "main"}, **(payload or {})}))
        given = self._variables()
        command = [
            *(require("act"), event_name, "--workflows", f".github/workflows/{workflow}.yml", "--eventpath", event),
            *("--platform", "ubuntu-latest=-self-hosted", "--container-daemon-socket", "-", "--no-cache-server"),
            *("--cache-server-addr", "127.0.0.1", "--artifact-server-addr", "127.0.0.1", "--no-skip-checkout"),
            *("--github-instance", self.server.url.removeprefix("http://"), "--action-cache-path", folder / "work"),
            *("--actor", "organiser", "--secret", f"GITHUB_TOKEN={TOKEN}"),
            *("--var", f"AWARDSITE_LIVE_URL={self.server.url}{LIVE}"),
            *(f"--env={name}={value}" for name, value in given.items() if name != "PATH"),
            *(f"--local-repository={pin}={path}" for pin, path in self._stand_ins(clone, folder)),
        ]
        # Whatever act might ask of a proxy or of Docker goes to the tests' server, which refuses it.
        own = {"ACT_DISABLE_VERSION_CHECK": "1", "HOME": str(folder), "TMPDIR": str(folder), "LANG": "C.UTF-8"}
        own |= {"https_proxy": self.server.url, "DOCKER_HOST": self.server.url.replace("http", "tcp")}
        done = subprocess.run(command, cwd=clone, env=given | own, capture_output=True, encoding="utf-8", timeout=600)
        assert (done.returncode == 0) == green, done.stdout + done.stderr
        return done.stdout

    def _variables(self):
        return (SETTINGS | repositories_of(self.github)) | {
            "GITHUB_API_URL": f"{self.server.url}/api",
            "GITHUB_SERVER_URL": self.server.url,
            "GITHUB_REPOSITORY": "club/awards",
            "ACTIONS_ID_TOKEN_REQUEST_URL": f"{self.server.url}/identity",
            "ACTIONS_ID_TOKEN_REQUEST_TOKEN": TOKEN,
            "KEPT": str(self.kept),
        }

    def _stand_ins(self, clone, folder):
        """A retired action is one whose folder is empty."""
        text = "".join(path.read_text("utf-8") for path in clone.glob(".github/**/*.yml"))
        (empty := folder / "retired").mkdir()
        for name, commit in set(re.findall(r"uses: actions/([\w-]+)[\w/]*@(\w+)", text)):
            is_retired = any(pin.endswith(commit) for pin in self.github.retired)
            yield f"actions/{name}@{commit}", empty if is_retired else STAND_INS / name


def test_a_club_starts_changes_uploads_and_updates(tmp_path, server):
    upstream = Upstream(tmp_path / "makers/awardsite")
    server.repository["template_repository"] = {"html_url": f"{server.url}/makers/awardsite"}
    github = GitHub(tmp_path, server, copy_of_the_repository(tmp_path / "copy", NOT_RUN))
    act, first = Act(github), github.tip()

    act.run("start", "workflow_dispatch", {"inputs": {"title": "Klub", "languages": "en"}})
    assert "Klub" in (github.live / "en/index.html").read_text("utf-8")

    day = datetime.now(UTC).date() - timedelta(days=1)
    rules = EVENT.replace("2025-04-12", str(day)).replace("2025-04-20", str(day + timedelta(days=8)))
    change = {"events/voyage/event.toml": [{"op": "add", "path": "", "value": as_json(rules)}]}
    act.run("change", "issues", payload := github.fill_in("change.yml", {"change": json.dumps(change)}, "organiser"))
    assert payload["issue"]["state"] == "closed", github.replies()

    link = server.attach("log.txt", qso("DL1ZZA", f"{day} 10:00") + qso("DL1ZZA", f"{day} 10:30", band="20m"))
    act.run("upload", "issues", payload := github.issue([link], author="organiser"))
    assert (payload["issue"]["state"], numbers(github.file(LEDGER))) == ("closed", ["1 DL1ZZA"]), github.replies()

    github.retired = upstream.replace_the_cache_action()
    upstream.release("10.0.0")
    act.run("publish", "workflow_dispatch", green=False)
    assert "The site is not up to date" in github.notices()
    act.run("update", "workflow_dispatch", {"inputs": {"version": "", "from": ""}})
    assert len(github.dispatches()) == 1 and "10.0.0" in github.subjects()[0]
    act.run("publish", "workflow_dispatch")
    assert json.loads((github.live / "build.json").read_text("utf-8"))["commit"] == github.tip()
    assert git(github.bare, "diff", "--name-only", first, "main", "--", ".github/workflows") == ""
    act.run("calendar", "schedule")
    assert (github.notices(), server.forbidden) == ("", [])


def as_json(rules):
    return json.loads(json.dumps(tomllib.loads(rules), default=str))
