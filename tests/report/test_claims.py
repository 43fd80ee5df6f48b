import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from gcbook import InputError
from gcbook.report import claims
from gcbook.runner import verdicts


@pytest.mark.parametrize(
    ("verdict", "null", "repeats", "expected"),
    [
        (True, [False] * 4 + [True], [True] * 3 + [False], "held"),
        (True, [False] * 3 + [True] * 2, [], "uninformative"),
        (True, [[True, False]] * 5, [], "held"),
        ([True, False], ["partly"] * 5, [], "uninformative"),
        (False, [False], [True, True, False, False], "unstable"),
        (False, [None], [None], "did not hold"),
        (None, [True], [], "not tested"),
    ],
)
def test_noise_and_other_seeds_qualify_a_verdict(verdict, null, repeats, expected):
    assert claims.judged(verdict, null, repeats)["verdict"] == expected


def test_a_misspelt_verdict_is_refused():
    with pytest.raises(InputError, match="not 'held'"):
        claims.judged("held", [], [])


def notebook(*given):
    blank = dict.fromkeys(claims.COLUMNS, "") | {"source": "paper", "data": "Simulated"}
    rows = [blank | {"claim": name} | claims.judged(own, [], more) for name, own, more in given]
    facts = {"gcbook": {"claims": rows, "caption": ""}}
    output = new_output("display_data", {"text/html": ""}, metadata=facts)
    return new_notebook(cells=[new_code_cell(outputs=[output])])


def test_the_default_build_shows_what_the_full_build_recorded(tmp_path, monkeypatch):
    monkeypatch.setattr(verdicts, "resource", lambda name: tmp_path)
    verdicts.record(
        "c", notebook(("both", True, [False]), ("later", False, []), ("-new", True, []))
    )
    merged = verdicts.with_recorded("c", notebook(("both", True, []), ("later", None, [])))
    both, later, new = map(claims.shown, verdicts.of(merged))
    assert (
        both["Verdict"] == "held"
        and "Full build: unstable (over seeds, held in 1 of 2)" in both["Ours"]
    )
    assert (later["Verdict"], new["Claim"]) == ("did not hold", "-new")
    assert "recorded" in later["Data"] and "recorded" not in both["Data"]
    assert merged.cells[0].outputs[0].data["text/html"].count("recorded in the full build") == 2
