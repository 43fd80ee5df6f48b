"""What `execute` keeps of a cell's outputs."""

from nbformat.v4 import new_code_cell, new_notebook

from gcbook.runner.execute import execute


def test_printed_text_is_joined_but_not_across_another_output():
    code = "print('a', end='', flush=True); print('b', flush=True); display(1); print('c')"
    (cell,) = execute(new_notebook(cells=[new_code_cell(code)]), "printing", {}).cells
    assert [output.get("text") for output in cell.outputs] == ["ab\n", None, "c\n"]
