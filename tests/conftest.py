import os
import sys
from pathlib import Path

import pytest

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.gui._system_libraries import window_obstacle
from coilplan.model.excel.writing import _write
from tests._soundness import faults_of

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


@pytest.fixture(autouse=True, scope="session")
def only_sound_workbooks():
    """Every workbook that is saved in the tests' own process must open in Excel without a repair."""
    finished = _write.finished

    def checked(*arguments):
        content = finished(*arguments)
        assert faults_of(content) == []
        return content

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_write, "finished", checked)
        yield
