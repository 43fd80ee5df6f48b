"""Data sets at several TRs, and the choice between their two cleanings."""

import numpy as np
import pandas as pd
import pytest

import gcbook


def noise_tables(n_regions=24):
    values = np.random.default_rng(0).normal(size=(3, 120, n_regions))
    return [pd.DataFrame(x, columns=[f"region{n}" for n in range(n_regions)]) for x in values]


def saved(folder, tables):
    folder.mkdir()
    for number, table in enumerate(tables):
        table.to_csv(folder / f"sub-{number}.csv", index=False)
    return str(folder)


def first_run(cohort):
    return cohort.series[cohort.subjects[0]][0]


def test_regressing_the_cleaned_mean_equals_one_joint_regression():
    rng = np.random.default_rng(0)
    voxels, confounds = rng.normal(size=(80, 30)), np.c_[np.ones(80), rng.normal(size=(80, 3))]

    def residual(design):
        return voxels - design @ np.linalg.lstsq(design, voxels)[0]

    cleaned, joint = residual(confounds), residual(np.c_[confounds, voxels.mean(axis=1)])
    np.testing.assert_allclose(gcbook.regress_mean(cleaned), joint, atol=1e-12)


def test_data_sets_are_named_by_tr_and_matched_by_region_name(tmp_path):
    tables = noise_tables()
    other = {"data": saved(tmp_path / "b", [t.iloc[:, ::-1] for t in tables]), "tr": 1, "order": 3}
    found = gcbook.load_data_sets(saved(tmp_path / "a", tables), [other], [2], order=2, tr=2)
    assert {name: (each.order, each.is_decimated) for name, each in found.items()} == {
        "TR 2 s": (2, False),
        "TR 1 s": (3, False),
        "TR 4 s": (2, True),
    }
    first, fast, slow = (first_run(each.cohort) for each in found.values())
    np.testing.assert_allclose(fast, first, atol=1e-6)
    np.testing.assert_array_equal(slow, first[::2])


def test_without_a_global_signal_the_regions_mean_stands_in_but_is_not_analysed(tmp_path):
    (found,) = gcbook.load_data_sets(saved(tmp_path / "a", noise_tables()), tr=2).values()
    kept = first_run(found.kept)
    assert found.cohort is found.kept
    np.testing.assert_allclose(
        (kept / kept.std()).mean(axis=1) @ first_run(found.regressed), 0, atol=1e-4
    )


def test_the_global_signal_is_kept_where_a_few_regions_sum_to_it():
    options = {"subjects": ["101309"], "confounds": ["global_signal"]}
    options["regions"] = ["Insula_L", "Insula_R", "Precuneus_L"]
    (found,) = gcbook.load_data_sets(gcbook.datasets.hcp, **options).values()
    assert found.cohort.regressed == ("global_signal",) and found.kept.regressed == ()
    summing = found.cohort.map(lambda run: run.sub(run.mean(axis=1), axis=0))
    assert not gcbook.load_data_sets(lambda **_: summing)["TR 0.72 s"].is_regressed


@pytest.mark.parametrize(
    ("n_regions", "tr", "message"),
    [(24, 2, "2 data sets have TR 2 s"), (23, 1, "only one has 'region23'")],
)
def test_data_sets_that_do_not_match_are_refused(tmp_path, n_regions, tr, message):
    other = {"data": saved(tmp_path / "b", noise_tables(n_regions)), "tr": tr}
    with pytest.raises(gcbook.InputError, match=message):
        gcbook.load_data_sets(saved(tmp_path / "a", noise_tables()), [other], tr=2)
