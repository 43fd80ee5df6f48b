"""Threshold a network too large to hold, at several thresholds in one pass over its tiles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from threading import Lock

import numpy as np

from gcbook.arguments import check_choice, check_fraction
from gcbook.causality.density.edges import Sink
from gcbook.causality.density.tiles import GrangerNetwork
from gcbook.errors import InputError
from gcbook.memory import GIB, available_memory
from gcbook.parallel import generator, thread_map, tiles

# A weight this small is rounding error, and never an edge.
_NEGLIGIBLE = 1e-12
# The peak while held edges are joined, ranked and sorted into a graph.
_BYTES_AN_EDGE = 72
# Sources and targets whose pairs foretell how many edges pass a cut.
_PILOT_NODES = 1500
# Smaller tiles spend more time packing operands and handing the GIL between threads.
_TARGETS_A_TILE = 512


@dataclass(frozen=True)
class Threshold:
    """Which edges count: above a "value", significant at "alpha", or the strongest "density".

    "effective" is "alpha" with the test on effective degrees of freedom.
    """

    kind: str
    value: float
    graph: bool = False

    def __post_init__(self) -> None:
        check_choice(self.kind, "The kind of threshold", ("value", "alpha", "effective", "density"))
        if self.kind != "value":
            check_fraction(self.value, "density" if self.kind == "density" else "alpha")
        elif not isinstance(self.value, Real) or not 0 <= self.value < math.inf:
            raise InputError(f"A threshold must be a finite number from 0 up, not {self.value!r}.")


def apply_thresholds(network: GrangerNetwork, thresholds: Sequence[Threshold]) -> list[Sink]:
    """Apply every threshold. A second pass is needed only if a density's cut was set too high."""
    pilot, surplus = _Pilot(network, thresholds), 1.4
    done: dict[int, Sink] = {}
    while pending := [number for number in range(len(thresholds)) if number not in done]:
        sinks = [_sink(network, thresholds[number], pilot, surplus) for number in pending]
        pilot.check_fits(sum(pilot.expected(sink) for sink in sinks if sink.holds))
        _run(network, sinks, pilot)
        for number, sink in zip(pending, sinks, strict=True):
            if _is_full(sink):
                done[number] = sink
        surplus *= 8
    return [done[number] for number in range(len(thresholds))]


class _Pilot:
    """The sorted weights of a fixed sample of pairs, and the number of edges that memory holds."""

    def __init__(self, network: GrangerNetwork, thresholds: Sequence[Threshold]) -> None:
        self._network = network
        self._capacity = available_memory() // _BYTES_AN_EDGE
        self._weights = np.empty(0)
        if any(threshold.graph or threshold.kind == "density" for threshold in thresholds):
            nodes = generator(0).permutation(network.n_nodes)
            size = min(_PILOT_NODES, max(len(nodes) // 4, 100))
            self._weights = np.sort(network.weights(nodes[:size], nodes[-size:]))

    def cut(self, share: float) -> float:
        """A weight that a little over this share of the sample exceeds."""
        rank = math.ceil(share * len(self._weights)) + 20
        return 0.0 if rank >= len(self._weights) else float(self._weights[-rank]) - _NEGLIGIBLE

    def expected(self, sink: Sink) -> int:
        """How many edges the sink will hold."""
        cut = sink.test.typical if sink.test else sink.cuts.min()
        return sink.wanted or int(self._network.n_pairs * np.mean(self._weights > cut))

    def check_fits(self, n_edges: int) -> None:
        if n_edges <= self._capacity:
            return
        share = 0.5 * self._capacity / self._network.n_pairs
        cut = self._weights[-max(int(share * len(self._weights)), 1)]
        raise InputError(
            f"The graph would hold about {n_edges:,} edges and need "
            f"{n_edges * _BYTES_AN_EDGE / GIB:.3g} GiB, but only "
            f"{self._capacity * _BYTES_AN_EDGE / GIB:.3g} GiB is free. A threshold of "
            f"density={share:.2g}, or about min_gc={cut:.3g}, would fit. "
            "Degrees alone, thresholded by value or by p, hold no edges."
        )


def _sink(network: GrangerNetwork, threshold: Threshold, pilot: _Pilot, surplus: float) -> Sink:
    wanted = test = None
    if threshold.kind == "effective":
        cuts, test = np.zeros(network.n_nodes), network.effective(threshold.value)
    elif threshold.kind == "alpha":
        cuts = network.critical(threshold.value)
    elif threshold.kind == "value":
        cuts = np.full(network.n_nodes, float(threshold.value))
    else:
        wanted = round(threshold.value * network.n_pairs)
        if wanted == 0:
            raise InputError(
                f"A density of {threshold.value:g} keeps none of the {network.n_pairs:,} pairs. "
                f"Raise it to at least {1 / network.n_pairs:.2g}."
            )
        cuts = np.full(network.n_nodes, pilot.cut(surplus * threshold.value))
    return Sink(np.maximum(cuts, _NEGLIGIBLE), test, wanted, threshold.graph)


def _run(network: GrangerNetwork, sinks: list[Sink], pilot: _Pilot) -> None:
    exact = np.array([sink.holds or sink.test is not None for sink in sinks])
    lock = Lock()

    def scan(targets: slice) -> None:
        cuts = np.stack([sink.test.floors(targets) if sink.test else sink.cuts for sink in sinks])
        for edges in network.edges(targets, cuts, cuts[exact].min(axis=0, initial=np.inf)):
            offered = [
                edges.select(sink.test.passes(*edges, floors)) if sink.test else edges
                for sink, floors in zip(sinks, cuts, strict=True)
            ]
            with lock:
                for sink, own in zip(sinks, offered, strict=True):
                    sink.add(own)
                # The pilot can miss a few hubs that hold most of the edges.
                pilot.check_fits(sum(sink.wanted or sink.n_held for sink in sinks))

    thread_map(scan, tiles(network.n_nodes, _TARGETS_A_TILE), "Granger density")


def _is_full(sink: Sink) -> bool:
    """Whether the sink has all the edges that it wants, or all that there are."""
    return sink.n_held >= (sink.wanted or 0) or sink.cuts.max() <= _NEGLIGIBLE
