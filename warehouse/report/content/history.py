"""Runs and harvests over the years, up to the report's. Harvests come from report.public_run."""

from collections.abc import Callable, Iterable
from typing import Any

from matplotlib.axes import Axes

from warehouse.report import drawing
from warehouse.report.content.common import (
    BLANK,
    ci,
    maybe,
    method_name,
    places,
    revealing,
    withheld,
)
from warehouse.report.rounding import count, days, estimate, percent, span, year
from warehouse.report.rows import Row, Rows
from warehouse.report.season import Season
from warehouse.report.table import Column, noted, status_note
from warehouse.report.text import Markdown, capital, sentence, series

# The flag of report.public_run that hides each quantity.
_HIDDEN_BY = {
    "onsite_harvest": "survey_withheld",
    "permit_harvest": "permits_withheld",
    "harvest_per_permit": "permits_withheld",
    "terminal_run": "run_withheld",
    "harvest_rate": "run_withheld",
}


def runs(season: Season) -> Rows:
    """The target species' years, oldest first."""
    return season.history("report.public_run", species=season.species).by("year")


def cell_if_public(
    season: Season, value: object, years: Iterable[int], flag: str = "run_withheld"
) -> object:
    """A figure made from some years' runs, unless that would reveal a withheld harvest."""
    hidden = set(runs(season).where(lambda row: row[flag]).distinct("year"))
    return revealing(season) if value is not None and hidden.intersection(years) else value


def periods(rows: Rows, years: list[int]) -> list[Row]:
    """A row for each period that holds a different set of two or more of these years."""
    chosen: dict[tuple[int, ...], Row] = {}
    named_first = sorted(rows.keyed("period").values(), key=lambda row: "previous" in row.period)
    for row in named_first:
        within = tuple(when for when in years if row.first_year <= when <= row.last_year)
        if len(within) > 1:
            chosen.setdefault(within, Row(period=row.period, years=within))
    return sorted(chosen.values(), key=lambda row: (len(row.years) == len(years), row.years))


def period_name(row: Row) -> str:
    """The years of a period, after the name that the author gave it."""
    years = span(row.years[0], row.years[-1])
    plain = row.period in ("all years", "previous 10 years") or row.period[:1].isdigit()
    return years if plain else f"{row.period} ({years})"


def _years_table(
    season: Season,
    label: str,
    caption: str,
    rows: Rows,
    quantities: dict[str, tuple[str, Callable[[Any], object]]],
    before: list[Column],
    statistics: tuple[str, ...] = ("mean",),
) -> Markdown:
    """A line a year, and then the statistics of each period."""
    means = season.target("run_period")
    index, every = means.keyed("period", "quantity"), runs(season).distinct("year")
    footnotes = season.history("annual_note", species=season.species, kind="footnote")

    def cell(name: str, row: Row) -> object:
        flag = _HIDDEN_BY.get(name)
        if "period" in row:
            if (mean := index.get((row.period, name))) is None:
                return None
            within = [when for when in every if mean.first_year <= when <= mean.last_year]
            value = mean[row.statistic]
            return cell_if_public(season, value, within, flag) if flag else value
        if flag and row[flag]:
            return revealing(season) if flag == "run_withheld" else withheld(season)
        if name == "escapement":
            doubt = row.is_minimum or "escapement carries" in (row.note or "")
            note = status_note("caution", row.note) if doubt else None
            return noted(estimate(row.escapement, row.escapement_se), note)
        if name == "terminal_run":
            note = status_note(row.status, row.note) if row.status == "caution" else None
            return noted(estimate(row.terminal_run, row.terminal_run_se), note)
        return estimate(row[name], row.harvest_se) if name == "onsite_harvest" else row[name]

    def stub(row: Row) -> object:
        if "period" in row:
            return f"{capital(row.statistic)}, {period_name(row)}"
        notes = footnotes.where(year=row.year) if label == "tbl-history" else Rows()
        return noted(year(row.year), *map(sentence, notes.distinct("note")))

    years = rows.distinct("year")
    summary = [Row(p, statistic=s) for p in periods(means, years) for s in statistics]
    columns = [
        Column(heading, lambda row, name=name: cell(name, row), show)  # type: ignore[misc]
        for name, (heading, show) in quantities.items()
        if any(row[name] is not None or row.get(_HIDDEN_BY.get(name, "")) for row in rows)
    ]
    cited = dict.fromkeys(part for text in rows.distinct("citation") for part in text.split("; "))
    return season.table(
        label,
        f"{caption}, {season.name}, {span(years[0], years[-1])}",
        [*rows, *summary],
        [Column("Year", stub), *before, *columns],
        notes=[f"Published figures are from {'; '.join(cited)}." if cited else None],
        views=["report.public_run", *(["run_period"] if summary else [])],
        total=lambda row: "period" in row,
    )


def _with_runs(season: Season) -> Rows:
    rows = runs(season).where(
        lambda row: (
            row.escapement is not None or row.onsite_harvest is not None or row.survey_withheld
        )
    )
    return rows if rows.where(lambda row: row.year < season.year) else Rows()


def run_table(season: Season) -> Markdown | None:
    if not (rows := _with_runs(season)):
        return None

    def method(row: Row) -> str | None:
        if "period" in row:
            return BLANK
        return row.escapement_method and capital(method_name(row.escapement_method))

    def origin(row: Row) -> str | None:
        return (
            BLANK if "period" in row else row.escapement_origin and capital(row.escapement_origin)
        )

    quantities = {
        "escapement": ("Escapement", count),
        "onsite_harvest": ("On-site harvest", count),
        "permit_harvest": ("Harvest on permits", count),
        "terminal_run": ("Terminal run", count),
        "harvest_rate": ("Harvest rate", lambda rate: percent(rate, 0)),
    }
    before = [Column("Method", method, optional=True)]
    before += [Column("Origin", origin)] if len(rows.distinct("escapement_origin")) > 1 else []
    caption = f"Escapement, harvest and terminal run of {season.species_name}"
    return _years_table(
        season, "tbl-history", caption, rows, quantities, before, ("mean", "median")
    )  # type: ignore[arg-type]


def permit_table(season: Season) -> Markdown | None:
    """Unless the table of runs has already said all that is known of permits."""
    rows = runs(season).where(lambda row: row.permit_harvest is not None or row.permits_withheld)
    told = set(_with_runs(season).distinct("year"))
    if not rows or (not rows.any("permits") and told.issuperset(rows.distinct("year"))):
        return None
    quantities = {
        "permits": ("Permits", count),
        "permit_harvest": ("Harvest reported", count),
        "harvest_per_permit": ("Fish per permit", count),
    }
    caption = f"Harvest of {season.species_name} reported on permits"
    return _years_table(season, "apx-permits", caption, rows, quantities, [])  # type: ignore[arg-type]


def commercial_table(season: Season) -> Markdown | None:
    if not (rows := runs(season).where(lambda row: row.commercial_harvest is not None)):
        return None
    caption = f"Commercial harvest of {season.species_name}"
    quantities = {"commercial_harvest": ("Fish", count)}
    return _years_table(season, "apx-commercial", caption, rows, quantities, [], ("mean", "median"))  # type: ignore[arg-type]


def rank_sentence(season: Season) -> str | None:
    run = season.target("report.public_run").first()
    if run is None or not run.escapement_rank or run.escapement_years < 3:
        return None
    mean = season.target("run_period").first(period="all years", quantity="escapement")
    words = f"The escapement ranks {run.escapement_rank} of the {run.escapement_years} on record"
    return f"{words}, counting from the largest" + (
        f"; their median is {count(mean.median)}." if mean else "."
    )


def methods_table(season: Season) -> Markdown | None:
    every = season.history("method_comparison", species=season.species, quantity="escapement")
    field = set(every.where(origin="field records").distinct("year"))
    # Where there are field records, a publication only repeats them.
    rows = every.where(lambda row: row.origin == "field records" or row.year not in field)
    if not any(
        len(rows.where(year=when)) > 1 for when in rows.distinct("year") if when < season.year
    ):
        return None
    first = min(when for when in rows.distinct("year") if len(rows.where(year=when)) > 1)
    rows = rows.where(lambda row: row.year >= first).by("year", "method")
    leading = {id(rows.first(year=when)) for when in rows.distinct("year")}

    def fish(row: Row) -> object:
        doubt = "Caution: See that year's estimates." if row.status == "caution" else None
        return noted(estimate(row.estimate, row.cv and row.cv * row.estimate), doubt)

    columns = [
        Column("Year", lambda row: year(row.year) if id(row) in leading else BLANK),
        Column("Method", lambda row: capital(method_name(row.method, row.study))),
        Column("Estimate", fish),
        Column(
            "95% CI", lambda row: ci(Row(row, se=row.cv and row.cv * row.estimate)), optional=True
        ),
        maybe("CV", "cv", lambda cv: percent(cv, 0)),
        Column(
            "Ratio",
            "ratio",
            places(2),
            note="To the weir count, or else to the official escapement.",
        ),
    ]
    caption = f"Escapement of {season.species_name} by each method, {season.name}"
    return season.table("tbl-methods", caption, rows, columns)


def actions_table(season: Season) -> Markdown | None:
    rows = season.history("annual_note", species=season.species, kind="management_action")
    if not rows:
        return None
    columns = [
        Column("Year", "year"),
        Column("Dates", lambda row: days(row.start_date, row.end_date), optional=True),
        maybe("Kind", "method", capital),
        Column("Action", "note"),
    ]
    cited = series(rows.distinct("citation"))
    rows = rows.by("year", "start_date", "source_line")
    caption = f"Management actions, {season.name}"
    return season.table("apx-actions", caption, rows, columns, notes=[cited and f"From {cited}."])


def _positions(years: list[int]) -> dict[int, int]:
    """Where each year goes on an axis from which long gaps are cut."""
    positions = {years[0]: 0}
    for earlier, later in zip(years, years[1:], strict=False):
        positions[later] = positions[earlier] + (later - earlier if later - earlier <= 15 else 2)
    return positions


def _draw_bars(axes: Axes, rows: Rows, at: dict[int, int]) -> None:
    known = rows.where(lambda row: row.escapement is not None)
    for minimum, label in ((False, "Escapement"), (True, "Part of the escapement")):
        if own := known.where(is_minimum=minimum):
            style = drawing.HATCHED if minimum else {"color": drawing.MID}
            axes.bar([at[r.year] for r in own], [r.escapement for r in own], label=label, **style)
    if taken := rows.where(lambda row: row.harvest):
        axes.bar(
            [at[row.year] for row in taken],
            [row.harvest for row in taken],
            bottom=[row.escapement or 0 for row in taken],
            color=drawing.PALE,
            label="Harvest",
        )
    if bounded := known.where(
        lambda row: None not in (row.escapement_ci_low, row.escapement_ci_high)
    ):
        axes.vlines(
            [at[row.year] for row in bounded],
            [row.escapement_ci_low for row in bounded],
            [row.escapement_ci_high for row in bounded],
            color="black",
            linewidth=1.2,
            label="95% CI of escapement",
        )


def run_figure(season: Season) -> Markdown | None:
    rows = runs(season).where(lambda row: row.escapement is not None or row.harvest)
    if len(rows) < 3:
        return None
    years = rows.distinct("year")
    at = _positions(years)
    goals = season.history("escapement_goal", species=season.species).where(lambda g: g.year in at)

    def draw(axes: Axes) -> None:
        _draw_bars(axes, rows, at)
        if limits := [
            (at[g.year], fish) for g in goals for fish in (g.goal_low, g.goal_high) if fish
        ]:
            x, fish = zip(*limits, strict=True)
            ends = [place - 0.5 for place in x], [place + 0.5 for place in x]
            axes.hlines(fish, *ends, color=drawing.ACCENT, linestyle=(0, (3, 1)), label="Goal")
        ticks: list[int] = []
        for when in reversed(years):
            if not ticks or at[ticks[-1]] - at[when] > at[years[-1]] / 12:
                ticks.append(when)
        axes.set_xticks([at[when] for when in ticks], map(str, ticks))
        for earlier, later in zip(years, years[1:], strict=False):
            if at[later] - at[earlier] < later - earlier:
                axes.axvline(at[later] - 1, color="#8a949b", linewidth=0.8, linestyle=":")
        axes.margins(x=0.02)
        drawing.fish_axis(axes, "Fish")
        drawing.legend(axes)

    shown = series(name for name in ("escapement", "harvest") if rows.any(name))
    caption = (
        f"{capital(shown)} of {season.species_name}, {season.name}, {span(years[0], years[-1])}."
    )
    caption += (
        " A dotted line marks a break in the years." if at[years[-1]] < years[-1] - years[0] else ""
    )
    alt = (
        f"Bar chart of {shown} in {len(years)} years. The tables of earlier years give the figures."
    )
    return season.figure("fig-history", caption, alt, draw)
