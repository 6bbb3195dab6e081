"""Files and folders in the wrong place or under the wrong name, which would otherwise be ignored with no warning."""

from pathlib import Path

from site_builder.config.values import is_identifier
from site_builder.file_names import SOURCE_FOLDERS, is_folder_settings
from site_builder.problems import Problems, suggest

_EVENT_FILES = ("event.toml", "corrections.toml", "issued.csv")
LOG_SUFFIXES = (".adi", ".adif", ".adx", ".cbr", ".edi")
_STRAY = "this file is in no event's folder, so it is not read"


def folders_in(parent: Path) -> list[Path]:
    return sorted(path for path in parent.glob("*") if path.is_dir() and not path.name.startswith((".", "__")))


def check_layout(root: Path, problems: Problems) -> None:
    events = folders_in(root / "events")
    _check_ids([folder.name for folder in events], problems)
    for folder in events:
        _check_event_folder(folder, problems)
    _check_logs(root, [folder.name for folder in events], problems)
    for path in (*root.glob("events/*.toml"), root / "events/issued.csv", *(root / name for name in _EVENT_FILES)):
        if path.is_file() and not path.name.startswith("."):
            fix = f"move it to events/<event>/{path.name if path.name in _EVENT_FILES else 'event.toml'}"
            problems.warn(path.relative_to(root).as_posix(), 1, _STRAY, fix)
    for name in SOURCE_FOLDERS:
        if (root / name).is_file():
            problems.warn(name, 1, "this is a file, so nothing is read from it", "replace it with a folder")


def _check_ids(ids: list[str], problems: Problems) -> None:
    first: dict[str, str] = {}
    for name in ids:
        fix = "rename it, and its folder under logs/"
        if not is_identifier(name):
            cause = "this folder's name cannot be part of an address"
            problems.error(f"events/{name}", 1, cause, f"{fix}, with the letters a to z, digits and hyphens")
        if (other := first.setdefault(name.lower(), name)) != name:
            problems.error(
                f"events/{name}", 1, f"Windows and macOS see no difference between this folder and events/{other}", fix
            )


def _check_event_folder(folder: Path, problems: Problems) -> None:
    for path in folder.iterdir():
        name, display_path = path.name.lower(), f"events/{folder.name}/{path.name}"
        if path.name in _EVENT_FILES:
            if path.is_dir():
                problems.error(display_path, 1, "this is a folder, not a file", "put the file itself in its place")
        elif name.startswith("."):
            continue
        elif name.endswith(".toml") or name.removesuffix(".txt") in _EVENT_FILES:
            fix = suggest(path.name, _EVENT_FILES, "rename it to event.toml or corrections.toml, or remove it")
            problems.warn(display_path, 1, "a file of this name is not read", fix)
        elif name.endswith(LOG_SUFFIXES) or (name in ("logs", "swl") and path.is_dir()):
            problems.warn(display_path, 1, "logs are not read from here", f"move them under logs/{folder.name}/")


def _check_logs(root: Path, event_ids: list[str], problems: Problems) -> None:
    for folder in folders_in(root / "logs"):
        if folder.name not in event_ids:
            fix = suggest(folder.name, event_ids, "name the folder like the event's folder under events/")
            problems.warn(f"logs/{folder.name}", 1, "no event has this name, so these logs are not read", fix)
    for path in (root / "logs").glob("*"):
        if path.is_file() and not path.name.lower().startswith((".", "readme")) and not is_folder_settings(path.name):
            fix = "move it into logs/<event>/, or store it with `awardsite add`"
            problems.warn(f"logs/{path.name}", 1, _STRAY, fix)
