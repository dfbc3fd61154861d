"""How the hot loops are compiled."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

from coilplan.solver.fast._compiling import cache_folder

_F = TypeVar("_F", bound=Callable[..., object])

# The loops allocate nothing, so they do without reference counting, which would cost more than their own work.
# They let go of the interpreter's lock, so two can run at once. Infinite limits rule out full `fastmath`.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}


def _compiled(function: _F, **options: bool) -> _F:
    folder, usual = cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        return cast(_F, numba.njit(cache=bool(folder), no_cfunc_wrapper=True, **_OPTIONS, **options)(function))
    finally:
        numba.config.CACHE_DIR = usual


def entry(function: _F) -> _F:
    """For a loop that Python calls."""
    return _compiled(function)


def inner(function: _F) -> _F:
    """For one that only other loops call."""
    return _compiled(function, no_cpython_wrapper=True)


def tiny(function: _F) -> _F:
    """For one so short that a call would cost more than its work."""
    return _compiled(function, no_cpython_wrapper=True, forceinline=True)
