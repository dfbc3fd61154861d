import sys

import pytest

from coilplan.gui import _system_libraries
from coilplan.gui._system_libraries import window_obstacle

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Other systems bring all that Qt needs")


def test_a_missing_library_is_named_by_its_package(monkeypatch):
    monkeypatch.setitem(_system_libraries.FOR_X11, "libabsent.so.9", ("absent9", "absent9"))
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert window_obstacle() is None
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    assert " absent9" in window_obstacle()


def test_no_screen_is_a_message_and_no_abort(monkeypatch):
    monkeypatch.setattr(_system_libraries, "FOR_X11", {})
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    assert "no screen" in window_obstacle()
