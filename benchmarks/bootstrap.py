"""The Jolly-Seber bootstrap through SQL, against resampling fish by fish with pandas."""

import csv
import sys
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from benchmarks.measure import Result, in_process, medians, python
from python_udfs import registry
from warehouse import resources

REPLICATES = 1000
QUERY = "select jolly_seber(?, ?, replicates := ?, seed := ?).se"


def inlet_creek() -> tuple[list[str], list[int]]:
    rows: list[dict[str, str]] = []
    for path in (resources.folder("examples") / "klawock-2008").glob("capture_event*.csv"):
        with path.open(encoding="utf-8") as file:
            rows += [row for row in csv.DictReader(file) if row["study"] == "inlet"]
    return [row["history"] for row in rows], [int(row["n_fish"]) for row in rows]


def one_estimate(fish: pd.DataFrame) -> float:
    """The Jolly-Seber total from a frame of fish by events, as an analyst's script would get it."""
    before = fish.cumsum(axis=1) - fish > 0
    after = fish.iloc[:, ::-1].cumsum(axis=1).iloc[:, ::-1] - fish > 0
    caught = fish == 1
    n, m, r = caught.sum(), (caught & before).sum(), (caught & after).sum()
    z = (~caught & before & after).sum()
    marked = m + (n + 1) * z / (r + 1)
    alive = (n + 1) * marked / (m + 1)
    survival = marked.shift(-1) / (marked - m + n)
    entries = alive.shift(-1) - survival * alive
    entries.iloc[0] = alive.iloc[1]
    return float((entries * np.log(survival) / (survival - 1)).iloc[:-2].sum())


def with_pandas(fish: pd.DataFrame) -> float:
    generator = np.random.default_rng(1)
    draws = (fish.sample(frac=1, replace=True, random_state=generator) for _ in range(REPLICATES))
    with np.errstate(all="ignore"):
        return float(pd.Series([one_estimate(draw) for draw in draws]).std())


def connected() -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect()
    registry.register(connection, {"jolly_seber"})
    return connection


def bootstrap(_: Path, runs: int) -> Iterator[Result]:
    histories, counts = inlet_creek()
    fish = pd.DataFrame(np.repeat([[int(digit) for digit in h] for h in histories], counts, axis=0))
    connection, seeds = connected(), count()
    ((estimate,),) = connection.execute(
        "select jolly_seber(?, ?).estimate", [histories, counts]
    ).fetchall()
    assert abs(one_estimate(fish) - estimate) < 1e-6, "the baseline must do the same work"

    def through_sql() -> object:
        # A new seed each time, since results are remembered.
        return connection.execute(QUERY, [histories, counts, REPLICATES, next(seeds)]).fetchall()

    ours, theirs = medians(
        runs, lambda: in_process(through_sql), lambda: in_process(lambda: with_pandas(fish))
    )
    yield Result("Jolly-Seber, 1,000 replicates", "pandas, one at a time", ours, theirs, 0.01)
    few, many = (python("-m", __name__, replicates) for replicates in (REPLICATES, 100_000))
    yield Result("a process with 100,000 replicates", "one with 1,000", many, few, None)


if __name__ == "__main__":
    connected().execute(QUERY, [*inlet_creek(), int(sys.argv[1]), 1]).fetchall()
