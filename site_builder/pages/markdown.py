"""An organiser's Markdown as HTML. Tags in it stay text, and nothing in it loads from another host."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from urllib.parse import quote, unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

Resolver = Callable[[str], str | None]
"""From a link's path, as written, to a path from the site's root; None if nothing is there."""
Reporter = Callable[[int, str, str], None]
# Stands for the way to the site's root, which differs from page to page. Markdown text cannot hold it.
_ROOT = "\0"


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
        child.content or " " * ("break" in child.type) for child in token.children or () if child.type in kinds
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
            fix = "put the picture beside this file and give only its name"
            warn(line, "this picture is on another website, so it is left out", fix)
            kept.append(words)
        elif target := address if _is_external(address) else _local(address, resolve):
            child.attrSet(key, target)
            kept.append(child)
        else:
            fix = "put the file beside this one, and check capital letters; a web address begins with https://"
            warn(line, f"there is no file or page '{unquote(address)}'", fix)
            unlinked = unlinked or key == "href"
            kept.append(words)
    return kept
