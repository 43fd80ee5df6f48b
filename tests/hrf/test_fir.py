import numpy as np
import pandas as pd
import pytest
from scipy import stats

from gcbook import InputError, event_response


def response(times, peak):
    return np.where(times > 0, np.exp(-((times - peak) ** 2) / 4), 0)


@pytest.mark.parametrize("tr", [0.5, 2.0])
def test_recovers_overlapping_responses_despite_drift_and_censored_spikes(tr):
    rng = np.random.default_rng(0)
    times, runs, keep, events = np.arange(0, 400, tr), [], [], []
    for share in 0.1, 0, 1:
        table = pd.DataFrame({"onset": rng.choice(times, 60), "trial_type": [5, 8] * 30})
        run = response(times[:, None] - table.onset.to_numpy(), table.trial_type.to_numpy()).sum(1)
        keep.append(rng.random(len(times)) > share)
        runs.append(np.where(keep[-1], run + rng.normal() * times + 100, np.nan)[:, None])
        events.append(table)
    for peak in 5, 8:
        fit = event_response(runs, events, tr, [peak], keep=keep)
        assert (fit.times[0], fit.times[-1]) == (-6, 24 - tr)
        np.testing.assert_allclose(fit.response[:, 0], response(fit.times, peak), atol=1e-7)


@pytest.mark.parametrize(("tr", "duration"), [(2.0, 20), (2.0, 3), (0.1, 20), (0.72, 12)])
def test_blocks_give_the_response_to_a_brief_event(tr, duration):
    rng, times = np.random.default_rng(0), np.arange(0, 1200, tr)
    onsets = np.arange(20, 1150, 42) + rng.uniform(0, 8, 27)
    since = times[:, None] - onsets
    bold = (stats.gamma.cdf(since, 6) - stats.gamma.cdf(since - duration, 6)).sum(axis=1)
    events = pd.DataFrame({"onset": onsets, "duration": duration})
    fit = event_response(bold + 0.02 * rng.normal(size=len(times)), events, tr)
    np.testing.assert_allclose(fit.response[:, 0], stats.gamma.pdf(fit.times, 6), atol=0.025)


@pytest.mark.parametrize("onsets", [np.arange(-30, 260, 10), np.array([5000.0]), np.array([])])
def test_events_that_determine_no_response_are_refused(onsets):
    series = np.random.default_rng(0).normal(size=(200, 2))
    with pytest.raises(InputError, match=r"32 coefficients, 200 volumes.*in seconds"):
        event_response(series, pd.DataFrame({"onset": onsets}), 1.0)
