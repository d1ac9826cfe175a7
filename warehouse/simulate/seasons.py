"""The seasons of one simulated site: its runs, sampled by its crew."""

from collections.abc import Iterator

from warehouse.simulate import counts, creel, fishery, grounds, samples, two_sample
from warehouse.simulate.records import Records
from warehouse.simulate.stock import generators, runs

STUDIES = {
    "tags": two_sample.tags,
    "batch_marks": two_sample.batch_marks,
    "jolly_seber": grounds.jolly_seber,
    "two_day_trips": grounds.two_day_trips,
    "schnabel": grounds.schnabel,
}
_DESIGNS = STUDIES | {"tower": counts.tower, "trap": counts.trap}


def seasons(
    key: str,
    number: int,
    years: range,
    seed: int,
    design: str,
    effort: float,
    harvest: str | None = None,
) -> Iterator[Records]:
    """A site's records, year by year. Its runs are the same whatever the design and effort."""
    nature, crew = generators(seed, number)
    survey = fishery.one_stage if number % 2 else fishery.two_stage
    for run in runs(nature, years):
        identity = {"site": key, "year": run.year}
        settings = {
            "name": f"Simulated Lake {number}",
            "species": "sockeye",
            "simulated": True,
            "notes": [f"These records are simulated, with seed {seed}. No such fish existed."],
            "objective": [{"quantity": "harvest", "cv": 0.15}, {"quantity": "age", "cv": 0.10}],
            # The escapements that give about nine tenths of the greatest yield.
            "goal": [
                {
                    "low": _hundreds(0.35 / run.ricker_beta),
                    "high": _hundreds(0.72 / run.ricker_beta),
                }
            ],
        }
        study = _DESIGNS[design](crew, run, effort)
        at_weir = study.tables.keys() & {"weir_daily", "passage_count"}
        scales = samples.scales_at_weir if at_weir else samples.scales_on_grounds
        records = (
            Records({}, identity | settings, identity | {"design": design} | run.truth())
            | study
            | scales(crew, run, effort)
        )
        if harvest is None:
            yield records | samples.otoliths(crew, run, effort) | survey(crew, run, effort)
        else:
            interviews, caught_on = creel.survey(crew, run, effort, harvest)
            otoliths = samples.otoliths_by_week(crew, run, effort, caught_on, bool(at_weir))
            yield records | interviews | otoliths


def _hundreds(fish: float) -> int:
    return int(round(fish, -2))
