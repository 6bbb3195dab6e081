"""The one way in which git is started, and a branch that several workflows and people may change at once.

Nothing is ever merged. Work is done on the newest commit, and if another commit gets in first, it is done again
on that one. So two uploads lose nothing, and no diploma number is given twice.
"""

import os
import random
import subprocess
import time
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from subprocess import CalledProcessError

from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message
from site_builder.support.moments import naive_utc

# A hook sets these for its own folder.
_OF_A_HOOK = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_LITERAL_PATHSPECS")
ATTEMPTS = 40
_REFUSALS = 3


def _environment(**more: str) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if name not in _OF_A_HOOK}
    return inherited | more | {"GIT_TERMINAL_PROMPT": "0"}


def run_git(folder: Path, *arguments: str, **variables: str) -> bytes:
    """Runs git and returns what it prints. Raises CalledProcessError, or OSError if there is no git."""
    command = ["git", *arguments]
    return subprocess.run(command, cwd=folder, env=_environment(**variables), capture_output=True, check=True).stdout


def try_git(folder: Path, *arguments: str) -> str | None:
    """Returns what git prints, without the last line's end. None if it fails, or if there is no git."""
    try:
        return run_git(folder, *arguments).decode(errors="replace").rstrip("\r\n")
    except (OSError, CalledProcessError):
        return None


def start_git(folder: Path, *arguments: str) -> "subprocess.Popen[bytes]":
    """Starts a git command that answers one request after another."""
    pipe = subprocess.PIPE
    return subprocess.Popen(["git", *arguments], cwd=folder, env=_environment(), stdin=pipe, stdout=pipe)


def complaint(error: CalledProcessError) -> str:
    said: str = error.stderr.decode(errors="replace")
    return said.strip()


@dataclass
class Branch:
    """A remote branch. It throws away local changes, so give it a checkout of its own. Paths are relative to `root`."""

    root: Path
    name: str
    remote: str = "origin"
    author: tuple[str, str] | None = None
    """Name and address. None: as git is set up."""
    display_path: str = "."
    """The path in messages."""
    advice: Message = field(default=Message("try_git_again"))
    advice_on_refusal: Message = field(default=Message("check_right_to_push"))
    _refusal: Message | str = field(default="", init=False)

    @property
    def _ref(self) -> str:
        return f"refs/heads/{self.name}"

    def _failure(self, message: Message) -> Stop:
        return Stop.at(Place(self.display_path), message)

    def _git(self, *arguments: str, date: datetime | None = None) -> str:
        who = {"NAME": self.author[0], "EMAIL": self.author[1]} if self.author else {}
        who |= {"DATE": f"{date:%Y-%m-%dT%H:%M:%S}+00:00"} if date else {}
        environment = {f"GIT_{role}_{key}": value for role in ("AUTHOR", "COMMITTER") for key, value in who.items()}
        try:
            printed = run_git(self.root, "--literal-pathspecs", *arguments, **environment)
        except CalledProcessError as error:
            said = " ".join(complaint(error).split())
            raise self._failure(
                Message("git_failed", command=arguments[0], complaint=said, advice=self.advice)
            ) from None
        return printed.decode(errors="replace").strip()

    def attempts(self) -> Iterator[None]:
        """Each turn finds the files as the newest commit has them. Leave the loop once `push` has succeeded."""
        tips: list[str] = []
        for attempt in range(ATTEMPTS):
            # At random, so that those who collided do not collide again.
            time.sleep(random.uniform(0, min(attempt / 2, 5)))
            self._git("fetch", "--quiet", "--no-tags", self.remote, self._ref)
            tips.append(self._git("rev-parse", "FETCH_HEAD"))
            if tips.count(tips[-1]) > _REFUSALS:
                raise self._failure(
                    Message("branch_refuses_commit", refusal=self._refusal, advice=self.advice_on_refusal)
                )
            self._git("reset", "--quiet", "--hard", tips[-1])
            self._git("clean", "--quiet", "--force", "-d", "--exclude=output")
            yield
        raise self._failure(Message("branch_keeps_changing", attempts=ATTEMPTS, advice=self.advice))

    def push(self, paths: Collection[str], message: str, now: datetime) -> bool:
        """Commits these paths, or nothing at all, as of `now`. False if the branch did not take the commit."""
        if paths:
            self._git("add", "--all", "--force", "--", *sorted(paths))
        self._git("commit", "--quiet", "--allow-empty", "--message", message, date=now)
        try:
            self._git("push", "--quiet", self.remote, f"HEAD:{self._ref}")
        except Stop as refusal:
            self._refusal = refusal.problems[0].message
            return False
        return True

    def push_empty(self, message: str, now: datetime) -> str:
        """Adds a commit that changes nothing, and returns it."""
        for _ in self.attempts():
            if self.push([], message, now):
                break
        return self.commit()

    def commit(self) -> str:
        return self._git("rev-parse", "HEAD")

    def tree(self) -> str:
        """The id of the files, which is the same for all commits that have the same ones."""
        return self._git("rev-parse", "HEAD^{tree}")

    def last_change(self) -> datetime:
        return naive_utc(datetime.fromtimestamp(int(self._git("log", "-1", "--format=%ct")), UTC))
