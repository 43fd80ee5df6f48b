"""What a large study needs of memory, and the refusal of one that does not fit."""

import re
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from click.testing import CliRunner

import gcbook
from gcbook import InputError, cli, memory
from gcbook.study import inventory

OPTIONS = {"tr": 2, "regions_in_rows": False}


def write_study(folder, n_subjects, n_volumes, n_regions):
    rng = np.random.default_rng(0)
    for number in range(n_subjects):
        x = rng.normal(size=(n_volumes, n_regions))
        np.save(folder / f"sub-{number:03}.npy", x + 0.6 * np.roll(x, 1, axis=1))
    return 8 * n_subjects * n_volumes * n_regions


def analyse(folder, **options):
    cohort = gcbook.load_study(folder, **OPTIONS, **options)
    halves = {subject: "ab"[number % 2] for number, subject in enumerate(cohort.subjects)}
    cohort = gcbook.Cohort(cohort.series, 2, cohort.participants, halves, runs=cohort.runs)
    comparison = gcbook.compare_networks(cohort, n_permutations=100, seed=0)
    gcbook.network_control(comparison.cohort, seed=0)


def peak_bytes(folder, **options):
    analyse(folder, subjects=[f"sub-{number:03}" for number in range(8)], **options)  # imports
    peaks = []
    for _ in range(2):  # All that the process allocates is traced, but only the study's recurs.
        tracemalloc.start()
        try:
            analyse(folder, **options)
            peaks.append(tracemalloc.get_traced_memory()[1])
        finally:
            tracemalloc.stop()
    return min(peaks)


@pytest.mark.filterwarnings("ignore::gcbook.InputWarning")
@pytest.mark.parametrize("left_out", [None, ["3"]])
def test_long_runs_are_held_once(tmp_path, monkeypatch, left_out):
    monkeypatch.setenv("GCBOOK_THREADS", "2")
    series = write_study(tmp_path, 60, 3000, 12)  # so many that scratch arrays count for little
    assert series < peak_bytes(tmp_path, exclude_regions=left_out) < 1.6 * series


@pytest.mark.filterwarnings("ignore::gcbook.InputWarning")
def test_many_subjects_take_no_more_than_the_refusal_counts_on(tmp_path, monkeypatch):
    monkeypatch.setenv("GCBOOK_THREADS", "1")
    series = write_study(tmp_path, 150, 40, 100)
    matrices = 100**2 * (memory._BYTES_A_SCAN * 150 + memory._BYTES_ONCE)
    assert 0.5 * matrices < peak_bytes(tmp_path) - series < 1.2 * matrices


@pytest.fixture
def too_large(tmp_path, monkeypatch):
    """300 subjects of 600 regions need 1.9 GiB, and 1 GiB is free."""
    monkeypatch.setenv("GCBOOK_THREADS", "2")
    write_study(tmp_path, 1, 200, 600)
    for number in range(1, 300):
        (tmp_path / f"sub-{number:03}.npy").hardlink_to(tmp_path / "sub-000.npy")
    monkeypatch.setattr(memory, "available_memory", lambda: memory.GIB)
    return tmp_path


@pytest.mark.parametrize("command", ["check network", "run network -o {}/out"])
def test_a_study_that_does_not_fit_is_refused_unread(too_large, monkeypatch, command):
    monkeypatch.setattr(inventory, "_read", lambda *_: pytest.fail("The study was read."))
    given = f"-p data {too_large} -p tr 2 -p regions_in_rows false"
    result = CliRunner().invoke(cli.main, f"{command.format(too_large)} {given}")
    assert result.exit_code == 1
    assert "300 scans of 600 regions need about 1.9 GiB" in result.output
    found = re.search(r"(\d+) of the scans would fit.* (\d+) regions would fit", result.output)
    scans, regions = map(int, found.groups())
    memory.check_room(scans, 600, 200), memory.check_room(300, regions, 200)
    for larger in (2 * scans, 600), (300, regions + 50):
        with pytest.raises(InputError, match="would fit"):
            memory.check_room(*larger, 200)


@pytest.mark.filterwarnings("ignore::gcbook.InputWarning")
def test_only_the_chosen_subjects_count(too_large):
    cohort = gcbook.load_study(too_large, for_network=True, subjects=["sub-000"], **OPTIONS)
    assert len(cohort.regions) == 600


def test_only_the_chosen_regions_count(too_large, monkeypatch):
    monkeypatch.setattr(inventory, "_read", lambda *_: 1 / 0)
    with pytest.raises(InputError, match="300 scans of 598 regions"):
        gcbook.load_study(too_large, for_network=True, exclude_regions=["3", "4"], **OPTIONS)
    with pytest.raises(ZeroDivisionError):
        gcbook.load_study(too_large, for_network=True, regions=["3", "4"], **OPTIONS)


def test_long_runs_need_room_for_each_thread(monkeypatch):
    monkeypatch.setattr(memory, "available_memory", lambda: 5 * memory.GIB)
    monkeypatch.setenv("GCBOOK_THREADS", "2")
    memory.check_room(200, 360, 4800)
    monkeypatch.setenv("GCBOOK_THREADS", "16")
    with pytest.raises(InputError, match="would fit"):
        memory.check_room(200, 360, 4800)


def test_series_in_python_are_refused_too(too_large):
    with pytest.raises(InputError, match="300 scans of 600 regions"):
        gcbook.directed_network([np.load(too_large / "sub-000.npy")[:20]] * 300)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce it")
def test_a_ulimit_binds():
    code = (
        "import psutil, gcbook.memory as m; own = psutil.Process(); "
        "own.rlimit(psutil.RLIMIT_AS, (own.memory_info().vms + 10**8,) * 2); "
        "print(m.available_memory())"
    )
    free = int(subprocess.check_output([sys.executable, "-c", code]))
    assert free == pytest.approx(10**8, rel=0.1)
