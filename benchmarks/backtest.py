"""Back-test the in-season projection and the filling of missed days on three long weir series.

    python benchmarks/backtest.py FOLDER

FOLDER holds the files named in SERIES. They are loaded into a warehouse in memory, so every
projection and fill comes from the product's views.
"""

import json
import sys
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from warehouse import schema
from warehouse.settings import Season
from warehouse.store import build, models
from warehouse.store.graph import build_order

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

# A check on a fourth run, whose timing and size differ from the sockeye's at the same weir.
_FILE, _ABSENT, _QUERY = SERIES["Situk sockeye"]
OTHER_SERIES = {"Situk Chinook": (_FILE, _ABSENT, _QUERY.replace("Sockeye", "Chinook"))}

STAGES = [10, 25, 50, 75, 90]
DATES = {
    "Situk sockeye": ["06-22", "07-01", "07-15"],
    "Hugh Smith coho": ["09-01", "09-15", "10-01"],
    "Klag sockeye": ["07-25", "08-05", "08-15"],
}

# With these accepted, earlier_run drops a year only where other years show that it was cut short.
EDGES = ("started_late", "stopped_early")

# Later than any real year, so that the year left out sees all the others as earlier.
TRIAL_YEAR = 2101


def open_series(
    folder: Path, series: dict[str, tuple[str, str, str]] = SERIES
) -> DuckDBPyConnection:
    """An empty warehouse, and beside it a table `series` of the weirs' daily counts."""
    connection = duckdb.connect()
    schema.migrate(connection)
    connection.execute(
        "create table series (name varchar, settings json, date date, count double, "
        "year integer as (year(date)))"
    )
    for name, (file, absent_days, query) in series.items():
        weir = {"absent_days": absent_days}
        settings = Season.model_validate({"site": "trial", "year": TRIAL_YEAR, "weir": weir})
        connection.execute(
            "insert into series with file as (from read_csv($file, all_varchar = true, "
            f"header = true, nullstr = ['', 'NA'])) select $name, $settings, * from ({query})",
            {"file": str(folder / file), "name": name, "settings": settings.model_dump_json()},
        )
    return connection


def projection_trials(connection: DuckDBPyConnection, accept: tuple[str, ...] = ()) -> Rows:
    """Project each year from those before it, on the usual date of each stage and on fixed dates.

    Each rival is tried with all, the last ten and the last five of the years that the projection
    used, and is given at its best. `any_year` is the best with no earlier year left out.
    """
    _build(connection, "projection_fit")
    _stage(connection, "select name as site, settings, year, date, count from series")
    accepted = {"accept": [{"code": code, "reason": "A trial."} for code in accept]}
    connection.execute(
        "update season set settings = json_merge_patch(settings, ?)", [json.dumps(accepted)]
    )
    build.refresh(connection)
    dates = ", ".join(f"('{name}', '{day}')" for name, days in DATES.items() for day in days)
    return _rows(
        connection,
        f"""
        with days as (
            select *, max(count_to_date) over (partition by site, year) as truth from projection_fit
        ),
        checkpoints as (
            select days.*, stage || '%' as at_stage from days, unnest({STAGES}) s(stage)
            where mean_share >= stage / 100 or next_date is null
            qualify row_number() over (partition by site, year, stage order by date) = 1
            union all
            select days.*, day from days join (values {dates}) d(site, day) using (site)
            where strftime(date, '%m-%d') <= day
            qualify row_number() over (partition by site, year, day order by date desc) = 1
        ),
        trials as (from checkpoints where projected is not null),
        earlier as (
            select
                trials.site, trials.year, at_stage, count_to_date, truth, run.total, same_years,
                share_passed(run.shares, run.first_date, date, trials.year - run.year) as share,
                row_number() over (
                    partition by trials.site, trials.year, at_stage, same_years
                    order by run.year desc
                ) as back
            from trials
            join weir_span as run on trials.site = run.site and trials.year > run.year
            cross join unnest([true, false]) u(same_years)
            where not same_years or (trials.site, trials.year, run.year) in (
                select (site, year, earlier_year) from earlier_run
            )
        ),
        forecasts as (
            select
                site, at_stage, same_years, memory, truth,
                count_to_date / avg(share) as by_share,
                count_to_date + avg(total * (1 - share)) as by_rest,
                greatest(count_to_date, avg(total)) as by_total
            from earlier, unnest([5, 10, 1000]) m(memory) where back <= memory
            group by site, year, at_stage, same_years, memory, truth, count_to_date
        ),
        errors as (
            select site, at_stage, same_years, rival, avg(abs(forecast / truth - 1)) as error
            from forecasts unpivot (forecast for rival in (by_share, by_rest, by_total))
            group by site, at_stage, same_years, rival, memory
        ),
        rivals as (
            select
                site, at_stage,
                min(error) filter (same_years and rival = 'by_share') as count_over_share,
                min(error) filter (same_years and rival = 'by_rest') as count_plus_rest,
                min(error) filter (same_years and rival = 'by_total') as mean_total,
                min(error) filter (not same_years) as any_year
            from errors group by all
        ),
        own as (
            select
                site, at_stage, count(*) as years, avg(abs(projected / truth - 1)) as error,
                avg((truth between projected_low and projected_high)::integer) as coverage
            from trials group by all
        )
        select
            site as series, at_stage as stage, years, coverage, error,
            count_over_share, count_plus_rest, mean_total,
            error / least(count_over_share, count_plus_rest, mean_total) - 1 as over_best,
            any_year
        from own join rivals using (site, at_stage)
        order by series desc, stage like '%-%', stage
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
    _build(connection, "weir_expanded")
    # Each year is a site of its own, and learns from all the others.
    _stage(
        connection,
        f"""
        select
            own.name || ':' || own.year as site, other.settings, other.count,
            if(other.year = own.year, {TRIAL_YEAR}, other.year) as year,
            make_date(if(other.year = own.year, {TRIAL_YEAR}, other.year),
                month(other.date), day(other.date)) as date
        from (select distinct name, year from series) as own
        join series as other on own.name = other.name
        """,
    )
    build.refresh(connection)
    connection.execute(
        f"""
        create or replace temp table whole as from weir_daily where year = {TRIAL_YEAR};
        create or replace temp table usual as
            select site, date,
                avg(share_passed(shares, first_date, date, year - earlier_year)) as mean_share
            from (select distinct site, year, date from whole) join earlier_run using (site, year)
            group by site, date
        """
    )
    trials = connection.execute("select distinct site, year from whole").fetchall()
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
        build.refresh(connection, trials)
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


def _build(connection: DuckDBPyConnection, name: str) -> None:
    """Build one model and those that it reads, so that a refresh computes no more."""
    product = models.product_models()
    wanted = {name}
    for node in reversed(build_order(product)):
        if node.model.name in wanted:
            wanted.update(node.reads)
    build.drop(connection)
    build.build(connection, [model for model in product if model.name in wanted])


def _stage(connection: DuckDBPyConnection, counts: str) -> None:
    connection.execute(
        f"""
        delete from weir_daily;
        delete from season;
        create or replace temp table trial as {counts};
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
    folder = Path(sys.argv[1])
    connection = open_series(folder)
    _print("Projections", projection_trials(connection))
    _print(f"With {' and '.join(EDGES)} accepted", projection_trials(connection, EDGES))
    _print("Another species", projection_trials(open_series(folder, OTHER_SERIES)))
    _print("Missed days", fill_trials(connection))


if __name__ == "__main__":
    main()
