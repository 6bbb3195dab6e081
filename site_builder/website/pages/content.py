"""The organiser's own pages and stories, and the files beside them.

Tags in their Markdown stay text, and nothing in it loads from another host.
"""

import posixpath
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from urllib.parse import quote, unquote

from babel import localedata
from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from site_builder.config.event import Event
from site_builder.config.limits import STORY_BYTES
from site_builder.config.loading import LOG_SUFFIXES
from site_builder.config.site import Site
from site_builder.config.toml_file import values_in
from site_builder.config.values import IDENTIFIER, LANGUAGE_CODE
from site_builder.problems import Place, Problems, Stop
from site_builder.problems.messages import Message
from site_builder.support.files import read_text
from site_builder.website.pages.addresses import absent_pages, event_path
from site_builder.website.pages.assets import files_under

Resolver = Callable[[str], str | None]
"""From a link's path, as written, to a path from the site's root; None if nothing is there."""
Reporter = Callable[[int, Message], None]
# Stands for the way to the site's root, which differs from page to page. Markdown text cannot hold it.
_ROOT = "\0"
EVENT_PAGES = (
    *("index", "rules", "ranking", "activators", "register", "statistics"),
    *("listeners", "logs", "embed", "report", "missing"),
)
_PICTURES = (".jpg", ".jpeg", ".png", ".gif", ".webp", ".avif", ".svg")
_COUNTRY_FOR_LANGUAGE = {"ua": "uk", "cz": "cs", "gb": "en", "us": "en"}
_TAKEN_PAGES = ("search", "call", "callsigns", "events")
_TAKEN_FILES = ("index.html", "404.html", "sitemap.xml", "events.json")
_TAKEN_FOLDERS = ("assets", "data", "diplomas", "specimens", "cards", "search", "events")


@dataclass(frozen=True)
class RenderedMarkdown:
    title: str | None
    """The heading that the text began with, which `html` then lacks."""
    summary: str
    language: str
    marked_up: str

    def html(self, root: str) -> Markup:
        return Markup(self.marked_up.replace(_ROOT, root))


@cache
def _parser() -> MarkdownIt:
    return MarkdownIt("js-default")


def render(text: str, language: str, resolve: Resolver, warn: Reporter) -> RenderedMarkdown:
    tokens = _parser().parse(text)
    title = None
    if tokens and tokens[0].tag == "h1":
        title, tokens = _plain(tokens[1]), tokens[3:]
    _close_up_headings(tokens)
    line = 1
    for token in tokens:
        line = token.map[0] + 1 if token.map else line
        if token.type in ("table_open", "fence", "code_block"):
            token.attrSet("tabindex", "0")  # it may scroll sideways
        if token.children:
            token.children = _with_links_resolved(token.children, resolve, line, warn)
    paragraphs = (_plain(token) for before, token in pairwise(tokens) if before.tag == "p")
    html = _parser().renderer.render(tokens, _parser().options, {})
    return RenderedMarkdown(title or None, next(filter(None, paragraphs), ""), language, html)


def _plain(token: Token) -> str:
    kinds = ("text", "code_inline", "softbreak", "hardbreak")
    return "".join(
        " " if "break" in child.type else child.content for child in token.children or () if child.type in kinds
    )


def _close_up_headings(tokens: list[Token]) -> None:
    """The page has its own h1, and screen readers expect no level to be skipped."""
    above: list[str] = []
    for token in tokens:
        if token.type == "heading_open":
            above = [tag for tag in above if tag < token.tag] + [token.tag]
        if token.type in ("heading_open", "heading_close"):
            token.tag = f"h{min(len(above) + 1, 6)}"


def _is_external(address: str) -> bool:
    return address.startswith("//") or ":" in address.split("/")[0].split("#")[0].split("?")[0]


def _local(address: str, resolve: Resolver) -> str | None:
    path, mark, fragment = address.partition("#")
    path, question, query = path.partition("?")
    found = resolve(unquote(path))
    return found and f"{_ROOT}{quote(found)}{question}{query}{mark}{fragment}"


def _with_links_resolved(children: list[Token], resolve: Resolver, line: int, warn: Reporter) -> list[Token]:
    kept: list[Token] = []
    unlinked = False
    for child in children:
        line += child.type in ("softbreak", "hardbreak")
        key = "src" if child.type == "image" else "href"
        address = str(child.attrs.get(key, ""))
        words = Token("text", "", 0, content=child.content)
        if child.type == "link_close" and unlinked:
            unlinked = False
        elif not address or address.startswith(("#", "data:")):
            kept.append(child)
        elif _is_external(address) and key == "src":
            warn(line, Message("story_picture_elsewhere"))
            kept.append(words)
        elif target := address if _is_external(address) else _local(address, resolve):
            child.attrSet(key, target)
            kept.append(child)
        else:
            is_report = posixpath.basename(address).partition("#")[0] in ("report", "report.html")
            warn(line, Message("story_link_early" if is_report else "story_link_broken", address=unquote(address)))
            unlinked = unlinked or key == "href"
            kept.append(words)
    return kept


Versions = dict[str, RenderedMarkdown]
"""One text for each of the site's languages."""


@dataclass
class Content:
    pages: dict[str, Versions] = field(default_factory=dict)
    """By name; `index` opens the home page."""
    stories: dict[str, Versions] = field(default_factory=dict)
    clauses: dict[str, Versions] = field(default_factory=dict)
    """By event: what the organiser adds to the rules page."""
    files: dict[str, Path] = field(default_factory=dict)
    """By their path in the output."""

    @property
    def manage_path(self) -> str:
        """Where the organiser's page stands. It gives way to a free page of the same name."""
        return "events/manage.html" if "manage" in map(str.lower, self.pages) else "manage.html"

    def menu(self, language: str) -> list[tuple[str, str]]:
        named = ((name, versions[language]) for name, versions in self.pages.items() if name != "index")
        return [(f"{name}.html", page.title or title_from(name)) for name, page in named]


def title_from(name: str) -> str:
    return posixpath.basename(name).replace("-", " ").replace("_", " ").capitalize()


def page_and_language(name: str) -> tuple[str, str | None] | None:
    """Splits a name like about.pl.md, also as Notepad saves it: about.pl.md.txt."""
    stem, _, suffix = name.removesuffix(".txt").rpartition(".")
    if suffix.lower() != "md":
        return None
    page, _, code = stem.rpartition(".")
    code = code.lower().replace("_", "-")
    is_language = page and LANGUAGE_CODE.fullmatch(code) and (len(code) == 2 or localedata.exists(code.split("-")[0]))
    return (page, code) if is_language else (stem, None)


class _Reader:
    def __init__(self, site: Site, now: datetime, problems: Problems) -> None:
        self._site, self._now = site, now
        self._problems = problems
        self._content = Content()
        self._sources: dict[str, dict[str | None, str]] = defaultdict(dict)
        # All that a text may link to, by its path from the site's folder.
        self._files = {f"content/{name}": path for name, path in files_under(site.root / "content").items()}
        for event in site.events:
            self._files |= {f"events/{event.id}/{name}": path for name, path in files_under(event.folder).items()}
        for name in self._files:
            if text := page_and_language(name):
                self._sources[text[0]][text[1]] = name

    def read(self) -> Content:
        # A log may hold names and addresses, so only a link to it publishes it.
        logs = {name for name in self._files if name.startswith("content/") and name.lower().endswith(LOG_SUFFIXES)}
        for name in self._files:
            if name.startswith("content/") and not page_and_language(name) and name not in logs:
                self._publish(name)
        for event in self._site.events:
            self._publish_pictures(event)
            self._read_texts(event)
        for source in self._sources:
            if (page := self._page_name(source)) and self._may_be_a_page(page, source):
                self._content.pages[page] = self._versions(source)
        for name in logs:
            if name.removeprefix("content/") not in self._content.files:
                self._problems.add_warning(Place(name), "log_among_content")
        return self._content

    def _read_texts(self, event: Event) -> None:
        folder, texts = f"events/{event.id}", {"about": self._content.stories, "rules": self._content.clauses}
        for page, by_event in texts.items():
            text = f"{folder}/{page}"
            if spellings := [source for source in self._sources if source.lower() == text.lower()]:
                self._sources[text] = {code: name for each in spellings for code, name in self._sources[each].items()}
                by_event[event.id] = self._versions(text)
        for source, names in self._sources.items():
            if posixpath.dirname(source) == folder and posixpath.basename(source).lower() not in (*texts, "readme"):
                # One with no language in its name may be the organiser's own notes.
                for code in filter(None, names):
                    self._problems.add_warning(Place(names[code]), "story_not_shown", code=code)

    @staticmethod
    def _page_name(source: str) -> str | None:
        folder, _, page = source.partition("/")
        if folder != "content" or posixpath.basename(page).lower() == "readme":
            return None
        return "index" if page.lower() == "index" else page

    def _may_be_a_page(self, page: str, source: str) -> bool:
        place = Place(next(iter(self._sources[source].values())))
        if page.split("/")[0].lower() in _TAKEN_PAGES:
            self._problems.add_error(place, "page_name_taken", name=page.split("/")[0])
        elif page.lower() in map(str.lower, self._content.pages):
            self._problems.add_error(place, "page_name_twice")
        elif not all(
            IDENTIFIER.fullmatch(part) or part.replace(" ", "").replace("-", "").isalnum() for part in page.split("/")
        ):
            self._problems.add_error(place, "page_name_unusable")
        else:
            return True
        return False

    def _publish(self, name: str) -> str:
        target = name.removeprefix("content/")
        first = target.split("/")[0].lower()
        taken = (*_TAKEN_FILES, *_TAKEN_FOLDERS, *map(str.lower, self._site.settings.languages))
        if name.startswith("content/") and first in taken:
            self._problems.add_error(Place(name), "content_name_taken", name=first)
        else:
            self._content.files[target] = self._files[name]
        return target

    def _publish_pictures(self, event: Event) -> None:
        """Publishes the pictures that the event's file does not name: artwork is for diplomas, and may be huge."""
        values = values_in(event.rules.model_dump(warnings=False))
        named = {f"events/{event.id}/{text}" for _, text in values if isinstance(text, str)}
        for name in self._files:
            if name.startswith(f"events/{event.id}/") and name.lower().endswith(_PICTURES) and name not in named:
                self._publish(name)

    def _versions(self, source: str) -> Versions:
        names, codes = self._sources[source], self._site.settings.languages
        versions = {}
        for code, name in names.items():
            if (meant := _COUNTRY_FOR_LANGUAGE.get(code or "")) in codes:
                self._problems.add_warning(Place(name), "story_named_for_country", code=code, meant=meant)
        english = sorted(code for code in names if code and code.split("-")[0] == "en")
        for code in codes:
            choices = (code.lower(), code.split("-")[0], None, *english, *map(str.lower, codes), *names)
            chosen = next(choice for choice in choices if choice in names)
            resolve, name = partial(self._resolve, posixpath.dirname(source), code), names[chosen]
            versions[code] = render(self._text(name), chosen or codes[0], resolve, partial(self._warn, name))
        return versions

    def _text(self, name: str) -> str:
        """Reads a Markdown file. One that cannot be used is reported, and counts as empty."""
        try:
            if self._files[name].stat().st_size <= STORY_BYTES:
                return read_text(self._files[name], name)
            self._problems.add_error(Place(name), "story_too_large", megabytes=STORY_BYTES // 10**6)
        except Stop as halt:
            self._problems.extend(halt.problems)
        return ""

    def _warn(self, name: str, line: int, message: Message) -> None:
        self._problems.add_warning(Place(name, line), message)

    def _resolve(self, folder: str, language: str, written: str) -> str | None:
        """A link may name a file as it lies in the site's folder, or a page as it stands in a language's."""
        written = written.replace("\\", "/")
        source = posixpath.normpath(posixpath.join(folder, written))
        if text := page_and_language(source):
            if text[0] not in self._sources:
                return None
            is_rules = text[0].startswith("events/") and text[0].endswith("/rules")
            page = text[0] if is_rules else self._page_name(text[0])
            return self._built(f"{page}.html" if page else posixpath.dirname(source), language)
        if source in self._files:
            return self._publish(source)
        here = folder.removeprefix("content").strip("/")
        target = posixpath.normpath(posixpath.join("/", language, here, written)).strip("/")
        if f"content/{target}" in self._files or target.startswith("data/") or target in ("events.json", "sitemap.xml"):
            return target
        first, _, rest = target.partition("/")
        return self._built(rest, first) if first in self._site.settings.languages else self._built(target, language)

    def _built(self, path: str, language: str) -> str | None:
        known = {"index.html", "search.html", "manage.html", "hall-of-fame.html", "feed.xml", "calendar.ics"}
        known |= {f"{page}.html" for page in map(self._page_name, self._sources) if page}
        for event in self._site.events:
            absent = absent_pages(event) | (set() if event.phase(self._now) == "finished" else {"report"})
            known |= {event_path(event.id, f"{page}.html") for page in set(EVENT_PAGES) - absent}
        for candidate in (path, f"{path}.html", posixpath.join(path, "index.html")):
            if candidate in known or (candidate.startswith("call/") and candidate.endswith(".html")):
                return f"{language}/{candidate}"
        return None


def read_content(site: Site, now: datetime, problems: Problems) -> Content:
    return _Reader(site, now, problems).read()
