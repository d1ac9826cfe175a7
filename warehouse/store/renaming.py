"""`rename`: another key for a site."""

from duckdb import DuckDBPyConnection

from warehouse import schema
from warehouse.defaults import WAIT
from warehouse.errors import UsageError, WeirhouseError
from warehouse.quoting import literal
from warehouse.store import journal
from warehouse.store.amending import Amended, finish, folders_naming, opened
from warehouse.store.opening import StrPath, existing
from warehouse.store.reconcile import words
from warehouse.store.reconcile.leftovers import STRANDED
from warehouse.store.reconcile.shapes import SHAPES


def rename(old: str, new: str, *, db: StrPath | None = None, wait: float = WAIT) -> Amended:
    """Give a site another key. That may be a site's already, if no season's table is in both."""
    if not schema.SITE_KEY.fullmatch(new) or new == old:
        raise UsageError(
            f"{new} cannot be the new key. Use lower-case letters, digits and hyphens."
        )
    path, scope = existing(db), f"site = {literal(old)}"
    with opened(path, wait, "rename", {"old": old, "new": new}, old) as (connection, load_id):
        _require_room(connection, old, new)
        folders = folders_naming(connection, path, scope)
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
                room = f"not (check_name = '{STRANDED}' and table_name is null)"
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
        years = finish(connection, load_id)
    return Amended(load_id, path, years, [], [], folders)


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
