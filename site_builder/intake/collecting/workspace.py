"""The files that a pass changes: those of the remote branch, or without one, those of the site's own folder."""

import os
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from site_builder.config.loading import load_site
from site_builder.config.site import Site
from site_builder.problems import Place, Stop, errors_only
from site_builder.problems.messages import Message
from site_builder.support.git import Branch, try_git

_AUTHOR = ("awardsite", "collect@awardsite.invalid")


def upstream_of(root: Path) -> tuple[str, str] | None:
    """The remote and its branch. None if the site is in no repository that has a remote."""
    remotes = (try_git(root, "remote") or "").split()
    if not remotes or not try_git(root, "ls-files", "site.toml"):
        return None
    local = try_git(root, "symbolic-ref", "--quiet", "--short", "HEAD")
    if not local:
        raise Stop.at(Place(".git"), "no_branch_checked_out")
    remote = try_git(root, "config", f"branch.{local}.remote")
    if remote in remotes and (merge := try_git(root, "config", f"branch.{local}.merge")):
        return remote, merge.removeprefix("refs/heads/")
    return "origin" if "origin" in remotes else remotes[0], local


class Workspace:
    def __init__(self, root: Path, branch: Branch | None) -> None:
        self._root, self.branch = root, branch
        self.changed = False
        self.site = next(self.attempts())
        """As it was at the start of the latest attempt."""

    def attempts(self) -> Iterator[Site]:
        """Each turn has the newest files. Leave the loop once `keep` has succeeded."""
        for _ in self.branch.attempts() if self.branch else [None]:
            yield self.reload()

    def reload(self) -> Site:
        with errors_only() as problems:
            self.site = load_site(self._root, problems)
        return self.site

    def keep(self, paths: Collection[str], message: str, now: datetime) -> bool:
        """Commits and pushes these paths. False if another commit got in first."""
        if paths and self.branch and not self.branch.push(paths, message, now):
            return False
        self.changed |= bool(paths)
        return True


def _branch(root: Path, upstream: tuple[str, str]) -> Branch:
    return Branch(root, upstream[1], upstream[0], _AUTHOR, ".git", Message("check_pull_and_push"))


@contextmanager
def open_workspace(root: Path, disposable: bool) -> Iterator[Workspace]:
    """A person's checkout may hold unfinished work, so unless it is `disposable`, a second one is used."""
    upstream = upstream_of(root)
    if not upstream or disposable:
        yield Workspace(root, upstream and _branch(root, upstream))
        return
    with _second_checkout(root) as folder:
        remote, name = upstream
        path = _relative_remote(root, remote)
        branch = _branch(folder, (path or remote, name))
        workspace = Workspace(folder, branch)
        yield workspace
        if workspace.changed:
            try_git(root, "merge", "--quiet", "--ff-only", branch.commit())  # git refuses if it would touch their work
            if path:
                try_git(root, "fetch", "--quiet", remote)


def _relative_remote(root: Path, remote: str) -> str | None:
    """The whole path of a remote like ../site.git, which git would look for beside the second checkout."""
    url, top = try_git(root, "remote", "get-url", remote), try_git(root, "rev-parse", "--show-toplevel")
    is_relative = url and top and ":" not in url and not os.path.isabs(url) and not url.startswith("~")
    return str(Path(top or "", url or "").resolve()) if is_relative else None


@contextmanager
def _second_checkout(root: Path) -> Iterator[Path]:
    top = Path(try_git(root, "rev-parse", "--absolute-git-dir") or root / ".git", "awardsite-collect")

    def remove() -> None:
        shutil.rmtree(top, ignore_errors=True)
        try_git(root, "worktree", "remove", "--force", "--force", str(top))

    remove()  # what a killed pass left
    try:
        if try_git(root, "worktree", "add", "--quiet", "--force", "--detach", str(top)) is None:
            raise Stop.at(Place(".git"), "no_second_checkout")
        yield top / (try_git(root, "rev-parse", "--show-prefix") or "")
    finally:
        remove()
