"""The command `quote`."""

from argparse import Namespace
from functools import partial

from ...model.base._language import tr
from ...model.editing._scenarios import require_free_number
from ..planning._export import export_plan
from ..planning._offer import accepted
from ..planning._quote import quote
from ._files import Target, read_sound_input
from ._output import Answer, BadInput, Exit
from ._summary import issue_data


def quote_command(arguments: Namespace) -> Answer:
    names = [name.casefold() for name, _ in arguments.property]
    if repeated := next((name for name, _ in arguments.property if names.count(name.casefold()) > 1), None):
        raise BadInput(tr("The property {name} is given twice. Give one value.", name=repeated))
    if (arguments.accept is None) != (arguments.output is None):
        raise BadInput(tr("--accept and -o go together: give both, or neither."))
    target = Target(arguments.output) if arguments.output else None
    opened = read_sound_input(arguments)
    if target:
        target.protect(arguments, opened)
        require_free_number(opened.project, arguments.accept.strip())
    offer = quote(opened.project, arguments.product, arguments.tonnes, dict(arguments.property))
    data: dict[str, object] = {
        "date": offer.date and offer.date.isoformat(),
        "extra_cost": offer.extra_cost,
        "product": offer.product,
        "missing": list(offer.missing),
        "tonnes_that_fit": offer.tonnes_that_fit,
        "text": offer.text(),
        "problems": issue_data(opened.issues),
        "file": None,
    }
    if target is None:
        return Answer(Exit.DONE, [offer.text()], data)
    if offer.date is None:
        refusal = tr("The order was not accepted. Nothing was written.")
        return Answer(Exit.FAILED, [offer.text(), refusal], data | {"error": refusal})
    project = accepted(offer, arguments.accept)
    path = target.write(partial(export_plan, project))
    promise = tr("Order {order} is promised for {date}.", order=project.orders[-1].order, date=offer.date)
    lines = [offer.text(), promise, tr("The plan is in {path}.", path=path)]
    return Answer(Exit.DONE if path == target.path else Exit.FAILED, lines, data | {"file": str(path)})
