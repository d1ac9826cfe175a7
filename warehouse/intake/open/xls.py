"""Excel 97-2003 workbooks. Calamine gives a blank for their #REF! and its kin, so xlrd reads."""

import io
import struct
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import xlrd
from xlrd.formula import FMLA_TYPE_CELL, decompile_formula

from warehouse.intake.open.formulas import Values
from warehouse.intake.open.sheet_facts import DAY_ZERO_1904, Formula, Place, SheetFacts

# Kinds of record, from Microsoft's [MS-XLS].
_FORMULA, _END, _INDEX, _START = 0x06, 0x0A, 0x20B, 0x809
_CALCULATE_ON_OPENING = 0x02


def sheets(content: bytes) -> list[tuple[str, bool, Callable[[], tuple[Values, SheetFacts]]]]:
    """The name of each sheet, whether it is hidden, and what gives its values and facts."""
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            ragged_rows=True,
            formatting_info=True,
            on_demand=True,  # which keeps the records, for the formulas to be found in
        )
        found = {sheet: _facts(sheet) for sheet in book.sheets()}
    except Exception as error:  # xlrd lets any built-in error out of a damaged file
        raise ValueError(error) from None
    # No script that writes this format saves the results of only some formulas.
    calculated = any(f.result for facts in found.values() for f in facts.formulas.values())

    def read(sheet: Any) -> tuple[Values, SheetFacts]:
        found[sheet].scripted &= not calculated
        return _values(sheet), found[sheet]

    return [(sheet.name, bool(sheet.visibility), partial(read, sheet)) for sheet in found]


def _values(sheet: Any) -> list[list[object]]:
    def value(kind: int, saved: Any) -> object:
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(saved, "#ERROR!")
        if kind == xlrd.XL_CELL_DATE and 0 <= saved < 100_000:
            moment = xlrd.xldate_as_datetime(saved, sheet.book.datemode)
            return moment.time() if saved < 1 else moment
        return bool(saved) if kind == xlrd.XL_CELL_BOOLEAN else saved

    rows = [list(map(value, sheet.row_types(n), sheet.row_values(n))) for n in range(sheet.nrows)]
    # Cells that have only a border or a colour are no part of the table.
    for row in rows:
        while row and row[-1] == "":
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    return rows


def _facts(sheet: Any) -> SheetFacts:
    facts = SheetFacts(
        merged=[(left, top + 1, end) for top, end, left, _ in sheet.merged_cells if end > top + 1],
        hidden_rows=[range(n, n + 1) for n, row in sheet.rowinfo_map.items() if row.hidden],
        hidden_columns=[range(n, n + 1) for n, about in sheet.colinfo_map.items() if about.hidden],
        day_zero=DAY_ZERO_1904 if sheet.book.datemode else 0,
    )
    if sheet.book.biff_version < 50:
        return facts
    # Excel writes an index of each sheet's rows, and does not ask for calculation on opening.
    indexed = asks = False
    for kind, record in _records(sheet):
        indexed |= kind == _INDEX
        if kind == _FORMULA:
            row, column, flags = struct.unpack_from("<HH10xH", record)
            asks |= bool(flags & _CALCULATE_ON_OPENING)
            result = sheet.cell_value(row, column)
            if sheet.cell_type(row, column) in (xlrd.XL_CELL_BOOLEAN, xlrd.XL_CELL_ERROR):
                result = str(result)
            text = "" if result else _formula_text(sheet.book, record, (row, column))
            facts.formulas[row, column] = Formula(text, result)
    # LibreOffice, which signs itself Calc, looks like a script in this, and does calculate.
    facts.scripted = (asks or not indexed) and sheet.book.user_name != "Calc"
    return facts


def _records(sheet: Any) -> Iterator[tuple[int, bytes]]:
    """xlrd does not tell a formula's result from a typed value."""
    stream, at, depth = sheet.book.mem, sheet.book._sh_abs_posn[sheet.number], 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size
        depth += (kind == _START) - (kind == _END)  # a chart has a start and end of its own
        if depth <= 0:
            return


def _formula_text(book: Any, record: bytes, place: Place) -> str:
    try:
        (size,) = struct.unpack_from("<H", record, 20)
        return str(decompile_formula(book, record[22:], size, FMLA_TYPE_CELL, *place) or "")
    except Exception:  # xlrd knows only the commoner formulas, which plain sums are among
        return ""
