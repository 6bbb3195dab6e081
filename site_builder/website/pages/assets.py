"""The theme's styles and scripts, and the files that reach the site as they are."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from site_builder.config.site import Site
from site_builder.config.theme import BUILT_IN, theme_file_name, theme_folders
from site_builder.output.folder import Folder
from site_builder.support.camera_data import without_camera_data
from site_builder.support.files import is_desktop_file, read_text
from site_builder.website.pages.scripts import Script, join_scripts

_COMMENT_LINES_AND_INDENTS = re.compile(r"(?m)^ *(?://.*|/\*(?:(?!\*/).)*\*/)\n|^ +")
_INLINE_COMMENTS = re.compile(r"(?m)/\*\* @type \{[^*\n]*\} \*/ | /\* [^*\n]*\*/$")
_SPACES_AROUND_DECLARATIONS = re.compile(r" ?([{};]) ?")


def _is_left_out(name: str) -> bool:
    hidden = name.startswith(".") and name != ".well-known"
    return hidden or is_desktop_file(name) or not name.isprintable()


def files_under(folder: Path) -> dict[str, Path]:
    """By relative name, in order; without a desktop's own files, hidden files and links that lead out of the folder."""
    found = {}
    for path in folder.rglob("*"):
        relative = path.relative_to(folder)
        inside = not path.is_symlink() or path.resolve().is_relative_to(folder.resolve())
        if inside and path.is_file() and not any(map(_is_left_out, relative.parts)):
            found[unicodedata.normalize("NFC", relative.as_posix())] = path
    return dict(sorted(found.items()))


def write_files(files: Iterable[tuple[str, str | bytes | Path]], folder: Folder) -> None:
    for name, content in files:
        folder.write(name, without_camera_data(content.read_bytes()) if isinstance(content, Path) else content)


def _theme_files(site: Site, kind: str) -> dict[str, Path]:
    """The built-in theme's by name, each replaced by the site's of the same name, then the site's others."""
    return {name: path for folder in reversed(theme_folders(site)) for name, path in files_under(folder / kind).items()}


def _styles(site: Site, kind: str) -> str:
    paths = [path for name, path in _theme_files(site, kind).items() if name.lower().endswith(".css")]
    return "\n".join(_for_browsers(site, path) for path in paths)


def _scripts(site: Site, kind: str) -> str:
    def under(theme: Path) -> dict[str, Script]:
        paths = {name: path for name, path in files_under(theme / kind).items() if name.lower().endswith(".js")}
        return {name: Script(theme_file_name(site, path), _for_browsers(site, path)) for name, path in paths.items()}

    first = theme_folders(site)[0]
    return join_scripts(kind, under(BUILT_IN), {} if first == BUILT_IN else under(first))


def _for_browsers(site: Site, path: Path) -> str:
    """Only built-in files are trimmed: in a site's own, a text may run over several lines."""
    text = read_text(path, theme_file_name(site, path))
    if path.parent not in (BUILT_IN / "styles", BUILT_IN / "scripts"):
        return text
    return _trimmed(text, path.suffix)


@lru_cache(maxsize=128)
def _trimmed(text: str, suffix: str) -> str:
    text = _INLINE_COMMENTS.sub("", _COMMENT_LINES_AND_INDENTS.sub("", text))
    return _SPACES_AROUND_DECLARATIONS.sub(r"\1", text) if suffix == ".css" else text


def asset_files(site: Site) -> Iterator[tuple[str, str | Path]]:
    static: dict[str, str | Path] = {
        "site.css": _styles(site, "styles"),
        "site.js": _scripts(site, "scripts"),
        "manage/page.css": _styles(site, "manage"),
        "manage/page.js": _scripts(site, "manage"),
        **_theme_files(site, "static"),
    }
    return ((f"assets/{name}", content) for name, content in static.items())
