"""The sample plant in the user's language. Its workbook is in English."""

from dataclasses import replace
from typing import TypeVar

from ..base._language import mark, tr
from ..project._project import Project, Row
from ..project._schema import INPUTS, ORDERS, SETTINGS
from ._edit_plant import names, rename
from ._own_columns import own_headers, rename_property

R = TypeVar("R", bound=Row)

# The short names, such as TCM and GI, are the same in a mill of any country.
_NAMES = (
    # lines
    mark("Pickling line and tandem mill"),
    mark("Continuous annealing"),
    mark("Batch annealing"),
    mark("Skin-pass mill"),
    mark("Galvanizing line 1"),
    mark("Galvanizing line 2"),
    mark("Electro-galvanizing"),
    mark("Colour coating"),
    mark("Recoiling"),
    # warehouses
    mark("Hot coil yard"),
    mark("Full-hard bay"),
    mark("Cooling bay"),
    mark("Electro-galvanizing feed"),
    mark("Colour coating feed"),
    mark("Recoiling feed"),
    mark("Cold-rolled dispatch"),
    mark("Coated dispatch"),
    # products and their routes
    mark("Full hard"),
    mark("Annealed"),
    mark("Batch annealed"),
    mark("Recoiled"),
    mark("Galvanized"),
    mark("Electro-galvanized"),
    mark("Painted galvanized"),
    mark("Painted electro"),
    # properties
    mark("Width"),
    mark("Thickness"),
    mark("Grade"),
    mark("Surface"),
    mark("Coating"),
    mark("Treatment"),
    mark("Colour"),
    mark("Edge"),
    # their values, most of which name a family too
    mark("Matt"),
    mark("Bright"),
    mark("Oiled"),
    mark("Phosphated"),
    mark("Passivated"),
    mark("White"),
    mark("Grey"),
    mark("Blue"),
    mark("Red"),
    mark("Trimmed"),
    # the currency
    mark("CNY"),
)


def translate_sample(project: Project) -> Project:
    for table in INPUTS:  # so that a problem names its table as the window does, not as the workbook does
        rows = tuple(replace(row, origin=None) for row in table.rows(project))
        project = replace(project, settings=rows[0]) if table is SETTINGS else table.filled(project, rows)
    for kind in ("product", "route"):
        for name in names(project, kind):
            project = rename(project, kind, name, _translate(name))
    for family in project.families:
        project = rename(project, "family", family.family, _translate(family.family), operation=family.operation)
    for name in own_headers(project, ORDERS):
        if _translate(name) != name:
            project = rename_property(project, name, _translate(name))
    orders = (replace(row, customer=row.customer.replace("Customer", tr("Customer"))) for row in project.orders)
    return replace(
        project,
        settings=replace(project.settings, currency=_translate(project.settings.currency)),
        operations=tuple(replace(row, name=_translate(row.name)) for row in project.operations),
        warehouses=tuple(replace(row, name=_translate(row.name)) for row in project.warehouses),
        orders=tuple(map(_translate_values, orders)),
        product_rules=tuple(map(_translate_values, project.product_rules)),
        line_rules=tuple(map(_translate_values, project.line_rules)),
    )


def _translate_values(row: R) -> R:
    """An order's properties, or a rule's conditions on them. The sample's lists of values hold only short names."""
    own = tuple((header, _translate(cell) if isinstance(cell, str) else cell) for header, cell in row.own)
    return replace(row, own=own)


def _translate(name: str) -> str:
    return tr(name) if name in _NAMES else name
