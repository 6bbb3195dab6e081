"""The files of an earlier event, for a new one."""

import re
import tomllib
from datetime import date, timedelta
from typing import Any
from urllib.parse import unquote

from site_builder.config.event import Event
from site_builder.config.frozen import FROZEN_FILES
from site_builder.config.toml_edits import DATED_KEYS, rewritten
from site_builder.config.toml_file import plain
from site_builder.support.camera_data import without_camera_data
from site_builder.support.files import is_desktop_file, read_text

_STORIES = (".md", ".md.txt")
_PICTURES_AND_FONTS = (".jpg", ".jpeg", ".png", ".gif", ".webp", ".avif", ".svg", ".pdf", ".ttf", ".otf")
_RECORDS = ("event.toml", "corrections.toml", "issued.csv", "renumbered.csv", "results.csv", *FROZEN_FILES)
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_SWITCHED_OFF_DATE = re.compile(rf"(?m)^[ \t]*#[ \t]*(?:{'|'.join(DATED_KEYS)})[ \t]*=.*")


def first_day(event: Event) -> date:
    return event.day_of(event.period[0])


def copied_files(old: Event, start: date) -> dict[str, bytes]:
    """Gives the rules, stories and pictures by name, and any other file that the rules or a story name.

    Every date is moved alike. Numbers, notices, corrections and listeners' applications stay with the old event.
    """
    rules = _rules_from(old, start - first_day(old)).encode()
    paths = {
        path.relative_to(old.folder).as_posix(): path
        for path in sorted(old.folder.rglob("*"))
        if path.is_file() and path.resolve().is_relative_to(old.folder.resolve()) and not is_desktop_file(path.name)
    }
    stories = [read_text(path, name, "replace") for name, path in paths.items() if name.lower().endswith(_STORIES)]
    texts = unquote("\n".join([rules.decode(), *stories]))
    wanted = (
        name
        for name, path in paths.items()
        if name.lower().endswith(_STORIES + _PICTURES_AND_FONTS) or (path.name in texts and name not in _RECORDS)
    )
    return {name: without_camera_data(paths[name].read_bytes()) for name in wanted} | {"event.toml": rules}


def _rules_from(old: Event, step: timedelta) -> str:
    text = read_text(old.folder / "event.toml", old.source.path)
    rules = plain(tomllib.loads(text))
    rules.pop("numbers", None)
    rules.pop("notices", None)
    for award in rules.get("awards", ()):
        award.pop("first_number", None)  # the old event has given that number
    if rules.get("swl", {}).pop("received", None) is not None and not rules["swl"]:
        del rules["swl"]
    text = rewritten(text, _with_dates_moved(rules, step), old.source.path)
    return _SWITCHED_OFF_DATE.sub(lambda line: _moved(line[0], step), text)


def _with_dates_moved(value: Any, step: timedelta, key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _with_dates_moved(inner, step, name) for name, inner in value.items()}
    if isinstance(value, list):
        return [_with_dates_moved(inner, step) for inner in value]
    return _moved(value, step) if key in DATED_KEYS and isinstance(value, str) else value


def _moved(text: str, step: timedelta) -> str:
    def later(day: re.Match[str]) -> str:
        try:
            return str(date.fromisoformat(day[0]) + step)
        except (ValueError, OverflowError):  # in a comment, anything may stand
            return day[0]

    return _DAY.sub(later, text, count=1)
