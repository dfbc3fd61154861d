"""The editor of the changeover matrix: the choice of line and measure, and its exchange with Excel."""

from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QComboBox, QRadioButton

from ...model.base._issue import Issue
from ...model.base._language import list_names, tr
from ...model.editing._edit_families import about_new_setting, one_family_lines, set_one_family
from ...model.editing._edit_matrix import COST, HOURS, PairEntry, set_changeovers, with_new_families
from ...model.editing._matrix_block import PastedMatrix, read_matrix
from ...model.excel.formats._grid import BadFile
from ...model.excel.formats._text import block_of_text
from ...model.project._columns import Column
from ...model.project._project import Project
from ...model.project._rows import Refused
from ...model.project._schema import OPERATIONS
from ...model.project._values import TYPED, Style
from ..base._document import Document, Selection
from ..base._tasks import Cancelled, run_with_progress
from ..base._widgets import ask, label, tooltip
from ._clipboard import copy_block, pasted_text
from ._edit_view import EditView
from ._editor import Editor
from ._matrix import MatrixModel
from ._paste import settle, style_in

CHANGEOVER_LIST = "changeover_list"  # the tab with the sheet's rows, and the planner's own columns
_ONE_FAMILY = OPERATIONS.column("one_family")


class MatrixView(EditView):
    def __init__(self, model: MatrixModel) -> None:
        super().__init__(model)
        self._model = model
        self.keep_order()
        self.types_into_selection = True
        self.setAlternatingRowColors(False)
        self.verticalHeader().show()

    def fit_columns(self, *, only_wider: bool = False) -> None:
        """All as wide as the longest figure needs, or else as their names."""
        matrix, header = self._model.matrix, self.horizontalHeader()
        figures = set(matrix.figures[matrix.figures > 0].tolist())
        digits = max([4, *(len(f"{figure:.6g}") for figure in figures)])
        width = self.fontMetrics().horizontalAdvance("0" * digits) + 42
        for column in range(len(matrix.names)):
            self.setColumnWidth(column, max(width, header.sectionSizeHint(column)))

    def copy(self, *, headers: bool = False) -> None:
        if headers:
            self._copy_named(*self.selected())
        else:
            super().copy()

    def copy_all(self) -> None:
        everything = list(range(len(self._model.matrix.names)))
        self._copy_named(everything, everything)

    def paste(self) -> None:
        text, ours = pasted_text()
        model, before = self._model, self._model.document.project
        if not text or not model.line:
            return
        line, measure, families = model.line, model.measure, model.matrix.names
        down, across = self.selected()

        def read(_job: object) -> tuple[PastedMatrix, tuple[Style, str]]:
            pasted = read_matrix(block_of_text(text), families, down or [0], across or [0])
            return pasted, (TYPED, "") if ours else style_in(measure, [entry.text for entry in pasted.entries])

        def enter(_job: object) -> Project:
            known = {*families, *new}
            entries = (
                PairEntry(source, target, cell, style)
                for source, target, cell, _ in pasted.entries
                if source in known and target in known
            )
            return with_new_families(set_changeovers(before, line, measure, entries), line, new)

        try:
            pasted, doubt = run_with_progress(self, tr("Paste"), read)
            new = pasted.unknown if pasted.unknown and self._wants_as_families(pasted.unknown) else []
            style = settle(self, measure, *doubt)
            after = run_with_progress(self, tr("Paste"), enter)
        except Cancelled:
            return
        except (Refused, BadFile) as reason:
            self.said.emit(str(reason))
            return
        self.commit_if_current(before, tr("Paste"), after)

    def _wants_as_families(self, names: list[str]) -> bool:
        question = tr("{line} has no such families: {names}.", line=self._model.line, names=list_names(names))
        if self._model.measure is COST:
            more = tr("A new family gets the cost of the dearest changeover to it as its start-up cost.")
        else:
            more = tr("A new family needs a start-up cost, which you enter under Families.")
        answer = ask(self, question, [tr("Add as families"), tr("Leave them out")], more=more, details="\n".join(names))
        if answer is None:
            raise Cancelled
        return answer == 0

    def _copy_named(self, sources: list[int], targets: list[int]) -> None:
        names = self._model.matrix.names
        top = [tr("From \\ To"), *(names[target] for target in targets)]
        rows = [[names[source], *(self._model.stated(source, target) for target in targets)] for source in sources]
        if rows:
            copy_block([top, *rows])


class MatrixEditor(Editor):
    def __init__(self, document: Document) -> None:
        self.grid = MatrixModel(document)
        self._shown = document.project
        view = MatrixView(self.grid)
        super().__init__(self.grid, lambda _model: view)
        self.lines = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.lines.setMaximumWidth(220)
        self.lines.setAccessibleName(tr("Line"))
        self.lines.textActivated.connect(self._choose_line)
        self.measures = {measure: QRadioButton(measure.title) for measure in (COST, HOURS)}
        self.one_family = QCheckBox(_ONE_FAMILY.title)
        self.one_family.setToolTip(tooltip(tr(_ONE_FAMILY.help)))
        self.one_family.clicked.connect(self._switch)
        for part in (label(tr("Line")), self.lines, *self.measures.values(), self.one_family):
            self.tools.addWidget(part)
            self.tools.addSpacing(8)
        for measure, choice in self.measures.items():
            choice.clicked.connect(partial(self._choose_measure, measure))
        view.separate()
        copy_all = view.command(tr("Copy the matrix"), view.copy_all, "", "content-copy")
        as_list = view.command(tr("Changeover list"), lambda: self.table_wanted.emit(CHANGEOVER_LIST), "", "table")
        self.add_tools(view.paste_action, copy_all, as_list)
        self.tools.addStretch()
        self.tools.addWidget(label(tr("Rows: from. Columns: to."), "muted"))

    def refresh(self) -> None:
        before, project = self._shown, self.document.project
        self._shown, lines = project, OPERATIONS.names(project)
        if self.grid.line not in lines:
            self.grid.line = _first_line(project, lines)
        self.lines.clear()
        self.lines.addItems(lines)
        self.lines.setCurrentText(self.grid.line)
        self.measures[self.grid.measure].setChecked(True)
        super().refresh()
        self.view.fit_columns()
        self.one_family.setChecked(self.grid.has_one_family)
        self.one_family.setEnabled(bool(lines))
        if self.grid.editing and (news := about_new_setting(before, project)):
            self.banner.say(news)

    def advice(self) -> str:
        if not self.grid.line:
            return tr("Each line has a matrix of its own. Add the lines first, in the flowsheet or under Operations.")
        if len(self.grid.rows) < 2:
            return tr(
                "{line} needs two families for a changeover. Paste a matrix with their names, or add them under "
                "Families.",
                line=self.grid.line,
            )
        if not self.grid.has_one_family:
            return tr("The plan counts changeovers only on a line with one family at a time.")
        return ""

    def about_cell(self, place: int, column: int) -> str:
        return self.grid.about(place, column)

    def show_issue(self, issue: Issue) -> bool:
        if issue.index is not None and issue.field in (COST.field, HOURS.field):
            self.grid.measure = self.grid.schema.column(issue.field)
            self._choose_line(self.document.project.changeovers[issue.index].operation)
        return super().show_issue(issue)

    @Slot(object)
    def _share(self, row: object) -> None:
        self.document.select(Selection("operation", self.grid.line))

    @Slot()
    def _follow(self) -> None:
        chosen = self.document.selection
        if self.isVisible() and chosen and chosen.kind == "operation" and chosen.name != self.grid.line:
            self.grid.line = chosen.name
            self.refresh()

    @Slot(str)
    def _choose_line(self, line: str) -> None:
        self.grid.line = line
        self.refresh()
        self._share(None)

    def _choose_measure(self, measure: Column, _checked: bool = True) -> None:
        self.grid.measure = measure
        self.refresh()

    @Slot(bool)
    def _switch(self, is_on: bool) -> None:
        project = set_one_family(self.document.project, self.grid.line, is_on)
        self.grid.commit(tr("Edit {name}", name=_ONE_FAMILY.title), project)


def _first_line(project: Project, lines: list[str]) -> str:
    """The one whose matrix is most likely wanted."""
    stated, with_families = ({row.operation for row in rows} for rows in (project.changeovers, project.families))
    one_family = one_family_lines(project)
    return max(lines, key=lambda line: (line in stated, line in with_families, line in one_family), default="")
