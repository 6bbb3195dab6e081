"""A stand-in for GitHub: a bare repository, a loopback server for the API and attachments, and a runner."""

import json
import os
import shlex
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from pathlib import Path

import yaml
from click.testing import CliRunner

from site_builder.cli import main
from tests.sites import require

SCRIPTS = str(Path(sys.executable).parent)
API = "/api/repos/club/awards/"
ADDRESS = "https://club.github.io/awards/"
SETTINGS = {
    "GIT_ALLOW_PROTOCOL": "file",
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
    "no_proxy": "127.0.0.1",
    "PATH": f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}",
}


def git(folder, *arguments, date="2025-04-01T00:00:00Z"):
    who = ["-c", "user.name=Organiser", "-c", "user.email=organiser@example.org"]
    environment = {**os.environ, **SETTINGS, "GIT_COMMITTER_DATE": date}
    command = [require("git"), *who, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append((self.command, self.path, json.loads(sent or "null"), dict(self.headers)))
        usual = (404, {}, b"") if self.command == "GET" else (200, {}, b"{}")
        status, headers, body = self.server.answers.get(self.path.partition("?")[0], usual)
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_PUT = do_PATCH = do_GET

    def log_message(self, *arguments):
        pass


class Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.answers, self.requests = {}, []
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def handle_error(self, request, client_address):
        """A client may hang up on a file that is too large."""

    def answer(self, path, value, status=200):
        self.answers[API + path] = (status, {}, json.dumps(value).encode())

    def attach(self, name, content):
        """As on GitHub, the address redirects to the file."""
        link, stored = (f"/user-attachments/files/{len(self.answers) + n}/{name}" for n in (100, 900))
        self.answers[link] = (302, {"Location": self.url + stored}, b"")
        self.answers[stored] = (200, {}, content.encode() if isinstance(content, str) else content)
        return self.url + link

    def sent(self, ending):
        return [body for method, path, body, _ in self.requests if method != "GET" and path.endswith(ending)]

    def fetched(self):
        return [path for _, path, _, _ in self.requests if not path.startswith(API)]


class GitHub:
    def __init__(self, folder, server, site):
        """`site` becomes the first commit, and is the organiser's clone from then on."""
        self.folder, self.server, self.site = folder, server, site
        self.bare = folder / "awards.git"
        self.numbers = count(1)
        self.live = None
        git(folder, "init", "--bare", "--initial-branch=main", self.bare)
        if not (site / ".git").exists():
            git(site, "init", "--initial-branch=main")
        git(site, "config", "remote.origin.url", self.bare.as_uri())
        self.commit(pull=False)
        server.answer("pages", {"build_type": "workflow", "html_url": ADDRESS})
        server.answer("collaborators/organiser/permission", {"permission": "admin"})
        server.answer("collaborators/manager/permission", {"permission": "write"})
        server.answer("collaborators/stranger/permission", {"permission": "read"})

    def commit(self, pull=True, date="2025-04-01T00:00:00Z"):
        """The organiser pushes what has changed in their clone."""
        git(self.site, "add", "--all")
        git(self.site, "commit", "--allow-empty", "-m", "Change the site", date=date)
        if pull:
            git(self.site, "pull", "--rebase", "origin", "main", date=date)
        git(self.site, "push", "origin", "main")

    def file(self, path):
        return git(self.bare, "show", f"main:{path}")

    def files(self, below):
        return git(self.bare, "ls-tree", "-r", "--name-only", "main", below).splitlines()

    def subjects(self):
        return git(self.bare, "log", "--format=%s", "main").splitlines()

    def replies(self):
        return [body["body"] for body in self.server.sent("/comments")]

    def dispatches(self):
        return self.server.sent("publish.yml/dispatches")

    def issue(self, links, station="SQ8ZZA", author="activator", event="", ticked=(), form="upload-log.yml"):
        """What GitHub sends when the site's own form is filled in. `ticked` numbers the boxes."""
        values = {"station": station, "event": event, "log": "\n".join(f"[file]({link})" for link in links)}
        sections = []
        for field in yaml.safe_load(self.file(f".github/ISSUE_TEMPLATE/{form}"))["body"]:
            if "id" in field:
                boxes = enumerate(field["attributes"].get("options", ()))
                text = "\n".join(f"- [{'x' if n in ticked else ' '}] {box['label']}" for n, box in boxes)
                sections.append(
                    f"### {field['attributes']['label']}\n\n{text or values[field['id']] or '_No response_'}"
                )
        issue = {
            "number": next(self.numbers),
            "state": "open",
            "user": {"login": author},
            "body": "\n\n".join(sections),
        }
        return {"action": "opened", "issue": issue}

    def job(self, workflow, event_name="push", payload=None, now="2025-04-14"):
        return Job(self, workflow, event_name, payload or {}, now)

    def publish(self, now="2025-04-14"):
        return self.job("publish", now=now).run()

    def upload(self, payload, now="2025-04-14"):
        return self.job("upload", "issue_comment" if "comment" in payload else "issues", payload, now).run()


class Job:
    """A workflow's first job, checked out and ready. Actions are acted out, and its own step is run as written."""

    def __init__(self, github, workflow, event_name, payload, now):
        self.github, self.now = github, now
        self.folder = github.folder / f"run-{next(github.numbers)}"
        git(github.folder, "clone", "--depth=1", github.bare.as_uri(), self.folder)
        jobs = yaml.safe_load((self.folder / f".github/workflows/{workflow}.yml").read_text("utf-8"))["jobs"]
        self.steps = next(iter(jobs.values()))["steps"]
        self.install, self.step = (step for step in self.steps if "run" in step)
        self.summary_file, event_file = self.folder.with_suffix(".md"), self.folder.with_suffix(".json")
        event_file.write_text(json.dumps(payload), "utf-8")
        given = {
            name: value.replace("${{ github.token }}", "made-up") for name, value in self.step.get("env", {}).items()
        }
        self.environment = SETTINGS | {
            "GITHUB_ACTIONS": "true",
            "GITHUB_TOKEN": "",
            "GITHUB_API_URL": f"{github.server.url}/api",
            "GITHUB_SERVER_URL": github.server.url,
            "GITHUB_REPOSITORY": "club/awards",
            "GITHUB_REF_NAME": "main",
            "GITHUB_EVENT_NAME": event_name,
            "GITHUB_EVENT_PATH": str(event_file),
            "GITHUB_STEP_SUMMARY": str(self.summary_file),
            **given,
        }

    def run(self):
        """In this process, which is quicker."""
        program, *arguments = shlex.split(self.step["run"])
        assert program == "awardsite"
        arguments += ["-C", str(self.folder), "--now", self.now]
        self.result = CliRunner().invoke(main, arguments, env=self.environment, catch_exceptions=False)
        self.summary = self.summary_file.read_text("utf-8") if self.summary_file.exists() else ""
        for step in self.steps if self.result.exit_code == 0 else ():
            if "upload-pages-artifact" in step.get("uses", ""):
                self.github.live = self.folder / step["with"]["path"]
        return self

    def script(self):
        """The step for a shell, as the runner would run it."""
        settings = " ".join(shlex.quote(f"{name}={value}") for name, value in self.environment.items())
        return f"cd {shlex.quote(str(self.folder))} && env {settings} {self.step['run']} --now {self.now}"

    def before_push(self, script):
        """Has something else happen once, between this job's commit and its push."""
        hook = self.folder / ".git/hooks/pre-push"
        hook.parent.mkdir(exist_ok=True)
        hook.write_text(f'#!/bin/sh\nrm "$0"\nunset $(git rev-parse --local-env-vars)\n{script} >&2\n', "utf-8")
        hook.chmod(0o755)
        return self
