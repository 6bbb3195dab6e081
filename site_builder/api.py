"""The Python interface, which docs/reference/python.md describes. Every other module is internal."""

from dataclasses import dataclass
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path

from site_builder import build as building
from site_builder.logs import reading
from site_builder.logs.stations import stations_of
from site_builder.problems import Problem, Problems, Stop
from site_builder.radio.callsigns import home_call, is_callsign
from site_builder.support.moments import naive_utc, utc_now

__all__ = ["Contact", "Log", "Problem", "Report", "build", "check", "read_log"]

AnyPath = str | PathLike[str]


@dataclass(frozen=True)
class Report:
    ok: bool
    problems: tuple[Problem, ...]
    files: int = 0
    size: int = 0


@dataclass(frozen=True)
class Contact:
    station: str | None
    callsign: str
    signed: str
    time: datetime
    band: str | None
    mode: str | None
    line: int


@dataclass(frozen=True)
class Log:
    contacts: tuple[Contact, ...]
    problems: tuple[Problem, ...]


def build(
    root: AnyPath,
    *,
    output: AnyPath | None = None,
    base_url: str | None = None,
    now: datetime | None = None,
    strict: bool = False,
    preview: bool = False,
) -> Report:
    """Does what `awardsite build` does, in this process alone."""
    # Worker processes would run the calling script again.
    folder = Path(output) if output else None
    return _report(building.Options(Path(root), _utc(now), folder, base_url, strict, preview, jobs=1), write=True)


def check(root: AnyPath, *, now: datetime | None = None, strict: bool = False) -> Report:
    """Does what `awardsite check` does: it reports every problem and writes nothing."""
    return _report(building.Options(Path(root), _utc(now), strict=strict, preview=True, jobs=1), write=False)


def read_log(path: AnyPath) -> Log:
    """The contacts of one log in any format, in the file's order. A file that is no log has only problems."""
    problems = Problems()
    log = reading.read_log(Path(path), str(path), problems)
    rows = log.select(["signed", "time", "band", "mode", "line"]).to_pylist()
    stations = stations_of(log, listed=()).to_pylist() if rows else []
    contacts = (
        Contact(
            station,
            home_call(row["signed"]) if is_callsign(row["signed"]) else row["signed"],
            **row | {"time": row["time"].replace(tzinfo=UTC)},
        )
        for station, row in zip(stations, rows, strict=True)
    )
    return Log(tuple(contacts), tuple(problems))


def _utc(now: datetime | None) -> datetime:
    return naive_utc(now) if now else utc_now()


def _report(options: building.Options, write: bool) -> Report:
    problems = Problems()
    try:
        built = (building.build if write else building.check)(options, problems)
    except Stop as halt:
        problems.extend(halt.problems)
        return Report(False, tuple(problems))
    return Report(True, tuple(problems), built.files, built.size)
