"""Excel and OpenDocument workbooks."""

import datetime
import io
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from warehouse.intake import limits
from warehouse.intake.faults import FileFault
from warehouse.intake.open import ods, xlsx
from warehouse.intake.open.formulas import UNCALCULATED, Values, uncalculated
from warehouse.intake.open.grid import Grid, Row
from warehouse.intake.open.sheet_facts import SheetFacts
from warehouse.phrases import column_letters, listed, runs

Cells = list[list[str]]


def sheets(path: Path) -> list[Grid]:
    mend = "Save the sheet as CSV."
    limits.require(path.stat().st_size, limits.WORKBOOK_BYTES, "bytes in a workbook", mend)
    content = path.read_bytes()
    with _damage_reported():
        if content.startswith(b"PK"):
            return _zipped_sheets(content)
        from warehouse.intake.open import xls

        return [_grid(*sheet) for sheet in xls.sheets(content)]


def _zipped_sheets(content: bytes) -> list[Grid]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.require(unpacked, limits.UNPACKED_BYTES, "bytes once unpacked", "Save it as CSV.")
    facts_of = (ods if "content.xml" in archive.namelist() else xlsx).examine(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def read(name: str) -> tuple[Values, SheetFacts]:
        facts = facts_of(name)  # first, since it refuses a sheet that would fill the memory
        sheet = book.get_sheet_by_name(name)
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
            if bottom > top:
                facts.merged.append((left, top + 1, bottom + 1))
        return sheet.to_python(skip_empty_area=False) if sheet.start else [], facts

    return [
        _grid(sheet.name, sheet.visible != SheetVisibleEnum.Visible, partial(read, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _grid(name: str, hidden: bool, read: Callable[[], tuple[Values, SheetFacts]]) -> Grid:
    """A sheet is not read until its rows are wanted."""

    @cache
    def cells() -> Cells:
        with _damage_reported():
            values, facts = read()
        found = _cells(values, facts)
        grid.merged, grid.day_zero = facts.merged, facts.day_zero
        grid.notes += _hidden_notes(found, facts)
        return found

    grid = Grid(lambda: (Row(line, row) for line, row in enumerate(cells(), 1)), name)
    grid.hidden = hidden
    if hidden:
        grid.notes.append("The sheet is hidden, and was read.")
    return grid


def _cells(values: Values, facts: SheetFacts) -> Cells:
    """Rows of one length, in which a cell that has no value says why."""
    faulty = facts.errors | dict.fromkeys(uncalculated(facts, values), UNCALCULATED)
    cells = [[_text(value) for value in row] for row in values]
    height = max((row + 1 for row, _ in faulty), default=0)
    width = max([*map(len, cells), *(column + 1 for _, column in faulty)], default=0)
    cells += [[] for _ in range(height - len(cells))]
    for texts in cells:
        texts += [""] * (width - len(texts))
    for (row, column), text in faulty.items():
        cells[row][column] = text
    return cells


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


def _hidden_notes(cells: Cells, facts: SheetFacts) -> Iterator[str]:
    """Only of those that hold anything: people hide a sheet's empty margins."""
    rows = _within(facts.hidden_rows, len(cells))
    if rows := [n for n in rows if "".join(cells[n]).strip()]:
        lines = _runs(rows, lambda n: str(n + 1))
        yield f"Rows that are hidden or filtered out were read like the others: {lines}."
    columns = _within(facts.hidden_columns, len(cells[0]) if cells else 0)
    if columns := [n for n in columns if any(row[n].strip() for row in cells)]:
        yield f"Hidden columns were treated like the others: {_runs(columns, column_letters)}."


def _within(spans: list[range], size: int) -> list[int]:
    return sorted({n for span in spans for n in range(max(span.start, 0), min(span.stop, size))})


def _runs(numbers: Iterable[int], name: Callable[[int], str]) -> str:
    return listed("-".join(map(name, sorted(set(run)))) for run in runs(numbers))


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
