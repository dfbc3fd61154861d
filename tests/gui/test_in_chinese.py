"""Walk the window in Chinese, on a plant with Chinese names: any English that shows never went through `tr`."""

import datetime as dt
from dataclasses import replace
from itertools import product

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QFontDatabase, QHelpEvent, QPainter, QTextLayout
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QTabBar,
    QToolTip,
    QWidget,
)

from coilplan.gui.base import _tasks
from coilplan.gui.base._document import Selection
from coilplan.gui.base._preferences import apply_language, prefer
from coilplan.gui.base._theme import add_chinese_font
from coilplan.gui.flowsheet._canvas import Canvas
from coilplan.gui.planning._quote import QuoteDialog
from coilplan.gui.results._chart import DayChart
from coilplan.gui.results._floor_pages import floor_pdf
from coilplan.gui.results._shown import Shown
from coilplan.gui.schedule._coil_pdf import coil_pdf
from coilplan.gui.schedule._gantt import Gantt
from coilplan.gui.tables._delegate import fault_of
from coilplan.model.base._language import language, tr
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import PURCHASE, Scenario
from coilplan.model.project._schema import ROUTES
from tests._chinese import chinese_plant, english_in
from tests.gui.desk import pause, until

PROPERTIES = (
    *("text", "title", "windowTitle", "toolTip", "placeholderText", "specialValueText", "suffix"),
    *("accessibleName", "accessibleDescription"),
)
ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)


class Reader:
    """Gathers all that a widget shows or paints. It reads each modal dialog, and then cancels it."""

    def __init__(self):
        self.texts, self.dialogs = set(), set()

    def read(self, top):
        top.grab()
        widgets = [top, *top.findChildren(QWidget)]
        for part in (*widgets, *(action for widget in widgets for action in widget.actions())):
            self.texts.update(text for name in PROPERTIES if isinstance(text := part.property(name), str))
            if isinstance(part, QTabBar):
                self.texts.update(get(at) for at in range(part.count()) for get in (part.tabText, part.tabToolTip))
            elif isinstance(part, QComboBox):
                self.texts.update(map(part.itemText, range(part.count())))
            elif isinstance(part, QAbstractItemView) and part.isVisible():
                self._read_cells(part.model())
            elif isinstance(part, DayChart | Gantt | Canvas) and part.isVisible():
                self._point_at(part if isinstance(part, Canvas) else part.viewport())

    def read_tabs(self, top):
        self.read(top)
        for tabs in top.findChildren(QTabBar):
            for at in range(tabs.count()) if tabs.isVisible() else ():
                tabs.setCurrentIndex(at)
                QApplication.processEvents()
                self.read(top)

    def read_dialog(self):
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog) or isinstance(dialog, _tasks._ProgressDialog) or dialog.property("read"):
            return
        dialog.setProperty("read", True)
        self.dialogs.add(type(dialog).__name__)
        try:
            if isinstance(dialog, QFileDialog):  # the rest of it shows this computer's files
                self.texts.update([dialog.windowTitle(), *dialog.nameFilters()])
                return
            if isinstance(dialog, QuoteDialog):
                dialog.find_date()
            self.read_tabs(dialog)
        finally:
            dialog.reject()

    def _read_cells(self, model):
        first = model.index(0, 0)
        cells = (first.sibling(row, column) for row, column in product(range(12), range(20)))
        found = [cell.data(role) for cell in cells if cell.isValid() for role in ROLES]
        columns = [column for column in range(20) if first.sibling(0, column).isValid()]
        found += [model.headerData(column, Qt.Orientation.Horizontal, role) for column in columns for role in ROLES]
        self.texts.update(text for text in found if isinstance(text, str))

    def _point_at(self, surface):
        for x, y in product(range(20, surface.width(), 90), range(20, surface.height(), 50)):
            QApplication.sendEvent(surface, QHelpEvent(QHelpEvent.Type.ToolTip, QPoint(x, y), QPoint(x, y)))
        at = QPoint(300, 70)
        QApplication.sendEvent(surface, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))
        if menu := QApplication.activePopupWidget():
            self.read(menu)
            menu.close()


@pytest.fixture
def answers(qapp, monkeypatch):
    """In place of the usual one, which the window's fixture asks for."""
    reader, timer, draw = Reader(), QTimer(interval=5), QPainter.drawText

    def draw_and_read(painter, *arguments):
        reader.texts.update(text for text in arguments if isinstance(text, str))
        return draw(painter, *arguments)

    monkeypatch.setattr(QPainter, "drawText", draw_and_read)
    monkeypatch.setattr(QToolTip, "showText", lambda _point, text, *_: reader.texts.add(text))
    timer.timeout.connect(reader.read_dialog)
    timer.start()
    yield reader
    timer.stop()


@pytest.fixture
def reader(qapp, desk, answers):
    desk.choose("View", "Language", "简体中文")
    until(lambda: language() == "zh", 30)
    pause(10)
    yield answers
    prefer("language", "en")
    apply_language(qapp)


def settle(window):
    pause(1)
    until(lambda: window.document.is_analysed and not _tasks._running)


def visit_pages(window, reader):
    for name in ("welcome", "plant", "tables", "solver", "plan", "schedule", "scenarios"):
        page = window.workspace.pages.turn_to(name)
        settle(window)
        reader.read_tabs(page)
    reader.read(window)


def test_no_english_shows_in_the_window(window, desk, reader, tmp_path):
    document, project = window.document, chinese_plant()
    visit_pages(window, reader)
    write_project(project, path := tmp_path / "厂.xlsx")
    desk.open(path)
    desk.solve()
    reader.read(window.workspace.pages.turn_to("schedule"))
    desk.schedule()
    desk.page.choice.step(1)
    desk.page.editor.nudge(1)
    reader.read(desk.page)
    document.edit("方案", replace(document.project, scenarios=(Scenario("甲", document.project),)))
    document.select(Selection("order", "单0"))
    visit_pages(window, reader)

    plant = window.workspace.pages.turn_to("plant")
    for kind, name in {
        "purchase": "",
        "operation": "机1",
        "warehouse": "库0",
        "route": "线0",
        "product": "品0",
    }.items():
        document.select(Selection(kind, name))
        settle(window)
        reader.read(plant)
    scenarios = window.workspace.pages.turn_to("scenarios")
    for action in (*scenarios.new.actions(), *window.menuBar().actions()[3].menu().actions()[4:]):
        action.trigger()
    for command in (
        "new",
        "open",
        "save_as",
        "template",
        "import_stock",
        "export",
        "floor_lists",
        "coil_lists",
        "about",
    ):
        window.do(command)
    window.opening.import_table("orders", path)
    analysis = document.analysis_now()
    floor_pdf(Shown(analysis.project, analysis.plan), "厂", dt.datetime.now(), range(2), range(2), float)
    coil_pdf(window.workspace.pages.page("schedule").boards.now(), "厂", dt.datetime.now(), range(2), range(2), float)

    small = tuple(replace(row, slots=1.0, coil_weight=1.0) for row in document.project.warehouses)
    wrong = (replace(document.project.orders[0], product="无", tonnes=-1.0),)
    for change in ({"warehouses": small}, {"orders": wrong}):
        document.edit("修改", replace(document.project, **change))
        window.workspace.show_problems()
        visit_pages(window, reader)
    window.do("solve")

    texts = {text.replace(str(tmp_path), "") for text in reader.texts if not text.startswith(tmp_path.anchor)}
    assert english_in(texts) == []
    assert {"ImportDialog", "QuoteDialog", "RollDialog", "HelpDialog", "ScenarioEditor", "FloorChoice"} < reader.dialogs
    for seen in (
        "Idle hours",
        "Campaign and order",
        "Warehouse overfull",
        "Copy the chart",
        "Side by side",
        "Off hours",
        "Next line",
        "Pin up to here",
        "Before this coil",
    ):
        assert tr(seen) in texts  # painted, printed, in a cell, in a context menu, on a label
    assert any("备料" in text and "<" in text for text in texts)  # in a tooltip


def test_f1_and_the_sample_are_in_chinese(window, desk, reader):
    window.do("sample")
    assert "连续退火" in [row.name for row in window.document.project.operations]
    desk.change_tonnes(-1.0)
    assert [issue.sheet for issue in window.document.analysis_now().errors] == ["订单"]
    desk.press("F1")
    assert "使用手册" in window.help.manual.browser.toPlainText()
    window.do("first_plan")
    assert window.help.manual.browser.toPlainText().startswith("十分钟排出第一份计划")


def test_the_purchase_is_chosen_and_shown_in_chinese_and_stored_as_ever(window, reader):
    window.document.reset(chinese_plant())
    model = window.workspace.pages.turn_to("tables").show_table("routes").model
    offered = model.choices(1, 2)
    assert offered[0] == "采购" and not fault_of(ROUTES.column("operation"), "采购", offered)
    model.setData(model.index(1, 2), "采购")
    assert (model.index(1, 2).data(), window.document.project.routes[1].operation) == ("采购", PURCHASE)


def test_chinese_characters_do_not_get_their_japanese_shapes(qapp):
    if not QFontDatabase.hasFamily("Noto Sans CJK JP"):
        pytest.skip("the font that Qt would choose by itself is not installed")
    before = qapp.font()
    add_chinese_font(qapp)
    layout = QTextLayout("直径", qapp.font())
    qapp.setFont(before)
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    assert [run.rawFont().familyName() for run in layout.glyphRuns()] == ["Noto Sans CJK SC"]
