import os
from pathlib import Path

import pytest
from hypothesis import settings

pytest_plugins = ["tests.studies"]

settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


def pytest_configure(config):
    if config.getoption("numprocesses", None):  # idle BLAS threads would slow the other workers
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def mirror():
    """The local copy of the data that PyPI does not ship."""
    folder = os.environ.get("GCBOOK_DATA_MIRROR")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs real data: set GCBOOK_DATA_MIRROR to a local data mirror")
    return Path(folder).resolve()


@pytest.fixture
def run_chapter(tmp_path_factory):
    """Run a chapter as `gcbook run` does, and load what it saved."""
    from gcbook import load_results
    from gcbook.runner.run import run

    def run_and_load(name, parameter_file=None, **parameters):
        output = tmp_path_factory.mktemp(Path(name).stem) / "out"
        run(name, output, parameters, parameter_file)
        return load_results(output)

    return run_and_load
