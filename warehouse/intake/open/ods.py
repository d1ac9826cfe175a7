"""What calamine does not tell of an OpenDocument sheet."""

import re
from collections.abc import Callable
from datetime import date
from itertools import product
from xml.etree import ElementTree
from zipfile import ZipFile

from warehouse.intake.open.formulas import FAILED
from warehouse.intake.open.sheet_facts import Formula, SheetFacts, require_area

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_SPREADSHEET = re.compile(rb"generator>[^<]*(?:Office|[Gg]numeric|Calligra)")


def examine(archive: ZipFile) -> Callable[[str], SheetFacts]:
    """Gives the facts of a sheet, by its name."""
    about = archive.read("meta.xml") if "meta.xml" in archive.namelist() else b""
    sheets: dict[str, SheetFacts] = {}
    facts = SheetFacts()
    row = column = width = day_zero = 0
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{_TABLE}null-date":
                zero = date.fromisoformat(element.get(f"{_TABLE}date-value", "1899-12-30")[:10])
                day_zero = (zero - date(1899, 12, 30)).days
            elif element.tag == f"{_TABLE}table":
                facts.scripted, facts.day_zero = not _SPREADSHEET.search(about), day_zero
                sheets[element.get(f"{_TABLE}name", "")] = facts
                facts, row, column, width = SheetFacts(), 0, 0, 0
            elif element.tag == f"{_TABLE}table-column":
                columns = _span(element, column, "columns-repeated")
                if _is_hidden(element):
                    facts.hidden_columns.append(columns)
                column = columns.stop
            elif element.tag == f"{_TABLE}table-row":
                rows = _span(element, row, "rows-repeated")
                if _is_hidden(element):
                    facts.hidden_rows.append(rows)
                row, width = rows.stop, _study_row(element, rows, width, facts)
                element.clear()
    return lambda name: sheets.get(name, SheetFacts())


def _span(element: ElementTree.Element, start: int, what: str) -> range:
    return range(start, start + int(element.get(f"{_TABLE}number-{what}", 1)))


def _is_hidden(element: ElementTree.Element) -> bool:
    return element.get(f"{_TABLE}visibility") in ("collapse", "filter")


def _study_row(cells: ElementTree.Element, rows: range, width: int, facts: SheetFacts) -> int:
    """Returns the width of the sheet so far."""
    columns = range(0)
    for cell in cells:
        columns = _span(cell, columns.stop, "columns-repeated")
        kinds = {cell.get(f"{_OFFICE}value-type"), cell.get(f"{_CALC}value-type")} - {None}
        formula = cell.get(f"{_TABLE}formula")
        if not (len(cell) or kinds or formula):
            continue
        width = max(width, columns.stop)
        require_area(rows.stop, width)
        if len(merged := _span(cell, rows.start, "rows-spanned")) > 1:
            facts.merged += [(column, merged.start + 1, merged.stop) for column in columns]
        if not formula and "error" not in kinds:
            continue
        shown = "".join(text for part in cell.iterfind("{*}p") for text in part.itertext()).strip()
        # OpenOffice saves a failed formula as 0, and tells of it only in the text.
        if "error" in kinds or FAILED.fullmatch(shown) or shown == "#N/A":
            facts.errors |= dict.fromkeys(product(rows, columns), shown or "#ERROR!")
        else:
            text = re.sub(r"^\w*:?=|[\[\]]|(?<=[\[:])\.", "", formula or "")
            saved = Formula(text, _result(cell, shown))
            facts.formulas |= dict.fromkeys(product(rows, columns), saved)
    return width


def _result(cell: ElementTree.Element, shown: str) -> float | str | None:
    if number := cell.get(f"{_OFFICE}value"):
        return float(number)
    saved = [value for key, value in cell.items() if key.endswith("-value")]
    return saved[0] if saved else shown if len(cell) else None
