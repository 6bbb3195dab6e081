"""What every step of a pass works with."""

from dataclasses import dataclass, field
from datetime import datetime

from site_builder.config.site import Site
from site_builder.intake.collecting.letter_writer import LetterWriter, LetterWriters
from site_builder.intake.collecting.notes import Grant, MailboxState
from site_builder.intake.collecting.workspace import Workspace
from site_builder.intake.mail.incoming import Incoming

ORGANISER_ID = "organiser"


@dataclass(frozen=True)
class Mail:
    key: str
    """Its note's key, the same for every collector and after a person has moved the message away and back."""
    arrived: datetime
    message: Incoming
    too_large: bool


@dataclass
class PassContext:
    workspace: Workspace
    state: MailboxState
    writers: LetterWriters
    now: datetime
    lines: list[str] = field(default_factory=list)
    """The lines of the public output."""

    def __post_init__(self) -> None:
        self.writers.chosen = self.state.languages

    @property
    def site(self) -> Site:
        return self.workspace.site

    def writer_for(self, grant: Grant, in_reply_to: str = "") -> LetterWriter:
        return self.writers.writer_to(grant.address, grant.language, in_reply_to)
