"""The files of a site's .github folder, with the pin that says which awardsite its workflows install.

awardsite is not on a package index, so a name alone would install a stranger's program.
"""

import base64
import hashlib
import io
import json
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit

from site_builder.config.site import FORM
from site_builder.config.theme import BUILT_IN
from site_builder.github.updating.installing import BUILDER as FOLDER
from site_builder.github.updating.installing import own_needs
from site_builder.github.updating.record import RECORD, can_be_read_by, read_record
from site_builder.github.updating.releases import public
from site_builder.problems import Place, Stop
from site_builder.support.files import replace_file
from site_builder.website.manage.jobs import FORM as CHANGE_FORM

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the pins inside the package; a checkout keeps them at its top.
PINS = next(path for path in (_PACKAGE / "requirements.txt", _PACKAGE.parent / "requirements.txt") if path.is_file())
_WATCH = (
    *("__init__", "moved", "config/__init__", "config/event_state"),
    *("support/__init__", "support/git", "support/moments"),
    *("github/__init__", "github/api", "github/branch", "github/runner", "github/collect_clock"),
)
_WHEEL = "Wheel-Version: 1.0\nGenerator: awardsite\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
# It differs from that of the first release, and numbering/history.py knows an upgrade by this.
_HEADING = "# The versions of the builder and its libraries. `awardsite workflows` writes this file again.\n"
_WHEEL_NAME = re.compile(r"awardsite-[\w.+!]+-py3-none-any\.whl")
_FORMS = "git+https://HOST/OWNER/awardsite@COMMIT, the https address of a wheel or archive, or a wheel file"
_SOURCES = Path(__file__).parent / "templates"
FORM_PATH = f".github/ISSUE_TEMPLATE/{FORM}"
FORM_PATHS = (FORM_PATH, f".github/ISSUE_TEMPLATE/{CHANGE_FORM}")
WATCH_PATH = f"{FOLDER}/watch.zip"


def _tree(folder: Path, prefix: str) -> Iterator[tuple[str, bytes]]:
    for path in folder.rglob("*"):
        inside = path.relative_to(folder)
        if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in inside.parts):
            yield f"{prefix}/{inside.as_posix()}", path.read_bytes()


def _record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def own_wheel() -> tuple[str, bytes]:
    """The file's name and its bytes, which are the same for the same program."""
    installed = metadata.distribution("awardsite")
    stem = f"awardsite-{installed.version}"
    files = dict(_tree(_PACKAGE, "site_builder")) | dict(_tree(BUILT_IN, "site_builder/default_theme"))
    files["site_builder/requirements.txt"] = PINS.read_bytes()
    files = dict(sorted(files.items()))
    for name in ("METADATA", "entry_points.txt", "licenses/LICENSE"):
        files[f"{stem}.dist-info/{name}"] = (installed.read_text(name) or "").encode()
    files[f"{stem}.dist-info/WHEEL"] = _WHEEL.encode()
    record = f"{stem}.dist-info/RECORD"
    files[record] = ("".join(_record_line(*file) for file in files.items()) + f"{record},,\n").encode()
    return f"{stem}-py3-none-any.whl", _zipped(files)


def watch_archive() -> bytes:
    """`watch` and all that it imports. Python runs it from the archive, with nothing installed."""
    files = {f"site_builder/{name}.py": (_PACKAGE / f"{name}.py").read_bytes() for name in _WATCH}
    for folder in ("github/status", "github/updating", "problems"):
        files |= sorted(_tree(_PACKAGE / folder, f"site_builder/{folder}"))
    return _zipped(files)


def _zipped(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 3  # the same bytes on Windows
            member.external_attr = 0o100644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


@dataclass(frozen=True)
class Builder:
    requirement: str
    """A line for pip."""
    description: str
    wheel: tuple[str, bytes] | None = None
    """The path in the site and the bytes of a wheel that the site holds."""
    source: str = ""
    """The git repository that has its later releases, if that is known."""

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
        source = source.removeprefix("git+")
        return Builder(f"awardsite @ git+{source}", f"git+{source}", source=source.rpartition("@")[0])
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
    return carried_builder(source if "vcs_info" in origin else "")


def carried_builder(source: str = "") -> Builder:
    """A copy of this program, so that the site needs no other repository."""
    return replace(_vendored(*own_wheel()), source=public(source))


def workflow_files(languages: Sequence[str]) -> dict[str, bytes]:
    """The workflows and forms, by path in the site. They are the same for every site, but for the forms' language."""
    sources = sorted([*_SOURCES.glob("workflows/*.yml"), *_SOURCES.glob("actions/*/action.yml")])
    files = {f".github/{path.relative_to(_SOURCES).as_posix()}": path.read_bytes() for path in sources}
    language = "pl" if "pl" in languages else "en"
    for form in FORM_PATHS:
        files[form] = (_SOURCES / "forms" / f"{Path(form).stem}.{language}.yml").read_bytes()
    return files


def _record(root: Path, builder: Builder) -> bytes:
    """Raises Stop if this program is too old for what the site has stored."""
    record, version, stored_format = read_record(root), metadata.version("awardsite"), own_needs().stored_format
    if not can_be_read_by(stored_format, record, root):
        raise Stop.at(Place(RECORD), "release_cannot_read_site", version=version, current=record.version)
    source = builder.source or record.source
    return replace(record, version=version, stored_format=stored_format, source=source).to_bytes()


def write_workflows(root: Path, languages: Sequence[str], builder: Builder) -> list[str]:
    """Returns the paths that changed. A form that is there already stays, since it may have been translated."""
    files = workflow_files(languages) | builder.files() | {WATCH_PATH: watch_archive(), RECORD: _record(root, builder)}
    for form in FORM_PATHS:
        if (root / form).exists():
            # GitHub drops a whole form for one extension that it does not know.
            files[form] = (root / form).read_bytes().replace(b'.csv,.xlsx"', b'.csv"')
    changed = [name for name, data in files.items() if not (root / name).exists() or (root / name).read_bytes() != data]
    for name in changed:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        replace_file(root / name, files[name])
    for wheel in (root / FOLDER).glob("awardsite-*.whl"):
        if f"{FOLDER}/{wheel.name}" not in files:
            wheel.unlink()
            changed.append(f"{FOLDER}/{wheel.name}")
    return changed
