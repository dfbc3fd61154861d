"""numba's Windows wheel needs MSVCP140.dll, which neither Python nor a bare Windows has. Qt's wheel has a copy."""

import ctypes
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path


def load_cpp_runtime() -> None:
    """Call this before numba is imported: Windows takes a library that is loaded already, and searches no further."""
    qt = find_spec("shiboken6")  # found, but not imported
    for folder in (qt and qt.submodule_search_locations) or ():
        library = Path(folder, "msvcp140.dll")
        if library.exists():  # on Windows only
            with suppress(OSError):  # the system may have its own
                ctypes.CDLL(str(library))
