"""What calamine does not tell of an xlsx sheet."""

import posixpath
import re
from collections.abc import Callable
from functools import cache
from xml.etree import ElementTree
from zipfile import ZipFile

from warehouse.intake.open.sheet_facts import (
    DAY_ZERO_1904,
    Formula,
    Place,
    SheetFacts,
    column_index,
    require_area,
)

# Patterns go through a large sheet several times as fast as an XML parser does.
_ROW_OR_CELL = re.compile(
    rb"<(?:\w+:)?(?:(row|col)\b([^>]*)>|c\b(?=[^>]*?\br=[\"']([A-Z]{1,3})(\d+)|)([^>]*)"
    rb"(?:(?<=/)>|>(.*?)(?:</(?:\w+:)?c>|\Z)))",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(rb"""([\w:]+)\s*=\s*["']([^"']*)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*>([^<]*)")
_RESULT = re.compile(rb"<(?:\w+:)?(?:v|t)\b[^>]*>([^<]*)")
_TRUE = ("1", "true")


def examine(archive: ZipFile) -> Callable[[str], SheetFacts]:
    """Gives the facts of a sheet, by its name."""
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    parts = {
        sheet.get("name", ""): posixpath.normpath(targets[value]).lstrip("/")
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }
    said = {
        key: value
        for tag in ("workbookPr", "calcPr")
        for element in book.iterfind("{*}" + tag)
        for key, value in element.items()
    }
    # A script asks the spreadsheet to calculate on opening, and saving takes that request out.
    scripted = said.get("fullCalcOnLoad") in _TRUE
    # Set to manual calculation, XlsxWriter makes no such request, and is known by its number.
    scripted |= (said.get("calcOnSave"), said.get("calcId")) == ("0", "124519")
    day_zero = DAY_ZERO_1904 if said.get("date1904") in _TRUE else 0
    return lambda name: _study(
        archive.read(parts[name]), SheetFacts(scripted=scripted, day_zero=day_zero)
    )


def _study(xml: bytes, facts: SheetFacts) -> SheetFacts:
    """A row or cell that does not give its place follows the one before."""
    row = column = last_row = last_column = -1
    for found in _ROW_OR_CELL.finditer(xml):
        tag, about, letters, digits, attributes, inside = found.groups()
        if tag:
            said = _attributes(about)
            hidden = said.get("hidden") in _TRUE or not float(said.get("ht", said.get("width", 1)))
            if tag == b"row":
                row, column = int(said.get("r", row + 2)) - 1, -1
                if hidden:
                    facts.hidden_rows.append(range(row, row + 1))
            elif hidden and "min" in said:
                facts.hidden_columns.append(range(int(said["min"]) - 1, int(said["max"])))
            continue
        row, column = (int(digits) - 1, _column(letters)) if letters else (row, column + 1)
        if not inside:
            continue
        if row > last_row:
            last_row = row
        if column > last_column:
            last_column = column
        if b"#" in inside or b"f" in inside or b'"e"' in attributes:
            _study_cell(facts, (row, column), _attributes(attributes).get("t"), inside)
    require_area(last_row + 1, last_column + 1)
    return facts


def _study_cell(facts: SheetFacts, place: Place, kind: str | None, inside: bytes) -> None:
    saved, formula = _RESULT.search(inside), _FORMULA.search(inside)
    text = saved[1].decode("utf-8", "replace").strip() if saved else ""
    if kind == "e":
        facts.errors[place] = text or "#ERROR!"
    elif formula:
        result: float | str | None = text or None
        if saved and kind in ("str", "inlineStr"):
            result = text
        elif text and kind in (None, "n"):
            result = float(text)
        facts.formulas[place] = Formula(formula[1].decode("utf-8", "replace"), result)


def _attributes(text: bytes) -> dict[str, str]:
    return {key.decode(): value.decode() for key, value in _ATTRIBUTE.findall(text) if value}


@cache
def _column(letters: bytes) -> int:
    return column_index(letters.decode())
