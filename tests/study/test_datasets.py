from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.io import loadmat

from gcbook import InputError, datasets

pytestmark = pytest.mark.usefixtures("mirror")


def test_the_injury_study_has_the_same_people_in_each_session(mirror, monkeypatch):
    monkeypatch.setattr(datasets, "loadmat", cache(loadmat))  # Sessions share their files.
    first, second = (datasets.tbi_rest(n, parcels=False, detrend=False) for n in (1, 2))
    assert first.groups == second.groups and len(first.by_group()["patient"]) == 12
    assert set(datasets.tbi_rest(3, parcels=False).groups.values()) == {"patient"}
    conn = loadmat(mirror / "tbi_rest/TBI_sch1000/ROI_Subject002_Condition000.mat", squeeze_me=True)
    insula = list(conn["names"]).index("networks.Salience.AInsula (R) (47,14,0)")
    ours = second.series["patient02"][0].rFIC
    assert np.corrcoef(ours, conn["data"][insula][144:288])[0, 1] == pytest.approx(1)
    assert first.coordinates.loc["PCC"].round().tolist() == [1, -61, 38]
    parcels = datasets.tbi_rest(subjects=["control01"]).coordinates
    assert len(parcels) == 1000 and parcels.x[:500].mean() < -20 < 20 < parcels.x[500:].mean()


def test_the_task_regions_are_named_in_the_order_of_their_series():
    cohort = datasets.hcp_nback(2)
    r = sum(x[0].corr() for x in cohort.series.values())
    assert (len(cohort), cohort.tr, cohort.coordinates.x["lAI"]) == (122, 0.72, -32)
    assert (r.lIPL.drop("lIPL").idxmax(), r.PCC.drop("PCC").idxmax()) == ("rIPL", "VMPFC")


def test_only_blue_light_drives_the_raphe_and_only_in_transgenic_mice():
    on = (np.arange(680) - 80) % 120 < 20
    response = {
        (group, light): np.mean([x[0].DRN.corr(x[0].DRN * 0 + on) for x in mice.series.values()])
        for light in ("blue", "yellow")
        for group, mice in datasets.opto_raphe(1, light).by_group().items()
    }
    assert max(response, key=response.get) == ("transgenic", "blue")
    assert datasets.opto_motor().subjects == ["Rat1", "Rat2", "Rat3"]


def test_truths_are_source_by_target_and_follow_the_chosen_regions():
    ring = [[0, 1], [0, 4], [1, 2], [2, 3], [3, 4]]
    assert np.argwhere(datasets.netsim(1).truth).tolist() == ring
    assert np.argwhere(datasets.hrf_offsets().truth).tolist() == ring
    assert np.argwhere(datasets.feedback(7, regions=["5", "6"]).truth).tolist() == [[0, 1]]
    with pytest.raises(InputError, match="one of 1, 5, 7"):
        datasets.feedback(2)


@pytest.fixture(scope="module")
def human(mirror):
    return datasets.anatomy("human", subjects=["100206", "108020", "117930", "126325"])


def labelled(brain, matrix):
    return pd.DataFrame(matrix, list(brain.cohort.regions), list(brain.cohort.regions))


def test_the_tracts_are_source_by_target_and_in_the_order_of_the_series():
    brain = datasets.anatomy("macaque")
    fln = labelled(brain, brain.weight)
    assert fln.sum().max() <= 1 < fln.sum(axis=1).max()  # shares of each target's inputs
    assert (fln.V1.idxmax(), fln.V2.idxmax(), brain.one_way.sum()) == ("V2", "V1", 221)
    assert fln.to_numpy()[brain.one_way].min() > 0 == fln.to_numpy().T[brain.one_way].max()
    r = sum(x[0].corr() for x in brain.cohort.series.values())
    assert (r.V1.drop("V1").idxmax(), r["46d"].drop("46d").idxmax()) == ("V2", "9/46d")
    few = datasets.anatomy("macaque", regions=["MT", "V1", "V2"])
    assert labelled(few, few.weight).V2.V1 == fln.V2.V1


def test_evoked_responses_are_source_by_target_and_matched_by_name(human, mirror):
    names = (mirror / "ftract/MNI-HCP-MMP1.txt").read_text().split()
    stored = np.loadtxt(mirror / "ftract/probability.txt.gz")  # its header says: row to column
    a, b = np.argwhere(stored - stored.T > 0.5)[0]
    assert labelled(human, human.weight).loc[names[a], names[b]] == stored[a, b]
    assert labelled(human, human.one_way).loc[names[a], names[b]] and human.one_way.sum() == 2074
    assert human.score(-human.distance).low["links"] > 75  # as no other order of the parcels would


def test_parcels_lie_where_their_names_and_their_series_say(human):
    centres = human.cohort.coordinates
    assert ((centres.x < 0) == centres.index.str.startswith("L_")).all()
    assert np.allclose(centres.loc["L_A1"], [-42, -24, 10], atol=3)
    r = labelled(human, sum(np.corrcoef(x[0].T) for x in human.cohort.series.values()))
    language = ["55b", "PSL", "SFL", "44", "45", "STSdp"]
    left, right = ([f"{side}_{name}" for name in language] for side in "LR")
    assert r.loc[left, left].mean().mean() > r.loc[right, right].mean().mean()
    assert r.L_4.drop("L_4").idxmax() in ("R_4", "L_3b", "L_3a")


def test_blood_reaches_the_insula_before_the_parietal_watershed_on_both_sides(human):
    late = pd.Series(human.arrival, human.cohort.regions)
    assert late[["L_AVI", "R_AVI"]].max() < -1 and late[["L_7PL", "R_7PL"]].min() > 1
    assert np.corrcoef(human.arrival[:180], human.arrival[180:])[0, 1] > 0.9


def test_the_second_laboratorys_raphe_rises_with_the_light():
    mice = datasets.opto_raphe_cbv()
    mean = sum(x[0] for x in mice.series.values())
    pulses = np.isin(np.arange(360), 85 + np.arange(12) + 30 * np.arange(6)[:, None])
    response = mean[pulses].mean() - mean[~pulses].mean()
    assert len(mice) == 63 and response.idxmax() == "DRN" and response.DRN > 0 > response.M1


def test_the_n_back_blocks_are_those_that_the_regions_respond_to(mirror):
    for run in 1, 2:
        cohort = datasets.hcp_nback(run, events=True)
        kinds = {
            tuple(own.trial_type.value_counts().sort_index()) for (own,) in cohort.events.values()
        }
        assert kinds == {(4, 4)}
        (events,) = cohort.events["050"]
        mean = np.mean([x[0].rMFG for x in cohort.series.values()], axis=0)
        starts = (events.onset / cohort.tr).round().astype(int)
        late = pd.Series([mean[at + 10 : at + 40].mean() for at in starts]).groupby(
            events.trial_type
        )
        assert late.min()["2-back"] > late.max()["0-back"]
        assert mean[starts[0] + 2] < -0.3 < 0.3 < mean[starts[0] + 14]
