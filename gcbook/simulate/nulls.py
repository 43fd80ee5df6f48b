"""Real series that are rearranged so that no link can be left in them."""

from typing import Any

import numpy as np

from gcbook.parallel import generator
from gcbook.series import as_cohort


def unlinked(cohort: Any, seed: Any = None) -> list[np.ndarray]:
    """As many subjects again, each with every region taken from a different person.

    They keep the real spectra and noise. Runs are joined without their censored volumes, and the
    regions come in a random order. With fewer people than regions, some regions are left out.
    """
    subjects, rng = as_cohort(cohort, min_subjects=2), generator(seed)
    joined = [np.concatenate(s.runs)[np.concatenate(s.keep)] for s in subjects]
    regions = rng.permutation(subjects[0].n_variables)[: len(subjects)]
    circle, made_up = rng.permutation(len(subjects)), []
    for turn in range(len(subjects)):
        donors = np.roll(circle, -turn)[: len(regions)]
        length = min(len(joined[donor]) for donor in donors)
        pairs = zip(donors, regions, strict=True)
        made_up.append(np.column_stack([joined[donor][:length, region] for donor, region in pairs]))
    return made_up
