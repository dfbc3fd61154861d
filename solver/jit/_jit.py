"""How the hot loops are compiled, and how their machine code is kept."""

import hashlib
import inspect
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from ._cache import cache_folder, read_sound, write_checked
from ._cpp_runtime import load_cpp_runtime

load_cpp_runtime()

import numba  # noqa: E402
from numba.core.caching import NullCache  # noqa: E402
from numba.core.compiler import CompileResult  # noqa: E402
from numba.core.serialize import dumps  # noqa: E402

_F = TypeVar("_F", bound=Callable[..., object])

# The loops allocate nothing, so they do without reference counting, which would cost more than their own work.
# They let go of the interpreter's lock, so two can run at once. Infinite limits rule out full `fastmath`.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}


class _Cache(NullCache):  # type: ignore[misc]
    """One checked file for each signature of a loop.

    numba's own cache runs a damaged file or raises on it for ever, and ties a bundle's code to one launcher.
    """

    def __init__(self, folder: Path, function: Callable[..., object]) -> None:
        self._folder, self._name = folder, f"{function.__module__}.{function.__qualname__}"
        self._source = Path(inspect.getfile(function)).read_bytes()

    def load_overload(self, signature: object, context: Any) -> Any:
        context.refresh()
        code = read_sound(self._file(signature, context.codegen()))
        return CompileResult._rebuild(context, *pickle.loads(code)) if code else None

    def save_overload(self, signature: object, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # addresses, which hold in this process only
            write_checked(self._file(signature, compiled.codegen), dumps(compiled._reduce()))

    def _file(self, signature: object, generator: Any) -> Path:
        variant = f"{self._name} {signature} {generator.magic_tuple()}".encode()
        return self._folder / f"{hashlib.sha256(variant + self._source).hexdigest()[:24]}.code"


def _compiled(function: _F, **options: bool) -> _F:
    loop = numba.njit(no_cfunc_wrapper=True, **_OPTIONS, **options)(function)
    owner = Path(inspect.getfile(function)).parents[1].name
    if folder := cache_folder(owner):
        loop._cache = _Cache(folder, function)
    return cast(_F, loop)


def entry(function: _F) -> _F:
    """For a loop that Python calls."""
    return _compiled(function)


def inner(function: _F) -> _F:
    """For one that only other loops call."""
    return _compiled(function, no_cpython_wrapper=True)


def tiny(function: _F) -> _F:
    """For one so short that a call would cost more than its work."""
    return _compiled(function, no_cpython_wrapper=True, forceinline=True)
