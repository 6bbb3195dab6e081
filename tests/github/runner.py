"""Runs a workflow file as GitHub would: conditions, outputs, called workflows, local actions and permissions.

GitHub's own actions and the installation are acted out. awardsite's steps run as written, in this process.
"""

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path
from unittest import mock

import click
import yaml
from click.testing import CliRunner

from site_builder.cli import main
from tests.github.server import BOT, LIVE
from tests.sites import require

SCRIPTS = str(Path(sys.executable).parent)
SETTINGS = {
    "GIT_ALLOW_PROTOCOL": "file",
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
    "no_proxy": "127.0.0.1",
    "PATH": f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}",
}
WATCH = "python3 -m site_builder.github.status.watch "
TOKEN = re.compile(r"'[^']*'|&&|\|\||!=?|[A-Za-z_][\w.-]*\(?")
LEVELS = [None, "read", "write"]


def git(folder, *arguments, date="2025-04-01T00:00:00Z"):
    who = ["-c", "user.name=Organiser", "-c", "user.email=organiser@example.org"]
    environment = {**os.environ, **SETTINGS, "GIT_COMMITTER_DATE": date}
    command = [require("git"), *who, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def evaluate(expression, context, ok=True):
    def as_python(found):
        word = found[0]
        if word in ("&&", "||", "!"):
            return {"&&": " and ", "||": " or ", "!": " not "}[word]
        if word.startswith(("'", "!")) or word.endswith("("):
            return word
        value = context
        for key in word.split("."):
            value = value.get(key, "") if isinstance(value, dict) else ""
        return repr(value)

    functions = {"contains": lambda text, part: part in text, "always": lambda: True, "failure": lambda: not ok}
    functions |= {"cancelled": lambda: False, "success": lambda: ok, "endsWith": str.endswith}
    functions["hashFiles"] = context.get("hashFiles")
    return eval(f"({TOKEN.sub(as_python, expression)})", functions)


def holds(part, context, ok):
    condition = part.get("if", "success()").strip().removeprefix("${{").removesuffix("}}")
    names_status = re.search(r"(always|failure|cancelled|success)\(", condition)
    return (ok or names_status) and evaluate(condition, context, ok)


def filled(values, context):
    def as_text(found):
        value = evaluate(found[1], context)
        return str(value).lower() if isinstance(value, bool) else str(value)

    return {name: re.sub(r"\$\{\{(.*?)\}\}", as_text, str(value)) for name, value in values.items()}


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1)
def watch(arguments):
    from site_builder.github.status.watch import main

    sys.exit(main(arguments))


class Run:
    """One run of a workflow. `commit` is the one that GitHub pinned it to."""

    def __init__(self, github, workflow, event_name, payload, now, commit=None):
        self.github, self.now, self.event_name = github, now, event_name
        self.commit = commit or github.tip()
        self.payload = {"repository": {"default_branch": "main"}, **payload}
        given = {"event": self.payload, "event_name": event_name, "ref_name": "main", "run_attempt": 1}
        self.context = {"github": given, "needs": {}}
        self.definitions = self._jobs_of(f".github/workflows/{workflow}.yml")
        self.jobs = []

    def _jobs_of(self, path):
        return yaml.safe_load(git(self.github.bare, "show", f"{self.commit}:{path}"))["jobs"]

    def first_job(self):
        return Job(self, *next(iter(self.definitions.items())))

    def run(self):
        self._run(self.definitions)
        self.green = all(job.ok for job in self.jobs)
        return self

    def _run(self, definitions, allowed=None):
        for name, definition in definitions.items():
            needs = definition.get("needs", [])
            needed = [self.context["needs"][each]["result"] for each in ([needs] if isinstance(needs, str) else needs)]
            self.context["needs"][name] = {"result": "skipped"}
            for scope, level in definition["permissions"].items() if allowed else ():
                assert LEVELS.index(level) <= LEVELS.index(allowed.get(scope)), "GitHub would not start this run"
            if not holds(definition, self.context, set(needed) <= {"success"}):
                continue
            if "uses" in definition:
                self._run(self._jobs_of(definition["uses"].removeprefix("./")), definition["permissions"])
                continue
            self.jobs.append(job := Job(self, name, definition).run())
            outputs = filled(definition.get("outputs", {}), job.context)
            self.context["needs"][name] = {"result": "success" if job.ok else "failure", "outputs": outputs}


class Job:
    """Checked out and ready. `result` is that of its first awardsite step, or of the one that failed."""

    def __init__(self, run, name, definition):
        self.github, self.server, self.now, self.commit = run.github, run.github.server, run.now, run.commit
        self.steps, self.permissions = definition["steps"], definition["permissions"]
        number = next(self.server.ids)
        self.folder, self.temporary = (self.github.folder / f"{kind}-{number}" for kind in ("run", "temp"))
        self.temporary.mkdir()
        depth = [] if self.steps[0].get("with", {}).get("fetch-depth") == 0 else ["--depth=1"]
        git(self.github.folder, "clone", *depth, self.github.bare.as_uri(), self.folder)
        (self.temporary / "event.json").write_text(json.dumps(run.payload), "utf-8")
        token = f"made-up-{number}"
        self.server.tokens[token] = self.permissions
        self.context = run.context | {"github": run.context["github"] | {"token": token}, "steps": {}}
        self.ok, self.result, self.has_builder = True, None, False
        self.environment = SETTINGS | {
            "GITHUB_ACTIONS": "true",
            "GITHUB_TOKEN": "",
            "GITHUB_API_URL": f"{self.server.url}/api",
            "GITHUB_SERVER_URL": self.server.url,
            "GITHUB_REPOSITORY": "club/awards",
            "GITHUB_REF_NAME": "main",
            "GITHUB_SHA": run.commit,
            "GITHUB_JOB": name,
            "GITHUB_RUN_ID": str(number),
            "GITHUB_ACTOR": BOT,
            "GITHUB_EVENT_NAME": run.event_name,
            "GITHUB_EVENT_PATH": str(self.temporary / "event.json"),
            "GITHUB_STEP_SUMMARY": str(self.temporary / "summary.md"),
            "GITHUB_OUTPUT": str(self.temporary / "output.txt"),
            "RUNNER_TEMP": str(self.temporary),
            "ACTIONS_ID_TOKEN_REQUEST_URL": f"{self.server.url}/identity?api-version=2.0",
            "ACTIONS_ID_TOKEN_REQUEST_TOKEN": token,
            "AWARDSITE_LIVE_URL": self.server.url + LIVE,
        }

    def run(self):
        def sleep(seconds):
            self.server.slept += seconds

        clock = time.monotonic
        with mock.patch("time.sleep", sleep), mock.patch("time.monotonic", lambda: clock() + self.server.slept):
            self._run_steps(self.steps, {}, self.ok)
        summary = self.temporary / "summary.md"
        self.summary = summary.read_text("utf-8") if summary.exists() else ""
        return self

    def _run_steps(self, steps, inputs, ok):
        for step in steps:
            context = self.context | {"inputs": inputs, "job": {"status": "success" if self.ok else "failure"}}
            context["hashFiles"] = self._hash_files
            if holds(step, context, ok):
                outputs = self._use(step, context) if "uses" in step else self._shell(step, context)
                self.context["steps"].setdefault(step.get("id"), {"outputs": outputs})
                ok = ok and outputs is not None
                self.ok = self.ok and ok
        return ok

    def _hash_files(self, pattern):
        contents = [path.read_bytes() for path in sorted(self.folder.glob(pattern))]
        return hashlib.sha256(b"".join(contents)).hexdigest() if contents else ""

    def _use(self, step, context):
        """The step's outputs, or None if it failed."""
        action = step["uses"].partition("@")[0]
        if action.startswith("./"):
            steps = yaml.safe_load((self.folder / action / "action.yml").read_text("utf-8"))["runs"]["steps"]
            return {} if self._run_steps(steps, filled(step.get("with", {}), context), True) else None
        if action == "actions/cache":
            self.has_builder = self.github.cached
            return {"cache-hit": str(self.github.cached).lower()}
        if action == "actions/cache/restore":
            keys = [key for key in self.github.caches if key.startswith(step["with"]["restore-keys"])]
            for key in keys[-1:]:
                shutil.copytree(self.github.caches[key], self.folder / step["with"]["path"])
            return {"cache-matched-key": "".join(keys[-1:])}
        if action == "actions/cache/save":
            given = filled(step["with"], context)
            assert given["key"] not in self.github.caches
            self.github.caches[given["key"]] = self.folder / given["path"]
            return {}
        if action == "actions/upload-pages-artifact":
            self.server.artifacts[key := next(self.server.ids)] = self.folder / step["with"]["path"]
            return {"artifact_id": key}
        if action == "actions/deploy-pages":
            return {} if self.server.deploy(max(self.server.artifacts), self.commit) else None
        assert action in ("actions/checkout", "actions/setup-python")
        return {}

    def _shell(self, step, context):
        command = step["run"]
        if "pip install" in command:
            self.github.installations += 1
            self.has_builder = self.github.can_install
            # A run that anyone can start may read the cache, but not write it.
            trusted = self.environment["GITHUB_EVENT_NAME"] in ("push", "schedule", "workflow_dispatch")
            self.github.cached |= trusted and self.has_builder and "cache" in self.context["steps"]
            return {} if self.has_builder else None
        if "GITHUB_PATH" in command:
            return {}
        assert command.startswith(WATCH) or (command.startswith("awardsite ") and self.has_builder)
        program = watch if command.startswith(WATCH) else main
        arguments = shlex.split(command.removeprefix(WATCH).removeprefix("awardsite "))
        output = self.temporary / "output.txt"
        output.write_text("")
        environment = self.environment | filled(step.get("env", {}), context)
        arguments += ["-C", str(self.folder), "--now", self.now]
        result = CliRunner().invoke(program, arguments, env=environment, catch_exceptions=False)
        if (self.result is None and step.get("id") != "kind") or (self.ok and result.exit_code):
            self.result = result
        outputs = dict(line.split("=", 1) for line in output.read_text("utf-8").splitlines())
        self.context["steps"][step.get("id")] = {"outputs": outputs}
        return None if result.exit_code else outputs

    def script(self):
        """The first awardsite step, for a shell."""
        step = next(step for step in self.steps if step.get("run", "").startswith("awardsite "))
        given = self.environment | filled(step["env"], self.context)
        # Git for Windows runs hooks in a shell that has its own form of PATH.
        settings = " ".join(shlex.quote(f"{name}={value}") for name, value in given.items() if name != "PATH")
        command = f"{shlex.quote(Path(SCRIPTS).as_posix())}/{step['run']} --now {self.now}"
        return f"cd {shlex.quote(self.folder.as_posix())} && env {settings} {command}"

    def before_push(self, script):
        """Has something else happen once, between this job's commit and its push."""
        hook = self.folder / ".git/hooks/pre-push"
        hook.parent.mkdir(exist_ok=True)
        hook.write_bytes(f'#!/bin/sh\nrm "$0"\nunset $(git rev-parse --local-env-vars)\n{script} >&2\n'.encode())
        hook.chmod(0o755)
        return self
