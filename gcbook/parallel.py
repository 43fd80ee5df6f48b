"""Threads, progress bars and random streams for long work."""

import ctypes
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from multiprocessing import get_context
from threading import local
from typing import TYPE_CHECKING, Any, TextIO, TypeVar

import numpy as np
import psutil
from threadpoolctl import ThreadpoolController
from tqdm import tqdm

from gcbook.arguments import check_count

if TYPE_CHECKING:
    from gcbook.series import Series

Item = TypeVar("Item")
Result = TypeVar("Result")

# "PROCESS:DESCRIPTOR", by which a notebook's kernel reaches the stderr of the command that runs it.
# Any other process that finds this variable set shows no progress.
TERMINAL_VARIABLE = "GCBOOK_TERMINAL"

_SECONDS_A_LINE = 10
_ON_PARENTS_DEATH = 1  # Linux's PR_SET_PDEATHSIG
_LARGEST_COPY = 1.5 * 2**30  # bytes; a scheduler may count the shared pages of a copy twice
_WORTH_A_THREAD = 30_000  # values in a series; with fewer, threads only wait for each other

_thread = local()


def n_workers() -> int:
    """The cores this process may use, or `GCBOOK_THREADS` if it is set."""
    if chosen := _setting("GCBOOK_THREADS"):
        return chosen
    from joblib import cpu_count  # slow to load

    return int(cpu_count())


def patience(usual: int) -> int:
    """The seconds to wait for a kernel or a worker to start: `GCBOOK_WAIT` if it is set."""
    return _setting("GCBOOK_WAIT") or usual


def _setting(name: str) -> int | None:
    chosen = os.environ.get(name)
    return check_count(int(chosen) if chosen.isdigit() else chosen, name) if chosen else None


def progress(items: Iterable[Item], title: str | None, total: int | None = None) -> Iterator[Item]:
    """Iterate, and show how far long work has come: on a terminal, in a log or in live Jupyter."""
    stream = _progress_stream() if title and not getattr(_thread, "is_worker", False) else None
    yield from tqdm(items, title, total, **progress_style(stream)) if stream else items


def _progress_stream() -> TextIO | None:
    process, _, descriptor = os.environ.get(TERMINAL_VARIABLE, "").partition(":")
    if process == str(os.getpid()):
        return os.fdopen(int(descriptor), "w", closefd=False)
    # A notebook that nobody watches would save the progress among its outputs.
    unwatched = _is_notebook(sys.stderr) and "JPY_SESSION_NAME" not in os.environ
    return None if process or unwatched else sys.stderr


def _is_notebook(stream: TextIO) -> bool:
    return type(stream).__module__.startswith("ipykernel")


def progress_style(stream: TextIO) -> dict[str, Any]:
    """tqdm's options: a bar after 2 s where it can be redrawn, and else a line every 10 s."""
    if stream.isatty() or _is_notebook(stream):
        return {"file": stream, "leave": False, "delay": 2}
    line = "{desc}: {n_fmt} of {total_fmt} after {elapsed}"
    pace = {"delay": _SECONDS_A_LINE, "mininterval": _SECONDS_A_LINE, "miniters": 1}
    return {"file": _Lines(stream), "leave": False, "position": 0, "bar_format": line, **pace}


class _Lines:
    """Writes each redrawing of a bar as a line of its own."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> None:
        if text.strip():
            with suppress(OSError):  # a full disk or a closed pipe must not stop the work
                self._stream.write(text.strip() + "\n")
                self._stream.flush()


def tiles(count: int, size: int = 256) -> list[slice]:
    """Cut range(count) into consecutive slices. By default a tile's products stay in the cache."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


def thread_map(
    function: Callable[[Item], Result], items: Sequence[Item], title: str | None = None
) -> list[Result]:
    """Map in order over all cores, with one BLAS thread each. Nested calls run serially."""
    workers = min(n_workers(), len(items))
    if workers <= 1 or getattr(_thread, "is_worker", False):
        return [function(item) for item in progress(items, title)]
    pool = ThreadPoolExecutor(workers, initializer=lambda: setattr(_thread, "is_worker", True))
    with _native_pools().limit(limits=1):
        try:
            return list(progress(pool.map(function, items), title, len(items)))
        finally:
            pool.shutdown(cancel_futures=True)


def subject_map(
    function: Callable[["Series"], Result], subjects: Sequence["Series"], title: str | None = None
) -> list[Result]:
    """`thread_map` if the series are large enough to gain by it. Each is fetched in its turn."""
    if not subjects or (first := subjects[0]).n_volumes * first.n_variables < _WORTH_A_THREAD:
        return [function(series) for series in progress(subjects, title)]
    return thread_map(lambda at: function(subjects[at]), range(len(subjects)), title)


def process_map(
    function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]], title: str | None = None
) -> list[Result]:
    """Like `thread_map`, for many small NumPy calls that hold the GIL. A task is the arguments."""
    from joblib import Parallel, delayed

    pool = Parallel(min(n_workers(), len(tasks)), return_as="generator")
    calls = (delayed(_as_worker)(function, arguments) for arguments in tasks)
    return list(progress(pool(calls), title, len(tasks)))


def parallel_map(
    function: Callable[[Item], Result], items: Iterable[Item], *, processes: bool = False
) -> list[Result]:
    """`[function(item) for item in items]` on all cores, with a progress bar.

    Threads suit large arrays, and `processes` many small ones. For a result that does not depend
    on the cores, give each item its own generator: `np.random.default_rng(seed).spawn(n)`.
    """
    items = list(items)
    if processes and items:
        return process_map(function, [(item,) for item in items], "Working")
    return thread_map(function, items, "Working")


def in_background(work: Callable[[], Result], fork: bool) -> Callable[[], Result]:
    """Start `work` in a copy of this process, if there is a core for it, or else do it now.

    The function that is returned waits for the result. `work` must not need other threads.
    """
    is_small = psutil.Process().memory_info().rss < _LARGEST_COPY
    if fork and is_small and sys.platform == "linux" and n_workers() > 1:
        with suppress(OSError), warnings.catch_warnings(action="ignore"):  # of those threads
            pool = ProcessPoolExecutor(1, get_context("fork"), setattr, (_thread, "work", work))
            future = pool.submit(_inherited_work)
            pool.shutdown(wait=False)
            return future.result
    result = work()
    return lambda: result


def _inherited_work() -> Any:
    ctypes.CDLL(None).prctl(_ON_PARENTS_DEATH, signal.SIGKILL)  # or it would wait for ever
    return _thread.work()


def _as_worker(function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    before, _thread.is_worker = getattr(_thread, "is_worker", False), True
    try:
        return function(*arguments)
    finally:
        _thread.is_worker = before


@cache
def _native_pools() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS, so that it is found too)

    return ThreadpoolController()


def generator(seed: Any) -> np.random.Generator:
    """A generator from None, a whole number or another generator."""
    if seed is not None and not isinstance(seed, np.random.Generator | np.random.SeedSequence):
        seed = check_count(seed, "seed", minimum=0)
    return np.random.default_rng(seed)


def streams(seed: Any, n: int) -> list[np.random.Generator]:
    """One independent generator a task, so a result does not depend on the number of workers."""
    return generator(seed).spawn(n)
