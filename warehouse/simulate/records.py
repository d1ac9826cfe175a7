"""What a simulated crew hands in, and how it is written to a season folder."""

import csv
import datetime
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Column: TypeAlias = NDArray[Any]
Table: TypeAlias = dict[str, Any]  # a column, or one value for every row


@dataclass
class Records:
    """Tables by name, the settings of season.toml that describe them, and the truth behind them."""

    tables: dict[str, Table] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    truth: dict[str, Any] = field(default_factory=dict)

    def __or__(self, other: "Records") -> "Records":
        return Records(
            self.tables | other.tables, self.settings | other.settings, self.truth | other.truth
        )

    def write(self, folder: Path) -> None:
        """Make the season folder: a CSV file for each table, season.toml and truth.json."""
        folder.mkdir(parents=True)
        for name, table in self.tables.items():
            append_csv(folder / f"{name}.csv", table)
        for name, text in (
            ("truth.json", json.dumps(self.truth, indent=2)),
            ("season.toml", "\n".join(_toml(self.settings))),
        ):
            (folder / name).write_text(f"{text}\n", encoding="utf-8", newline="\n")


def append_csv(path: Path, table: Table) -> None:
    """Add a table's rows to a file, under a header if the file is new."""
    columns = [column.tolist() for column in _columns(table).values()]
    if columns[0]:
        header = [] if path.exists() else [list(table)]
        with path.open("a", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([*header, *zip(*columns, strict=True)])


def stacked(*tables: Table) -> Table:
    """The rows of several tables in one; a column that a table lacks is blank in its rows."""
    names = list(dict.fromkeys(name for table in tables for name in table))
    parts = [_columns(dict.fromkeys(names) | table) for table in tables]
    return {name: np.concatenate([part[name].astype(object) for part in parts]) for name in names}


def blank_unless(known: Column, values: Any) -> Column:
    """The values, left blank where they are not known."""
    return np.where(known, np.asarray(values).astype(object), np.array(None))


def yes_no(values: Column) -> Column:
    """True and false as a crew writes them."""
    return np.where(values, "yes", "no")


def _columns(table: Table) -> dict[str, Column]:
    return dict(zip(table, np.broadcast_arrays(*table.values()), strict=True))


def _toml(settings: Mapping[str, Any]) -> Iterator[str]:
    """Settings are values, tables of values or lists of such tables, and all our own text."""
    sections: list[tuple[str, Mapping[str, Any]]] = []
    for key, value in settings.items():
        if isinstance(value, dict):
            sections.append((f"[{key}]", value))
        elif isinstance(value, list) and isinstance(value[0], dict):
            sections += [(f"[[{key}]]", item) for item in value]
        else:
            yield f"{key} = {_toml_value(value)}"
    for heading, section in sections:
        yield f"\n{heading}"
        yield from _toml(section)


def _toml_value(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_toml_value, value))}]"
    return value.isoformat() if isinstance(value, datetime.date) else json.dumps(value)
