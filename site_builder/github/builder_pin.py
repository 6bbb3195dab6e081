"""Says which awardsite a site's workflows install. It is not on a package index, so a name would not do."""

import json
import re
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit

from site_builder.github.own_wheel import PINS, own_wheel

FOLDER = ".github/builder"
# It differs from that of the first release, and numbering/history.py knows an upgrade by this.
_HEADING = "# The versions of the builder and its libraries. `awardsite workflows` writes this file again.\n"
_WHEEL_NAME = re.compile(r"awardsite-[\w.+!]+-py3-none-any\.whl")
_FORMS = "git+https://HOST/OWNER/awardsite@COMMIT, the https address of a wheel or archive, or a wheel file"


@dataclass(frozen=True)
class Builder:
    requirement: str
    """A line for pip."""
    description: str
    wheel: tuple[str, bytes] | None = None
    """The path in the site and the bytes of a wheel that the site holds."""

    def files(self) -> dict[str, bytes]:
        pinned = f"{_HEADING}{self.requirement}\n{PINS.read_text('utf-8')}"
        return {f"{FOLDER}/requirements.txt": pinned.encode(), **dict([self.wheel] if self.wheel else [])}


def _vendored(name: str, data: bytes) -> Builder:
    return Builder(f"./{FOLDER}/{name}", f"the copy in {FOLDER}/{name}", (f"{FOLDER}/{name}", data))


def named_builder(source: str) -> Builder:
    """Raises ValueError, with a message for the user, unless the source names one version."""
    if "://" not in source:
        path = Path(source)
        if not (_WHEEL_NAME.fullmatch(path.name) and path.is_file()):
            raise ValueError(f"'{source}' is not a wheel of awardsite; name {_FORMS}")
        return _vendored(path.name, path.read_bytes())
    address = urlsplit(source)
    if address.scheme not in ("https", "git+https") or not re.fullmatch(r"[!-~]+", source):
        raise ValueError(f"GitHub cannot install from '{source}'; name {_FORMS}")
    if "@" in address.netloc:
        raise ValueError("this address contains a user name or a password, which the site would publish; leave it out")
    if not address.path.endswith((".whl", ".zip", ".tar.gz")):
        if not re.search(r"@([0-9a-f]{40}|v?[0-9]+(\.[0-9]+)+\w*)$", address.path):
            raise ValueError(f"'{source}' names no fixed version; add @ and a full commit id or a version's tag")
        source = "git+" + source.removeprefix("git+")
    return Builder(f"awardsite @ {source}", source)


def running_builder() -> Builder:
    """The address that this program was installed from, or a copy of it where GitHub could not reach that."""
    origin = json.loads(metadata.distribution("awardsite").read_text("direct_url.json") or "{}")
    source = origin.get("url", "")
    if source.startswith("https://") and "subdirectory" not in origin:
        digest = origin.get("archive_info", {}).get("hashes", {}).get("sha256")
        commit = origin.get("vcs_info", {}).get("commit_id")
        try:
            if commit or digest:
                return named_builder(f"git+{source}@{commit}" if commit else f"{source}#sha256={digest}")
        except ValueError:
            pass
    return carried_builder()


def carried_builder() -> Builder:
    """A copy of this program, so that the site needs no other repository."""
    return _vendored(*own_wheel())
