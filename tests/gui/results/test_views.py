import datetime as dt
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

from coilplan.gui.base._document import Selection
from coilplan.gui.base._theme import colours, series
from coilplan.gui.results._picture import save_picture
from coilplan.model.project._project import ProductRule, Project, Stock
from coilplan.model.rules._material import BALANCE
from tests.changeover_cases import randomly_planned
from tests.model._hand_plan import hand_plan, with_crumbs
from tests.solver.planning._plans import order, random_planned, with_settings

LEFT = Qt.MouseButton.LeftButton


def texts(table, column):
    return [table.model().index(row, column).data() for row in range(table.model().rowCount())]


def has_colour(chart, cell, colour):
    image, box = chart.viewport().grab().toImage(), chart.grid().cell(*cell).toRect().adjusted(2, 2, -2, -2)
    points = ((x, y) for x in range(box.left(), box.right(), 2) for y in range(box.top(), box.bottom(), 2))
    return any(image.pixelColor(x, y) == QColor(colour) for x, y in points)


def test_the_overview_gives_the_figures_and_the_gap_in_words(show):
    _, _, view = show("overview")
    figures = (view.on_time, view.late, view.cost, view.start_ups, view.bottleneck, view.breaches)
    assert [figure.value.text() for figure in figures] == ["43.4%", "130 t", "4,520", "2", "Coater", "0"]
    assert [bar.figure for bar in view.costs.bars] == ["0", "2,700", "820", "1,000", "0"]
    assert view.verdict.text.text().startswith("No plan can be more than 12% cheaper.")
    assert texts(view.table, 1) == ["B", "C"]


def test_a_breach_leads_from_the_overview_to_its_place_and_day(show, qtbot):
    document, page, view = show("overview", hand_plan(Yard={"slots": 4.75}))
    assert [texts(view.table, column)[0] for column in range(4)] == ["Warehouse overfull", "Yard", "2027-03-01", "5.0"]
    view.table.setCurrentIndex(view.table.model().index(0, 0))
    qtbot.keyClick(view.table, Qt.Key.Key_Return)
    chart = page.views["stock"].chart
    assert document.selection == Selection("warehouse", "Yard", 0)
    assert chart.isVisible()
    assert has_colour(chart, (0, 0), colours().danger)
    assert not has_colour(chart, (0, 1), colours().danger)
    assert "Yard holds 5 t more" in chart.tip(chart.grid().cell(0, 0).center())


def test_any_shared_rule_is_marked_and_told_at_its_place(show, qtbot):
    document, page, view = show("overview", hand_plan(Bay={"intake_limit": 55.0}))
    view.table.setCurrentIndex(view.table.model().index(0, 0))
    qtbot.keyClick(view.table, Qt.Key.Key_Return)
    chart = page.views["stock"].chart
    assert document.selection == Selection("warehouse", "Bay", 1)
    assert chart.isVisible()
    assert list(chart.broken) == [(1, 1)]
    assert "5 t more is put into Bay" in chart.tip(chart.grid().cell(1, 1).center())
    assert "The intake limit of Bay: 40 t put in, of 55 t at most" in chart.tip(chart.grid().cell(1, 2).center())
    assert "intake" not in chart.tip(chart.grid().cell(0, 2).center())


def test_a_shortage_takes_one_row_of_the_overview_while_it_stays_the_same(show):
    project = hand_plan()
    bought = next(lot for lot in project.plan if (lot.order, lot.step) == ("A", 0))
    document, _, view = show("overview", replace(project, plan=tuple(lot for lot in project.plan if lot != bought)))
    missing = [row for row in document.analysis.plan.violations if row.rule is BALANCE]
    details = [
        text
        for what, text in zip(texts(view.table, 0), texts(view.table, 5), strict=True)
        if what == "Material missing"
    ]
    assert len(missing) > 2
    assert missing[0].tonnes < missing[1].tonnes == missing[-1].tonnes
    assert details == ["Order A", f"Order A, each day until {document.analysis.problem.date(missing[-1].column)}"]


def test_the_campaign_chart_colours_by_family_and_explains_its_blocks(show):
    chart = show("campaigns")[2].chart
    assert [has_colour(chart, (1, column), series(0)) for column in range(1, 5)] == [True, True, False, False]
    assert has_colour(chart, (1, 3), series(1))
    tip = chart.tip(chart.grid().cell(1, 1).center())
    assert [part for part in ("2027-03-02", "GI: 60 t in 6 h", "Start-up", "A: 60 t") if part not in tip] == []
    assert "Maintenance: 4 h" in chart.tip(chart.grid().cell(1, 4).center())


def test_the_feed_chart_puts_lines_with_a_cover_first(show):
    chart = show("feed", hand_plan(Coater={"feed_cover": 0.2}))[2].chart
    assert [heading.title for heading in chart.headings] == ["Coater", "Mill"]
    assert "0 t of feed waiting, 20 t required" in chart.tip(chart.grid().cell(0, 0).center())


def test_a_selection_in_one_view_shows_in_the_others(show, qtbot):
    document, page, load = show("load")
    qtbot.mouseClick(load.chart.viewport(), LEFT, pos=load.chart.grid().cell(0, 2).center().toPoint())
    qtbot.keyClick(load.chart, Qt.Key.Key_Down)
    assert document.selection == Selection("operation", "Coater", 2)
    page.show_view("campaigns")
    assert page.views["campaigns"].chart.chosen() == (1, 2)
    page.show_view("lots")
    assert page.views["lots"].table.current_row() == (2, 2)
    qtbot.keyClick(page.views["lots"].table, Qt.Key.Key_Down)
    page.show_view("orders")
    assert page.views["orders"].details.title.text() == "B"
    page.show_view("overview")
    assert page.views["overview"].table.current_row() == 1


def test_the_orders_say_why_they_are_late_and_show_their_steps(show, qtbot):
    document, _, view = show("orders")
    assert texts(view.table, 6)[:2] == ["50.0", "80.0"]  # tonnes late
    assert [texts(view.table, column) for column in (0, 1, 5)] == [
        ["B", "C", "A"],
        ["Late", "Short", "On time"],
        ["2", "1", ""],
    ]
    qtbot.waitUntil(lambda: view.reasons is not None, timeout=60_000)
    qtbot.mouseClick(view.table.viewport(), LEFT, pos=view.table.visualRect(view.model.index(0, 0)).center())
    assert document.selection == Selection("order", "B")
    assert view.why.text().split("\n\n")[:-1] == view.reasons[1] != []
    assert [has_colour(view.chart, (0, column), colours().accent) for column in (1, 2, 3)] == [False, True, False]
    view.late_only.click()
    assert texts(view.table, 0) == ["B", "C"]


def test_empty_and_out_of_date_states_say_what_to_do(show, qtbot):
    document, page, view = show("overview", replace(hand_plan(), plan=None))
    (solve,) = [each for each in page.empty.findChildren(QPushButton) if each.isVisible()]
    with qtbot.waitSignal(document.requested) as request:
        solve.click()
    assert request.args == ["solve"]
    document.edit("", project := hand_plan())
    assert (view.isVisible(), page.empty.isVisible(), page.stale.isVisible()) == (True, False, False)
    document.edit("", with_settings(project, late_penalty=30.0))
    assert (page.stale.isVisible(), view.cost.value.text()) == (True, "7,220")
    document.edit("", with_settings(project, days=None))
    assert (view.isVisible(), page.empty.title.text()) == (False, "The plan cannot be shown")
    document.reset(Project())
    assert page.empty.title.text() == "No plan yet"


def test_a_chart_is_copied_and_saved(show, qtbot, answers, tmp_path):
    _, page, view = show("stock")
    qtbot.keyClick(view.chart, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().image().width() > view.chart.width()
    QApplication.clipboard().clear()
    for name in ("库存 1.png", "chart.svg", "chart.pdf"):
        answers.will(tmp_path / name)
        save_picture(page, view.chart.picture())
    assert QImage(str(tmp_path / "库存 1.png")).width() > view.chart.width()
    assert "Dispatch" in (tmp_path / "chart.svg").read_text(encoding="utf-8")
    assert (tmp_path / "chart.pdf").read_bytes().startswith(b"%PDF")


def test_a_long_plan_scrolls_to_the_selection_or_fits_whole(show):
    document, _, view = show("campaigns", with_settings(hand_plan(), days=366))
    document.select(Selection("operation", "Mill", 300))
    assert 300 in view.chart.grid().columns_in_sight
    assert 0 not in view.chart.grid().columns_in_sight
    view.chart.set_day_width(0)
    assert view.chart.grid().columns_in_sight == range(366)


@pytest.mark.parametrize("seed", range(4))
def test_every_view_follows_a_change_of_project(show, seed):
    document, page, _ = show("overview", random_planned(seed))
    idle = replace(hand_plan(), plan=())
    for project in (random_planned(seed), idle, randomly_planned(seed)):
        document.edit("", project)
        for name, view in page.views.items():
            page.show_view(name)
            document.select(Selection("order", project.orders[-1].order, 3))
            page.grab()
            assert view.shown.plan is document.analysis.plan


def test_products_by_rule_held_stock_and_arrivals_show(show):
    project = hand_plan()
    first, *others = project.orders
    yard, second_day = project.warehouses[0].warehouse, project.settings.start + dt.timedelta(1)
    stock = (Stock("", yard, 500.0), Stock(first.order, yard, 7.0, arrives=second_day))
    project = replace(
        project,
        orders=(replace(first, product=""), *others),
        product_rules=(ProductRule(first.product),),
        stock=project.stock + stock,
    )
    document, page, view = show("orders", project)
    assert dict(zip(texts(view.table, 0), texts(view.table, 8), strict=True))[first.order] == first.product
    document.select(Selection("order", first.order))
    assert view.chart.headings[0].note.endswith("7 t on the way")
    page.show_view("stock")
    chart = page.views["stock"].chart
    assert has_colour(chart, (0, 0), colours().muted)
    tip = chart.tip(chart.grid().cell(0, 1).center())
    assert "without an order: 500 t" in tip
    assert "arrive: 7 t" in tip


def test_orders_that_are_late_by_kilograms_share_the_last_row_of_the_overview(show):
    _, _, view = show("overview", with_settings(with_crumbs(), currency="EUR"))
    assert [texts(view.table, column) for column in (0, 3, 4)] == [
        ["Late", "Short", "Under 1 t"],
        ["50.0", "80.0", "0.3"],
        ["1,500", "1,200", "15.07"],
    ]
    assert texts(view.table, 5)[-1].startswith("K2, K1. ")
    assert (view.table.table.fields[4].header, view.cost.name.text()) == ("Penalty (EUR)", "Total cost (EUR)")


def test_an_empty_plan_is_not_praised(show):
    _, _, view = show("overview", replace(hand_plan(), orders=(order("A", 100.0, 40),), plan=()))
    said = {each.text() for each in view.findChildren(QLabel) if each.isVisible()}
    assert "Nothing is due in these days" in said and not {"100%", "All is well"} & said
    assert view.verdict.text.text().startswith("The plan makes nothing")
