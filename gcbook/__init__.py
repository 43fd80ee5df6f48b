"""Granger causality in fMRI.

A series is time × variable, and every matrix is [source, target]. The names in `__all__`, and the
modules `datasets`, `graph`, `plot`, `simulate` and `voxels`, are public. Each loads on first use.
"""

from importlib import import_module
from typing import Any

from gcbook.errors import InputError, InputWarning

__version__ = "0.3.0"

_MODULES = ("datasets", "graph", "plot", "simulate", "voxels")
_HOMES = {
    "Cohort": "study.cohort",
    "Report": "report.report",
    "bootstrap_false_positives": "study.support",
    "check_quality": "study.quality",
    "choose_groups": "study.two_groups",
    "community_granger": "causality.community",
    "compare_groups": "inference.groups",
    "compare_networks": "study.comparison",
    "compare_variance": "inference.agreement",
    "deconvolve": "hrf.deconvolution",
    "dice": "inference.rates",
    "directed_network": "inference.network",
    "direction_test": "inference.direction",
    "event_response": "hrf.fir",
    "first_component": "inference.agreement",
    "fit_var": "causality.var",
    "granger": "causality.granger",
    "granger_density": "causality.density",
    "group_bootstrap": "inference.bootstrap",
    "group_model": "inference.linear",
    "informative_variables": "causality.information",
    "lead_map": "causality.lead",
    "lead_test": "inference.leads",
    "link_frame": "causality.results",
    "load_data_sets": "study.data_sets",
    "load_results": "io.results",
    "load_study": "study.loading",
    "mean_response": "study.responses",
    "network_control": "inference.network",
    "parallel_map": "parallel",
    "partial_correlation": "causality.lagfree",
    "partial_granger": "causality.partial",
    "pooled_rate": "inference.rates",
    "read_timeseries": "io.tables",
    "regional_delays": "inference.delays",
    "regress_mean": "study.data_sets",
    "response_shape": "hrf.shape",
    "sampling_steps": "study.sampling",
    "score_links": "inference.rates",
    "select_order": "causality.order",
    "skew_direction": "causality.lagfree",
    "study_model": "study.model",
    "subjects_needed": "inference.power",
    "supported_arrows": "study.support",
    "surrogate_test": "inference.surrogates",
}
__all__ = ["InputError", "InputWarning", "graph", *_HOMES]


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"gcbook.{name}")
    if name in _HOMES:
        globals()[name] = getattr(import_module(f"gcbook.{_HOMES[name]}"), name)
        return globals()[name]
    raise AttributeError(f"module 'gcbook' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*__all__, *_MODULES, "__version__"})
