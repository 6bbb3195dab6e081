"""Joins a folder's modules into one classic script, since a page that is opened from a folder may load no module."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from site_builder.problems import Place, Stop

_IMPORT = re.compile(r"""(?m)^import (?:\{(?:\s*[\w$]+\s*(?:,|(?=\})))*\s*\} from )?["']\./([^"'\n]+)["'];?$""")
_EXPORT = re.compile(r"(?m)^export (?:(const|let|class|function|async function) ([\w$]+)|\{\};?$)")
_ANY_IMPORT_OR_EXPORT = re.compile(r"""(?m)^(?:import|export)[\s{*"']""")
_EXAMPLE = 'import { name } from "./file.js";'

RELEASED_FILES = {
    "scripts": {
        "1-common.js": ["common.js"],
        "1-each.js": ["each.js"],
        "2-callsigns.js": ["callsigns.js"],
        "3-search.js": ["search.js"],
        "4-routes.js": ["routes.js"],
        "5-diploma-files.js": ["diploma-files.js"],
        "5-downloads.js": ["adif.js"],
        "6-register.js": ["register.js"],
        "7-running.js": ["running.js"],
        "8-missing.js": ["missing-links.js"],
        "9-archive.js": ["archive.js"],
    },
    "manage": {
        "1-basics.js": ["basics.js"],
        "2-drafts.js": ["patches.js", "drafts.js"],
        "3-controls.js": ["controls.js"],
        "4-awards.js": ["awards.js"],
        "4-rules.js": ["rules.js"],
        "5-presets.js": ["presets.js"],
        "6-artwork.js": ["artwork.js"],
        "7-design.js": ["design.js"],
        "7-designer.js": ["designer.js"],
        "8-corrections.js": ["corrections.js"],
        "8-mailbox.js": ["mailbox-steps.js", "mailbox.js"],
        "9-handover.js": ["handover.js"],
        "views.js": ["screen.js", "home.js", "views.js"],
    },
}
"""The classic scripts of earlier releases in their order, each with the modules that a site's copy of it replaces."""


@dataclass(frozen=True)
class Script:
    file: str
    """Its name in messages."""
    text: str

    @property
    def is_module(self) -> bool:
        return bool(_IMPORT.search(self.text) or _EXPORT.search(self.text))


def join_scripts(folder: str, built_in: dict[str, Script], own: dict[str, Script]) -> str:
    """Joins the built-in scripts and a site's own, both given by name. A module follows those that it imports."""
    modules = built_in | {name: script for name, script in own.items() if script.is_module}
    classic = {name: script for name, script in own.items() if not script.is_module}
    released = RELEASED_FILES[folder]
    done = {module for name in classic for module in released.get(name, ())}
    # A classic script for the organiser's page may use or replace any name of any file, as the releases allowed.
    is_shared = folder == "manage" and bool(classic)

    def with_imports(name: str) -> Iterator[str]:
        if name in done:
            return
        done.add(name)
        for imported in _imports(modules[name], modules):
            yield from with_imports(imported)
        yield _without_scope(modules[name].text) if is_shared else _in_own_scope(modules[name].text)

    # A site's copy of the first script decides for itself whether all of them are strict.
    parts = [] if next(iter(released)) in classic else ['"use strict";']
    for name in dict.fromkeys([*released, *built_in, *own]):
        for module in released.get(name, [name] if name in modules else []):
            parts += with_imports(module)
        if name in classic:
            parts.append(classic[name].text)
    return "\n".join(parts)


def _imports(module: Script, modules: dict[str, Script]) -> Iterator[str]:
    """Lists the modules that are imported, and refuses any form of import or export that cannot be joined."""
    for found in _ANY_IMPORT_OR_EXPORT.finditer(module.text):
        imported = _IMPORT.match(module.text, found.start())
        if imported and imported[1] in modules:
            yield imported[1]
        elif not _EXPORT.match(module.text, found.start()):
            line = module.text.count("\n", 0, found.start()) + 1
            raise Stop.at(Place(module.file, line), "script_cannot_be_joined", example=_EXAMPLE)


def _without_scope(text: str) -> str:
    return _EXPORT.sub(lambda found: f"{found[1]} {found[2]}" if found[1] else "", _IMPORT.sub("", text))


def _in_own_scope(text: str) -> str:
    """Keeps a module's names to itself, and declares its exports where the other modules find them."""
    exports = [(kind, name) for kind, name in _EXPORT.findall(text) if name]
    if not exports:
        return f"{{\n{_without_scope(text)}\n}}"
    # A variable is declared outside alone, so that its importers see every new value.
    variables = "".join(f"let {name};\n" for kind, name in exports if kind == "let")
    body = _without_scope(re.sub(r"(?m)^export let ", "", text))
    constants = ", ".join(name for kind, name in exports if kind != "let")
    return f"{variables}const {{ {constants} }} = (() => {{\n{body}\nreturn {{ {constants} }};\n}})();"
