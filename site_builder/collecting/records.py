"""What the notes in the mailbox say. Clubs keep these for years, so a field may be added but never changed."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel

from site_builder.problems import Problem

Role = Literal["activator", "listener", "hunter"]
Quota = Literal["stranger", "request", "approved", "none"]
TO_ORGANISER = ""
"""In place of an address. The organiser's is looked up when the letter goes."""


class Claim(BaseModel, frozen=True):
    """Whose log a message holds."""

    call: str | None
    """None: that of every station which it names. Only the organiser may send such a log."""
    role: Role = "activator"
    event: str | None = None
    """None: the log's dates decide."""
    spared: tuple[str, ...] = ()
    """Finished events, which the log must not change."""


class Grant(BaseModel, frozen=True):
    """Whoever knows the code may send logs for the call. Letters go to the approved address alone."""

    code: str
    call: str
    role: Role
    address: str
    language: str
    sender_id: str
    """Marks their contacts in the stored log, and tells nothing about them."""
    author: str = ""
    """Of an application that the organiser forwarded: the listener's address. It gets the diploma and nothing else."""


class Ticket(BaseModel, frozen=True):
    """A log that waits for the organiser's approval, or for its sender's answer. The note holds its files."""

    code: str
    awaits: Literal["approval", "answer"]
    address: str
    language: str
    message_id: str
    subject: str
    arrived: datetime
    names: list[str]
    replace: bool
    written: datetime | None = None
    """The date of the message that it forwards."""
    author: str = ""
    """The sender of that message."""
    unread: list[Problem] = []
    """Why its other attachments are no logs."""
    claim: Claim | None = None
    grant: str | None = None
    """The code that the message had."""
    source: str = ""
    """An online logbook that came in place of a log."""


class Addressee(BaseModel, frozen=True):
    """Of one letter. The note holds the letter itself as a file."""

    to: str
    quota: Quota = "none"
    caused_by: str = ""


class Left(BaseModel, frozen=True):
    """Messages that stay in the inbox, and need not be read again."""

    validity: int
    uids: list[int]
    until: datetime | None = None


class Facts(BaseModel):
    """All that follows from one message, written in one step."""

    stays: bool = False
    """Whether the message is left in the inbox for a person."""
    letters: list[Addressee] = []
    grants: list[Grant] = []
    revoked: list[str] = []
    ticket: Ticket | None = None
    closed: dict[str, str] = {}
    """By ticket: the code that it led to, or nothing if it was refused."""
    sources: dict[str, str] = {}
    """By code: an online logbook, or nothing to end it."""
    applied: dict[str, list[str]] = {}
    """By code: the events whose diplomas go to its address."""
    approved: dict[str, list[str]] = {}
    """By code: the events of the log that the organiser has just approved."""
    filed: dict[str, datetime] = {}
    """By sender's id: when the log that was filed had arrived."""
    left: Left | None = None
    organiser_code: str = ""
