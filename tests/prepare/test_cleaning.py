from dataclasses import replace
from pathlib import Path

import nibabel as nib
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nilearn import signal
from nilearn.maskers import NiftiMasker

from gcbook import InputError
from gcbook.io import images
from gcbook.io.runs import Run
from gcbook.prepare.cleaning import check_cleaning, clean_run, clean_series
from gcbook.prepare.masking import group_space
from gcbook.prepare.motion import interpolate
from gcbook.prepare.recipe import Cleaning
from gcbook.study.inventory import image_run
from tests.studies import JOLT, MOTION, confounds_table, mni_brain, red_noise, save_bold, save_gifti

CONFOUNDS = confounds_table(np.random.default_rng(0), 60)
TABLE_RUN = Run("1", (Path("run.csv"),), "table", 60, 2.0, confounds=CONFOUNDS)
FULL = Cleaning(detrend=True, high_pass=0.01, low_pass=0.1, confounds=("motion", "csf"))
MASK, AFFINE = mni_brain(12.0)


@pytest.fixture
def series():
    return 1000 + 10 * red_noise(np.random.default_rng(1), 60, MASK.sum())


@pytest.fixture
def save(tmp_path):
    def as_run(series, name="run.nii", mask=MASK, affine=AFFINE):
        save_bold(tmp_path / name, series, mask, affine, 2.0)
        return image_run("1", [tmp_path / name], 2.0)

    return as_run


@pytest.mark.parametrize("voxel_size", [None, 24.0])
def test_cleaning_matches_nilearn_s_masker(save, series, monkeypatch, voxel_size):
    monkeypatch.setattr(images, "_BLOCK_VALUES", 100_000)
    run = replace(save(series), confounds=CONFOUNDS)
    space = group_space([run], voxel_size=voxel_size)
    ours = clean_run(run, space, replace(FULL, drop_volumes=4, smoothing_fwhm=15))
    masker = NiftiMasker(
        space.to_image(np.ones(space.n_locations, dtype=int)),
        smoothing_fwhm=15,
        detrend=True,
        high_pass=0.01,
        low_pass=0.1,
        t_r=2.0,
        standardize=None,
    )
    step = 2 if voxel_size else 1
    image = nib.load(run.files[0]).slicer[::step, ::step, ::step, 4:]
    expected = masker.fit_transform(image, confounds=CONFOUNDS[[*MOTION, "csf"]][4:])
    assert ours.values.dtype == np.float32
    np.testing.assert_allclose(ours.values, expected - expected.mean(axis=0), atol=2e-3)


def test_regression_is_least_squares(series):
    cleaning = Cleaning(detrend=True, confounds=("motion", "trans_x_deriv*"))
    slope = CONFOUNDS.trans_x_derivative1.bfill()
    design = np.column_stack([np.ones(60), np.arange(60), CONFOUNDS[MOTION], slope])
    residuals = series - design @ np.linalg.lstsq(design, series)[0]
    for columns in slice(3), slice(None):
        cleaned = clean_series(series[:, columns], TABLE_RUN, cleaning)
        np.testing.assert_allclose(cleaned.values, residuals[:, columns], atol=1e-8)


@pytest.mark.parametrize("filters", [{}, {"high_pass": 0.01, "low_pass": 0.1}])
def test_censored_volumes_have_no_say_in_the_regression(series, filters):
    usable = np.arange(60) % 7 != 3
    cleaning = Cleaning(confounds=("motion", "csf"), **filters)
    ours = clean_series(series[:, :5], replace(TABLE_RUN, usable=usable), cleaning)
    # nilearn would fill the gaps with splines, so it gets them filled already.
    both = interpolate(np.hstack([series[:, :5], CONFOUNDS[[*MOTION, "csf"]]]), usable)
    plain = {"detrend": False, "standardize": None, "t_r": 2.0}
    both = signal.clean(both - both.mean(axis=0), **plain, **filters) if filters else both
    expected = signal.clean(both[:, :5], confounds=both[:, 5:], sample_mask=usable, **plain)
    np.testing.assert_allclose(ours.values[usable], expected - expected.mean(axis=0), atol=1e-7)
    np.testing.assert_array_equal(ours.keep, usable)


@given(exponent=st.integers(-30, 30))
def test_cleaning_does_not_depend_on_units(exponent):
    values, unit = red_noise(np.random.default_rng(2), 60, 3), 10.0**exponent
    scaled = replace(TABLE_RUN, confounds=CONFOUNDS * unit)
    np.testing.assert_allclose(
        clean_series(values * unit, scaled, FULL).values / unit,
        clean_series(values, TABLE_RUN, FULL).values,
        atol=1e-8,
    )


def test_a_scrubbed_spike_leaves_no_trace(series):
    cleaning = replace(FULL, scrub_fd=0.5)
    spiked = series.copy()
    spiked[JOLT] += 500
    cleaned = clean_series(spiked, TABLE_RUN, cleaning)
    np.testing.assert_allclose(
        cleaned.values, clean_series(series, TABLE_RUN, cleaning).values, atol=1e-8
    )
    assert np.flatnonzero(~cleaned.keep).tolist() == [JOLT]
    assert clean_series(spiked, TABLE_RUN, replace(cleaning, censor=False)).keep.all()


@given(st.lists(st.booleans(), min_size=2, max_size=30).filter(any))
def test_interpolation_is_linear(flags):
    still, times = np.array(flags), np.arange(len(flags))
    values = np.sin(times**2.0)
    expected = np.interp(times, times[still], values[still])
    np.testing.assert_allclose(interpolate(values[:, None], still)[:, 0], expected, atol=1e-12)


def test_flat_series_and_pure_trends_become_exactly_zero():
    values = np.column_stack([np.full(60, 1234.567), np.arange(60) * 0.1])
    assert not clean_series(values, TABLE_RUN, FULL).values.any()


@pytest.mark.parametrize(
    ("cleaning", "message"),
    [
        (Cleaning(drop_volumes=55), "has 60, drop_volumes is 55"),
        (Cleaning(drop_volumes=30, low_pass=0.1), "filtering needs 34"),
        (Cleaning(scrub_fd=0.01), "1 of the 60 .* after scrubbing"),
        (Cleaning(low_pass=0.3), "only holds frequencies below 0.25 Hz"),
        (Cleaning(confounds=("white_mater",)), "Did you mean 'white_matter'"),
    ],
)
def test_impossible_cleaning_is_refused(cleaning, message):
    with pytest.raises(InputError, match=message):
        check_cleaning(TABLE_RUN, cleaning)


def test_a_gap_in_a_confound_is_refused():
    run = replace(TABLE_RUN, confounds=CONFOUNDS.assign(csf=CONFOUNDS.csf.drop(7)))
    with pytest.raises(InputError, match="'csf' .* missing at volume 8"):
        check_cleaning(run, FULL)


def test_tissue_signals_are_measured_where_no_file_lists_them(save):
    mask, affine = mni_brain(4.0)
    rng = np.random.default_rng(3)
    shared = red_noise(rng, 20, 1)
    run = save(1000 + rng.standard_normal((20, mask.sum())) + 5 * shared, mask=mask, affine=affine)
    space = group_space([run])
    for name in "csf", "white_matter", "global_signal":
        cleaned = clean_run(run, space, Cleaning(confounds=("motion", name)))
        assert cleaned.regressed == (name,)
        assert cleaned.values.std() < 1.1
    assert (
        clean_run(replace(run, is_mni=False), space, Cleaning(confounds=("csf",))).regressed == ()
    )


def test_the_group_mask_is_what_every_run_covers(save, series):
    partial = series.copy()
    partial[:, :50], partial[:, 50:60] = 0, np.nan
    runs = [save(series), save(partial, "partial.nii")]
    space = group_space(runs)
    assert space.n_locations == MASK.sum() - 60
    np.testing.assert_allclose(
        clean_run(runs[1], space, Cleaning()).values,
        (series - series.mean(axis=0))[:, 60:],
        atol=1e-3,
    )


def test_background_noise_is_masked_but_demeaned_data_are_not(save, series):
    everywhere = np.ones_like(MASK)
    noise = np.abs(red_noise(np.random.default_rng(4), 60, MASK.size)) * 10
    noise[:, MASK.ravel()] = series
    assert (group_space([save(noise, mask=everywhere)]).mask == MASK).all()
    assert group_space([save(noise - noise.mean(axis=0), mask=everywhere)]).mask.all()


def test_runs_stored_in_another_orientation_line_up(save, series, tmp_path):
    run = save(series)
    mirrored = nib.load(run.files[0]).as_reoriented(np.array([[0, -1], [1, 1], [2, 1]]))
    mirrored.to_filename(tmp_path / "flipped.nii")
    flipped = image_run("2", [tmp_path / "flipped.nii"], 2.0)
    space = group_space([run, flipped])
    assert (space.mask == MASK).all()
    np.testing.assert_allclose(
        clean_run(flipped, space, Cleaning()).values,
        clean_run(run, space, Cleaning()).values,
        atol=1e-3,
    )


def test_empty_masks_and_bad_values_are_refused(save, series, tmp_path):
    nib.Nifti1Image(np.zeros(MASK.shape), AFFINE).to_filename(tmp_path / "mask.nii")
    with pytest.raises(InputError, match="mask.nii is empty"):
        group_space([save(series)], mask=tmp_path / "mask.nii")
    with pytest.raises(InputError, match="group mask is empty: blank.nii"):
        group_space([save(series), save(0 * series, "blank.nii")])
    series[40, 0] = np.inf
    run = save(series)
    voxel = ", ".join(map(str, np.argwhere(MASK)[0]))
    with pytest.raises(InputError, match=rf"Voxel \({voxel}\) of run.nii.* at volume 41"):
        clean_run(run, group_space([run]), Cleaning(drop_volumes=2))


def test_surface_runs_leave_out_the_medial_wall(tmp_path, series):
    series[:, 3] = 0
    files = [
        save_gifti(tmp_path / "lh.func.gii", series[:, :10]),
        save_gifti(tmp_path / "rh.func.gii", series[:, 10:20]),
    ]
    run = image_run("1", files, 2.0)
    cleaned = clean_run(run, group_space([run]), Cleaning(drop_volumes=1))
    expected = pd.DataFrame(series[1:, :20]).drop(columns=3)
    np.testing.assert_allclose(cleaned.values, expected - expected.mean(), atol=1e-3)
