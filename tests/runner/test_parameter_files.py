import json

import pytest

from gcbook import InputError
from gcbook.parameters import validate
from gcbook.runner.parameter_files import read_parameters
from gcbook.yaml_text import parse_value
from tests.guides import save_example


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3", 3),
        ("1e-3", 0.001),
        ("false", False),
        ("null", None),
        ("007", "007"),
        ("no", "no"),
        ("[010, 2]", ["010", 2]),
        ("{a: 1.5}", {"a": 1.5}),
        ("[ab]*.csv", "[ab]*.csv"),
        ("a: b # c", "a: b # c"),
    ],
)
def test_values_are_read_as_people_mean_them(text, value):
    assert parse_value(text) == value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_from_any_editor_are_read(tmp_path, encoding):
    (tmp_path / "p.yml").write_bytes("task: répos\r\nsession: 01\r\n".encode(encoding))
    assert read_parameters(tmp_path / "p.yml", "sampling") == {"task": "répos", "session": "01"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nseed: 2", "'seed' is given twice"),
        ("data: *.csv", "single quotes"),
        ("- seed", "holds no parameters"),
        ("seed: !!python/name:len", "not valid YAML"),
    ],
)
def test_bad_files_are_refused(tmp_path, text, message):
    (tmp_path / "p.yml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_parameters(tmp_path / "p.yml", "sampling")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"ordr": 2}, "no parameter 'ordr'. Did you mean 'order'"),
        ({"order": 0}, "order cannot be 0.*greater than or equal to 1"),
        ({"order": True}, "order cannot be True"),
        ({"seed": "soon"}, "seed cannot be 'soon'"),
        ({"format_version": 2}, "format version 2.*Upgrade"),
    ],
)
def test_bad_parameters_are_refused_by_name(values, message):
    with pytest.raises(InputError, match=message):
        validate("validity", values)


def test_paths_are_relative_to_the_parameter_file(tmp_path):
    assert validate("sampling", {"data": "a/*.csv"}, tmp_path).data == str(tmp_path / "a/*.csv")


@pytest.mark.parametrize("chapter", ["deconvolution", "voxelwise", "sampling", "triple_network"])
def test_recorded_parameters_read_back_as_they_ran(chapter, tmp_path):
    example = save_example(chapter, tmp_path)
    ran = validate(chapter, read_parameters(example, chapter), tmp_path)
    assert validate(chapter, json.loads(ran.model_dump_json())) == ran


@pytest.mark.parametrize("nested", ["[" * 5000 + "]" * 5000, "{a: " * 5000 + "}" * 5000], ids=len)
def test_deep_nesting_is_refused(nested, tmp_path):
    (tmp_path / "deep.yml").write_text(f"tr: 2\nregions: {nested}")
    with pytest.raises(InputError, match="nested more than 20 levels deep, on line 2"):
        read_parameters(tmp_path / "deep.yml", "sampling")
    with pytest.raises(InputError, match="nested more than"):
        parse_value(nested)


def test_a_list_that_holds_itself_is_refused(tmp_path):
    (tmp_path / "loop.yml").write_text("regions: &loop [*loop]")
    with pytest.raises(InputError, match="Parameter regions cannot be"):
        validate("sampling", read_parameters(tmp_path / "loop.yml", "sampling"))
