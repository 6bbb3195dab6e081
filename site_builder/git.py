"""The one way in which the program git is started."""

import os
import subprocess
from pathlib import Path
from subprocess import CalledProcessError

# A hook sets these for its own folder.
_OF_A_HOOK = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_LITERAL_PATHSPECS")


def _environment(**more: str) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if name not in _OF_A_HOOK}
    return inherited | more | {"GIT_TERMINAL_PROMPT": "0"}


def run_git(folder: Path, *arguments: str, **variables: str) -> bytes:
    """What it prints. Raises CalledProcessError, or OSError if there is no git."""
    command = ["git", *arguments]
    return subprocess.run(command, cwd=folder, env=_environment(**variables), capture_output=True, check=True).stdout


def try_git(folder: Path, *arguments: str) -> str | None:
    """What it prints, without the last line's end. None if it fails, or if there is no git."""
    try:
        return run_git(folder, *arguments).decode(errors="replace").rstrip("\r\n")
    except (OSError, CalledProcessError):
        return None


def start_git(folder: Path, *arguments: str) -> "subprocess.Popen[bytes]":
    """For a command that answers one request after another."""
    pipe = subprocess.PIPE
    return subprocess.Popen(["git", *arguments], cwd=folder, env=_environment(), stdin=pipe, stdout=pipe)


def complaint(error: CalledProcessError) -> str:
    said: str = error.stderr.decode(errors="replace")
    return said.strip()
