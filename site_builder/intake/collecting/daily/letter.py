"""Words the organiser's daily letter. What needs a person comes first."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from site_builder.config.languages import as_sentence, say, say_count
from site_builder.intake.collecting.daily.quiet_stations import QuietStation, final_day
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.notes import News, Reminder, Ticket, Undelivered
from site_builder.intake.mail.sending import Letter
from site_builder.problems import Problem, printable

MOST_LINES = 40
"""In one section."""
_MOST_PROBLEMS = 2
_LONGEST_SUBJECT = 90


class Unsent(NamedTuple):
    to: str
    subject: str


@dataclass
class Report:
    news: list[News] = field(default_factory=list)
    waiting: list[Ticket] = field(default_factory=list)
    undelivered: list[Undelivered] = field(default_factory=list)
    unsent: list[Unsent] = field(default_factory=list)
    """Letters that the server has not taken yet."""
    quiet: list[QuietStation] = field(default_factory=list)
    lacking: list[Problem] = field(default_factory=list)
    """The stored logs that lack a value which the rules now need."""
    reminders: list[Reminder] = field(default_factory=list)
    out_of_reach: set[str] = field(default_factory=set)
    """The stations that would be reminded if they had an address."""
    backlog: int = 0
    backlog_is_new: bool = False
    answers: dict[tuple[str, str], str] = field(default_factory=dict)
    """By ticket and answer: the token of the organiser's link."""
    still_waiting: list[Ticket] = field(default_factory=list)
    still_quiet: list[QuietStation] = field(default_factory=list)

    def of_kind(self, *kinds: str) -> list[News]:
        return [each for each in self.news if each.kind in kinds]


def daily_letter(writer: LetterWriter, report: Report, day: date) -> Letter | None:
    """Returns None if there is nothing new."""
    language, wording = writer.language, _Wording(writer, report)
    tasks, news = list(filter(None, wording.tasks())), list(filter(None, wording.news()))
    if not tasks and not news:
        return None
    if tasks:
        subject = say(language, "Daily report, %(date)s: please take a look", date=language.date(day))
    else:
        subject = say(language, "Daily report, %(date)s", date=language.date(day))
    return writer.letter(subject, [*tasks, *news, wording.earlier()])


class _Wording:
    def __init__(self, writer: LetterWriter, report: Report) -> None:
        self._writer, self._language, self._report = writer, writer.language, report

    def tasks(self) -> Iterator[str]:
        language, report = self._language, self._report
        yield self._section(
            say(language, "These logs wait for your decision:"),
            map(self._request, self._awaiting("approval")),
        )
        yield self._section(
            say(
                language,
                "These stations are not in the event. Add those that take part, and then approve any new sender:",
            ),
            map(self._ticket, self._awaiting("station")),
        )
        left = [each for each in report.news if each.kind == "left" or each.stays]
        # Spam must not push out a message that is plainly about the event.
        left.sort(key=lambda each: not (each.answered or each.call or each.problems))
        yield self._section(say(language, "Please read these messages in the inbox:"), map(self._message, left))
        if report.backlog_is_new:
            yield say(
                language,
                "More first logs have come than we ask you about in one day. Messages that wait for their turn: "
                "%(count)s. Please delete any spam from the inbox.",
                count=language.number(report.backlog),
            )
        yield self._section(say(language, "These letters of ours have not arrived:"), self._failed_letters())
        yield self._section(
            say(language, "Online logs with a problem:"),
            (f"{each.call}: {self._problems(each.problems)}" for each in report.of_kind("logbook") if each.problems),
        )
        yield self._section(
            say(language, "Contacts were removed. Please check that this was meant:"),
            (self._removal(each) for each in report.news if each.removed),
        )
        yield self._section(
            say(language, "These logs must be sent again:"), (self._problems([each]) for each in report.lacking)
        )
        yield self._quiet_stations([each for each in report.quiet if not self._reminded(each)])

    def news(self) -> Iterator[str]:
        language, report = self._language, self._report
        yield self._section(
            say(language, "We have reminded these stations to send their logs:"),
            (self._quiet(each) for each in report.quiet if self._reminded(each)),
        )
        yield self._section(
            say(language, "These logs were not stored:"),
            (self._refusal(each) for each in report.of_kind("refused") if not each.stays),
        )
        named = {each.ticket for each in report.news if each.stays}
        asked = [each for each in self._awaiting("answer") + self._awaiting("confirmation") if each.code not in named]
        # A question that has a ticket is told by that, and only while it is open.
        unclear = [each for each in report.of_kind("unclear") if not each.stays and not each.ticket]
        yield self._section(
            say(language, "We have asked these senders a question:"),
            [*map(self._ticket, asked), *(self._who(each.call, each.address, each.subject) for each in unclear)],
        )
        yield self._section(say(language, "These logs came in:"), self._arrivals())

    def earlier(self) -> str:
        language, report, lines = self._language, self._report, []
        if calls := [_calls_of(each) or each.address for each in report.still_waiting if each.awaits == "approval"]:
            lines.append(say(language, "Still waiting for your decision: %(calls)s.", calls=_some(calls)))
        if calls := [each.call for each in report.still_quiet]:
            lines.append(say(language, "Still no news from: %(calls)s.", calls=_some(calls)))
        if report.backlog and not report.backlog_is_new:
            count = language.number(report.backlog)
            lines.append(say(language, "Messages that still wait for their turn: %(count)s.", count=count))
        return "\n".join(lines)

    def _section(self, heading: str, lines: Iterable[str]) -> str:
        if not (own := list(dict.fromkeys(lines))):
            return ""
        if rest := len(own[MOST_LINES:]):
            own[MOST_LINES:] = [say(self._language, "And %(count)s more.", count=self._language.number(rest))]
        return "\n".join([heading, *(f"- {line}" for line in own)])

    def _awaiting(self, what: str) -> list[Ticket]:
        return [ticket for ticket in self._report.waiting if ticket.awaits == what]

    def _who(self, call: str, address: str, subject: str = "") -> str:
        if len(subject) > _LONGEST_SUBJECT:
            subject = subject[:_LONGEST_SUBJECT] + "…"
        quoted = say(self._language, "“%(subject)s”", subject=printable(subject)) if subject else ""
        return ", ".join(filter(None, (call, address, quoted))) or say(self._language, "No sender and no subject")

    def _in_event(self, call: str, event_id: str) -> str:
        """Names the event only if the letter is about several."""
        report = self._report
        events = {each.event for each in report.news if each.event} | {each.event.id for each in report.quiet}
        return f"{call} ({self._writer.title(event_id)})" if event_id and len(events) > 1 else call

    def _problems(self, problems: Sequence[Problem]) -> str:
        words = dict.fromkeys(each.words(self._language, "organiser") for each in problems)
        return " ".join(as_sentence(printable(f"{cause}; {fix}")) for cause, fix in list(words)[:_MOST_PROBLEMS])

    def _ticket(self, ticket: Ticket) -> str:
        call = _calls_of(ticket)
        who = self._who(call, ticket.address, "" if call else ticket.subject)
        return f"{who} ({self._language.date(ticket.arrived.date())})"

    def _request(self, ticket: Ticket) -> str:
        """Repeats the request's links. A request that an earlier release sent has none."""
        language = self._language
        labels = {"ok": say(language, "Approve:"), "no": say(language, "Refuse:")}
        links = [
            self._writer.link(label, f"{answer} {_calls_of(ticket)} {token}").replace("\n", " ")
            for answer, label in labels.items()
            if (token := self._report.answers.get((ticket.code, answer)))
        ]
        return "\n  ".join([self._ticket(ticket), *(links or [say(language, "Please reply to our request about it.")])])

    def _message(self, news: News) -> str:
        remarks = [self._problems(news.problems)]
        if news.answered:
            remarks.append(say(self._language, "The sender got an automatic answer."))
        return "\n  ".join(filter(None, [self._who(news.call, news.address, news.subject), *remarks]))

    def _refusal(self, news: News) -> str:
        why = self._problems(news.problems) or say(self._language, "You refused it.")
        return f"{self._who(news.call, news.address, '' if news.call else news.subject)}\n  {why}"

    def _failed_letters(self) -> Iterator[str]:
        language = self._language
        why = {
            "refused": say(language, "The address does not take our mail. Please reach this person in another way."),
            "bounced": say(language, "It came back. We will try again."),
            "given up": say(language, "We have stopped trying. Please reach this person in another way."),
        }
        again = say(language, "It came back, so we sent it again.")
        failed = [(each.to, each.subject, why[each.why] if each.to else again) for each in self._report.undelivered]
        later = say(language, "The mail server has not taken it yet. We will try again.")
        for to, subject, remark in [*failed, *((*each, later) for each in self._report.unsent)]:
            addressee = to or say(language, "To you")
            yield f"{self._who('', addressee, subject)}\n  {remark}"

    def _removal(self, news: News) -> str:
        language = self._language
        count = say_count(language, "%(count)s contact", "%(count)s contacts", news.removed)
        how = {"removed": say(language, "a log was taken back"), "logbook": say(language, "deleted in the online log")}
        why = how.get(news.kind) or say(language, "replaced by a new log")
        return f"{self._who(self._in_event(news.call, news.event), news.address)}: {count} ({why})"

    def _reminded(self, station: QuietStation) -> bool:
        return any((each.event, each.call) == (station.event.id, station.call) for each in self._report.reminders)

    def _quiet(self, station: QuietStation) -> str:
        language, call = self._language, self._in_event(station.call, station.event.id)
        if not station.last_contact:
            return say(language, "%(call)s: no log", call=call)
        day = language.date(station.last_contact.date())
        return say(language, "%(call)s: no contact after %(date)s", call=call, date=day)

    def _quiet_stations(self, stations: Sequence[QuietStation]) -> str:
        language = self._language
        lines = [self._section(say(language, "These logs are missing or have stopped:"), map(self._quiet, stations))]
        if calls := [each.call for each in stations if each.call in self._report.out_of_reach]:
            text = say(language, "We have no address for %(calls)s. Please remind them yourself.", calls=_some(calls))
            lines.append(text)
        for event in {
            each.event.id: each.event for each in stations if each.call in self._report.out_of_reach
        }.values():
            if final := final_day(event):
                names = {"event": self._writer.title(event.id), "date": language.date(final)}
                lines.append(say(language, "The last day for the logs of “%(event)s” is %(date)s.", **names))
        return "\n".join(filter(None, lines))

    def _arrivals(self) -> Iterator[str]:
        """Yields one line for each station, however often it has sent."""
        language, groups = self._language, defaultdict(list)
        for each in self._report.of_kind("filed", "logbook"):
            if each.added or each.changed or (each.kind == "filed" and not each.removed):
                groups[each.call, each.event].append(each)
        for (call, event), own in sorted(groups.items()):
            counts = []
            if added := sum(each.added for each in own):
                counts.append(say_count(language, "%(count)s new contact", "%(count)s new contacts", added))
            if changed := sum(each.changed for each in own):
                counts.append(say_count(language, "%(count)s correction", "%(count)s corrections", changed))
            what = ", ".join(counts) or say(language, "nothing new")
            yield f"{self._in_event(call, event)}: {what}"


def _calls_of(ticket: Ticket) -> str:
    return ", ".join(claim.call for claim in ticket.claims if claim.call)


def _some(calls: Iterable[str]) -> str:
    own = list(dict.fromkeys(calls))
    return ", ".join(own[:MOST_LINES] + (["…"] if own[MOST_LINES:] else []))
