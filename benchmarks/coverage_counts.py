"""Sampled counts, tried on simulated towers. The rows go straight into the tables."""

from collections.abc import Callable, Iterator
from typing import Any

import duckdb
import numpy as np
import pandas as pd

from benchmarks.coverage_trials import Trial
from warehouse import schema
from warehouse.settings import Season
from warehouse.simulate import counts
from warehouse.simulate.stock import Run, generators, runs
from warehouse.store import build, models
from warehouse.store.graph import build_order

Design = Callable[[np.random.Generator, pd.DataFrame], pd.DataFrame]


def _in_shifts(rng: np.random.Generator, watches: pd.DataFrame) -> pd.DataFrame:
    """One shift is skipped on a third of the days."""
    skipped = np.repeat(rng.integers(0, 9, len(watches) // 24), 24)
    return watches.assign(shift=watches.hour // 8)[watches.hour // 8 != skipped]


def _part_days(rng: np.random.Generator, watches: pd.DataFrame) -> pd.DataFrame:
    """Nobody watches from midnight to six on a third of the days."""
    asleep = np.repeat(rng.random(len(watches) // 24) < 1 / 3, 24)
    return watches[~(asleep & (watches.hour < 6))]


DESIGNS: dict[str, Design] = {
    "`sampled_count`, every hour": lambda _, watches: watches,
    "`sampled_count`, every second hour": lambda _, watches: watches[watches.hour % 2 == 0],
    "`sampled_count`, part days": _part_days,
    "`sampled_count`, shifts missed": _in_shifts,
}
_INSERT = """
    insert into passage_count by name
    select
        * exclude (hour, clarity), make_time(hour, 0, 0) as start_time, clarity::varchar as clarity,
        true as net, 'sockeye' as species, 'adult' as stage, 1 as load_id,
        row_number() over () as row_id
    from watches
"""


def _warehouse() -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect()
    schema.migrate(connection)
    wanted = {"weir_caveat"}
    for node in reversed(build_order(models.product_models())):
        if node.model.name in wanted:
            wanted.update(node.reads)
    build.build(connection, [model for model in models.product_models() if model.name in wanted])
    return connection


def _try(
    connection: duckdb.DuckDBPyConnection, seasons: dict[str, tuple[Run, pd.DataFrame]]
) -> list[tuple[Any, ...]]:
    connection.execute("delete from season; delete from passage_count")
    for number, (site, (run, _)) in enumerate(seasons.items()):
        settings = {"finished": True, "passage": {"void_clarity": [counts.MURKY]}}
        season = Season.model_validate({"site": site, "year": run.year} | settings)
        connection.execute(
            "insert into season values ($1, $2, $1, 'sockeye', make_date($2, 1, 1), "
            "make_date($2, 12, 31), true, true, $3, null, null, null, 1, $4)",
            [site, run.year, season.model_dump_json(), number],
        )
    tables = [own.assign(site=site, year=run.year) for site, (run, own) in seasons.items()]
    connection.register("watches", pd.concat(tables))
    connection.execute(_INSERT)
    build.refresh(connection)
    return connection.execute(
        "select site, status_of(caveat), total, total - 1.959964 * se, total + 1.959964 * se "
        "from weir_season left join weir_caveat as caveat using (site, year, species) "
        "group by site, total, se"
    ).fetchall()


def count_trials(sites: int, years: range, seed: int, effort: float) -> Iterator[Trial]:
    """Each season stands alone, with no other years."""
    connection = _warehouse()
    for first in range(1, sites + 1, 10):
        towers = {}
        for number in range(first, min(first + 10, sites + 1)):
            nature, crew = generators(seed, number)
            for run in runs(nature, years):
                table = counts.tower(crew, run, effort).tables["passage_count"]
                towers[f"sim-{number}-{run.year}"] = (run, pd.DataFrame(table))
        for name, design in DESIGNS.items():
            seasons = {site: (run, design(crew, own)) for site, (run, own) in towers.items()}
            for site, *result in _try(connection, seasons):
                yield Trial(name, len(towers[site][0].escapement), *result)
