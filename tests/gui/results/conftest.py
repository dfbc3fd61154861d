import pytest

from coilplan.gui.base._document import Document
from coilplan.gui.results._page import ResultsPage
from tests.model._hand_plan import hand_plan


@pytest.fixture
def show(qtbot):
    """`show("load")` gives the document, the page and that view, of the plan in tests/model/_hand_plan.py."""
    pages = []  # qtbot holds them only weakly

    def make(view, project=None):
        page = ResultsPage(document := Document(project or hand_plan()))
        qtbot.addWidget(page)
        pages.append(page)
        page.resize(1280, 610)
        page.show_view(view)
        with qtbot.waitActive(page):
            page.show()
        return document, page, page.views[view]

    return make
