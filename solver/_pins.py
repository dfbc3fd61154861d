"""Whether pins and promises can hold, settled once before any method starts."""

from coilplan.solver._search import Search


class Conflict(Exception):
    """Pins or promises that cannot all hold. The message names them."""

    def __init__(self, message: str, pins: tuple[tuple[int, int], ...]) -> None:
        super().__init__(message)
        self.pins = pins


def settle_commitments(search: Search) -> None:
    pass
