"""The plants for which synthetic books are made. The generator sizes their lines and warehouses from the flows."""

from dataclasses import dataclass, replace
from typing import NamedTuple


class Line(NamedTuple):
    name: str
    hours: float
    ratio: float
    start_up_cost: float
    families: tuple[str, ...]
    continuous: bool = False
    cover: float | None = None


class Bay(NamedTuple):
    name: str
    coil_weight: float
    holding_cost: float
    cooling: int = 0


class Route(NamedTuple):
    flow: float  # finished tonnes a day
    steps: str  # line>warehouse, after the purchase into HOT


@dataclass(frozen=True)
class Shape:
    lines: dict[str, Line]
    bays: dict[str, Bay]
    routes: dict[str, Route]
    spare_room: float = 0.5  # as a share of the usual stock


_WIDTHS, _GRADES = ("Narrow", "Medium", "Wide"), ("Commercial", "Drawing", "Deep drawing", "High strength")

_MILL = Shape(
    lines={
        "TCM": Line("Pickling line and tandem mill", 22, 1.03, 3400, _WIDTHS, cover=1),
        "CAL": Line("Continuous annealing", 24, 1.015, 12000, _GRADES, continuous=True, cover=1),
        "BAF": Line("Batch annealing", 24, 1.0, 2000, _GRADES),
        "SPM": Line("Skin-pass mill", 16, 1.01, 2200, ("Dull", "Bright")),
        "HDG": Line("Hot-dip galvanizing", 24, 1.005, 18000, ("GI", "GA", "ZM"), continuous=True, cover=1),
        "EGL": Line("Electro-galvanizing", 22, 1.01, 6000, ("Oiled", "Phosphated", "Passivated"), cover=0.5),
        "CCL": Line("Colour coating", 22, 1.02, 8000, ("White", "Grey", "Blue", "Red"), cover=0.5),
        "RCL": Line("Recoiling", 16, 1.02, 1000, _WIDTHS),
    },
    bays={
        "HOT": Bay("Hot coil yard", 24, 0.8, 3),
        "HARD": Bay("Full-hard bay", 22, 0.95),
        "COOL": Bay("Cooling bay", 22, 1.05, 2),
        "EGF": Bay("Electro-galvanizing feed", 20, 1.1),
        "CCF": Bay("Colour coating feed", 16, 1.3),
        "RCF": Bay("Recoiling feed", 20, 1.1),
        "CR": Bay("Cold-rolled dispatch", 15, 1.25),
        "COAT": Bay("Coated dispatch", 10, 1.6),
    },
    routes={
        "Full hard": Route(250, "TCM>CR"),
        "Annealed": Route(1150, "TCM>HARD CAL>CR"),
        "Batch annealed": Route(700, "TCM>HARD BAF>COOL SPM>CR"),
        "Recoiled": Route(380, "TCM>HARD CAL>RCF RCL>CR"),
        "Galvanized": Route(950, "TCM>HARD HDG>COAT"),
        "Electro-galvanized": Route(400, "TCM>HARD CAL>EGF EGL>COAT"),
        "Painted galvanized": Route(360, "TCM>HARD HDG>CCF CCL>COAT"),
        "Painted electro": Route(140, "TCM>HARD CAL>EGF EGL>CCF CCL>COAT"),
    },
)

# One mill rolls thin strip twice, with an anneal and its cooling in between.
_REVERSING = Shape(
    lines={
        "PKL": Line("Push pickling", 20, 1.02, 1500, _WIDTHS),
        "RCM": Line("Reversing mill", 22, 1.02, 4200, ("Thick", "Thin", "Foil"), cover=0.5),
        "BAF": Line("Batch annealing", 24, 1.0, 2400, _GRADES[:3]),
        "SPM": Line("Skin-pass mill", 16, 1.01, 1800, ("Dull", "Bright")),
        "HDG": Line("Hot-dip galvanizing", 24, 1.005, 9000, ("GI", "GA"), continuous=True, cover=1),
    },
    bays={
        "HOT": Bay("Hot coil yard", 22, 0.8, 2),
        "PICK": Bay("Pickled coil bay", 22, 0.9),
        "HARD": Bay("Full-hard bay", 20, 1.0),
        "COOL": Bay("Cooling bay", 20, 1.1, 3),
        "OUT": Bay("Dispatch", 12, 1.4),
    },
    routes={
        "Pickled": Route(200, "PKL>OUT"),
        "Annealed": Route(450, "PKL>PICK RCM>HARD BAF>COOL SPM>OUT"),
        "Twice rolled": Route(250, "PKL>PICK RCM>HARD BAF>COOL RCM>OUT"),
        "Twice annealed": Route(150, "PKL>PICK RCM>HARD BAF>COOL RCM>HARD BAF>COOL SPM>OUT"),
        "Galvanized": Route(600, "PKL>PICK RCM>HARD HDG>OUT"),
    },
)

# Long routes, with a continuous line in the middle and cooling after it.
_TINPLATE = Shape(
    lines={
        "TCM": Line("Pickling line and tandem mill", 22, 1.03, 3000, _WIDTHS, cover=1),
        "ECL": Line("Electrolytic cleaning", 22, 1.005, 900, _WIDTHS[:2]),
        "CAL": Line("Continuous annealing", 24, 1.01, 10000, ("T2", "T3", "T4", "T5"), continuous=True, cover=1),
        "DCR": Line("Temper and second reduction", 20, 1.015, 2600, ("Temper", "Reduced")),
        "ETL": Line("Electrolytic tinning", 22, 1.01, 7000, ("Light", "Heavy", "Differential"), cover=0.5),
        "CTL": Line("Cut to length", 16, 1.03, 700, _WIDTHS),
    },
    bays={
        "HOT": Bay("Hot coil yard", 22, 0.8, 2),
        "HARD": Bay("Full-hard bay", 20, 0.95),
        "CLEAN": Bay("Cleaned coil bay", 20, 1.0),
        "COOL": Bay("Cooling bay", 20, 1.1, 1),
        "BLACK": Bay("Blackplate bay", 18, 1.2),
        "TIN": Bay("Tinned coil bay", 12, 1.6),
        "OUT": Bay("Dispatch", 8, 1.7),
    },
    routes={
        "Blackplate": Route(300, "TCM>HARD ECL>CLEAN CAL>COOL DCR>OUT"),
        "Tinplate coil": Route(700, "TCM>HARD ECL>CLEAN CAL>COOL DCR>BLACK ETL>OUT"),
        "Tinplate sheet": Route(350, "TCM>HARD ECL>CLEAN CAL>COOL DCR>BLACK ETL>TIN CTL>OUT"),
        "Full hard": Route(150, "TCM>HARD ECL>OUT"),
    },
)

SHAPES = {"mill": _MILL, "reversing": _REVERSING, "tinplate": _TINPLATE, "tight": replace(_MILL, spare_room=0.1)}
