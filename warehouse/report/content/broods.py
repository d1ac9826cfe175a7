"""Ages over the years, brood tables and the spawner-recruit curve."""

from matplotlib.axes import Axes

from warehouse.report import drawing
from warehouse.report.content.age import by_total_age
from warehouse.report.content.common import BLANK, across, found, maybe, places
from warehouse.report.content.history import cell_if_public, period_name, periods, runs
from warehouse.report.rounding import count, span, year
from warehouse.report.rows import Row, Rows
from warehouse.report.season import Season
from warehouse.report.table import Column, noted
from warehouse.report.text import Markdown, sentence


def age_history_table(season: Season) -> Markdown | None:
    rows = season.history("annual_age", species=season.species, all_ages=True)
    rows = rows.where(lambda row: row.proportion is not None)
    years = sorted(rows.distinct("year"))
    if not years or years[0] == season.year:
        return None
    means = season.target("age_period")
    cells = rows.keyed("year", "age") | means.keyed("period", "age")
    fresh = rows.keyed("year", "freshwater_age") | means.keyed("period", "freshwater_age")
    lines = [Row(name=year(when), key=when, column="proportion") for when in years]
    for period in periods(means, years):
        lines.append(Row(name=f"Mean, {period_name(period)}", key=period.period, column="mean"))
        lines.append(Row(name="SE", key=period.period, column="se"))

    def by_freshwater(age: int, line: Row) -> object:
        if line.column == "se":
            return BLANK
        return found(fresh, (line.key, age), f"freshwater_{line.column}", 0)

    columns = [
        Column("Year", lambda line: line.name),
        *across(
            sorted(rows.distinct("age")),
            str,
            lambda age, line: found(cells, (line.key, age), line.column, 0),
            places(2),
            "Age class",
        ),
        *across(
            sorted(rows.distinct("freshwater_age")), str, by_freshwater, places(2), "Freshwater age"
        ),
    ]
    return season.table(
        "apx-age-history",
        f"Age composition (proportion) of the {season.species_name} escapement, {season.name}, "
        + span(years[0], years[-1]),
        lines,
        columns,
        views=["annual_age", "age_period"],
        total=lambda line: line.column == "mean",
    )


def _broods(season: Season) -> Rows:
    rows = season.target("brood_table").where(lambda row: row.spawners is not None)
    returned = season.target("brood_return").where(lambda row: row.returns is not None)
    traced = len(rows) > 1 and len(returned.distinct("return_year")) > 1
    return rows.by("brood_year") if traced else Rows()


def brood_table(season: Season) -> Markdown | None:
    if not (broods := _broods(season)):
        return None
    returns = season.target("brood_return").where(lambda row: row.returns is not None)
    returns = returns.where(lambda row: row.brood_year in broods.distinct("brood_year"))
    cells, with_harvest = returns.keyed("brood_year", "age"), broods[0].measure != "escapement"

    def public(value: object, rows: Rows) -> object:
        return (
            cell_if_public(season, value, rows.distinct("return_year")) if with_harvest else value
        )

    def at_age(age: str, row: Row) -> object:
        fish = found(cells, (row.brood_year, age), "returns")
        return public(fish, returns.where(brood_year=row.brood_year, age=age))

    def summed(name: str, row: Row) -> object:
        return public(row[name], returns.where(brood_year=row.brood_year))

    incomplete = "Incomplete: the returns at some ages are not known, or are still to come."
    doubtful = "Caution: The spawners or the returns rest on a year whose figures are in doubt."
    ages = by_total_age(returns.where(lambda row: row.returns).distinct("age"))
    columns = [
        Column(
            "Brood year",
            lambda row: noted(
                year(row.brood_year),
                None if row.complete else incomplete,
                doubtful if row.status == "caution" else None,
            ),
        ),
        maybe("Spawners", "spawners"),
        *across(ages, str, at_age, count, "Returns, by age class"),
        Column("Total", lambda row: summed("returns", row), count, optional=True),
        Column(
            "Per spawner", lambda row: summed("returns_per_spawner", row), places(2), optional=True
        ),
    ]
    measure = {
        "escapement": "the escapement alone",
        "terminal_run": "harvest and escapement",
        "total_run": "commercial harvest, terminal harvest and escapement",
    }[broods[0].measure]
    return season.table(
        "tbl-broods",
        f"Returns of {season.species_name} from each brood, {season.name}",
        broods,
        columns,
        notes=[sentence(f"Returns are of {measure}")],
        views=["brood_table", "brood_return"],
    )


def ricker(season: Season) -> Row | None:
    """The fitted curve, with S_MSY under the names that `stated` reads."""
    fit = season.target("stock_recruit").first()
    if fit is None or fit.s_msy is None:
        return None
    if fit.measure != "escapement" and runs(season).any("run_withheld"):
        return None  # its points and parameters would give the withheld harvest away
    limits = {"ci_low": fit.s_msy_ci_low, "ci_high": fit.s_msy_ci_high}
    return Row(fit, estimate=fit.s_msy, se=fit.s_msy_se, **limits)


def ricker_figure(season: Season, fit: Row) -> Markdown:
    import numpy

    broods = season.target("brood_table", complete=True).where(lambda row: row.spawners)

    def draw(axes: Axes) -> None:
        spawners = numpy.linspace(0, 1.1 * max(fit.s_msy, *(row.spawners for row in broods)), 80)
        curve = fit.alpha * spawners * numpy.exp(-fit.beta * spawners)
        x, y = [row.spawners for row in broods], [row.returns for row in broods]
        axes.plot(x, y, "o", color=drawing.INK, label="Complete broods")
        axes.plot(spawners, curve, color=drawing.INK, label="Ricker curve")
        axes.plot(spawners, spawners, ":", color="#6b767d", linewidth=1, label="Replacement")
        axes.axvline(fit.s_msy, color=drawing.ACCENT, linestyle="--", label="S_MSY")
        axes.set(xlabel="Spawners", xlim=(0, spawners[-1]))
        axes.xaxis.set_major_formatter(lambda value, _: str(count(value)))
        drawing.fish_axis(axes, "Returns")
        drawing.legend(axes)

    years = span(fit.first_brood_year, fit.last_brood_year)
    caption = (
        f"Returns against spawners for {season.species_name} broods of {years}, {season.name}."
    )
    caption += " Use the curve with caution." if fit.status == "caution" else ""
    alt = f"Scatter plot of {len(broods)} broods, with a Ricker curve and the replacement line."
    return season.figure("fig-ricker", caption, alt, draw)
