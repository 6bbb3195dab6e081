"""Packs the running awardsite, or a part of it, for a site to carry."""

import base64
import hashlib
import io
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from site_builder.theme import BUILT_IN

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the pins inside the package; a checkout keeps them at its top.
PINS = next(path for path in (_PACKAGE / "requirements.txt", _PACKAGE.parent / "requirements.txt") if path.is_file())
_WATCH = (
    *("__init__", "moved", "problems", "branch", "git", "moments", "logbooks/__init__", "logbooks/season"),
    *("github/__init__", "github/api", "github/branch", "github/runner", "github/collect_clock"),
)
_WHEEL = "Wheel-Version: 1.0\nGenerator: awardsite\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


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
    return _zipped(files | dict(sorted(_tree(_PACKAGE / "github/status", "site_builder/github/status"))))


def _zipped(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 3  # the same bytes on Windows
            member.external_attr = 0o100644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
