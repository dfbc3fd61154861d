"""What the header of an imported list says, where ERP systems have too many wordings for a table of names."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from ...project._headers import is_count
from ...project._numbers import tonnes_in

_LINES = (
    r"(?:sales[ _]?)?order[ _]?lines?|lines|items|sales order items?|auftragspositionen|auftragszeilen|positionen"
    r"|订单行|订单明细行?|明细信息|明细|表体|单据体"
)
_OF_LINE = re.compile(rf"(?i)^\*?(?:(?:{_LINES}) ?[/.:] ?(?=.{{2}})|\((?:{_LINES})\))|(?<=.) ?\((?:{_LINES})\)$")
_OF_HEAD = re.compile(r"^\*?(?:(?:单据头|基本信息|表头)[/.:]|\((?:单据头|基本信息|表头)\))")
_OF_PIVOT = re.compile(
    r"(?i)^(?:(?:sum|total|min|max|earliest|first) of |(?:summe|min\.?|max\.?|minimum|maximum) von "
    r"|(?:sum|summe) ?[-:] ?|(?:求和|最小值|最大值)项? ?[-:] ?|加總 ?- ?)| ?\((?:sum|summe|求和)\)$"
)
_FIRST_DATE = re.compile(
    r"(?i)^(?:original|orig\.?|initial|first|old|ursprünglich\w*|erste[rs]|alte[rs]) |^(?:原始?|初始)"
)

_WEIGHT = re.compile(r"weight|\bwt\b|\bton(ne)?s?\b|tonnage|tonnen|gewicht|\b(ntgew|brgew|gewei)\b|\bmass\b|重|吨|噸")
_QUANTITY = re.compile(r"qty|quantit|menge|kwmeng|anzahl|stück|\b(pcs|pieces|coils)\b|量|[件卷]?[数數]$")
_NO_AMOUNT = re.compile(
    r"value|price|date|days|%|percent|\bper\b|invoic|bill|stock|on hand|status|toleran|\bunit\b|\buom\b|credit"
    r"|金额|价|日期|天数|率|比例|开票|应收|库存|状态|单位|wert|betrag|preis|datum|faktur|rechnung|bestand|einheit"
)
_OPEN = (  # the most telling first
    r"\bopen\b|outstanding|remain|balance|backlog|\bun(delivered|shipped|fulfilled)|not (yet )?(deliver|shipp)"
    r"|未交|欠交|未发|未發|未清|未出[库货厂数量重]|未完|未执行|剩余|剩餘|欠量|欠发"
    r"|offen|\brest(?!ri)|ausstehend|nicht geliefert",
    r"pending|\bto (be )?(deliver|shipped|dispatch)|\b(left|still)\b|待交|待发|待出|zu liefern",
    r"back ?order|\bto ship|rückstand",
)
DOUBTFULLY_OPEN = len(_OPEN) - 1  # the rank of what may be the next lorry only, or what cannot be served yet
_DELIVERED = (
    r"delivered|shipped|d[ie]spatched|fulfilled|已交|已发|已發|已出[库货厂]|已提货|累计(发货|出库|交货|出货)|geliefert|versandt",
    r"\bissued|^(发货|出库|出货|实发)",
)
_LINE_DELIVERED = re.compile("delivery quantity|liefermenge|(交货|送货)数量")  # as Odoo calls it
_SHARE_MOVED = re.compile(
    r"(%|percent|per) ?(delivered|shipped|geliefert)|(delivered|shipped) ?\(?%|(发货|交货|完成)(率|比例)"
)
_NOT_THE_ORDER = re.compile(
    r"\b(per|unit|uom|each|piece|coil|min|max|avg|average|pallet|tare|slab|basis|class|range|limit|count)\b|imum|/|coat|zinc"
    r"|pack|toleran|anzahl|mittel|计数"
    r"|单|卷重|件重|均|镀|锌|最|限|皮重|差|板坯|stück|einzel|einheit|\b(pro|je)\b|coilg|bundg|fläche|auflage"
)
_MOVED = re.compile(r"deliver|ship|cancel|liefer|storn|交货|发货|取消")
_BARE = re.compile(
    r"open|outstanding|remaining|remainder|balance|backlog|pending|(un)?(delivered|shipped)|d[ie]spatched"
    r"|(left |still )?to (deliver|ship)|deliver remainder|already (delivered|shipped)|offen|rest|(bereits )?geliefert"
    r"|(未|已|欠|待)(交货?|发货?|出库)|剩余"
)
_REVISED = re.compile(
    r"revised|\brev\b|\bnew\b|changed|amended|updated|rescheduled|current|adjusted|postponed"
    r"|变更|變更|调整|修改|修订|修正|更改|新|延期|改期|\bneu|geändert|aktuell|verschoben|revidiert|korrigiert|überarbeitet"
)
_DUE = re.compile(
    r"\bdue\b|deliv|\bship|promis|request|deadline|^(revised|rescheduled|postponed)( date| to)?$|^new date$"
    r"|交期|交货|交貨|交付|要货|发货|需求日|^[延改]期[至到后]|liefer|termin|fällig|^verschoben auf"
)
_DATE_OF_CHANGE = re.compile(r"(changed|updated|revised|geändert) (on|at|by|am|von)\b|(变更|修改|调整)(日期|时间|人)$")
_SCALE = re.compile(r"00|thousand|million|tausend|\btsd\b|百吨")
_STATUS = re.compile(r"status|\bstate\b|\bstat\b|^(order )?stage$|zustand|状态|狀態|\b(gb|lf|ab)st[ka]\b")


def plain_header(header: str) -> str:
    """The header without what a pivot table or an export of order lines puts around it."""
    text = unicodedata.normalize("NFKC", header).strip()
    text = re.sub(r" in %$", " (%)", text)
    return _OF_PIVOT.sub("", _OF_HEAD.sub("", _OF_LINE.sub("", text)))


def is_of_line(header: str) -> bool:
    """Whether the header says that it belongs to an order's lines, as "Order Lines/Quantity" does."""
    return bool(_OF_LINE.search(unicodedata.normalize("NFKC", header).strip()))


def is_of_pivot(header: str) -> bool:
    return bool(_OF_PIVOT.search(unicodedata.normalize("NFKC", header).strip()))


def without_first(header: str) -> str:
    """The header without a word such as "Original"."""
    return _FIRST_DATE.sub("", header)


@lru_cache(maxsize=20_000)
def words_of(header: str) -> str:
    """The plain header in small letters, with the words of OPEN_QTY and OpenQty set apart."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|[_.]", " ", plain_header(header[:120]))
    return " ".join(spaced.lower().split())


def unit_of(header: str) -> Decimal | None:
    """The tonnes in the unit of weight that a header names, whatever else it says."""
    asides = re.findall(r"[(\[【]([^)\]】]*)", words_of(header))
    words = re.findall(r"[a-z]+|万吨|千克|公斤|吨", words_of(header))
    loose = [word for word in reversed(words) if word not in ("to", "g")]
    return next(filter(None, map(tonnes_in, (*asides, *loose))), None)


def says_count(header: str) -> bool:
    words = re.findall(r"[^\W\d_]+", words_of(header))
    return bool(words) and (is_count(words[-1]) or words[-1].endswith(("件数", "卷数", "张数", "stückzahl")))


def says_weight(header: str) -> bool:
    return bool(unit_of(header) or _WEIGHT.search(words_of(header))) and not says_count(header)


def says_quantity(header: str) -> bool:
    return bool(_QUANTITY.search(re.sub(r" ?[(\[【].*", "", words_of(header))))


def says_scale(header: str) -> bool:
    """Whether the numbers are in thousands or the like."""
    return bool(_SCALE.search(words_of(header)))


def open_rank(header: str) -> int | None:
    """How surely the header names what is still to be delivered: 0 is the surest, and None not at all."""
    return _amount_rank(header, _OPEN)


def delivered_rank(header: str) -> int | None:
    if is_of_line(header) and _LINE_DELIVERED.fullmatch(words_of(header)):
        return len(_DELIVERED)
    return _amount_rank(header, _DELIVERED) if open_rank(header) is None else None


def may_lessen(header: str) -> bool:
    """Whether the header names an amount that may have to come off the order, such as "Delivery quantity"."""
    words = words_of(header)
    return bool(_SHARE_MOVED.search(words) or (_is_amount(header) and _MOVED.search(words)))


def may_weigh_order(header: str) -> bool:
    """Whether a header that has no known name still names a weight, and not that of one piece or of a coating."""
    return (
        says_weight(header) and _is_amount(header) and not _NOT_THE_ORDER.search(words_of(header).replace("订单", ""))
    )


def says_revised_due(header: str) -> bool:
    words = words_of(header)
    return bool(_REVISED.search(words) and _DUE.search(words)) and not _DATE_OF_CHANGE.search(words)


def says_status(header: str) -> bool:
    return bool(_STATUS.search(words_of(header)))


def _amount_rank(header: str, patterns: tuple[str, ...]) -> int | None:
    ranks = (rank for rank, pattern in enumerate(patterns) if re.search(pattern, words_of(header)))
    return next(ranks, None) if _is_amount(header) else None


def _is_amount(header: str) -> bool:
    words = words_of(header)
    is_named = says_weight(header) or says_quantity(header) or _QUANTITY.search(words) or _BARE.fullmatch(words)
    return bool(is_named or says_count(header)) and not _NO_AMOUNT.search(words)
