"""Files as grids of text, with the true line of every row."""

from pathlib import Path

from warehouse.intake import limits
from warehouse.intake.faults import FileFault
from warehouse.intake.open import encoding, json_table
from warehouse.intake.open.grid import Grid
from warehouse.settings.files import Rules

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".parquet", ".inp", *WORKBOOKS)
_OTHER_FORMATS = {
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a compressed archive",
    b"SQLite format": "a database",
    b"\x00\x01\x00\x00Standard": "an Access database",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


def open_grids(path: Path, rules: Rules, scratch: Path) -> list[Grid]:
    """A grid for each sheet. The first bytes decide the format, since extensions often lie."""
    size = path.stat().st_size
    limits.require(size, limits.FILE_BYTES, "bytes", "Split it, by year for example.")
    with path.open("rb") as file:
        start = file.read(32)
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from warehouse.intake.open import workbook

        return workbook.sheets(path)
    if start.startswith(b"PAR1"):
        from warehouse.intake.open.parquet import ParquetGrid

        return [ParquetGrid(path)]
    for signature, what in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise FileFault("unreadable_file", f"The file is {what}.", "Save the table as CSV.")
    if not size:
        raise FileFault("unreadable_file", "The file is empty.", "Save or export it again.")
    if path.suffix.lower() == ".inp":
        from warehouse.intake.open import mark

        return [mark.grid(path, rules)]
    characters = encoding.detect(path, rules)
    if json_table.is_json(path, characters):
        return [json_table.grid(path, characters, rules)]
    from warehouse.intake.open import text

    return [text.grid(path, characters, rules, scratch)]


def may_hold_table(path: Path, named_after_one: bool = False) -> bool:
    """Whether a file that nobody declared is of a kind that is read.

    JSON is as often settings, or the download that a CSV of the same name was made from.
    """
    if path.suffix.lower() not in json_table.SUFFIXES:
        return path.suffix.lower() in SUFFIXES
    if any(path.with_suffix(suffix).exists() for suffix in SUFFIXES):
        return False
    return json_table.is_table(path, any_shape=named_after_one)
