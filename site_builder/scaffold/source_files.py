"""The parts of awardsite's repository that a site does not need, and what keeps a club's files among them safe."""

import zipfile
from contextlib import suppress
from itertools import count
from pathlib import Path

from site_builder.file_names import is_folder_settings
from site_builder.git import try_git
from site_builder.problems import stop

SOURCES = (
    *("README.md", "LICENSE", ".gitignore", ".gitattributes", ".ci", ".github/zizmor.yml", "pyproject.toml"),
    *("requirements.txt", "requirements-dev.txt", "requirements-benchmark.txt"),
    *("benchmarks", "docs", "tests", "tools", "themes/default", "site_builder"),
)
"""All else stays, such as a club's own theme or notes."""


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
