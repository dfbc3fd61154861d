import pytest

from coilplan.gui.base._document import Document
from coilplan.gui.flowsheet._page import FlowsheetPage
from tests.gui.flowsheet.hand import Hand


@pytest.fixture
def show(qtbot):
    """`show(project)` or `show(document)` opens the page at a laptop's size, and gives the hand to work it."""

    def show(source=None):
        page = FlowsheetPage(source if isinstance(source, Document) else Document(source))
        qtbot.addWidget(page)
        page.resize(1280, 610)
        page.show()
        return Hand(page)

    return show
