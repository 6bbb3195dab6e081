"""A page that is still to be rendered, and the job that renders it in every language."""

from typing import Any, NamedTuple

from site_builder.output.folder import Folder
from site_builder.pages.templating import BuildContext, template_errors, templates_of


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
