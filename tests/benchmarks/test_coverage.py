import numpy as np

from benchmarks.coverage import summary
from benchmarks.coverage_studies import study_trials
from benchmarks.coverage_trials import Trial, function_trials
from benchmarks.coverage_views import view_trials
from warehouse import resources
from warehouse.simulate.stock import runs


def test_summary_by_hand():
    trials = (
        [Trial("x", 100, "ok", 110, 90, 130)] * 30
        + [Trial("x", 100, "ok", 130, 101, 160)] * 10
        + [Trial("x", 100, "caution", 100, 90, None)] * 35
        + [Trial("x", 100, "not_estimable", None, None, None)] * 25
    )
    assert summary(trials) == ["40%", "35%", "25%", "+8.0%", "75.0%", "100.0%"]


def test_the_manual_has_a_row_for_every_estimate_tried():
    rng = np.random.default_rng(0)
    (run,) = runs(rng, range(2025, 2026))
    trials = [*function_trials(rng, run, 1.0), *view_trials(1, range(2025, 2026), 0, 1.0)]
    trials += study_trials(1, range(2025, 2026), 0, 1.0)
    page = (resources.folder("sql").parent / "docs" / "simulation.md").read_text(encoding="utf-8")
    assert [trial.name for trial in trials if f"| {trial.name} | rich |" not in page] == []
