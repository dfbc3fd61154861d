"""Random edits through the real commands and the real document can be undone, redone, saved and opened again."""

import datetime as dt
import random
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import pytest

from coilplan.gui.flowsheet import _commands
from coilplan.gui.flowsheet._tracing import Change, Insert, Remove, Walk
from coilplan.model.editing._drawing import Key, maker
from coilplan.model.editing._edit_drawing import STEMS, edit_row
from coilplan.model.editing._edit_families import add_family
from coilplan.model.editing._edit_other_lines import open_steps
from coilplan.model.editing._edit_plant import TABLES_OF, names, rename
from coilplan.model.editing._edit_routes import assign_route, steps_of
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import Lot
from coilplan.model.project._rows import Refused
from coilplan.model.project._schema import INPUTS
from coilplan.model.project._values import with_cell

NAMES = ["Mill", "007", "=1+1", "<b>x</b>", "冷轧 2", "A-1", "A 1", " padded ", "", "Purchase", "it's", "a  b", "1.50"]
CELLS = ["", "0", "3", "12.5", "-4", "yes", "no", "2027-03-02", "plenty", "=A1", "冷"]


class Planner:
    def __init__(self, hand, seed):
        self.state, self.commands, self.chance = hand.state, hand.canvas.commands, random.Random(seed)

    def any(self, among):
        return self.chance.choice(list(among) or [None])

    def shape(self):
        return self.any(self.state.sheet.centres)

    def point(self):
        return self.chance.randrange(-50, 900), self.chance.randrange(-50, 500)

    def add(self):
        self.commands.add(self.any(STEMS), self.point())

    def move(self):
        self.commands.move({self.shape(): self.point()})

    def connect(self):
        for _ in range(3):
            self.commands.connect(self.shape(), self.shape())

    def disconnect(self):
        self.state.pick([], self.any(self.state.sheet.wires))
        self.commands.delete()

    def duplicate(self):
        self.state.pick([self.shape()])
        self.commands.duplicate()

    def delete(self):
        self.state.pick([self.shape()])
        self.commands.delete()

    def rename(self):
        kind, line = self.any(TABLES_OF), self.any(names(self.state.project, "operation"))
        if old := self.any(names(self.state.project, kind, operation=line)):
            with suppress(Refused):
                self.commands.edit("", rename(self.state.project, kind, old, self.any(NAMES), operation=line))

    def trace(self):
        route = self.any(self.state.sheet.drawing.stops)
        kind = self.any([Walk, Insert, Change, Remove]) if route else Walk
        self.commands.start(kind, Key("route", route) if route and (kind is not Walk or self.any([0, 1])) else None)
        for _ in range(self.any([3, 5, 7])):
            if self.state.trace and (key := self.any(sorted(self.state.look.offered))):
                self.commands.click(key, self.any(s.place for s in self.state.look.light.stops if s.key == key))
        self.commands.finish()
        self.commands.cancel()

    def assign(self):
        project = self.state.project
        self.commands.reroute(
            "", assign_route(project, self.any(names(project, "product")), self.any(names(project, "route")) or "")
        )

    def family(self):
        if line := self.any(names(self.state.project, "operation")):
            self.commands.edit("", add_family(self.state.project, line))

    def other_line(self):
        line = self.any(names(self.state.project, "operation"))
        if line and (step := self.any(open_steps(self.state.project, line))):
            self.commands.add_other_line(line, [step])

    def type(self):
        table, text = self.any(INPUTS[1:]), self.any(CELLS)
        column = self.any(c for c in table.columns if c.field not in (*table.identity, *TABLES_OF, "step"))
        if column and (row := self.any(table.rows(self.state.project))):
            match = {field: getattr(row, field) for field in table.identity}
            self.commands.edit("", edit_row(self.state.project, table.key, match, lambda r: with_cell(r, column, text)))

    def arrange(self):
        self.commands.arrange()

    def edit(self):
        often = [self.add, self.connect, self.rename, self.trace, self.type]
        self.any(
            [
                *often,
                *often,
                self.move,
                self.disconnect,
                self.duplicate,
                self.delete,
                self.assign,
                self.family,
                self.other_line,
                self.arrange,
            ]
        )()


def assert_drawing_agrees(project, sheet):
    steps = {(row.route, row.step) for row in project.routes}
    assert all((row.route, row.step) in steps for row in project.other_lines)
    for route in names(project, "route"):
        keys = [
            key
            for step in steps_of(project, route)
            for key in (maker(step.operation), Key("warehouse", step.warehouse))
        ]
        way = {pair for pair in pairwise(key for key in keys if key != ("warehouse", "")) if pair[0] != pair[1]}
        way |= {arrow for each in sheet.drawing.bypasses if each.row.route == route for arrow in each.arrows}
        assert way == {arrow for arrow in sheet.wires if route in sheet.drawing.arrows[arrow] and not arrow[1].is_end}


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_are_undone_redone_saved_and_opened(show, open_document, monkeypatch, tmp_path, seed):
    monkeypatch.setattr(_commands, "ask", lambda *_, **__: 0)
    book = open_document("worked-example").project
    plan = tuple(
        Lot(dt.date(2027, 3, 1 + step), order, step, 10 / 3, step == 1 or None) for order in "AC" for step in range(3)
    )
    hand = show([None, book, replace(book, plan=plan)][seed % 3])
    document, planner = hand.state.document, Planner(hand, seed)
    first = document.project
    for _ in range(60):
        planner.edit()
        assert_drawing_agrees(document.project, hand.state.sheet)
    last, centres = document.project, hand.state.sheet.centres
    assert document.history.count() >= 15

    while document.history.canUndo():
        document.history.undo()
    assert document.project == first
    while document.history.canRedo():
        document.history.redo()
    assert document.project == last

    write_project(last, tmp_path / "edited.xlsx")
    document.reset(read_project(tmp_path / "edited.xlsx").project)
    assert document.project == last
    assert hand.state.sheet.centres == centres
