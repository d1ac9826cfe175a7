"""Season folders from a simulated run whose truth is known. See docs/simulation.md."""

from warehouse.simulate.command import COUNTS, DESIGNS, HARVESTS, SAMPLING, simulate

__all__ = ["COUNTS", "DESIGNS", "HARVESTS", "SAMPLING", "simulate"]
