"""Rewrites a TOML text so that it holds new data. It touches only what differs, and comments keep their headings.

For tomlkit they are the end of the table before, so they would move or vanish with the wrong table.
"""

import json
import re
import tomllib
import uuid
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable

from site_builder.config.toml_file import moment_in, plain, same
from site_builder.problems import Place, Stop

_HEADING = re.compile(r"""\s*\[\[?(?:[\w .-]|"[^"]*"|'[^']*')+\]\]?\s*(#.*)?""")
Keys = tuple[str, ...]
"""The way to a value, without the numbers of rows."""
DATED_KEYS = ("start", "end", "from", "until", "deadline", "final", "date", "time")
_ON_ONE_LINE = {"title", "summary", "breaks"}
_LONG_TABLES = {("references", "names"), ("references", "stations"), ("swl", "received")}
_LONGEST_LIST = 100
_TIGHT_DATE = re.compile(r"(= \d{4}-\d\d-\d\d)\}")


def _is_whole(lines: list[str]) -> bool:
    """Says whether the lines are TOML by themselves, and so do not end inside a list or a text."""
    try:
        tomllib.loads("\n".join(lines))
    except tomllib.TOMLDecodeError:
        return False
    return True


def _sections(text: str) -> Iterator[list[str]]:
    """The lines before the first heading, then each heading with its lines."""
    lines: list[str] = []
    for line in text.removesuffix("\n").split("\n") if text else ():
        if _HEADING.fullmatch(line) and _is_whole(lines):
            yield lines
            lines = []
        lines.append(line)
    yield lines


def _where_lead_begins(lines: list[str]) -> int:
    """Comments that touch the last key are about that key, if an empty line follows them."""
    after_keys = len(lines)
    while after_keys and lines[after_keys - 1].strip()[:1] in ("", "#") and _is_whole(lines[: after_keys - 1]):
        after_keys -= 1
    return next((at for at in range(after_keys, len(lines)) if not lines[at].strip()), after_keys)


class Headings:
    def __init__(self, text: str) -> None:
        self._mark = f" #{uuid.uuid4().hex}:"
        self._leads: list[list[str]] = []
        marked: list[str] = []
        previous, *sections = _sections(text)
        for lines in sections:
            cut = _where_lead_begins(previous)
            marked += previous[:cut]
            previous, lead = [f"{lines[0]}{self._mark}{len(self._leads)}", *lines[1:]], previous[cut:]
            self._leads.append(lead)
        self.marked = "".join(f"{line}\n" for line in (*marked, *previous))
        """The text without those comments, and with a number on each heading."""

    def restored(self, edited: str) -> str:
        """The comments of a table that is gone stay, above the table that came after it."""
        lines, *sections = _sections(edited)
        headings = [section[0].partition(self._mark) for section in sections]
        present = {int(number) for _, _, number in headings if number}
        leads: dict[str, list[str]] = {}
        left: list[str] = []
        for index, lead in enumerate(self._leads):
            if index in present:
                leads[str(index)], left = left + lead, []
            elif any(map(str.strip, lead)):
                left += lead
        for section, (heading, _, number) in zip(sections, headings, strict=True):
            while lines and not lines[-1].strip():
                lines.pop()
            lead = leads.pop(number, [""])
            if not lines and lead[:1] == [""] and number != "0":
                lead = lead[1:]
            lines += [*lead, heading, *section[1:]]
        while lines and not lines[-1].strip() and not self.marked.endswith("\n\n"):
            lines.pop()
        return "".join(f"{line}\n" for line in (*lines, *left))


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def _inline(value: Any, keys: Keys) -> Any:
    if isinstance(value, dict):
        pairs = (f"{tomlkit.key(key).as_string()} = {_inline(value[key], (*keys, key)).as_string()}" for key in value)
        return tomlkit.value(f"{{ {', '.join(pairs)} }}" if value else "{}")
    if isinstance(value, list):
        return tomlkit.value(f"[{', '.join(_inline(inner, keys).as_string() for inner in value)}]")
    if (keys[-1] in DATED_KEYS or keys[-2:-1] == ("received",)) and (moment := moment_in(value)):
        return tomlkit.item(moment)
    # JSON's escapes are valid in every version of TOML.
    return tomlkit.value(json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f"))


def _table(value: dict[str, Any], keys: Keys) -> Any:
    table = tomlkit.table(is_super_table=False)
    for key, inner in value.items():
        table[key] = _written(inner, (*keys, key))
    return table


def _written(value: Any, keys: Keys) -> Any:
    """Writes a value as the docs would, on a line of its own or under a heading."""
    if len(keys) == 1 and keys[0] not in _ON_ONE_LINE and _is_rows(value):
        return AoT([_table(row, keys) for row in value])
    has_heading = keys[-1] == "fields" or keys in _LONG_TABLES
    if isinstance(value, dict) and (has_heading or (len(keys) == 1 and keys[0] not in _ON_ONE_LINE)):
        return _table(value, keys)
    item = _inline(value, keys)
    return item.multiline(True) if isinstance(item, Array) and len(item.as_string()) > _LONGEST_LIST else item


def _origins(old: list[Any], new: list[Any]) -> list[int | None]:
    """For each new row, the old row that it was: an equal one, else one that stood in its place."""
    before, after = ([json.dumps(row, sort_keys=True) for row in rows] for rows in (old, new))
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    found = {j + n: i + n for tag, i, end, j, _ in blocks if tag == "equal" for n in range(end - i)}
    free = [index for index in range(len(old)) if index not in found.values()]
    for at in (at for at in range(len(new)) if at not in found):
        if (moved := next((index for index in free if before[index] == after[at]), None)) is not None:
            found[at] = moved
            free.remove(moved)
    for _, first, end, start, stop_at in blocks:
        here = [index for index in free if first <= index < end]
        pairs = [(index, at) for index in here for at in range(start, stop_at) if at not in found]
        for index, at in sorted(pairs, key=lambda pair: -_in_common(old[pair[0]], new[pair[1]])):
            if index in free and at not in found:
                found[at] = index
                free.remove(index)
    return [found.get(at) for at in range(len(new))]


def _in_common(one: Any, other: Any) -> int:
    both = isinstance(one, dict) and isinstance(other, dict)
    return sum(one[key] == other.get(key) for key in one) if both else 0


def _update_list(node: Any, old: list[Any], new: list[Any], keys: Keys) -> None:
    origins, rows = _origins(old, new), list(node)
    standing: list[int | None] = list(range(len(old)))
    for index in reversed(range(len(old))):
        if index not in origins:
            del node[index], standing[index]
    for at, (origin, value) in enumerate(zip(origins, new, strict=True)):
        if origin is None:
            node.insert(at, _table(value, keys) if isinstance(node, AoT) else _inline(value, keys))
            standing.insert(at, None)
            continue
        if (now_at := standing.index(origin)) != at:
            del node[now_at], standing[now_at]
            node.insert(at, rows[origin])
            standing.insert(at, origin)
        _update(node, at, old[origin], value, keys, inline=not isinstance(node, AoT))


def _update_table(node: Any, old: dict[str, Any], new: dict[str, Any], keys: Keys, inline: bool) -> None:
    for key, value in new.items():
        if key in old:
            _update(node, key, old[key], value, (*keys, key), inline)
        else:
            node[key] = (_inline if inline else _written)(value, (*keys, key))
    for key in old.keys() - new.keys():
        del node[key]


def _update(parent: Any, key: str | int, old: Any, new: Any, keys: Keys, inline: bool) -> None:
    if same(old, new):
        return
    node = parent[key]
    is_inline = isinstance(node, InlineTable)
    # An inline table that gains or loses a key is written anew, since tomlkit would leave it ragged.
    if isinstance(old, dict) and isinstance(new, dict) and (not is_inline or old.keys() == new.keys()):
        _update_table(node, old, new, keys, inline or is_inline)
    elif isinstance(old, list) and isinstance(new, list) and (_is_rows(new) if isinstance(node, AoT) else old):
        _update_list(node, old, new, keys)
    elif is_inline or isinstance(node, Array) or not isinstance(node, dict | list):
        stays_a_value = inline or isinstance(new, dict) or _is_rows(new)
        parent[key] = (_inline if stays_a_value else _written)(new, keys)
    else:
        del parent[key]
        parent[key] = _written(new, keys)


def _attempt(text: str, old: dict[str, Any], new: dict[str, Any], whole_keys: bool) -> str | None:
    headings = Headings(text)
    try:
        document = tomlkit.parse(headings.marked)
        pairs = zip(document.as_string().split("\n"), headings.marked.split("\n"), strict=False)
        as_it_was = {read: line for read, line in pairs if read.replace(" ", "") == line.replace(" ", "")}
        if whole_keys:
            for key in [key for key in old if not same(old[key], new.get(key))]:
                del document[key]
            old = {key: value for key, value in old.items() if key in document}
        _update_table(document, old, new, (), inline=False)
        lines = document.as_string().split("\n")
        # tomlkit drops the space after a date in an inline table, even in lines that it leaves alone.
        for each in ([as_it_was.get(line) or _TIGHT_DATE.sub(r"\1 }", line) for line in lines], lines):
            if same(plain(tomllib.loads(edited := headings.restored("\n".join(each)))), new):
                return edited
    except (TOMLKitError, ValueError, LookupError, TypeError):
        return None
    return None


def _reorders_regions(old: dict[str, Any], new: dict[str, Any]) -> bool:
    """Says whether an edit in place, which adds keys at the end, would give the wrong order. The first region wins."""
    before, after = old.get("regions"), new.get("regions")
    if not isinstance(before, dict) or not isinstance(after, dict):
        return False
    return list(after) != [key for key in before | after if key in after]


def rewritten(text: str, new: dict[str, Any], path: str) -> str:
    """Edits the text to hold the new data. It is read back, so a slip of tomlkit can never change a rule."""
    old = plain(tomllib.loads(text))
    if _reorders_regions(old, new):
        del old["regions"]
        text = rewritten(text, old, path)
    if same(old, new):
        return text
    for whole_keys in (False, True):
        if (edited := _attempt(text, old, new, whole_keys)) is not None:
            return edited
    raise Stop.at(Place(path), "change_does_not_fit_layout")
