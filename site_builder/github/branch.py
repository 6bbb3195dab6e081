"""The site's branch on GitHub, which several workflows and people may change at once.

Nothing is ever merged. Work is done on the newest commit, and if another commit gets in first, it is done again
on that one. So two uploads lose nothing, and no diploma number is given twice.
"""

import os
import random
import subprocess
import time
from collections.abc import Collection, Iterator
from datetime import UTC, datetime
from pathlib import Path

from site_builder.github.runner import WORKFLOWS, setting
from site_builder.problems import Stop, stop

ATTEMPTS = 40
_REFUSALS = 3
_AUTHOR = {"NAME": "github-actions[bot]", "EMAIL": "41898282+github-actions[bot]@users.noreply.github.com"}


class Branch:
    def __init__(self, root: Path) -> None:
        self._root = root
        self._ref = f"refs/heads/{setting('GITHUB_REF_NAME')}"
        self._refusal = ""

    def _git(self, *arguments: str, date: datetime | None = None) -> str:
        who = _AUTHOR | ({"DATE": f"{date:%Y-%m-%dT%H:%M:%S}+00:00"} if date else {})
        environment = {f"GIT_{role}_{key}": value for role in ("AUTHOR", "COMMITTER") for key, value in who.items()}
        done = subprocess.run(
            ["git", "--literal-pathspecs", *arguments],
            cwd=self._root,
            env={**os.environ, **environment},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        if done.returncode:
            raise stop(WORKFLOWS, 1, f"git {arguments[0]} failed: {done.stderr.strip()}", "run the workflow again")
        return done.stdout.strip()

    def attempts(self) -> Iterator[None]:
        """Each turn finds the files as the newest commit has them. Leave the loop once `push` has succeeded."""
        tips: list[str] = []
        for attempt in range(ATTEMPTS):
            # At random, so that those who collided do not collide again.
            time.sleep(random.uniform(0, min(attempt / 2, 5)))
            self._git("fetch", "--quiet", "--no-tags", "origin", self._ref)
            tips.append(self._git("rev-parse", "FETCH_HEAD"))
            if tips.count(tips[-1]) > _REFUSALS:
                fix = "let GitHub Actions push to it: under Settings, remove the rule that protects the branch"
                raise stop(WORKFLOWS, 1, f"the branch refuses the workflow's commit ({self._refusal})", fix)
            self._git("reset", "--quiet", "--hard", tips[-1])
            yield
        raise stop(WORKFLOWS, 1, f"the branch changed {ATTEMPTS} times during this run", "run the workflow again")

    def push(self, paths: Collection[str], message: str, now: datetime) -> bool:
        """Commits these paths, or nothing at all, as of `now`. False if the branch did not take the commit."""
        if paths:
            self._git("add", "--all", "--force", "--", *sorted(paths))
        self._git("commit", "--quiet", "--allow-empty", "--message", message, date=now)
        try:
            self._git("push", "--quiet", "origin", f"HEAD:{self._ref}")
        except Stop as refusal:
            self._refusal = " ".join(refusal.problems[0].cause.split())
            return False
        return True

    def last_change(self) -> datetime:
        return datetime.fromtimestamp(int(self._git("log", "-1", "--format=%ct")), UTC).replace(tzinfo=None)
