"""Cost and bound over time, a panel for each book."""

import os
from pathlib import Path

import numpy as np

from tests.benchmarks._measure import Run

_COLOURS = {"fast": "#0072B2", "paper": "#E69F00", "direct": "#CC79A7"}
_PANEL = (480, 320)  # pixels


def draw(path: Path, runs: dict[str, list[Run]]) -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import Qt  # isort: skip
    import pyqtgraph as pg

    app = pg.mkQApp()
    pg.setConfigOptions(background="w", foreground="#222222", antialias=True)
    page, columns = pg.GraphicsLayoutWidget(), min(2, len(runs))
    page.resize(_PANEL[0] * columns, _PANEL[1] * -(-len(runs) // columns) + 40)
    legend = pg.LegendItem(colCount=len(_COLOURS), frame=False)
    page.addItem(legend, 0, 0, 1, columns)
    legend.setFixedHeight(44)
    named = set()
    for at, (name, book) in enumerate(runs.items()):
        plot = page.addPlot(1 + at // columns, at % columns, title=name)
        plot.setLabels(bottom="seconds", left="cost, thousands")
        plot.getAxis("left").enableAutoSIPrefix(False)
        plot.showGrid(y=True, alpha=0.2)
        lines = {}
        for run in book:
            seconds = [*(point.seconds for point in run.history), run.seconds]
            costs = [point.cost if point.least_breach_proven else None for point in run.history]
            bounds = [point.lower_bound or None for point in run.history]
            for kind, values, style in (
                ("cost", costs, Qt.PenStyle.SolidLine),
                ("bound", bounds, Qt.PenStyle.DashLine),
            ):
                pen = pg.mkPen(_COLOURS[run.options.method], width=2, style=style)
                steps = np.array(values, dtype=float).repeat(2) / 1000
                line = plot.plot(np.repeat(seconds, 2)[1:-1], steps, pen=pen, connect="finite")
                lines[f"{run.options.method}: {kind}"] = line
        for label in sorted(lines.keys() - named, key=lambda label: (label.endswith("bound"), label)):
            legend.addItem(lines[label], label)
        named |= lines.keys()
        if ends := [value / 1000 for run in book for value in (run.cost, run.bound) if value]:
            least = min(run.cost or np.inf for run in book) / 1000
            plot.setYRange(0.9 * min(ends), min(1.3 * max(ends), 3 * least))  # first plans may cost far more
        plot.setXRange(0, max(run.seconds for run in book))
    page.show()
    app.processEvents()
    if not page.grab().save(str(path)):
        raise OSError(f"could not write {path}")
