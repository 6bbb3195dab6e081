"""Small sites for tests, driven through the commands."""

import csv
import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from site_builder.cli import main

REPOSITORY = Path(__file__).resolve().parent.parent
LONG_TESTS = (REPOSITORY / "tests/long_tests.txt").read_text("utf-8").splitlines()[1:]
SITE = """\
title = { pl = "Dyplomy klubu", en = "Club awards" }
base_url = "https://example.org/awards/"
languages = ["pl", "en"]
"""
EVENT = """\
title = { pl = "Rejs", en = "The voyage" }
start = 2025-04-12
end = 2025-04-20

[stations]
members = ["SQ8ZZA", "SQ8ZZB"]
club = ["SP2ZZC"]

[[points]]
value = 5

[[awards]]
id = "main"
title = "Award"
points = 10
"""
PERMANENT = EVENT.replace("start = 2025-04-12\nend = 2025-04-20", "start = 1996-05-10")
HOW_TO_GET = {"qpdf": "qpdf", "pdftotext": "poppler-utils", "pdftoppm": "poppler-utils", "pdfinfo": "poppler-utils"}
HOW_TO_GET |= {"firefox": "firefox-esr", "WebKitWebDriver": "webkit2gtk-driver", "xvfb-run": "xvfb xauth"}


def require(program):
    """The path of a system program. Without it the test skips, except in CI."""
    if path := shutil.which(program):
        return path
    message = f"needs {program}: on Debian, apt-get install {HOW_TO_GET.get(program, program)}"
    return pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)


def awardsite(*arguments):
    """Run a command in this process; the result has exit_code, stdout and stderr. A traceback fails the test."""
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def qso(call, time="2025-04-12 10:00", band="40m", mode="SSB", station="SQ8ZZA", **fields):
    """One ADI record. A field set to None is left out."""
    day, clock = time.replace("-", "").replace(":", "").split()
    values = {"call": call, "qso_date": day, "time_on": clock, "band": band, "mode": mode, "station_callsign": station}
    values |= {"rst_sent": "59", "rst_rcvd": "59"} | fields
    return "".join(f"<{k.upper()}:{len(str(v).encode())}>{v} " for k, v in values.items() if v is not None) + "<EOR>\n"


def snapshot(folder):
    """Every file's bytes by its path."""
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class SiteFolder:
    """A site with one event, `voyage`."""

    def __init__(self, root):
        self.root = root
        self.output = root / "output"
        if not (root / "site.toml").exists():
            self.write("site.toml", SITE)
            self.event(EVENT)

    def write(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def event(self, text, event="voyage"):
        return self.write(f"events/{event}/event.toml", text)

    def log(self, *records, name="log.adi", event="voyage"):
        """The first record stands on line 2."""
        return self.write(f"logs/{event}/{name}", "<EOH>\n" + "".join(records))

    def run(self, command, *arguments):
        return awardsite(command, "-C", self.root, *arguments)

    def build(self, *arguments, now="2025-05-01"):
        result = self.run("build", "--now", now, *arguments)
        assert result.exit_code == 0, result.stderr
        return result

    def rows(self, table, event="voyage"):
        """A published CSV file: results, contacts or diplomas."""
        with (self.output / f"data/{event}/{table}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def cells(self, table, columns, event="voyage"):
        """Chosen columns of a published CSV file, a string for each row: cells("results", "callsign points")."""
        return [" ".join(row[column] for column in columns.split()) for row in self.rows(table, event)]
