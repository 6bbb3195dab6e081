"""What git remembers of a site's ledgers and logs. One `git log` serves all events, and nothing is written."""

import os
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from site_builder.git import complaint, run_git, start_git
from site_builder.problems import stop

WORKFLOW_AUTHOR = "github-actions[bot]"
RECORDING = "Record new diploma numbers"
"""The subject of Publish's commits, in every version. A commit that lacks it only makes the guard look further back."""
_PIN = ".github/builder/requirements.txt"
_PIN_WITHOUT_GUARD = b"# The builder and its libraries, pinned."
_SAMPLE_LISTING = "site_builder/scaffold/sample.txt"
_LOG = (
    *("-c", "log.diffMerges=separate", "-c", "log.showSignature=false", "log", "-m", "--root", "--full-history"),
    *("--date-order", "--raw", "--no-abbrev", "--no-renames", "--no-color", "-z", "--format=%x01%H%x02%P%x02%an%x02%s"),
)


class Change(NamedTuple):
    """Of one file, in a commit or since the last one. A merge has one for each parent that it differs from."""

    age: int
    """0 for what is not committed, then 1 for the newest commit, and so on."""
    old: str | None
    """Git's name for the content before; None if there was no file."""
    new: str | Path | None
    commit: str = ""
    merge: bool = False
    by_workflow: bool = False
    recorded: bool = False
    """True: Publish wrote new numbers, and put them online."""


def _is_shallow(folder: Path) -> bool:
    return run_git(folder, "rev-parse", "--is-shallow-repository").strip() == b"true"


def deepen(root: Path) -> None:
    """Fetches the commits that a shallow checkout lacks. Without them a lost number cannot be noticed."""
    try:
        if _is_shallow(root):
            run_git(root, "fetch", "--quiet", "--no-tags", "--unshallow", "origin")
    except subprocess.CalledProcessError as error:
        cause = f"git could not fetch the earlier commits: {complaint(error)}"
        raise stop("events", 1, cause, "run the workflow again") from None


class History:
    """Empty where the site is in no repository. Paths start at the top of the repository."""

    def __init__(self, root: Path) -> None:
        self.top = next((folder for folder in (root, *root.parents) if (folder / ".git").exists()), root)
        self.gap: tuple[str, str] | None = None
        """A cause and a fix, if there is a history that cannot be seen whole."""
        self._root = root
        self._commits: dict[str, list[Change]] = defaultdict(list)
        self._head: dict[str, str] = {}
        self._reader: subprocess.Popen[bytes] | None = None
        self._blob = lru_cache(4)(self._read_blob)

    def load(self) -> None:
        if not (self.top / ".git").exists():
            return
        try:
            if _is_shallow(self.top):
                fix = "fetch all of it with `git fetch --unshallow`, or in a workflow with fetch-depth: 0"
                self.gap = "this checkout has only the newest part of git's history", fix
            if run_git(self.top, "rev-list", "--max-count=1", "--ignore-missing", "HEAD", "--"):
                self._load_commits()
        except FileNotFoundError:
            self.gap = "the program git is not installed", "install it from git-scm.com"
        except subprocess.CalledProcessError as error:
            said = complaint(error).partition("\n")[0]
            self.gap = f"git cannot read the history ({said})", "`git status` shows what it needs"

    def _load_commits(self) -> None:
        # Ledgers anywhere, since the site itself may have moved.
        wanted = (":(glob)**/events/*/issued.csv", ":(glob)**/events/*/renumbered.csv")
        logs = f":(literal){self.path_of(self._root / 'logs')}"
        listing = self.path_of(self._root / _SAMPLE_LISTING)
        log = run_git(self.top, *_LOG, "HEAD", "--", *wanted, logs, f":(literal){listing}", f":(literal){_PIN}")
        words = iter(os.fsdecode(word) for word in log.split(b"\0"))
        commit = Change(0, None, None)
        for word in (word.lstrip("\n") for word in words):
            if word.startswith("\x01"):
                name, parents, author, subject = word[1:].split("\x02", 3)
                by_workflow, age = author == WORKFLOW_AUTHOR, commit.age + (name != commit.commit)
                commit = Change(
                    age, None, None, name, " " in parents, by_workflow, by_workflow and subject == RECORDING
                )
            elif word.startswith(":"):
                old_mode, new_mode, old, new, _ = word[1:].split()
                sides = (blob if mode.startswith("100") else None for mode, blob in ((old_mode, old), (new_mode, new)))
                self._commits[next(words)].append(commit._replace(old=next(sides), new=next(sides)))
        for entry in run_git(self.top, "ls-tree", "-r", "-z", "HEAD").split(b"\0"):
            details, _, path = os.fsdecode(entry).partition("\t")
            if path in self._commits and details.startswith("100"):
                self._head[path] = details.split()[2]
        self._forget_the_sample(listing)

    def _forget_the_sample(self, listing: str) -> None:
        """A site that was a copy of awardsite's repository begins with `start`, which removes this file."""
        start = next((change for change in self.changes(listing) if change.old and not change.new), None)
        if not start:
            return
        before = f"{start.commit}^" if start.commit else "HEAD"
        try:
            run_git(self._root, "grep", "--quiet", "^sample = true", before, "--", "site.toml")
        except subprocess.CalledProcessError:
            return  # the sources were removed from a club's own site
        for path, changes in list(self._commits.items()):
            own = [change for change in changes if change.age < start.age]
            own += [change._replace(old=None) for change in changes if change.age == start.age and change.new]
            self._commits[path] = own
            if not own:
                del self._commits[path]
                self._head.pop(path, None)

    @cached_property
    def upgrade(self) -> int | None:
        """The age of the change that ended Publish's use of the first release, which published any ledger."""
        for change in self.changes(_PIN):
            then, now = (self.content(side).startswith(_PIN_WITHOUT_GUARD) for side in (change.old, change.new))
            if then and not now:
                return change.age
        return None

    def path_of(self, file: Path) -> str:
        return file.relative_to(self.top).as_posix()

    def paths_below(self, folder: str) -> list[str]:
        """Of the ledgers and logs that were ever committed."""
        return sorted(path for path in self._commits if path.startswith(folder))

    def changes(self, path: str) -> list[Change]:
        """Newest first. The first leads from the last commit to the file on disk, which may be the same."""
        file = self.top / path
        return [Change(0, self._head.get(path), file if file.is_file() else None), *self._commits.get(path, ())]

    def content(self, version: str | Path | None) -> bytes:
        return version.read_bytes() if isinstance(version, Path) else self._blob(version) if version else b""

    def only_adds(self, change: Change) -> bool:
        if not change.old:
            return True
        old, new = self.content(change.old), self.content(change.new)
        return new == old or (new.startswith(old) and old[-1:] in b"\r\n>")

    def _read_blob(self, name: str) -> bytes:
        self._reader = self._reader or start_git(self.top, "cat-file", "--batch")
        assert self._reader.stdin and self._reader.stdout
        self._reader.stdin.write(f"{name}\n".encode())
        self._reader.stdin.flush()
        size = self._reader.stdout.readline().split()[2:]
        if not size:
            raise stop("events", 1, f"git's history lacks the file version {name[:7]}", "clone the repository again")
        return self._reader.stdout.read(int(size[0]) + 1)[:-1]

    def close(self) -> None:
        if self._reader:
            self._reader.communicate()


@contextmanager
def history_of(root: Path) -> Iterator[History]:
    history = History(root)
    try:
        history.load()
        yield history
    finally:
        history.close()
