import pytest

from coilplan.solver._solve import solve
from coilplan.solver._types import Options
from coilplan.solver.fast._compiling import cache_folder, is_compiled
from tests.solver._runs import NO_HURRY, book


@pytest.fixture
def cache_home(monkeypatch):
    def move(folder):
        monkeypatch.setenv("LOCALAPPDATA", str(folder))
        cache_folder.cache_clear()

    yield move
    cache_folder.cache_clear()


def test_the_first_plan_does_not_wait_for_the_compiler(cache_home, tmp_path):
    cache_home(tmp_path / "李 伟")
    compiled_at_plan = []

    def note(progress):
        if progress.cost is not None:
            compiled_at_plan.append(is_compiled())

    result = solve(book("plant-14x140"), Options(time_limit=NO_HURRY, iterations=2), note)
    assert result.failure is None and result.iterations == 2
    assert (compiled_at_plan[0], compiled_at_plan[-1]) == (False, True)
    assert list(cache_folder().rglob("*.nbc"))


def test_without_a_folder_to_write_to_there_is_no_cache(cache_home, tmp_path):
    (tmp_path / "file").touch()
    cache_home(tmp_path / "file")
    assert cache_folder() is None and not is_compiled()
