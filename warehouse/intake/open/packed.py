"""What calamine does not tell of a zipped workbook: its true size, and its cells in error."""

import posixpath
import re
from collections.abc import Callable
from xml.etree import ElementTree
from zipfile import ZipFile

from warehouse.intake import limits

# (row, column), from 0 -> what the spreadsheet shows there
Errors = dict[tuple[int, int], str]
UNCALCULATED = "#UNCALCULATED!"

_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_WHOLE_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def examine(archive: ZipFile) -> Callable[[str], Errors]:
    """Refuses a workbook that unpacks too large; else gives the errors of a sheet, by its name."""
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.require(unpacked, limits.UNPACKED_BYTES, "bytes once unpacked", "Save it as CSV.")
    if "content.xml" in archive.namelist():
        errors = _open_document_errors(archive)
        return lambda name: errors.get(name, {})
    parts = _sheet_parts(archive)
    return lambda name: _excel_errors(archive.read(parts[name]))


def _require_area(rows: int, columns: int) -> None:
    """One stray cell far from the rest makes a reader lay out all the cells between."""
    mend = "Delete any stray cell far from the table, or save the sheet as CSV."
    limits.require(rows * columns, limits.SHEET_CELLS, "cells in a sheet's used range", mend)


def _sheet_parts(archive: ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.get("name", ""): posixpath.normpath(targets[value]).lstrip("/")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _excel_errors(xml: bytes) -> Errors:
    last_row = {found[1]: found[2] for found in _FILLED.finditer(xml)}
    if last_row:
        _require_area(max(map(int, last_row.values())), max(map(_column_number, last_row)))
    errors: Errors = {}
    if b't="e"' not in xml and not re.search(rb"<(?:\w+:)?f[ >]", xml):
        return errors
    for cell in _WHOLE_CELL.finditer(xml):
        attributes, inside = cell.groups()
        failed = b't="e"' in attributes
        if not failed and not re.match(rb"\s*<(?:\w+:)?f\b", inside):
            continue
        place = re.search(rb'\br="([A-Z]{1,3})(\d+)"', attributes)
        value = re.search(rb"<(?:\w+:)?v\b[^>]*>([^<]+)<", inside)
        # A script writes formulas without their results; a result of "" is marked as text.
        if place and (failed or not (value or b't="str"' in attributes)):
            shown = value[1].decode("utf-8", "replace") if value else UNCALCULATED
            errors[int(place[2]) - 1, _column_number(place[1]) - 1] = shown
    return errors


def _open_document_errors(archive: ZipFile) -> dict[str, Errors]:
    sheets: dict[str, Errors] = {}
    errors: Errors = {}
    row = width = 0
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")] = errors
                errors, row, width = {}, 0, 0
            elif element.tag == f"{_TABLE}table-row":
                column, height = 0, int(element.get(f"{_TABLE}number-rows-repeated", 1))
                for cell in element:
                    repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                    if len(cell) or any(key.endswith("value-type") for key in cell.attrib):
                        width = max(width, column + repeats)
                        _require_area(row + height, width)
                    if cell.get(f"{_CALC}value-type") == "error":
                        errors[row, column] = "".join(cell.itertext()).strip() or "#ERROR!"
                    column += repeats
                row += height
                element.clear()
    return sheets
