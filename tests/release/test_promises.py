"""Whatever a release promised still holds. Later releases may only add to it.

The promised tables and maps take whole runs, so tests/chapters/test_guides.py checks those.
"""

import pkgutil

import pytest

from tests.release import snapshot
from tests.release.snapshot import RELEASES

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
