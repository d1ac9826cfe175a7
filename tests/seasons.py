"""A small made-up season, for tests that need something to load."""

from pathlib import Path

import duckdb

from warehouse import schema
from warehouse.quoting import literal

# 10 + 20 + 30 = 60 sockeye, 6 of them marked, and 3 coho.
WEIR = """date,species,count,marked,comment
2020-07-01,sockeye,10,1,
2020-07-02,sockeye,20,2,=1+1
2020-07-03,sockeye,30,3,
2020-07-03,coho,3,,
"""
ASL = """date,sex,age,length_mm
2020-07-01,male,1.2,500
2020-07-02,female,1.3,550
"""


def write_season(folder, site="creek", year=2020, settings="", **tables):
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    head = f'site = "{site}"\nname = "Test Creek"\nyear = {year}\nsimulated = true\n'
    (folder / "season.toml").write_text(head + settings, encoding="utf-8")
    for table, text in tables.items():
        (folder / f"{table}.csv").write_text(text.replace("2020", str(year)), encoding="utf-8")
    return folder


def contents(path, bookkeeping=False):
    """Every record and stored result, read with none of our code."""
    with duckdb.connect() as connection:
        connection.execute(f"attach {literal(path)} as w (read_only); use w")
        tables = connection.execute(
            "select schema_name || '.' || table_name from duckdb_tables() where database_name = 'w'"
        ).fetchall()
        return {
            table: connection.execute(f"from {table} order by all").fetchall()
            for (table,) in tables
            if bookkeeping or not table.startswith("meta.") or table == schema.qualified("finding")
        }
