"""How much one file may hold. Each limit is far above real use."""

from warehouse.intake.faults import FileFault

MEGABYTE = 1_000_000
FILE_BYTES = 4_000 * MEGABYTE
WORKBOOK_BYTES = 100 * MEGABYTE
UNPACKED_BYTES = 500 * MEGABYTE
SHEET_CELLS = 20_000_000
SETTINGS_BYTES = 1 * MEGABYTE
LINE_BYTES = 1 * MEGABYTE
COLUMNS = 1_000
EVENTS = 100
PARQUET_ROWS = 50_000_000


def require(amount: int, limit: int, what: str, mend: str, line: int | None = None) -> None:
    if amount > limit:
        message = f"The file has {amount:,} {what}, and the limit is {limit:,}."
        raise FileFault("over_limit", message, mend, line)
