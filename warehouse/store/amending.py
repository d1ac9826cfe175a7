"""`remove`, `rename` and `confirm`: changes that read no file, and can be undone like a load."""

import difflib
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection

from warehouse import inputs, schema
from warehouse.defaults import WAIT
from warehouse.errors import UsageError, WeirhouseError
from warehouse.quoting import literal
from warehouse.store import build, journal
from warehouse.store.changes import Row, figure_changes
from warehouse.store.locking import memory, transaction
from warehouse.store.opening import StrPath, existing
from warehouse.store.reconcile import changes, losses, portions, words
from warehouse.store.reconcile.changes import Change
from warehouse.store.reconcile.portions import SHAPES
from warehouse.store.writing import bring_up_to_date, writer


@dataclass(frozen=True)
class Amended:
    """`folders` still name the site as it was, so a load of them would bring its rows again."""

    load_id: int
    warehouse: Path
    years: list[int]
    changes: list[Change]
    figures: list[Row]
    folders: list[str]


def remove(
    site: str,
    year: int | None = None,
    table: str | None = None,
    species: str | None = None,
    *,
    db: StrPath | None = None,
    wait: float = WAIT,
) -> Amended:
    """Take a site out of the warehouse, or just one of its years, tables or species."""
    if table is not None and table not in SHAPES:
        raise UsageError(f"{table} is not a table. Name one of {', '.join(SHAPES)}.")
    path, species = existing(db), species and species.strip().lower()
    options = {"site": site, "year": year, "table": table, "species": species}
    scope = f"site = {literal(site)}" + (f" and year = {int(year)}" if year else "")
    with _entry(path, wait, "remove", options, site) as (connection, load_id):
        folders = _folders(connection, path, scope)
        if species and table in (None, "interview"):
            _require_parties(connection, scope, species)
        done = []
        for name in [table] if table else SHAPES:
            rows = f"from {name} where {scope}"
            if species and SHAPES[name].species != "species":
                continue
            before = portions.read(connection, name, rows)
            journal.retire(
                connection,
                load_id,
                name,
                scope + (f" and species = {literal(species)}" if species else ""),
            )
            after = portions.read(connection, name, rows)
            done += [changes.between(s, name, before[s], after[s]) for s in sorted(before)]
        if table or species:
            _take_out_remarks(connection, load_id, scope)
        else:
            for name in ("correction", "finding", "season"):
                journal.retire(connection, load_id, name, scope)
        years = _finish(connection, load_id)
        if not years:
            raise UsageError(_nothing_there(connection, site, year, table, species))
        figures = figure_changes(connection, load_id)
    return Amended(load_id, path, years, list(filter(None, done)), figures, folders)


def rename(old: str, new: str, *, db: StrPath | None = None, wait: float = WAIT) -> Amended:
    """Give a site another key. That may be a site's already, if no season's table is in both."""
    if not re.fullmatch(r"[a-z0-9][a-z0-9-]*", new) or new == old:
        raise UsageError(
            f"{new} cannot be the new key. Use lower-case letters, digits and hyphens."
        )
    path, scope = existing(db), f"site = {literal(old)}"
    with _entry(path, wait, "rename", {"old": old, "new": new}, old) as (connection, load_id):
        _require_room(connection, old, new)
        folders = _folders(connection, path, scope)
        run, to = connection.execute, literal(new)
        # Where both have a season, the one with a season.toml gives the settings.
        declared = f"select year from season where {scope} and declared"
        journal.retire(connection, load_id, "season", f"site = {to} and year in ({declared})")
        for table in schema.SLICED_TABLES:
            journal.retire(connection, load_id, table, scope)
            renamed, room = f"{to} as site", "true"
            if table == "season":
                renamed += f", if(name = site, {to}, name) as name"
                renamed += f", json_merge_patch(settings, json_object('site', {to})) as settings"
                room = f"year not in (select year from season where site = {to})"
            elif table == "finding":
                # That its folder is now another site's is what the renaming mends.
                room = "not (check_name = 'rows_stranded' and table_name is null)"
            run(
                f"insert into {schema.qualified(table)} select * exclude (replaced_by) replace ("
                f"{renamed}, {load_id} as load_id, "
                "row_number() over (order by load_id, row_id) as row_id) "
                f"from meta.replaced_{table} where replaced_by = {load_id} and {scope} and {room}"
            )
        earlier = f"from meta.origin where {scope} and load_id in ({journal.STANDING})"
        run(
            "insert into meta.origin "
            f"select distinct * replace ({load_id} as load_id, {to} as site) {earlier};"
            f"insert into meta.replaced_season_folder select *, {load_id} from meta.season_folder "
            f"where site = {to} and year in (select year from meta.season_folder where {scope});"
            f"insert or replace into meta.season_folder select * replace ({to} as site) "
            f"from meta.season_folder where {scope}"
        )
        _copy_files(connection, load_id, old, new)
        years = _finish(connection, load_id)
    return Amended(load_id, path, years, [], [], folders)


def confirm(load_id: int, *, db: StrPath | None = None, wait: float = WAIT) -> int:
    """Clear the warnings of what a load removed or reversed, and give this entry's number."""
    with _entry(existing(db), wait, "confirm", {"load": load_id}) as (connection, entry):
        about_it = f"case when {losses.IS_A_LOSS} then {losses.ITS_LOAD} end = {int(load_id)}"
        journal.retire(connection, entry, "finding", about_it)
        if not _finish(connection, entry):
            raise UsageError(f"No warning stands about rows that load {load_id} took away.")
    return entry


@contextmanager
def _entry(
    path: Path, wait: float, action: str, options: Mapping[str, object], site: str | None = None
) -> Iterator[tuple[DuckDBPyConnection, int]]:
    with memory() as connection, writer(connection, path, wait):
        bring_up_to_date(connection, path)
        every = " union ".join(f"select site from {table}" for table in ("season", "annual_record"))
        sites = sorted(key for (key,) in connection.execute(every).fetchall())
        if site is not None and site not in sites:
            near = difflib.get_close_matches(site.lower(), sites, n=8, cutoff=0.4) or sites[:8]
            raise UsageError(
                f"The warehouse has no site {site}. It has {', '.join(near) or 'none'}."
            )
        with transaction(connection):
            given = {name: value for name, value in options.items() if value}
            yield connection, journal.open_entry(connection, action, given)


def _take_out_remarks(connection: DuckDBPyConnection, load_id: int, scope: str) -> None:
    """The findings and corrections of the rows that have gone, and any season made for them."""

    def lines(relation: str, condition: str) -> str:
        tables = (
            f"select distinct site, year, '{table}' as table_name, source_file, source_line "
            f"from {relation}{table} where {condition}"
            for table in SHAPES
        )
        return " union all ".join(tables)

    def is_gone(about: str) -> str:
        same = f"(l.site, l.year) = (stored.site, stored.year) and {about}"
        return f"exists (from gone l where {same}) and not exists (from remaining l where {same})"

    gone = lines("meta.replaced_", f"replaced_by = {load_id}")
    connection.execute(
        f"create or replace temp table gone as {gone};"
        f"create or replace temp table remaining as {lines('', scope)}"
    )
    journal.retire(connection, load_id, "correction", is_gone("l.source_file = stored.file"))
    same_place = (
        "l.table_name = stored.table_name and coalesce(l.source_file = stored.source_file, true)"
    )
    for about in (same_place, f"{same_place} and l.source_line = stored.source_line"):
        journal.retire(connection, load_id, "finding", is_gone(about))
    emptied = (
        f"select year from season where {scope} and not declared "
        "and year not in (select year from remaining) and year in (select year from gone)"
    )
    for table in ("correction", "finding", "season"):
        journal.retire(connection, load_id, table, f"{scope} and year in ({emptied})")


def _finish(connection: DuckDBPyConnection, load_id: int) -> list[int]:
    """Record the slices that changed, and recompute what follows from them. Gives their years."""
    counts = " union all ".join(
        f"select site, year, '{table}' as table_name, 1 as removed, 0 as added "
        f"from meta.replaced_{table} where replaced_by = {load_id} union all "
        f"select site, year, '{table}', 0, 1 "
        f"from {schema.qualified(table)} where load_id = {load_id}"
        for table in schema.SLICED_TABLES
    )
    changed = connection.execute(
        f"insert into meta.load_slice select {load_id}, site, year, table_name, sum(removed), "
        f"sum(added) from ({counts}) group by site, year, table_name "
        "returning site, year, table_name"
    ).fetchall()
    unused = "from meta.season_folder where (site, year) not in (select (site, year) from season)"
    connection.execute(
        f"insert into meta.replaced_season_folder select *, {load_id} {unused}; delete {unused}"
    )
    seasons = {(site, year) for site, year, _ in changed}
    build.refresh(connection, seasons, {table for *_, table in changed})
    journal.record_figures(connection, load_id, seasons)
    return sorted({year for _, year in seasons})


def _copy_files(connection: DuckDBPyConnection, load_id: int, old: str, new: str) -> None:
    """The renamed rows carry this entry's number, by which a report finds their files."""
    used = " union ".join(
        f"select load_id, source_file from meta.replaced_{table} "
        f"where replaced_by = {load_id} and site = $1"
        for table in schema.RECORD_TABLES
    )
    connection.execute(
        f"insert into meta.load_file select distinct * replace ({load_id} as load_id, "
        "case when site is not null then $2 end as site) from meta.load_file "
        f"semi join ({used}) using (load_id, source_file) where coalesce(site = $1, true)",
        [old, new],
    )


def _require_parties(connection: DuckDBPyConnection, scope: str, species: str) -> None:
    """A party with no row left would drop out of the other species' mean catch."""
    for year, parties in connection.execute(
        f"""
        select year, count(*) filter (has_no_other) as parties from (
            select year, bool_and(species = ?) as has_no_other from interview where {scope}
            group by year, party
        ) group by year having parties between 1 and count(*) - 1 order by year
        """,
        [species],
    ).fetchall():
        raise WeirhouseError(
            f"{words.counted(parties, 'interview')} of {year} gave only {species}, and the other "
            "species' harvest would change without them, so nothing was removed. Correct the "
            "interviews' file and load it again, or name another table with --table."
        )


def _require_room(connection: DuckDBPyConnection, old: str, new: str) -> None:
    every = " union all ".join(
        f"select distinct site, year, {literal(shape.noun)} as what "
        f"from {table} where site in ($1, $2)"
        for table, shape in SHAPES.items()
    )
    shared = connection.execute(
        f"select year, what from ({every} union all select site, year, 'settings' from season "
        "where declared and site in ($1, $2)) group by all having count(*) > 1 order by all",
        [old, new],
    ).fetchall()
    if shared:
        year = shared[0][0]
        what = words.series(noun for other, noun in shared if other == year)
        raise WeirhouseError(
            f"{old} and {new} both have {what} for {year}, so nothing was renamed. Take out the "
            f"ones that are wrong, as with `weirhouse remove --site {old} --year {year}`."
        )


def _folders(connection: DuckDBPyConnection, path: Path, scope: str) -> list[str]:
    rows = connection.execute(
        f"select site, folder from meta.season_folder where {scope} order by year"
    )
    return [
        folder
        for site, folder in rows.fetchall()
        if (inputs.peek(path.parent / folder) or {}).get("site") == site
    ]


def _nothing_there(
    connection: DuckDBPyConnection,
    site: str,
    year: int | None,
    table: str | None,
    species: str | None,
) -> str:
    every = " union ".join(
        f"select year, '{name}', {shape.species}::varchar from {name} where site = $1"
        for name, shape in SHAPES.items()
    )
    held = connection.execute(f"{every} order by all", [site]).fetchall()
    wanted = " ".join(
        str(word) for word in (species, table or "rows", year and f"for {year}") if word
    )
    years, tables, kinds = (
        words.series((str(row[n]) for row in held if row[n]), 12) for n in range(3)
    )
    has = f" It has {tables} for {years}" + (f", of {kinds}." if kinds else ".") if held else ""
    return f"{site} has no {wanted}, so nothing was removed.{has}"
