"""Consistent copies of a warehouse."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from warehouse import atomic
from warehouse.defaults import WAIT
from warehouse.errors import UsageError
from warehouse.quoting import literal
from warehouse.store.locking import STORAGE_VERSION, attached, memory
from warehouse.store.opening import StrPath, database_path, existing, reader


def snapshot(
    file: StrPath, db: StrPath | None = None, overwrite: bool = False, wait: float = WAIT
) -> Path:
    """Copy the warehouse to `file`, for a tool that keeps its database open."""
    path, target = existing(db), database_path(file)
    if target.exists() and target.samefile(path):
        raise UsageError(f"{target} is the warehouse itself. Name another file.")
    if target.exists() and not overwrite:
        raise UsageError(f"{target} exists. Name another file, or add --overwrite.")
    reader(path, wait).close()
    with memory() as connection, attached(connection, path, wait):
        copy_attached(connection, target)
    return target


def copy_attached(connection: DuckDBPyConnection, target: Path) -> None:
    with atomic.draft(target) as copy:
        connection.execute(f"attach {literal(copy)} as twin ({STORAGE_VERSION})")
        try:
            connection.execute("copy from database warehouse to twin; checkpoint twin")
        finally:
            connection.execute("detach twin")
        # The log of a file being replaced would be replayed into the new one.
        Path(f"{target}.wal").unlink(missing_ok=True)
        copy.replace(target)
