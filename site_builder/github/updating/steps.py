"""The Update workflow, and Calendar's word of a newer release."""

import io
import re
import tempfile
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from http.client import HTTPException
from pathlib import Path
from subprocess import CalledProcessError
from urllib.parse import quote
from urllib.request import Request, urlopen

from site_builder.github.api import api, start_publishing
from site_builder.github.branch import WorkflowBranch
from site_builder.github.runner import WORKFLOWS, repository_url, setting, summarise, trigger
from site_builder.github.status.live_site import site_address
from site_builder.github.status.notices import Notices
from site_builder.github.updating.installing import BUILDER
from site_builder.github.updating.moving import Choice, Move, choose, try_release, write_files
from site_builder.github.updating.record import pinned, read_record
from site_builder.github.updating.releases import notes_since, order, source_named
from site_builder.problems import Place, Stop, printable
from site_builder.support.git import complaint, run_git

NEW_WORKFLOWS = f"{BUILDER}/new-workflows.zip"
_TOPIC = "release"
_MOST_LINES = 2000  # GitHub drops a summary of more than a megabyte
_LONGEST_NOTES = 30_000  # a comment holds 65,536 characters
_TOKEN_HELPER = '!f() { echo username=x-access-token; echo "password=$GITHUB_TOKEN"; }; f'


def as_text(lines: Iterable[object]) -> str:
    """Makes a block in which nothing is markup or a mention."""
    return "\n".join(["```", *(printable(str(line)).replace("`", "'") for line in lines), "```"])


def _shown(notes: str) -> str:
    """A release's notes, in which nobody is mentioned."""
    return re.sub(r"@|<(?=!--)", "\\g<0>\u200b", notes[:_LONGEST_NOTES])


def template_address() -> str:
    """The repository that GitHub made this one from, if it still knows."""
    return str((api("GET", "").get("template_repository") or {}).get("html_url", ""))


def announce(root: Path, now: datetime) -> None:
    """Tells the organiser once of each newer release. It runs nothing of that release."""
    if "." in pinned(root).splitlines():
        return
    record = read_record(root)
    try:
        choice = choose(root, default="" if record.source else template_address())
    except Stop as halt:  # the site needs no other repository, so this is no failure
        print(f"No release was looked for: {printable(halt.problems[0].cause)}.")
        return
    version, notices = choice.release.version, Notices()
    went_back_from_it = record.previous and order(record.previous.version) >= order(version)
    if not choice.is_due or went_back_from_it:
        notices.resolve(_TOPIC)
    elif not ((told := notices.get(_TOPIC)) and version in told.items):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            notes = notes_since(record.version, choice.release, choice.release.fetch(Path(scratch)))
        text = (
            f"**awardsite {version} is available.** Your site has {record.version}, and stays as it is until you "
            f"open [Update]({repository_url('actions/workflows/update.yml')}) and press **Run workflow**. "
            "If you do not want it, close this issue."
        )
        notices.tell(_TOPIC, f"{text}\n\n{_shown(notes)}", now, [version])


def update(now: datetime) -> None:
    """Works in a checkout of its own, since the runner reads the job's actions again when the job ends."""
    inputs = trigger().get("inputs") or {}
    named = (inputs.get("from") or "").strip()
    named = named and source_named(named, setting("GITHUB_SERVER_URL"))
    with tempfile.TemporaryDirectory(dir=setting("RUNNER_TEMP"), ignore_cleanup_errors=True) as folder:
        scratch = Path(folder)
        branch = WorkflowBranch(_clone(scratch))
        for _ in branch.attempts():
            choice = choose(branch.root, named, inputs.get("version") or "", template_address())
            if not choice.is_due:
                summarise(f"**Nothing was changed.** {choice}")
                return
            move = try_release(branch.root, choice, scratch, now, _from_live_site)
            files = move.files | _for_a_person(move.workflows, branch.root)
            write_files(branch.root, files)
            subject = f"Move from awardsite {choice.record.version} to {choice.release.version}"
            if branch.push(files.keys(), subject, now):
                break
    summarise(_summary(choice, move))
    start_publishing()
    with suppress(Stop):  # Calendar also takes it back
        Notices().resolve(_TOPIC)


def _clone(scratch: Path) -> Path:
    address = repository_url("").rstrip("/")
    try:
        run_git(scratch, "clone", "--quiet", "--config", f"credential.helper={_TOKEN_HELPER}", "--", address, "site")
    except CalledProcessError as error:
        raise Stop.at(Place(WORKFLOWS), "site_not_fetched", said=complaint(error)) from None
    return scratch / "site"


def _from_live_site(path: str) -> bytes | None:
    try:
        with urlopen(
            Request(site_address() + quote(path), headers={"User-Agent": "awardsite"}), timeout=30
        ) as response:
            return bytes(response.read())
    except (OSError, HTTPException, ValueError, Stop):
        return None


def _for_a_person(workflows: Mapping[str, bytes], root: Path) -> dict[str, bytes | None]:
    """Packs the workflow files that a run may not write, or removes an earlier pack."""
    if not workflows:
        return {NEW_WORKFLOWS: None} if (root / NEW_WORKFLOWS).exists() else {}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in workflows.items():
            archive.writestr(Path(name).name, data)
    return {NEW_WORKFLOWS: packed.getvalue()}


def _summary(choice: Choice, move: Move) -> str:
    branch, lines = quote(setting("GITHUB_REF_NAME")), move.differences[:_MOST_LINES]
    if more := len(move.differences) - len(lines):
        lines.append(f"and {more} more")
    parts = [
        f"**The site has moved from awardsite {choice.record.version} to {choice.release.version}.** No diploma number "
        f"has moved. [Publish]({repository_url('actions/workflows/publish.yml')}) now puts it online.",
        as_text([move.comparison, *lines]),
    ]
    if move.workflows:
        parts.append(
            "## One step is left for you\n\nThis version has other workflow files, and GitHub lets only a person "
            "change those. Until you do, the site goes on with the ones it has.\n\n"
            f"1. Download [new-workflows.zip]({repository_url(f'raw/{branch}/{NEW_WORKFLOWS}')}) and unpack it.\n"
            f"2. Open [this page]({repository_url(f'upload/{branch}/{WORKFLOWS}')}), drag the unpacked files "
            "onto it, and press **Commit changes**."
        )
    return "\n\n".join([*parts, _shown(move.notes)])
