"""The answers of the upload form and the change form, from the text of an issue. Anyone can write that text."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass

from site_builder.filing.uploads import Sender
from site_builder.logs.senders import SenderRole
from site_builder.problems import Place, Stop
from site_builder.radio.callsigns import clean, home_call, is_callsign

ISSUE = "issue"
"""The path of a problem with the form itself."""
MOST_ATTACHMENTS = 10
_LINK = re.compile(r"""https?://(?:[^\s<>()"]|\([^\s<>()"]*\))+""")
# A line that is one Markdown link. The file's name may hold spaces, quotes and half a pair of brackets.
_ATTACHED = re.compile(r"\[.*\]\(<?(https?://.*?)>?\)")
_APPROVAL = re.compile(r"[\s`]*/approve\b[ \t]*(\w*)")
HEADING = "Change to the site"
# GitHub's address for a picture has no name, but it writes the name beside it.
_NAME = re.compile(r'!\[(.*?)\]\(|\balt="(.*?)"')
_SECOND_YES = re.compile(r"[\s`]*/withdraw\b[ \t]*(?:([0-9]{1,9})[ \t]+(\w+))?")


@dataclass(frozen=True)
class Answers:
    sender: Sender
    event: str | None
    replace: bool
    links: tuple[str, ...]

    @property
    def code(self) -> str:
        """An approval quotes this, so that it holds for these answers and not for those of a later edit."""
        # Issues that wait have been told their code, so this text must stay as it is.
        sender = f"Sender(call={self.sender.call!a}, listener={self.sender.role is SenderRole.LISTENER})"
        text = f"Answers(sender={sender}, event={self.event!a}, replace={self.replace}, links={self.links!a})"
        if self.sender.role is SenderRole.HUNTER:
            text += "hunter"
        return hashlib.sha256(text.encode()).hexdigest()[:14]


def sections_of(body: str) -> dict[str, str]:
    """Splits an issue into its answers, by the English words of each label."""
    _, *pieces = re.split(r"^### +(.*)$", body.replace("\r", ""), flags=re.MULTILINE)
    answers = (text.strip().removeprefix("_No response_") for text in pieces[1::2])
    return dict(zip((label.partition("/")[0].strip() for label in pieces[::2]), answers, strict=True))


def links_in(text: str) -> Iterator[str]:
    for line in text.split("\n"):
        whole = line.count("://") == 1 and _ATTACHED.fullmatch(line.strip())
        yield from [whole[1]] if whole else _LINK.findall(line)


def read_form(body: str) -> Answers:
    """Reads the upload form. Raises Stop if an answer is missing."""
    sections = sections_of(body)
    ticked = re.findall(r"^- \[[xX]\] (.*)$", sections.get("Options", ""), flags=re.MULTILINE)
    call = clean(sections.get("Callsign", ""))
    if not is_callsign(call):
        raise Stop.at(Place(ISSUE), "form_callsign_unreadable")
    links = tuple(dict.fromkeys(links_in(sections.get("Log file", ""))))
    if not links:
        raise Stop.at(Place(ISSUE), "form_has_no_file")
    if len(links) > MOST_ATTACHMENTS:
        raise Stop.at(Place(ISSUE), "form_has_too_many_files", files=len(links))
    listener, hunter = (any(words in label for label in ticked) for words in ("(SWL)", "hunter's own log"))
    if listener and hunter:
        raise Stop.at(Place(ISSUE), "form_has_both_boxes_ticked")
    role = SenderRole.LISTENER if listener else SenderRole.HUNTER if hunter else SenderRole.ACTIVATOR
    return Answers(
        Sender(home_call(call), role),
        sections.get("Event") or None,
        any(label.startswith("Replace") for label in ticked),
        links,
    )


def approval_in(comment: str) -> str | None:
    """The code after /approve, which may be empty. It must open the comment: a quoted one approves nothing."""
    found = _APPROVAL.match(comment)
    return found[1] if found else None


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
    """Reads the change form. None if the issue is not from this form."""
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
