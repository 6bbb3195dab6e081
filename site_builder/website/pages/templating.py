"""Jinja: the theme's templates, what they may use, the pages to render, and their faults as located errors."""

import pickle
import re
import traceback
import uuid
from collections.abc import Callable, Iterator, MutableMapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from functools import cached_property, lru_cache
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple, NoReturn

from babel import Locale
from jinja2 import (
    BaseLoader,
    BytecodeCache,
    Environment,
    StrictUndefined,
    TemplateNotFound,
    TemplateSyntaxError,
)
from jinja2.bccache import Bucket
from jinja2.filters import FILTERS
from jinja2.nodes import Impossible
from markupsafe import Markup

from site_builder.config.event_state import NEVER
from site_builder.config.languages import Language
from site_builder.config.site import Site
from site_builder.config.theme import BUILT_IN, theme_file_name, theme_folders
from site_builder.diplomas.downloads import Downloads
from site_builder.output.folder import Folder
from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message
from site_builder.standings.worth_calling.plan import Plan
from site_builder.support.files import read_text
from site_builder.website.pages import filters
from site_builder.website.pages.addresses import CALENDAR_PATH, Page, hall_of_fame_path

BUILT_IN_PREFIX = "default/"
_BETWEEN_TAGS = re.compile(r"(?<=[>}])\n *(?=[<{])")
_DIRECTIVE = r"""(\{%[-+]?\s*(?:extends|include|import|from)\s+["'])"""


@dataclass(frozen=True)
class BuildContext:
    """What every page of one build shares. It travels to the workers with each job."""

    site: Site = field(compare=False)
    languages: list[Language] = field(compare=False)
    now: datetime = field(compare=False)
    offer: Downloads = field(compare=False)
    menus: dict[str, list[tuple[str, str]]] = field(compare=False)
    """By language: the path and title of each free page."""
    key: uuid.UUID = field(default_factory=uuid.uuid4)
    """Lets a worker keep its templates from job to job, but never from build to build."""
    plans: dict[str, Plan] = field(default_factory=dict, compare=False)
    """By running event."""
    with_logs: dict[str, frozenset[str]] = field(default_factory=dict, compare=False)
    """By event: the stations from which a log has come."""
    assets_version: str = field(default="", compare=False)

    @cached_property
    def _packed(self) -> bytes:
        # Fresh locales, since one that has been used carries a megabyte of Babel's data.
        languages = [replace(language, locale=Locale.parse(str(language.locale))) for language in self.languages]
        return pickle.dumps(
            [languages if each.name == "languages" else getattr(self, each.name) for each in fields(self)]
        )

    def __reduce__(self) -> tuple[Callable[[bytes], "BuildContext"], tuple[bytes]]:
        """Packed once for a build and unpacked once by each worker, rather than for every job."""
        return _unpacked, (self._packed,)


@lru_cache(maxsize=1)
def _unpacked(packed: bytes) -> BuildContext:
    return BuildContext(*pickle.loads(packed))


class _Compiled(BytecodeCache):
    """Shared by all languages and builds of a process. An entry serves only while its source is the same."""

    def __init__(self) -> None:
        self._code: dict[str, tuple[str, CodeType | None]] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        checksum, code = self._code.get(bucket.key, ("", None))
        if checksum == bucket.checksum:
            bucket.code = code

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.checksum, bucket.code


_COMPILED = _Compiled()


class _ThemeLoader(BaseLoader):
    def __init__(self, site: Site) -> None:
        self._site = site
        self._folders = theme_folders(site)

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, None]:
        name = template.removeprefix(BUILT_IN_PREFIX)
        for folder in self._folders if name == template else [BUILT_IN]:
            path = folder / "templates" / name
            if path.resolve().is_relative_to(folder.resolve()) and path.is_file():
                text = read_text(path, theme_file_name(self._site, path))
                return (
                    _strip_whitespace(text) if folder == BUILT_IN else _extending_built_in(text, name),
                    str(path),
                    None,
                )
        raise TemplateNotFound(template)


@lru_cache(maxsize=256)
def _strip_whitespace(source: str) -> str:
    """Drops the white space between tags, which 100,000 pages would repeat. Lines keep their numbers."""
    return _BETWEEN_TAGS.sub("{#\n#}", source)


def _extending_built_in(source: str, name: str) -> str:
    """A template that names itself means the built-in one."""
    return re.sub(f"{_DIRECTIVE}(?={re.escape(name)}[\"'])", rf"\1{BUILT_IN_PREFIX}", source)


def _not_yet(*values: object, **options: object) -> NoReturn:
    raise Impossible


class _Environment(Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A plain dictionary: Jinja's chain of two is walked at every import in every page."""
        return {**self.globals, **(d or {})}

    def compile(self, *source: Any, **options: Any) -> Any:
        """All languages share the result, so Jinja must not work out one of our filters of a constant here."""
        real = self.filters
        self.filters = {name: function if name in FILTERS else _not_yet for name, function in real.items()}
        try:
            return super().compile(*source, **options)
        finally:
            self.filters = real


class Templates:
    """The theme in one language."""

    def __init__(self, build_context: BuildContext, language: Language) -> None:
        self.build_context = build_context
        self.language = language
        self._environment = _Environment(
            loader=_ThemeLoader(build_context.site),
            bytecode_cache=_COMPILED,
            autoescape=True,
            undefined=StrictUndefined,
            auto_reload=False,
            optimized=False,  # folding constants takes longer than it saves
        )
        listed = {event.id for event in build_context.site.listed_events}
        pictures = (each.path for (event, _), each in build_context.offer.specimens.items() if event in listed)
        self._environment.filters |= filters.filters(build_context.site, language)
        self._environment.globals |= filters.functions(build_context.site, language) | {
            "site": build_context.site,
            "language": language,
            "languages": build_context.languages,
            "now": build_context.now,
            "never": NEVER,
            "offer": build_context.offer,
            "site_picture": next(pictures, ""),
            "with_logs": build_context.with_logs,
            "assets_version": build_context.assets_version,
            "calendar_path": CALENDAR_PATH,
            "menu": build_context.menus[language.code],
            "hall_of_fame": hall_of_fame_path(build_context.menus[language.code]),
        }

    def page(self, path: str, fixed_root: str | None = None) -> Page:
        return Page(path, self.language.code, self.build_context.site.settings.base_url, fixed_root)

    def render(self, name: str, page: Page, /, **context: Any) -> str:
        return self._environment.get_template(name).render(context, page=page) + "\n"

    def part(self, name: str) -> Callable[..., Markup]:
        """The macro `render` of a template, which is far cheaper to call than a whole template."""
        template = self._environment.get_template(name)
        if not (macro := getattr(template.module, "render", None)):
            shown = theme_file_name(self.build_context.site, Path(template.filename or name))
            raise Stop.at(Place(shown), "template_without_macro")
        return macro  # type: ignore[no-any-return]


@lru_cache(maxsize=1)
def templates_of(build_context: BuildContext) -> list[Templates]:
    return [Templates(build_context, language) for language in build_context.languages]


def has_own_templates(site: Site) -> bool:
    return any((folder / "templates").is_dir() for folder in theme_folders(site)[:-1])


@contextmanager
def template_errors(site: Site) -> Iterator[None]:
    """Turns whatever goes wrong inside one of the site's own templates into an error on its line."""
    try:
        yield
    except (Stop, OSError) as error:
        if not isinstance(error, TemplateNotFound):
            raise
        raise _located(site, error, Message("template_missing", name=error.name)) from None
    except TemplateSyntaxError as error:
        raise _located(site, error, Message("template_unreadable", said=str(error.message).rstrip("."))) from None
    except RecursionError as error:
        raise _located(site, error, Message("template_without_end")) from None
    except Exception as error:
        raise _located(site, error, Message("template_raises", said=str(error).rstrip("."))) from None


def _located(site: Site, error: Exception, fault: Message) -> Exception:
    own = theme_folders(site)[:-1]
    frames = [(Path(frame.f_code.co_filename), line) for frame, line in traceback.walk_tb(error.__traceback__)]
    places = [(path, line) for path, line in frames if own and path.is_relative_to(own[0])]
    if not places and not has_own_templates(site):
        return error
    # A built-in template can fail through a site's own that it relies on.
    path, line = places[-1] if places else (own[0] / "templates", 1)
    return Stop.at(Place(theme_file_name(site, path), line), "template_fails", fault=fault)


class PageSpec(NamedTuple):
    template: str
    path: str
    """Inside each language's folder."""
    context: dict[str, Any]
    listed: bool = True
    """Whether the sitemap names it."""


def write_pages(build_context: BuildContext, specs: list[PageSpec], folder: Folder) -> None:
    with template_errors(build_context.site):
        for templates in templates_of(build_context):
            for spec in specs:
                html = templates.render(spec.template, templates.page(spec.path), **spec.context)
                folder.write(f"{templates.language.code}/{spec.path}", html)


def write_root_page(build_context: BuildContext, spec: PageSpec, root: str, folder: Folder) -> None:
    """One page for all languages, framed in the first."""
    first = templates_of(build_context)[0]
    with template_errors(build_context.site):
        folder.write(spec.path, first.render(spec.template, first.page("index.html", root), **spec.context))
