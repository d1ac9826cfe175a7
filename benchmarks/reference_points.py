"""How often the interval of S_MSY holds the truth: python -m benchmarks.reference_points"""

import math
from collections import Counter
from typing import NamedTuple

import click
import numpy as np
from scipy.optimize import brentq

from python_udfs.inputs import Array
from python_udfs.spawner_recruit import spawner_recruit
from warehouse.simulate import stock

BROODS = 40


class Stock(NamedTuple):
    s_msy: float
    spawners: Array
    returns: Array


def simulated(seed: int) -> Stock:
    """A simulated stock's true S_MSY, spawners and returns."""
    years = range(2000, 2000 + BROODS + int(stock.TOTAL_AGE.max()))
    spawners, returns = {}, Counter[int]()
    for run in stock.runs(np.random.default_rng(seed), years):
        spawners[run.year] = len(run.escapement)
        for fish in (run.escapement, run.harvest):
            for age, n in enumerate(np.bincount(stock.TOTAL_AGE[fish.age])):
                returns[run.year - age] += int(n)
    # The mean yield peaks where the slope of the mean curve is 1.
    alpha = stock.RICKER_ALPHA * math.exp(stock.RECRUITMENT_SD**2 / 2)
    s_msy = brentq(lambda x: alpha * (1 - x) * math.exp(-x) - 1, 0, 1) / run.ricker_beta
    series = (np.array([fish[year] for year in years[:BROODS]]) for fish in (spawners, returns))
    return Stock(s_msy, *series)


def summary(stocks: list[Stock], broods: int, ar1: bool) -> list[str]:
    """The shares that have a figure and that are ok, the median error, and the coverage."""
    errors, held, ok = [], [], 0
    for seed, (truth, spawners, returns) in enumerate(stocks):
        fit = spawner_recruit(spawners[:broods], returns[:broods], ar1, replicates=4000, seed=seed)
        if fit.s_msy and fit.ci_low and fit.ci_high:
            errors.append(fit.s_msy / truth - 1)
            held.append(fit.ci_low <= truth <= fit.ci_high)
            ok += fit.status == "ok"
    shares = f"{len(held) / len(stocks):.0%}", f"{ok / len(stocks):.0%}"
    return [*shares, f"{np.median(errors):+.1%}", f"{np.mean(held):.1%}"]


@click.command()
@click.option("--stocks", default=500, show_default=True, help="Stocks behind each row.")
def main(stocks: int) -> None:
    """Print a Markdown table, for short and long series."""
    every = [simulated(seed) for seed in range(stocks)]
    print("| broods | AR(1) | have a figure | `ok` | median error | coverage |")
    print("| --- " * 6 + "|")
    for broods, ar1 in ((10, False), (20, False), (BROODS, False), (BROODS, True)):
        cells = summary(every, broods, ar1)
        print(f"| {broods} | {'yes' if ar1 else 'no'} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
