"""The record of each change: who made it, from which files, and which figures it moved."""

import hashlib
import json
from collections.abc import Iterator, Mapping

import pyarrow
from duckdb import DuckDBPyConnection

from warehouse import schema
from warehouse.batch import Source
from warehouse.errors import WeirhouseError
from warehouse.store import attempts
from warehouse.store.build import Seasons, within
from warehouse.version import __version__

_PART_BYTES = 16 * 1024 * 1024
_FIGURE_KEY = "site, year, view_name, row_key, column_name"

# The loads, removals and renamings that have not been undone.
STANDING = """
    select load_id from warehouse.meta.load where action not in ('undo', 'rebuild')
        and load_id not in (select undoes from warehouse.meta.load where action = 'undo')
"""


def open_entry(
    connection: DuckDBPyConnection,
    action: str,
    options: Mapping[str, object],
    undoes: int | None = None,
) -> int:
    ((load_id,),) = connection.execute(
        "insert into meta.load select coalesce(max(load_id), 0) + 1, ?, ?, ?, ?, ?, ? "
        "from meta.load returning load_id",
        [
            action,
            attempts.now(),
            attempts.user(),
            __version__,
            json.dumps(options, default=str),
            undoes,
        ],
    ).fetchall()
    return int(load_id)


def retire(connection: DuckDBPyConnection, load_id: int, table: str, condition: str) -> None:
    """Move the rows that meet a condition on `stored` to the table's twin, for diff and undo."""
    target, twin = schema.qualified(table), f"meta.replaced_{table}"
    connection.execute(
        f"insert into {twin} by name select *, {load_id} as replaced_by "
        f"from {target} as stored where {condition};"
        f"delete from {target} where (load_id, row_id) in "
        f"(select (load_id, row_id) from {twin} where replaced_by = {load_id})"
    )


def record_figures(
    connection: DuckDBPyConnection, load_id: int, seasons: Seasons | None = None
) -> int:
    """Note the headline figures that differ from their last record, and count them."""
    # One year's data can move another year's figures at the same site.
    scope = "true" if seasons is None else within(seasons, by_year=False)
    connection.execute(
        f"create or replace temp table figure_now as from headline_figure where {scope}"
    )
    ((moved,),) = connection.execute(
        f"""
        insert into meta.figure_change
        select {load_id}, {_FIGURE_KEY}, was.value, now.value
        from (from meta.figure where {scope}) as was
        full join figure_now as now using ({_FIGURE_KEY})
        where coalesce(abs(was.value - now.value) > 1e-9 * greatest(1, abs(was.value)), true)
        """
    ).fetchall()
    connection.execute(
        f"delete from meta.figure where {scope}; insert into meta.figure from figure_now"
    )
    return int(moved)


def keep_files(connection: DuckDBPyConnection, load_id: int, sources: list[Source]) -> None:
    """Store each file's bytes, once however often it is loaded."""
    if not sources:
        return
    kept = {sha for (sha,) in connection.execute("select sha256 from meta.load_file").fetchall()}
    parts: list[dict[str, object]] = []
    for source in sources:
        if source.sha256 not in kept:
            kept.add(source.sha256)
            parts += _parts(source)
    files = [
        {
            "load_id": load_id,
            "source_file": source.name,
            "site": source.site,
            "year": source.year,
            "sha256": source.sha256,
            "bytes": source.path.stat().st_size,
        }
        for source in sources
    ]
    for table, rows in (("file_part", parts), ("load_file", files)):
        if rows:
            connection.register("new_rows", pyarrow.Table.from_pylist(rows))
            connection.execute(f"insert into meta.{table} by name from new_rows")
            connection.unregister("new_rows")


def file_content(connection: DuckDBPyConnection, sha256: str) -> Iterator[bytes]:
    for content, size in connection.execute(
        "select content, bytes from meta.file_part where sha256 = ? order by part", [sha256]
    ).fetchall():
        yield pyarrow.decompress(content, size, codec="zstd", asbytes=True)


def _parts(source: Source) -> list[dict[str, object]]:
    parts: list[dict[str, object]] = []
    digest = hashlib.sha256()
    with source.path.open("rb") as file:
        while piece := file.read(_PART_BYTES):
            digest.update(piece)
            content = pyarrow.compress(piece, codec="zstd", asbytes=True)
            parts.append(
                {
                    "sha256": source.sha256,
                    "part": len(parts),
                    "content": content,
                    "bytes": len(piece),
                }
            )
    if digest.hexdigest() != source.sha256:
        raise WeirhouseError(f"{source.path} changed while it was being loaded. Load it again.")
    return parts
