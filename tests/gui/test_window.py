import logging
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QObject, Qt, QTimer, QUrl
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QLabel, QPlainTextEdit

from coilplan.gui._manual import Manual
from coilplan.gui._pages import PAGES
from coilplan.gui._window import Window
from coilplan.gui.base import _document
from coilplan.gui.base._errors import ErrorReporter, log_path
from coilplan.gui.base._preferences import apply_language, apply_scheme, language_for, prefer
from coilplan.gui.base._theme import DARK, LIGHT, colours
from coilplan.model.base._language import language
from tests.gui.desk import pause, until


@pytest.fixture
def restore_look(qapp):
    yield
    prefer("language", "en")
    prefer("scheme", "light")
    apply_language(qapp)
    apply_scheme(qapp)


def test_the_way_to_the_first_window_has_no_heavy_import():
    code = "import sys, main, coilplan.gui._app; print({'pyqtgraph', 'pulp', 'numba', 'highspy'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.stdout.strip() == "set()", done.stderr


def test_every_page_has_a_shortcut_and_fits_a_small_laptop(desk, book):
    desk.open(book("plant-7x60"))
    for name, page in PAGES.items():
        desk.press(page.keys)
        assert desk.window.workspace.pages.current == name
        assert desk.window.commands[name].isChecked()
    least = desk.window.minimumSizeHint()
    assert least.width() <= 960 and least.height() <= 480  # what 1920 x 1080 leaves at 200%


def test_pages_are_prepared_without_being_shown(window):
    pages = window.workspace.pages
    assert pages.count() == 1
    pages.prepare()
    until(lambda: pages.count() == len(PAGES))
    assert pages.current == "welcome" and pages.currentWidget() is pages.page("welcome")


def test_colours_follow_the_system(window, qapp, monkeypatch, restore_look):
    monkeypatch.setattr(qapp.styleHints(), "colorScheme", lambda: Qt.ColorScheme.Dark)
    qapp.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    until(lambda: colours() is DARK, 30)
    assert qapp.palette().base().color().name() == DARK.surface


def test_the_layout_is_remembered(desk, qapp, qtbot):
    desk.window.resize(780, 590)
    size = desk.window.size()
    desk.window.close()
    qtbot.addWidget(again := Window(qapp))
    assert again.size() == size


@pytest.mark.parametrize(
    ("choice", "system", "code"),
    [
        ("system", ["zh-Hans-CN", "en"], "zh"),
        ("system", ["de-DE"], "en"),
        ("system", ["en-GB", "zh"], "en"),
        ("en", ["zh"], "en"),
    ],
)
def test_the_language_follows_the_system_unless_chosen(choice, system, code):
    assert language_for(choice, system) == code


def test_language_and_colours_switch_with_the_work_still_open(desk, book, qapp, restore_look):
    desk.open(book("worked-example"))
    desk.change_tonnes(125)
    for page in PAGES.values():
        desk.press(page.keys)
    desk.choose("View", "Colours", "Dark")
    until(lambda: colours() is DARK, 30)
    desk.choose("View", "Language", "简体中文")
    until(lambda: language() == "zh", 30)
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, parent=desk.window).buttons()[0].text() == "取消"
    assert desk.window.palette().window().color().name() == DARK.window
    assert desk.window.workspace.pages.current == "scenarios"
    desk.press("Ctrl+Z")  # the old views no longer listen, and the new shortcuts work
    assert desk.document.project.orders[0].tonnes == 120


@pytest.mark.parametrize("look", [LIGHT, DARK])
def test_text_has_the_contrast_that_wcag_asks(look):
    def luminance(colour):
        parts = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
        linear = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    pairs = [(ink, paper) for ink in (look.text, look.muted, look.accent) for paper in (look.window, look.surface)]
    pairs += [(getattr(look, tone), getattr(look, f"{tone}_soft")) for tone in ("accent", "good", "warning", "danger")]
    for pair in [*pairs, (look.on_accent, look.accent)]:
        dark, light = sorted(map(luminance, pair))
        assert light / dark >= 4.5, pair


def test_a_file_name_stays_text(desk, book):
    path = book("worked-example")
    desk.open(path.rename(path.with_name("R&D &amp; co.xlsx")))
    desk.choose("File", "Open recent", "RD amp; co.xlsx")  # `choose` leaves out every &
    assert desk.window.menuBar().recent.actions()[0].text().startswith("R&&D &&amp; co.xlsx")
    desk.push("Home")
    (shown,) = [each for each in desk.page.findChildren(QLabel) if each.text() == "R&D &amp; co.xlsx"]
    assert shown.textFormat() == Qt.TextFormat.PlainText


def test_a_large_project_is_analysed_in_the_background_and_the_last_edit_wins(open_document, qtbot, monkeypatch):
    monkeypatch.setattr(_document, "_SMALL", 0)
    document = open_document("worked-example")
    good = document.project
    document.edit("Spoil", replace(good, products=()))
    assert not document.is_analysed
    until(lambda: document.analysis.errors)
    with qtbot.waitSignal(document.analysed, timeout=60_000):
        document.edit("Fewer", replace(good, orders=good.orders[:2]))
        document.edit("Fewer still", replace(good, orders=good.orders[:1]))
    assert document.analysis.problem.orders.names == ("A",)


def test_an_unexpected_error_is_shown_once_and_logged(desk, answers, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    monkeypatch.setattr(logging.getLogger("coilplan"), "handlers", [])
    ErrorReporter(owner := QObject())
    answers.will("Close")
    for _ in range(2):
        QTimer.singleShot(0, owner, lambda: {}["冷轧"])
    until(lambda: answers.texts, 30)
    pause(20)
    assert len(answers.texts) == 1 and "KeyError: '冷轧'" in answers.texts[0]
    assert log_path().read_text(encoding="utf-8").count("KeyError") == 2
    desk.choose("Help", "Error log")
    assert "KeyError: '冷轧'" in desk.window.findChild(QPlainTextEdit).toPlainText()


def test_f1_opens_the_manual(desk):
    desk.press("F1")
    browser = desk.window.help.manual.browser
    assert 'href="first-plan.md"' in browser.toHtml()
    browser.anchorClicked.emit(QUrl("first-plan.md"))
    assert browser.toPlainText().startswith("A first plan in ten minutes")


def test_the_manual_fits_pictures_and_follows_links_to_headings(window, tmp_path):
    (folder := tmp_path / "手册 docs" / "images").mkdir(parents=True)
    picture = QImage(2000, 500, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.red)
    picture.save(str(folder / "wide.png"))
    (folder.parent / "README.md").write_text("# Contents\n\n![wide](images/wide.png)\n")
    (folder.parent / "long.md").write_text(
        "# Long\n\n" + "words\n\n" * 200 + "## The end, at last\n\n" + "words\n\n" * 200
    )
    manual = Manual(window, folder.parent)
    manual.open_page("README.md")
    QApplication.processEvents()
    browser = manual.browser
    assert browser.horizontalScrollBar().maximum() == 0
    assert browser.viewport().grab().toImage().pixelColor(400, 200) == Qt.GlobalColor.red
    browser.anchorClicked.emit(QUrl("long.md#the-end-at-last"))
    assert browser.cursorForPosition(browser.viewport().rect().topLeft()).block().text() == "The end, at last"
    browser.anchorClicked.emit(QUrl("lost.md"))
    assert "missing" in browser.toPlainText()
