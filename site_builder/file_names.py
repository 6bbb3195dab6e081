"""File names with a fixed meaning: a site's own folders, and the files that desktops and editors make."""

import re

SOURCE_FOLDERS = ("content", "events", "logs", "themes")
"""The folders that a site is built from."""
CACHE_FOLDER = ".awardsite-cache"

_FOLDER_SETTINGS = (".ds_store", "thumbs.db", "ehthumbs.db", "desktop.ini")
_OTHER_DESKTOP_FILES = re.compile(
    r"icon\r|__macosx|\$recycle\.bin|@eadir|~\$.*|.*~|.*\.lnk|.*:zone\.identifier|\.[_~].*", re.IGNORECASE | re.DOTALL
)


def is_folder_settings(name: str) -> bool:
    """A file manager's own notes about a folder. They never hold a user's work."""
    return name.lower() in _FOLDER_SETTINGS


def is_desktop_file(name: str) -> bool:
    """Folder settings, and also backup copies, lock files, shortcuts and deleted files."""
    return is_folder_settings(name) or bool(_OTHER_DESKTOP_FILES.fullmatch(name))
