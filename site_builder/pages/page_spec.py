"""A page that is still to be rendered, and the job that renders it in every language."""

from typing import Any, NamedTuple

from site_builder.output.folder import Folder
from site_builder.pages.templating import Edition, located_faults, templates_of


class Sheet(NamedTuple):
    template: str
    path: str
    """Inside each language's folder."""
    context: dict[str, Any]
    listed: bool = True
    """Whether the sitemap names it."""


def write_sheets(edition: Edition, sheets: list[Sheet], folder: Folder) -> None:
    with located_faults(edition.site):
        for templates in templates_of(edition):
            for sheet in sheets:
                html = templates.render(sheet.template, templates.page(sheet.path), **sheet.context)
                folder.write(f"{templates.language.code}/{sheet.path}", html)


def write_root_page(edition: Edition, sheet: Sheet, root: str, folder: Folder) -> None:
    """One page for all languages, framed in the first."""
    first = templates_of(edition)[0]
    with located_faults(edition.site):
        folder.write(sheet.path, first.render(sheet.template, first.page("index.html", root), **sheet.context))
