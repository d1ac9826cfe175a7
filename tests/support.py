"""Given-and-expect tests of models, without files or the gate."""

import json
from functools import cache

import duckdb

from python_udfs import registry
from warehouse import schema
from warehouse.settings import Season
from warehouse.store import build, models
from warehouse.store.graph import build_order

# What intake fills in where a file is silent.
DEFAULTS = {
    "site": "test",
    "year": 2020,
    "species": "sockeye",
    "stage": "adult",
    "count_type": "counted",
    "study": "main",
    "layout": "fish",
    "fate": "released",
    "sex": "unknown",
    "source": "escapement",
    "length_type": "mid-eye to fork",
    "interviewed": True,
    "load_id": 1,
}


def rows(connection, query, *parameters):
    """The result of a query, as a list of dictionaries."""
    cursor = connection.execute(query, list(parameters))
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def row(connection, query, *parameters):
    """The only row of a query."""
    (only,) = rows(connection, query, *parameters)
    return only


@cache
def _build_order():
    return build_order(models.product_models())


@cache
def _empty_warehouse(folders):
    connection = duckdb.connect()
    registry.register(connection)
    schema.migrate(connection)
    wanted = set()
    for node in reversed(_build_order()):
        if node.model.name in wanted or node.model.path.split("/")[1] in folders:
            wanted |= {node.model.name, *node.reads}
    build.build(connection, [m for m in models.product_models() if m.name in wanted])
    return connection


def given(folders, seasons=None, **tables):
    """A warehouse of the models in `folders` of sql/ and all that they read, with these rows.

    A season is a dictionary of season.toml settings. The connection is shared: the next call with
    the same folders empties it.
    """
    connection = _empty_warehouse(tuple(folders))
    for table in schema.RECORD_TABLES:
        connection.execute(f"delete from {table}")
    tables["season"] = [
        _season_row(settings) for settings in ([{}] if seasons is None else seasons)
    ]
    for table, records in tables.items():
        _insert(connection, table, records)
    build.refresh(connection)
    return connection


def _season_row(settings):
    season = Season.model_validate({"site": "test", "year": 2020} | settings)
    return {
        "site": season.site,
        "year": season.year,
        "name": season.name or season.site,
        "species": season.species,
        "start_date": season.start or f"{season.year}-01-01",
        "end_date": season.end or f"{season.year}-12-31",
        "simulated": season.simulated,
        "declared": True,
        "settings": season.model_dump(mode="json"),
    }


def _insert(connection, table, records):
    columns = {c["column_name"]: c for c in rows(connection, f"describe {table}")}
    unknown = {name for record in records for name in record} - set(columns)
    assert not unknown, f"{table} has no column {unknown}"
    filled = [
        DEFAULTS | {"row_id": n, "party": n, "source_line": n + 1} | record
        for n, record in enumerate(records, 1)
    ]
    types = json.dumps([{name: c["column_type"] for name, c in columns.items()}])
    select = ", ".join(f"coalesce(r.{n}, {c['default'] or 'null'})" for n, c in columns.items())
    connection.execute(
        f"insert into {table} select {select} from (select unnest(from_json(?, '{types}')) as r)",
        [json.dumps(filled, default=str)],
    )
