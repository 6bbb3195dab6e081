"""A site's logs as the store holds them after each station has sent its whole log every day."""

import re
import tempfile
from datetime import datetime, time, timedelta
from pathlib import Path

from benchmarks.sites import DAYS, LAST_START
from site_builder.config.loading import load_site
from site_builder.filing.file_logs import Request, file_logs
from site_builder.filing.uploads import uploads_from
from site_builder.problems import Problems

SENDINGS = 10
_MOMENT = re.compile(r"<(?:QSO_DATE|TIME_ON):\d>(\d+)")


def version(records: list[str], sending: int) -> str:
    """The log so far. Until the last sending, one callsign is miscopied, and the next version corrects it."""
    so_far = records[: len(records) * sending // SENDINGS]
    if sending < SENDINGS:
        so_far[-1] = re.sub(r"(<CALL:\d+>\w+)(\w)", lambda call: call[1] + "AB"[call[2] == "A"], so_far[-1])
    return "Benchmark\n<EOH>\n" + "".join(so_far)


def send_daily(root: Path) -> None:
    """Replaces the logs of a site of one event by their ten versions, of which the last has the same contacts."""
    logs = {}
    for path in sorted(root.glob("logs/e1/*.adi")):
        records = path.read_text("ascii").partition("<EOH>\n")[2].splitlines(keepends=True)
        logs[path.name] = sorted(records, key=_MOMENT.findall)
        path.unlink()
    with tempfile.TemporaryDirectory() as post:
        for sending in range(1, SENDINGS + 1):
            for name, records in logs.items():
                Path(post, name).write_text(version(records, sending), "ascii")
            now, problems = datetime.combine(LAST_START, time()) + timedelta(DAYS * sending / SENDINGS), Problems()
            uploads = list(uploads_from([Path(post)], root, problems))
            file_logs(load_site(root, problems, now=now), Request(uploads, now, score=False), problems)
            problems.stop_on_errors()
