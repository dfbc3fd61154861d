"""The largest project and file that Coilplan takes. Each lies well above a real mill's needs."""

MAX_ORDERS = 50_000
MAX_DAYS = 366
MAX_SIZE = 15_000_000  # orders × steps × days
MAX_JOBS = 50_000  # coils × steps in a schedule
MAX_UNPACKED = 500 * 2**20  # bytes in a workbook
MAX_TEXT = 50 * 2**20  # bytes in a text or HTML file
MAX_CELLS = 10_000_000  # on one sheet, up to the last filled cell of each row
MAX_COLUMNS = 16_384
MAX_ROWS = 1_048_576  # on one sheet, as in Excel
