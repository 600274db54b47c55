"""Where the solves run: in processes on this machine, or on a Dask cluster. Only cases and hot spots travel."""

import os
import queue
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from borelife.basics.sent import place_on_disk
from borelife.case.case import Case
from borelife.case.keys import Number, Whole, text
from borelife.case.table import Table, refuse
from borelife.reuse import input_files
from borelife.studies.journal import release
from borelife.studies.solver_process import SolverProcess, solve_once
from borelife.studies.timeout import TIMEOUT

if TYPE_CHECKING:
    from borelife.hotspots.spot import Gauge
    from borelife.studies.solver_process import Solved

Submit = Callable[[Case, Sequence["Gauge"]], "Future[Solved]"]

_BYTES_FOR_A_SOLVE = 3e9


@dataclass(frozen=True, kw_only=True)
class Resources(Table):
    _name = "--"

    workers: Annotated[int | None, Whole(1, 1024)] = None
    scheduler: Annotated[str | None, text] = None
    timeout: Annotated[float, Number(above=0, most=1e6)] = TIMEOUT

    def _check(self) -> None:
        if self.workers is not None and self.scheduler is not None:
            refuse("--workers", "counts processes on this machine, but --scheduler uses the cluster's. Keep one.")

    def pool(self, solves: int) -> AbstractContextManager[Submit]:
        if self.scheduler is not None:
            return _cluster(self.scheduler, self.timeout)
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        workers = max(1, min(self.workers or min(cores, _solves_in_memory()), solves))
        return _processes(workers, max(1, cores // workers), self.timeout)


def _solves_in_memory() -> int:
    try:
        return int(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / _BYTES_FOR_A_SOLVE)
    except (AttributeError, ValueError):  # Windows does not tell
        return 4


@contextmanager
def _processes(workers: int, threads: int, timeout: float) -> Iterator[Submit]:
    processes = [SolverProcess(threads) for _ in range(workers)]
    idle: queue.SimpleQueue[SolverProcess] = queue.SimpleQueue()
    for process in processes:
        idle.put(process)

    def solve(case: Case, gauges: Sequence["Gauge"]) -> "Solved":
        process = idle.get()
        try:
            return process.solve(case, gauges, timeout)
        finally:
            idle.put(process)

    executor = ThreadPoolExecutor(workers)
    try:
        yield lambda case, gauges: executor.submit(solve, case, gauges)
    finally:
        executor.shutdown(wait=False, cancel_futures=True)
        for process in processes:
            process.close()


@contextmanager
def _cluster(address: str, timeout: float) -> Iterator[Submit]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        refuse("--scheduler", "needs Dask. Install it here and on the workers, with borelife's extra `dask`.")
    try:
        client = Client(address, timeout=20, set_as_default=False)
    except (OSError, ValueError) as error:
        refuse("--scheduler", f"no Dask scheduler answers at {address!r} ({error}). Check the address and its port.")

    @cache
    def sent(*files: Path) -> object:
        """By their whole paths, since one may name another through any folder above it."""
        contents = {place_on_disk(str(file.absolute())): file.read_bytes() for file in files}
        with warnings.catch_warnings(action="ignore"):  # Dask advises scattering, but that data dies with its worker
            return client.submit(dict, contents, pure=False)

    def submit(case: Case, gauges: Sequence["Gauge"]) -> "Future[Solved]":
        outcome: Future[Solved] = Future()
        remote = client.submit(solve_once, case, gauges, timeout, release(), sent(*input_files(case)), pure=False)

        def deliver(_: object) -> None:
            try:
                outcome.set_result(remote.result())
            except KilledWorker:
                outcome.set_result("several workers died while solving this design. Give them more memory.")
            except BaseException as error:
                lost = f"the cluster failed ({type(error).__name__}: {error}). Is borelife installed on every worker?"
                outcome.set_exception(RuntimeError(f"{lost} What was finished is kept: run the command again."))

        remote.add_done_callback(deliver)
        return outcome

    with client:
        yield submit
