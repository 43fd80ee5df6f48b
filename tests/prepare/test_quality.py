import numpy as np
import pandas as pd
import pytest
from scipy.signal import butter, lfilter, sosfiltfilt

from gcbook import InputError, datasets
from gcbook.io import images
from gcbook.prepare.quality import check_independent, spectrum, stop_frequency


def noise(n_volumes, n_regions, seed=0):
    return np.random.default_rng(seed).standard_normal((n_volumes, n_regions))


def stop(values, tr):
    return stop_frequency(spectrum([np.asarray(values, dtype=float)])[1], tr)


def low_passed(values, cutoff, tr):
    return sosfiltfilt(butter(5, cutoff, fs=1 / tr, output="sos"), values, axis=0)


@pytest.mark.parametrize("memory", [-0.5, 0, 0.5, 0.9, 0.99])
@pytest.mark.parametrize("n_volumes", [40, 300])
def test_autoregressive_noise_is_never_called_filtered(memory, n_volumes):
    runs = (lfilter([1], [1, -memory], noise(n_volumes, 2, seed), axis=0) for seed in range(30))
    assert [stop(run, 2.0) for run in runs] == [None] * 30


@pytest.mark.parametrize(("cutoff", "tr"), [(0.08, 2.0), (0.1, 0.72), (0.1, 3.0)])
def test_a_low_pass_filter_is_found_near_its_cut_off(cutoff, tr):
    assert cutoff < stop(low_passed(noise(200, 5), cutoff, tr) * 1e-9, tr) < 2 * cutoff


def test_the_surface_run_is_low_passed_and_hcp_is_not():
    assert stop(images.read_surface(datasets.surface_run().files)[0][:, ::100], 1.4) < 0.12
    assert {stop(run, 0.72) for (run,) in datasets.hcp().series.values()} == {None}


def test_band_passed_children_are_low_passed_but_not_collinear(mirror):
    for path in sorted((mirror / "cni_adhd").glob("*/*.csv"))[::20]:
        values = np.loadtxt(path, delimiter=",").T
        assert 0.09 < stop(values, 2.5) < 0.13
        check_independent([pd.DataFrame(values)], path.name)


@pytest.mark.parametrize(
    ("shape", "sources", "message"),
    [
        ((100, 6), [1], "'extra' of run is collinear with 1:"),
        ((30, 200), [150], "collinear with 150:"),
        ((100, 6), [0, 4], "collinear with 0, 4:"),
        ((200, 40), list(range(40)), "collinear with 0, 1, 2, 3, 4 and 35 more"),
    ],
)
def test_copies_and_sums_are_refused_by_name(shape, sources, message):
    table = pd.DataFrame(noise(*shape))
    table["extra"] = 5 - 1e6 * table[sources].sum(axis=1)
    with pytest.raises(InputError, match=message):
        check_independent([table], "run")


def test_rank_lost_to_short_runs_or_filtering_is_accepted():
    band = np.fft.irfft(np.fft.rfft(noise(400, 90), axis=0)[:20], n=400, axis=0)
    for values in noise(30, 200), band:
        assert np.linalg.matrix_rank(values) < values.shape[1] / 2
        check_independent([pd.DataFrame(values)], "run")
