"""What nbval compares changes with a sign or a direction, and not with rounding error."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from gcbook import link_frame, plot
from gcbook.report import signatures

NAMES = list("ABCD")
UPPER = np.triu(np.random.default_rng(0).normal(size=(4, 4)), 1)
LEAD = UPPER - UPPER.T
PLACES = np.array([[0, 40, 0], [0, -60, 20], [30, 0, 30], [-30, 0, 30]])
DRAWINGS = {
    "matrix": lambda values, ax: plot.matrix(values, NAMES, ax=ax),
    "circle": lambda values, ax: plot.network(values > 0, NAMES, ax=ax),
    "arrows": lambda values, ax: plot.connectome(None, PLACES, arrows=values > 0, ax=ax),
    "regions": lambda values, ax: plot.region_map(values[0], PLACES, ax=ax),
    "line": lambda values, ax: ax.plot(values[0]),
    "dots": lambda values, ax: ax.scatter(values[0], range(4)),
}


@pytest.mark.parametrize("drawing", DRAWINGS)
def test_a_figure_drawn_the_wrong_way_round_differs(drawing):
    def signature(values):
        figure = Figure()
        DRAWINGS[drawing](values, figure.add_subplot())
        return signatures.of_figure(figure)

    assert signature(LEAD) == signature(LEAD * (1 + 1e-9)) != signature(-LEAD)


def test_a_table_names_its_extremes_with_their_signs():
    table = pd.DataFrame({"source": ["A", "B"], "target": ["B", "C"], "lead": [0.12345, -0.5]})
    assert signatures.of_table("links", table).splitlines() == [
        "links.tsv has 2 rows; row 1, A, B",
        "lead: +0.123 (row 1, A, B) to -0.5 (row 2, B, C)",
    ]


def test_rounding_error_breaks_no_tie():
    def signature(values):
        return signatures.of_table("links", link_frame(NAMES, weight=values))

    assert signature(abs(LEAD)) == signature(abs(LEAD) + 1e-14 * np.tri(4))
    assert signature(LEAD) != signature(LEAD.T)
