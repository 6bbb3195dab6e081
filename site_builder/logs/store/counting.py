"""From settled logs to the rows that scoring gets: each record that counts, as few times as possible."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import pyarrow as pa

from site_builder.logs.readers.sources import UploadSource, name_digest
from site_builder.logs.senders import SenderRole
from site_builder.logs.store.loading import Shelf
from site_builder.logs.store.records import Log
from site_builder.logs.store.settling import Standing


@dataclass
class Counting:
    """The rows of one shelf that count. In those of stored uploads, the column `upload` has the id of one."""

    shelf: Shelf
    table: pa.Table
    standings: list[Standing]
    """Those of the shelf's logs."""
    sources: dict[str, UploadSource] = field(default_factory=dict)
    """By the values of that column."""

    def sources_by_file(self) -> dict[tuple[str, str], UploadSource]:
        if not self.sources:
            return {}
        places = self.shelf.in_own_files(self.table.select(["file", "line", "upload"]))
        pairs = places.group_by(["file", "upload"], use_threads=False).aggregate([]).to_pylist()
        return {
            (row["file"], row["upload"]): self.sources[row["upload"]] for row in pairs if row["upload"] in self.sources
        }


def is_named(names: Collection[str], wanted: Collection[str]) -> bool:
    """Whether any of these paths holds a wanted one, as a file or a folder. Both are as `name_digest` gives them."""
    return any(f"/{one}/" in f"/{name}/" for one in wanted for name in names)


def names_of(log: Log) -> frozenset[str]:
    """Gives the names that a log was sent under, or else that of its file."""
    return log.source.names or frozenset([name_digest(log.file)])


def name_before_format_3(log: Log) -> str:
    """Gives the `name_digest` of the file that would have held an upload then, which a correction may still name."""
    return name_digest(f"{log.file.rsplit('/', 3)[0]}/{log.owner or 'log'}.adi")


def counting(shelves: Sequence[Shelf], standings: Sequence[Standing], named: Collection[str]) -> Iterator[Counting]:
    """Yields each shelf of one role that is a log, if anything of it is left. Corrections name the logs `named`."""
    wanted = [name_digest(name) for name in named]
    by_id = {standing.log.id: standing for standing in standings}
    with_heirs = [each for each in standings if each.heirs and is_named(names_of(each.log), wanted)]
    known = [name for each in standings if each.log.by_hand or each.log.source.names for name in names_of(each.log)]
    unclaimed = [name for name in wanted if not is_named(known, [name])]
    for shelf in shelves:
        if shelf.records is None:
            continue
        found = Counting(shelf, shelf.records.table, [by_id[log.id] for log in shelf.logs if log.id in by_id])
        if shelf.files:
            _count_uploads(found, wanted, unclaimed, with_heirs)
        else:
            _count_file(found)
        if len(found.table) or not len(shelf.records.table):
            yield found


def _source(standing: Standing, names: frozenset[str]) -> UploadSource:
    source = standing.log.source
    cut = frozenset() if standing.is_outdated else source.cut - standing.filled
    return replace(source, names=names, cut=cut, moved=standing.moved)


def _count_file(found: Counting) -> None:
    kept = [standing.rows() for standing in found.standings]
    for standing in found.standings:
        if upload := found.table["upload"][standing.log.rows[0]].as_py():
            found.sources[upload] = _source(standing, standing.log.source.names)
    if sum(map(len, kept)) < len(found.table):
        found.table = found.shelf.logs[0].table([row for rows in kept for row in rows])


def _count_uploads(found: Counting, wanted: list[str], unclaimed: list[str], with_heirs: list[Standing]) -> None:
    """Gives a row that several uploads share to the newest, unless a correction tells those uploads apart."""
    is_station = found.shelf.role is SenderRole.ACTIVATOR
    by_name = is_station and any(is_named(each.log.source.names, wanted) for each in found.standings)
    former = name_before_format_3(found.shelf.logs[0])
    seen: dict[object, set[int]] = defaultdict(set)
    rows: list[int] = []
    uploads = [pa.array([], pa.string())]

    def give(standing: Standing, some: Sequence[int]) -> None:
        # A listener or a hunter has one clock, so their log keeps the names of its earlier versions.
        names = names_of(standing.log).union(*(names_of(each.log) for each in standing.earlier if not is_station))
        found.sources[standing.log.id] = _source(standing, names | {former} if is_named([former], unclaimed) else names)
        rows.extend(some)
        uploads.append(pa.repeat(pa.scalar(standing.log.id, pa.string()), len(some)))

    for standing in reversed(found.standings):
        log, own = standing.log, standing.rows()
        shared = seen[standing.moved, log.source.names if by_name else None]
        if rest := set(own) - shared:
            if len(rest) < len(own):
                # Two records of one hunter are two contacts if one log holds both, so they stay together.
                calls = set(log.pick(log.records.calls, rest))
                own = list(compress(own, map(calls.__contains__, log.pick(log.records.calls, own))))
            give(standing, own)
            shared |= rest
    # A record that was corrected or replaced is still one of the log that a correction names.
    for named in with_heirs if is_station else ():
        holders = [each for each in found.standings if each.log.owner == named.log.owner]
        if heirs := {each.log.row_of[key] for each in holders for key in named.heirs if each.counts(key)}:
            give(named, sorted(heirs))
    table = found.table.take(pa.array(rows, pa.int64()))
    found.table = table.set_column(table.column_names.index("upload"), "upload", pa.concat_arrays(uploads))
