"""Suite files: Great Expectations' own format, with the gate's words under `meta`."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from warehouse import resources, schema
from warehouse.gate.rule import BrokenCheckError, Rule, Severity

SUFFIXES = (".yml", ".yaml", ".json")

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_SEVERITIES: dict[str, Severity] = {
    "critical": "error",
    "error": "error",
    "warning": "warning",
    "info": "warning",
}


@dataclass(frozen=True)
class Expectation:
    type: str
    kwargs: dict[str, Any]
    rule: Rule
    line: int | None


@dataclass(frozen=True)
class Suite:
    path: Path
    table: str
    # Further columns for the expectations to look at: name -> SQL expression over one row.
    derived: dict[str, str]
    expectations: list[Expectation]


@cache
def product_suites() -> list[Suite]:
    return [read_suite(path) for path in sorted(resources.folder("expectations").glob("*.yml"))]


def read_suite(path: Path) -> Suite:
    try:
        text = path.read_text(encoding="utf-8-sig")
        document = json.loads(text) if path.suffix.lower() == ".json" else yaml.load(text, _LOADER)
    except (OSError, ValueError, yaml.YAMLError) as error:
        raise BrokenCheckError(error) from error
    if not isinstance(document, dict) or not isinstance(document.get("expectations"), list):
        raise BrokenCheckError("a suite needs a list called expectations")
    meta = _mapping(document, "meta")
    table = meta.get("table") or path.stem.split("-")[0]
    if table not in schema.FIELD_TABLES:
        raise BrokenCheckError(
            f"{table} is not a table; name the file after one of {', '.join(schema.FIELD_TABLES)}"
        )
    derived = {str(name): str(sql) for name, sql in _mapping(meta, "derived").items()}
    entries = document["expectations"]
    lines = _entry_lines(text) or [None] * len(entries)
    return Suite(
        path,
        table,
        derived,
        [_expectation(e, table, n) for e, n in zip(entries, lines, strict=True)],
    )


def _expectation(entry: object, table: str, line: int | None) -> Expectation:
    if not isinstance(entry, dict) or not isinstance(entry.get("type"), str):
        raise BrokenCheckError("each expectation needs a type")
    if unknown := set(entry) - {"type", "kwargs", "meta", "severity", "description", "notes", "id"}:
        raise BrokenCheckError(f"{min(map(str, unknown))} belongs under kwargs or meta")
    kwargs, meta = _mapping(entry, "kwargs"), _mapping(entry, "meta")
    severity = _SEVERITIES.get(str(entry.get("severity", "critical")).lower())
    if severity is None:
        raise BrokenCheckError("severity is critical or warning")
    column = meta.get("column") or kwargs.get("column") or kwargs.get("column_A")
    terms = ", ".join(f"{key} = {value}" for key, value in kwargs.items())
    unmet = entry.get("description") or f"{entry['type']} ({terms}) is not met."
    rule = Rule(
        name=str(meta.get("check") or entry["type"].removeprefix("expect_")),
        severity=severity,
        stage="suite",
        message=str(meta.get("message") or unmet),
        mend=str(meta.get("mend") or "Compare the rows with the field sheets."),
        table=table,
        column=str(column) if column else None,
    )
    return Expectation(entry["type"], kwargs, rule, line)


def _mapping(parent: dict[str, Any], key: str) -> dict[str, Any]:
    value = parent.get(key) or {}
    if not isinstance(value, dict):
        raise BrokenCheckError(f"{key} must hold names with their values")
    return value


def _entry_lines(text: str) -> list[int | None]:
    try:
        root = yaml.compose(text, _LOADER)
    except yaml.YAMLError:  # JSON indented with tabs
        return []
    lists = [
        node.value for key, node in (root.value if root else []) if key.value == "expectations"
    ]
    return [node.start_mark.line + 1 for node in lists[-1]] if lists else []
