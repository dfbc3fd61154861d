"""The sample plant in the user's language. Its workbook is in English."""

from dataclasses import replace

from ..base._language import mark, tr
from ..project._project import Project
from ..project._schema import INPUTS, SETTINGS
from ._edit_plant import names, rename

# The short names, such as TCM and GI, are the same in a mill of any country.
_NAMES = (
    # lines
    mark("Pickling line and tandem mill"),
    mark("Continuous annealing"),
    mark("Batch annealing"),
    mark("Skin-pass mill"),
    mark("Hot-dip galvanizing"),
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
    # families
    mark("Narrow"),
    mark("Medium"),
    mark("Wide"),
    mark("Commercial"),
    mark("Drawing"),
    mark("Deep drawing"),
    mark("High strength"),
    mark("Dull"),
    mark("Oiled"),
    mark("Phosphated"),
    mark("White"),
    mark("Grey"),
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
    return replace(
        project,
        operations=tuple(replace(row, name=_translate(row.name)) for row in project.operations),
        warehouses=tuple(replace(row, name=_translate(row.name)) for row in project.warehouses),
        orders=tuple(replace(row, customer=row.customer.replace("Customer", tr("Customer"))) for row in project.orders),
    )


def _translate(name: str) -> str:
    return tr(name) if name in _NAMES else name
