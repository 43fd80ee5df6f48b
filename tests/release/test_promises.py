"""Whatever a release promised still holds. Later releases may only add to it."""

import json
import pkgutil

import pytest

from tests.release import snapshot

RELEASES = [json.loads(path.read_bytes()) for path in sorted(snapshot.HERE.glob("v*.json"))]
REQUIRED = "<class 'inspect._empty'>"


def check_kept(then, now, name):
    if isinstance(then, dict):
        for member, value in then.items():
            assert member in now, f"{name}.{member} is gone"
            check_kept(value, now[member], f"{name}.{member}")
    elif then is not None:
        by_position = [parameter for parameter in then if "POSITIONAL" in parameter[1]]
        assert now[: len(by_position)] == by_position, name
        assert all(parameter in now for parameter in then), name
        assert all(parameter[2] != REQUIRED for parameter in now if parameter not in then), name


@pytest.mark.parametrize("release", RELEASES)
def test_functions_and_result_classes_keep_their_paths_and_signatures(release):
    assert set(release["python"]) <= set(snapshot.documented())
    for name, then in release["python"].items():
        check_kept(then, snapshot.described(pkgutil.resolve_name(name)), name)


@pytest.mark.parametrize("release", RELEASES)
def test_commands_keep_their_flags(release):
    now = snapshot.commands()
    for name, flags in release["commands"].items():
        assert all(flag in now[name] for flag in flags), name
        assert not any(flag[-1] for flag in now[name] if flag not in flags), name


@pytest.mark.parametrize("release", RELEASES)
def test_notebooks_keep_every_parameter_and_its_default(release):
    for chapter, then in release["parameters"].items():
        now = snapshot.notebook_defaults(chapter)
        assert {name: now[name] for name in then} == then


@pytest.mark.parametrize("papermill", [False, True], ids=["gcbook run", "papermill"])
@pytest.mark.parametrize("chapter", snapshot.STUDIES)
def test_a_copy_analyses_a_study_and_saves_every_table_column_and_map(chapter, papermill, tmp_path):
    results = snapshot.run_study(chapter, tmp_path, papermill)
    now, page = snapshot.saved(results), results.report.read_text(encoding="utf-8")
    assert results.tables["subject_files"].subject.min() == "sub-01"
    assert "Your data" in page and "Real stand-in data" not in page and "Try it" not in page
    for then in (release["saved"][chapter] for release in RELEASES if chapter in release["saved"]):
        for name, columns in then["tables"].items():
            assert set(columns) <= set(now["tables"][name]), name
        assert set(then["maps"]) <= set(now["maps"])
        assert set(then["record"]) <= set(now["record"])
