"""Turns a copy of awardsite's repository into the empty site that `init` would make, and keeps a club's own work."""

import hashlib
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from site_builder.commands.scaffold.new_site import NewSite, cloned_from, create_site
from site_builder.github.runner import WORKFLOWS
from site_builder.output.staging import MANIFEST
from site_builder.problems import stop
from site_builder.support.files import is_desktop_file, is_folder_settings
from site_builder.support.git import try_git

LISTING = Path(__file__).with_name("sample.txt")
SAMPLE = ("site.toml", "content", "events", "logs")
SOURCES = (
    *("README.md", "LICENSE", ".gitignore", ".gitattributes", ".ci", ".github/zizmor.yml", "pyproject.toml"),
    *("requirements.txt", "requirements-dev.txt", "requirements-benchmark.txt"),
    *("benchmarks", "docs", "tests", "tools", "themes/default", "site_builder"),
)
"""All else stays, such as a club's own theme or notes."""
_MOST_NAMED = 3


def listing_of(root: Path) -> Iterator[str]:
    """A line for each file. Ledgers are left out, since every build may add to them."""
    paths = (path for name in SAMPLE for path in (root / name, *(root / name).rglob("*")) if path.is_file())
    for name in sorted(path.relative_to(root).as_posix() for path in paths):
        if not name.endswith("/issued.csv") and not any(map(is_desktop_file, name.split("/"))):
            # git may change line ends on Windows.
            data = (root / name).read_bytes().replace(b"\r", b"")
            yield f"{hashlib.sha256(data).hexdigest()[:12]} {name}"


def own_files(root: Path) -> list[str]:
    """Those that were added to the sample or changed."""
    known = set(LISTING.read_text("utf-8").splitlines())
    return [line.partition(" ")[2] for line in listing_of(root) if line not in known]


def _named_by_git(root: Path, *arguments: str) -> list[str] | None:
    """None where git cannot say, as before the first commit."""
    listed = try_git(root, *arguments, "--", *SOURCES) if (root / ".git").exists() else None
    return None if listed is None else listed.split("\0")[:-1]


def uncommitted(root: Path) -> list[str]:
    changed = _named_by_git(root, "diff", "--name-only", "--diff-filter=d", "-z", "HEAD")
    if changed is None:
        return []
    added = _named_by_git(root, "ls-files", "--others", "--exclude-standard", "-z") or []
    return [name for name in changed + added if not is_folder_settings(Path(name).name)]


def keep_a_copy(root: Path) -> Path | None:
    """Zips the files that git could not bring back, since nothing else tells a club's files from awardsite's.

    The zip lies beside the site's folder, so that private notes in it are never pushed.
    """
    committed = set(_named_by_git(root, "ls-tree", "-r", "--name-only", "-z", "HEAD") or ())
    paths = (path for name in SOURCES for path in (root / name, *(root / name).rglob("*")) if path.is_file())
    wanted = (path for path in paths if path.parent.name != "__pycache__" and not is_folder_settings(path.name))
    if not (names := sorted({path.relative_to(root).as_posix() for path in wanted} - committed)):
        return None
    folder = root.resolve()
    places = (folder.parent / f"{folder.name}-before-start{f'-{n}' * (n > 1)}.zip" for n in count(1))
    copy = next(place for place in places if not place.exists())
    try:
        with zipfile.ZipFile(copy, "x", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            for name in names:
                archive.write(root / name, name.encode(errors="replace").decode())
    except OSError as error:
        with suppress(OSError):
            copy.unlink()
        cause = f"the files that starting removes cannot be copied to {copy} ({error.strerror})"
        fix = "nothing was changed; move this folder to a place where you can save files, such as Documents"
        raise stop("site.toml", 1, cause, fix) from None
    return copy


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
