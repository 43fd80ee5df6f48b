import numpy as np
import pytest
from scipy.io import loadmat

from gcbook import InputError, datasets

pytestmark = pytest.mark.usefixtures("mirror")


def test_the_injury_study_has_the_same_people_in_each_session(mirror):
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
