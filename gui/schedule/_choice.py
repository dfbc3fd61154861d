"""The coils that the planner has chosen: neighbours on one line. All views of the page share them."""

from PySide6.QtCore import QObject, Signal

from ._board import Board


class Choice(QObject):
    changed = Signal()

    board: Board

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._anchor: int | None = None  # the other end
        self.current: int | None = None
        self.found: list[int] = []  # the jobs that match the text searched for

    @property
    def line(self) -> int | None:
        return None if self.current is None else int(self.board.schedule.line[self.current])

    @property
    def places(self) -> range:
        if self.current is None or self._anchor is None:
            return range(0)
        first, last = sorted(self.board.place[[self._anchor, self.current]].tolist())
        return range(first, last + 1)

    @property
    def jobs(self) -> tuple[int, ...]:
        line, places = self.line, self.places
        return () if line is None else self.board.schedule.sequences[line][places.start : places.stop]

    def follow(self, board: Board) -> None:
        """Keep the same coils chosen in another schedule, as far as they are still together."""

        def same(job: int | None) -> int | None:
            return None if job is None else board.job_with(self.board.key(job))

        before, ends = list(map(same, self.jobs)), (same(self._anchor), same(self.current))
        if self.found and board.shop.jobs is not self.board.shop.jobs:
            self.found = [job for job in map(same, self.found) if job is not None]
        self.found = [job for job in self.found if job in board.schedule.links]
        self.board = board
        self._anchor, self.current = ends
        if list(self.jobs) != before:
            self._anchor = self.current

    def forget(self) -> None:
        self._anchor, self.current, self.found = None, None, []

    def choose(self, job: int | None, *, extend: bool = False) -> None:
        if not extend or job is None or self.board.schedule.line[job] != self.line:
            self._anchor = job
        self.current = job
        self.changed.emit()

    def choose_all(self, jobs: tuple[int, ...]) -> None:
        self._anchor, self.current = jobs[-1], jobs[0]
        self.changed.emit()

    def widen(self) -> None:
        """To the neighbours of the same order; from those, to all between two changeovers or transitions."""
        if self.current is not None:
            of_order = self.board.run_of_order(self.current)
            self.choose_all(self.board.run_without_stop(self.current) if len(self.jobs) >= len(of_order) else of_order)

    def step(self, by: int, *, extend: bool = False) -> None:
        """To a neighbour on the line."""
        if self.current is None or self.line is None:
            self.cross(0)
            return
        sequence = self.board.schedule.sequences[self.line]
        place = min(max(int(self.board.place[self.current]) + by, 0), len(sequence) - 1)
        self.choose(sequence[place], extend=extend)

    def cross(self, by: int) -> None:
        """To what the next line with any work runs at the same time; with nothing chosen, to the first coil."""
        board, sequences = self.board, self.board.schedule.sequences
        working = [line for line, sequence in enumerate(sequences) if sequence]
        if self.current is None or self.line is None:
            self.choose(sequences[working[0]][0] if working else None)
        elif 0 <= (at := working.index(self.line) + by) < len(working):
            line, place = board.gap_at(working[at], float(board.schedule.start[self.current]))
            self.choose(sequences[line][min(place, len(sequences[line]) - 1)])

    def find(self, text: str) -> None:
        """Choose the first job of a coil or order with that in its name, or after it the next such job."""
        found = self.board.find(text)
        is_again = found == self.found and self.current in found
        at = (found.index(self.current or 0) + 1) % len(found) if is_again else 0
        self.found = found
        self.choose(found[at] if found else None)
