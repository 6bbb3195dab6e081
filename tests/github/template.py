"""A copy of this repository, as GitHub makes of a template: the files, and nothing of their history."""

import shutil

from site_builder.commands.scaffold.starting import SAMPLE, SOURCES
from tests.sites import REPOSITORY

NOT_RUN = ("docs", "tests", "benchmarks", "logs")
"""What a copy can do without, where a test is not about those files."""


def copy_of_the_repository(folder, without=()):
    folder.mkdir()
    for name in (".github", *SAMPLE, *SOURCES, "output/.gitkeep"):
        if name in without:
            continue
        source, target = REPOSITORY / name, folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.is_dir():
            shutil.copytree(source, target, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True)
        else:
            shutil.copyfile(source, target)
    return folder


def press_start(github, now="2025-04-01", **inputs):
    return github.run("start", "workflow_dispatch", {"inputs": inputs}, now)
