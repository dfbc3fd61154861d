"""Reading what a sheet of an xlsx file holds besides its cells: set-up, links, notes and Excel tables."""

import re
from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element, fromstring, tostring

from openpyxl.formatting.formatting import ConditionalFormatting
from openpyxl.styles.colors import Color
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.protection import SheetProtection
from openpyxl.worksheet.table import Table
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

from ...base._sizes import MAX_COLUMNS
from ._grid import Place, Sheet
from ._marks import ColumnSetup, Link, Note, Outline
from ._package import Package

_MAIN = f"{{{SHEET_MAIN_NS}}}"
_NEWER = "{http://schemas.microsoft.com/office/spreadsheetml/2009/9/main}"
_TEXT, _RUN = f"{_MAIN}t", f"{_MAIN}r"
_NOT_KEPT = {f"{_NEWER}conditionalFormatting", f"{_NEWER}sparklineGroup"}
_SHAPE = re.compile(r"<(?:\w+:)?shape\s.*?</(?:\w+:)?shape>", re.DOTALL)  # a drawing of notes is not always valid XML
_PIXELS = {"px": 1, "pt": 96 / 72, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4}


class MarkReader:
    """For one sheet. `protections` are those of the cell styles, and `formats` those that conditions apply."""

    def __init__(
        self, package: Package, part: str, sheet: Sheet, protections: dict[str | None, Any], formats: Sequence[Any]
    ) -> None:
        self._package, self._part, self._sheet, self._setup = package, part, sheet, sheet.setup
        self._protections, self._formats = protections, formats
        self._targets = {link.Id: link.Target for link in package.links(part)}
        self._readers = {
            f"{_MAIN}col": self._column,
            f"{_MAIN}tabColor": self._tab_colour,
            f"{_MAIN}sheetProtection": self._protection,
            f"{_MAIN}protectedRange": self._open_range,
            f"{_MAIN}filterColumn": self._filter,
            f"{_MAIN}conditionalFormatting": self._condition,
            f"{_MAIN}dataValidation": self._validation,
            f"{_NEWER}dataValidation": self._newer_validation,
            f"{_MAIN}hyperlink": self._link,
            f"{_MAIN}tablePart": self._table,
        }
        self.tags = self._readers.keys() | _NOT_KEPT

    def read(self, element: Element) -> None:
        """An element with one of `tags`."""
        if element.tag in _NOT_KEPT:
            self._sheet.has_more = True
            return
        try:
            self._readers[element.tag](element)
        except (TypeError, ValueError, LookupError, SyntaxError):  # what is unreadable need not cost us the values
            self._sheet.has_more = True

    def read_notes(self) -> None:
        related = self._package.related(self._part)
        if not self._package.has(part := related.get("comments", "")):
            return
        drawing = related.get("vmlDrawing", "")
        sizes = _note_sizes(self._package.read(drawing).decode("latin-1")) if self._package.has(drawing) else {}
        tree = fromstring(self._package.read(part))
        authors = {str(at): author.text or "" for at, author in enumerate(tree.iterfind("{*}authors/*"))}
        for note in tree.iterfind("{*}commentList/*"):
            row, column = coordinate_to_tuple(note.attrib["ref"].partition(":")[0])
            place, content = (row - 1, column - 1), note.find("{*}text")
            text = "".join(piece.text or "" for piece in note.iter(_TEXT))
            author = authors.get(note.get("authorId", ""), "")
            self._sheet.notes[place] = Note(text, author, sizes.get(place), runs_of(content))

    def _column(self, element: Element) -> None:
        is_chosen = is_set(element, "customWidth") and not is_set(element, "bestFit")
        width = float(element.get("width", 0)) if is_chosen else 0
        outline = outline_of(element)
        if is_chosen and not width:
            outline = outline._replace(hidden=True)
        column = ColumnSetup(width or None, outline, self._protections.get(element.get("style")))
        if column != ColumnSetup():
            places = range(int(element.attrib["min"]) - 1, min(int(element.attrib["max"]), MAX_COLUMNS))
            self._setup.columns |= dict.fromkeys(places, column)

    def _tab_colour(self, element: Any) -> None:
        self._setup.tab_colour = Color.from_tree(element)

    def _protection(self, element: Any) -> None:
        protection: Any = SheetProtection.from_tree(element)
        if password := element.get("password"):
            protection.set_password(password, already_hashed=True)
        self._setup.protection = protection

    def _open_range(self, element: Element) -> None:
        self._setup.has_open_ranges = True

    def _filter(self, element: Element) -> None:
        self._setup.is_filtered |= len(element) > 0

    def _condition(self, element: Any) -> None:
        condition: Any = ConditionalFormatting.from_tree(element)
        for rule in condition.rules:
            if rule.dxfId is not None:
                rule.dxf, rule.dxfId = self._formats[rule.dxfId], None
        self._setup.conditions.append(condition)

    def _validation(self, element: Any) -> None:
        self._setup.validations.append(DataValidation.from_tree(element))

    def _newer_validation(self, element: Element) -> None:
        options: dict[str, Any] = {name: value for name, value in element.attrib.items() if "{" not in name}
        options |= {name: element.findtext(f"{{*}}{name}/{{*}}f") for name in ("formula1", "formula2")}
        self._setup.newer_validations.append(DataValidation(sqref=element.findtext("{*}sqref", ""), **options))

    def _link(self, element: Element) -> None:
        link = Link(self._targets.get(element.get(f"{{{REL_NS}}}id")), element.get("location"), element.get("tooltip"))
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(element.attrib["ref"]))
        for row in range(top - 1, min(bottom, len(self._sheet.rows))):
            for column in range(left - 1, min(right, len(self._sheet.rows[row]))):
                self._sheet.links[row, column] = link

    def _table(self, element: Element) -> None:
        tree: Any = fromstring(self._package.read(self._targets[element.attrib[f"{{{REL_NS}}}id"]]))
        self._setup.is_filtered |= tree.find("{*}autoFilter/{*}filterColumn/*") is not None
        self._setup.tables.append(Table.from_tree(tree))


def is_set(element: Element, attribute: str) -> bool:
    return element.get(attribute) in ("1", "true")


def outline_of(element: Element) -> Outline:
    """Of a row or a column."""
    level = element.get("outlineLevel", "")
    return Outline(is_set(element, "hidden"), int(level) if level.isdecimal() else 0, is_set(element, "collapsed"))


def text_in(element: Element) -> str:
    text = element.findtext(_TEXT) or "".join(run.findtext(_TEXT, "") for run in element.iterfind(_RUN))
    return unescape(text) if "_x" in text else text


def runs_of(text: Element | None) -> str:
    """The XML of a text's pieces, if any has a font of its own."""
    if text is None or text.find(_RUN) is None or text.find(f"{_RUN}/{_MAIN}rPr") is None:
        return ""
    return "".join(tostring(_bare(run), "unicode") for run in text.iterfind(_RUN))


def _bare(element: Element) -> Element:
    """A copy without namespaces, which takes on that of the part that it is put into."""
    copy = Element(element.tag.rpartition("}")[2], element.attrib)
    copy.text = element.text
    copy.extend([_bare(child) for child in element])
    return copy


def _note_sizes(drawing: str) -> dict[Place, tuple[int, int]]:
    sizes = {}
    for shape in _SHAPE.findall(drawing):
        place = dict(re.findall(r"<(?:\w+:)?(Row|Column)>\s*(\d+)", shape))
        lengths = re.findall(r"(?<![\w-])(width|height):\s*(\d*\.?\d+)(px|pt|in|cm|mm)", shape)
        size = {side: round(float(length) * _PIXELS[unit]) for side, length, unit in lengths}
        if len(place) == len(size) == 2:
            sizes[int(place["Row"]), int(place["Column"])] = size["width"], size["height"]
    return sizes
