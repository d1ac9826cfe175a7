"""How often a sound season is left `ok`, and how often an `ok` figure is badly wrong.

Run as `python -m benchmarks.trust`; it prints the tables of docs/simulation.md. Every season goes
through `load` as a site of its own, with no other years.
"""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import click
import numpy as np

import warehouse
from benchmarks.coverage_trials import Trial
from benchmarks.trust_seasons import SCENARIOS, Scenario
from warehouse.simulate.records import Records
from warehouse.simulate.stock import Run, generators, runs

YEAR = 2025
BADLY = 0.15
REPLICATES = 1000
_ESCAPEMENT = "select site, status, escapement, ci_low, ci_high from official_escapement"
_HARVEST = "select site, status, estimate, ci_low, ci_high from harvest_estimate"
_AGE = """
    select site, status, proportion, proportion - 1.96 * se, proportion + 1.96 * se
    from age_composition where method = 'weighted' and sex = 'all' and age = '1.3'
"""
Results = list[tuple[Scenario, list[Trial]]]


def _figure(design: str, run: Run) -> tuple[str, float]:
    """The query for a design's headline figure, and its true value."""
    if design == "ages":
        return _AGE, run.truth()["ages"][1]["proportion"]
    if design.startswith("harvest"):
        return _HARVEST, len(run.harvest)
    return _ESCAPEMENT, len(run.escapement)


def trials(scenarios: Sequence[Scenario], seasons: int, seed: int) -> Results:
    """Each scenario is tried on the same runs."""
    wanted: dict[str, tuple[Scenario, str, float]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for number in range(seasons):
            nature, crew = generators(seed, number)
            (run,) = runs(nature, range(YEAR, YEAR + 1))
            for scenario in scenarios:
                site = f"sim-{len(wanted)}"
                wanted[site] = (scenario, *_figure(scenario.design, run))
                about = {"site": site, "year": YEAR, "simulated": True, "replicates": REPLICATES}
                (Records({}, about) | scenario.make(crew, run)).write(folder / "seasons" / site)
        warehouse.load(folder / "seasons", db=folder / "weirhouse.duckdb")
        with warehouse.connect(folder / "weirhouse.duckdb") as connection:
            found = {
                (query, site): figures
                for query in {query for _, query, _ in wanted.values()}
                for site, *figures in connection.execute(query).fetchall()
            }
    return [
        (
            scenario,
            [
                Trial(scenario.name, truth, *found[query, site])
                for site, (own, query, truth) in wanted.items()
                if own is scenario
            ],
        )
        for scenario in scenarios
    ]


def misleads(trial: Trial) -> bool:
    """Over 15% wrong, with the truth outside the interval. A count has no interval."""
    assert trial.estimate is not None
    covered = trial.low is not None and trial.low <= trial.truth <= (trial.high or np.inf)
    return abs(trial.estimate / trial.truth - 1) > BADLY and not covered


def rates(sound: Sequence[Trial], every: Sequence[Trial]) -> list[str]:
    """The share of `sound` left ok, and the share of the ok figures in `every` that mislead."""
    trusted = [trial for trial in every if trial.status == "ok"]
    return [
        f"{np.mean([trial.status == 'ok' for trial in sound]):.0%}",
        f"{np.mean(list(map(misleads, trusted))):.1%} of {len(trusted)}" if trusted else "none ok",
    ]


def _by_design(results: Results) -> Iterator[list[str]]:
    for design in dict.fromkeys(scenario.design for scenario, _ in results):
        own = [(s.kind, trial) for s, group in results if s.design == design for trial in group]
        sound = [trial for kind, trial in own if kind == "sound"]
        yield [design, *rates(sound, [trial for kind, trial in own if kind != "traceless"])]


def _by_scenario(results: Results) -> Iterator[list[str]]:
    for scenario, group in results:
        name = scenario.name + {"sound": "", "broken": " †", "traceless": " ‡"}[scenario.kind]
        errors = [t.estimate / t.truth - 1 for t in group if t.estimate is not None]
        yield [scenario.design, name, f"{np.mean(errors):+.0%}", *rates(group, group)]


def _table(heads: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])


@click.command(help=__doc__)
@click.option("--runs", "seasons", type=click.IntRange(1), default=100, show_default=True)
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True)
@click.option("--only", multiple=True, help="Try just the designs that begin with this.")
def main(seasons: int, seed: int, only: tuple[str, ...]) -> None:
    """Print the tables."""
    results: Results = []
    for design in dict.fromkeys(s.design for s in SCENARIOS if s.design.startswith(only or "")):
        results += trials([s for s in SCENARIOS if s.design == design], seasons, seed)
    wrong = "`ok` and badly wrong"
    click.echo(_table(["design", "sound and left `ok`", wrong], _by_design(results)) + "\n")
    click.echo(_table(["design", "season", "bias", "`ok`", wrong], _by_scenario(results)))


if __name__ == "__main__":
    main()
