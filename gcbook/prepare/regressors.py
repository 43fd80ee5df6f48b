"""Choose the nuisance regressors of a run."""

import re
from fnmatch import fnmatchcase

import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.io.runs import Run
from gcbook.io.tables.confounds import MOTION
from gcbook.prepare.recipe import Cleaning

TISSUES = ("csf", "white_matter")
# These are regressed out where they are available. Any other name must be a column.
STANDARD = ("motion", *TISSUES, "global_signal")


def listed_columns(run: Run, cleaning: Cleaning) -> dict[str, list[str]]:
    """The columns of the run's confounds file, for each name in `cleaning.confounds` it has."""
    columns = [] if run.confounds is None else list(run.confounds.columns)
    found = {}
    for name in cleaning.confounds:
        if name in run.removed:  # Regressing again would put noise back.
            matches = []
        elif name == "motion":
            matches = MOTION if set(MOTION) <= set(columns) else []
        else:
            matches = [c for c in columns if fnmatchcase(c.casefold(), name.casefold())]
        if matches:
            found[name] = matches
        elif name not in STANDARD and not re.search("outlier|cosine|steady", name):
            # A still or a short run has none of those columns.
            raise InputError(
                f"`confounds` names {name!r}, but {run.name} has "
                + (f"only the confounds {listing(columns)}." if columns else "no confounds file.")
                + (suggest(name, [*STANDARD, *columns]) or " Leave it out.")
            )
    return found


def signals_to_measure(run: Run, cleaning: Cleaning) -> list[str]:
    """The wanted signals that no file lists, but that the run's images can give."""
    possible = ["global_signal"] if run.kind != "table" else []
    possible += TISSUES if run.kind == "volume" and run.is_mni else ()
    listed = [*listed_columns(run, cleaning), *run.removed]
    return [name for name in cleaning.confounds if name in possible and name not in listed]


def listed_regressors(run: Run, cleaning: Cleaning) -> pd.DataFrame:
    """The chosen columns without the dropped volumes. A missing first value repeats the second."""
    n_volumes = run.n_volumes - cleaning.drop_volumes
    columns = list(dict.fromkeys(c for own in listed_columns(run, cleaning).values() for c in own))
    if run.confounds is None or not columns:
        return pd.DataFrame(index=range(n_volumes))
    table = run.confounds[columns].copy()
    table.iloc[0] = table.iloc[0].fillna(table.iloc[1])
    table = table.iloc[cleaning.drop_volumes :]
    for name in table.columns[table.isna().any()]:
        raise InputError(
            f"The confound {name!r} of {run.name} is missing at volume "
            f"{int(table[name].isna().idxmax()) + 1}. Repair it, or leave it out of `confounds`."
        )
    return table.reset_index(drop=True)
