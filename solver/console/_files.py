"""The files of a command: what is read must be sound, and what is written must destroy nothing."""

import tempfile
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

from ...model.base._files import CannotSave, check_writable, is_same_file, stamp
from ...model.base._issue import Issue, Severity
from ...model.base._language import tr
from ...model.excel._import_files import read_with_lists
from ...model.excel.formats._grid import BadFile
from ...model.excel.reading._opened import Opened
from ._output import BadInput, warn
from ._summary import issue_lines


def read_input(arguments: Namespace) -> Opened:
    """The workbook, with the lists of `--orders` and `--stock`. A file that cannot be read at all is `BadInput`."""
    day_first = None if arguments.dates is None else arguments.dates == "day-first"
    try:
        opened = read_with_lists(arguments.book, arguments.orders, arguments.stock, day_first=day_first)
    except BadFile as reason:
        raise BadInput(str(reason), [Issue(Severity.ERROR, "", None, "", "", "", str(reason))]) from None
    for line in issue_lines(opened.issues):
        warn(line)
    return opened


def read_sound_input(arguments: Namespace) -> Opened:
    opened = read_input(arguments)
    if errors := sum(issue.is_error for issue in opened.issues):
        raise BadInput(tr("Errors to mend first: {count}. Nothing was written.", count=errors), opened.issues)
    return opened


class Target:
    """The workbook to write. Make it before the input is read, so that no change after that goes unseen."""

    def __init__(self, path: Path) -> None:
        if path.is_dir() or path.suffix.lower() != ".xlsx":
            raise BadInput(tr("{path}: give -o the name of a file that ends in .xlsx.", path=path))
        if not path.parent.is_dir():
            raise BadInput(tr("There is no folder {path}. Make it, or choose another for -o.", path=path.parent))
        try:
            check_writable(path.resolve().parent)
        except OSError as error:
            message = tr(
                "The folder {path} cannot be written to: {reason}. Choose another for -o.",
                path=path.resolve().parent,
                reason=error.strerror,
            )
            raise BadInput(message) from None
        self.path = path
        self._stamp = stamp(path)

    def protect(self, arguments: Namespace, opened: Opened) -> None:
        """Refuse to replace an input with something that holds less."""
        if is_same_file(self.path, arguments.orders):
            raise BadInput(tr("{path} is the file of orders. Give -o another name.", path=self.path))
        if is_same_file(self.path, arguments.stock):
            raise BadInput(tr("{path} is the file of stock. Give -o another name.", path=self.path))
        for sentence in opened.lost:
            warn(tr("Warning: {message}", message=sentence))
        if opened.lost and is_same_file(self.path, arguments.book):
            raise BadInput(tr("Writing over {path} would lose that. Give -o another name.", path=self.path))

    def write(self, writer: Callable[[Path], None]) -> Path:
        """Where it was written: beside the target if that changed or is locked, and else in the temporary folder."""
        try:
            if stamp(self.path) != self._stamp:
                raise CannotSave(tr("{path} has changed meanwhile, so it is left as it is.", path=self.path))
            writer(self.path)
        except OSError as reason:
            if (path := self._write_elsewhere(writer)) is None:
                raise
            warn(str(reason))
            return path
        return self.path

    def _write_elsewhere(self, writer: Callable[[Path], None]) -> Path | None:
        with suppress(OSError):
            writer(path := self._free_name(self.path.parent))
            return path
        with suppress(OSError):
            writer(path := self._free_name(Path(tempfile.gettempdir())))
            return path
        return None

    def _free_name(self, folder: Path) -> Path:
        paths = (folder / f"{self.path.stem} ({number}).xlsx" for number in count(2))
        return next(path for path in paths if not path.exists())
