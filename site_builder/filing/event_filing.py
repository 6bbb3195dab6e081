"""Files what has arrived for one event, and tells what it changes: the difference in what counts, before and after."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import pyarrow as pa

from site_builder.filing.attribution import ContactIndex
from site_builder.filing.receipts import Filed
from site_builder.filing.removing import markers_of
from site_builder.filing.stored_logs import StoredLogs
from site_builder.filing.storing import NewUpload, StationUploads, without_repeats
from site_builder.filing.uploads import Sender, StationRows
from site_builder.logs.files import log_at
from site_builder.logs.store.changes import Changes
from site_builder.logs.store.records import Key, Log
from site_builder.logs.store.settling import Standing, settle
from site_builder.problems import Place, Problems


@dataclass
class EventFiling:
    """Works out the files to write. It writes nothing itself."""

    before: StoredLogs
    sender: Sender
    replacing: bool
    online: bool
    files: dict[str, bytes | None] = field(default_factory=dict)
    """None stands for the marker of a removal that is undone."""
    losing: list[Standing] = field(default_factory=list)
    """The logs that a replacement takes contacts from."""

    def file(self, groups: Mapping[str, Sequence[StationRows]], problems: Problems) -> list[Filed]:
        makers = {station: StationUploads(self.before, station, self.sender.digest) for station in sorted(groups)}
        uploads = {station: self._uploads(maker, groups[station]) for station, maker in makers.items()}
        after = self.before.with_files(self.files | {each.path: each.data for own in uploads.values() for each in own})
        arrived = self._with_overwritten(after)
        changes = {}
        for station, own in uploads.items():
            kept = without_repeats(own, self.before, [arrived[each.id] for each in own])
            uploads[station], changes[station] = kept, _joined([arrived[each.id].changes for each in kept])
            for upload in kept:
                if self.online:  # its earlier version is overwritten, so it must keep what the two showed
                    standing = arrived[upload.id]
                    source = replace(upload.source, moved=standing.moved, miscopies=standing.miscopies())
                    makers[station].finish(upload, source)
                self.files[upload.path] = upload.data
        if self.files != after.unsaved:
            after = self.before.with_files(self.files)
        filed = [self._filed(each, groups[each], uploads[each], changes[each], after) for each in makers]
        for each in filed if self.replacing else ():
            self._warn_of_losses(each, Place(groups[each.station][0].source), after, problems)
        return filed

    def _uploads(self, maker: StationUploads, groups: Sequence[StationRows]) -> list[NewUpload]:
        if self.online:
            return maker.snapshots(groups, mirror=self.replacing)
        return maker.uploads([group for group in groups if not self._restore(group)], self.replacing)

    def _restore(self, group: StationRows) -> bool:
        """Undoes the removal of the log that this is a copy of. Tells whether nothing more is needed."""
        logs = [log for log in self.before.logs if log.id == group.copy_of]
        if not logs or self.replacing:
            return False
        markers = markers_of(self.before, logs)
        self.files |= dict.fromkeys(markers)
        return bool(markers) or not self.before.standings[logs[0].id].taken

    def _with_overwritten(self, after: StoredLogs) -> dict[str, Standing]:
        """Settles the logs together with the snapshots that they overwrite, to see what changes in those."""
        if not self.online:
            return after.standings
        overwritten = [log for log in self.before.logs if log.file in after.unsaved]
        return {each.log.id: each for each in settle([*overwritten, *after.logs], after.removals.values())}

    def _filed(
        self, station: str, groups: Sequence[StationRows], uploads: list[NewUpload], changes: Changes, after: StoredLogs
    ) -> Filed:
        rows = pa.concat_tables([group.rows for group in groups])
        has_moved = any(after.standings[upload.id].moved for upload in uploads)
        if has_moved:
            rows = rows.set_column(rows.column_names.index("at"), "at", rows["time"])
        arriving, own = ContactIndex(rows), self.before.sent_by(self.sender.digest, station)
        changed = sum(changes.moved.values()) + sum(
            bool(after and after[:5] != was[:5]) for was, after in changes.corrected
        )
        folders = {self.before.folder_of(group.owner) for group in groups}
        mine = [log for log in after.logs if log_at(log.file) in folders and log.source.sender == self.sender.digest]
        return Filed(
            self.before.event.id,
            station,
            is_own_log=self.sender.hunter,
            contacts=len(arriving),
            new=max(arriving.missing_from(_published(self.before, station)) - changed, 0),
            removed=len(changes.taken_out),
            shifted=not has_moved and any(group.rows["at"] != group.rows["time"] for group in groups),
            sources={group.source for group in groups},
            paths=folders | _files_behind(mine, {upload.id for upload in uploads}),
            before=len(ContactIndex(self.before.counting_rows(own))),
            of_others=_published(after, station).missing_from(arriving) if self.replacing else 0,
            uploads=[upload.id for upload in uploads],
            changes=changes,
        )

    def _warn_of_losses(self, filed: Filed, place: Place, after: StoredLogs, problems: Problems) -> None:
        """Warns if a replacement loses a whole upload, a whole day or most contacts, and notes who lost any."""
        lost = {record[:5] for record in filed.changes.taken_out}
        if not lost:
            return
        replaced, emptied = set(), []
        for log in self.before.sent_by(self.sender.digest, filed.station):
            if not (old := self.before.standings.get(log.id)):
                continue
            records = {Key.parse(key).record()[:5] for key in log.pick(log.records.keys, old.rows())}
            if not lost.isdisjoint(records):
                self.losing += [] if self.online else [old]
                replaced |= records
                emptied += [sorted(record[0].date() for record in records)] if records <= lost else []
        days_left = {time.date() for time in after.counting_rows(after.logs_of(filed.station))["time"].to_pylist()}
        days = sorted({record.time.date() for record in filed.changes.taken_out} - days_left)
        if len(lost) > 1 and 2 * len(lost) > len(replaced):
            counts = {"count": len(lost), "all": len(replaced)}
            problems.add_warning(place, "replacement_lacks_contacts", call=filed.station, **counts)
        elif emptied and not self.online:
            span = {"first": min(own[0] for own in emptied), "last": max(own[-1] for own in emptied)}
            problems.add_warning(place, "replacement_loses_upload", call=filed.station, **span)
        elif days and not self.online:
            problems.add_warning(place, "replacement_loses_days", call=filed.station, days=days)


def _published(logs: StoredLogs, station: str) -> ContactIndex:
    rows = logs.of_station(station)
    return ContactIndex(rows.filter(rows["published"]))


def _files_behind(logs: Sequence[Log], new: set[str]) -> set[str]:
    """Finds the files that hold the records of the new uploads. If there is none, those of all the logs."""
    by_id = {log.id: log for log in logs}
    files, wanted = set(), list(new or by_id)
    while wanted:
        if log := by_id.pop(wanted.pop(), None):
            files.add(log.file)
            wanted.append(log.source.base or "")
    return files


def _joined(all_changes: Sequence[Changes]) -> Changes:
    """Joins what the uploads of one filing changed."""
    return Changes(
        list(dict.fromkeys(each for changes in all_changes for each in changes.corrected)),
        dict(sum((Counter(changes.moved) for changes in all_changes), Counter())),
        sorted({each for changes in all_changes for each in changes.taken_out}),
        sorted({each for changes in all_changes for each in changes.stayed}),
    )
