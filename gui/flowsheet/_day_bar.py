"""The slider that chooses the day of the plan, with a mark over each day that breaks a rule."""

from PySide6.QtCore import QPointF, Qt, Slot
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QSlider, QStyle, QWidget

from ...model.base._language import tr
from ...model.plan._describe import format_tonnes
from ..base._dates import day_text
from ..base._theme import colours
from ..base._widgets import button, label, set_role, tooltip
from ._state import State


class DaySlider(QSlider):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.marked: list[int] = []
        self.setMinimumSize(120, 32)
        self.setPageStep(7)
        self.setAccessibleName(tr("Day of the plan"))

    def x_of(self, column: int) -> float:
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength, None, self)
        return handle / 2 + (self.width() - handle) * column / max(1, self.maximum())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Jump to the day that was clicked, and not by a page."""
        self.setValue(min(range(self.maximum() + 1), key=lambda column: abs(self.x_of(column) - event.position().x())))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            self.mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours().muted))
            for column in range(0, self.maximum() + 1, 1 if self.maximum() < 70 else 7):
                x = int(self.x_of(column)) + 0.5
                painter.drawLine(QPointF(x, self.height() - 6), QPointF(x, self.height() - 3))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours().danger))
            for x in map(self.x_of, self.marked):
                painter.drawPolygon(QPolygonF([QPointF(x - 4.5, 0), QPointF(x + 4.5, 0), QPointF(x, 8)]))


class DayBar(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.switch, self.slider, self.date = QCheckBox(tr("Show plan")), DaySlider(), label(role="heading")
        self.switch.setToolTip(
            tooltip(
                tr(
                    "The width of an arrow shows the day's tonnes. A line shows what it makes and its load; a "
                    "warehouse shows its stock at the end of the day."
                )
            )
        )
        self.verdict, self.next_breach = label(), button(tr("Next breach"), self._go_to_breach, "alert-outline")
        self.date.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 19)
        self.verdict.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 20)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 2, 0, 0)
        layout.setSpacing(12)
        for part in (self.switch, self.date, self.slider, self.verdict, self.next_breach):
            layout.addWidget(part, int(part is self.slider))
        self.switch.clicked.connect(state.show_plan)
        self.slider.valueChanged.connect(state.go_to_day)
        state.updated.connect(self._follow_state)
        self.hide()

    @Slot()
    def _follow_state(self) -> None:
        state, days = self._state, self._state.days
        self.setVisible(days is not None)
        if days is None:
            return
        problem = days.plan.problem
        self.switch.setChecked(state.shows_plan)
        self.slider.blockSignals(True)
        self.slider.setMaximum(problem.days - 1)
        self.slider.setValue(state.column)
        self.slider.blockSignals(False)
        self.slider.marked = sorted(column for column in days.broken if column is not None)
        self.slider.update()
        self.date.setText(day_text(problem.date(state.column)))
        missed = sum(broken.tonnes for column in (state.column, None) for broken in days.broken.get(column, ()))
        self.verdict.setText(tr("Breach: {tonnes} t", tonnes=format_tonnes(missed)) if missed else tr("No breach"))
        set_role(self.verdict, "danger" if missed else "muted")
        self.next_breach.setVisible(bool(self.slider.marked))
        for part in (self.slider, self.date, self.verdict, self.next_breach):
            part.setEnabled(state.shows_plan)

    def _go_to_breach(self) -> None:
        marked = self.slider.marked
        self.slider.setValue(next((column for column in marked if column > self._state.column), marked[0]))
