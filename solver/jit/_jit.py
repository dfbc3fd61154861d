"""How the hot loops are compiled, and how their machine code is kept."""

import hashlib
import inspect
import pickle
import platform
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from ._cache import cache_folder, find_sound, write_checked
from ._cpp_runtime import load_cpp_runtime

load_cpp_runtime()

import numba  # noqa: E402
from numba.core.caching import NullCache  # noqa: E402
from numba.core.compiler import CompileResult  # noqa: E402
from numba.core.serialize import dumps  # noqa: E402

_F = TypeVar("_F", bound=Callable[..., object])

# The code is made for the oldest processors that NumPy runs on, so it can move to another computer.
numba.config.CPU_NAME = "x86-64-v2" if platform.machine().lower() in ("x86_64", "amd64") else "generic"
numba.config.CPU_FEATURES = ""

# The loops allocate nothing, so they do without reference counting, which would cost more than their own work.
# They let go of the interpreter's lock, so two can run at once. Infinite limits rule out full `fastmath`.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}


class _Cache(NullCache):  # type: ignore[misc]
    """One checked file for each signature of a loop.

    numba's own cache runs a damaged file or raises on it for ever, and ties a bundle's code to one launcher.
    """

    def __init__(self, function: Callable[..., object]) -> None:
        file = Path(inspect.getfile(function))
        self._owner, self._source = file.parents[1].name, file.read_bytes()
        self._name = f"{function.__module__}.{function.__qualname__}"

    def load_overload(self, signature: object, context: Any) -> Any:
        context.refresh()
        if code := find_sound(self._owner, self._file(signature, context.codegen())):
            with suppress(Exception):  # it was made beside other libraries, and is now compiled anew
                return CompileResult._rebuild(context, *pickle.loads(code))
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        folder = cache_folder(self._owner)
        if folder and not compiled.library.has_dynamic_globals:  # addresses, which hold in this process only
            write_checked(folder / self._file(signature, compiled.codegen), dumps(compiled._reduce()))

    def _file(self, signature: object, generator: Any) -> str:
        variant = f"{self._name} {signature} {generator.magic_tuple()}".encode()
        return f"{hashlib.sha256(variant + self._source).hexdigest()[:24]}.code"


def _compiled(function: _F, **options: bool) -> _F:
    if numba.config.DISABLE_JIT:
        return function
    loop = numba.njit(no_cfunc_wrapper=True, **_OPTIONS, **options)(function)
    loop._cache = _Cache(function)
    # numba gives each constant argument a type of its own, and would compile the loop again for every one.
    typed = loop.get_call_template
    loop.get_call_template = lambda given, named: typed(tuple(map(numba.types.unliteral, given)), named)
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
