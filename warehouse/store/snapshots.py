"""Consistent copies of a warehouse."""

from pathlib import Path

from warehouse.defaults import WAIT
from warehouse.errors import UsageError
from warehouse.store.locking import attached, copy_attached, memory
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
