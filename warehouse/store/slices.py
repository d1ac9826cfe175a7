"""Which stored rows a batch replaces, and which it leaves.

Those functions that read stored rows expect the warehouse to be attached to the batch's connection.
"""

from warehouse import schema
from warehouse.batch import Batch
from warehouse.quoting import literal
from warehouse.store.build import within

_WITHOUT_SPECIES = ("season", "fishery_day", "water_daily")
_ROWS = f"* exclude ({', '.join(schema.STORE_COLUMNS)})"


def note_seasons(batch: Batch) -> None:
    """List the seasons that the batch has rows for, in `memory.main.touched`."""
    every = " union ".join(
        f"select site, year from memory.staged.{t}" for t in schema.RECORD_TABLES
    )
    batch.connection.execute(
        f"create table memory.main.touched as from ({every}) "
        "where site is not null and year is not null;"
        "create table memory.main.loaded_season as select site, year, declared "
        "from memory.staged.season"
    )


def touched(batch: Batch) -> list[tuple[str, int]]:
    return batch.connection.execute("from memory.main.touched order by all").fetchall()


def last_change(batch: Batch) -> int:
    """The number of the latest load or undo at any of the batch's sites."""
    ((number,),) = batch.connection.execute(
        "select coalesce(max(load_id), 0) from warehouse.meta.load_slice "
        "where site in (select site from memory.main.touched)"
    ).fetchall()
    return int(number)


def fetch_kept_rows(batch: Batch) -> None:
    """Give the checks the rest of each season, so that they judge it as it would stand."""
    run = batch.connection.execute
    # A lone file brings default settings, which must not displace a season's own.
    run(
        "delete from memory.staged.season where not declared "
        "and (site, year) in (select (site, year) from warehouse.main.season)"
    )
    run(
        "update memory.staged.season as fresh set name = known.name from ("
        "select site, arg_max(name, year) as name from warehouse.main.season where declared "
        "group by site) as known where not fresh.declared and fresh.site = known.site"
    )
    seasons = touched(batch)
    run(
        "insert into memory.kept.site_season select site, year, start_date, end_date "
        f"from warehouse.main.season as stored where declared and {within(seasons, by_year=False)} "
        f"and not {_in('memory.main.touched')}"
    )
    for table in schema.RECORD_TABLES:
        scope = f"{within(seasons)} and {_in('memory.main.touched')}"
        if table == "annual_record":
            # A control total may span the years.
            scope = within(seasons, by_year=False)
        run(
            f"insert into memory.kept.{table} select {_ROWS} from warehouse.main.{table} as stored "
            f"where {scope} and not ({replaced(batch, table)})"
        )


def replaced(batch: Batch, table: str) -> str:
    """A condition on `stored`, a row of the table, that is true where the batch replaces it."""
    if table == "correction":
        return _replaced_correction()
    if table == "finding":
        return _replaced_finding()
    condition = _in(f"memory.staged.{table}")
    if batch.species and table not in _WITHOUT_SPECIES:
        condition += f" and stored.species = {literal(batch.species)}"
    return condition


def changed(batch: Batch, table: str) -> list[tuple[str, int, int, int]]:
    """(site, year, rows going, rows coming) for each season whose rows would differ."""
    going = (
        f"select {_ROWS} from warehouse.{schema.qualified(table)} as stored "
        f"where {within(touched(batch))} and {replaced(batch, table)}"
    )
    coming = f"from memory.staged.{table}"
    counts = batch.connection.execute(
        f"""
        select site, year, coalesce(going.n, 0), coalesce(coming.n, 0)
        from (select site, year, count(*) as n from ({going}) group by all) as going
        full join (select site, year, count(*) as n {coming} group by all) as coming
            using (site, year)
        order by all
        """
    ).fetchall()
    same_size = [(site, year) for site, year, old, new in counts if old == new]
    if not same_size:
        return counts
    scope = within(same_size)
    edited = batch.connection.execute(
        f"select distinct site, year from (({coming} where {scope}) except all "
        f"({going} and {scope}))"
    ).fetchall()
    unchanged = set(same_size) - set(edited)
    return [count for count in counts if count[:2] not in unchanged]


def _in(relation: str, condition: str = "true") -> str:
    return (
        f"exists (from {relation} as other where other.site = stored.site "
        f"and other.year = stored.year and {condition})"
    )


def _feeds_kept_rows(file: str, condition: str = "true") -> str:
    files = " union all ".join(
        f"select distinct site, year, source_file, '{table}' as table_name from memory.kept.{table}"
        for table in schema.FIELD_TABLES
    )
    return (
        f"exists (from ({files}) as kept where kept.site = stored.site "
        f"and kept.source_file = {file} and {condition})"
    )


def _replaced_correction() -> str:
    """A correction lasts as long as the rows that it corrected."""
    in_season = "(kept.year = stored.year or kept.table_name = 'annual_record')"
    restated = _in("memory.staged.correction", "other.file is not distinct from stored.file")
    return f"""(
        {restated}
        or (stored.file is null and {_in("memory.main.loaded_season", "other.declared")})
        or (stored.file is not null and {_in("memory.main.loaded_season")}
            and (stored.file <> 'season.toml' or {_in("memory.main.loaded_season", "declared")})
            and not {_feeds_kept_rows("stored.file", in_season)})
    )"""


def _replaced_finding() -> str:
    """The checks judge a whole season afresh; other findings last as long as their file's rows."""
    about_rows = f"coalesce(stored.table_name in {schema.FIELD_TABLES}, false)"
    same_slice = "kept.year = stored.year and kept.table_name = stored.table_name"
    same_place = " and ".join(
        f"other.{column} is not distinct from stored.{column}"
        for column in ("check_name", "source_file", "source_sheet", "source_line", "column_name")
    )
    return f"""({_in("memory.main.touched")} and (
        stored.stage = 'check'
        or {_in("memory.staged.finding", same_place)}
        or ({about_rows} and not {_feeds_kept_rows("stored.source_file", same_slice)})
        or (not {about_rows} and {_in("memory.main.loaded_season", "other.declared")})
    ))"""
