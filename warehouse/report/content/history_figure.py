"""The chart of escapement and harvest over the years."""

from itertools import pairwise

from matplotlib.axes import Axes

from warehouse.report import drawing
from warehouse.report.content.history import has_withheld, runs
from warehouse.report.rounding import span
from warehouse.report.rows import Rows
from warehouse.report.season import Season
from warehouse.report.text import Markdown, capital, series


def _positions(years: list[int]) -> dict[int, int]:
    """Where each year goes on an axis from which long gaps are cut."""
    positions = {years[0]: 0}
    for earlier, later in pairwise(years):
        positions[later] = positions[earlier] + (later - earlier if later - earlier <= 15 else 2)
    return positions


def _draw_bars(axes: Axes, rows: Rows, at: dict[int, int]) -> None:
    known = rows.where(lambda row: row.escapement is not None)
    for minimum, label in ((False, "Escapement"), (True, "Part of the escapement")):
        if own := known.where(is_minimum=minimum):
            style = drawing.HATCHED if minimum else {"color": drawing.MID}
            axes.bar([at[r.year] for r in own], [r.escapement for r in own], label=label, **style)
    surveyed = rows.where(lambda row: row.onsite_harvest)
    reported = rows.where(lambda row: row.permit_harvest, onsite_harvest=None)
    for own, name, label, hatch in (
        (surveyed, "onsite_harvest", "On-site harvest", ""),
        (reported, "permit_harvest", "Harvest on permits", "...."),
    ):
        if own:
            x, below = [at[row.year] for row in own], [row.escapement or 0 for row in own]
            fish, face, edge = (
                [row[name] for row in own],
                "white" if hatch else drawing.PALE,
                drawing.MID,
            )
            axes.bar(x, fish, bottom=below, label=label, fc=face, ec=edge, lw=0.5, hatch=hatch)


def _intervals(season: Season, rows: Rows) -> list[tuple[int, float, float]]:
    """Each year's interval: its own, or that of the same figure among the year's methods."""
    methods = season.history("method_comparison", species=season.species, quantity="escapement")
    limits = []
    for row in rows:
        same = methods.where(lambda each: each.ci_high, year=row.year, estimate=row.escapement)
        known = [(row.escapement_ci_low, row.escapement_ci_high)]
        known += [(each.ci_low, each.ci_high) for each in same]
        limits += [(row.year, *pair) for pair in known if None not in pair][:1]
    return limits


def run_figure(season: Season) -> Markdown | None:
    rows = runs(season).where(
        lambda row: row.escapement is not None or row.onsite_harvest or row.permit_harvest
    )
    if len(rows) < 3:
        return None
    years = rows.distinct("year")
    at = _positions(years)
    goals = season.history("escapement_goal", species=season.species).where(lambda g: g.year in at)
    passed = rows.where(spawners_withheld=False).keyed("year")
    judged = season.history("goal_result", species=season.species)
    judged = judged.where(lambda row: row.year in passed and row.result)

    def draw(axes: Axes) -> None:
        _draw_bars(axes, rows, at)
        if intervals := _intervals(season, rows):
            bounded, low, high = zip(*intervals, strict=True)
            name = "95% CI"
            axes.vlines([at[when] for when in bounded], low, high, "black", lw=1.2, label=name)
        if limits := [
            (at[g.year], fish) for g in goals for fish in (g.goal_low, g.goal_high) if fish
        ]:
            x, fish = zip(*limits, strict=True)
            ends = [place - 0.5 for place in x], [place + 0.5 for place in x]
            axes.hlines(fish, *ends, color=drawing.ACCENT, linestyle=(0, (3, 1)), label="Goal")
        # The goal is for the fish that spawn, who may be fewer than the bar.
        if fewer := [(at[r.year], r.fish) for r in judged if r.fish != passed[r.year].escapement]:
            name = "Fish toward the goal"
            axes.plot(*zip(*fewer, strict=True), "D", ms=3.5, color=drawing.INK, label=name)
        ticks: list[int] = []
        for when in reversed(years):
            if not ticks or at[ticks[-1]] - at[when] > at[years[-1]] / 12:
                ticks.append(when)
        axes.set_xticks([at[when] for when in ticks], map(str, ticks))
        for earlier, later in pairwise(years):
            if at[later] - at[earlier] < later - earlier:
                axes.axvline(at[later] - 1, color="#8a949b", linewidth=0.8, linestyle=":")
        axes.margins(x=0.02)
        drawing.fish_axis(axes, "Fish")
        drawing.legend(axes, columns=5)

    taken = rows.any("onsite_harvest") or rows.any("permit_harvest")
    shown = series(["escapement"] * rows.any("escapement") + ["harvest"] * taken)
    caption = (
        f"{capital(shown)} of {season.species_name}, {season.name}, {span(years[0], years[-1])}."
    )
    caption += (
        " A dotted line marks a break in the years." if at[years[-1]] < years[-1] - years[0] else ""
    )
    if rows.any("escapement") and rows.where(escapement=None):
        caption += " A year with only a harvest has no estimate of its escapement."
    if has_withheld(season):
        caption += " A withheld harvest is not drawn."
    alt = (
        f"Bar chart of {shown} in {len(years)} years. The tables of earlier years give the figures."
    )
    return season.figure("fig-history", caption, alt, draw, 2.6)
