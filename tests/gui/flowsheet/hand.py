"""A planner's hand on the flowsheet page: everything here goes through real mouse and key events."""

from itertools import pairwise

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QCheckBox, QComboBox, QListWidget, QWidget

from coilplan.model.editing._drawing import START, Key

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Hand:
    """Shapes go by their name, or by their key where two share one. The page must be on show."""

    def __init__(self, page):
        self.page, self.canvas, self.state = page, page.canvas, page.state
        self._activate()

    def _activate(self):
        """Off the screen, no window manager gives the keyboard back after a menu or a dialog."""
        self.page.window().activateWindow()
        QApplication.processEvents()
        assert QTest.qWaitForWindowActive(self.page.window())

    @property
    def said(self):
        return self.page.hint_bar.text.text()

    def key_of(self, name):
        if isinstance(name, Key) or name == "Purchase":
            return START if name == "Purchase" else name
        (key,) = [key for key in self.state.sheet.centres if key.name == name]
        return key

    def pixel(self, target):
        """Of a shape, or of a point (x, y) of the drawing."""
        self._activate()
        is_point = isinstance(target, tuple) and not isinstance(target, Key)
        pixel = self.canvas.pixel_at(target if is_point else self.state.sheet.centres[self.key_of(target)]).toPoint()
        assert self.canvas.rect().contains(pixel), f"{target} is out of sight"
        return pixel

    def port(self, name, side=1):
        return self.state.sheet.port(self.key_of(name), side)

    def click(self, *targets, button=LEFT, keys=NONE):
        for target in targets:
            self.canvas.setFocus()
            QTest.mouseClick(self.canvas, button, keys, self.pixel(target))

    def double_click(self, target):
        self.click(target)
        QTest.mouseDClick(self.canvas, LEFT, NONE, self.pixel(target))
        QTest.mouseRelease(self.canvas, LEFT, NONE, self.pixel(target))

    def drag(self, start, end, keys=NONE):
        self.canvas.setFocus()
        _drag(self.canvas, self.pixel(start), self.pixel(end), keys)

    def press(self, key, keys=NONE):
        QTest.keyClick(QApplication.focusWidget() or self.canvas, key, keys)

    def type(self, text):
        """Replace the text of whatever has the keyboard, and press Enter."""
        self.press(Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        self.press(Qt.Key.Key_Delete)
        QTest.keyClicks(QApplication.focusWidget() or self.canvas, text)
        self.press(Qt.Key.Key_Return)

    def push(self, text):
        QApplication.processEvents()
        found = [each for each in self.page.findChildren(QAbstractButton) if each.isVisible()]
        *_, last = [each for each in found if text in (each.text().removesuffix("…"), each.accessibleName())]
        QTest.mouseClick(last, LEFT)

    def choose(self, text):
        """An entry of the menu that is open."""
        menu = QApplication.activePopupWidget()
        (action,) = [action for action in menu.actions() if action.text() == text]
        QTest.mouseClick(menu, LEFT, NONE, menu.actionGeometry(action).center())
        self._activate()

    def add(self, kind, name, at):
        """Drag a shape from the palette to a point of the drawing, and type its name."""
        button = self.page.findChild(QWidget, f"palette.{kind}")
        _drag(button, button.rect().center(), button.mapFromGlobal(self.canvas.mapToGlobal(self.pixel(at))))
        self.type(name)

    def connect(self, *names):
        """Drag from port to port, along a chain of shapes."""
        for source, target in pairwise(names):
            self.drag(self.port(source), self.port(target, -1))

    def editor(self, name, nth=-1):
        """A field of the side panel, such as "operations.rate"."""
        QApplication.processEvents()
        return self.page.panel.form.findChildren(QWidget, name)[nth]

    def fill(self, table, nth=-1, **values):
        for field, value in values.items():
            editor = self.editor(f"{table}.{field}", nth)
            editor.setFocus()
            if isinstance(editor, QCheckBox):
                if editor.isChecked() != value:
                    self.press(Qt.Key.Key_Space)
            elif isinstance(editor, QComboBox):
                self.press(Qt.Key.Key_F4)
                view = editor.view()
                QTest.keyClick(view, Qt.Key.Key_Home)
                for _ in range(editor.findData(value)):
                    QTest.keyClick(view, Qt.Key.Key_Down)
                QTest.keyClick(view, Qt.Key.Key_Return)
                self._activate()
            else:
                self.type(str(value))

    def pick_from_list(self, kind, name):
        QApplication.processEvents()
        view = self.page.panel.form.findChild(QListWidget, f"list.{kind}")
        (item,) = view.findItems(name, Qt.MatchFlag.MatchExactly)
        QTest.mouseClick(view.viewport(), LEFT, NONE, view.visualItemRect(item).center())


def _drag(widget, start, end, keys=NONE):
    QTest.mousePress(widget, LEFT, keys, start)
    for share in (0.3, 0.7, 1.0):
        QTest.mouseMove(widget, start + QPoint(end - start) * share)
        QApplication.processEvents()
    QTest.mouseRelease(widget, LEFT, keys, end)


def draw_worked_example(page):
    """The plant of tests/books/worked-example.xlsx, from an empty project: all but its settings, orders and stock."""
    hand = Hand(page)
    x, y = hand.state.sheet.centres[START]
    pitch = max(110, min(130, (hand.canvas.seen().right - x - 70) // 6))
    chain = {
        "Yard": "warehouse",
        "Mill": "operation",
        "Bay": "warehouse",
        "Coater": "operation",
        "Dispatch": "warehouse",
    }
    for column, (name, kind) in enumerate(chain.items(), 1):
        hand.add(kind, name, (x + column * pitch, y))
    for name, slots, weight, holding in (("Yard", 50, 20, 1), ("Bay", 10, 20, 2), ("Dispatch", 20, 10, 4)):
        hand.click(name)
        hand.fill("warehouses", slots=slots, coil_weight=weight, holding_cost=holding)
    hand.click("Yard")
    hand.fill("warehouses", cooling_days=1)
    hand.click("Mill")
    hand.fill("operations", hours=20, rate=10, input_ratio=1.25)
    hand.click("Coater")
    hand.fill("operations", hours=10, rate=10, input_ratio=1)
    for family, cost in (("GI", 500), ("GA", 800)):
        hand.push("Add family")
        hand.fill("operations", one_family=False)
        hand.fill("families", family=family, start_up_cost=cost, campaign_minimum=40)
    hand.connect("Purchase", *chain)
    for product, below in (("GI", -100), ("GA", 100)):
        hand.add("product", product, (x + 5 * pitch, y + below))
        hand.connect("Dispatch", product)
        hand.fill("product_steps", family=product)
    hand.push("Show the route")
    hand.fill("routes", route="Coated")
    return hand
