"""The files of a site's .github folder."""

from collections.abc import Sequence
from pathlib import Path

from site_builder.config.repository import FORM
from site_builder.github.builder_pin import FOLDER, Builder
from site_builder.github.own_wheel import watch_archive
from site_builder.manage.jobs import FORM as CHANGE_FORM
from site_builder.textfiles import replace_file

_SOURCES = Path(__file__).parent / "templates"
FORM_PATH = f".github/ISSUE_TEMPLATE/{FORM}"
FORM_PATHS = (FORM_PATH, f".github/ISSUE_TEMPLATE/{CHANGE_FORM}")
WATCH_PATH = f"{FOLDER}/watch.zip"


def workflow_files(languages: Sequence[str]) -> dict[str, bytes]:
    """By path in the site. They are the same for every site, but for the forms' language."""
    sources = sorted([*_SOURCES.glob("workflows/*.yml"), *_SOURCES.glob("actions/*/action.yml")])
    files = {f".github/{path.relative_to(_SOURCES).as_posix()}": path.read_bytes() for path in sources}
    language = "pl" if "pl" in languages else "en"
    for form in FORM_PATHS:
        files[form] = (_SOURCES / "forms" / f"{Path(form).stem}.{language}.yml").read_bytes()
    return files


def write_workflows(root: Path, languages: Sequence[str], builder: Builder) -> list[str]:
    """Returns the paths that changed. A form that is there already stays, since it may have been translated."""
    files = workflow_files(languages) | builder.files() | {WATCH_PATH: watch_archive()}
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
