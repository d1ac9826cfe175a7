from pytest import approx

from benchmarks.coverage_shares import share_trials
from warehouse.simulate.creel import SURVEYS


def test_each_harvest_design_and_the_weighted_shares_find_the_simulated_truth():
    trials = [t for t in share_trials(1, range(2025, 2026), 0, 1.0) if "pooled" not in t.name]
    assert sum(trial.name.startswith("harvest") for trial in trials) == len(SURVEYS)
    for trial in trials:
        assert trial.status == "ok", trial
        assert trial.estimate == approx(trial.truth, abs=trial.high - trial.low), trial
