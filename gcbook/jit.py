"""Compile hot loops with numba, caching outside the installed package."""

from collections.abc import Callable
from typing import Any

import numba

from gcbook.paths import cache_dir


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Decorate like `numba.njit(**options)`. Kernels release the GIL, so threads run them.

    Copy arrays in a loop: one `a[:] = b` adds seconds of compiling.
    """
    options = {"nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy", **options}

    def compile_lazily(function: Callable[..., Any]) -> Callable[..., Any]:
        # numba picks a function's cache folder when it is decorated, by default beside its source.
        config: Any = numba.config
        chosen = config.CACHE_DIR
        config.CACHE_DIR = chosen or str(cache_dir() / "numba")
        try:
            return numba.njit(cache=True, **options)(function)
        finally:
            config.CACHE_DIR = chosen

    return compile_lazily
