"""Runs batches of pages and diplomas on every core."""

import atexit
import gc
import importlib
import math
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.connection import wait
from typing import Any

import pyarrow as pa

from site_builder.output.folder import Folder
from site_builder.problems import Place, Stop

Job = Callable[[Folder], Any]
"""Must survive pickling: a functools.partial of a module's function, say. It may raise Stop."""
Outcome = Future[tuple[Any, dict[str, int]]]
"""What a job returns, and the sizes of the files that it has written."""

# Below this many pages, starting processes takes longer than they save.
WORTH_PROCESSES = 12_000
MOST_WORKERS = 8
_JOBS_AHEAD = 4
"""For each other process: enough to keep it busy while this one does a job."""


def core_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_WORKERS)


def worker_count(pages: int) -> int:
    return core_count() if pages >= WORTH_PROCESSES else 1


def in_groups(weights: Mapping[str, int], enough: int) -> Iterator[list[str]]:
    """The names in their order. A group ends as soon as it weighs enough."""
    group: list[str] = []
    for name in weights:
        group.append(name)
        if sum(weights[member] for member in group) >= enough:
            yield group
            group = []
    if group:
        yield group


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process that starts meanwhile inherits this, so that an early Ctrl+C gets no traceback from it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(modules: Sequence[str]) -> None:
    gc.disable()  # a worker lives for one build, which makes many objects and few cycles
    atexit.register(os._exit, 0)  # the build would wait while Python frees each object
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    pa.set_cpu_count(1)  # every core has a worker, so threads would only wait for each other
    for module in modules:
        importlib.import_module(module)


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        os._exit(1)


def _run(job: Job, folder: Folder) -> tuple[Any, dict[str, int]]:
    return job(folder), folder.sizes


def _run_here(job: Job, folder: Folder) -> Outcome:
    """An error waits for its turn, so that the same one is reported however the jobs were shared out."""
    outcome: Outcome = Future()
    try:
        outcome.set_result(_run(job, folder))
    except Exception as error:
        outcome.set_exception(error)
    return outcome


class Workers:
    """Runs jobs in `count` processes, of which this is one. The others start by importing `modules`.

    With `only_waits`, they are all others. That is for a few long jobs, which must be shared out evenly.
    """

    def __init__(
        self, count: int, modules: Sequence[str], on_progress: Callable[[int], None], only_waits: bool = False
    ) -> None:
        others = count if only_waits and count > 1 else count - 1
        self._most_sent = math.inf if only_waits else _JOBS_AHEAD * others
        self._on_progress = on_progress
        # Spawned everywhere: DuckDB's threads make forking unsafe, and Windows cannot fork at all.
        context = multiprocessing.get_context("spawn")
        self._pool = ProcessPoolExecutor(others, context, _start_worker, (modules,)) if others > 0 else None
        if self._pool:
            with _interrupts_held():
                for _ in range(others):
                    self._pool.submit(os.getpid)  # a pool starts a process only when it has work

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def run(self, jobs: Iterable[Job], folder: Folder) -> list[Any]:
        """What the jobs return, in their order. Takes only a few ahead, so that a large site is never in memory."""
        pending: deque[Outcome] = deque()
        returned = []

        def note(value: Any, sizes: dict[str, int]) -> None:
            returned.append(value)
            folder.sizes.update(sizes)
            self._on_progress(len(folder.sizes))

        try:
            for job in jobs:
                if self._pool and sum(not outcome.done() for outcome in pending) < self._most_sent:
                    pending.append(self._pool.submit(_run, job, folder.for_worker()))
                else:
                    pending.append(_run_here(job, folder.for_worker()))
                while pending and pending[0].done():
                    note(*pending.popleft().result())
            for outcome in pending:
                note(*outcome.result())
        except BrokenProcessPool:
            raise Stop.at(Place("."), "worker_stopped") from None
        return returned
