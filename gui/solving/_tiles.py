"""The row of large figures above the plot."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from ...model.base._language import mark, tr
from ...model.plan._describe import format_cost, format_percent, most_saving, with_unit
from ...model.problem._problem import Problem
from ..base._widgets import card, label, set_role, tooltip


class Figures(NamedTuple):
    cost: float | None = None
    bound: float | None = None
    gap: float | None = None
    operating_gap: float | None = None
    seconds: float | None = None

    @property
    def saving(self) -> float | None:
        """Unknown, like the gap, while a plan with more than the least breach undercuts the bound."""
        return None if self.cost is None or self.gap is None else most_saving(self.cost, self.bound)


def _format_seconds(seconds: float) -> str:
    return tr("{seconds} s", seconds=f"{seconds:.1f}")


def _format_saving(share: float) -> str:
    return tr("at most {share}", share=format_percent(share)) if share else tr("nothing")


_TILES: dict[str, tuple[str, str, Callable[[float], str]]] = {  # by the attribute of `Figures`: title, help, format
    "cost": (mark("Best cost"), mark("The cost of the best plan found so far."), format_cost),
    "saving": (
        mark("Could be cheaper by"),
        mark("It is proven that no plan is cheaper than this one by more than this share of its cost."),
        _format_saving,
    ),
    "bound": (mark("Lower bound"), mark("It is proven that no valid plan costs less than this."), format_cost),
    "gap": (mark("Gap"), mark("The cost above the lower bound, as a share of the bound."), format_percent),
    "operating_gap": (
        mark("Operating gap"),
        mark("The cost above the lower bound, as a share of what stock and start-ups cost. Penalties do not hide it."),
        format_percent,
    ),
    "seconds": (mark("Time"), mark("How long the solver has run."), _format_seconds),
}
_GAPS = ("bound", "gap", "operating_gap")  # for those who compare methods


class Tiles(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.labels: dict[str, QLabel] = {}
        self._titles: dict[str, QLabel] = {}
        self._cards: dict[str, QWidget] = {}
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for field, (title, text, shown) in _TILES.items():
            tile, figure = card(), _Figure()
            tile.setToolTip(tooltip(tr(text)))
            self.labels[field], self._titles[field], self._cards[field] = figure, label(tr(title), "muted"), tile
            inside = QVBoxLayout(tile)
            inside.setContentsMargins(12, 8, 8, 8)
            inside.setSpacing(2)
            inside.addWidget(self._titles[field])
            inside.addWidget(figure)
            row.addWidget(tile, 3 if shown in (format_cost, _format_saving) else 2)

    def show_gaps(self, shown: bool) -> None:
        for field in _GAPS:
            self._cards[field].setVisible(shown)

    def show_figures(self, figures: Figures, problem: Problem | None) -> None:
        for field, (title, _, shown) in _TILES.items():
            value = getattr(figures, field)
            self.labels[field].setText("–" if value is None else shown(value))
            if shown is format_cost:
                self._titles[field].setText(with_unit(tr(title), problem))


class _Figure(QLabel):
    """A long figure gets smaller type: cut short, it would read as another number."""

    def __init__(self) -> None:
        super().__init__("0")
        self.setProperty("role", "figure")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self.sizeHint().height())

    def setText(self, text: str) -> None:
        super().setText(text)
        for role in ("figure", "heading", ""):
            set_role(self, role)
            if self.fontMetrics().horizontalAdvance(text) <= self.width():
                break

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.setText(self.text())
