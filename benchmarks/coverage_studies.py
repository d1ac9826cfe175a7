"""The estimates that views put together from a study's parts, tried on simulated seasons."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import warehouse
from benchmarks.coverage_trials import REPLICATES, Trial, histories
from warehouse.simulate import grounds, two_sample
from warehouse.simulate.records import Records, Table, stacked
from warehouse.simulate.stock import Run, generators, runs

FIRST_STREAM = 0.6  # of the spawners; the rest use the second
STUDIES = [
    {"name": "tags", "design": "two_sample"},
    {"name": "first", "design": "jolly_seber", "covers": "stream"},
    {"name": "second", "design": "jolly_seber", "covers": "stream"},
]
NAMES = {
    "tags": "`petersen` after tag loss",
    "all streams": "`sum` of two Jolly-Seber streams",
    "popan": "the same streams by POPAN",
}


def study_trials(sites: int, years: range, seed: int, effort: float) -> Iterator[Trial]:
    """Each run is tagged evenly on its way in, and then studied in each of its two streams."""
    truth = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for number in range(1, sites + 1):
            nature, crew = generators(seed, number)
            for run in runs(nature, years):
                site = f"sim-{number}"
                truth[site, run.year] = len(run.escapement)
                captures = stacked(*_tags(crew, run, effort), *_streams(crew, run, effort))
                settings = {"site": site, "year": run.year, "simulated": True, "study": STUDIES}
                settings |= {"replicates": REPLICATES, "seed": int(crew.integers(2**31))}
                Records({"capture_event": captures}, settings).write(folder / f"{site}-{run.year}")
        warehouse.load(sorted(folder.iterdir()), db=folder / "weirhouse.duckdb")
        with warehouse.connect(folder / "weirhouse.duckdb") as connection:
            results = connection.execute(
                "select study, site, year, status, estimate, ci_low, ci_high "
                "from escapement_estimate where method in ('petersen', 'sum') union all "
                "select 'popan', site, year, coalesce(popan_status, 'not_estimable'), "
                "popan_estimate, popan_estimate - 1.96 * popan_se, "
                "popan_estimate + 1.96 * popan_se from stream_sum order by all"
            ).fetchall()
    for study, site, year, *result in results:
        yield Trial(NAMES[study], truth[site, year], *result)


def _tags(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Table]:
    study = two_sample.mark_and_recover(rng, run, effort, two_sample.EVEN_MARKING)
    found = int((study.marked & study.examined).sum())
    lost = rng.binomial(found, two_sample.TAG_LOSS)
    for counts in (
        {"marked": study.marked.sum()},
        {"examined": study.examined.sum(), "recaptured": found - lost},
        {"tag_lost": "yes", "recaptured": lost},
    ):
        yield {"study": ["tags"], "layout": "tally"} | counts


def _streams(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Table]:
    first = round(FIRST_STREAM * len(run.escapement))
    for name, fish in (("first", first), ("second", len(run.escapement) - first)):
        digits, counts = histories(rng, grounds.spawners(rng, fish, life_cv=1), effort)
        caught = [i for i, history in enumerate(digits) if int(history)]
        yield {
            "study": name,
            "layout": "history",
            "history": np.array(digits)[caught],
            "n_fish": np.array(counts)[caught],
        }
