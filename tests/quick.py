"""What `pytest -m quick` runs: for each folder of the package, some files of tests.

List a file if it takes under about four seconds and executes no notebook. Its tests that need the
data mirror are left out.
"""

from pathlib import Path

BY_FOLDER = {
    "io": "io/test_confounds io/test_images io/test_metadata io/test_results io/test_tables",
    "hrf": "hrf/test_basis hrf/test_fir hrf/test_shape",
    "prepare": "prepare/test_cleaning prepare/test_task",
    "causality": "causality/test_granger causality/test_partial causality/test_var",
    "inference": "inference/test_agreement inference/test_leads inference/test_rates",
    "graph": "graph/test_communities graph/test_hubs graph/test_measures",
    "simulate": "simulate/test_bold simulate/test_nulls simulate/test_var",
    "study": "study/test_inventory study/test_model",
    "datasets": "study/test_cohort",
    "voxels": "voxels/test_clusters voxels/test_group_graph voxels/test_hub_rule",
    "parameters": "runner/test_parameter_files",
    "plot": "plot/test_brain",
    "report": "report/test_claims report/test_markup report/test_signatures",
    "runner": "runner/test_check release/test_promises test_layers",
}
FILES = {
    Path(__file__).parent / f"{name}.py" for names in BY_FOLDER.values() for name in names.split()
}
