"""Run one function on every subject, here or on a cluster, and cache each result."""

import traceback
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from threading import RLock
from typing import Any

import numpy as np

from gcbook.arguments import check_count
from gcbook.errors import InputError, InputWarning, listing
from gcbook.io.files import collected_cautions
from gcbook.parallel import progress, thread_map
from gcbook.paths import cache_dir
from gcbook.study.workers.cache import Entry, StoredResults, read_entry, write_entry
from gcbook.study.workers.executors import completed
from gcbook.study.workers.fingerprint import code_version, fingerprint

SubjectFunction = Callable[..., Mapping[str, Any]]

# A subject uses all of a worker's cores, and its warnings are caught for the whole process.
_ONE_AT_A_TIME = RLock()
_LOST = (
    "Its worker died, also when it ran alone. The usual cause is too little memory: give each "
    "worker more, or use a stricter threshold."
)


@dataclass(frozen=True, eq=False)
class CohortRun:
    """The subjects that finished, why the others did not, and which came from the cache."""

    results: StoredResults
    failures: dict[str, str]
    reused: tuple[str, ...]

    def complete(self) -> StoredResults:
        """The results, or a refusal that names the subjects who failed."""
        if not self.failures:
            return self.results
        reasons = [f"Subject {name}: {why}" for name, why in list(self.failures.items())[:5]]
        raise InputError(
            f"{len(self.failures)} of {len(self.failures) + len(self.results)} subject(s) could "
            f"not be analysed ({listing(self.failures, 20)}). Mend them, or leave them out with "
            "`exclude_subjects`; finished work is cached.\n" + "\n".join(reasons)
        )


def run_cohort(
    function: SubjectFunction,
    subjects: Mapping[str, Mapping[str, Any]],
    *,
    scheduler: str | None = None,
    jobs: int = 1,
    cache: Path | None = None,
    threads: bool = False,
) -> CohortRun:
    """Call `function(**arguments)` for each subject whose result is not cached yet.

    `function` is defined at module level and returns named arrays, numbers or strings. Files must
    be passed as `Path`, which keys the cache by their content. Subjects run in this process, in
    `jobs` processes, or on the Dask cluster at `scheduler`. A subject that fails is listed in
    `failures` and stops no other. Each `InputWarning` is issued again under its subject's name.
    With `threads`, a function that needs one core and never warns runs on all cores here.
    """
    jobs = check_count(jobs, "jobs")
    folder = cache or cache_dir() / "subjects"
    folder.mkdir(parents=True, exist_ok=True)
    keys, failures = _keys(function, subjects)
    paths = {name: folder / f"{key}.npz" for name, key in keys.items()}
    cautions = {name: entry.cautions for name in paths if (entry := read_entry(paths[name]))}
    reused = tuple(cautions)
    threads = threads and not scheduler and jobs == 1
    tasks = {
        name: _Task(function, subjects[name], key if scheduler else None, alone=not threads)
        for name, key in keys.items()
        if name not in cautions
    }

    def keep(name: str, outcome: Entry | str | None) -> None:
        if isinstance(outcome, Entry):
            write_entry(paths[name], outcome)
            cautions[name] = outcome.cautions
        else:
            failures[name] = outcome or _LOST

    if threads:
        thread_map(lambda name: keep(name, tasks[name]()), list(tasks), "Subjects")
    elif tasks and (scheduler or jobs > 1):
        for name, outcome in progress(completed(tasks, scheduler, jobs), "Subjects", len(tasks)):
            keep(name, outcome)
    else:
        for name in progress(tasks, "Subjects"):
            keep(name, tasks[name]())
    finished = {name: paths[name] for name in subjects if name in cautions}
    for name in finished:
        for caution in cautions[name]:
            warnings.warn(f"{name}: {caution}", InputWarning, stacklevel=2)
    failures = {name: failures[name] for name in subjects if name in failures}
    return CohortRun(StoredResults(finished), failures, reused)


@dataclass(frozen=True, repr=False, eq=False)
class _Task:
    """One subject's call. Another machine must arrive at `key` too, or it has other inputs."""

    function: SubjectFunction
    arguments: Mapping[str, Any]
    key: str | None
    alone: bool
    versions: dict[str, str] = field(default_factory=code_version)

    def __call__(self) -> Entry | str:
        for name, own in code_version().items():
            if self.key and own != self.versions.get(name):
                raise ImportError(f"it has {name} {own}, not {self.versions.get(name)}")
        try:
            if self.key and fingerprint(self.function, self.arguments) != self.key:
                return "The worker finds other files at these paths than this machine does."
            if not self.alone:
                return Entry(self._arrays(), [])
            with _ONE_AT_A_TIME, collected_cautions() as cautions:
                return Entry(self._arrays(), cautions)
        except ImportError:
            raise  # no fault of the subject's
        except Exception as error:
            return _reason(error)

    def _arrays(self) -> dict[str, np.ndarray]:
        arrays = {name: np.asarray(v) for name, v in self.function(**self.arguments).items()}
        for name, array in arrays.items():
            if array.dtype.hasobject:
                raise TypeError(f"The result {name!r} is not an array of numbers or strings.")
        return arrays


def _keys(
    function: SubjectFunction, subjects: Mapping[str, Mapping[str, Any]]
) -> tuple[dict[str, str], dict[str, str]]:
    """Cache keys, and the reason for each subject whose files cannot be read."""
    unreadable = {}

    def key(name: str) -> str | None:
        try:
            return fingerprint(function, subjects[name])
        except OSError as error:
            unreadable[name] = _reason(error)
            return None

    keys = zip(subjects, thread_map(key, list(subjects), "Checking inputs"), strict=True)
    return {name: key for name, key in keys if key is not None}, unreadable


def _reason(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return f"Cannot read {error.filename}: {error.strerror}. Check the path."
    where = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} (in {Path(where.filename).name}, line {where.lineno})"
