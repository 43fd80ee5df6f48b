import gc
import os
from functools import partial
from pathlib import Path

import pytest
from hypothesis import settings

from tests.quick import FILES as QUICK

pytest_plugins = ["tests.studies"]

settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")

# These take longest, so they start first, and the workers finish together on short files.
LONGEST = ("notebooks/", "tests/chapters/", "tests/test_book.py")


def pytest_configure(config):
    gc.set_threshold(50_000)  # as in gcbook/runner/launch.py
    if config.getoption("numprocesses", None):  # idle BLAS threads would slow the other workers
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        config.option.loadscopereorder = False  # or files start by their number of tests


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path in QUICK and "mirror" not in item.fixturenames:
            item.add_marker("quick")
    items.sort(key=lambda item: not item.nodeid.startswith(LONGEST))


@pytest.fixture(scope="session")
def mirror():
    """The local copy of the data that PyPI does not ship."""
    folder = os.environ.get("GCBOOK_DATA_MIRROR")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs real data: set GCBOOK_DATA_MIRROR to a local data mirror")
    return Path(folder).resolve()


@pytest.fixture
def run_chapter(tmp_path_factory, monkeypatch):
    """Run a chapter, or an excerpt, as `gcbook run` does but without a kernel; load the results."""
    import nbformat

    from gcbook import load_results
    from gcbook.runner import run
    from tests.executing import execute_here

    def run_and_load(chapter, parameter_file=None, save_figures=False, **parameters):
        folder = tmp_path_factory.mktemp("run")
        if not isinstance(chapter, str):
            nbformat.write(chapter, folder / "copy.ipynb")
            chapter = str(folder / "copy.ipynb")
        monkeypatch.setattr(run, "execute", partial(execute_here, save_figures=save_figures))
        run.run(chapter, folder / "out", parameters, parameter_file)
        return load_results(folder / "out")

    return run_and_load


@pytest.fixture
def shrink(monkeypatch):
    """Have some of `gcbook.datasets` give only their first subjects or regions."""
    from gcbook import datasets

    def first(load, n_subjects, n_regions, *args, **options):
        cohort = load(*args, **options)
        return cohort.select(cohort.subjects[:n_subjects], n_regions and cohort.regions[:n_regions])

    def replace(*names, n_subjects=None, n_regions=None):
        for name in names:
            smaller = partial(first, getattr(datasets, name), n_subjects, n_regions)
            monkeypatch.setattr(datasets, name, smaller)

    return replace
