"""The time limit, Schedule and Stop, and how much of the time has gone."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QGridLayout, QProgressBar, QSpinBox, QWidget

from ...model.base._language import tr
from ..base._document import Document
from ..base._widgets import button, tooltip
from ._options import set_time_limit, time_limit
from ._run import ScheduleRun

_STEPS = 1000  # of the bar


class Controls(QWidget):
    def __init__(self, document: Document, run: ScheduleRun) -> None:
        super().__init__()
        self._document, self._run = document, run
        self.time_limit = QSpinBox(minimum=1, maximum=86_400, singleStep=10, value=round(time_limit()))
        self.time_limit.setSuffix(tr("{seconds} s", seconds=""))
        self.time_limit.setAccessibleName(tr("Time limit (s)"))
        self.time_limit.setToolTip(
            tooltip(tr("The search stops after this long at the latest, with its best schedule."))
        )
        self.start = button(tr("Schedule"), lambda: document.requested.emit("make_schedule"), "play", primary=True)
        self.start.setToolTip(tooltip(tr("Order the coils on all lines (F6). Pinned coils keep their places.")))
        self.stop = button(tr("Stop"), run.stop, "stop")
        self._clock = QProgressBar(maximum=_STEPS)
        policy = self._clock.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._clock.setSizePolicy(policy)
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 8, 0, 0)
        grid.setVerticalSpacing(3)
        for at, part in enumerate((self.time_limit, self.start, self.stop)):
            grid.addWidget(part, 0, at)
        grid.addWidget(self._clock, 1, 0, 1, 3)
        self.time_limit.valueChanged.connect(set_time_limit)
        for signal in (run.changed, run.progressed, document.changed):
            signal.connect(self._show)
        self._show()

    @Slot()
    def _show(self) -> None:
        run = self._run
        self.time_limit.setEnabled(not run.running)
        self.start.setEnabled(not run.running and self._document.project.plan is not None)
        self.stop.setEnabled(run.running)
        self._clock.setVisible(run.running)
        seconds = run.progress.seconds if run.progress else 0.0
        self._clock.setValue(min(_STEPS, round(_STEPS * seconds / run.options.time_limit)))
