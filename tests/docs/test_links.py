"""Every relative link in the docs leads somewhere, also in a club's copy."""

import re

import pytest

from tests.sites import REPOSITORY

DOCS = REPOSITORY / "docs"
PAGES = [*REPOSITORY.glob("*.md"), *DOCS.rglob("*.md")]
IN_A_CLUBS_COPY = [DOCS / name for name in ("organisers", "senders", "reference", "images")]


def prose(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text("utf-8"), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    """The anchors that GitHub gives to a page's headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    """Each relative link of a page, as its text, its file and its anchor."""
    without_code = re.sub(r"`[^`\n]*`", "", prose(page))
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', without_code):
        path, _, anchor = link.partition("#")
        yield link, (page.parent / path).resolve() if path else page, anchor


def is_kept(path):
    return any(path.is_relative_to(folder) for folder in IN_A_CLUBS_COPY)


def test_links_and_anchors_lead_somewhere():
    found = [(page, *link) for page in PAGES for link in links(page)]
    broken = [
        f"{page.relative_to(REPOSITORY)}: {link}"
        for page, link, file, anchor in found
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert len(found) > 200
    assert broken == []


def test_the_pages_of_a_clubs_copy_link_only_to_each_other():
    assert [link for page in filter(is_kept, PAGES) for link, file, _ in links(page) if not is_kept(file)] == []


@pytest.mark.parametrize("folder", ["organisers", "senders", "reference", "contributors"])
def test_a_folders_index_names_all_its_pages(folder):
    index = DOCS / folder / "README.md"
    assert set(index.parent.glob("*.md")) - {file for _, file, _ in links(index)} == {index}
