"""The summary of the deconvolution chapter states the leads that its figure marks."""

import numpy as np
import pandas as pd

from tests.executing import excerpt

CELLS = "settings own-source load hrf-fits order networks networks-tables"


def test_a_lead_between_anticorrelated_regions_is_not_stated(run_chapter, tmp_path):
    rng = np.random.default_rng(0)
    for subject in range(8):
        first, second = rng.standard_normal((2, 201))
        table = pd.DataFrame({"a": first[1:], "c": second[1:]})
        table["b"] = first[1:] + first[:-1] + rng.standard_normal(200)
        table["d"] = -second[1:] - second[:-1] + rng.standard_normal(200)
        table["e"] = -table.sum(axis=1) + rng.standard_normal(200)  # as if the mean were removed
        table.to_csv(tmp_path / f"sub-{subject}.csv", index=False)
    results = run_chapter(
        excerpt("deconvolution", *CELLS.split()),
        data=str(tmp_path / "sub-*.csv"),
        tr=2.0,
        order=1,
        simulations=False,
    )
    leads = results.tables["leads"].set_index(["source", "target"])
    assert leads.p_fdr["a", "b"] < 0.001 and leads.p_fdr["c", "d"] < 0.001
    report = results.report.read_text()
    assert "a before b" in report and "c before d" not in report
    assert "leads in 2 of 10 pairs" in report  # The other is c before e.
