"""Subject functions that worker processes can import."""

import os
import signal
import warnings
from pathlib import Path

import numpy as np

from gcbook.errors import InputWarning


def moments(path, fault=None):
    """`fault` is "warn", "interrupt", "die" or "die once". Calls are logged beside the file."""
    with path.with_suffix(".calls").open("a") as log:
        log.write(f"{os.getpid()}\n")
    if fault == "die" or (fault == "die once" and len(calls(path)) == 1):
        os.kill(os.getpid(), signal.SIGKILL)
    if fault == "interrupt" and len(calls(path)) == 1:
        raise KeyboardInterrupt
    if fault == "warn":
        warnings.warn("It moved.", InputWarning, stacklevel=1)
    x = np.load(path)
    return {"mean": x.mean(axis=0), "sd": x.std(axis=0)}


def density_maps(path, alpha=0.05, fault=None):
    """The same faults in a real analysis, which each new worker takes seconds to load."""
    from gcbook.causality.density import granger_density

    moments(path, fault)
    x = np.load(path)
    labels = np.arange(x.shape[1])
    result = granger_density(x, labels % 2, labels % 3, alpha=alpha)
    return {"outgoing": result.outgoing, "file": result.incoming_strength, "method": result.method}


def calls(path):
    """The process that made each call on a file."""
    log = Path(path).with_suffix(".calls")
    return log.read_text().split() if log.exists() else []
