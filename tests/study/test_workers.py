import os
import shutil
import subprocess
import sys
import weakref
from contextlib import ExitStack
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

import dask
import numpy as np
import pandas as pd
import pytest
from distributed import LocalCluster
from numpy.testing import assert_equal
from pydantic import BaseModel

from gcbook.errors import InputError, InputWarning
from gcbook.study.workers import run_cohort
from gcbook.study.workers.fingerprint import fingerprint
from tests.cohort_subjects import calls, density_maps, moments

DASK_WITHOUT = (
    "import sys; sys.modules[sys.argv.pop(1)] = None; from dask.__main__ import main; main()"
)

# The package has a function of the same name.
fingerprint_module = import_module("gcbook.study.workers.fingerprint")


@pytest.fixture
def subjects(tmp_path):
    paths = {f"sub-{number}": tmp_path / f"{number}.npy" for number in (3, 1, 2, 0)}
    for seed, path in enumerate(paths.values()):
        np.save(path, np.random.default_rng(seed).normal(size=(60, 30)))
    return {name: {"path": path} for name, path in paths.items()}


@pytest.fixture
def run(subjects, tmp_path):
    def run_subjects(function=density_maps, **options):
        return run_cohort(function, subjects, cache=tmp_path / "cache", **options)

    return run_subjects


@pytest.fixture(scope="module")
def cluster():
    forked = {"distributed.worker.multiprocessing-method": "forkserver"}  # quick to replace
    with (
        dask.config.set(forked),
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "allowed_failures": 1},
            worker_dashboard_address=None,
            silence_logs=100,
        ) as running,
    ):
        yield running


def call_counts(subjects):
    return [len(calls(arguments["path"])) for arguments in subjects.values()]


def assert_right(cohort, subjects, but=(), function=density_maps):
    expected = {name: function(subjects[name]["path"]) for name in subjects if name not in but}
    assert list(cohort.results) == list(expected)
    assert list(cohort.failures) == list(but)
    assert_equal(dict(cohort.results), expected)


def test_an_interrupted_run_resumes_where_it_stopped(run, subjects):
    subjects["sub-2"]["fault"] = "interrupt"
    with pytest.raises(KeyboardInterrupt):
        run()
    cohort = run()
    assert cohort.reused == ("sub-3", "sub-1")
    assert call_counts(subjects) == [1, 1, 2, 1]
    assert_right(cohort, subjects)


def test_content_parameters_and_code_decide_what_is_reused(run, subjects, tmp_path, monkeypatch):
    run()
    subjects["sub-3"]["path"] = subjects["sub-3"]["path"].rename(tmp_path / "moved.npy")
    np.save(subjects["sub-1"]["path"], np.load(subjects["sub-1"]["path"])[::-1])
    subjects["sub-2"]["alpha"] = 0.01
    assert run().reused == ("sub-3", "sub-0")
    monkeypatch.setattr(fingerprint_module, "code_version", lambda: {"gcbook": "newer"})
    assert run().reused == ()


@pytest.mark.parametrize(("file", "kept"), [("plot/brain.py", True), ("voxels/subject.py", False)])
def test_only_code_that_computes_is_part_of_the_key(file, kept, tmp_path, monkeypatch):
    (tmp_path / file).parent.mkdir()
    monkeypatch.setattr("gcbook.__file__", str(tmp_path / "__init__.py"))
    versions = set()
    for text in ("before", "after"):
        (tmp_path / file).write_text(text)
        versions.add(fingerprint_module.code_version.__wrapped__()["gcbook"])
    assert (len(versions) == 1) == kept


def test_damaged_and_pickled_entries_are_recomputed(run, subjects, tmp_path):
    run()
    truncated, flipped, pickled, _ = (tmp_path / "cache").iterdir()
    truncated.write_bytes(truncated.read_bytes()[:300])
    flipped.write_bytes(flipped.read_bytes().replace(b"(30,)", b"(20,)"))
    np.savez(pickled, cautions=[], **{"result.outgoing": np.array([{}])})
    cohort = run()
    assert len(cohort.reused) == 1
    assert_right(cohort, subjects)
    shutil.rmtree(tmp_path / "cache")
    with pytest.raises(InputError, match=r"result of sub-1 .* Run again"):
        cohort.results["sub-1"]
    assert run().reused == ()


@pytest.mark.parametrize("threads", [False, True])
def test_bad_subjects_are_named_and_cost_no_finished_work(run, subjects, threads, monkeypatch):
    monkeypatch.setenv("GCBOOK_THREADS", "2")
    np.save(subjects["sub-3"]["path"], np.full((60, 30), np.nan))
    subjects["sub-1"]["path"].unlink()
    subjects["sub-2"]["path"].write_bytes(b"")
    cohort = run(threads=threads)
    assert_right(cohort, subjects, but=["sub-3", "sub-1", "sub-2"])
    assert "Repair NaN" in cohort.failures["sub-3"]
    assert "1.npy: No such file" in cohort.failures["sub-1"]
    assert "EOFError" in cohort.failures["sub-2"]
    assert run().reused == ("sub-0",)


def test_cautions_name_their_subject_also_from_the_cache(run, subjects):
    subjects["sub-1"]["fault"] = "warn"
    for _ in range(2):
        with pytest.warns(InputWarning, match=r"^sub-1: It moved\.$"):
            run()
    assert call_counts(subjects) == [1] * 4


def test_finished_results_are_not_held_in_memory(tmp_path):
    made = []

    def count_alive(number):
        array = np.full(3, number)
        made.append(weakref.ref(array))
        return {"array": array, "alive": sum(ref() is not None for ref in made)}

    cohort = run_cohort(count_alive, {str(n): {"number": n} for n in range(20)}, cache=tmp_path)
    assert max(result["alive"] for result in cohort.results.values()) <= 2


def test_local_processes_agree_and_outlive_a_subject_that_kills_one(run, subjects):
    subjects["sub-0"]["fault"] = "die"
    cohort = run(moments, jobs=2)
    assert "worker died" in cohort.failures["sub-0"]
    assert_right(cohort, subjects, but=["sub-0"], function=moments)


def test_a_cluster_agrees_with_a_local_run_when_a_worker_is_killed(run, subjects, cluster):
    subjects["sub-1"]["fault"] = "die once"
    cohort = run(moments, scheduler=cluster.scheduler_address)
    killed, successor = calls(subjects["sub-1"]["path"])
    assert killed != successor
    assert_right(cohort, subjects, function=moments)
    assert run(moments).reused == tuple(subjects)


def test_a_subject_that_kills_every_worker_is_named(run, subjects, cluster):
    subjects["sub-3"]["fault"] = "die"
    cohort = run(moments, scheduler=cluster.scheduler_address)
    assert "worker died" in cohort.failures["sub-3"]
    assert_right(cohort, subjects, but=["sub-3"], function=moments)


def test_a_worker_with_another_version_is_refused(run, cluster, monkeypatch):
    monkeypatch.setitem(fingerprint_module.code_version(), "gcbook", "9.0")
    with pytest.raises(InputError, match=r"cannot run gcbook .* it has gcbook \d.*, not 9\.0"):
        run(moments, scheduler=cluster.scheduler_address)


def test_a_cluster_that_lacks_something_says_what(run, subjects, tmp_path, monkeypatch):
    def start(stack, without, *words):
        command = [sys.executable, "-c", DASK_WITHOUT, without, *words, "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        stack.callback(process.kill)
        ready = "Scheduler at" if words[0] == "scheduler" else "Registered to"
        return next(line for line in process.stderr if ready in line).split()[-1]

    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))
    monkeypatch.setenv("GCBOOK_WAIT", "1")
    with ExitStack() as stack:
        address = start(stack, "gcbook", "scheduler", "--port", "0")
        with pytest.raises(InputError, match="has had no worker for 1 s.* GCBOOK_WAIT"):
            run(scheduler=address)
        for module in "gcbook", "numba":
            with ExitStack() as worker, pytest.raises(InputError, match=f"Error: .*{module}"):
                start(worker, module, "worker", address, "--no-nanny")
                run(scheduler=address)
        start(stack, "nothing", "worker", address, "--no-nanny")
        assert_right(run(scheduler=address), subjects)  # The scheduler needs no gcbook.


def test_an_unusable_scheduler_address_is_refused(run):
    with pytest.raises(InputError, match="Cannot reach a Dask scheduler at 'tpc://"):
        run(scheduler="tpc://127.0.0.1")


@dataclass
class Scan:
    tr: float


class Cleaning(BaseModel):
    band: tuple[float, float]


def test_different_arguments_have_different_keys():
    values = [
        *(None, "None", 1, "1", 1.5, True, ["a", "b"], ["ab"], [["a"], "b"], {"a": "b"}),
        *(np.zeros(4), np.zeros((2, 2)), np.zeros(4, int), np.eye(2), Path(__file__), __file__),
        *(pd.DataFrame({name: [value]}) for name in "ab" for value in (1.0, np.nan, "x")),
        *(Scan(1), Scan(2), Cleaning(band=(0, 1)), Cleaning(band=(0, 2))),
    ]
    assert len({fingerprint(density_maps, {"x": value}) for value in values}) == len(values)
    with pytest.raises(TypeError, match="cannot be part of a cache key"):
        fingerprint(density_maps, {"x": object()})
