import datetime as dt
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest

from coilplan.gui.base._document import Selection
from coilplan.gui.base._theme import colours
from coilplan.gui.flowsheet._words import about_shape
from coilplan.model.editing._drawing import START, Key
from coilplan.model.project._project import Lot
from tests.model._hand_plan import hand_plan
from tests.solver.planning._plans import with_settings

# (day, order, step, tonnes). On day 3 the coater gets 120 t of work for 100 t of hours.
LOTS = [
    (1, "A", 0, 75),
    (1, "B", 0, 100),
    (1, "A", 2, 60),
    (2, "A", 1, 60),
    (2, "B", 1, 80),
    (3, "A", 2, 60),
    (3, "B", 2, 60),
]


@pytest.fixture
def hand(show, open_document):
    plan = tuple(Lot(dt.date(2027, 3, day), order, step, float(tonnes)) for day, order, step, tonnes in LOTS)
    return show(replace(open_document("worked-example").project, plan=plan))


def go_to(hand, column):
    slider = hand.page.day_bar.slider
    QTest.mouseClick(slider, Qt.MouseButton.LeftButton, pos=QPoint(int(slider.x_of(column)), 16))


def inked(hand, x, ys, colour):
    """How many pixels of an upright line of the canvas differ from the colour."""
    image, top, bottom = hand.canvas.grab().toImage(), *(hand.pixel((x, y)) for y in ys)
    return sum(image.pixelColor(top.x(), y) != QColor(colour) for y in range(top.y(), bottom.y()))


def test_the_slider_shows_each_days_flows_load_and_stock(hand):
    go_to(hand, 1)
    day = hand.state.day
    assert hand.page.day_bar.date.text() == "Tue 2027-03-02"
    assert {(a.name, b.name): t for (a, b), t in day.flows.items() if t} == {
        ("Yard", "Mill"): 175,
        ("Mill", "Bay"): 140,
    }
    assert [day.gauges[hand.key_of(name)].share for name in ("Mill", "Coater", "Bay")] == [0.7, 0, 0.7]
    assert "Load: 14 of 20 h" in about_shape(hand.state, hand.key_of("Mill"))


def test_more_tonnes_make_a_wider_arrow_and_a_fuller_triangle(hand):
    hand.canvas.snaps = False
    (x, y), bay = hand.port("Coater"), hand.state.sheet.body(hand.key_of("Bay"))
    widths, fills = [], []
    for column in (1, 0, 2):  # the coater makes 0, 60 and 120 t, and leaves 140, 0 and 20 t in the bay
        go_to(hand, column)
        widths.append(inked(hand, x + 6, (y - 15, y + 15), colours().surface))
        fills.append(inked(hand, bay.left + 13, (bay.bottom - 18, bay.bottom - 2), colours().surface))
    assert widths[0] < widths[1] < widths[2]
    assert fills[0] > fills[2] > fills[1]


def test_any_shared_rule_is_marked_and_told_at_its_shape(show):
    hand = show(with_settings(hand_plan(Bay={"intake_limit": 55.0}), purchase_limit=90.0))
    assert list(hand.state.day.breaches) == [START]
    go_to(hand, 1)
    assert list(hand.state.day.breaches) == [bay := Key("warehouse", "Bay")]
    assert "The intake limit of Bay: 60 t put in, of 55 t at most" in hand.state.day.gauges[bay].words


def test_a_breach_stands_at_its_place_and_day(hand):
    assert (hand.page.day_bar.slider.marked, hand.state.day.breaches) == ([2], {})
    hand.push("Next breach")
    assert hand.page.day_bar.verdict.text() == "Breach: 20 t"
    ((place, told),) = hand.state.day.breaches.items()
    assert place.name == "Coater"
    assert "2027-03-03" in told[0]


def test_the_selection_and_its_day_are_shared_with_the_other_views(hand):
    document = hand.state.document
    hand.page.hide()
    document.select(Selection("order", "C", 2))
    hand.page.show()
    assert hand.page.day_bar.slider.value() == 2
    assert {key.name for key in hand.state.look.light.shapes} == {"", "Yard", "Mill", "Bay", "Coater", "Dispatch", "GA"}
    hand.click("Bay")
    go_to(hand, 3)
    assert document.selection == Selection("warehouse", "Bay", 3)


def test_the_plan_can_be_hidden_and_goes_with_its_lots(hand):
    hand.page.day_bar.switch.setFocus()
    hand.press(Qt.Key.Key_Space)
    assert hand.state.day is None
    hand.state.document.edit("", replace(hand.state.project, plan=None))
    assert hand.page.day_bar.isHidden()


def test_the_drawing_is_saved_as_png_svg_and_pdf(hand, answers, tmp_path):
    hand.click("Mill")
    hand.fill("operations", name="<b>&")
    png, svg, pdf = (tmp_path / f"轧机 drawing.{suffix}" for suffix in ("png", "svg", "pdf"))
    for path in (png, svg, pdf):
        answers.will(path)
        hand.push("Save picture")
    image = QImage(str(png))
    assert image.width() > 2 * hand.state.sheet.bounds.width
    assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) > 5
    assert QSvgRenderer(str(svg)).defaultSize() != QSize()
    assert all(text in svg.read_text(encoding="utf-8") for text in (">Coater<", "&lt;b&gt;&amp;", ">175 t<"))
    assert pdf.read_bytes().startswith(b"%PDF")
    assert b"/Font" in pdf.read_bytes()
