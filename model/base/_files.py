"""Saving a file so that a kill, a full disk or a lock leaves the old one whole."""

import errno
import os
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ._language import tr

_DRAFT = ".coilplan-{}.tmp"  # short, so that it fits wherever the file itself does
_ABANDONED = 24 * 3600  # seconds after which a draft can only be left over from a kill
_PAUSES = (0.05, 0.1, 0.2, 0.4)  # seconds; on Windows a virus scanner holds a new file for a moment


class CannotSave(OSError):
    """The file was not written, and the old one is as it was. The message gives the reason."""


def stamp(path: Path | str) -> tuple[int, int] | None:
    """Differs once the file has been changed; None if there is no such file."""
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def is_same_file(path: Path, other: Path | None) -> bool:
    """Whether two names lead to one file.

    `samefile` goes by inodes alone. On some network drives those are all 0, or differ at each look, and a share that
    is reached in two ways is two devices. There, files with the same name, time and content count as one.
    """
    if other is None:
        return False
    path, other = Path(os.path.realpath(path)), Path(os.path.realpath(other))
    if path == other:
        return True
    try:
        first, again, second = path.stat(), path.stat(), other.stat()
        if stamp(path) != stamp(other):
            return False
        if first.st_ino and first.st_ino == again.st_ino and first.st_dev == second.st_dev:
            return first.st_ino == second.st_ino
        return path.name.casefold() == other.name.casefold() and path.read_bytes() == other.read_bytes()
    except OSError:
        return False


def check_writable(folder: Path) -> None:
    """Raise `OSError` if no file can be made there. On Windows `os.access` cannot tell, and `tempfile` hangs."""
    draft = _draft_in(folder)
    draft.touch(exist_ok=False)
    with suppress(OSError):
        draft.unlink()


@contextmanager
def replacing(path: Path | str) -> Iterator[BinaryIO]:
    """A stream whose content takes the file's place, all at once, if the block ends without an error."""
    target = Path(os.path.realpath(path))  # the file that a link points to, not the link
    draft = _draft_in(target.parent)
    try:
        _refuse_if_protected(target)
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        _replace(draft, target)
    except CannotSave:
        raise
    except OSError as error:
        raise CannotSave(_reason(error, target)) from error
    finally:
        with suppress(OSError):
            draft.unlink()
    _tidy(target.parent)


def _draft_in(folder: Path) -> Path:
    return folder / _DRAFT.format(secrets.token_hex(4))


def _refuse_if_protected(target: Path) -> None:
    """Replacing asks only for the right to the folder, so it would pass over these two."""
    if target.exists() and not target.is_file():
        raise CannotSave(tr("“{name}” is a folder or a device. Choose the name of a file.", name=target.name))
    if target.exists() and not target.stat().st_mode & 0o222:
        raise CannotSave(tr("“{name}” is read-only. Save under another name.", name=target.name))


def _replace(draft: Path, target: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def _tidy(folder: Path) -> None:
    """Make the new name last through a power cut, where the system can, and clear away abandoned drafts."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
    with suppress(OSError):
        for draft in folder.glob(_DRAFT.format("?" * 8)):
            if time.time() - draft.stat().st_mtime > _ABANDONED:
                draft.unlink()


def is_disk_full(error: OSError) -> bool:
    return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def no_room_for_temporary_files() -> str:
    return tr("The temporary folder is {folder}, and its disk is full. Make room there.", folder=tempfile.tempdir)


def _temporary_disk_is_fuller(folder: Path) -> bool:
    """Each sheet passes through the temporary folder, so a save can fail on a disk that has room."""
    with suppress(OSError):
        temporary = Path(tempfile.gettempdir())
        is_another = temporary.stat().st_dev != folder.stat().st_dev
        return is_another and shutil.disk_usage(temporary).free < shutil.disk_usage(folder).free
    return False


def _reason(error: OSError, target: Path) -> str:
    if error.errno == errno.ENOSPC and _temporary_disk_is_fuller(target.parent):
        return tr("“{name}” was not saved.", name=target.name) + " " + no_room_for_temporary_files()
    if is_disk_full(error):
        return tr("“{name}” was not saved, because the disk is full. Make room, or save elsewhere.", name=target.name)
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return tr("The folder “{folder}” does not exist. Create it, or save elsewhere.", folder=target.parent)
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return tr(
            "“{name}” was not saved: it is open in Excel or another program, or you may not write in its folder. "
            "Close it there, or save elsewhere.",
            name=target.name,
        )
    return tr("“{name}” was not saved: {reason}. Save elsewhere.", name=target.name, reason=error.strerror or error)
