"""Run tasks in other processes, local or on a Dask cluster, and survive a worker's death."""

import os
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar

from joblib.externals.loky import ProcessPoolExecutor

from gcbook.errors import InputError
from gcbook.parallel import TERMINAL_VARIABLE, n_workers

Result = TypeVar("Result")
OpenExecutor = Callable[[], AbstractContextManager[Executor]]


@contextmanager
def local_threads() -> Iterator[Executor]:
    """One thread a core."""
    executor = ThreadPoolExecutor(n_workers())
    try:
        yield executor
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def local_processes(jobs: int) -> Iterator[Executor]:
    """`jobs` processes that share this machine's cores evenly."""
    threads = str(max(n_workers() // jobs, 1))
    names = ("GCBOOK_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
    settings = {**dict.fromkeys(names, threads), TERMINAL_VARIABLE: os.devnull}
    executor = ProcessPoolExecutor(jobs, env=settings)
    try:
        yield executor
    finally:
        executor.shutdown(kill_workers=True)


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    """The workers of a running Dask scheduler. Leaving cancels what they have not finished."""
    from distributed import Client

    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {address!r} ({error}). Give the address that "
            "`dask scheduler` printed, or leave `scheduler` out to run on this machine. Finished "
            "subjects stay cached."
        ) from None
    with client:
        yield client.get_executor(pure=False)


def completed(
    open_executor: OpenExecutor, tasks: Mapping[str, Callable[[], Result]]
) -> Iterator[tuple[str, Result | BaseException]]:
    """Each task's name with its result or its error, as they finish.

    A task that kills its worker takes others down with it, so each lost task is run again alone.
    """
    lost = []
    for name, outcome in _attempt(open_executor, tasks):
        if isinstance(outcome, BaseException):
            lost.append(name)
        else:
            yield name, outcome
    for name in lost:
        yield from _attempt(open_executor, {name: tasks[name]})


def _attempt(
    open_executor: OpenExecutor, tasks: Mapping[str, Callable[[], Result]]
) -> Iterator[tuple[str, Result | BaseException]]:
    with open_executor() as executor:
        names = {executor.submit(task): name for name, task in tasks.items()}
        for future in as_completed(names):
            name = names.pop(future)  # lets go of the result once it has been handed on
            if future.cancelled():
                yield name, ConnectionError("the scheduler cancelled it")
            else:
                yield name, future.exception() or future.result()
