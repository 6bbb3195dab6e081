"""Works out whose logs a message holds. Where that is not clear it lists the candidates, and takes none by default."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pyarrow as pa

from site_builder.config.site import Site
from site_builder.filing.attribution import distinct
from site_builder.filing.hunters_logs import hunter_in
from site_builder.filing.uploads import Upload
from site_builder.intake.collecting import words
from site_builder.intake.collecting.mailed_logs import TYPED, ArrivedLogs, contacts_in
from site_builder.intake.collecting.notes import Claim, Grant
from site_builder.intake.collecting.trying import FilingAttempt, Trial
from site_builder.intake.collecting.typed_text import is_plain
from site_builder.logs.contacts import near_period
from site_builder.logs.senders import SenderRole
from site_builder.logs.stations import Stations, listed_in_path
from site_builder.problems import Place, Problem, Problems
from site_builder.radio.callsigns import home_call, is_full_call

_LINES_LOOKED_AT = 500
_MOST_CANDIDATES = 8
_TABLES = (TYPED, ".csv", ".tsv", ".txt", ".xls", ".xlsx", ".ods")


@dataclass(frozen=True)
class Finding:
    """With neither fits nor an unlisted station, the sender must be asked."""

    fits: Sequence[FilingAttempt] = ()
    """One for each station, listener or hunter whose log would be stored."""
    unlisted: Sequence[Claim] = ()
    """The logs of stations that no event lists."""
    events: Sequence[str] = ()
    """Those that take logs, and whose days these logs have."""
    candidates: Sequence[Claim] = ()
    problems: Sequence[Problem] = ()
    no_listeners_in: Sequence[str] = ()
    claims: Sequence[Claim] = ()
    """Whose logs they are, if that is clear, whether or not they fit."""


def _only(calls: Iterable[str]) -> str | None:
    distinct = set(calls)
    return distinct.pop() if len(distinct) == 1 else None


@dataclass(frozen=True)
class _Log:
    """What one file shows by itself."""

    site: Site
    upload: Upload

    @cached_property
    def stations(self) -> Stations:
        return Stations(entry for event in self.site.events for entry in (*event.stations, *event.patterns))

    @cached_property
    def near(self) -> dict[str, pa.Table]:
        """By event: the records of its days."""
        found = {each.id: self._all.filter(near_period(self._all["time"], each.period)) for each in self.site.events}
        return {event: records for event, records in found.items() if records}

    @cached_property
    def _all(self) -> pa.Table:
        return contacts_in(self.site, self.upload.data, self.upload.name, Problems())

    @cached_property
    def records(self) -> pa.Table:
        return pa.concat_tables(self.near.values()) if self.near else self._all

    @cached_property
    def recorded(self) -> list[str]:
        """The stations that its records name, listed or not."""
        return sorted({self.stations.home_of(call) for call in distinct(self.records, "station") if call})

    @property
    def is_table(self) -> bool:
        return self.upload.name.lower().endswith(_TABLES) and b"<eor>" not in self.upload.data.lower()

    @property
    def names_station(self) -> bool:
        return any(call in self.stations for call in (*self.recorded, *self.named_by_file))

    @property
    def is_a_stations_export(self) -> bool:
        return not self.is_table and self.names_station and not self._mostly("swl", "other")

    @cached_property
    def named_by_file(self) -> list[str]:
        """The stations that file names or headers give to records with none. OPERATOR is no station's name."""
        unnamed = self.records.filter(self.records["station"].is_null()).group_by(["file", "header"]).aggregate([])
        named = [
            listed_in_path(row["file"], self.stations) or [self.stations.home_of(row["header"] or "")]
            for row in unnamed.to_pylist()
        ]
        return sorted({call for calls in named for call in calls if call and call in self.stations})

    @property
    def looks_heard(self) -> bool:
        """Whether most lines have two calls, are marked as heard, or name a station of an event as the one worked."""
        return self._mostly("swl", "other", "signed")

    def _mostly(self, *signs: str) -> bool:
        rows = self.records.slice(0, _LINES_LOOKED_AT).select(["signed", "other", "swl"]).to_pylist()
        for row in rows:
            row["signed"] = home_call(row["signed"]) in self.stations.listed
        return bool(rows) and 2 * sum(any(row[sign] for sign in signs) for row in rows) >= len(rows)


@dataclass
class Identification:
    trial: Trial
    sent: ArrivedLogs
    answer: str = ""
    """The sender's answer to a question about these logs."""
    coded: Grant | None = None
    """The grant whose code the message has."""
    own: Sequence[Grant] = ()
    """The grants of the sender's address."""
    organiser_id: str = ""
    """If the organiser sent them: the id under which they would be stored."""

    def __post_init__(self) -> None:
        self._site = self.trial.site
        self._logs = [_Log(self._site, upload) for upload in self.sent.uploads]
        self._usual = self.coded or (self.own[0] if len(self.own) == 1 else None)
        self._headlines = [text for text in (self.answer, self.sent.subject) if text]
        # Of someone whom we know, the text and its signature change no role.
        self._texts = self._headlines if self._usual else [*self._headlines, self.sent.text]

    def identify(self) -> Finding:
        if hunter := self._hunter():
            return self.of_claims([Claim(call=hunter, role=SenderRole.HUNTER)])
        usual, exported = self._usual, all(log.is_a_stations_export for log in self._logs)
        said = self._says(words.LISTENER_WORDS, self._headlines if exported else self._texts)
        number = self._listener(said, exported)
        if number and exported and not said and self._named_stations():
            return self._doubt([Claim(call=number, role=SenderRole.LISTENER), *self._activators()])
        if number:
            role = usual.role if usual and usual.call == number and not said else SenderRole.LISTENER
            return self.of_claims([Claim(call=number, role=role)])
        if usual and usual.role is not SenderRole.ACTIVATOR and not exported:
            return self.of_claims([Claim(call=usual.call, role=usual.role)])
        return self._doubt([]) if said else self._of_stations()

    def of_claims(self, claims: Sequence[Claim], unlisted: Sequence[Claim] = ()) -> Finding:
        """Tries claims that are settled. All that is wrong with those that fail goes with the first that fits."""
        attempts = [self.trial.best(claim, self._sender_id(claim)) for claim in claims]
        fits = [each for each in attempts if each.events]
        problems = [problem for each in attempts if not each.events for problem in each.problems]
        events = [each for each in self._site.events if each.state.takes_logs(self.trial.now)]
        near = [each.id for each in events if any(each.id in log.near for log in self._logs)]
        hunters = [Claim(call=each.call, role=SenderRole.HUNTER) for each in unlisted if self._may_be_a_hunters()]
        finding = Finding(fits, unlisted if near else (), near, hunters, problems, claims=claims)
        if unlisted and not near and not attempts:
            return replace(finding, problems=self.trial.best(Claim(call=None)).problems)
        if not fits and claims and claims[0].role is SenderRole.LISTENER and not self._usual:
            finding = replace(finding, candidates=self._activators() if self._named_stations() else ())
        return replace(finding, no_listeners_in=[event for each in attempts for event in each.no_listeners_in])

    def _sender_id(self, claim: Claim) -> str:
        ids = [grant.sender_id for grant in self.own if (grant.call, grant.role) == (claim.call, claim.role)]
        return self.organiser_id or next(iter(ids), "unapproved")

    def _says(self, which: set[str], texts: Sequence[str]) -> bool:
        return any(words.says(self._site, text, which) for text in texts)

    def _named_stations(self) -> list[str]:
        """Those of the newest text that names any."""
        found = (words.stations_in(self._site, text) for text in (*self._headlines, self.sent.text))
        return next(filter(None, found), [])

    def _other_call(self) -> str | None:
        """The one callsign that is no station's, in the newest text that has just one."""
        site = self._site
        others = ([c for c in words.home_calls_in(text) if not words.stations_in(site, c)] for text in self._texts)
        return next(filter(None, map(_only, others)), None)

    def _may_be_a_hunters(self) -> bool:
        return any(hunter_in(log.upload, self._site.events) for log in self._logs)

    def _hunter(self) -> str | None:
        """Finds the hunter whose logs these plainly are, or are said to be. A listed station's word is not enough."""
        site, uploads = self._site, self.sent.uploads
        if self._says(words.LISTENER_WORDS, self._headlines) or self._number(self._headlines):
            return None
        if self._usual and self._usual.role is SenderRole.LISTENER and not self._says(words.HUNTER_WORDS, self._texts):
            return None
        calls = list(dict.fromkeys(call for text in self._headlines for call in words.home_calls_in(text)))
        unlisted = [call for call in calls if not any(call in event.stations for event in site.events)]
        said = self._says(words.HUNTER_WORDS, self._headlines)
        # A table seldom names its owner, so the subject does.
        labelled = (
            [replace(each, name=f"{unlisted[0]} {each.name}") for each in uploads] if _only(unlisted) else uploads
        )
        suspects = {hunter_in(upload, site.events) for upload in labelled}
        if len(suspects) == 1 and (suspect := suspects.pop()):
            # Where the rules ask hunters for their logs, a whole logbook under the sender's own call is no surprise.
            expected = calls == [suspect.call] and any(event.rules.claims for event in site.events)
            if suspect.is_sure or said or expected:
                return suspect.call
        return _only(unlisted or (calls if all(log.looks_heard for log in self._logs) else [])) if said else None

    def _number(self, texts: Sequence[str], references: bool = False) -> str | None:
        found = ([each for each in words.listeners_in(self._site, text) if not is_full_call(each)] for text in texts)
        kept = ([each for each in numbers if references or not words.may_be_reference(each)] for numbers in found)
        return next(filter(None, map(_only, kept)), None)

    def _listener(self, said: bool, exported: bool) -> str | None:
        names = " ".join(upload.name.rpartition(".")[0].replace("_", " ") for upload in self.sent.uploads)
        if exported and not said:
            return self._number(self._headlines)
        if number := self._number([*self._headlines, names, *self._texts]):
            return number
        # Under a table's heading "Station" may stand one's own, or the one that was heard.
        is_others = any(map(words.home_calls_in, self._headlines)) and not self._named_stations()
        heard = not self._usual and all(
            log.looks_heard or (is_others and log.is_table and log.names_station) for log in self._logs
        )
        beside_station = self._usual or self._named_stations() or words.stations_in(self._site, names)
        if (said or heard or not beside_station) and (number := self._number([*self._headlines, names], True)):
            return number
        if not said and not heard:
            return None
        in_text = filter(words.is_surely_listener, words.listeners_in(self._site, self.sent.text) if said else [])
        in_headline = (words.listeners_in(self._site, text) for text in self._headlines)
        called = next(filter(None, map(_only, in_headline)), None)
        return called or (None if self._usual else _only(in_text)) or self._other_call()

    def _activators(self, calls: Sequence[str] = ()) -> list[Claim]:
        """The stations that the logs may be of, the likeliest first."""
        recorded = [call for log in self._logs for call in log.recorded if call in log.stations]
        own = [grant.call for grant in self.own if grant.role is SenderRole.ACTIVATOR]
        listed = [call for each in self._site.events if each.state.takes_logs(self.trial.now) for call in each.stations]
        found = list(dict.fromkeys([*calls, *recorded, *self._named_stations(), *own]))
        found = found or (listed if len(listed) <= _MOST_CANDIDATES else [])
        return [Claim(call=call) for call in dict.fromkeys(found[:_MOST_CANDIDATES])]

    def _doubt(self, candidates: Sequence[Claim], problems: Sequence[Problem] = ()) -> Finding:
        return Finding(candidates=candidates, problems=problems)

    def _of_stations(self) -> Finding:
        files: dict[str, list[int]] = defaultdict(list)
        unlisted: dict[str, list[int]] = defaultdict(list)
        loose = []
        for index, log in enumerate(self._logs):
            if not log.records:
                loose.append(index)
                continue
            owners, is_clear = self._owners(log, index)
            if not is_clear:
                return self._doubt(self._activators(owners), self._rivals(log, owners))
            for call in owners:
                (files if call in log.stations else unlisted)[call].append(index)
        if loose and not files and (likely := self._usual.call if self._usual else _only(self._named_stations())):
            files[likely] = []
        if not files and not unlisted:
            return self._doubt([], self.trial.best(Claim(call=None)).problems)
        if self.organiser_id and self.sent.replace and len(files) > 1:
            return self.of_claims([Claim(call=None)])  # which refuses to replace several logs at once
        claims = []
        for call, own in files.items():
            claims.append(Claim(call=call, files=(*own, *loose), beside=tuple(files.keys() - {call})))
            loose = []
        return self.of_claims(claims, [Claim(call=call, files=tuple(own)) for call, own in unlisted.items()])

    def _owners(self, log: _Log, index: int) -> tuple[list[str], bool]:
        """The stations that one file is of, and whether that is clear. If it is not, they are the candidates."""
        usual = self._usual.call if self._usual and self._usual.role is SenderRole.ACTIVATOR else None
        recorded, named = log.recorded, self._named_stations()
        answered = _only(words.stations_in(self._site, self.answer))
        # A table may be a listener's, with the station that was heard, or a hunter's.
        subject = self.sent.subject
        is_vague = not usual and not (named and words.stations_in(self._site, subject) and self._is_plain(subject))
        is_open_to_doubt = log.is_table and (bool(recorded) or log.upload.name == TYPED or log.looks_heard)
        if is_vague and is_open_to_doubt and not answered:
            return [], False
        if not log.records["station"].null_count:
            return self._by_records(log, index, recorded, usual), True
        if answered:
            return [answered], True
        if listed := [call for call in recorded if call in log.stations]:
            options = [usual] if usual in listed and usual else listed
        elif self.coded and usual:
            texts = (words.stations_in(self._site, text) for text in (subject, self.sent.text))
            options = [usual, *log.named_by_file, *(call for calls in texts for call in calls)]
        elif _only(log.named_by_file) and (not named or log.named_by_file[0] in named):
            options = log.named_by_file
        else:
            options = [*log.named_by_file, *named] or ([usual] if usual else self._unnamed(log, index, recorded))
        options = list(dict.fromkeys(options))
        # Nobody works their own station.
        is_worked = not usual and not set(options).isdisjoint(map(home_call, distinct(log.records, "signed")))
        return options, len(options) == 1 and not is_worked

    def _is_plain(self, subject: str) -> bool:
        return is_plain(subject, words.event_words(self._site))

    def _counted_for(self, index: int) -> list[str]:
        """The stations that filing finds by itself, with the organiser's credits."""
        trial = replace(self.trial, replace=False)
        return sorted({filed.station for filed in trial.best(Claim(call=None, files=(index,))).receipt.filed})

    def _by_records(self, log: _Log, index: int, recorded: list[str], usual: str | None) -> list[str]:
        listed = [call for call in recorded if call in log.stations]
        if any(event.corrections.credit for event in self._site.events):
            listed = self._counted_for(index) or listed
        # A whole logbook may hold a few contacts of another station, for which its sender asks nothing.
        if usual in listed:
            return [call for call in listed if call == usual or any(grant.call == call for grant in self.own)]
        return listed or recorded[:_MOST_CANDIDATES]

    def _unnamed(self, log: _Log, index: int, recorded: list[str]) -> list[str]:
        """What is left where nothing names a listed station: the operator, or a call that may be listed later."""
        if found := self._counted_for(index):
            return found
        in_subject = words.home_calls_in(self.sent.subject)
        return [] if log.is_table or log.looks_heard else recorded or in_subject

    def _rivals(self, log: _Log, owners: Sequence[str]) -> list[Problem]:
        place = Place(log.upload.display_path)
        others = [call for call in log.named_by_file if call != owners[0]] if owners else []
        return [Problem.at(place, "warning", "mailed_log_names_another", call=call) for call in others]
