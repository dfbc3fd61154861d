import pytest

from coilplan.solver.fast import _method


@pytest.fixture
def without_mip(monkeypatch):
    """Small books are handed to the MIP, which would hide any fault of the decomposition."""
    monkeypatch.setattr(_method, "_hand_over", lambda search, nodes=None: iter(()))
