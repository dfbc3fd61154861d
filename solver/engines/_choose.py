"""An engine by its name. Each is imported only when asked for, which keeps a solve's start short."""

from coilplan.solver.engines._interface import Engine
from coilplan.solver.search._types import EngineName


def make_engine(name: EngineName) -> Engine:
    if name == "cbc":
        from coilplan.solver.engines._cbc import Cbc

        return Cbc()
    if name == "highs":
        from coilplan.solver.engines._highs import Highs

        return Highs()
    raise ValueError(f"unknown engine {name!r}: choose 'cbc' or 'highs'")
