"""What the import dialog says about a reading: the next thing to do, and the figures to check it by."""

from ...model.base._language import tr
from ...model.excel.importing._import import ImportedList
from ..base._widgets import Tone
from ._questions import DATE_ORDER, DECIMAL_MARK, Question
from ._reading import Reading


def question_of(reading: Reading) -> Question | None:
    if reading.imported.asks_date_order:
        return DATE_ORDER
    return DECIMAL_MARK if reading.imported.asks_decimal else None


def advice(reading: Reading) -> tuple[str, Tone]:
    imported = reading.imported
    if question := question_of(reading):
        return tr(question.text), "warning"
    if reading.blocked:
        reason = next((issue.message for issue in imported.errors if issue.index is None), "")
        text = tr("Nothing can be imported yet. Check the sheet, the header row and the columns.")
        return f"{text} {reason}".strip(), "danger"
    if unknown := reading.unknown_values:
        text = tr("Values that Coilplan does not know: {count}. Choose under Values what they mean.", count=unknown)
        return text, "danger" if imported.errors else "warning"
    if reading.is_outdated:
        return tr("Reading the rows…"), "accent"
    if errors := len(imported.errors):
        text = tr("Errors: {count}. Mend them in the file, or import it and mend the marked cells.", count=errors)
        return text, "danger"
    if isinstance(imported, ImportedList) and imported.stock and "coil" in reading.request.mapping.columns:
        return _about_coils(imported, "held" in reading.request.mapping.columns)
    if imported.issues:
        return tr("Rows read: {count}. See the remarks under Problems.", count=reading.row_count), "warning"
    return tr("Rows read: {count}, with no problem.", count=reading.row_count), "good"


def summary(reading: Reading) -> str:
    lines = []
    for table, changes in reading.changes.items():
        line = tr(
            "New: {new}. Changed: {changed}. Unchanged: {same}. Gone: {gone} (Replace deletes, Merge keeps).",
            new=len(changes.new),
            changed=len(changes.changed),
            same=changes.same,
            gone=len(changes.gone),
        )
        lines.append(f"{table.title} · {line}" if len(reading.changes) > 1 else line)
    return "\n".join(lines)


def _about_coils(imported: ImportedList, tells_holds: bool) -> tuple[str, Tone]:
    coils = imported.stock or ()
    held = sum(bool(coil.held) for coil in coils)
    sentences = [tr("Coils: {count}, of which held: {held}.", count=f"{len(coils):,}", held=f"{held:,}")]
    if orders := imported.orders:
        tonnes = sum(order.tonnes or 0 for order in orders)
        sentences.append(tr("Orders: {count}, with {tonnes} t.", count=f"{len(orders):,}", tonnes=f"{tonnes:,.1f}"))
    if not tells_holds:
        sentences.append(tr("No column is chosen as Held, so the plan may use every coil."))
    if imported.issues:
        sentences.append(tr("See the remarks under Problems."))
    return " ".join(sentences), "good" if tells_holds and not imported.issues else "warning"
