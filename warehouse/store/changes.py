"""What each load did: its files, findings, rows and figures."""

import json
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import Any

from duckdb import DuckDBPyConnection

from warehouse import schema
from warehouse.defaults import WAIT
from warehouse.errors import UsageError, WeirhouseError
from warehouse.store import attempts
from warehouse.store.opening import StrPath, database_path, reader

Row = dict[str, Any]


@dataclass(frozen=True)
class TableDiff:
    """Rows whose values differ. A row that only moved within its file is in neither list."""

    table: str
    rows_removed: int
    rows_added: int
    removed: list[Row]
    added: list[Row]


@dataclass(frozen=True)
class Diff:
    load_id: int | None
    tables: list[TableDiff]
    figures: list[Row]


def history(
    db: StrPath | None = None,
    load_id: int | None = None,
    wait: float = WAIT,
    *,
    refused: bool = False,
) -> list[Row]:
    """Every change, oldest first; or one, with its settings and findings in full.

    With `refused`, the loads that were refused are among them, and have no number.
    """
    with reader(db, wait) as connection:
        if load_id is not None:
            _entry(connection, load_id)
        entries = fetch(
            connection,
            f"""
            select
                entry.*,
                (select load_id from meta.load where undoes = entry.load_id) as undone_by,
                (select count(*) from ({_ever("finding")}) where load_id = entry.load_id)
                    as warnings,
                (select count(*) from meta.figure_change where load_id = entry.load_id)
                    as figures_moved
            from meta.load as entry where entry.load_id = coalesce(?, entry.load_id)
            order by entry.load_id
            """,
            load_id,
        )
        by_id = {entry["load_id"]: entry for entry in entries}
        details = {"slices": "from meta.load_slice", "files": "from meta.load_file"}
        if load_id is not None:
            details["settings"] = f"select load_id, site, year, settings from ({_ever('season')})"
            details["findings"] = f"select * exclude (row_id) from ({_ever('finding')})"
        for entry in entries:
            entry |= {name: [] for name in details} | {"options": json.loads(entry["options"])}
        for name, query in details.items():
            for row in fetch(
                connection, f"{query} where load_id = coalesce(?, load_id) order by all", load_id
            ):
                if "settings" in row:
                    row["settings"] = json.loads(row["settings"])
                by_id[row.pop("load_id")][name].append(row)
    if refused and load_id is None:
        refusals = attempts.refusals(database_path(db))
        every = [(entry["load_id"], 0, entry) for entry in entries]
        every += [(refusal.after_load, 1, _refused(refusal)) for refusal in refusals]
        return [entry for *_, entry in sorted(every, key=lambda place: place[:2])]
    return entries


def _refused(refusal: attempts.Refusal) -> Row:
    return {
        "load_id": None,
        "action": "refused",
        "loaded_at": datetime.fromisoformat(refusal.last_at),
        "loaded_by": refusal.user,
        "product_version": refusal.product_version,
        "options": {"paths": refusal.paths},
        "undoes": None,
        "undone_by": None,
        "warnings": 0,
        "figures_moved": 0,
        "slices": [],
        "files": [],
        "seasons": [{"site": site, "year": year} for site, year in refusal.seasons],
        "times": refusal.times,
        "stands": refusal.stands,
        "errors": refusal.errors,
        "findings": refusal.findings,
    }


def source_files(
    load_id: int, folder: StrPath, db: StrPath | None = None, wait: float = WAIT
) -> list[Path]:
    """Write the files of a load, byte for byte, with a folder for each season."""
    from warehouse.store.journal import file_content  # imports Arrow

    with reader(db, wait) as connection:
        if _entry(connection, load_id)["action"] != "load":
            raise WeirhouseError(f"Entry {load_id} read no files: it is not a load.")
        targets = {}
        for file in fetch(connection, "from meta.load_file where load_id = ?", load_id):
            season = [f"{file['site']}-{file['year']}"] if file["site"] else []
            parts = [p for p in PurePosixPath(file["source_file"]).parts if p not in ("..", "/")]
            targets[Path(folder).joinpath(*season, *(p.replace(":", "") for p in parts))] = file
        for target in targets:
            if target.exists():
                raise UsageError(f"{target} exists. Name an empty folder.")
        for target, file in targets.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("xb") as out:
                out.writelines(file_content(connection, file["sha256"]))
    return list(targets)


def diff(
    load_id: int | None = None,
    db: StrPath | None = None,
    limit: int | None = None,
    wait: float = WAIT,
) -> Diff:
    """What a change did, the latest by default, listing up to `limit` rows of each kind."""
    with reader(db, wait) as connection:
        return diff_of(connection, load_id, limit)


def diff_of(connection: DuckDBPyConnection, load_id: int | None, limit: int | None) -> Diff:
    entry = _entry(connection, load_id)
    number = entry["load_id"]
    changed = connection.execute(
        "select distinct table_name from meta.load_slice where load_id = ?", [number]
    ).fetchall()
    tables = [
        _table_diff(connection, table, entry, limit)
        for table in schema.RECORD_TABLES
        if (table,) in changed
    ]
    figures = figure_changes(connection, number)
    return Diff(number, [t for t in tables if t.rows_added or t.rows_removed], figures)


def figure_changes(connection: DuckDBPyConnection, load_id: int) -> list[Row]:
    query = "select * exclude (load_id) from meta.figure_change where load_id = ? order by all"
    return fetch(connection, query, load_id)


def fetch(connection: DuckDBPyConnection, query: str, *parameters: object) -> list[Row]:
    return records(connection.execute(query, list(parameters)))


def records(cursor: DuckDBPyConnection) -> list[Row]:
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def _entry(connection: DuckDBPyConnection, load_id: int | None) -> Row:
    query = "from meta.load where load_id = coalesce(?, load_id) order by load_id desc limit 1"
    for entry in fetch(connection, query, load_id):
        return entry
    raise WeirhouseError(f"There is no load {load_id or 'yet'}; see `weirhouse history`.")


def _ever(table: str) -> str:
    """Every row that the table has held, once each."""
    return (
        f"from {schema.qualified(table)} "
        f"union select * exclude (replaced_by) from meta.replaced_{table}"
    )


def _table_diff(
    connection: DuckDBPyConnection, table: str, entry: Row, limit: int | None
) -> TableDiff:
    replaced_by = f"select * exclude (replaced_by) from meta.replaced_{table} where replaced_by ="
    before = f"{replaced_by} {entry['load_id']}"
    after = f"from ({_ever(table)}) where load_id = {entry['load_id']}"
    if entry["undoes"]:
        after = f"{replaced_by} {entry['undoes']}"
    # A party's number shifts with every row inserted above it.
    ignored = {*schema.PLACE_COLUMNS, *schema.STORE_COLUMNS, "party"}
    columns = connection.execute(f"describe main.{table}").fetchall()
    values = [name for name, *_ in columns if name not in ignored]
    listed = ", ".join(values)
    shown = ", ".join(f"this.{column}" for column in [*values, *schema.PLACE_COLUMNS])
    same = " and ".join(f"this.{v} is not distinct from other.{v}" for v in values)

    def only_in(rows: str, others: str) -> tuple[int, list[Row]]:
        # Equal rows are normal, so each is matched off against just one of its like.
        found = fetch(
            connection,
            f"""
            select {shown}, count(*) over () as total
            from (
                select *, row_number() over (partition by {listed} order by row_id) as copy
                from ({rows})
            ) as this
            anti join (select {listed}, count(*) as copies from ({others}) group by all) as other
                on {same} and this.copy <= other.copies
            order by this.site, this.year, this.row_id limit ?
            """,
            limit,
        )
        totals = [row.pop("total") for row in found]
        return max(totals, default=0), found

    (rows_removed, removed), (rows_added, added) = only_in(before, after), only_in(after, before)
    return TableDiff(table, rows_removed, rows_added, removed, added)
