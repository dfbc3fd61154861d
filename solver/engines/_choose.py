"""An engine by its name. Each is imported only when asked for, which keeps a solve's start short."""

from typing import Literal

from ._interface import Engine

EngineName = Literal["cbc", "highs"]


def make_engine(name: EngineName) -> Engine:
    if name == "cbc":
        from ._cbc import Cbc

        return Cbc()
    if name == "highs":
        from ._highs import Highs

        return Highs()
    raise ValueError(f"unknown engine {name!r}: choose 'cbc' or 'highs'")
