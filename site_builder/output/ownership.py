"""What in an output folder is the builder's, and which folders it may use at all."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from site_builder.file_names import CACHE_FOLDER, SOURCE_FOLDERS, is_folder_settings
from site_builder.problems import stop

MANIFEST = ".awardsite-files"
KEPT = (".git", "CNAME", ".gitkeep", ".gitignore", ".gitattributes", ".nojekyll")
_SOURCES = (*SOURCE_FOLDERS, CACHE_FOLDER, "site_builder", ".git", ".github")


def manifest(names: Iterable[str]) -> str:
    return "".join(f"{name}\n" for name in sorted(names))


def refuse_overlap(output: Path, root: Path, display_path: str) -> None:
    sources = [(root / name).resolve() for name in _SOURCES]
    if _holds(output, root) or any(_holds(output, source) or _holds(source, output) for source in sources):
        fix = "build into a folder of its own, such as output"
        raise stop(display_path, 1, "the output folder would mix with the site's own files", fix)
    if any(path.exists() and not path.is_dir() for path in (output, *output.parents)):
        raise stop(
            display_path, 1, "the output folder has the same name as a file", "move the file, or name another folder"
        )
    if os.path.ismount(output):
        raise stop(display_path, 1, "the output folder is a whole drive or volume", "build into a folder inside it")


def _holds(outer: Path, inner: Path) -> bool:
    # samefile sees through the other case of a name on macOS and Windows.
    return inner.is_relative_to(outer) or (
        outer.exists() and any(path.exists() and path.samefile(outer) for path in (inner, *inner.parents))
    )


def files_to_keep(output: Path, display_path: str) -> list[str]:
    """What the builder did not write but leaves in place. Anything else that it did not write stops the build."""
    listing = output / MANIFEST
    ours = {MANIFEST, *listing.read_text("utf-8", "replace").split("\n")} if listing.is_file() else set()
    kept = []
    for name in _files(output) if output.is_dir() else ():
        if name in ours:
            continue
        if name not in KEPT and not is_folder_settings(name.rpartition("/")[2]):
            fix = "move it away or name another output folder; a file that belongs on the site goes into content/"
            if not ours and (output / "sitemap.xml").is_file():
                fix += f". An earlier build that has lost its {MANIFEST} may be deleted"
            raise stop(f"{display_path}/{name}", 1, "this is in the output folder, but awardsite did not write it", fix)
        kept.append(name)
    return kept


def _files(folder: Path | str, prefix: str = "") -> Iterator[str]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir(follow_symlinks=False) and prefix + entry.name not in KEPT:
                yield from _files(entry.path, f"{prefix}{entry.name}/")
            else:
                yield prefix + entry.name
