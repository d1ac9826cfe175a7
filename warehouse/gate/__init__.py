"""The gate: judges a batch's rows before any of them is stored."""

from pathlib import Path

from warehouse.batch import Batch
from warehouse.gate import repeats
from warehouse.gate.checks import run_checks
from warehouse.gate.constraints import check_constraints, table_constraints
from warehouse.gate.outcome import Verdict, verdict
from warehouse.gate.suites import run_suites
from warehouse.gate.tidy import drop_doubted_ages, drop_echoes, drop_other_years, place_settings
from warehouse.gate.validation import warm_up
from warehouse.gate.waivers import apply_waivers

__all__ = ["Verdict", "judge", "run_suites", "verdict", "warm_up"]


def judge(batch: Batch, project: Path) -> Verdict:
    """Run the product's checks and suites, and those of `project`, and apply the waivers."""
    # The SQL goes first, while Great Expectations may still be warming up.
    run_checks(batch, project)
    constraints = table_constraints()
    run_suites(batch, project)
    check_constraints(batch, constraints)
    drop_echoes(batch)
    repeats.drop_echoes(batch)
    drop_doubted_ages(batch)
    place_settings(batch)
    apply_waivers(batch)
    drop_other_years(batch)
    return verdict(batch)
