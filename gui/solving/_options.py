"""The solver's options, in a planner's words."""

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QSpinBox, QToolButton, QWidget

from ...model.base._language import mark, tr
from ...model.editing._edit_plan import freeze
from ...model.plan._describe import format_percent
from ...model.plan._steady import STEADY_DAYS
from ...solver.search._types import OPERATING_GAP_TARGET, Options
from ..base._document import Document
from ..base._theme import icon
from ..base._widgets import label, tooltip
from ..schedule._options import follows_solve, set_follows_solve
from ._choices import (
    save_options,
    saved_options,
    set_shows_advanced,
    set_starts_from_plan,
    shows_advanced,
    starts_from_plan,
)

_METHODS = {
    "fast": (mark("Fast"), mark("Gives a plan within seconds and keeps improving it. The best choice for daily work.")),
    "paper": (mark("Paper"), mark("The published Lagrangian method, for comparison. Slow on a large order book.")),
    "direct": (mark("Direct"), mark("Solves the whole model at once. Can prove the best plan of a small order book.")),
}
_ENGINES = {"cbc": "CBC", "highs": "HiGHS"}


class _ShortSpinBox(QDoubleSpinBox):
    """Takes many decimals, and shows only those that count."""

    def textFromValue(self, value: float) -> str:
        return super().textFromValue(value).rstrip(self.locale().zeroDigit()).removesuffix(self.locale().decimalPoint())


class OptionsForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, options = document, saved_options()
        self.time_limit = QSpinBox(minimum=1, maximum=86_400, singleStep=10, value=round(options.time_limit))
        self.steady = QCheckBox(tr("Keep the next {days} days steady", days=STEADY_DAYS))
        self.steady.setChecked(options.steady)
        self.advanced = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.advanced.setCheckable(True)
        self.advanced.setText(tr("Advanced"))
        self.advanced.setChecked(shows_advanced())
        self._folded, self._unusual = QWidget(), label(role="muted", wrap=True)
        self.from_plan = QCheckBox(tr("Start from the present plan"))
        self.from_plan.setChecked(starts_from_plan())
        self.then_schedule = QCheckBox(tr("Then schedule the coils"))
        self.frozen_days = QSpinBox()
        self.frozen_days.setKeyboardTracking(False)
        self.frozen_days.setSpecialValueText(tr("none"))
        self.method, self.engine = QComboBox(), QComboBox()
        for key, (name, _) in _METHODS.items():
            self.method.addItem(tr(name), key)
        for key, name in _ENGINES.items():
            self.engine.addItem(name, key)
        self.method.setCurrentIndex(self.method.findData(options.method))
        self.engine.setCurrentIndex(self.engine.findData(options.engine))
        self.own_gap = QCheckBox(tr("Stop at a gap (%)"))
        self.own_gap.setChecked(options.gap_percent is not None)
        self.gap = _ShortSpinBox(decimals=6, maximum=1000, singleStep=0.1)
        self.gap.setValue(1.0 if options.gap_percent is None else options.gap_percent)
        self.gap.setAccessibleName(self.own_gap.text())
        self.iterations = QSpinBox(maximum=1_000_000, value=options.iterations or 0)
        self.iterations.setSpecialValueText(tr("no limit"))
        self.seed = QSpinBox(maximum=2**31 - 1, value=options.seed)
        self._about_method, self._pins = label(role="muted", wrap=True), label(role="muted", wrap=True)
        self.own_gap.setMinimumHeight(self.gap.sizeHint().height())
        self._lay_out()

        for box in (self.time_limit, self.gap, self.iterations, self.seed):
            box.valueChanged.connect(self._save)
        for choice in (self.method, self.engine):
            choice.currentIndexChanged.connect(self._save)
        for check in (self.own_gap, self.from_plan, self.steady):
            check.toggled.connect(self._save)
        self.advanced.toggled.connect(set_shows_advanced)
        self.advanced.toggled.connect(self._explain)
        self.frozen_days.valueChanged.connect(self._freeze)
        self.then_schedule.clicked.connect(set_follows_solve)
        document.changed.connect(self._show_project)
        self._show_project()

    def _lay_out(self) -> None:
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(8)
        form.addRow(label(tr("This solve"), "heading"))
        form.addRow(tr("Time limit (s)"), self.time_limit)
        form.addRow(tr("Frozen days"), self.frozen_days)
        form.addRow(self.steady)
        form.addRow(self.then_schedule)
        form.addRow(self._pins)
        form.addRow(self.advanced)
        form.addRow(self._unusual)
        form.addRow(self._folded)
        form = QFormLayout(self._folded)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(8)
        form.addRow(self.from_plan)
        form.addRow(tr("Method"), self.method)
        form.addRow(self._about_method)
        form.addRow(tr("Engine"), self.engine)
        form.addRow(self.own_gap, self.gap)
        form.addRow(tr("Iterations"), self.iterations)
        form.addRow(tr("Seed"), self.seed)
        stop = tr(
            "Unless you set a gap here, the solver stops at an operating gap of {share}.",
            share=format_percent(OPERATING_GAP_TARGET),
        )
        for field, text in (
            (self.time_limit, tr("The solver stops after this many seconds at the latest, with its best plan.")),
            (self.frozen_days, tr("The first days of the present plan stay as they are. Saved with the project.")),
            (self.steady, tr("The days for which the floor is preparing change only where that is clearly worth it.")),
            (self.from_plan, tr("Improve the plan that you have, in place of making one from nothing.")),
            (self.then_schedule, tr("When the solver ends by itself, put the new plan's first days on the clock.")),
            (self.engine, tr("The program that solves the method's linear and integer problems.")),
            (self.own_gap, stop),
            (self.gap, stop),
            (self.iterations, tr("The solver stops after this many rounds of its method.")),
            (self.seed, tr("The same seed and iteration limit give the same plan.")),
        ):
            field.setToolTip(tooltip(text))
            field.setMinimumWidth(100)

    @Slot()
    def _explain(self) -> None:
        is_open, has_plan = self.advanced.isChecked(), self._document.project.plan is not None
        self.advanced.setIcon(icon("chevron-up" if is_open else "chevron-down"))
        self._folded.setVisible(is_open)
        is_usual = self.method.currentData() == Options.method and not (
            self.own_gap.isChecked() or self.iterations.value()
        )
        self._unusual.setText("" if is_usual else tr("Another method or limit is set here."))
        self._unusual.setVisible(not (is_open or is_usual))
        self.from_plan.setEnabled(has_plan and not self.steady.isChecked())  # a steady solve always does
        self.gap.setEnabled(self.own_gap.isChecked())
        self._about_method.setText(tr(_METHODS[self.method.currentData()][1]))

    @Slot()
    def _save(self) -> None:
        self._explain()
        set_starts_from_plan(self.from_plan.isChecked())
        save_options(
            Options(
                method=self.method.currentData(),
                engine=self.engine.currentData(),
                time_limit=float(self.time_limit.value()),
                gap_percent=self.gap.value() if self.own_gap.isChecked() else None,
                iterations=self.iterations.value() or None,
                seed=self.seed.value(),
                steady=self.steady.isChecked(),
            )
        )

    @Slot(int)
    def _freeze(self, days: int) -> None:
        self._document.edit(tr("Freeze days"), freeze(self._document.project, days))

    @Slot()
    def _show_project(self) -> None:
        project = self._document.project
        with QSignalBlocker(self.frozen_days):
            self.frozen_days.setMaximum(_within_reason(project.settings.days))
            self.frozen_days.setValue(_within_reason(project.settings.frozen_days))
        for field in (self.frozen_days, self.steady):
            field.setEnabled(project.plan is not None)
        self._explain()
        self.then_schedule.setChecked(follows_solve(project))
        pins = sum(bool(lot.pinned) for lot in project.plan or ())
        self._pins.setText(tr("Pinned lots, which stay as they are: {count}", count=pins))
        self._pins.setVisible(pins > 0)


def _within_reason(days: int | None) -> int:
    """A project may hold any number, but a spin box may not."""
    return min(max(days or 0, 0), 9999)
