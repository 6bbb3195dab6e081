"""Turns a copy of awardsite's repository into the empty site that `init` would make."""

import shutil
import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from site_builder.github.runner import WORKFLOWS
from site_builder.output.ownership import MANIFEST
from site_builder.problems import stop
from site_builder.scaffold.new_site import NewSite, cloned_from, create_site
from site_builder.scaffold.sample import SAMPLE, own_files
from site_builder.scaffold.source_files import SOURCES, keep_a_copy, uncommitted

_MOST_NAMED = 3


def start_site(new: NewSite, untouched: bool = False) -> tuple[str, Path | None]:
    """Returns the site's address, and the zip of removed files if it made one. If it refuses, it has changed nothing.

    `untouched`: the copy is known to be as the template was, whose sample may be newer than its checksums.
    """
    root = new.root
    if not untouched:
        _refuse_own_work(root)
    with tempfile.TemporaryDirectory(prefix="awardsite-start-") as scratch:
        # Made first, because the program may be running from the sources that are about to go.
        fresh = Path(scratch)
        address = create_site(replace(new, root=fresh, repository=new.repository or cloned_from(root)))
        if (root / WORKFLOWS).is_dir():
            shutil.rmtree(fresh / WORKFLOWS)  # GitHub lets no run push a change to these
        copy = keep_a_copy(root)
        _remove_build(root / "output")
        for name in (*SAMPLE, *SOURCES):
            _remove(root / name)
        with suppress(OSError):  # it holds a club's own theme
            (root / "themes").rmdir()
        for path in sorted(fresh.rglob("*")):
            target = root / path.relative_to(fresh)
            target.mkdir(exist_ok=True) if path.is_dir() else shutil.copyfile(path, target)
    return address, copy


def _refuse_own_work(root: Path) -> None:
    if not (root / "site_builder/cli.py").is_file():
        if (root / "site.toml").exists():
            fix = "nothing was changed; its title and languages can be changed in this file"
            raise stop("site.toml", 1, "this site has been started already", fix)
        fix = "run this in the folder of the copy, or make a new site with `awardsite init`"
        raise stop("site.toml", 1, "this folder is not a copy of awardsite's repository", fix)
    if own := own_files(root):
        cause = f"this site is already someone's own, and starting would remove {_some(own)}"
        fix = "start from a new copy; or, to publish the site as it is, take the line `sample = true` out of site.toml"
        raise stop(own[0], 1, cause, fix)
    if unsaved := uncommitted(root):
        cause = f"starting would remove work that is not committed: {_some(unsaved)}"
        raise stop(unsaved[0], 1, cause, "commit it or move it away, or start from a new copy")


def _some(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)


def _remove_build(output: Path) -> None:
    """Its registers would offer the sample's numbers to the club's events. Files that no build wrote stay."""
    if output.is_symlink() or not output.is_dir():
        return
    listing = output / MANIFEST
    built = {MANIFEST, ".gitkeep", *(listing.read_text("utf-8", "replace").split("\n") if listing.is_file() else ())}
    for path in (*sorted(output.rglob("*"), reverse=True), output):
        if path.relative_to(output).as_posix() in built:
            _remove(path)
        elif path.is_dir() and not path.is_symlink() and not any(path.iterdir()):
            path.rmdir()


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
