import numpy as np
import pytest

from gcbook import InputError, granger, lead_map, load_study, voxels
from gcbook.simulate.hubs import PARTNER_SHARE, hub_bold, plant_hubs, write_hub_study

CENTRES = {"sender": (0, 52, -6), "receiver": (0, -60, 36), "relay": (-54, -24, 10)}


@pytest.fixture(scope="module")
def truth():
    affine = np.diag([12.0, 12, 12, 1])
    affine[:3, 3] = -66, -96, -24
    atlas = 1 + np.arange(12 * 15 * 8).reshape(12, 15, 8) // 40
    return plant_hubs(atlas, affine, CENTRES, 15, seed=0)


def test_partners_are_apart_from_the_hubs_and_each_other(truth):
    sets = {id(voxels): voxels for link in truth.links.values() for voxels in link}
    assert np.sum(list(sets.values()), axis=0).max() == 1
    assert truth.links["from sender"][1].mean() == pytest.approx(PARTNER_SHARE, abs=0.002)


def test_each_planted_link_runs_from_its_source_to_its_target_unless_it_has_no_strength(truth):
    for ends in truth.links.values():
        planted, none = (
            granger(np.column_stack([bold[:, end].mean(axis=1) for end in ends]), order=2).gc
            for bold in (hub_bold(truth, 1500, strength, seed=0) for strength in (1, 0))
        )
        assert planted[0, 1] > 2 * max(planted[1, 0], none[0, 1])


def test_the_written_study_has_a_sender_that_leads_and_a_receiver_that_follows(tmp_path):
    places = write_hub_study(tmp_path, CENTRES, 2, voxel_size=8, seed=0)
    confounds = ["motion", "csf", "white_matter", "global_signal"]
    cohort = load_study(
        tmp_path, read_series=False, smoothing_fwhm=6, scrub_fd=0.5, confounds=confounds
    )
    space = voxels.read_anatomy(cohort).space
    lead = sum(lead_map(voxels.read_series(cohort, name, space)) for name in cohort.subjects)
    sender, receiver = (lead[places[hub][space.mask]].mean() for hub in ("sender", "receiver"))
    assert receiver < np.percentile(lead, 15) and sender > np.percentile(lead, 85)
    with pytest.raises(InputError, match="already holds files"):
        write_hub_study(tmp_path, CENTRES, 2)
