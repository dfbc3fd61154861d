"""Which cells of a list say that their order needs no more work."""

import re
from collections.abc import Sequence

from ...project._project import Cell
from ...project._values import trimmed
from ._list_headers import says_status, words_of

_CLOSED = (
    r"closed|cancell?ed|void(?:ed)?|deleted|terminated|geschlossen|storniert|storno|annulliert|abgesagt|abgebrochen"
    r"|ungültig|gelöscht|关闭|關閉|取消|作废|作廢|终止|終止|撤销|撤消|删除|结案|結案"
)
_SAYS_CLOSED = re.compile(rf"(?<![a-z])(?:{_CLOSED})(?![a-z])|^(?:close|cancel|cncl|clsd|canc)$")
_ONLY_CLOSED = re.compile(rf"(?:order |auftrag |订单|合同|客户)?已?(?:{_CLOSED})", re.IGNORECASE)
_NOT_YET = re.compile(
    rf"(?:\b(?:not?|non|never|part\w*|pending|awaiting|to be|nicht|teil\w*)(?: yet| fully)?"
    r"|[未不非反待]被?|部分|申请|取消(?=关闭))"
    rf"[ -]*(?:{_CLOSED})|(?:{_CLOSED}) ?(?:pending|request\w*|beantragt|申请|中$)|取消(?:审核|冻结|封锁)"
)
# These end an order only where the status is the order's own: its approval or its invoice may be complete as well.
_SAYS_DONE = re.compile(
    r"(?:\w{1,2} ?[-:] ?|\d+ ?)?(?:(?:fully |completely )?(?:delivered|shipped|invoiced|rejected)|completed?|to bill"
    r"|fulfilled|(?:voll(?:ständig)? |komplett )?(?:aus|be)?geliefert|erledigt|abgeschlossen|fakturiert"
    r"|已?(?:全部|完全)?(?:完成|完结|发货|交货|交付|出库)(?:完成|完毕)?|已?(?:交清|发完))"
)
_OF_THE_ORDER = re.compile(
    r"(?:(?:sales|order|so|line|item|contract|overall|delivery|shipment|shipping|flow) )*(?:status|state)(?: code)?"
    r"|(?:auftrags|positions|liefer|gesamt)?status|(?:销售)?(?:订单|合同|行|订单行|发货|交货|执行)?[状狀][态態]|(?:gb|lf)st[ka]"
)
_LETTERED = re.compile(r"(?:overall (?:delivery )?|delivery |gesamt|liefer)status|(?:gb|lf|ab)st[ka]")
_FLAG = re.compile(
    rf"(?:is |order |line |item |是否|订单|合同|整单|业务|行|已)*(?:{_CLOSED}|cancel|delivery completed?|erledigt)"
    r" ?(?:\?|flag|status|kennzeichen|标志|标记|标识|状态|否)?"
)
_REASON = re.compile(r"reason for rejection|rejection reason|absagegrund|abgru|拒绝原因|(?:行|整单)?(?:关闭|作废)人")
_OPEN_FLAG = re.compile(r"(?:is )?open ?(?:\?|flag)?")
_NO = ("no", "n", "false", "否", "nein")
_YES = ("yes", "y", "true", "1", "x", "ja", "j", "wahr", "是", "✓", "√")


def is_status(header: str) -> bool:
    """Whether a column of this header can close an order: a status, a flag such as "Cancelled", or a rejection."""
    words = words_of(header)
    return says_status(header) or any(pattern.fullmatch(words) for pattern in (_FLAG, _OPEN_FLAG, _REASON))


def says_closed(text: str) -> bool:
    return bool(_SAYS_CLOSED.search(_NOT_YET.sub(" ", words_of(text))))


def is_word_for_closed(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ONLY_CLOSED.fullmatch(cell.strip()))


def closed_in(header: str, cells: Sequence[Cell], of_coils: bool = False) -> list[bool]:
    """For each cell of a status column, whether it closes its order. A coil that is complete closes none."""
    words, texts = words_of(header), [trimmed(cell).lower() for cell in cells]
    values = set(texts)
    closing = set(filter(says_closed, values))
    if _REASON.fullmatch(words):
        closing = {text for text in values if text.strip("0-")}
    elif _FLAG.fullmatch(words):
        closing |= values.intersection(_YES)
    elif _OPEN_FLAG.fullmatch(words):
        closing |= values.intersection(_NO)
    elif _is_lettered(words, values):
        closing = {"c"}
    elif _OF_THE_ORDER.fullmatch(words) and not of_coils:
        closing |= set(filter(_SAYS_DONE.fullmatch, values))
    return [text in closing for text in texts]


def _is_lettered(words: str, values: set[str]) -> bool:
    """Whether C means closed, beside O for open, or complete, on SAP's scale from A to C."""
    if "o" in values:
        return values <= {"", "o", "c"}
    return bool(_LETTERED.fullmatch(words)) and values <= {"", "a", "b", "c"}
