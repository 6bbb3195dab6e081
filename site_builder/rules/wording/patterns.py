"""Patterns for people who have never seen one: U?#L… (except UA3LZZ; ? is any letter, # is any digit)."""

from collections.abc import Collection, Iterable, Sequence
from typing import Literal

from site_builder.config.languages import Language, say
from site_builder.radio.patterns import covers, overlap


def are_prefixes(entries: Sequence[str]) -> bool:
    """Whether all these patterns only say how something starts."""
    shapes = [entry.partition("!")[0] for entry in entries]
    return bool(shapes) and all(shape.find("*") == len(shape) - 1 > 0 for shape in shapes)


def takes_any(entries: Iterable[str]) -> bool:
    return any(entry.partition("!")[0] == "*" for entry in entries)


def without(calls: Collection[str], entries: Iterable[str]) -> list[str]:
    """Takes callsigns out of resolved entries, and out of what they leave out."""
    parts = (entry.split("!") for entry in entries)
    return ["!".join(part for part in each if part not in calls) for each in parts if each[0] not in calls]


def patterns_text(
    entries: Sequence[str],
    language: Language,
    word: Literal["and", "or"] = "or",
    *,
    as_prefixes: bool = False,
    anything: str = "…",
    hidden: Collection[str] = (),
) -> str:
    """Lists resolved entries, with what they leave out and what their signs mean. `anything` words a lone *."""

    def plain(shape: str) -> str:
        is_hidden = any(part in hidden for part in shape.split("/"))
        return say(language, "[hidden callsign]") if is_hidden else shape.replace("*", "…")

    def but(shapes: Sequence[str]) -> str:
        calls = language.join(dict.fromkeys(map(plain, shapes)))
        return say(language, "except %(calls)s", calls=calls) if shapes else ""

    parts = {entry: entry.split("!") for entry in entries}
    left_out = {
        entry: [each for each in others if not any(covers(other, each) for other in entries)]
        for entry, (_, *others) in parts.items()
    }
    shared = list(dict.fromkeys(each for own in left_out.values() for each in own))
    # One "except" serves the whole list, unless another entry takes some of that in again.
    is_shared = all(each in left_out[entry] or not overlap(entry, each) for each in shared for entry in entries)
    shown = []
    for entry, (shape, *_) in parts.items():
        text = anything if shape == "*" else plain(shape.removesuffix("*") if as_prefixes else shape)
        shown.append(text if is_shared else _noted(text, [but(left_out[entry])]))
    signs = _signs([*(shape for shape, *_ in parts.values()), *shared], language)
    return _noted(language.join(dict.fromkeys(shown), word), [but(shared) if is_shared else "", signs])


def _signs(shapes: Sequence[str], language: Language) -> str:
    """Dots at either end explain themselves."""
    inner = "".join(shape.strip("*") for shape in shapes)
    if not set(inner) & set("?#*"):
        return ""
    meanings = {
        "?": say(language, "? is any letter"),
        "#": say(language, "# is any digit"),
        "*": say(language, "… is any text"),
    }
    return ", ".join(meaning for sign, meaning in meanings.items() if sign in inner)


def _noted(text: str, notes: Iterable[str]) -> str:
    note = "; ".join(filter(None, notes))
    return f"{text} ({note})" if note else text
