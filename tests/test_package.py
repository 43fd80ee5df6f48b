"""The package as users install and import it."""

import re

import pytest

import gcbook
from tests import quick
from tests.installs import ROOT, install, python


def test_the_public_functions_load_no_heavy_library():
    code = "from gcbook import *; import sys; print(*sys.modules)"
    assert {"nilearn", "matplotlib", "dask"}.isdisjoint(python("-c", code).split())


def test_the_reference_documents_every_public_name():
    documented = re.findall(r":: gcbook\.(\w+)", (ROOT / "book/api.md").read_text(encoding="utf-8"))
    assert set(gcbook.__all__) <= set(documented)


def test_the_readmes_map_names_every_folder_and_no_other():
    named = set(re.findall(r"`(gcbook/\w+)/`", (ROOT / "README.md").read_text(encoding="utf-8")))
    assert named == {f"gcbook/{path.parent.name}" for path in ROOT.glob("gcbook/*/__init__.py")}


def test_the_quick_set_has_tests_of_every_folder():
    assert set(quick.BY_FOLDER) == {path.parent.name for path in ROOT.glob("gcbook/*/__init__.py")}
    assert [path for path in quick.FILES if not path.is_file()] == []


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


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_an_install_from_a_git_url_carries_the_book(tmp_path):
    environment = install(f"git+{ROOT.as_uri()}", tmp_path / "site", "--no-compile")
    assert "hcp7" in python("-m", "gcbook", "data", "list", cwd=tmp_path, env=environment)
    for name in ("book/_toc.yml", "notebooks/validity.ipynb", "notebooks/validity.full.yml"):
        assert (tmp_path / "site/gcbook/_resources" / name).is_file()
