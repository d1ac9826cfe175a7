"""Rows put straight into a batch, so that the gate is tested apart from the readers."""

import csv
import json
import tomllib
from collections import defaultdict
from pathlib import Path

from tests.support import DEFAULTS, _season_row
from warehouse import gate
from warehouse.batch import Batch

_DEFAULTS = DEFAULTS | {"n_fish": 1, "n_parties": 1, "tag_lost": False}


def judge(seasons, project=Path("no-project")):
    """The verdict on {site: {table: CSV text, "season": TOML text}}, all of 2020.

    Lines of CSV may be split by ` / `, and a date of 2020 written as 07-01.
    """
    staged = defaultdict(list)
    for site, tables in seasons.items():
        settings = tomllib.loads(tables.get("season", "")) | {"site": site}
        staged["season"].append(_season_row(settings) | {"source_file": "season.toml"})
        for table, text in tables.items():
            if table != "season":
                staged[table] += [{"site": site} | row for row in _rows(table, text)]
    with Batch() as batch:
        for table, records in staged.items():
            insert(batch, table, records)
        return run(batch, project)


def run(batch, project=Path("no-project")):
    return gate.judge(batch, project)


def insert(batch, table, records):
    described = batch.connection.execute(f"describe staged.{table}").fetchall()
    types = {name: kind for name, kind, *_ in described}
    assert {name for record in records for name in record} <= set(types)
    batch.connection.execute(
        f"insert into staged.{table} select unnest(r) from "
        f"(select unnest(from_json_strict(?, '{json.dumps([types])}')) as r)",
        [json.dumps([{n: (_DEFAULTS | r).get(n) for n in types} for r in records], default=str)],
    )


def _rows(table, text):
    for line, row in enumerate(csv.DictReader(text.split(" / ")), 2):
        filled = {name: cell or _DEFAULTS.get(name) for name, cell in row.items()}
        for name, cell in filled.items():
            if name.endswith("date") and cell and len(cell) == 5:
                filled[name] = f"2020-{cell}"
        if table == "capture_event" and "layout" not in row:
            tally = {"marked", "examined", "recaptured"} & set(row)
            filled["layout"] = "history" if "history" in row else "tally" if tally else "fish"
        if table == "interview":
            filled.setdefault("party", line)
        yield {"source_file": f"{table}.csv", "source_line": line} | filled
