"""The repetition times at which a cohort can be analysed, by discarding volumes."""

from collections.abc import Sequence

from gcbook.arguments import check_positive
from gcbook.causality.lagged import usable_rows
from gcbook.errors import InputError
from gcbook.study.cohort import Cohort

_LEAST_ROWS = 9  # three for each coefficient of a pair's model at order 1


def sampling_steps(cohort: Cohort, slower_trs: Sequence[float] | None = None) -> list[int]:
    """The steps for `Cohort.decimate` that imitate `slower_trs`, in rising order, after 1.

    Each TR in seconds goes to the nearest multiple of the cohort's. One that goes to less than
    twice that is refused, and so is one that leaves a subject too few volumes to model a pair.

    By default they are 0.5, 1 and 2 s for a TR up to 0.25 s, and otherwise 2, 3 and 4 times the
    TR. Of these, any that exceeds 4 s or leaves too few volumes is dropped.
    """
    tr = cohort.tr
    _require_rows(cohort, 1, "Use longer runs.")
    if slower_trs is None:
        steps = [round(slower / tr) for slower in (0.5, 1, 2)] if tr <= 0.25 else [2, 3, 4]
        return [1, *(s for s in steps if s * tr <= 4 and _fewest_rows(cohort, s) >= _LEAST_ROWS)]
    steps = [round(check_positive(slower, "Each of slower_trs") / tr) for slower in slower_trs]
    for slower, step in zip(slower_trs, steps, strict=True):
        if step < 2:
            raise InputError(
                f"slower_trs holds {slower:g} s, but discarding volumes from a TR of {tr:g} s "
                f"gives {2 * tr:g} s or more. Raise it, or give an empty list."
            )
        _require_rows(cohort, step, f"Take {slower:g} out of slower_trs.")
    return sorted({1, *steps})


def _fewest_rows(cohort: Cohort, step: int) -> int:
    return min(len(usable_rows([m[::step] for m in masks], 1)) for masks in cohort.keep.values())


def _require_rows(cohort: Cohort, step: int, remedy: str) -> None:
    if (rows := _fewest_rows(cohort, step)) < _LEAST_ROWS:
        raise InputError(
            f"Too few volumes: a subject has {rows} usable rows, and a pair needs {_LEAST_ROWS}. "
            + remedy
        )
