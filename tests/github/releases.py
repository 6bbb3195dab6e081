"""A repository of awardsite with tagged releases, each of which is this one with a few edits."""

import re

from tests.github.runner import git
from tests.github.template import NOT_RUN, copy_of_the_repository

CACHE_PIN = re.compile(r"actions/cache/\w+@\w+")
REGISTER = "site_builder/website/csv_files.py"
WRITING = 'b"".join(_lines(table))'


class Upstream:
    """It leaves out what a release does not need in order to run."""

    def __init__(self, folder):
        folder.parent.mkdir(exist_ok=True)
        self.folder = copy_of_the_repository(folder, without=(*NOT_RUN, "events"))
        git(folder, "init", "--initial-branch=main")
        git(folder, "add", "--all")
        git(folder, "commit", "-m", "Begin")

    def edit(self, name, old, new):
        text = (self.folder / name).read_text("utf-8")
        assert old in text
        (self.folder / name).write_bytes(text.replace(old, new).encode())

    def publishes_instead(self, old, new):
        """Has the next release write something else into the CSV files."""
        self.edit(REGISTER, WRITING, f"{WRITING}.replace({old!r}, {new!r})")

    def replace_the_cache_action(self):
        """Returns the pins that the next release no longer has."""
        pins = set()
        for path in self.folder.glob("site_builder/github/templates/actions/*/action.yml"):
            for pin in set(CACHE_PIN.findall(path.read_text("utf-8"))):
                self.edit(path, pin, f"{pin.partition('@')[0]}@{'7' * 40}")
                pins.add(pin)
        return pins

    def release(self, version, notes="Nothing to do."):
        self.edit("RELEASES.md", "# Release notes\n", f"# Release notes\n\n## {version}\n\n{notes}\n")
        git(self.folder, "commit", "--all", "-m", f"Release {version}")
        git(self.folder, "tag", f"v{version}")
