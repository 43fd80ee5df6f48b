"""Series with a known truth, from which a notebook builds its own experiments."""

from gcbook.prepare.controls import as_control, without_lags
from gcbook.simulate.bold import random_events, regional_hrfs, to_bold
from gcbook.simulate.hubs import write_hub_study
from gcbook.simulate.inverse_imaging import Phantom, coil_phantom
from gcbook.simulate.nulls import random_phases, unlinked
from gcbook.simulate.studies import repeat_studies
from gcbook.simulate.var import drive_var, simulate_var
from gcbook.simulate.visuomotor import task_chain, task_onsets

__all__ = [
    "Phantom",
    "as_control",
    "coil_phantom",
    "drive_var",
    "random_events",
    "random_phases",
    "regional_hrfs",
    "repeat_studies",
    "simulate_var",
    "task_chain",
    "task_onsets",
    "to_bold",
    "unlinked",
    "without_lags",
    "write_hub_study",
]
