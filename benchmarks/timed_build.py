"""A real build of the site named on the command line, which prints the seconds of each stage as JSON."""

import json
import sys
import time
from datetime import datetime
from itertools import pairwise
from pathlib import Path

from site_builder.cli import gc_paused


def main(root: Path) -> None:
    marks = [("Starting", time.perf_counter())]
    from site_builder.build import Options, build
    from site_builder.problems import Problems

    options = Options(root, datetime(2026, 1, 1), on_step=lambda step: marks.append((step, time.perf_counter())))
    built = build(options, Problems())
    marks.append(("", time.perf_counter()))
    stages = {step: end - start for (step, start), (_, end) in pairwise(marks)}
    [diplomas] = built.results.db.column("select count(*) from diplomas")
    print(
        json.dumps(
            {"stages": stages, "diplomas": diplomas, "compact": len(built.compact), "archived": len(built.archived)}
        )
    )


if __name__ == "__main__":
    with gc_paused():  # as in `awardsite build`
        main(Path(sys.argv[1]))
