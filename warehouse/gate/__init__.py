"""The gate: judges a batch's rows before any of them is stored."""

from warehouse.gate.checks import run_checks
from warehouse.gate.outcome import Verdict, verdict
from warehouse.gate.suites import run_suites

__all__ = ["Verdict", "run_checks", "run_suites", "verdict"]
