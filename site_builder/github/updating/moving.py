"""Moves a site to another release: chooses it, tries it, and works out the files to write."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from site_builder.github.runner import WORKFLOWS
from site_builder.github.updating.comparing import differences, ledger_of, moved_numbers, outcome_of
from site_builder.github.updating.installing import BUILDER, PINS, Failed, Needs
from site_builder.github.updating.record import RECORD, Record, can_be_read_by, pinned, read_record, stored_checksum
from site_builder.github.updating.releases import Release, notes_since, order, public, versions_in
from site_builder.github.updating.trial import copy_of, pinned_program, read_below, released_program
from site_builder.problems import Place, Problem, Stop
from site_builder.problems.messages import Message

PREVIOUS = "previous"
_NEEDS = "site_builder/github/updating/release.toml"
_WRITTEN = (".github", ".schemas", ".gitignore", ".gitattributes")
_MOST_NUMBERS = 20


@dataclass(frozen=True)
class Choice:
    record: Record
    release: Release
    is_due: bool
    """False if the site has that version already or, unless it was asked for, a newer one."""

    def __str__(self) -> str:
        version, source = self.release.version, public(self.release.source)
        if not self.is_due:
            return f"There is no newer release. The site has awardsite {self.record.version}; {source} has {version}."
        kind = "A newer" if order(version) > order(self.record.version) else "An older"
        return f"{kind} release is available: awardsite {version}, from {source}. The site has {self.record.version}."


def choose(root: Path, named: str = "", wanted: str = "", default: str = "") -> Choice:
    """Finds the newest release, or the `wanted` one, in the `named` repository or the one that the site came from."""
    if not (root / "site.toml").is_file():
        raise Stop.at(Place("site.toml"), "update_needs_a_site")
    if "." in pinned(root).splitlines():
        raise Stop.at(Place(PINS), "update_in_the_sources")
    record, wanted = read_record(root), wanted.strip().lower().removeprefix("v")
    source = named or record.source or default
    if wanted == PREVIOUS:
        if not record.previous:
            raise Stop.at(Place(RECORD), "no_previous_version")
        wanted, source = record.previous.version, named or record.previous.source or source
        _refuse_unless_readable(root, record, wanted, record.previous.stored_format)
    if not source:
        raise Stop.at(Place(RECORD), "release_source_unknown")
    versions = versions_in(source, root)
    if not versions:
        raise Stop.at(Place(RECORD), "source_has_no_release", source=public(source))
    if wanted and wanted not in versions:
        raise Stop.at(Place(RECORD), "release_not_found", source=public(source), version=wanted, known=versions[-5:])
    is_due = wanted != record.version if wanted else order(versions[-1]) > order(record.version)
    return Choice(record, Release(source, wanted or versions[-1]), is_due)


def _refuse_unless_readable(root: Path, record: Record, version: str, stored_format: int) -> None:
    if not can_be_read_by(stored_format, record, root):
        raise Stop.at(Place(RECORD), "release_cannot_read_site", version=version, current=record.version)


@dataclass(frozen=True)
class Move:
    """A move that has passed its trial."""

    files: dict[str, bytes | None]
    """What to write, or with None to delete. Nothing of it is in the folder of the workflows."""
    workflows: dict[str, bytes]
    """The release's workflow files that differ from the site's. Only a person can put them there."""
    comparison: str
    differences: list[str]
    notes: str


def try_release(
    root: Path, choice: Choice, scratch: Path, now: datetime, published: Callable[[str], bytes | None]
) -> Move:
    """Builds copies of the site with both versions. Raises Stop if the release fails or would move a number.

    `published` gives the files of the last build, for the case that the site's own version no longer works.
    """
    record, version = choice.record, choice.release.version
    checkout = choice.release.fetch(scratch)
    try:
        needs = Needs.from_text((checkout / _NEEDS).read_text("utf-8"))
    except (OSError, ValueError, KeyError):
        _refuse_unless_readable(root, record, version, Record.stored_format)
        raise Stop.at(Place(RECORD), "release_has_no_updater", version=version) from None
    _refuse_unless_readable(root, record, version, needs.stored_format)
    copy = copy_of(root, scratch)
    (copy / RECORD).unlink(missing_ok=True)
    try:
        program = released_program(checkout, version, needs, scratch)
        new = program.build(copy, now)
        program.run("workflows", copy)
    except Failed as failure:
        raise Stop.at(Place(PINS), "release_fails", version=version, said=str(failure)) from None
    try:
        old = pinned_program(root, scratch).build(copy_of(root, scratch), now)
        before, comparison = old, "The site was built with both versions."
    except Failed as failure:
        old, before = None, outcome_of(root, published)
        comparison = f"The site's own version no longer works ({failure}). The numbers were checked in the ledgers. "
        if before.results:
            comparison += "Points and diplomas were compared with the last build, so newer logs also show here."
        else:
            comparison += "Points could not be compared, since no earlier build was found."
    if moved := moved_numbers(ledger_of(root), old, new):
        raise Stop(*(_moved(each.event, version, str(each), len(moved)) for each in moved[:_MOST_NUMBERS]))
    found = list(differences(before, new)) if old or before.results else []
    if not found and (old or before.results):
        comparison += " Points and diplomas are the same."
    previous = replace(record, previous=None, stored=stored_checksum(root))
    source = public(choice.release.source)
    (copy / RECORD).write_bytes(Record(version, needs.stored_format, source, previous).to_bytes())
    changed = _changed(root, copy)
    workflows = {name: data for name, data in changed.items() if name.startswith(f"{WORKFLOWS}/") and data}
    files = {name: data for name, data in changed.items() if not name.startswith(f"{WORKFLOWS}/")}
    return Move(files, workflows, comparison, found, notes_since(record.version, choice.release, checkout))


def _moved(event: str, version: str, number: str, count: int) -> Problem:
    message = Message("release_moves_number", version=version, number=number, total=count)
    return Problem.at(Place(f"events/{event}/issued.csv"), "error", message)


def _changed(root: Path, copy: Path) -> dict[str, bytes | None]:
    paths = (
        (top, path) for top in (root, copy) for name in _WRITTEN for path in (top / name, *(top / name).rglob("*"))
    )
    names = sorted({path.relative_to(top).as_posix() for top, path in paths if path.is_file()})
    return {name: read_below(copy, name) for name in names if read_below(copy, name) != read_below(root, name)}


def write_files(root: Path, files: Mapping[str, bytes | None]) -> None:
    """Writes all new files aside first, so that a full disk leaves the site as it was. The pin changes last."""
    new = {root / name: data for name, data in files.items() if data is not None}
    aside = {path: path.with_name(f".{path.name}.new") for path in sorted(new, key=lambda path: path == root / PINS)}
    try:
        for path, unfinished in aside.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            unfinished.write_bytes(new[path])
        for path, unfinished in aside.items():
            unfinished.replace(path)
    finally:
        for unfinished in aside.values():
            unfinished.unlink(missing_ok=True)
    for name in files:
        if root / name not in new:
            (root / name).unlink(missing_ok=True)


def wheel_among(files: Mapping[str, bytes | None]) -> str | None:
    return next((name for name, data in files.items() if data and name.startswith(f"{BUILDER}/awardsite-")), None)
