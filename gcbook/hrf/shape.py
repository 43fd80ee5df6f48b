"""Timing and size of sampled haemodynamic responses, interpolated between samples."""

from dataclasses import dataclass

import numpy as np

from gcbook.errors import InputError
from gcbook.jit import kernel

_ONSET_LEVEL = 0.1


@dataclass(frozen=True, eq=False)
class Shape:
    """One value a response. Times are in seconds and do not depend on the response's scale.

    `height` is the largest deflection from zero, with its sign. `onset` and `time_to_half` are
    the last times before the peak at 10% and 50% of it, `time_to_peak` is the peak's own, and
    `fwhm` is its full width at half its height. A zero response has zero in every field.
    """

    onset: np.ndarray
    time_to_half: np.ndarray
    time_to_peak: np.ndarray
    fwhm: np.ndarray
    height: np.ndarray


def response_shape(responses: np.ndarray, times: np.ndarray) -> Shape:
    """Measure responses of shape (time, ...) sampled at evenly spaced `times`.

    Returns `onset`, `time_to_half`, `time_to_peak`, `fwhm` and `height`, one value a response.
    The peak is that of a parabola through three samples, and crossings are linear. A level that
    is not crossed before the first or the last sample is placed at that sample.
    """
    responses = np.asarray(responses, dtype=float)
    if len(responses) != len(times) or len(times) < 3:
        raise InputError(
            f"The responses have {len(responses)} samples for {len(times)} times. "
            "Give time in rows, with at least 3 samples."
        )
    rows = np.ascontiguousarray(responses.reshape(len(times), -1).T)
    tops = np.fmax(np.abs(rows), 0).argmax(axis=1)  # fmax passes over NaN
    indices = _measure(rows, tops, float(times[0]), float(times[1] - times[0]))
    return Shape(*indices.reshape(len(indices), *responses.shape[1:]))


@kernel()
def _measure(responses: np.ndarray, tops: np.ndarray, start: float, step: float) -> np.ndarray:
    indices = np.zeros((5, len(responses)))
    for number, response in enumerate(responses):
        top = tops[number]
        if response[top] == 0:
            continue
        peak, height = _vertex(response, top)
        rise = _crossing(response, top, height / 2, -1)
        indices[0, number] = start + step * _crossing(response, top, _ONSET_LEVEL * height, -1)
        indices[1, number] = start + step * rise
        indices[2, number] = start + step * peak
        indices[3, number] = step * (_crossing(response, top, height / 2, 1) - rise)
        indices[4, number] = height
    return indices


@kernel()
def _vertex(response: np.ndarray, top: int) -> tuple[float, float]:
    if top == 0 or top == len(response) - 1:
        return float(top), response[top]
    before, after = response[top - 1], response[top + 1]
    offset = (before - after) / (2 * ((before - response[top]) + (after - response[top])))
    return top + offset, response[top] - (before - after) * offset / 4


@kernel()
def _crossing(response: np.ndarray, top: int, level: float, direction: int) -> float:
    """Walk away from the peak to where the response has come back to `level`, in samples."""
    sign, inner = np.sign(level), top
    while 0 <= inner + direction < len(response):
        outer = inner + direction
        if sign * response[outer] <= sign * level:
            share = (response[inner] - level) / (response[inner] - response[outer])
            return inner + direction * share
        inner = outer
    return float(inner)
