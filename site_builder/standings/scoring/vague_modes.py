"""What a mode like DIGI or PHONE may stand for under an event's rules."""

from site_builder.config.event import Event
from site_builder.radio.modes import MODES, VAGUE_MODES, mode_path, modes_in, modes_under


class VagueModes:
    """A list in the rules takes a vague mode in if it has the mode's name with a question mark: DIGI?."""

    def __init__(self, event: Event) -> None:
        rules = event.rules
        exact = {*MODES, *rules.contacts.new_modes} - set(VAGUE_MODES.values())
        rewarded = [mode for row in rules.points for mode in row.modes or ("CW", "PHONE", "DIGI")]
        self._except_modes = rules.contacts.except_modes
        self._meanings: dict[str, set[str]] = {}
        for path, name in VAGUE_MODES.items():
            possible = {mode for mode in exact if mode_path(mode).startswith(path)}
            allowed = modes_in(rules.contacts.modes, possible) if rules.contacts.modes else possible
            allowed = allowed - modes_in(rules.contacts.except_modes, possible)
            self._meanings[name] = modes_in(rewarded, allowed) or allowed

    def taken_as(self) -> dict[str, str]:
        """By path. If only one of its modes can count, it is that mode. PHONE is SSB wherever SSB can count."""
        modes = {}
        for path, name in VAGUE_MODES.items():
            meanings = self._meanings[name]
            if name == "PHONE" and ("SSB" in meanings or not meanings):
                meanings = {"SSB"}
            modes[path] = min(meanings) if len(meanings) == 1 else name
        return modes

    def taken_in(self, names: list[str] | None) -> list[str] | None:
        """Spells out a list of the rules, with the vague modes that are surely in it."""
        found = self._meanings.items()
        sure = [name for name, modes in found if modes and names and modes_in(names, modes) == modes]
        return _spelled_out(names, sure)

    def refused(self) -> list[str] | None:
        """Spells out `except_modes`, with the vague modes that can stand for nothing else."""
        return _spelled_out(self._except_modes or None, [name for name, modes in self._meanings.items() if not modes])

    def maybe_in(self, names: list[str] | None) -> list[str]:
        return [name for name, modes in self._meanings.items() if names and modes_in(names, modes)]


def _spelled_out(names: list[str] | None, vague: list[str]) -> list[str] | None:
    """The groups CW, PHONE and DIGI stay as they are."""
    marked = (f"{name}?" for name in vague)
    return names and sorted({*names, *marked, *(mode for name in names for mode in modes_under(name))})
