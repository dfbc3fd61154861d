"""Pressing Solve: it starts, or says what stands in its way."""

from PySide6.QtWidgets import QWidget

from ...model.base._language import tr
from ..base._document import Document
from ..base._widgets import ask, issue_text, listed
from ._choices import saved_options, starts_from_plan
from ._run import SolveRun


def start_solve(parent: QWidget, document: Document, run: SolveRun) -> None:
    if run.running:
        document.requested.emit("solver")
        return
    analysis = document.analysis_now()
    if analysis.problem is None:
        shown, _ = listed([issue_text(issue) for issue in analysis.errors])
        text = tr("These errors must be mended before there can be a plan.")
        if ask(parent, text, [tr("Show the problems")], more=shown, tone="danger") == 0:
            document.requested.emit("problems")
        return
    document.requested.emit("solver")
    options = saved_options()
    run.start(analysis, analysis.problem, options, options.steady or starts_from_plan())
