"""How much memory this process may still take, and whether a study fits into it."""

import ctypes
import sys
from bisect import bisect_left
from contextlib import suppress
from pathlib import Path

import psutil

from gcbook.errors import InputError
from gcbook.parallel import n_workers

GIB = 2**30

_MEMBERSHIP = Path("/proc/self/cgroup")
_CONTROL_GROUPS = Path("/sys/fs/cgroup")


# What the network chapter takes besides the series, for each of the regions × regions cells.
_BYTES_A_SCAN, _BYTES_ONCE = 10, 900
_LIBRARIES = 0.3 * GIB  # that are still to be loaded, and the figures
_COPIES_A_THREAD = 12  # of the scan whose quality it checks


def available_memory() -> int:
    """Bytes free on the machine, or left under a container's, a SLURM job's or a ulimit's limit."""
    process = psutil.Process()
    used = process.memory_info()
    left = [limit - used.rss for limit in _control_group_limits()]
    if sys.platform == "linux":
        for name, taken in (psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, used.data):
            left += [limit - taken for limit in process.rlimit(name) if limit >= 0]
    return max(int(min([psutil.virtual_memory().available, *left])), 0)


def give_back() -> None:
    """Return freed memory to the system. The C library on Linux would keep it for this process."""
    with suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)


def check_room(n_scans: int, n_regions: int, n_volumes: float = 0, network: bool = True) -> None:
    """Refuse a study that is too large. `n_volumes` is the mean of scans that are not yet read."""

    threads = n_workers() if n_volumes else 0

    def needed(scans: int, regions: int) -> float:
        matrices = network * regions**2 * (_BYTES_A_SCAN * scans + _BYTES_ONCE)
        held = scans + _COPIES_A_THREAD * min(threads, scans)
        return 8 * held * regions * n_volumes + matrices + _LIBRARIES

    whole = needed(n_scans, n_regions)
    if whole < 1.2 * _LIBRARIES or whole <= (free := available_memory()):
        return
    # A tenth is kept back, so that the advice still holds when a little less is free.
    scans = bisect_left(range(n_scans), 0.9 * free, key=lambda n: needed(n, n_regions)) - 1
    regions = bisect_left(range(n_regions), 0.9 * free, key=lambda n: needed(n_scans, n)) - 1
    ways = {
        f"{scans:,} of the scans would fit (choose them with `subjects`). ": scans > 1,
        f"{regions:,} regions would fit (use a coarser atlas, or fewer regions). ": regions > 1,
    }
    raise InputError(
        f"{n_scans:,} scans of {n_regions:,} regions need about {whole / GIB:.1f} GiB of memory, "
        f"but only {free / GIB:.1f} GiB is free. {''.join(filter(ways.get, ways))}"
        "For the whole study, close other programs or use a machine with more memory."
    )


def _control_group_limits() -> list[int]:
    limits = []
    for line in _text(_MEMBERSHIP).splitlines():
        _, controllers, group = line.split(":", 2)
        name = "memory.limit_in_bytes" if controllers else "memory.max"  # version 1, version 2
        folder = Path(group.lstrip("/"))
        for level in (folder, *folder.parents):
            limits.append(_text(_CONTROL_GROUPS / controllers / level / name))
    return [int(limit) for limit in limits if limit.isdigit()]


def _text(path: Path) -> str:
    try:
        return path.read_text().strip()
    except OSError:
        return ""
