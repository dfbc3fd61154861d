import pytest

from tests.gui.desk import enter, until
from tests.gui.flowsheet.hand import draw_worked_example


def test_draw_the_worked_example_paste_its_orders_and_solve(desk):
    desk.push("Draw a new plant")
    draw_worked_example(desk.page)

    desk.push("Data")
    desk.click_cell(desk.page.editor.view, 0, 0)
    desk.paste("A\t\tGI\t120\t2027-02-28\nB\t\tGI\t80\t2027-03-04\nC\t\tGA\t100\t2027-03-03\n")
    desk.press("Ctrl+PgDown")
    desk.click_cell(desk.page.editor.view, 0, 0)
    desk.paste("A\tBay\t60\n")
    desk.press("Ctrl+PgDown", "Ctrl+PgDown")
    for row, text in enumerate(("2027-03-01", "4", "30", "15")):  # the start, the days and the two penalties
        desk.click_cell(desk.page.editor.view, row, 1)
        desk.type(text)
        desk.press("Return")
    assert desk.document.analysis.issues == ()
    assert desk.document.project.settings.tolerance == 5

    desk.push("Solver")
    desk.push("Advanced")
    desk.page.options.own_gap.setFocus()
    desk.press("Space")
    enter(desk.page.options.gap, 0)
    desk.push("Solve")
    until(lambda: not desk.window.run.running)
    assert desk.document.analysis.plan.cost == pytest.approx(4770)
    assert desk.page.tiles.labels["cost"].text() == "4,770"

    # Canvas, tables and solve share one history.
    last, steps = desk.document.project, desk.document.history.count()
    desk.push("Plant")
    desk.press(*["Ctrl+Z"] * steps)
    assert not (desk.document.project.operations or desk.document.project.orders or desk.window.isWindowModified())
    desk.press(*["Ctrl+Y"] * steps)
    assert desk.document.project == last
