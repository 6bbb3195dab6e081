"""Time and memory of a whole process tree."""

import os
import statistics
import subprocess
import tempfile
import threading
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

MEGABYTE = 1_000_000
SAMPLE_SECONDS = 0.2


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    """User and system time, with that of child processes. On Windows, which does not tell it, the duration."""
    peak_mb: float
    output: str


def _resident(process: psutil.Process) -> int:
    """Pages that processes share are counted once for each, so this errs on the high side."""
    with suppress(psutil.Error):
        return int(sum(member.memory_info().rss for member in (process, *process.children(recursive=True))))
    return 0


def _spent_by_children() -> float:
    return os.times().children_user + os.times().children_system


def measure(*command: str | Path, folder: Path | None = None) -> Run:
    samples, done = [0], threading.Event()

    def sample(process: psutil.Process) -> None:
        while not done.wait(SAMPLE_SECONDS):
            samples.append(_resident(process))

    with tempfile.TemporaryFile() as output:
        started, spent = time.perf_counter(), _spent_by_children()
        process = subprocess.Popen([str(part) for part in command], stdout=output, cwd=folder)
        threading.Thread(target=sample, args=(psutil.Process(process.pid),), daemon=True).start()
        status = process.wait()
        seconds = time.perf_counter() - started
        done.set()
        if status:
            raise SystemExit(f"{command} exited {status}")
        output.seek(0)
        return Run(seconds, _spent_by_children() - spent or seconds, max(samples) / MEGABYTE, output.read().decode())


def median(runs: Sequence[Run]) -> Run:
    """The run of middle duration, with the middle processor time and the highest peak of all."""
    seconds = statistics.median_high(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == seconds)._replace(
        processor_seconds=statistics.median_high(run.processor_seconds for run in runs),
        peak_mb=max(run.peak_mb for run in runs),
    )


def packed_size(folder: Path) -> float:
    """In one deflated stream, as GitHub takes a deployment."""
    packer = zlib.compressobj()
    size = sum(len(packer.compress(path.read_bytes())) for path in sorted(folder.rglob("*")) if path.is_file())
    return (size + len(packer.flush())) / MEGABYTE


def folder_size(folder: Path) -> tuple[int, float]:
    sizes = [path.stat().st_size for path in folder.rglob("*") if path.is_file()]
    return len(sizes), sum(sizes) / MEGABYTE
