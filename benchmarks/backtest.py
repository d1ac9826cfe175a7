"""Back-test the in-season projection and the filling of missed days on three long weir series.

    python benchmarks/backtest.py FOLDER

FOLDER holds the files named in SERIES. Each trial is a site of its own in a warehouse in memory,
so every figure comes from the product's views.
"""

import sys
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from warehouse import schema
from warehouse.settings import Season
from warehouse.store import build, models

Rows = list[dict[str, Any]]

# Name: file, what a day with no row means, and the daily upstream passage.
SERIES = {
    "Situk sockeye": (
        "situk_weir_1988-2018.csv",
        "zero",
        """select strptime(date, '%m/%d/%Y')::date, count::double from file
        where species = 'Sockeye' and count_type in
            ('Counted live', 'Zero fish observed', 'Calculated value', 'Estimated live')""",
    ),
    "Hugh Smith coho": (
        "hugh_smith_coho_weir_1982-2019.csv",
        "zero",
        """select strptime("Obs Date", '%m/%d/%Y')::date, count::double from file""",
    ),
    "Klag sockeye": (
        "klag_daily_2001-2023.csv",
        "unknown",
        """select strptime(date || '-' || year, '%d-%b-%Y')::date, replace(count, ',', '')::double
        from file unpivot (count for year in (columns('^[0-9]{4}$')))""",
    ),
}

# Which years a trial may learn from.
EVERY_OTHER = "other.year != own.year"
EARLIER_ONLY = "other.year < own.year"
FIVE_BEFORE = "other.year between own.year - 5 and own.year - 1"

# Later than any real year, so that the year left out sees all the others as earlier.
TRIAL_YEAR = 2101


def open_series(folder: Path) -> DuckDBPyConnection:
    """An empty warehouse, and beside it a table `series` of the three weirs' daily counts."""
    connection = duckdb.connect()
    schema.migrate(connection)
    needed = [
        model
        for model in models.product_models()
        if model.path.startswith("sql/weir/") or model.name == "run_projection"
    ]
    build.build(connection, needed)
    connection.execute(
        "create table series (name varchar, settings json, date date, count double, "
        "year integer as (year(date)))"
    )
    for name, (file, absent_days, query) in SERIES.items():
        weir = {"absent_days": absent_days}
        settings = Season.model_validate({"site": "trial", "year": TRIAL_YEAR, "weir": weir})
        connection.execute(
            "insert into series with file as (from read_csv($file, all_varchar = true, "
            f"header = true, nullstr = ['', 'NA'])) select $name, $settings, * from ({query})",
            {"file": str(folder / file), "name": name, "settings": settings.model_dump_json()},
        )
    return connection


def projection_trials(connection: DuckDBPyConnection, learn_from: str, fewest: int = 3) -> Rows:
    """Error and coverage at 25%, 50% and 75% of the run, on the usual date and the year's own."""
    _stage(connection, learn_from)
    return _rows(
        connection,
        f"""
        with days as (
            select *, max(count_to_date) over (partition by site) as truth
            from run_projection where year = {TRIAL_YEAR} and earlier_years >= {fewest}
        ),
        checkpoints as (
            select days.*, clock, stage, projected / truth - 1 as error
            from days, unnest(['usual date', 'own date']) a(clock), unnest([25, 50, 75]) b(stage)
            where if(clock = 'own date', count_to_date / truth, mean_share) >= stage / 100
                or next_date is null
            qualify row_number() over (partition by site, clock, stage order by date) = 1
        )
        select
            split_part(site, ':', 1) as series, clock, stage,
            count(*) as years,
            count(projected) as projected,
            median(abs(error)) as median_error,
            avg(abs(error)) as mean_error,
            median(error) as median_bias,
            count(*) filter (
                where projected_low <= truth and truth <= coalesce(projected_high, truth)
            ) as covered,
            count(*) filter (where projected is not null and projected_high is null) as open_ended,
            covered / count(projected) as coverage
        from checkpoints group by all order by clock desc, series, stage
        """,
    )


def fill_trials(connection: DuckDBPyConnection) -> Rows:
    """Hide counted days, fill them, and see whether the 95% interval holds the real count."""
    cuts = {
        **{
            f"3 days from the usual {stage}% date": (stage, "between day and day + 2", "outages")
            for stage in (25, 50, 75)
        },
        "everything after the usual 90% date": (90, "> day", "tails"),
    }
    _stage(connection, EVERY_OTHER)
    connection.execute(
        f"""
        create or replace temp table whole as from weir_daily where year = {TRIAL_YEAR};
        create or replace temp table usual as from run_projection where year = {TRIAL_YEAR}
        """
    )
    results: Rows = []
    for hidden, (stage, days, fill) in cuts.items():
        connection.execute(
            f"""
            update season set settings = json_merge_patch(settings, {{'weir': {{
                'fill_outages': {fill == "outages"}, 'fill_tails': {fill == "tails"},
                'absent_days': 'zero'
            }}}}::json) where year = {TRIAL_YEAR};
            create or replace temp table cut as
                select site, min(date) as day from usual where mean_share >= {stage / 100}
                group by site;
            delete from weir_daily where year = {TRIAL_YEAR};
            insert into weir_daily
                select whole.* from whole join cut using (site) where not date {days};
            insert into weir_daily by name
                select site, year, species, stage, 'not_counted' as count_type, 2 as load_id,
                    day + i::integer as date, row_number() over () as row_id
                from (select distinct site, year, species, stage from whole)
                join cut using (site), range(3) r(i)
                where date {days}
            """
        )
        build.refresh(connection)
        results += _rows(
            connection,
            f"""
            select
                '{hidden}' as hidden, split_part(site, ':', 1) as series, count(*) as years,
                median(abs(estimate / truth - 1)) as median_error,
                avg((truth between ci_low and ci_high)::integer) as coverage
            from weir_expanded
            join (select site, sum(count) as truth from whole group by site) using (site)
            where year = {TRIAL_YEAR} group by all order by series
            """,
        )
    return results


def _stage(connection: DuckDBPyConnection, learn_from: str) -> None:
    connection.execute(
        f"""
        delete from weir_daily;
        delete from season;
        create or replace temp table trial as
            select
                own.name || ':' || own.year as site, other.settings, other.count,
                if(other.year = own.year, {TRIAL_YEAR}, other.year) as year,
                make_date(if(other.year = own.year, {TRIAL_YEAR}, other.year),
                    month(other.date), day(other.date)) as date
            from (select distinct name, year from series) as own
            join series as other on own.name = other.name
            where other.year = own.year or {learn_from};
        insert into weir_daily by name
            select * exclude (settings), 'salmon' as species, 'adult' as stage,
                'counted' as count_type, 1 as load_id, row_number() over () as row_id
            from trial;
        insert into season by name
            select distinct site, year, settings, site as name, 'salmon' as species,
                make_date(year, 1, 1) as start_date, make_date(year, 12, 31) as end_date,
                false as simulated, true as declared, 1 as load_id, 1 as row_id
            from trial
        """
    )


def _rows(connection: DuckDBPyConnection, query: str) -> Rows:
    cursor = connection.execute(query)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def _print(title: str, rows: Rows) -> None:
    print(f"\n{title}\n\n| " + " | ".join(rows[0]) + " |\n|" + " --- |" * len(rows[0]))
    for row in rows:
        cells = (f"{v:.0%}" if isinstance(v, float) else str(v) for v in row.values())
        print("| " + " | ".join(cells) + " |")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    connection = open_series(Path(sys.argv[1]))
    _print("Every other year", projection_trials(connection, EVERY_OTHER))
    _print("Earlier years only, 9 or more", projection_trials(connection, EARLIER_ONLY, 9))
    _print("The five years before", projection_trials(connection, FIVE_BEFORE, 5))
    _print("Missed days", fill_trials(connection))


if __name__ == "__main__":
    main()
