"""Timing whole processes against a baseline. Needs Linux or macOS, for peak memory."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

_MAXRSS_PER_MB = 1024 * 1024 if sys.platform == "darwin" else 1024
# A child's peak memory starts from its parent's, so a small process does the launching.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=sys.stderr, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float | None = None


@dataclass(frozen=True)
class Result:
    """`target` is the most that the work may take, as a multiple of its baseline."""

    work: str
    baseline: str
    cost: Cost
    baseline_cost: Cost
    target: float | None

    @property
    def ratio(self) -> float:
        return self.cost.seconds / self.baseline_cost.seconds


def python(*arguments: object) -> Cost:
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{arguments[:4]} failed:\n{done.stderr[-3000:]}")
    seconds, peak = map(float, done.stdout.split())
    return Cost(seconds, peak / _MAXRSS_PER_MB)


def weirhouse(*arguments: object) -> Cost:
    return python("-m", "warehouse", *arguments)


def in_process(work: Callable[[], object]) -> Cost:
    start = time.perf_counter()
    work()
    return Cost(time.perf_counter() - start)


def medians(runs: int, *works: Callable[[], Cost]) -> list[Cost]:
    """The median time and highest memory of each, taking turns so that drift falls on all alike."""
    rounds = [[work() for work in works] for _ in range(runs)]
    return [
        Cost(
            statistics.median(cost.seconds for cost in costs),
            max((cost.megabytes for cost in costs if cost.megabytes), default=None),
        )
        for costs in zip(*rounds, strict=True)
    ]
