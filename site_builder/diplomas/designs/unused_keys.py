"""Warnings about keys that no diploma would show as they were meant."""

from site_builder.config.diplomas import PLACEHOLDER
from site_builder.diplomas.designs.inputs import DesignInputs

_ON_ARTWORK = ("fields", "texts")
_BUILT_IN = ("logo", "picture", "note", "level")


def warn_of_unused_keys(inputs: DesignInputs) -> None:
    rules = inputs.event.rules
    for award in (None, *rules.awards):
        with_artwork = {bool(inputs.setting(one, "artwork")[0]) for one in ([award] if award else rules.awards)}
        for key in (award or rules.diplomas).model_fields_set:
            if key in _ON_ARTWORK and True not in with_artwork:
                cause, fix = f"'{key}' is used only on artwork", 'add artwork = "art.jpg", or remove it'
            elif key in _BUILT_IN and False not in with_artwork:
                cause, fix = f"'{key}' is not used on artwork", "make it part of the artwork, and remove it here"
            else:
                continue
            inputs.problems.warn(*inputs.source_line(award, key), cause, fix)
        note = (award or rules.diplomas).note or ""
        if name := PLACEHOLDER.search(note if isinstance(note, str) else " ".join(note.values())):
            cause = f"nothing is filled in for {name[0]}: a note is printed as it stands, the same on every diploma"
            inputs.problems.warn(*inputs.source_line(award, "note"), cause, "write the words themselves, or remove it")
    if rules.diplomas.card_artwork and "cards" not in rules.diplomas.model_fields_set:
        inputs.problems.warn(*inputs.source_line(None, "card_artwork"), "no QSL cards are offered", "add cards = true")
