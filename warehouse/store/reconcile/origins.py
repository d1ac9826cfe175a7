"""Where rows come from: the files of this load, and those of the loads before it."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pyarrow
from duckdb import DuckDBPyConnection

from warehouse import inputs
from warehouse.batch import Batch, Source
from warehouse.store.build import Seasons, within
from warehouse.store.journal import STANDING
from warehouse.store.reconcile.portions import Season

# (site, year, table)
SliceKey = tuple[str, int, str]


@dataclass(frozen=True)
class Origin:
    """A row of meta.origin. The paths are as stored: relative to the warehouse, if they can be."""

    load_id: int | None
    site: str
    year: int
    table_name: str
    source_file: str
    path: str | None
    folder: str | None
    folder_year: int | None
    first_load_id: int | None
    first_site: str

    @property
    def key(self) -> SliceKey:
        return self.site, self.year, self.table_name

    @property
    def home(self) -> Season | None:
        """The season of its folder."""
        return (self.site, self.folder_year) if self.folder_year else None

    @property
    def shown(self) -> str:
        """The file as the user knows it."""
        return f"{Path(self.folder).name}/{self.source_file}" if self.folder else self.source_file


class Origins:
    """The origins of the stored rows, and whether each is one of this load's own files."""

    def __init__(self, batch: Batch, project: Path, is_part_of_file: bool) -> None:
        self.batch, self.project = batch, project
        # True where only some of a lone file's sheets or rows are read.
        self.is_part_of_file = is_part_of_file
        self.stored: dict[SliceKey, list[Origin]] = defaultdict(list)
        self._declared: dict[str, dict[str, object] | None] = {}

    def fetch(self, seasons: Seasons) -> None:
        """Read those of the seasons' sites, the latest first."""
        for row in self.batch.connection.execute(
            f"from warehouse.meta.origin where {within(seasons, by_year=False)} "
            f"and load_id in ({STANDING}) order by first_load_id desc, load_id desc, path"
        ).fetchall():
            origin = Origin(*row)
            self.stored[origin.key].append(origin)

    def of(self, key: SliceKey, load_id: int | None, file: str) -> Origin:
        for origin in self.stored[key]:
            if (origin.load_id, origin.source_file) == (load_id, file):
                return origin
        return Origin(load_id, *key, file, None, None, None, load_id, key[0])

    def relative(self, path: Path) -> str:
        return inputs.relative(path, self.project)

    @cached_property
    def folders(self) -> dict[Season, str]:
        return {season: self.relative(folder) for season, folder in self.batch.folders.items()}

    @cached_property
    def paths(self) -> dict[Source, str]:
        return {source: self.relative(source.path) for source in self.batch.sources}

    @cached_property
    def _homes(self) -> dict[str, Season]:
        return {
            path: (source.site, source.year)
            for source, path in self.paths.items()
            if source.site and source.year
        }

    @cached_property
    def _read(self) -> set[tuple[str | None, int | None, str, str]]:
        read = {(r.source.site, r.source.year, r.source.name, r.table) for r in self.batch.readings}
        # A file that now proves to be a sample must not leave its sum behind as a weir's count.
        return read | {(*file[:3], "weir_daily") for file in read if file[3] == "passage_count"}

    def owner(self, origin: Origin) -> Season | None:
        """The folder of this load that brought the rows, from its present place or an earlier."""
        if origin.home is None:
            home = self._homes.get(origin.path or "")
            is_its_year = home and (home[1] == origin.year or origin.table_name == "annual_record")
            return home if home and home[0] == origin.site and is_its_year else None
        if origin.home not in self.folders:
            return None
        has_moved = origin.folder is None or self.settings_at(origin.folder, origin.home) is None
        return origin.home if origin.folder == self.folders[origin.home] or has_moved else None

    def is_read_again(self, origin: Origin) -> bool:
        """Whether its folder is in this load, and still reads the file into the same table."""
        owner = self.owner(origin)
        return bool(owner and (*owner, origin.source_file, origin.table_name) in self._read)

    def earlier_loads(self, files: list[Origin], name: str) -> set[int]:
        """The standing loads that read the very bytes of the file of this name."""
        paths = {file.path for file in files if file.source_file == name}
        hashes = [source.sha256 for source, path in self.paths.items() if path in paths]
        query = f"select load_id from warehouse.meta.load_file where load_id in ({STANDING})"
        found = self.batch.connection.execute(f"{query} and sha256 in ?", [hashes or [""]])
        return {load_id for (load_id,) in found.fetchall()}

    def settings_at(self, folder: str, season: Season) -> dict[str, object] | None:
        """The folder's settings, if it is still there and still that season's."""
        if folder not in self._declared:
            self._declared[folder] = inputs.peek(self.project / folder)
        settings = self._declared[folder]
        if settings is None:
            return None
        is_its = (settings.get("site", season[0]), settings.get("year", season[1])) == season
        return settings if is_its else None

    def coming(self, table: str) -> list[Origin]:
        """Those of the staged rows of a table."""
        readings = [r for r in self.batch.readings if r.table == table and r.rows]
        if not readings:
            return []
        # Rows give only their file's name, which the folders of a site share. They are staged
        # reading by reading, so a row's number tells whose it is.
        found = self.batch.connection.execute(
            f"select site, year, source_file, min(rowid) from memory.staged.{table} "
            "where site is not null and year is not null group by all order by all"
        ).fetchall()
        named: dict[tuple[str | None, str], list[tuple[int, Source]]] = defaultdict(list)
        start = 0
        for reading in readings:
            named[reading.source.site, reading.source.name].append((start, reading.source))
            start += reading.rows
        origins = []
        for site, year, file, number in found:
            namesakes = sorted(named[site, file] + named[None, file], key=lambda pair: pair[0])
            earlier = [source for start, source in namesakes if start <= number]
            source = earlier[-1] if earlier else namesakes[0][1]
            folder = self.folders.get((source.site or "", source.year or 0))
            where = (self.paths[source], folder, source.year)
            origins.append(Origin(None, site, year, table, file, *where, None, site))
        return origins


def record(connection: DuckDBPyConnection, load_id: int, origins: list[Origin]) -> None:
    if origins:
        rows = [vars(origin) | {"load_id": load_id, "first_load_id": load_id} for origin in origins]
        connection.register("new_rows", pyarrow.Table.from_pylist(rows))
        connection.execute("insert into meta.origin by name from new_rows")
        connection.unregister("new_rows")
