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


def write_sheets(build_context: BuildContext, sheets: list[PageSpec], folder: Folder) -> None:
    with template_errors(build_context.site):
        for templates in templates_of(build_context):
            for sheet in sheets:
                html = templates.render(sheet.template, templates.page(sheet.path), **sheet.context)
                folder.write(f"{templates.language.code}/{sheet.path}", html)


def write_root_page(build_context: BuildContext, sheet: PageSpec, root: str, folder: Folder) -> None:
    """One page for all languages, framed in the first."""
    first = templates_of(build_context)[0]
    with template_errors(build_context.site):
        folder.write(sheet.path, first.render(sheet.template, first.page("index.html", root), **sheet.context))
