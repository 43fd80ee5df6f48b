import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import gcbook
from gcbook import InputError, directed_network
from gcbook.causality.lead import effective_lengths
from gcbook.inference.network.skeleton import _atanh, link_values, noise_allowance
from gcbook.series import as_series

CHAIN = np.diag([0.6, 0.6, 0.6, 0], 1)  # 0 → 1 → 2 → 3, and 4 alone


def subjects(coupling=CHAIN, n=12, length=300, seed=0, sources="exponential"):
    mixing, rng = np.linalg.inv(np.eye(len(coupling)) - coupling), np.random.default_rng(seed)
    return [getattr(rng, sources)(size=(length, len(coupling))) @ mixing for _ in range(n)]


@pytest.mark.parametrize(("n", "length"), [(1, 3000), (12, 300), (300, 60)])
def test_a_chain_gives_its_direct_links_and_their_directions(n, length):
    network = directed_network(subjects(n=n, length=length))
    assert (network.linked == (CHAIN + CHAIN.T > 0)).all()
    assert (network.drives == (CHAIN > 0)).all()
    assert ((network.weight > 0.3) == network.linked).all()
    assert network.reliability.dice["linked"] == 1 if n > 1 else "one subject" in network.notes[0]


def test_it_abstains_without_upward_skew_and_says_why():
    for series in (subjects(sources="normal"), [-x for x in subjects()]):
        network = directed_network(series)
        assert network.linked.sum() == 6 and not network.drives.any()
        assert "not clearly skewed upwards" in network.notes[0]


def test_noise_has_almost_no_link_even_with_more_regions_than_volumes():
    rng, band = np.random.default_rng(0), signal.butter(4, (0.04, 0.4), "bandpass", output="sos")
    series = [signal.sosfiltfilt(band, rng.normal(size=(90, 150)), axis=0) for _ in range(12)]
    for x in series:
        x[:, 1] += x[:, 0]
    network = directed_network(series)
    assert network.linked[0, 1] and network.linked.sum() / 2 <= 3
    assert not network.leads.any() and not network.drives.any()


def test_a_lead_needs_no_link_and_is_never_an_arrow():
    series = subjects(np.zeros((3, 3)))
    for x in series:
        x[1:, 2] += 0.5 * x[:-1, 0]
    network = directed_network(series)
    assert np.argwhere(network.leads).tolist() == [[0, 2]] and not network.drives.any()
    assert network.to_frame()[["source", "target", "linked"]].to_numpy().tolist() == [[0, 2, False]]
    assert network.by_subject["lead"][0, 2].mean() == pytest.approx(network.lead[0, 2])
    assert directed_network([x[::-1] for x in series]).leads[2, 0]
    assert list(network.reliability.loc["leads", ["dice", "same sign"]]) == [1, 1]


def test_an_inhibitory_loop_is_linked_and_a_fork_of_mixed_sign_is_left_alone():
    loop, fork = np.zeros((2, 4, 4))
    loop[[0, 1, 2, 3], [2, 3, 3, 2]] = 0.6, 0.6, 0.5, -0.5
    fork[[0, 0, 1, 1], [2, 3, 2, 3]] = 0.6, 0.6, -0.4, 0.4
    for coupling in (loop, fork):
        network = directed_network(subjects(coupling, length=500))
        assert (network.linked == ((coupling != 0) | (coupling.T != 0))).all()
        assert network.drives[0, 2] and not network.drives[coupling == 0].any()


def test_a_links_value_is_the_partial_correlation_with_the_allowance():
    r = np.stack([np.corrcoef(x.T) for x in subjects(n=3)], axis=2)
    linked, sets = np.zeros((5, 5), bool), np.full((5, 5, 3), -1)
    linked[1, 2], sets[1, 2, :2] = True, (3, 0)
    expected = []
    for own in np.moveaxis(r, 2, 0):
        inverse = np.linalg.inv((own - np.diag(noise_allowance(r) * [1, 0, 0, 1, 0]))[:4, :4])
        expected.append(np.arctanh(-inverse[1, 2] / np.sqrt(inverse[1, 1] * inverse[2, 2])))
    np.testing.assert_allclose(link_values(r, linked, sets)[:, 0], expected)


def test_the_effective_length_is_bartletts():
    x = gcbook.simulate.simulate_var(0.7 * np.eye(20), 4000, seed=0)
    assert effective_lengths(as_series(x), True) == pytest.approx(4000 * 0.51 / 1.49, rel=0.05)


@given(st.permutations(range(5)), st.integers(0, 99))
def test_the_order_and_units_of_regions_and_censored_values_do_not_matter(order, seed):
    series, keep = subjects(n=3, length=120, seed=seed), [np.arange(120) % 17 > 0] * 3
    changed = [
        np.where(keep[0][:, None], x[:, order] * [1, 9, 1e3, 1, 1e-3], np.nan) for x in series
    ]
    first, second = directed_network(series, keep=keep), directed_network(changed, keep=keep)
    for name in ("weight", "lead", "skew"):
        expected = getattr(first, name)[np.ix_(order, order)]
        np.testing.assert_allclose(getattr(second, name), expected, atol=1e-5)


def test_a_persons_visits_count_once_and_keep_their_own_values():
    series = [
        pd.DataFrame(x[: 200 + 9 * n], columns=list("abcde")) for n, x in enumerate(subjects())
    ]
    visits = directed_network(series, person=np.arange(12) // 2)
    pooled = directed_network([series[at : at + 2] for at in range(0, 12, 2)])
    np.testing.assert_allclose(visits.lead_p, pooled.lead_p)
    np.testing.assert_allclose(visits.weight, pooled.weight)
    expected = [np.arctanh(x.a.corr(x.c)) for x in series]
    np.testing.assert_allclose(visits.by_subject["correlation"]["a", "c"], expected, atol=1e-5)
    with pytest.raises(InputError, match="each of the 12 series"):
        directed_network(series, person=[1, 2])


@pytest.mark.parametrize(
    ("family", "members", "least"), [("netsim", (1, 2, 3, 4), 0.45), ("feedback", (1, 5, 7), 0.6)]
)
def test_groups_of_ten_recover_the_public_simulations(mirror, family, members, least):
    for number in members:
        cohort = getattr(gcbook.datasets, family)(number)
        tens = [cohort.select(cohort.subjects[at : at + 10]) for at in range(0, len(cohort), 10)]
        networks, true = [directed_network(group) for group in tens], cohort.truth
        linked, drives = (np.array([getattr(n, k) for n in networks]) for k in ("linked", "drives"))
        assert linked[:, true | true.T].sum() >= 0.9 * linked.sum()
        assert linked[:, true | true.T].mean() >= 0.9
        assert drives[:, true].sum() >= 0.98 * drives.sum()
        assert drives[:, true & ~true.T].mean() >= least


@pytest.mark.parametrize("name", ["hcp", "adhd", "hcp_nback"])
def test_real_links_repeat_and_no_region_drives(mirror, name):
    network = directed_network(getattr(gcbook.datasets, name)(*[True] * (name == "hcp")))
    assert network.reliability.dice["linked"] >= 0.65 and not network.drives.any()


def test_leads_in_real_series_are_found_only_where_there_is_a_lag(mirror):
    people = np.array([x[0].to_numpy()[:120] for x in gcbook.datasets.adhd().series.values()])
    people /= people.std(axis=1, keepdims=True)
    rng, false, found = np.random.default_rng(0), [], []
    for _ in range(150):
        donors = rng.permutation(len(people))[:60].reshape(3, 20)
        a, b, c = (people[own, :, rng.integers(90)] for own in donors)
        false.append(directed_network(np.stack([a + 0.3 * b, a + 1.5 * c], 2)).lead_p[0, 1] < 0.05)
        lagged = np.stack([a[:, 1:], b[:, 1:] + 0.3 * a[:, :-1]], 2)
        found.append(directed_network(lagged).leads[0, 1])
    assert np.mean(false) <= 0.08 and np.mean(found) >= 0.85


def test_the_control_counts_the_network_of_the_copies_without_lags():
    series = [[x[:100], x[100:]] for x in subjects(n=6)]
    for runs in series:
        runs[1][1:, 1] += runs[1][:-1, 0]
    cohort, rng = gcbook.Cohort.from_series(series, 2), np.random.default_rng(3)
    copies = cohort.map(lambda run: gcbook.simulate.without_lags(run, rng))
    lenient = directed_network(copies, 0.9)
    assert lenient.leads.any()
    expected = [lenient.linked.sum() // 2, lenient.leads.sum(), lenient.drives.sum()]
    assert list(gcbook.network_control(cohort, 0.9, seed=3)) == expected
    assert directed_network(cohort).leads.any()
    assert gcbook.network_control(cohort, seed=3).to_dict() == {
        "linked": 3,
        "leads": 0,
        "drives": 0,
    }


def test_subjects_values_are_those_of_the_plain_functions_on_any_number_of_cores(monkeypatch):
    series = subjects(np.diag(np.full(79, 0.3), 1), n=35, length=400)
    found = []
    for cores in "12":
        monkeypatch.setenv("GCBOOK_THREADS", cores)
        found.append(directed_network(series))
    np.testing.assert_allclose(found[0].lead_p, found[1].lead_p, rtol=1e-9)
    upper, values = np.triu_indices(80, 1), found[1].by_subject
    z = [np.arctanh(np.corrcoef(x.T)[upper]) for x in series]
    np.testing.assert_allclose(values["correlation"], z, atol=1e-6)
    np.testing.assert_allclose(values["lead"], gcbook.lead_test(series).by_subject[:, *upper], 1e-6)
    np.testing.assert_allclose(values["regional lead"], [gcbook.lead_map(x) for x in series])


def test_the_kernels_fisher_z_is_exact():
    r = np.linspace(-0.999, 0.999, 501)
    np.testing.assert_allclose([_atanh(x) for x in r], np.arctanh(r), rtol=1e-11, atol=1e-15)
