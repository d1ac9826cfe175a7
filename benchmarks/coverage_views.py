"""The estimates that views make, tried on simulated seasons loaded into a warehouse."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import warehouse
from benchmarks.coverage_trials import Trial
from warehouse.simulate.records import append_csv
from warehouse.simulate.seasons import seasons

_TRUE_AGE = "list_filter(ages, lambda a: a.age = v.age)[1]"
_OWN = "v.status, v.estimate, v.ci_low, v.ci_high"


def _normal(estimate: str, se: str) -> str:
    """For a view with no status or interval of its own: 1.96 SE either side."""
    return f"'ok', v.{estimate}, v.{estimate} - 1.96 * v.{se}, v.{estimate} + 1.96 * v.{se}"


# The view, the rows of it to try, and a name, truth, status, estimate and limits for each.
QUERIES = (
    ("harvest_estimate", "true", f"'harvest, ' || v.design, t.harvest, {_OWN}"),
    (
        "escapement_estimate",
        "v.method = 'expanded'",
        f"'trips expanded to the lake', t.escapement, {_OWN}",
    ),
    (
        "age_composition",
        "v.sex = 'all' and v.age = '1.3'",
        "'share of age 1.3, ' || v.method || if(t.design != 'tags', ', random sample',"
        f" ', weekly quota' || if(v.method = 'pooled', ' †', '')), {_TRUE_AGE}.proportion,"
        f" {_normal('proportion', 'se')}",
    ),
    (
        "length_at_age",
        "v.sex = 'all' and v.age = '1.3' and t.design = 'tags'",
        f"'length at age 1.3, ' || v.method, {_TRUE_AGE}.mean_mm, {_normal('mean_mm', 'se_mm')}",
    ),
    (
        "hatchery_contribution",
        "v.source = 'escapement' and t.design = 'tags'",
        "'hatchery share of the escapement', t.hatchery_share_of_escapement,"
        f" {_normal('proportion', 'se')}",
    ),
)


def view_trials(sites: int, years: range, seed: int, effort: float) -> Iterator[Trial]:
    """`sites` lakes with a weir and a one-stage survey, and as many with trips and two stages."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        _write(folder, sites, years, seed, effort)
        warehouse.load(
            sorted(folder.glob("*.csv")), db=folder / "weirhouse.duckdb", species="sockeye"
        )
        with warehouse.connect(folder / "weirhouse.duckdb") as connection:
            connection.execute(
                "create temp table truth as from read_json(?)", [str(folder / "truth.json")]
            )
            for view, rows, columns in QUERIES:
                query = (
                    f"select {columns} from {view} v join truth t using (site, year) where {rows}"
                )
                yield from map(Trial._make, connection.execute(f"{query} order by all").fetchall())


def _write(folder: Path, sites: int, years: range, seed: int, effort: float) -> None:
    """One file for each table, which loads far faster than thousands of folders."""
    truths = []
    for number in range(1, 2 * sites + 1):
        site, design = f"sim-{number}", "tags" if number % 2 else "two_day_trips"
        for records in seasons(site, number, years, seed, design, effort):
            truths.append(records.truth)
            if design == "tags":
                del records.tables["capture_event"]  # only the weir's count is wanted of it
            for name, table in records.tables.items():
                append_csv(folder / f"{name}.csv", {"site": site} | table)
    (folder / "truth.json").write_text(json.dumps(truths), encoding="utf-8")
