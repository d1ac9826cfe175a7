"""Excel and OpenDocument workbooks."""

import datetime
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from warehouse.intake import limits
from warehouse.intake.faults import FileFault
from warehouse.intake.open import packed
from warehouse.intake.open.grid import Grid, Row

Cells = list[list[str]]


def sheets(path: Path) -> list[Grid]:
    mend = "Save the sheet as CSV."
    limits.require(path.stat().st_size, limits.WORKBOOK_BYTES, "bytes in a workbook", mend)
    content = path.read_bytes()
    with _damage_reported():
        if not content.startswith(b"PK"):
            return _old_excel_sheets(content)
        archive = zipfile.ZipFile(io.BytesIO(content))
        errors = packed.examine(archive)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def read(name: str, grid: Grid) -> Cells:
        with _damage_reported():
            faulty = errors(name)
            sheet = book.get_sheet_by_name(name)
            values = sheet.to_python(skip_empty_area=False) if sheet.start else []
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
            if bottom > top:
                grid.merged.append((left, top + 1, bottom + 1))
        return _with_errors([[_text(value) for value in row] for row in values], faulty)

    return [
        _grid(sheet.name, sheet.visible != SheetVisibleEnum.Visible, partial(read, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _grid(name: str, hidden: bool, read: Callable[[Grid], Cells]) -> Grid:
    """A sheet is not read until its rows are wanted."""
    cells = cache(lambda: read(grid))
    grid = Grid(lambda: (Row(line, row) for line, row in enumerate(cells(), 1)), name)
    grid.hidden = hidden
    return grid


def _old_excel_sheets(content: bytes) -> list[Grid]:
    """Calamine gives a blank for #REF! and its kin, and this format has no XML to find them in."""
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    except Exception as error:  # xlrd lets any built-in error out of a damaged file
        raise ValueError(error) from None

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 100_000:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def read(sheet: Any, _: Grid) -> Cells:
        rows = ([_text(value(cell)) for cell in row] for row in sheet.get_rows())
        return [row + [""] * (sheet.ncols - len(row)) for row in rows]

    return [_grid(s.name, bool(s.visibility), partial(read, s)) for s in book.sheets()]


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.replace("\0", "")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else repr(value)
    if isinstance(value, datetime.timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        return f"{hours}:{minutes:02}"
    return str(value).removesuffix(" 00:00:00")


def _with_errors(cells: Cells, errors: packed.Errors) -> Cells:
    if not errors:
        return cells
    height = max(len(cells), 1 + max(row for row, _ in errors))
    width = max(len(cells[0]) if cells else 0, 1 + max(column for _, column in errors))
    cells += [[] for _ in range(height - len(cells))]
    for values in cells:
        values += [""] * (width - len(values))
    for (row, column), text in errors.items():
        cells[row][column] = text
    return cells


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (
        *(CalamineError, zipfile.BadZipFile, zlib.error, ParseError),
        *(KeyError, ValueError, EOFError, RuntimeError),
    ):
        raise FileFault(
            "unreadable_file",
            "The file is damaged, has a password, or is not a workbook.",
            "Open it in a spreadsheet, and save it as .xlsx or CSV without a password.",
        ) from None
