"""The change form's answers, from the text of the issue that GitHub makes of them."""

import hashlib
import re
from dataclasses import dataclass

from site_builder.github.upload_form import links_in, sections_of

HEADING = "Change to the site"
# GitHub's address for a picture has no name, but it writes the name beside it.
_NAME = re.compile(r'!\[(.*?)\]\(|\balt="(.*?)"')
_SECOND_YES = re.compile(r"[\s`]*/withdraw\b[ \t]*(?:([0-9]{1,9})[ \t]+(\w+))?")


@dataclass(frozen=True)
class ChangeForm:
    text: str
    pictures: tuple[tuple[str, str], ...]
    """Each one's link, and its name if the issue gives one."""

    @property
    def code(self) -> str:
        """A second yes quotes this, so that it holds for this change and not for that of a later edit."""
        return hashlib.sha256(ascii(self).encode()).hexdigest()[:14]


def read_change_form(body: str) -> ChangeForm | None:
    """None if the issue is not from this form."""
    sections = sections_of(body)
    if HEADING not in sections:
        return None
    pictures: dict[str, str] = {}
    for piece in re.split(r"\n|(?=<img |!\[)", sections.get("Pictures", "")):
        named = _NAME.search(piece)
        pictures |= dict.fromkeys(links_in(piece), (named[1] or named[2] or "") if named else "")
    return ChangeForm(sections[HEADING], tuple(pictures.items()))


def second_yes_in(comment: str) -> tuple[int, str] | None:
    """The number of diplomas and the code after /withdraw. It must open the comment: a quoted one agrees to nothing."""
    found = _SECOND_YES.match(comment)
    return (int(found[1] or 0), found[2] or "") if found else None
