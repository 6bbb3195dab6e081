"""A site in a git repository, and what its organiser does."""

import re
import shutil

from tests.github.stand_in import git
from tests.sites import EVENT, qso

LEDGER = "events/voyage/issued.csv"
HEADER = "award,number,callsign,issued_on\n"


def earns(call, day):
    return qso(call, "2025-04-12 08:00") + qso(call, f"2025-04-{day} 10:00", "20m")


def register(site, event="voyage"):
    return site.cells("diplomas", "number callsign status", event)


def commit(site, top=None):
    """The output goes, as in a fresh checkout."""
    shutil.rmtree(site.output, ignore_errors=True)
    top = top or site.root
    if not (top / ".git").exists():
        git(top, "init", "--initial-branch=main")
    git(top, "add", "--all")
    git(top, "commit", "--allow-empty", "-m", "Change the site")


def check(site, now="2025-05-01"):
    return site.run("check", "--now", now)


def follow_advice(site, said, rules=EVENT, event="voyage"):
    """Writes the line that a message asks for."""
    line = re.search(r"write ((?:withdrawn|on_purpose) = .*?) under \[numbers\]", said)[1]
    site.event(f"{rules}[numbers]\n{line}\n", event)
