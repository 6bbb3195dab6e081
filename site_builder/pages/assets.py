"""The theme's styles, scripts and other files."""

import re
from collections.abc import Iterator
from pathlib import Path

from site_builder.config.site import Site
from site_builder.pages.static_files import files_under
from site_builder.textfiles import read_text
from site_builder.theme import BUILT_IN, theme_file_name, theme_folders

_COMMENT_LINES_AND_INDENTS = re.compile(r"(?m)^ *(?://.*|/\*(?:(?!\*/).)*\*/)\n|^ +")


def _theme_files(site: Site, kind: str) -> dict[str, Path]:
    """The built-in theme's by name, each replaced by the site's of the same name, then the site's others."""
    return {name: path for folder in reversed(theme_folders(site)) for name, path in files_under(folder / kind).items()}


def _joined(site: Site, kind: str, suffix: str) -> str:
    paths = [path for name, path in _theme_files(site, kind).items() if name.lower().endswith(suffix)]
    return "\n".join(_for_browsers(site, path) for path in paths)


def _for_browsers(site: Site, path: Path) -> str:
    """Only built-in files are trimmed: in a site's own, a text may run over several lines."""
    text = read_text(path, theme_file_name(site, path))
    is_shared = path.parent in (BUILT_IN / "styles", BUILT_IN / "scripts")
    return _COMMENT_LINES_AND_INDENTS.sub("", text) if is_shared else text


def asset_files(site: Site) -> Iterator[tuple[str, str | Path]]:
    static: dict[str, str | Path] = {
        "site.css": _joined(site, "styles", ".css"),
        "site.js": _joined(site, "scripts", ".js"),
        "manage/page.css": _joined(site, "manage", ".css"),
        "manage/page.js": _joined(site, "manage", ".js"),
        **_theme_files(site, "static"),
    }
    return ((f"assets/{name}", content) for name, content in static.items())
