"""The package as users install and import it."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gcbook

ROOT = Path(__file__).parents[1]


def python(*words, **options):
    done = subprocess.run(
        [sys.executable, *map(str, words)], capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(requirement, site):
    python("-m", "pip", "install", "--no-deps", "--no-build-isolation", "-t", site, requirement)
    return {**os.environ, "PYTHONPATH": str(site)}


def test_the_public_functions_load_no_heavy_library():
    code = "from gcbook import *; import sys; print(*sys.modules)"
    assert {"nilearn", "matplotlib", "dask"}.isdisjoint(python("-c", code).split())


def test_the_reference_documents_every_public_name():
    documented = re.findall(r":: gcbook\.(\w+)", (ROOT / "book/api.md").read_text(encoding="utf-8"))
    assert set(gcbook.__all__) <= set(documented)


def test_the_readmes_map_names_every_folder_and_no_other():
    named = set(re.findall(r"`(gcbook/\w+)/`", (ROOT / "README.md").read_text(encoding="utf-8")))
    assert named == {f"gcbook/{path.parent.name}" for path in ROOT.glob("gcbook/*/__init__.py")}


def test_the_version_is_the_same_everywhere():
    assert f'version = "{gcbook.__version__}"' in (ROOT / "pyproject.toml").read_text()
    assert f"version: {gcbook.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_the_primers_example_finds_its_link(capsys):
    example = re.search("```python\n(.*?)```", (ROOT / "book/primer.md").read_text("utf-8"), re.S)[
        1
    ]
    namespace = {}
    exec(example, namespace)
    p = gcbook.granger(namespace["x"]).p
    assert p[0, 1] < 0.001 < p[1, 0] and "p_fdr" in capsys.readouterr().out


def test_a_wheel_builds_the_book_and_runs_a_study_without_touching_its_own_files(tmp_path):
    site, work = tmp_path / "site", tmp_path / "work"
    python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    environment = install(next(tmp_path.glob("*.whl")), site)
    work.mkdir()
    for number, x in enumerate(np.random.default_rng(0).normal(size=(4, 150, 3))):
        pd.DataFrame(x, columns=list("abc")).to_csv(work / f"sub-{number}.csv", index=False)

    def state():
        return {path: path.stat().st_mtime_ns for path in site.rglob("*")}

    before = state()
    assert not any("_build" in path.parts for path in before)
    study = "-p data sub-*.csv -p tr 2 -p simulations false -p n_surrogates 39 -o out"
    for command in ("build --no-execute", f"run sampling {study}"):
        python("-m", "gcbook", *command.split(), cwd=work, env=environment)
    assert "scorecard" in (work / "gcbook_build/html/index.html").read_text(encoding="utf-8")
    assert len(gcbook.load_results(work / "out").record["inputs"]) == 4
    assert state() == before


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_an_install_from_a_git_url_carries_the_book(tmp_path):
    environment = install(f"git+{ROOT.as_uri()}", tmp_path / "site")
    assert "hcp7" in python("-m", "gcbook", "data", "list", cwd=tmp_path, env=environment)
    for name in ("book/_toc.yml", "notebooks/validity.ipynb", "notebooks/validity.full.yml"):
        assert (tmp_path / "site/gcbook/_resources" / name).is_file()
