"""The strip below the views. It says the one thing that matters most now."""

from PySide6.QtCore import Slot

from ...model.base._language import tr
from ...model.editing._edit_schedule import without_schedule
from ..base._document import Document
from ..base._widgets import Banner, Tone, button
from ._boards import Boards
from ._editor import ScheduleEditor
from ._run import ScheduleRun


def remove_schedule(document: Document) -> None:
    document.edit(tr("Remove the schedule"), without_schedule(document.project))


class News(Banner):
    def __init__(self, document: Document, boards: Boards, run: ScheduleRun, editor: ScheduleEditor) -> None:
        self.undo = button(tr("Undo"), document.history.undo, "undo")
        self.retime = button(tr("Keep the order, with new times"), editor.retime, "clock-outline")
        self.again = button(tr("Schedule again"), lambda: document.requested.emit("make_schedule"), "play")
        self.solve = button(tr("Solve again"), lambda: document.requested.emit("solve"), "play")
        self.remove = button(tr("Remove the schedule"), lambda: remove_schedule(document), "delete-outline")
        self._buttons = [self.undo, self.remove, self.retime, self.again, self.solve]
        super().__init__(self._buttons)
        self._document, self._boards, self._run = document, boards, run
        self._change = self._refusal = ""  # of the last gesture
        self.setMinimumHeight(self.undo.sizeHint().height() + 12)
        editor.done.connect(self._tell_change)
        editor.refused.connect(self._tell_refusal)
        for signal in (document.changed, run.changed):
            signal.connect(self._forget)
        for signal in (boards.changed, document.analysed, run.progressed):
            signal.connect(self._show)

    @Slot(str)
    def _tell_change(self, text: str) -> None:
        self._change, self._refusal = text, ""
        self._show()

    @Slot(str)
    def _tell_refusal(self, text: str) -> None:
        self._change, self._refusal = "", text
        self._show()

    @Slot()
    def _forget(self) -> None:
        self._tell_change("")

    @Slot()
    def _show(self) -> None:
        text, tone, buttons = self._news()
        self.say(text, tone)
        for each in self._buttons:
            each.setVisible(each in buttons)

    def _news(self) -> tuple[str, Tone, list[object]]:
        board, (verdict, tone) = self._boards.board, self._run.verdict()
        if self._refusal:
            return self._refusal, "danger", []
        if self._run.running or tone == "danger" or board is None:
            return verdict, tone, []
        mend: list[object] = [self.again, self.retime] if (board.schedule.line >= 0).all() else [self.again]
        if board.is_out_of_date:
            return (
                tr("This schedule is out of date: the plan or the data have changed since it was made."),
                "warning",
                [*mend, self.remove],
            )
        if broken := board.schedule.broken:
            return f"{tr('Broken rules: {count}.', count=len(broken))} {broken[0].text()}", "danger", mend
        if self._change:
            return self._change, "accent", [self.undo]
        if self._document.analysis.out_of_date:
            stale = tr("The plan is out of date: it was not solved for the data as they are now.")
            return f"{verdict} {stale}".strip(), "warning", [self.solve]
        return verdict, tone, []
