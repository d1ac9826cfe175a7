"""Whether a warehouse is ours, and whether it is as this release would build it."""

import re
from dataclasses import dataclass
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from warehouse import schema
from warehouse.errors import WeirhouseError
from warehouse.store import models
from warehouse.store.locking import not_ours
from warehouse.version import __version__


@dataclass(frozen=True)
class Stamp:
    format_version: int
    product_version: str
    product_hash: str
    project_hash: str

    @property
    def needs_migration(self) -> bool:
        return self.format_version < len(schema.migrations())

    def is_current(self, path: Path) -> bool:
        project = models.project_models(path)
        return (
            not self.needs_migration
            and self.product_hash == models.product_hash()
            # A copy kept away from its views folder keeps the views that it has.
            and (project is None or self.project_hash == models.project_hash(project))
        )


def read_stamp(connection: DuckDBPyConnection, path: Path) -> Stamp:
    """Refuses a file that is not a warehouse, or is from a later release."""
    try:
        (row,) = connection.execute(
            "select format_version, product_version, product_hash, project_hash from meta.warehouse"
        ).fetchall()
    except (duckdb.CatalogException, duckdb.BinderException, ValueError):
        raise not_ours(path) from None
    stamp = Stamp(*row)
    if stamp.format_version > len(schema.migrations()) or (
        _numbers(stamp.product_version) > _numbers(__version__)
    ):
        raise WeirhouseError(
            f"{path} was written by a newer Weirhouse ({stamp.product_version}, format "
            f"{stamp.format_version}) than this one ({__version__}, format "
            f"{len(schema.migrations())}), and was left as it is. Upgrade Weirhouse to open it."
        )
    return stamp


def write_stamp(connection: DuckDBPyConnection, project: list[models.Model]) -> None:
    connection.execute("delete from meta.warehouse")
    connection.execute(
        "insert into meta.warehouse values (?, ?, ?, ?)",
        [
            len(schema.migrations()),
            __version__,
            models.product_hash(),
            models.project_hash(project),
        ],
    )


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]
