"""What git and the last build remember of a site's ledgers and logs. One `git log` serves all events."""

import hashlib
import os
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from site_builder.config.event import Event
from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message
from site_builder.standings.numbering.ledger import Ledger, LedgerRow, ledger_from
from site_builder.support.git import complaint, run_git, start_git

WORKFLOW_AUTHOR = "github-actions[bot]"
RECORDING = "Record new diploma numbers"
"""The subject of Publish's commits, in every version. A commit that lacks it only makes the guard look further back."""
_PIN = ".github/builder/requirements.txt"
_PIN_WITHOUT_GUARD = b"# The builder and its libraries, pinned."
_SAMPLE_LISTINGS = ("site_builder/scaffold/sample.txt", "site_builder/commands/scaffold/sample.txt")
"""Each place where a release has kept the list of the sample's files."""
_LOG = (
    *("-c", "log.diffMerges=separate", "-c", "log.showSignature=false", "log", "-m", "--root", "--full-history"),
    *("--date-order", "--raw", "--no-abbrev", "--no-renames", "--no-color", "-z", "--format=%x01%H%x02%P%x02%an%x02%s"),
)
GIVEN_UP = "renumbered.csv"
Key = tuple[str, int, str]


def deletion_record(event_id: str) -> str:
    """The path of the file that stays of a deleted event. It has the columns of renumbered.csv."""
    return f"events/.deleted/{event_id}.csv"


class GitChange(NamedTuple):
    """A change of one file, in a commit or since the last. A merge has one for each parent that it differs from."""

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
        raise Stop.at(Place("events"), "history_not_fetched", said=complaint(error)) from None


class History:
    """The commits of ledgers and logs, if the site is in a repository. Paths start at the top of that."""

    def __init__(self, root: Path) -> None:
        self.top = next((folder for folder in (root, *root.parents) if (folder / ".git").exists()), root)
        self.gap: Message | None = None
        """Says why, if there is a history that cannot be seen whole."""
        self._root = root
        self._commits: dict[str, list[GitChange]] = defaultdict(list)
        self._head: dict[str, str] = {}
        self._reader: subprocess.Popen[bytes] | None = None
        self._blob = lru_cache(4)(self._read_blob)

    def load(self) -> None:
        if not (self.top / ".git").exists():
            return
        try:
            if _is_shallow(self.top):
                self.gap = Message("history_shallow")
            if run_git(self.top, "rev-list", "--max-count=1", "--ignore-missing", "HEAD", "--"):
                self._load_commits()
        except FileNotFoundError:
            self.gap = Message("history_without_git")
        except subprocess.CalledProcessError as error:
            self.gap = Message("history_unreadable", said=complaint(error).partition("\n")[0])

    def _load_commits(self) -> None:
        # Ledgers anywhere, since the site itself may have moved.
        wanted: tuple[str, ...] = (":(glob)**/events/*/issued.csv", ":(glob)**/events/*/renumbered.csv")
        wanted += (f":(glob)**/{deletion_record('*')}",)
        logs = f":(literal){self.path_of(self._root / 'logs')}"
        listings = [self.path_of(self._root / name) for name in _SAMPLE_LISTINGS]
        log = run_git(
            self.top, *_LOG, "HEAD", "--", *wanted, logs, *(f":(literal){name}" for name in (*listings, _PIN))
        )
        words = iter(os.fsdecode(word) for word in log.split(b"\0"))
        commit = GitChange(0, None, None)
        for word in (word.lstrip("\n") for word in words):
            if word.startswith("\x01"):
                name, parents, author, subject = word[1:].split("\x02", 3)
                by_workflow, age = author == WORKFLOW_AUTHOR, commit.age + (name != commit.commit)
                commit = GitChange(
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
        self._forget_the_sample(listings)

    def _forget_the_sample(self, listings: list[str]) -> None:
        """Drops the commits before `start`, which removes the sample's listing from a copy of our repository."""
        listed = sorted((change for name in listings for change in self.changes(name)), key=lambda each: each.age)
        moves = {change.age for change in listed if change.new and not change.old}
        start = next((change for change in listed if change.old and not change.new and change.age not in moves), None)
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
        """The paths of the ledgers and logs that were ever committed."""
        return sorted(path for path in self._commits if path.startswith(folder))

    def changes(self, path: str) -> list[GitChange]:
        """A file's changes, newest first. The first leads from the last commit to the disk, and may change nothing."""
        file = self.top / path
        return [GitChange(0, self._head.get(path), file if file.is_file() else None), *self._commits.get(path, ())]

    def content(self, version: str | Path | None) -> bytes:
        return version.read_bytes() if isinstance(version, Path) else self._blob(version) if version else b""

    def only_adds(self, change: GitChange) -> bool:
        if not change.old:
            return True
        old, new = self.content(change.old), self.content(change.new)
        return new == old or (new.startswith(old) and old[-1:] in b"\r\n>")

    def is_first_parent(self, change: GitChange, path: str) -> bool:
        """Whether a merge's change is from the file as it was on the branch that the other was merged into."""
        entry = run_git(self.top, "ls-tree", f"{change.commit}^1", "--", path).split()
        return entry[2:3] == [(change.old or "").encode()]

    def _read_blob(self, name: str) -> bytes:
        self._reader = self._reader or start_git(self.top, "cat-file", "--batch")
        assert self._reader.stdin and self._reader.stdout
        self._reader.stdin.write(f"{name}\n".encode())
        self._reader.stdin.flush()
        size = self._reader.stdout.readline().split()[2:]
        if not size:
            raise Stop.at(Place("events"), "history_lacks_version", version=name[:7])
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


@dataclass(frozen=True)
class Loss:
    """Rows that one change took out. They may have come back since."""

    rows: list[LedgerRow]
    before: Ledger
    version: str
    """Names the file as it was before, for `on_purpose`."""
    age: int = 0
    source: str | None = None
    """The file in git that had them; None for the last build."""
    unpublished: frozenset[Key] = frozenset()
    """In a merge, the rows that Publish never put online, and that may give way to the other side's."""
    published_since: frozenset[Key] = frozenset()
    """Rows that a build has published in spite of this loss, as those of the first release did."""


def on_purpose_line(event: Event, version: str) -> str:
    """The line for event.toml which says that a version's lines were taken out on purpose."""
    codes = ", ".join(f'"{code}"' for code in (*event.rules.numbers.on_purpose, version))
    return f"on_purpose = [{codes}]"


@dataclass(frozen=True)
class Past:
    """The earlier versions of one event's ledger."""

    event: Event
    history: History
    now: datetime

    @property
    def ledger_path(self) -> str:
        return self.history.path_of(Ledger(self.event).path)

    def read(self, version: str | Path | None) -> Ledger:
        return ledger_from(self.history.content(version), self.event, self.now)

    def given_up(self, ledger_path: str) -> dict[Key, int]:
        """The rows that were given up on purpose, each with the age of the change that last said so."""
        ages: dict[Key, int] = {}
        renumberings = self.history.changes(ledger_path.removesuffix("issued.csv") + GIVEN_UP)
        for change in sorted(renumberings + self._deletions(ledger_path), key=lambda change: change.age):
            earlier = {(row.key, row.notes[:1]) for row in self.read(change.old).entries}
            for row in self.read(change.new).entries:
                if (row.key, row.notes[:1]) not in earlier:
                    ages.setdefault(row.key, change.age)
        return ages

    def _deletions(self, ledger_path: str) -> list[GitChange]:
        *site, _, event, _ = ledger_path.split("/")
        return self.history.changes("/".join([*site, deletion_record(event)]))

    def deleted(self) -> int | None:
        """The age of the change that last deleted an event of this id."""
        content, changes = self.history.content, self._deletions(self.ledger_path)
        return next((change.age for change in changes if content(change.old) != content(change.new)), None)

    def losses(self, path: str, shown: frozenset[Key] = frozenset()) -> list[Loss]:
        """Finds the losses, oldest first. `path` is that of the event's ledger, or of one that may have been.

        `shown` are the rows that the last build published.
        """
        return list(self._losses(path, shown))[::-1]

    def _keys(self, version: str | Path | None) -> frozenset[Key]:
        return frozenset(row.key for row in self.read(version).entries)

    def _last_added_to(self, changes: list[GitChange]) -> frozenset[Key]:
        """The rows of the newest commit that only added some, as a build does."""
        for change in changes:
            if change.commit and change.old and not change.merge and self._keys(change.old) < self._keys(change.new):
                return self._keys(change.new)
        return frozenset()

    def _losses(self, path: str, shown: frozenset[Key]) -> Iterator[Loss]:
        changes = self.history.changes(path)
        online = next((change.new for change in changes if change.recorded), None)
        given_up = self.given_up(path) | self.given_up(self.ledger_path)
        for index, change in enumerate(changes):
            if change.recorded:
                return  # what Publish put online stands, so nothing before it needs to be read
            if not change.old or self.history.only_adds(change):
                continue
            before, kept = self.read(change.old), self._keys(change.new)
            gone = (row for row in before.entries if row.key not in kept)
            # The same number may be given again after `renumber`, and is then guarded again.
            if rows := [row for row in gone if given_up.get(row.key, change.age + 1) > change.age]:
                loss = Loss(rows, before, change.old[:7], change.age, path)
                lost, upgrade = frozenset(row.key for row in rows), self.history.upgrade
                # Unless the merge brought in what Publish put online, the branch that took it keeps its numbers.
                if change.merge and (
                    self._keys(online) - self._keys(change.old) or not self.history.is_first_parent(change, path)
                ):
                    loss = replace(loss, unpublished=lost - self._keys(online))
                if upgrade is not None and change.age > upgrade:
                    loss = replace(loss, published_since=kept)
                elif not change.merge and not lost & self._keys(online):
                    # A build on someone's own computer does not overrule what Publish put online.
                    loss = replace(loss, published_since=shown | self._last_added_to(changes[:index]))
                yield loss

    def last_build(self, register: Path) -> list[Loss]:
        """All that a diplomas.csv shows as recorded. It lacks the hidden callsigns."""
        try:
            data = register.read_bytes()
        except OSError:
            return []
        shown = [row for row in self.read(register).entries if "draft" not in row.notes]
        deleted = self.event.folder.parent.parent / deletion_record(register.parent.name)
        records = self.read_given_up(), self.read(deleted if deleted.is_file() else None)
        given_up = {record.as_today(row).key for record in records for row in record.entries}
        # An award's register is out of date if all of it has been given up since.
        current = {row.award for row in shown if row.key not in given_up}
        rows = [row for row in shown if row.award in current]
        return [Loss(rows, Ledger(self.event, rows), hashlib.sha256(data).hexdigest()[:7])] if rows else []

    def read_given_up(self) -> Ledger:
        file = self.event.folder / GIVEN_UP
        return self.read(file if file.is_file() else None)
