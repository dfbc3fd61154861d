"""For tests that look for English: a plant with no Latin letter in it, and the words that may stay."""

import re
from contextlib import contextmanager
from dataclasses import replace

from coilplan.model.base._language import language, set_language
from coilplan.model.editing._edit_plant import names, rename
from coilplan.model.excel._read import read_project
from tests.solver._runs import BOOKS

_KEPT = {
    *("Coilplan", "Excel", "LibreOffice", "Python", "Qt", "CBC", "HiGHS", "Material", "Design", "Icons"),
    *("Liu", "Zhang", "Tang", "AI", "PDF", "PNG", "SVG", "CSV", "JSON", "UTF", "MB", "xlsx", "xls", "ods"),
    "INDIRECT",  # a function of Excel, which has this name in Chinese too
    *("Ctrl", "Shift", "Alt", "Home", "Return", "Del", "Esc", "Up", "Down"),
}
_NO_PROSE = re.compile(r"<[^>]*>|&\w+;|\*?\.[a-z]+\b|Language / |^English$")  # markup, suffixes, the language menu


def english_in(texts, allowed=()):
    """Those of the texts that hold a word in Latin letters."""
    kept = _KEPT.union(allowed)
    return sorted({text for text in texts if set(re.findall("[A-Za-z]{2,}", _NO_PROSE.sub(" ", text))) - kept})


def chinese_plant():
    """The worked example, with every name in Chinese."""
    project = read_project(BOOKS / "worked-example.xlsx").project
    for number, row in enumerate(project.families):
        project = rename(project, "family", row.family, f"族{number}", operation=row.operation)
    for kind, stem in {"operation": "机", "warehouse": "库", "route": "线", "product": "品", "order": "单"}.items():
        for number, name in enumerate(names(project, kind)):
            project = rename(project, kind, name, f"{stem}{number}")
    return replace(
        project,
        operations=tuple(replace(row, name="机组") for row in project.operations),
        warehouses=tuple(replace(row, name="仓库") for row in project.warehouses),
        orders=tuple(replace(row, customer="客户") for row in project.orders),
    )


@contextmanager
def speaking(code):
    before = language()
    set_language(code)
    try:
        yield
    finally:
        set_language(before)
