"""Works out what counts from what arrived. It is run whenever logs are loaded, and reads and writes nothing.

Filing cannot decide this, since removing one version of a log changes what the next one corrects.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, compress

from site_builder.logs.dates import Period
from site_builder.logs.readers.sources import Parts
from site_builder.logs.store.changes import Changes, Correction, Record
from site_builder.logs.store.details import Details
from site_builder.logs.store.records import Key, Log, time_at
from site_builder.logs.store.versions import Difference, difference, offset_of_version
from site_builder.radio.callsigns import home_call, is_callsign, may_be_miscopy


@dataclass(eq=False)
class Standing:
    """What has become of a log that was not removed."""

    log: Log
    gone: set[str] = field(default_factory=set)
    """The keys of its records that gave way."""
    taken: set[int] = field(default_factory=set)
    """The rows that a replacement took out."""
    moved: int = 0
    """The minutes by which its times differ from those of its first version."""
    earlier: list["Standing"] = field(default_factory=list)
    """The logs of which it is a later version."""
    is_outdated: bool = False
    """A later version or a replacement has come."""
    changes: Changes = field(default_factory=Changes)
    """What its arrival changed."""
    heirs: set[str] = field(default_factory=set)
    """The keys that its records have in the logs that corrected or replaced them."""
    filled: set[Period] = field(default_factory=set)
    """The times that were cut from it, and of which its sender has since sent records."""
    compared: dict[str | None, dict[str, str]] = field(default_factory=dict)
    """By the rule for references, and by key: the last `Log.details` that were found to agree with its own."""

    def rows(self) -> Sequence[int]:
        """Lists the rows that count."""
        log, lost = self.log, self.taken
        if self.gone:
            lost = lost.union(compress(log.rows, map(self.gone.__contains__, log.pick(log.records.keys))))
        return sorted(set(log.rows) - lost) if lost else log.rows

    def miscopies(self) -> frozenset[tuple[str, str]]:
        """The home calls that it put right, each with the right one. Unlike calls in one minute may be two people."""
        calls = [(was.call, now.call) for was, now in self.changes.corrected if now and was.call != now.call]
        homes = {(home_call(was), home_call(now)) for was, now in calls if is_callsign(was) and is_callsign(now)}
        return self.log.source.miscopies | {pair for pair in homes if may_be_miscopy(*pair)}

    def counts(self, key: str) -> bool:
        return key in self.log.row_of and key not in self.gone and self.log.row_of[key] not in self.taken


def settle(logs: Iterable[Log], removals: Iterable[Parts] = ()) -> list[Standing]:
    """Lets the logs arrive in their turns, without what was removed. Returns them in that order."""
    removed: dict[str, list[frozenset[int] | None]] = defaultdict(list)
    for log_id, prints in (part for parts in removals for part in parts.items()):
        removed[log_id].append(prints)
    arrived: dict[str, Standing] = {}
    by_sender: dict[tuple[str | None, str | None], list[Standing]] = defaultdict(list)
    for log in sorted(logs, key=lambda log: (log.source.turn, log.id)):
        if rows := {row for prints in removed.get(log.id, ()) for row in log.rows_in(prints)}:
            log = replace(log, rows=[row for row in log.rows if row not in rows])
        if not log.rows:
            continue
        standing, turn = Standing(log, moved=log.source.moved), log.source.turn
        own = [] if log.by_hand else by_sender[log.source.sender, log.owner]
        if turn:
            replaced = [arrived[each] for each in log.source.takes if each in arrived]
            _arrive(standing, *([each for each in some if each.log.source.turn < turn] for some in (own, replaced)))
        own.append(standing)
        arrived[log.id] = standing
    return list(arrived.values())


def _record(key: str, log: Log) -> Record:
    return Key.parse(key).record(key in log.marked)


def _changed_details(old: Standing, log: Log) -> Iterator[tuple[str, Correction, bool]]:
    """Yields the keys whose details a later version adds to or contradicts, and whether it contradicts them.

    A record that is only added to still counts, since it may have a value that the later one lacks.
    """
    if old.log.records is log.records and not log.records.has_twins:
        return
    rule = log.source.references
    compared = old.compared.get(rule, old.log.details)
    differing = {key: log.details[key] for key, _ in compared.items() - log.details.items() if key in log.details}
    old.compared[rule] = compared | differing if differing else compared
    for key in filter(old.counts, differing):
        was, now = (Details.parse(each.details[key].split("\n"), each.owner) for each in (old.log, log))
        is_wrong = now.contradicts(was, by_new_rule=rule not in (None, old.log.source.references))
        if is_wrong or now.adds_to(was):
            record = _record(key, log)
            yield (
                key,
                Correction(record._replace(details=was.text(now)), record._replace(details=now.text(was))),
                is_wrong,
            )


def _arrive(new: Standing, own: list[Standing], replaced: list[Standing]) -> None:
    """Applies one upload to its sender's earlier ones, and to those that it replaces."""
    log, changes = new.log, new.changes
    moved: Counter[int] = Counter()
    missing: dict[str, Standing] = {}
    settled: set[str] = set()
    detailed: dict[str, Correction] = {}
    # The newest comes first: it is the most alike, and leaves the others little to compare.
    for old in sorted({*own, *replaced}, key=lambda each: (each.log.source.turn, each.log.id), reverse=True):
        offset = offset_of_version(old.log, log)
        is_version = offset is not None and old in own
        if not is_version and old not in replaced:
            continue
        if offset is not None:
            new.moved = new.moved if new.earlier else old.moved + offset
            new.earlier.append(old)
        old.is_outdated |= is_version
        lacking = old.log.row_of.keys() if offset else old.log.row_of.keys() - log.row_of.keys()
        open_keys = {key for key in lacking - old.gone - settled if old.counts(key)}
        found = Difference(missing=open_keys) if offset is None or not open_keys else difference(old.log, log, offset)
        found.corrected |= {key: key for key in log.marked - old.log.marked - settled if old.counts(key)}
        forms = {key: form for key, form in found.corrected.items() if old.counts(key) and key not in settled}
        shifted = open_keys & found.moved.keys()
        for key, form in forms.items():
            changes.corrected.append(Correction(_record(key, old.log), _record(form, log) if form else None))
        for key, change, is_wrong in _changed_details(old, log) if offset == 0 else ():
            if key not in settled and key not in forms:
                forms |= {key: key} if is_wrong else {}
                detailed[key] = change if is_wrong else detailed.get(key, change)
        moved[offset or 0] += len(shifted)
        missing |= dict.fromkeys(open_keys & found.missing, old)
        settled |= shifted | forms.keys()
        heirs = {key: form for key, form in forms.items() if form and not offset}
        if old in replaced and not offset:
            old.heirs |= (old.log.row_of.keys() & log.row_of.keys()).union(heirs.values())
        for each in own if is_version and (forms or shifted) else ():
            each.heirs |= {form for key, form in heirs.items() if key in each.heirs or each.counts(key)}
            each.gone |= each.log.row_of.keys() & (shifted | forms.keys())
    for old in (each for each in own if each.log.source.cut):
        edges = [time_at(minute) for minute in log.span]
        old.filled |= {gap for gap in old.log.source.cut if any(gap[0] <= edge < gap[1] for edge in edges)}
    for old in replaced:
        old.taken.update(old.log.rows_in(log.source.takes[old.log.id]))
        old.is_outdated |= len(old.taken) == len(old.log.rows)
    for key in missing.keys() - settled:
        stays = any(each.counts(key) for each in (*own, *replaced))
        (changes.stayed if stays else changes.taken_out).append(_record(key, missing[key].log))
    changes.moved = dict(+moved)
    changes.corrected += detailed.values()
    changes.corrected.sort(key=lambda each: each.before)
    changes.taken_out.sort()
    changes.stayed.sort()


def rivals(standings: Sequence[Standing]) -> Iterator[tuple[Log, list[int]]]:
    """Finds the records that would have corrected another log's, had one sender sent the two logs in turn.

    Copies that differ in band or mode, or lie hours apart as a whole, are found by the scoring.
    """
    by_owner: dict[str | None, list[Standing]] = defaultdict(list)
    for standing in standings:
        by_owner[standing.log.owner].append(standing)
    for own in by_owner.values():
        for one, other in combinations([each for each in own if not each.is_outdated], 2):
            first, second = one.log, other.log
            in_turn = first.source.sender == second.source.sender and first.source.turn != second.source.turn
            if in_turn and not first.by_hand:
                continue
            if first.span[0] > second.span[1] or second.span[0] > first.span[1]:
                continue
            shared = len(first.row_of.keys() & second.row_of.keys())
            if 2 * shared <= min(len(first.row_of), len(second.row_of)):
                continue
            rows = [
                second.row_of[form]
                for key, form in difference(first, second).corrected.items()
                if form and one.counts(key) and other.counts(form) and Key.parse(key)[3:] == Key.parse(form)[3:]
            ]
            if rows:
                yield second, rows
