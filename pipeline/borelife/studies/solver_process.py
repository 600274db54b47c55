"""A solve in a process of its own, so that a crash or a hang of the mesher costs nothing else.

multiprocessing would run the user's script again in each worker, and cannot stop a single one.
"""

import logging
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from borelife.basics.errors import InputError
from borelife.basics.memory import keep_memory
from borelife.basics.progress import COMPILING, say_compiling
from borelife.basics.sent import DISK
from borelife.case.case import Case
from borelife.reuse import stored_or_solved
from borelife.studies.journal import release

if TYPE_CHECKING:
    from borelife.hotspots.spot import Gauge, Survey

    Solved = list[Survey] | str  # one for each gauge, or why there are none

_TO_COMPILE = 120  # seconds beyond the timeout, for a solve that has to
_THREAD_SETTINGS = "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"


class SolverProcess:
    """It is started when first needed, and again after it has died. One thread uses it at a time."""

    def __init__(self, threads: int) -> None:
        self._environment = os.environ | dict.fromkeys(_THREAD_SETTINGS, str(threads))
        self._environment |= {"OPENBLAS_THREAD_TIMEOUT": "12", "PYTHONPATH": os.pathsep.join(map(str, sys.path))}
        self._child: subprocess.Popen[bytes] | None = None
        self._lock, self._closed = threading.Lock(), False

    def solve(self, case: Case, gauges: Sequence["Gauge"], timeout: float) -> "Solved":
        child, late = self._running(), threading.Event()
        assert child.stdin and child.stdout

        def give_up() -> None:
            late.set()
            child.kill()

        timer = threading.Timer(timeout, give_up)
        timer.start()
        try:
            pickle.dump((case, gauges), child.stdin)
            child.stdin.flush()
            while (solved := pickle.load(child.stdout)) is None:
                say_compiling()
                timer.cancel()
                (timer := threading.Timer(timeout + _TO_COMPILE, give_up)).start()
            return solved
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            _stop(child)
            if late.is_set():
                return f"the solve was stopped after {timeout:g} s. Raise --timeout, or lower mesh.accuracy."
            return f"the mesher or solver crashed (status {child.returncode}). If memory ran out, use fewer --workers."
        finally:
            timer.cancel()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._child:
                _stop(self._child)

    def _running(self) -> "subprocess.Popen[bytes]":
        with self._lock:
            if self._closed:
                raise RuntimeError("the study has ended")
            if self._child is None or self._child.poll() is not None:
                self._child = subprocess.Popen(
                    [sys.executable, "-P", "-m", __name__],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=self._environment,
                )
            return self._child


def solve_once(
    case: Case, gauges: Sequence["Gauge"], timeout: float, version: str, files: Mapping[str, bytes]
) -> "Solved":
    """For a worker on another machine, which may have another release. `files` are the part's, its own first."""
    if version != release():
        return f"the worker has borelife {release()}, not {version}. Install the same on every machine."
    process = SolverProcess(threads=1)
    with tempfile.TemporaryDirectory() as scratch, closing(process):
        folder = str(Path(scratch, DISK))
        for name, content in files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(content)
        if files:
            moved: dict[str, Any] = {"path": str(Path(folder, next(iter(files))))}
            case = replace(case, part=replace(case.part, **moved))
        solved = process.solve(case, gauges, timeout)
        return solved.replace(folder, "") if isinstance(solved, str) else solved


def reason(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory. Use fewer --workers, or lower mesh.accuracy."
    return str(error) if isinstance(error, InputError | RuntimeError) else f"{type(error).__name__}: {error}"


def _stop(child: "subprocess.Popen[bytes]") -> None:
    child.kill()
    child.wait()
    for pipe in filter(None, (child.stdin, child.stdout)):
        with suppress(OSError):
            pipe.close()


def _serve() -> None:
    keep_memory()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library's chatter must not get between the answers
    # On Windows, a library that looks at standard input while it loads hangs as long as a thread waits on that pipe
    # (NumPy's issue 24290). So those known for it load first, and the later ones find no pipe there.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    for library in "numpy", "scipy.linalg":
        import_module(library)
    cases: queue.SimpleQueue[tuple[Case, Sequence[Gauge]]] = queue.SimpleQueue()

    def listen() -> None:
        """Also during a solve, so that this process never outlives its parent."""
        try:
            while True:
                cases.put(pickle.load(questions))
        finally:
            os._exit(0)

    def answer(solved: "Solved | None") -> None:
        """None, ahead of the real one, says that it is compiling."""
        pickle.dump(solved, answers)
        answers.flush()

    (relay := logging.Handler()).emit = lambda record: answer(None)  # type: ignore[method-assign]
    logging.getLogger(COMPILING).addHandler(relay)
    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            solved: Solved = stored_or_solved(*cases.get(), field_is="unwanted")[1]
        except Exception as error:
            solved = reason(error)
        answer(solved)


if __name__ == "__main__":
    _serve()
