"""Bias and 95% interval coverage of every estimate, against a simulated truth.

Run as `python -m benchmarks.coverage`; it prints the tables of docs/simulation.md.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import click
import numpy as np

from benchmarks.coverage_counts import count_trials
from benchmarks.coverage_studies import study_trials
from benchmarks.coverage_trials import Trial, function_trials
from benchmarks.coverage_views import view_trials
from python_udfs.results import CAUTION, NOT_ESTIMABLE, OK
from warehouse.simulate import SAMPLING
from warehouse.simulate.stock import generators, runs

YEARS = range(2006, 2026)
FEWEST_RUNS = 30  # below which a share is not worth printing
HEADINGS = (
    "estimate",
    "sampling",
    "ok",
    "caution",
    "none",
    "bias",
    "covers, ok",
    "covers, caution",
)


def table(trials: Iterable[tuple[str, Trial]]) -> str:
    """A Markdown row for each estimate and sampling."""
    groups: defaultdict[str, defaultdict[str, list[Trial]]] = defaultdict(lambda: defaultdict(list))
    for sampling, trial in trials:
        groups[trial.name][sampling].append(trial)
    rows = [list(HEADINGS), ["---", "---", *["--:"] * (len(HEADINGS) - 2)]]
    for name, by_sampling in groups.items():
        for place, (sampling, group) in enumerate(by_sampling.items()):
            rows.append(["" if place else name, sampling, *summary(group)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def summary(trials: list[Trial]) -> list[str]:
    """The shares by status, the mean relative error of all estimates, and coverage by status."""
    by_status = [[t for t in trials if t.status == s] for s in (OK, CAUTION, NOT_ESTIMABLE)]
    errors = [t.estimate / t.truth - 1 for t in trials if t.estimate is not None]
    return [
        *(f"{len(group) / len(trials):.0%}" for group in by_status),
        f"{np.mean(errors):+.1%}" if errors else "",
        *map(_coverage, by_status[:2]),
    ]


def _coverage(trials: list[Trial]) -> str:
    if len(trials) < FEWEST_RUNS:
        return ""
    # An interval with no upper limit covers whatever is above its lower one.
    covered = [t.low is not None and t.low <= t.truth <= (t.high or np.inf) for t in trials]
    return f"{np.mean(covered):.1%}"


def _functions(sites: int, seed: int) -> Iterator[tuple[str, Trial]]:
    for number in range(1, sites + 1):
        nature, crew = generators(seed, number)
        for run in runs(nature, YEARS):
            for sampling, effort in SAMPLING.items():
                yield from ((sampling, trial) for trial in function_trials(crew, run, effort))


def _views(sites: int, seed: int) -> Iterator[tuple[str, Trial]]:
    for sampling, effort in SAMPLING.items():
        yield from ((sampling, trial) for trial in view_trials(sites, YEARS, seed, effort))


def _studies(sites: int, seed: int) -> Iterator[tuple[str, Trial]]:
    for sampling, effort in SAMPLING.items():
        yield from ((sampling, trial) for trial in study_trials(sites, YEARS, seed, effort))


def _counts(sites: int, seed: int) -> Iterator[tuple[str, Trial]]:
    for sampling, effort in SAMPLING.items():
        yield from ((sampling, trial) for trial in count_trials(sites, YEARS, seed, effort))


PARTS = {"functions": _functions, "views": _views, "studies": _studies, "counts": _counts}


@click.command(help=__doc__)
@click.option("--runs", "wanted", type=click.IntRange(1), default=1000, show_default=True)
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True)
@click.option("--only", type=click.Choice(list(PARTS)), help="Print just this table.")
def main(wanted: int, seed: int, only: str | None) -> None:
    """Print the tables."""
    sites = -(-wanted // len(YEARS))
    for part, trials in PARTS.items():
        if only in (None, part):
            click.echo(f"{part}: {sites * len(YEARS):,} runs, seed {seed}\n")
            click.echo(f"{table(trials(sites, seed))}\n")


if __name__ == "__main__":
    main()
