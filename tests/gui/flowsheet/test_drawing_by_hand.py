from dataclasses import replace

from coilplan.model._build import build_problem
from tests.gui.flowsheet.hand import draw_worked_example


def test_the_worked_example_is_drawn_from_nothing(show, open_document):
    hand = show()
    draw_worked_example(hand.page)
    drawn, book = hand.state.document.project, open_document("worked-example").project
    whole = replace(drawn, settings=book.settings, orders=book.orders, stock=book.stock)
    assert build_problem(whole).fingerprint == build_problem(book).fingerprint
    assert (drawn.routes, drawn.products, drawn.links) == (book.routes, book.products, ())
    assert "The plant is ready" in (hand.click((0, -100)), hand.said)[1]
