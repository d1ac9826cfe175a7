"""The stratified harvests and the weighted hatchery share, tried on simulated seasons in memory.

Run as `python -m benchmarks.coverage_shares`; it prints their rows of docs/simulation.md.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import click
import numpy as np

from benchmarks.coverage import YEARS, table
from benchmarks.coverage_trials import Trial
from tests.support import given, rows
from warehouse.simulate import SAMPLING, creel, samples
from warehouse.simulate.records import Records, Table
from warehouse.simulate.stock import generators, runs

_RENAMED = {"sockeye": "harvest"}
_FLAGS = {"yes": True, "no": False}


def seasons(sites: int, years: range, seed: int, effort: float) -> Iterator[Records]:
    """`sites` lakes for each harvest design, with a weir and a hatchery share that rises."""
    for number, design in enumerate(list(creel.SURVEYS) * sites, 1):
        nature, crew = generators(seed, number)
        for run in (samples.with_late_hatchery_fish(crew, r) for r in runs(nature, years)):
            survey, caught_on = creel.survey(crew, run, effort, design)
            identity = {"site": f"sim-{number}", "year": run.year}
            yield (
                Records({}, identity | {"finished": True}, {"design": design} | run.truth())
                | survey
                | samples.weir_count(run)
                | samples.otoliths_by_week(crew, run, effort, caught_on, at_weir=True)
            )


def share_trials(sites: int, years: range, seed: int, effort: float) -> Iterator[Trial]:
    """The harvest by each design, and the hatchery fish by each method."""
    tables: defaultdict[str, list[dict[str, Any]]] = defaultdict(list)
    truths = {}
    for records in seasons(sites, years, seed, effort):
        identity = {name: records.settings[name] for name in ("site", "year")}
        truths[tuple(identity.values())] = records.truth
        tables["seasons"].append(records.settings)
        for name, columns in records.tables.items():
            tables[name] += [row | identity for row in _rows(columns)]
    db = given(**tables)  # type: ignore[no-untyped-call]
    query = (
        "select site, year, status, estimate, ci_low, ci_high from harvest_estimate order by all"
    )
    for site, year, *result in db.execute(query).fetchall():
        truth = truths[site, year]
        yield Trial(f"harvest, {truth['design'].replace('_', ' ')}", truth["harvest"], *result)
    query = "from hatchery_contribution order by source desc, site, year"
    for found in rows(db, query):  # type: ignore[no-untyped-call]
        truth, source = truths[found["site"], found["year"]], found["source"]
        parts = ("harvest", "escapement") if source == "all" else (source,)
        fish = sum(truth[part] * truth[f"hatchery_share_of_{part}"] for part in parts)
        share, of = fish / sum(truth[part] for part in parts), "run" if source == "all" else source
        own = (found[name] for name in ("status", "proportion", "ci_low", "ci_high"))
        yield Trial(f"hatchery share of the {of}, weighted", share, *own)
        yield _normal(f"hatchery fish in the {of}", fish, found, "fish", "fish_se")
        if source == "all":
            name = "hatchery share of the run, pooled †"
            yield _normal(name, share, found, "pooled_proportion", "pooled_se")


def _normal(name: str, truth: float, found: dict[str, Any], column: str, se: str) -> Trial:
    """For a figure with no interval of its own: 1.96 SE either side."""
    estimate, margin = found[column], 1.96 * found[se]
    return Trial(name, truth, found["status"], estimate, estimate - margin, estimate + margin)


def _rows(columns: Table) -> Iterator[dict[str, Any]]:
    """A crew's table as the warehouse stores it."""
    names = [_RENAMED.get(name, name) for name in columns]
    for values in zip(*(c.tolist() for c in np.broadcast_arrays(*columns.values())), strict=True):
        yield {name: _FLAGS.get(value, value) for name, value in zip(names, values, strict=True)}


@click.command(help=__doc__)
@click.option("--runs", "wanted", type=click.IntRange(1), default=400, show_default=True)
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True)
def main(wanted: int, seed: int) -> None:
    """Print the table."""
    sites = -(-wanted // len(YEARS))
    click.echo(f"{sites * len(YEARS):,} runs of each harvest design, seed {seed}\n")
    trials = (
        (sampling, trial)
        for sampling, effort in SAMPLING.items()
        for trial in share_trials(sites, YEARS, seed, effort)
    )
    click.echo(table(trials))


if __name__ == "__main__":
    main()
