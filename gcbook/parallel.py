"""Threads, progress bars and random streams for long work."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from threading import local
from typing import Any, TypeVar

import numpy as np
from joblib import Parallel, cpu_count, delayed
from threadpoolctl import ThreadpoolController
from tqdm import tqdm

from gcbook.checks import check_count

Item = TypeVar("Item")
Result = TypeVar("Result")

# Set by the runner, so that work inside a notebook kernel draws its bar on the user's terminal.
TERMINAL_VARIABLE = "GCBOOK_TERMINAL"

_thread = local()


def n_workers() -> int:
    """The cores this process may use, or `GCBOOK_THREADS` if it is set."""
    chosen = os.environ.get("GCBOOK_THREADS")
    if not chosen:
        return int(cpu_count())
    return check_count(int(chosen) if chosen.isdigit() else chosen, "GCBOOK_THREADS")


def progress(items: Iterable[Item], title: str | None, total: int | None = None) -> Iterator[Item]:
    """Iterate with a bar once the work has taken 2 s, on a terminal or in live Jupyter."""
    if title is None or getattr(_thread, "is_worker", False):
        yield from items
        return
    with ExitStack() as stack:
        terminal = os.environ.get(TERMINAL_VARIABLE)
        stream = stack.enter_context(Path(terminal).open("w")) if terminal else None
        hidden = False if "JPY_SESSION_NAME" in os.environ else None  # None: unless on a terminal
        yield from tqdm(items, title, total, leave=False, file=stream, disable=hidden, delay=2)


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


def process_map(
    function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]], title: str | None = None
) -> list[Result]:
    """Like `thread_map`, for many small NumPy calls that hold the GIL. A task is the arguments."""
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
