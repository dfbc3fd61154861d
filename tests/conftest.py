import os
import sys
from pathlib import Path

import pytest

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.gui._system_libraries import window_obstacle

# The tests keep their compiled code apart from the user's, and from one run to the next. Every system heeds this name.
os.environ["LOCALAPPDATA"] = str(Path(__file__).parents[1] / ".pytest_cache" / "local")
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":  # off the screen, Qt does not look for the system's fonts
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))


@pytest.hookimpl(tryfirst=True)
def pytest_configure():
    """Name a missing system library by its package, before pytest-qt fails to import Qt."""
    if obstacle := window_obstacle():
        raise pytest.UsageError(obstacle)
