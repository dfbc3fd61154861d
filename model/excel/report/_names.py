"""The names of the result sheets, which an export writes anew each time and the reader passes over."""

from coilplan.model._language import mark

SUMMARY = mark("Summary")
PRODUCTION = mark("Production")
INVENTORY = mark("Inventory")
ORDER_INVENTORY = mark("Inventory by order")
ORDER_STATUS = mark("Order status")
LINE_LOAD = mark("Line load")
FLOOR_LIST = mark("Floor list")

RESULT_SHEETS = (SUMMARY, PRODUCTION, INVENTORY, ORDER_INVENTORY, ORDER_STATUS, LINE_LOAD, FLOOR_LIST)
