"""What a vague mode, such as DIGI or PHONE, may stand for in one event."""

from site_builder.config.event import Event
from site_builder.radio.modes import MODES, VAGUE_MODES, mode_group, mode_path, modes_under


def _named(names: list[str], modes: set[str]) -> set[str]:
    """Those of the modes that a list of modes and groups takes in."""
    listed = {mode for name in names for mode in modes_under(name)}
    return {mode for mode in modes if mode in listed or mode_group(mode) in names}


class VagueModes:
    """A list in the rules takes a vague mode in if it has the mode's name with a question mark: DIGI?."""

    def __init__(self, event: Event) -> None:
        rules = event.rules
        exact = {*MODES, *rules.contacts.new_modes} - set(VAGUE_MODES.values())
        rewarded = [mode for row in rules.points for mode in row.modes or ("CW", "PHONE", "DIGI")]
        self._meanings: dict[str, set[str]] = {}
        for path, name in VAGUE_MODES.items():
            possible = {mode for mode in exact if mode_path(mode).startswith(path)}
            allowed = _named(rules.contacts.modes, possible) if rules.contacts.modes else possible
            allowed = allowed - _named(rules.contacts.except_modes, possible)
            self._meanings[name] = _named(rewarded, allowed) or allowed

    def taken_as(self) -> dict[str, str]:
        """By path. If only one of its modes can count, it is that mode. PHONE is SSB wherever SSB can count."""
        modes = {}
        for path, name in VAGUE_MODES.items():
            meanings = self._meanings[name]
            if name == "PHONE" and ("SSB" in meanings or not meanings):
                meanings = {"SSB"}
            modes[path] = min(meanings) if len(meanings) == 1 else name
        return modes

    def surely_in(self, names: list[str] | None) -> list[str]:
        found = self._meanings.items()
        return [f"{name}?" for name, modes in found if modes and names and _named(names, modes) == modes]

    def refused(self) -> list[str]:
        return [f"{name}?" for name, modes in self._meanings.items() if not modes]

    def maybe_in(self, names: list[str] | None) -> list[str]:
        return [name for name, modes in self._meanings.items() if names and _named(names, modes)]
