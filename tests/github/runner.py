"""Runs a workflow file as GitHub would: conditions, outputs, called workflows, local actions and permissions.

GitHub's own actions and the installation are acted out. awardsite's steps run as written, in this process.
"""

import hashlib
import importlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from functools import cache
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
UPDATING = "python3 -m site_builder.github.updating "
TOKEN = re.compile(r"'[^']*'|&&|\|\||!=?|[A-Za-z_][\w.-]*\(?")
LEVELS = [None, "read", "write"]


parsed = cache(yaml.safe_load)


def git(folder, *arguments, date="2025-04-01T00:00:00Z"):
    who = ["-c", "user.name=Organiser", "-c", "user.email=organiser@example.org"]
    environment = {**os.environ, **SETTINGS, "GIT_COMMITTER_DATE": date}
    command = [require("git"), *who, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def repositories_of(github):
    """Has git find each repository on the server in a folder beside the club's."""
    return {
        "GIT_CONFIG_COUNT": "2",
        "GIT_CONFIG_KEY_0": f"url.{github.bare.as_uri()}.insteadOf",
        "GIT_CONFIG_VALUE_0": f"{github.server.url}/club/awards",
        "GIT_CONFIG_KEY_1": f"url.{github.folder.as_uri()}/.insteadOf",
        "GIT_CONFIG_VALUE_1": f"{github.server.url}/",
    }


def evaluate(expression, context, ok=True, failed=False):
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

    functions = {"contains": lambda text, part: part in text, "always": lambda: True, "failure": lambda: failed}
    functions |= {"cancelled": lambda: False, "success": lambda: ok, "endsWith": str.endswith}
    functions["startsWith"] = str.startswith
    functions["hashFiles"] = context.get("hashFiles")
    return eval(f"({TOKEN.sub(as_python, expression)})", functions)


def holds(part, context, ok, failed=False):
    condition = part.get("if", "success()").strip().removeprefix("${{").removesuffix("}}")
    names_status = re.search(r"(always|failure|cancelled|success)\(", condition)
    return (ok or names_status) and evaluate(condition, context, ok, failed)


def filled(values, context):
    def as_text(found):
        value = evaluate(found[1], context)
        return str(value).lower() if isinstance(value, bool) else str(value)

    return {name: re.sub(r"\$\{\{(.*?)\}\}", as_text, str(value)) for name, value in values.items()}


def as_command(module):
    @click.command(context_settings={"ignore_unknown_options": True})
    @click.argument("arguments", nargs=-1)
    def command(arguments):
        sys.exit(importlib.import_module(module).main(arguments))

    return command


PROGRAMS = {
    "awardsite ": main,
    WATCH: as_command("site_builder.github.status.watch"),
    UPDATING: as_command("site_builder.github.updating.__main__"),
}


class Run:
    """One run of a workflow. `commit` is the one that GitHub pinned it to."""

    def __init__(self, github, workflow, event_name, payload, now, commit=None):
        self.github, self.now, self.event_name = github, now, event_name
        self.commit = commit or github.tip()
        self.payload = {"repository": {"default_branch": "main"}, **payload}
        given = {"event": self.payload, "event_name": event_name, "ref_name": "main", "run_attempt": 1}
        self.context = {"github": given, "needs": {}, "inputs": payload.get("inputs", {}), "secrets": github.secrets}
        self.definitions = self._jobs_of(f".github/workflows/{workflow}.yml")
        self.jobs = []

    def _jobs_of(self, path):
        return parsed(git(self.github.bare, "show", f"{self.commit}:{path}"))["jobs"]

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
            if not holds(definition, self.context, set(needed) <= {"success"}, "failure" in needed):
                continue
            if "uses" in definition:
                outer, first = self.context, len(self.jobs)
                self.context = outer | {"needs": {}, "inputs": filled(definition.get("with", {}), outer)}
                self._run(self._jobs_of(definition["uses"].removeprefix("./")), definition["permissions"])
                self.context = outer
                outer["needs"][name] = {"result": "success" if all(job.ok for job in self.jobs[first:]) else "failure"}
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
        self.folder.mkdir()
        if "uses" in self.steps[0]:
            git(self.github.folder, "clone", *depth, self.github.bare.as_uri(), self.folder)
        (self.temporary / "event.json").write_text(json.dumps(run.payload), "utf-8")
        token = f"made-up-{number}"
        self.server.tokens[token] = self.permissions
        self.context = run.context | {"github": run.context["github"] | {"token": token}, "steps": {}}
        self.ok, self.result, self.has_builder = True, None, False
        self.before = {}  # by a step's id, something that happens just before it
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
            **repositories_of(self.github),
        }

    def run(self):
        def sleep(seconds):
            self.server.slept += seconds

        clock = time.monotonic
        with mock.patch("time.sleep", sleep), mock.patch("time.monotonic", lambda: clock() + self.server.slept):
            self.ok = self._can_set_up(self.steps) and self._run_steps(self.steps, self.context, in_job=True)
        summary = self.temporary / "summary.md"
        self.summary = summary.read_text("utf-8") if summary.exists() else ""
        return self

    def _can_set_up(self, steps):
        """A retired action fails the job or the local action that names it before any step, whatever its `if`."""
        return not any(step.get("uses") in self.github.retired for step in steps)

    def _run_steps(self, steps, context, in_job=False):
        ok = True
        for step in steps:
            context["hashFiles"] = self._hash_files
            if in_job:
                context["job"] = {"status": "success" if ok else "failure"}
            if holds(step, context, ok, not ok):
                self.before.pop(step.get("id"), lambda: None)()
                passed, outputs = self._use(step, context) if "uses" in step else self._shell(step, context)
                context["steps"][step.get("id")] = {"outputs": outputs, "outcome": "success" if passed else "failure"}
                ok = ok and (passed or step.get("continue-on-error", False))
                self.ok = self.ok and ok
        return ok

    def _hash_files(self, *patterns):
        paths = sorted(path for pattern in patterns for path in self.folder.glob(pattern) if path.is_file())
        return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest() if paths else ""

    def _local_action(self, step):
        return parsed((self.folder / step["uses"] / "action.yml").read_text("utf-8"))

    def _use(self, step, context):
        """Whether the step passed, and its outputs."""
        action = step["uses"].partition("@")[0]
        if action.startswith("./"):
            local, given = self._local_action(step), filled(step.get("with", {}), context)
            assert set(given) <= set(local.get("inputs", ()))
            inner = {"github": context["github"], "inputs": given, "steps": {}}  # no secrets, vars or needs
            passed = self._can_set_up(local["runs"]["steps"]) and self._run_steps(local["runs"]["steps"], inner)
            return passed, filled({name: each["value"] for name, each in local.get("outputs", {}).items()}, inner)
        if action.startswith("actions/cache") and "builder" in step["with"]["path"]:
            if action == "actions/cache/save":
                # A run that anyone can start may read the cache, but not write it.
                self.github.cached = self.environment["GITHUB_EVENT_NAME"] in ("push", "schedule", "workflow_dispatch")
                return True, {}
            self.has_builder = self.github.cached
            return True, {"cache-hit": str(self.github.cached).lower()}
        if action == "actions/cache/restore":
            keys = [key for key in self.github.caches if key.startswith(step["with"]["restore-keys"])]
            for key in keys[-1:]:
                shutil.copytree(self.github.caches[key], self.folder / step["with"]["path"])
            return True, {"cache-matched-key": "".join(keys[-1:])}
        if action == "actions/cache/save":
            given = filled(step["with"], context)
            assert given["key"] not in self.github.caches
            self.github.caches[given["key"]] = self.folder / given["path"]
            return True, {}
        if action == "actions/upload-pages-artifact":
            self.server.artifacts[key := next(self.server.ids)] = self.folder / step["with"]["path"]
            return True, {"artifact_id": key}
        if action == "actions/deploy-pages":
            return self.server.deploy(max(self.server.artifacts), self.commit), {}
        assert action in ("actions/checkout", "actions/setup-python")
        return True, {}

    def _shell(self, step, context):
        command = step["run"]
        if "pip install" in command or command == f"{UPDATING}install":
            if not self.has_builder:
                self.github.installations += 1
                self.has_builder = self.github.can_install
            return self.has_builder, {}
        if "GITHUB_PATH" in command:
            return True, {}
        environment = self.environment | filled(step.get("env", {}), context)
        if "clone" in command:
            script = [require("bash"), "-e", "-c", command]
            return subprocess.run(script, cwd=self.folder, env=os.environ | environment).returncode == 0, {}
        [start] = [start for start in PROGRAMS if command.startswith(start)]
        assert self.has_builder or start != "awardsite "
        output = self.temporary / "output.txt"
        output.write_text("")
        arguments = [*shlex.split(command.removeprefix(start)), "-C", str(self.folder), "--now", self.now]
        result = CliRunner().invoke(PROGRAMS[start], arguments, env=environment, catch_exceptions=False)
        is_work = step.get("id") != "kind" and command != f"{WATCH}report"
        if (self.result is None and is_work) or (self.ok and result.exit_code):
            self.result = result
        return not result.exit_code, dict(line.split("=", 1) for line in output.read_text("utf-8").splitlines())

    def step_that_runs(self, start):
        """The first such step of the job or of its local actions."""
        actions = [self._local_action(step) for step in self.steps if step.get("uses", "").startswith("./")]
        steps = [*self.steps, *(step for action in actions for step in action["runs"]["steps"])]
        return next(step for step in steps if step.get("run", "").startswith(start))

    def script(self):
        """The first awardsite step, for a shell."""
        step = self.step_that_runs("awardsite ")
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
