"""What belongs to a workbook as a whole: its theme, protection, named ranges and links to other workbooks."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from copy import copy
from typing import Any
from xml.etree.ElementTree import fromstring

from openpyxl.packaging.custom import CustomPropertyList
from openpyxl.packaging.relationship import get_rels_path
from openpyxl.xml.constants import ARC_CUSTOM, REL_NS

from ..formats._package import NO_LINKS
from ..formats._xlsx import Xlsx
from ._formulas import Renaming
from ._kept import Kept, OtherBook

_PICTURE_FILL = re.compile(rb"<a:blipFill\b.*?</a:blipFill>", re.DOTALL)
_PLAIN_FILL = b'<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>'


def take_whole(content: Xlsx, kept: Kept, sheets: Collection[str]) -> None:
    """`sheets` are those that a save keeps."""
    package, parser = content.package, content.parser
    if package.has(theme := package.related(parser.workbook_part_name).get("theme", "")):
        # The picture with which a theme fills shapes is a part of its own, and shapes are not kept.
        kept.properties["loaded_theme"] = _PICTURE_FILL.sub(_PLAIN_FILL, package.read(theme))
    if parser.wb.security:
        kept.properties["security"] = parser.wb.security
    if content.palette:
        kept.properties["_colors"] = content.palette
    with suppress(KeyError, TypeError, ValueError, SyntaxError):  # a company's confidentiality label is among them
        properties: Any = fromstring(package.read(ARC_CUSTOM))
        kept.properties["custom_doc_props"] = CustomPropertyList.from_tree(properties)
    scopes = {None: ""} | {at: sheet.name for at, sheet in enumerate(parser.sheets) if sheet.name in sheets}
    for name in parser.defined_names.definedName:
        if name.localSheetId in scopes and not name.is_reserved and name.value:
            kept.names.setdefault(scopes[name.localSheetId], []).append(name)
    for reference in fromstring(package.read(parser.workbook_part_name)).iterfind("{*}externalReferences/*"):
        link = parser.rels.get(reference.get(f"{{{REL_NS}}}id"))
        if link and package.has(link.Target):
            kept.other_books.append(_other_book(content, link.Target))


def put_whole(book: Any, kept: Kept, titles: Mapping[str, str], renaming: Renaming) -> None:
    """`titles` has the name that each sheet is saved with, by the one that it was opened with."""
    for name, value in kept.properties.items():
        setattr(book, name, value)
    for scope, names in kept.names.items():
        if scope and titles.get(scope) not in book.sheetnames:
            continue
        holder = book[titles[scope]] if scope else book
        for name in map(copy, names):
            name.value = renaming.formula(name.value)
            holder.defined_names[name.name] = name


def _other_book(content: Xlsx, part: str) -> OtherBook:
    """openpyxl would keep only one of the two paths that Excel stores, and not always the one that is referred to."""
    package, path = content.package, get_rels_path(part)
    xml, links = package.read(part), package.read(path) if package.has(path) else NO_LINKS
    wanted = re.findall(rb' \w+:id="([^"]*)"', xml)
    if len(wanted) == 1 and links.count(b" Id=") == 1:  # mends a file that was saved in that way
        links = re.sub(rb' Id="[^"]*"', lambda _: b' Id="%s"' % wanted[0], links)
    return OtherBook(xml, links)
