from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from coilplan.gui.base._document import Selection
from coilplan.model.editing._drawing import Key
from coilplan.model.editing._edit_drawing import positions
from coilplan.model.editing._edit_plant import names
from coilplan.model.plan._fingerprint import fingerprint
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Link
from tests.gui.flowsheet.hand import draw_worked_example

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
MILL, EMPTY = Key("operation", "Mill"), (300, 220)


@pytest.fixture
def hand(show, open_document):
    return show(open_document("worked-example"))


def test_the_worked_example_is_drawn_from_nothing(show, open_document):
    hand = show()
    assert "Start with the hot coil yard" in hand.said
    draw_worked_example(hand.page)
    drawn, book = hand.state.document.project, open_document("worked-example").project
    whole = replace(drawn, settings=book.settings, orders=book.orders, stock=book.stock)
    assert fingerprint(build_problem(whole)) == fingerprint(build_problem(book))
    assert (drawn.routes, drawn.products, drawn.links) == (book.routes, book.products, ())


def test_a_double_click_adds_a_shape_there(hand):
    hand.double_click(EMPTY)
    hand.choose("Line")
    hand.type("Slitter")
    assert positions(hand.state.project)[Key("operation", "Slitter")] == EMPTY
    assert hand.state.sheet.drawing.shapes[Key("operation", "Slitter")].number == 3


def test_an_arrow_to_an_empty_place_adds_the_shape_that_comes_next(hand):
    hand.drag(hand.port("Mill"), EMPTY)
    hand.type("Hall")
    assert hand.state.project.links == (Link("operation", "Mill", "warehouse", "Hall"),)


def test_a_click_on_the_palette_adds_a_shape_too(hand):
    hand.push("Warehouse")
    hand.press(Qt.Key.Key_Escape)
    assert names(hand.state.project, "warehouse")[-1] == "Warehouse 1"


def test_a_senseless_arrow_is_refused_with_the_reason(hand):
    hand.connect("Mill", "Coater")
    assert "goes into a warehouse first" in hand.said
    assert hand.state.document.history.count() == 0


def test_an_arrow_is_drawn_backwards_selected_and_deleted(hand):
    hand.drag(hand.port("Coater", -1), "Yard")
    (a, b), arrow = hand.state.sheet.wires[key := (hand.key_of("Yard"), hand.key_of("Coater"))][2:4], key
    hand.click(((a[0] + b[0]) / 2, a[1]))
    assert hand.state.arrow == arrow
    hand.press(Qt.Key.Key_Delete)
    assert hand.state.project.links == ()


def test_a_drag_snaps_to_the_grid_and_is_one_undo_step(hand):
    document, before = hand.state.document, hand.state.sheet.centres
    hand.drag("Mill", (303, 217))
    assert positions(document.project) == {**before, MILL: (300, 220)}
    document.history.undo()
    assert (hand.state.sheet.centres, document.history.canUndo()) == (before, False)
    hand.push("Snap to grid")
    hand.drag("Mill", (303, 217))
    assert positions(document.project)[MILL] == pytest.approx((303, 217), abs=1)


def test_a_shape_dropped_on_another_makes_room_and_arrange_starts_afresh(hand):
    before = hand.state.sheet.centres
    hand.drag("Mill", "Coater")
    assert not hand.state.sheet.room(MILL).meets(hand.state.sheet.room(hand.key_of("Coater")))
    hand.push("Arrange")
    assert hand.state.sheet.centres == before


def test_a_frame_selects_several_shapes_which_move_together(hand):
    before = hand.state.sheet.centres
    (x, y), bay = before[MILL], hand.key_of("Bay")
    hand.drag((x - 45, y - 90), (before[bay][0], y), SHIFT)
    hand.press(Qt.Key.Key_Down)
    assert {key for key, centre in hand.state.sheet.centres.items() if centre != before[key]} == {MILL, bay}


def test_a_shape_is_renamed_in_place_unless_the_name_is_taken(hand):
    hand.double_click("Bay")
    hand.type("Yard")
    assert "is taken" in hand.said
    hand.press(Qt.Key.Key_F2)
    hand.type("<b>Hall</b>")
    project = hand.state.project
    assert (project.routes[1].warehouse, project.stock[0].warehouse) == ("<b>Hall</b>", "<b>Hall</b>")
    assert hand.state.document.selection == Selection("warehouse", "<b>Hall</b>")


def test_a_copy_is_deleted_at_once_but_a_line_in_use_only_after_a_word(hand, answers):
    first = hand.state.project
    hand.click("Mill")
    hand.press(Qt.Key.Key_D, CTRL)
    assert hand.state.project.operations[-1] == replace(first.operations[0], operation="Mill 2")
    hand.press(Qt.Key.Key_Delete)
    answers.will("Cancel", "Delete")
    for left in (["Mill", "Coater"], ["Mill"]):
        hand.click("Coater", button=Qt.MouseButton.RightButton)
        hand.choose("Delete")
        assert names(hand.state.project, "operation") == left
    assert "Coated" in answers.texts[0]
    assert "GI, GA" in answers.texts[0]


def test_a_deleted_warehouse_is_replaced_by_an_arrow_to_another(hand, answers):
    hand.click("Bay")
    answers.will("Delete")
    hand.press(Qt.Key.Key_Delete)
    assert "Coated lacks a warehouse after Mill" in hand.said
    hand.drag(hand.port("Mill"), EMPTY)
    hand.type("Hall")
    assert ([step.warehouse for step in hand.state.project.routes], hand.state.project.links) == (
        ["Yard", "Hall", "Dispatch"],
        (),
    )


def test_a_shape_at_the_edge_moves_the_view_a_little_and_does_not_zoom(show):
    hand = show()
    zoom, home = hand.canvas.zoom, hand.pixel("Purchase")
    hand.add("warehouse", "Yard", hand.canvas.point_at(QPointF(400, 5)))
    assert hand.canvas.zoom == zoom
    assert hand.pixel("Purchase").x() == home.x()
    assert 0 < hand.pixel("Purchase").y() - home.y() < 100


def test_pan_zoom_and_fit(hand):
    canvas, home = hand.canvas, hand.pixel("Mill")
    turn = (QPointF(home), QPointF(home), QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton)
    zoom = canvas.zoom
    QApplication.sendEvent(
        canvas, QWheelEvent(*turn, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    )
    assert canvas.zoom > zoom
    assert (hand.pixel("Mill") - home).manhattanLength() <= 1
    hand.drag((300, 180), (340, 180))
    assert hand.pixel("Mill").x() - home.x() == pytest.approx(40 * canvas.zoom, abs=2)
    hand.press(Qt.Key.Key_0, CTRL)
    assert (hand.pixel("Mill"), canvas.zoom) == (home, zoom)
