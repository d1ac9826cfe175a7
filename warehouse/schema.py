"""The warehouse's tables and macros, as the migrations define them."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from warehouse import resources

FIELD_TABLES = (
    "weir_daily",
    "capture_event",
    "interview",
    "asl_sample",
    "otolith",
    "fishery_day",
    "visual_survey",
    "water_daily",
    "annual_record",
)
RECORD_TABLES = ("season", *FIELD_TABLES, "correction")
# Everything that a load replaces by (site, year) and an undo brings back.
SLICED_TABLES = (*RECORD_TABLES, "finding")
# Filled by the store, so absent from staged rows.
STORE_COLUMNS = ("load_id", "row_id")


def qualified(table: str) -> str:
    return "meta.finding" if table == "finding" else f"main.{table}"


def migrations() -> list[Path]:
    """One folder of SQL files for each format version, from 1."""
    return sorted(path for path in (resources.folder("sql") / "migrations").iterdir())


def migrate(connection: DuckDBPyConnection, since: int = 0) -> None:
    for migration in migrations()[since:]:
        _run_folder(connection, migration)


def create_macros(connection: DuckDBPyConnection) -> None:
    _run_folder(connection, resources.folder("sql") / "macros")


def _run_folder(connection: DuckDBPyConnection, folder: Path) -> None:
    for path in sorted(folder.glob("*.sql")):
        connection.execute(path.read_text(encoding="utf-8"))
