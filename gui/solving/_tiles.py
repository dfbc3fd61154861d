"""The row of large figures above the plot."""

from typing import NamedTuple

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from ...model.base._language import mark, tr
from ...model.plan._describe import format_cost, format_percent
from ..base._widgets import card, label, set_role, tooltip


class Figures(NamedTuple):
    cost: float | None = None
    bound: float | None = None
    gap: float | None = None
    operating_gap: float | None = None
    seconds: float | None = None


def _format_seconds(seconds: float) -> str:
    return tr("{seconds} s", seconds=f"{seconds:.1f}")


_TILES = {  # by the field of `Figures`: title, help, format
    "cost": (mark("Best cost"), mark("The cost of the best plan found so far."), format_cost),
    "bound": (mark("Lower bound"), mark("It is proven that no valid plan costs less than this."), format_cost),
    "gap": (mark("Gap"), mark("The cost above the lower bound, as a share of the bound."), format_percent),
    "operating_gap": (
        mark("Operating gap"),
        mark("The cost above the lower bound, as a share of what stock and start-ups cost. Penalties do not hide it."),
        format_percent,
    ),
    "seconds": (mark("Time"), mark("How long the solver has run."), _format_seconds),
}


class Tiles(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.labels: dict[str, QLabel] = {}
        self._figures = Figures()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for field, (title, text, shown) in _TILES.items():
            tile, figure = card(), label("0", "figure")
            tile.setToolTip(tooltip(tr(text)))
            figure.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            figure.setFixedHeight(figure.sizeHint().height())
            inside = QVBoxLayout(tile)
            inside.setContentsMargins(12, 8, 8, 8)
            inside.setSpacing(2)
            inside.addWidget(label(tr(title), "muted"))
            inside.addWidget(figure)
            row.addWidget(tile, 3 if shown is format_cost else 2)
            self.labels[field] = figure

    def show_figures(self, figures: Figures) -> None:
        """A long figure gets smaller type: cut short, it would read as another number."""
        self._figures = figures
        for field, value in figures._asdict().items():
            figure = self.labels[field]
            figure.setText("–" if value is None else _TILES[field][2](value))
            for role in ("figure", "heading", ""):
                set_role(figure, role)
                if figure.fontMetrics().horizontalAdvance(figure.text()) <= figure.width():
                    break

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.show_figures(self._figures)
