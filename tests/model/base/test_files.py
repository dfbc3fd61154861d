"""A save that fails, at any point, leaves the old file whole."""

import errno
import itertools
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from coilplan.model.base import _files
from coilplan.model.base._files import CannotSave, is_same_file, replacing, stamp
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from tests.model.excel._files import BOOKS, example

ROOT = Path(__file__).parents[3]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits, links or modes")

SAVE = """
import os, sys, main
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
project = read_project(sys.argv[1]).project
{fault}
try:
    write_project(project, sys.argv[2])
except OSError as error:
    print(error)
"""
HALT = "os.fsync = lambda _: (print('written', flush=True), sys.stdin.read())"
DIE = "import signal; signal.signal(signal.SIGXFSZ, signal.SIG_DFL); resource.setrlimit(resource.RLIMIT_CORE, (0, 0))"
FILL = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}))"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "计划 a.xlsx").write_bytes((BOOKS / "worked-example.xlsx").read_bytes())
    return tmp_path / "计划 a.xlsx"


def saving(path, fault):
    command = [sys.executable, "-X", "utf8", "-c", SAVE.format(fault=fault), BOOKS / "format-1.xlsx", path]
    drafts = dict.fromkeys(("TMPDIR", "TEMP"), str(path.parent))
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command, cwd=ROOT, env=os.environ | drafts, encoding="utf-8", **pipes)


def test_a_kill_just_before_the_new_file_takes_its_place(path):
    with saving(path, HALT) as child:
        assert child.stdout.readline() == "written\n"
        child.kill()
    (draft,) = path.parent.glob(".coilplan-*")
    assert draft.stat().st_size
    assert read_project(path).project == example().project

    os.utime(draft, (0, 0))
    write_project(example().project, path)
    assert not draft.exists()


@posix_only
def test_a_kill_in_the_middle_of_writing(path):
    with saving(path, f"{FILL.format(size=12_000)}; {DIE}") as child:
        assert child.wait() < 0
    assert [draft.stat().st_size for draft in path.parent.glob(".coilplan-*")] == [12_000]
    assert read_project(path).project == example().project


@posix_only
@pytest.mark.parametrize("size", [500, 12_000], ids=["in a sheet", "in the archive"])
def test_a_full_disk(path, size):
    before = path.read_bytes()
    with saving(path, FILL.format(size=size)) as child:
        said, complaints = child.communicate()
    assert "disk is full" in said
    assert complaints == ""
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


@pytest.mark.parametrize("refusals", [2, 99], ids=["for a moment", "by Excel"])
def test_a_locked_file(path, monkeypatch, refusals):
    before, answers, replace = path.read_bytes(), iter(range(refusals)), Path.replace

    def locked(source, target):
        if next(answers, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")  # as Windows answers
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    monkeypatch.setattr(_files, "_PAUSES", (0, 0, 0))
    if refusals == 2:
        write_project(example().project, path)
    else:
        with pytest.raises(CannotSave, match=r"open in Excel.*save elsewhere"):
            write_project(example().project, path)
    assert (path.read_bytes() == before, list(path.parent.iterdir())) == (refusals != 2, [path])


def test_places_that_cannot_take_a_file(path):
    path.chmod(0o444)
    for target, reason in ((path, "read-only"), (path.parent, "folder"), (path.parent / "no" / "x", "does not exist")):
        with pytest.raises(CannotSave, match=reason):
            write_project(example().project, target)


@posix_only
def test_a_link_and_the_files_rights_stay_and_its_stamp_changes(path):
    (link := path.with_name("link.xlsx")).symlink_to(path)
    path.chmod(0o640)
    before = stamp(path)
    with replacing(link) as stream:
        stream.write(b"new")
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (True, b"new", 0o640)
    assert stamp(path) not in (before, None)
    assert stamp(path.with_name("other")) is None


@pytest.mark.parametrize("drive", ["local", "inodes all 0", "inodes never the same"])
def test_a_file_is_known_under_any_name_on_any_drive(path, monkeypatch, drive):
    twin, namesake = path.with_name("twin.xlsx"), path.parent / "folder" / path.name
    namesake.parent.mkdir()
    shutil.copy2(path, twin)
    namesake.write_bytes(path.read_bytes()[::-1])
    shutil.copystat(path, namesake)
    mapped, stat = path.parent / "mapped drive" / path.name.upper(), Path.stat
    inodes = itertools.repeat(0) if drive == "inodes all 0" else itertools.count(1)

    def on_the_drive(file, **options):
        status = stat(path if file == mapped else file, **options)
        fields = {name: getattr(status, name) for name in dir(status) if name.startswith("st_")}
        return status if drive == "local" else SimpleNamespace(**fields | {"st_ino": next(inodes)})

    mapped.parent.mkdir()
    shutil.copyfile(path, mapped)
    monkeypatch.setattr(Path, "stat", on_the_drive)
    for name in (path, namesake.parent / ".." / path.name, mapped):
        assert is_same_file(path, name), name
    for name in (twin, namesake, path.with_name("absent.xlsx"), None):
        assert not is_same_file(path, name), name
