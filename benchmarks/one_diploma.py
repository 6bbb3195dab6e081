"""Milliseconds for one diploma in memory: ours with its QR code, and Typst's without."""

import time
from datetime import datetime
from pathlib import Path

import typst

from site_builder.config.loading import load_site
from site_builder.diplomas.jobs import prepare_diplomas
from site_builder.output.folder import Folder
from site_builder.problems import Problems
from site_builder.standings.results import load_results

TYPST_COPIES = 300
DOCUMENT = """\
#set page(paper: "a4", flipped: true, margin: 0pt, background: image("art.jpg", width: 100%, height: 100%))
#set document(title: sys.inputs.callsign)
#align(center + horizon)[
  #text(30pt)[Award PL] #linebreak() #text(18pt)[Benchmark event] #linebreak()
  #text(60pt, sys.inputs.callsign) #linebreak()
  #text(16pt)[No. #sys.inputs.number, #sys.inputs.points points]
]
"""


def ours(root: Path) -> float:
    """All the work on a site's diplomas, the artwork, bases and specimens included, shared out among them."""
    problems = Problems()
    results = load_results(load_site(root, problems), datetime(2026, 1, 1), problems, preview=False)
    [count] = results.db.column("select count(*) from diplomas")
    started = time.perf_counter()
    for job in prepare_diplomas(results, problems).jobs(frozenset()):
        job(Folder(None))
    return float(1000 * (time.perf_counter() - started) / count)


def warm_typst(root: Path) -> float:
    source = root / "events/e1/diploma.typ"
    source.write_text(DOCUMENT, "utf-8")
    compiler = typst.Compiler(str(source), ignore_system_fonts=True)

    def compile_copies(numbers: range) -> None:
        for number in numbers:
            compiler.compile(sys_inputs={"callsign": f"SP{number}ZZA", "number": str(number), "points": "120"})

    compile_copies(range(10))
    started = time.perf_counter()
    compile_copies(range(10, 10 + TYPST_COPIES))
    return 1000 * (time.perf_counter() - started) / TYPST_COPIES
