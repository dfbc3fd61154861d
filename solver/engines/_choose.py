"""An engine by its name. Each is imported only when asked for, which keeps a solve's start short."""

from ..search._types import EngineName
from ._interface import Engine


def make_engine(name: EngineName) -> Engine:
    if name == "cbc":
        from ._cbc import Cbc

        return Cbc()
    if name == "highs":
        from ._highs import Highs

        return Highs()
    raise ValueError(f"unknown engine {name!r}: choose 'cbc' or 'highs'")
