"""A block of cells that was copied from a changeover matrix, with or without the families' names around it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..base._issue import loosely
from ..base._language import tr
from ..project._numbers import CURRENCIES, number_readings
from ..project._rows import Refused
from ..project._values import trimmed
from ._edit_matrix import PairEntry, is_dash

_Block = list[list[str]]


class PastedMatrix(NamedTuple):
    entries: list[PairEntry]  # without the diagonal
    unknown: list[str]  # the names that are no families of the line


def read_matrix(block: _Block, families: Sequence[str], down: Sequence[int], across: Sequence[int]) -> PastedMatrix:
    """Cells go where their names say, and else to the selected rows `down` and columns `across`. Raises `Refused`."""
    block = _squared(block)
    names = _Names(families)
    has_top, has_side = _headers(block, names)
    body = [row[has_side:] for row in block[has_top:]]
    if stray := next((cell for row in body for cell in row if names.knows(cell) and not _is_figure(cell)), None):
        message = tr(
            "“{name}” stands among the figures. Copy the matrix with one row of names above it and one column of "
            "names on its left. A list with From and To goes into “Changeover list”.",
            name=stray,
        )
        raise Refused(message)
    if has_side:
        sources = names.spelled([row[0] for row in block[has_top:]])
    else:
        sources = _by_position(families, down, len(body), repeats=not has_top)
    if has_top:
        targets = names.spelled(block[0][has_side:])
    else:
        targets = _by_position(families, across, len(body[0]), repeats=not has_side)
    if len(sources) < len(body) or len(targets) < len(body[0]):
        message = tr(
            "A block of {rows} × {columns} cells does not fit here, as the line has {count} families. Copy it with "
            "the families' names, or start from another cell.",
            rows=len(body),
            columns=len(body[0]),
            count=len(families),
        )
        raise Refused(message)
    entries = [
        PairEntry(source, target, body[row % len(body)][column % len(body[0])])
        for row, source in enumerate(sources)
        for column, target in enumerate(targets)
        if source != target
    ]
    if any(not is_dash(text) and not (source and target) for source, target, text, _ in entries):
        raise Refused(tr("A row or column of the block has figures but no family's name. Give it one, and copy again."))
    unknown = [name for name in dict.fromkeys([*sources, *targets]) if name and not names.knows(name)]
    return PastedMatrix([entry for entry in entries if entry.source and entry.target], unknown)


class _Names:
    """The line's families, found in any letter case and spacing."""

    def __init__(self, families: Sequence[str]) -> None:
        self.count, self._exact = len(families), set(families)
        self._known = {loosely(name): name for name in families}
        self._new: dict[str, str] = {}

    def knows(self, text: str) -> bool:
        return loosely(text) in self._known

    def spelled(self, texts: Sequence[str]) -> list[str]:
        names = [self._spelling(text) for text in texts]
        if twice := next((name for name, count in Counter(names).items() if name and count > 1), None):
            message = tr(
                "“{name}” heads two rows or two columns of the block. Name each family once. A list with From and To "
                "goes into “Changeover list”.",
                name=twice,
            )
            raise Refused(message)
        return names

    def _spelling(self, text: str) -> str:
        if text in self._exact:
            return text
        return self._known.get(loosely(text)) or self._new.setdefault(loosely(text), text)


def _squared(block: _Block) -> _Block:
    """A row of names that lacks the corner cell, as in a text file, gets one."""
    block = [[trimmed(cell) for cell in row] for row in block] or [[""]]
    width = max(map(len, block))
    if len(block[0]) == width - 1 and not any(map(_is_figure, block[0])):
        block[0] = ["", *block[0]]
    return [row + [""] * (width - len(row)) for row in block]


def _is_figure(text: str) -> bool:
    return is_dash(text) or bool(number_readings(text.strip(CURRENCIES)))


def _headers(block: _Block, names: _Names) -> tuple[bool, bool]:
    """Whether the first row, and whether the first column, holds names."""
    corner = block[0][0]
    top, side = [cell for cell in block[0][1:] if cell], [row[0] for row in block[1:] if row[0]]

    def are_words(cells: list[str]) -> bool:
        """A matrix may have X in many cells, so only different words count."""
        return 2 * len({cell for cell in cells if not _is_figure(cell)}) > len(set(cells))

    def are_known(cells: list[str]) -> bool:
        return all(map(names.knows, cells))

    if names.knows(corner) and not _is_figure(corner):
        if len(block) > 1 and are_known(top) and not are_words(side):
            return True, False
        if len(block[0]) > 1 and are_known(side) and not are_words(top):
            return False, True
    if not top or not side:
        return False, False
    if are_words(top) and are_words(side):
        return True, True
    # Families may be named by numbers, such as coating weights. A figure in the corner speaks against that.
    could_be_names = (is_dash(corner) or not _is_figure(corner)) and len(set(top)) == len(top)
    words = [cell for cell in top + side if not _is_figure(cell)]
    is_whole = len(block) == len(block[0]) == names.count
    is_larger = len(block) > names.count and set(top) == set(side)
    is_named = are_known(top + side) and not is_whole
    has_names = could_be_names and (is_named or is_larger or any(map(names.knows, words)))
    return has_names, has_names


def _by_position(families: Sequence[str], selected: Sequence[int], length: int, *, repeats: bool) -> list[str]:
    """A block as long as the matrix fills it. As in Excel, one is repeated over a selection that it fits evenly."""
    if length == len(families):
        return list(families)
    if repeats and len(selected) % length == 0:
        return [families[place] for place in selected if place < len(families)]
    return list(families[selected[0] : selected[0] + length])
