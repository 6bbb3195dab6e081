"""The workflows' steps that install the builder, announce a release and update the site."""

import argparse
import sys
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from site_builder.github.runner import annotate, explain_failure, setting, summarise
from site_builder.github.updating.installing import install_for_job
from site_builder.github.updating.steps import announce, as_text, update
from site_builder.problems import Stop
from site_builder.support.moments import utc_now


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=["install", "announce", "update"])
    parser.add_argument("-C", "--root", type=Path, default=Path())
    parser.add_argument("--now", type=datetime.fromisoformat)
    given = parser.parse_args(arguments)
    root, now = given.root.resolve(), given.now or utc_now()
    try:
        if given.step == "install":
            scripts = install_for_job(root, Path(setting("RUNNER_TEMP"), "builder"))
            with open(setting("GITHUB_PATH"), "a", encoding="utf-8") as paths:
                paths.write(f"{scripts}\n")
        elif given.step == "announce":
            announce(root, now)
        else:
            update(now)
    except Stop as halt:
        annotate(halt.problems)
        for tell in (summarise, explain_failure):
            tell("\n\n".join(as_text(problem.words(None, "terminal")) for problem in halt.problems))
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
