"""The tagged releases in a git repository, and their notes."""

import re
from dataclasses import dataclass
from pathlib import Path
from subprocess import CalledProcessError

from site_builder.github.updating.record import RECORD
from site_builder.problems import Place, Stop
from site_builder.support.git import complaint, run_git

NOTES = "RELEASES.md"
_TAG = re.compile(r"refs/tags/v(\d+\.\d+\.\d+)$", re.MULTILINE)
_GIVE_UP = {"GIT_HTTP_LOW_SPEED_LIMIT": "100", "GIT_HTTP_LOW_SPEED_TIME": "60"}


def order(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d+", version)[:3])


def public(source: str) -> str:
    """The address without a name and a password, which a site would publish."""
    return re.sub(r"(https?://)[^/@\s]*@", r"\1", source)


def source_named(text: str, server: str = "https://github.com") -> str:
    """Reads a repository's address, its folder, OWNER/NAME on GitHub, or the address of one of its pages there."""
    text = text.strip()
    if "://" not in text and Path(text).exists():
        return str(Path(text).resolve())
    page = rf"(?:(?:{re.escape(server)}|github\.com)/)([\w-]+/[\w.-]+)(?:[/?#].*)?|([\w-]+/[\w.-]+)"
    found = re.fullmatch(page, text)
    return f"{server}/{found[1] or found[2]}" if found else text


def _git(folder: Path, source: str, *arguments: str) -> str:
    try:
        return run_git(folder, *arguments, **_GIVE_UP).decode(errors="replace")
    except CalledProcessError as error:
        said = public(complaint(error).partition("\n")[0])
        raise Stop.at(Place(RECORD), "releases_not_reached", source=public(source), said=said) from None
    except FileNotFoundError:
        raise Stop.at(Place(RECORD), "update_needs_git") from None


def versions_in(source: str, folder: Path) -> list[str]:
    """Lists the released versions, oldest first. A tag like v2.0.0-beta is no release."""
    return sorted(_TAG.findall(_git(folder, source, "ls-remote", "--tags", "--refs", "--", source)), key=order)


@dataclass(frozen=True)
class Release:
    source: str
    version: str

    def fetch(self, folder: Path) -> Path:
        """Puts its files into a folder below this one, once."""
        checkout = folder / f"awardsite-{self.version}"
        if not checkout.exists():
            checkout.mkdir()
            tag = f"refs/tags/v{self.version}"
            _git(checkout, self.source, "init", "--quiet")
            _git(checkout, self.source, "fetch", "--quiet", "--depth=1", "--no-tags", "--", self.source, tag)
            _git(checkout, self.source, "-c", "core.autocrlf=false", "checkout", "--quiet", "FETCH_HEAD")
        return checkout


def notes_by_version(checkout: Path) -> dict[str, str]:
    path = checkout / NOTES
    parts = re.split(r"(?m)^## +v?(\d+\.\d+\.\d+).*$", path.read_text("utf-8", "replace") if path.is_file() else "")
    return {version: text.strip() for version, text in zip(parts[1::2], parts[2::2], strict=True)}


def notes_since(version: str, release: Release, checkout: Path) -> str:
    """The notes of the release, and of those between it and that version."""
    notes = notes_by_version(checkout).items()
    between = ((each, text) for each, text in notes if order(version) < order(each) <= order(release.version))
    return "\n\n".join(f"## {each}\n\n{text}" for each, text in between)
