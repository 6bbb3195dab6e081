"""A new site: its settings, a home page, git's settings, the workflows, and the schemas that editors use."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from string import Template

from pydantic import TypeAdapter, ValidationError

from site_builder.config.schema import json_schema
from site_builder.config.site import PLACEHOLDER_OWNER, SiteFile, repository_named
from site_builder.github.workflow_files import FORM_PATHS, Builder, workflow_files, write_workflows
from site_builder.problems import Place, Stop

_STARTER = Path(__file__).parent / "starter"
_TITLES = {
    "en": "Club awards",
    "pl": "Dyplomy klubu",
    "de": "Clubdiplome",
    "es": "Diplomas del club",
    "fr": "Diplômes du club",
    "it": "Diplomi del club",
    "uk": "Дипломи клубу",
}
_WELCOMES = {
    "en": "Work our stations, look up your callsign and download your diploma.",
    "pl": "Nawiąż łączności z naszymi stacjami, wyszukaj swój znak i pobierz dyplom.",
    "de": "Arbeite unsere Stationen, suche dein Rufzeichen und lade dein Diplom herunter.",
    "es": "Contacta con nuestras estaciones, busca tu indicativo y descarga tu diploma.",
    "fr": "Contactez nos stations, cherchez votre indicatif et téléchargez votre diplôme.",
    "it": "Collega le nostre stazioni, cerca il tuo nominativo e scarica il diploma.",
    "uk": "Проведіть зв’язки з нашими станціями, знайдіть свій позивний і завантажте диплом.",
}
_GIT_SETTINGS = {
    ".gitignore": ["/output/", ".*.building/", "/specimen.*", "/exported/", ".venv/", ".DS_Store", "Thumbs.db"],
    ".gitattributes": ["# ADI lengths count line ends, so logs stay byte for byte.", "logs/** -text"],
}
_LOGS_NOTE = "Logs go into `logs/<event>/`, and listeners' logs into `logs/<event>/swl/`.\n"


def starter(name: str, **values: object) -> str:
    return Template((_STARTER / f"{name}.txt").read_text("utf-8")).substitute(values)


def toml_value(value: str | list[str] | dict[str, str]) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml_value(text)}" for key, text in value.items()) + " }"
    # TOML reads JSON's strings and lists, but for a bare DEL.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(errors="replace"))


def write_schemas(root: Path) -> None:
    """Writes the schemas that the first line of each TOML file names."""
    for name in ("site", "event", "corrections"):
        write(root / f".schemas/{name}.json", json_schema(name))


@dataclass(frozen=True)
class NewSite:
    root: Path
    languages: list[str]
    builder: Builder
    title: str | None = None
    repository: str | None = None
    base_url: str | None = None


def language_codes(text: str) -> list[str]:
    """Reads a typed list of languages. Raises ValueError, with a message for the user."""
    codes = re.findall(r"[^\s,;]+", text) or [text]
    try:
        checked: list[str] = TypeAdapter(SiteFile.model_fields["languages"].rebuild_annotation()).validate_python(codes)
    except ValidationError as invalid:
        raise ValueError(str(invalid.errors()[0]["ctx"]["error"])) from None
    return checked


def organisers_page(address: str, languages: list[str]) -> str:
    return f"{address}{languages[0]}/manage.html"


def in_languages(texts: dict[str, str], languages: list[str]) -> dict[str, str]:
    return {code: texts.get(code.split("-")[0], texts["en"]) for code in languages}


def pages_address(repository: str) -> str:
    owner, name = repository.split("/")
    host = f"{owner.lower()}.github.io"
    return f"https://{host}/" if name.lower() == host else f"https://{host}/{name}/"


def cloned_from(root: Path) -> str | None:
    """The repository on GitHub that the folder is a clone of."""
    config = root / ".git/config"
    text = config.read_text("utf-8", "replace") if config.is_file() else ""
    origin = re.search(r'\[remote "origin"\][^\[]*?url = \S*?github\.com[:/](\S+)', text)
    return repository_named(origin[1]) if origin else None


def create_site(new: NewSite) -> str:
    """Makes a site and returns its address. It overwrites nothing, so the folder may be a clone with a README."""
    root = new.root
    for name in ("site.toml", *workflow_files(new.languages), *new.builder.files()):
        if (root / name).exists() and name not in FORM_PATHS:
            raise Stop.at(Place((root / name).as_posix()), "site_file_exists")
    repository = new.repository or cloned_from(root)
    address = new.base_url or pages_address(repository or f"{PLACEHOLDER_OWNER}/awards")
    titles = in_languages(_TITLES, new.languages)
    texts = {f"content/index.{code}.md": f"{text}\n" for code, text in in_languages(_WELCOMES, new.languages).items()}
    texts["README.md"] = starter(
        "README.md",
        title=new.title or titles[new.languages[0]],
        address=address,
        page=organisers_page(address, new.languages),
    )
    texts["logs/README.md"] = _LOGS_NOTE
    texts["site.toml"] = starter(
        "site.toml",
        title=toml_value(new.title or titles),
        base_url=toml_value(address),
        languages=toml_value(new.languages),
        repository=f"repository = {toml_value(repository)}" if repository else '# repository = "club/awards"',
    )
    for name, text in texts.items():
        if not (root / name).exists():
            write(root / name, text)
    (root / "events").mkdir(exist_ok=True)
    write_git_settings(root)
    write_schemas(root)
    write_workflows(root, new.languages, new.builder)
    return address


def write_git_settings(root: Path) -> None:
    """Adds the missing lines to .gitignore and .gitattributes."""
    for name, lines in _GIT_SETTINGS.items():
        path = root / name
        old = path.read_bytes() if path.exists() else b""
        if missing := [line.encode() for line in lines if line.encode() not in old.splitlines()]:
            path.write_bytes(b"\n".join([*old.splitlines(), *missing, b""]))
