"""Two synthetic mills as they really run. Every figure is an assumption; `_mills.py` sizes lines and bays."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

Conditions = Mapping[str, str]  # property -> condition
Mix = Mapping[str | float, float]  # a property's values, and how often each is ordered


class Trait(NamedTuple):
    """A property that divides a line's work into families. Each level up or down adds a share to a changeover."""

    property: str
    classes: Conditions  # name -> condition
    rise: float = 0.0
    fall: float = 0.0
    levels: tuple[float, ...] = ()  # of the classes; 0, 1, 2, ... if not given


class Jump(NamedTuple):
    """A sequence rule."""

    property: str
    largest_rise: float | None
    largest_fall: float | None
    cost_of_rise: float
    cost_of_fall: float


@dataclass(frozen=True)
class Line:
    name: str
    hours: float
    ratio: float
    load: float  # the share of its hours that the orders take, without changeovers
    traits: tuple[Trait, ...] = ()  # each combination of their classes is a family
    set_up: tuple[float, float] = (0.0, 0.0)  # cost and hours of the lightest changeover
    one_family: bool = True
    idle_cost: float | None = None  # only a continuous line has one
    cover: float | None = None
    refuses: tuple[Conditions, ...] = ()
    transition: tuple[float, float] | None = None  # cost and hours
    jumps: tuple[Jump, ...] = ()


class Bay(NamedTuple):
    name: str
    holding_cost: float
    cooling: int = 0


class Route(NamedTuple):
    flow: float  # finished tonnes a day
    steps: str  # line>warehouse, after the purchase into HOT
    rule: Conditions  # its product rule; the routes stand in the order of their rules
    properties: Mapping[str, Mix]


class Twin(NamedTuple):
    """The other line for every step of a line."""

    line: str
    share: float  # of their work
    extra_cost: float


@dataclass(frozen=True)
class Design:
    lines: dict[str, Line]
    bays: dict[str, Bay]
    routes: dict[str, Route]
    widths: tuple[int, ...]
    thicknesses: tuple[float, ...]
    thin: float  # up to this thickness the lines make fewer tonnes an hour,
    thick: float  # and above this one more
    twins: dict[str, Twin] = field(default_factory=dict)


def _named(*values: str) -> Conditions:
    return {value: value for value in values}


_GRADES = {"CQ": 5, "DQ": 3, "DDQ": 1.5, "HSS": 1.5}
_SHEET_SURFACES = {"Matt": 3, "Bright": 1}
_TREATMENTS = {"Oiled": 3, "Phosphated": 2, "Passivated": 1}
_COLOURS = {"White": 4, "Grey": 3, "Blue": 2, "Red": 1}
_GRADE = Trait("Grade", _named(*_GRADES), rise=0.25, fall=0.6)
_STRIP_JUMPS = (Jump("Width", 150, 250, 0.8, 0.2), Jump("Thickness", 0.3, 0.3, 200, 200))
_WIDE_TO_NARROW = (Jump("Width", 100, None, 0.5, 0.05),)

# The first galvanizing line never stops. The second is narrower, and only it has a pot for zinc-magnesium.
_SHEET = Design(
    lines={
        "TCM": Line(
            *("Pickling line and tandem mill", 22, 1.03, 0.92),
            cover=1,
            transition=(600, 0.15),
            jumps=(Jump("Width", 100, 250, 0.6, 0.1), Jump("Thickness", 0.4, 0.4, 100, 100)),
        ),
        "CAL": Line(
            *("Continuous annealing", 24, 1.015, 0.94, (_GRADE,), (3200, 0.4)),
            idle_cost=2000,
            cover=1,
            transition=(1200, 0.25),
            jumps=_STRIP_JUMPS,
        ),
        "BAF": Line("Batch annealing", 24, 1.0, 0.91, (_GRADE,), (2000, 0), one_family=False),
        "SPM": Line(
            *("Skin-pass mill", 16, 1.01, 0.82, (Trait("Surface", _named(*_SHEET_SURFACES)),), (1500, 0.5)),
            transition=(500, 0.2),
            jumps=_WIDE_TO_NARROW,
        ),
        "CGL1": Line(
            *("Galvanizing line 1", 24, 1.005, 0.94, (Trait("Coating", _named("GI", "GA"), fall=0.5),), (11000, 2)),
            idle_cost=1500,
            cover=1,
            refuses=({"Coating": "ZM"},),
            transition=(1000, 0.25),
            jumps=_STRIP_JUMPS,
        ),
        "CGL2": Line(
            *("Galvanizing line 2", 24, 1.005, 0.82, (Trait("Coating", _named("GI", "ZM"), fall=0.25),), (10000, 2)),
            refuses=({"Coating": "GA"}, {"Coating": "GI", "Width": ">1250"}),
            transition=(1000, 0.25),
            jumps=_STRIP_JUMPS,
        ),
        "EGL": Line(
            *("Electro-galvanizing", 22, 1.01, 0.89, (Trait("Treatment", _named(*_TREATMENTS), fall=0.2),), (3000, 1)),
            cover=0.5,
        ),
        "CCL": Line(
            *("Colour coating", 22, 1.02, 0.89, (Trait("Colour", _named(*_COLOURS), fall=0.5),), (1800, 0.5)),
            cover=0.5,
            transition=(400, 0.2),
            jumps=_WIDE_TO_NARROW,
        ),
        "RCL": Line("Recoiling", 16, 1.02, 0.75),
    },
    bays={
        "HOT": Bay("Hot coil yard", 0.8, 3),
        "HARD": Bay("Full-hard bay", 0.95),
        "COOL": Bay("Cooling bay", 1.05, 2),
        "EGF": Bay("Electro-galvanizing feed", 1.1),
        "CCF": Bay("Colour coating feed", 1.3),
        "RCF": Bay("Recoiling feed", 1.1),
        "CR": Bay("Cold-rolled dispatch", 1.25),
        "COAT": Bay("Coated dispatch", 1.6),
    },
    routes={
        "Painted electro": Route(
            *(140, "TCM>HARD CAL>EGF EGL>CCF CCL>COAT", {"Coating": "EG", "Colour": "*"}),
            {"Grade": _GRADES, "Coating": {"EG": 1}, "Treatment": {"Phosphated": 1}, "Colour": _COLOURS},
        ),
        "Painted galvanized": Route(
            *(360, "TCM>HARD CGL1>CCF CCL>COAT", {"Colour": "*"}),
            {"Grade": _GRADES, "Coating": {"GI": 5, "ZM": 1}, "Colour": _COLOURS},
        ),
        "Electro-galvanized": Route(
            *(400, "TCM>HARD CAL>EGF EGL>COAT", {"Coating": "EG"}),
            {"Grade": _GRADES, "Coating": {"EG": 1}, "Treatment": _TREATMENTS},
        ),
        "Galvanized": Route(
            *(950, "TCM>HARD CGL1>COAT", {"Coating": "GI, GA, ZM"}),
            {"Grade": _GRADES, "Coating": {"GI": 6, "GA": 3, "ZM": 1.5}},
        ),
        "Full hard": Route(250, "TCM>CR", {"Grade": "FH"}, {"Grade": {"FH": 1}}),
        "Recoiled": Route(
            *(300, "TCM>HARD BAF>COOL SPM>RCF RCL>CR", {"Edge": "Trimmed"}),
            {"Grade": _GRADES, "Surface": _SHEET_SURFACES, "Edge": {"Trimmed": 1}},
        ),
        "Batch annealed": Route(
            500, "TCM>HARD BAF>COOL SPM>CR", {"Surface": "*"}, {"Grade": _GRADES, "Surface": _SHEET_SURFACES}
        ),
        "Annealed": Route(1400, "TCM>HARD CAL>CR", {"Grade": "*"}, {"Grade": _GRADES}),
    },
    widths=(900, 950, 1000, 1050, 1120, 1200, 1219, 1250, 1350, 1450, 1550),
    thicknesses=(0.4, 0.5, 0.55, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.5),
    thin=0.6,
    thick=1.0,
    twins={"CGL1": Twin("CGL2", 0.4, 2)},
)

_SOFT, _HARD = {"T1": 1, "T2": 2, "T2.5": 2}, {"T3": 3, "T4": 4, "T5": 2}
_REDUCED = {"DR8": 3, "DR9": 1}
_TIN = {"E1.1": 3, "E2.0": 3, "E2.8": 5, "E5.6": 2, "D2.8/5.6": 1, "D5.6/11.2": 1}  # even or differential, g/m²
_LIGHT_TIN = ("E1.1", "E2.0", "E2.8")
_TIN_SURFACES = {"Bright": 2, "Stone": 5, "Silver": 1, "Matt": 2}
_TWO_WIDTHS = Trait("Width", {"narrow": "<=880", "wide": ">880"}, rise=0.4)
_THREE_WIDTHS = Trait("Width", {"narrow": "<=800", "medium": "801..950", "wide": ">950"}, rise=0.3)
_TIN_JUMPS = (Jump("Width", 80, 150, 1.0, 0.3), Jump("Thickness", 0.06, 0.06, 1500, 1500))
_ANNEALING = Trait("Temper", _named(*_HARD, *_REDUCED), rise=0.15, fall=0.3)
_ROLL_SURFACE = Trait("Surface", _named(*_TIN_SURFACES), fall=0.1)
_TINNED = {"Surface": _TIN_SURFACES, "Coating": _TIN}
_ROLLED = "TCM>HARD ECL>CLEAN"

# Up to 18 families a line, and few hours to spare. Only the second coating line makes tin-free steel (TFS).
_TINPLATE = Design(
    lines={
        "PKL": Line("Pickling", 21, 1.02, 0.93),
        "TCM": Line(
            *("Tandem mill", 21, 1.01, 0.92, (_THREE_WIDTHS,), (1500, 0.3)),
            cover=0.5,
            transition=(600, 0.15),
            jumps=_TIN_JUMPS,
        ),
        "ECL": Line("Electrolytic cleaning", 22, 1.005, 0.92),
        "BAF": Line("Batch annealing", 24, 1.0, 0.92, (Trait("Temper", _named(*_SOFT)),), (1500, 0), one_family=False),
        "CAL": Line(
            *("Continuous annealing", 24, 1.01, 0.94, (_ANNEALING, _TWO_WIDTHS), (2200, 0.3)),
            idle_cost=1800,
            cover=1,
            transition=(1200, 0.25),
            jumps=_TIN_JUMPS,
        ),
        "TPM": Line(
            *(
                "Temper mill",
                21,
                1.01,
                0.9,
                (_ROLL_SURFACE, _TWO_WIDTHS),
                (800, 0.3),
            ),
            transition=(400, 0.2),
            jumps=_WIDE_TO_NARROW,
        ),
        "DCR": Line("Double reduction mill", 16, 1.02, 0.85, (Trait("Temper", _named(*_REDUCED)),), (1400, 0.5)),
        "ETL1": Line(
            *("Tinning line 1", 23, 1.01, 0.91, (Trait("Coating", _named(*_TIN), 0.1, 0.2), _THREE_WIDTHS), (900, 0.2)),
            cover=0.5,
            refuses=({"Coating": "TFS"},),
            transition=(700, 0.2),
            jumps=_TIN_JUMPS,
        ),
        "ETL2": Line(
            *("Tinning and TFS line 2", 23, 1.01, 0.87),
            traits=(Trait("Coating", _named(*_LIGHT_TIN, "TFS"), 0.2, 0.25, levels=(0, 1, 2, 50)), _TWO_WIDTHS),
            set_up=(900, 0.25),
            refuses=({"Coating": "E5.6, D*"},),
            transition=(700, 0.2),
            jumps=_TIN_JUMPS,
        ),
    },
    bays={
        "HOT": Bay("Hot coil yard", 0.8, 2),
        "PICK": Bay("Pickled coil bay", 0.9),
        "HARD": Bay("Full-hard bay", 0.95),
        "CLEAN": Bay("Cleaned coil bay", 1.0),
        "COOL": Bay("Cooling bay", 1.1, 3),
        "SOFT": Bay("Annealed coil bay", 1.1),
        "BLACK": Bay("Blackplate bay", 1.2),
        "OUT": Bay("Dispatch", 1.8),
    },
    routes={
        "Double reduced": Route(
            *(380, f"PKL>PICK {_ROLLED} CAL>SOFT DCR>BLACK ETL1>OUT", {"Temper": "DR*"}),
            {"Temper": _REDUCED, "Coating": {**_TIN, "TFS": 6}},
        ),
        "Soft tinplate": Route(
            *(420, f"PKL>PICK {_ROLLED} BAF>COOL TPM>BLACK ETL1>OUT", {"Temper": "T1, T2, T2.5"}),
            {"Temper": _SOFT, **_TINNED},
        ),
        "Tin-free steel": Route(
            *(220, f"PKL>PICK {_ROLLED} CAL>SOFT TPM>BLACK ETL1>OUT", {"Coating": "TFS"}),
            {"Temper": _HARD, "Surface": _TIN_SURFACES, "Coating": {"TFS": 1}},
        ),
        "Tinplate": Route(
            *(780, f"PKL>PICK {_ROLLED} CAL>SOFT TPM>BLACK ETL1>OUT", {"Coating": "*"}),
            {"Temper": _HARD, **_TINNED},
        ),
        "Blackplate": Route(
            150, f"PKL>PICK {_ROLLED} CAL>SOFT TPM>OUT", {"Temper": "*"}, {"Temper": _HARD, "Surface": _TIN_SURFACES}
        ),
    },
    widths=(720, 760, 800, 835, 860, 880, 910, 950, 985, 1020),
    thicknesses=(0.16, 0.18, 0.19, 0.2, 0.22, 0.23, 0.25, 0.28, 0.32),
    thin=0.18,
    thick=0.25,
    twins={"ETL1": Twin("ETL2", 0.42, 1.5)},
)

DESIGNS = {"mill": _SHEET, "tinplate": _TINPLATE}
