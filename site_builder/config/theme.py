"""Where a site's theme files are looked for."""

from pathlib import Path

from site_builder.config.site import Site

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the theme inside the package; a checkout keeps it beside the sample site.
BUILT_IN = _PACKAGE / "default_theme" if (_PACKAGE / "default_theme").is_dir() else _PACKAGE.parent / "themes/default"


def theme_folders(site: Site) -> list[Path]:
    """The site's own theme, if it has one, then the built-in one."""
    own = site.root / "themes" / site.settings.theme
    return [own, BUILT_IN] if own.is_dir() and own != BUILT_IN else [BUILT_IN]


def theme_file_name(site: Site, path: Path) -> str:
    """A theme file's name in messages."""
    if path.is_relative_to(site.root / "themes"):
        return path.relative_to(site.root).as_posix()
    return path.as_posix()
