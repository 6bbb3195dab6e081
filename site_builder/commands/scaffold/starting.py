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

from site_builder.commands.scaffold.new_site import NewSite, cloned_from, create_site, starter, write
from site_builder.config.frozen import FROZEN_FILES
from site_builder.github.runner import WORKFLOWS
from site_builder.output.staging import MANIFEST
from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message
from site_builder.support.files import is_desktop_file, is_folder_settings
from site_builder.support.git import try_git

LISTING = Path(__file__).with_name("sample.txt")
SAMPLE = ("site.toml", "content", "events", "logs")
SOURCES = (
    *("README.md", "LICENSE", ".gitignore", ".gitattributes", ".ci", ".github/zizmor.yml", "pyproject.toml"),
    *("CONTRIBUTING.md", "requirements.txt", "requirements-dev.txt", "requirements-benchmark.txt"),
    *(".github/actions/tests", "RELEASES.md"),
    *(".npmrc", "eslint.config.js", "package.json", "package-lock.json", "tsconfig.json"),
    *("benchmarks", "docs", "tests", "tools", "themes/default", "site_builder"),
)
"""All else stays, such as a club's own theme or notes."""
KEPT_DOCS = ("docs/organisers", "docs/senders", "docs/reference")
_MOST_NAMED = 3


def listing_of(root: Path) -> Iterator[str]:
    """Yields a checksum for each of the sample's files. What builds record is left out."""
    paths = (path for name in SAMPLE for path in (root / name, *(root / name).rglob("*")) if path.is_file())
    for name in sorted(path.relative_to(root).as_posix() for path in paths):
        parts = name.split("/")
        if parts[-1] not in ("issued.csv", *FROZEN_FILES) and not any(map(is_desktop_file, parts)):
            # git may change line ends on Windows.
            data = (root / name).read_bytes().replace(b"\r", b"")
            yield f"{hashlib.sha256(data).hexdigest()[:12]} {name}"


def own_files(root: Path) -> list[str]:
    """Lists the files that were added to the sample or changed."""
    known = set(LISTING.read_text("utf-8").splitlines())
    return [line.partition(" ")[2] for line in listing_of(root) if line not in known]


def _named_by_git(root: Path, *arguments: str) -> list[str] | None:
    """Lists the sources that a git command names. It gives None where git cannot say, as before the first commit."""
    listed = try_git(root, *arguments, "--", *SOURCES) if (root / ".git").exists() else None
    return None if listed is None else listed.split("\0")[:-1]


def uncommitted(root: Path) -> list[str]:
    changed = _named_by_git(root, "diff", "--name-only", "--diff-filter=d", "-z", "HEAD")
    if changed is None:
        return []
    added = _named_by_git(root, "ls-files", "--others", "--exclude-standard", "-z") or []
    return [name for name in changed + added if not is_folder_settings(Path(name).name)]


def cloned_source(root: Path) -> str:
    """The repository that the folder was cloned from, unless that is a club's copy of the template on GitHub."""
    origin = (root / ".git").exists() and try_git(root, "config", "remote.origin.url")
    is_clubs = cloned_from(root) and not try_git(root, "tag", "--list", "v[0-9]*")
    return origin if origin and not is_clubs else ""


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
    endings = (f"-{number}.zip" if number > 1 else ".zip" for number in count(1))
    places = (folder.parent / f"{folder.name}-before-start{ending}" for ending in endings)
    copy = next(place for place in places if not place.exists())
    try:
        with zipfile.ZipFile(copy, "x", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            for name in names:
                archive.write(root / name, name.encode(errors="replace").decode())
    except OSError as error:
        with suppress(OSError):
            copy.unlink()
        raise Stop.at(Place("site.toml"), "start_cannot_keep_a_copy", copy=copy, reason=error.strerror) from None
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
        _keep_docs(root, fresh, new.languages[0])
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


def _keep_docs(root: Path, fresh: Path, language: str) -> None:
    """Adds the pages that a club reads to the new site, with their pictures and a link to the guide."""
    for name in (name for name in KEPT_DOCS if (root / name).is_dir()):
        shutil.copytree(root / name, fresh / name, copy_function=shutil.copyfile)
    pages = "".join(path.read_text("utf-8", "replace") for path in fresh.glob("docs/*/*.md"))
    for picture in root.glob("docs/images/*.*"):
        if f"images/{picture.name}" in pages:
            (fresh / "docs/images").mkdir(exist_ok=True)
            shutil.copyfile(picture, fresh / "docs/images" / picture.name)
    guides = (f"docs/organisers/guide{ending}" for ending in (f".{language}.md", ".md"))
    if guide := next((name for name in guides if (fresh / name).is_file()), None):
        write(fresh / "README.md", (fresh / "README.md").read_text("utf-8") + starter("README-guide.md", guide=guide))


def _refuse_own_work(root: Path) -> None:
    if not (root / "site_builder/cli.py").is_file():
        if (root / "site.toml").exists():
            raise Stop.at(Place("site.toml"), "started_already")
        raise Stop.at(Place("site.toml"), "start_needs_a_copy")
    if own := own_files(root):
        raise Stop.at(Place(own[0]), "start_would_remove_own_site", files=_some(own))
    if unsaved := uncommitted(root):
        raise Stop.at(Place(unsaved[0]), "start_would_remove_uncommitted", files=_some(unsaved))


def _some(names: list[str]) -> list[str] | Message:
    first, others = names[:_MOST_NAMED], names[_MOST_NAMED:]
    return Message("these_files_and_more", files=first, more=len(others)) if others else first


def _remove_build(output: Path) -> None:
    """Removes what a build wrote, since its registers would offer the sample's numbers to the club's events."""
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
