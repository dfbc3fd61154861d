"""The result sheets of a schedule: how it agrees with the plan, and the coil lists to print for the floor."""

from ...base._language import tr
from ...project._project import Project
from ...schedule._agreement import agreement
from ...schedule._evaluate import Schedule
from ...schedule._floor import FloorList, floor_lists
from ._sheet import DATE, TIME, TONNES, WHOLE, Column, Look, Sheet


def write_agreement(sheet: Sheet, schedule: Schedule) -> None:
    shop, days = schedule.shop, agreement(schedule)
    columns = [
        Column(tr("Line")),
        Column(tr("Date"), DATE),
        Column(tr("Planned tonnes"), TONNES),
        Column(tr("Scheduled tonnes"), TONNES),
        Column(tr("Difference"), TONNES),
        Column(tr("Late tonnes"), TONNES),
        Column(tr("Why they differ"), width=70),
    ]
    rows = [
        (
            shop.lines.names[day.line],
            shop.date(day.day),
            day.planned if day.day <= shop.days else None,
            day.scheduled,
            round(day.scheduled - day.planned, 6) if day.day <= shop.days else None,
            day.late or None,
            day.text(),
        )
        for day in days
    ]
    sheet.table(columns, rows, frozen=2, alerts={(at, 5) for at, day in enumerate(days) if day.late})


def write_coil_lists(sheet: Sheet, project: Project, schedule: Schedule) -> None:
    """Each line's day starts a printed page. Every row names both, so that a loose page can be placed."""
    columns = [
        Column(tr("Line")),
        Column(tr("Date"), DATE),
        Column(tr("No."), WHOLE),
        Column(tr("Start time"), TIME),
        Column(tr("Coil")),
        Column(tr("Order")),
        Column(tr("Size")),
        Column(tr("Family")),
        Column(tr("Tonnes"), TONNES),
        Column(tr("Next line")),
    ]
    rows: list[tuple[object, ...]] = []
    looks: dict[int, Look] = {}
    for day in floor_lists(project, schedule):
        if rows:
            sheet.break_page(len(rows) + 1)
        for look, row in _rows_of(day):
            looks[len(rows)] = look
            rows.append((day.line, day.date, *row))
    sheet.cells.page_setup.orientation = "portrait"
    run_on = {at for at, look in looks.items() if look == "changeover"}
    sheet.table(columns, rows, frozen=2, looks=looks, run_on=run_on)


def _rows_of(day: FloorList) -> list[tuple[Look, tuple[object, ...]]]:
    rows: list[tuple[Look, tuple[object, ...]]] = []
    rows.append(("total", (None, None, tr("Coils: {count}", count=len(day.coils)), None, None, None, day.tonnes, None)))
    for coil in day.coils:
        if coil.before:
            rows.append(("changeover", (None, coil.before.start, coil.before.text, *[None] * 5)))
        row = coil.number, coil.start, coil.coil, coil.order, coil.size, coil.family, coil.tonnes, coil.next_line
        rows.append(("", row))
    return rows
