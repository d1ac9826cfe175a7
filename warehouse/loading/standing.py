"""What the warehouse says of its sites and folders, read at one moment."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import Self

from duckdb import DuckDBPyConnection

from warehouse.batch import Finding
from warehouse.gate.groups import MOST_KEPT, Group
from warehouse.gate.outcome import Verdict
from warehouse.inputs import SEASON_FILE
from warehouse.store import attempts
from warehouse.store.build import within
from warehouse.store.cautions import Caution, headline_cautions
from warehouse.store.locking import attached, memory
from warehouse.store.reconcile.leftovers import STRANDED
from warehouse.store.reconcile.portions import Season
from warehouse.store.versions import read_stamp

_GROUP = ("site", "year", "source_file", "source_sheet", "check_name", "waiver")
# With each site's latest change goes what tells it from another warehouse's of the same number.
_SITES = """
    select site, concat_ws(' ', load_id, loaded_at, options, files)
    from (select site, max(load_id) as load_id from meta.load_slice group by all)
    inner join meta.load using (load_id)
    left join (
        select load_id, md5(string_agg(sha256 order by sha256)) as files
        from meta.load_file group by all
    ) using (load_id)
"""


@dataclass(frozen=True)
class Standing:
    path: Path
    is_current: bool = False
    last_load_id: int = 0
    folders: dict[Season, str] = field(default_factory=dict)
    sites: dict[str, str] = field(default_factory=dict)
    # The seasons that are already known to have lost their folders.
    stranded: set[Season] = field(default_factory=set)

    @classmethod
    def of(cls, path: Path, wait: float) -> Self:
        if not path.exists():
            return cls(path)
        with memory() as connection, attached(connection, path, wait):
            return cls.read(connection, path)

    @classmethod
    def read(cls, connection: DuckDBPyConnection, path: Path) -> Self:
        is_current, run = read_stamp(connection, path).is_current(path), connection.execute
        stranded = f"check_name = '{STRANDED}' and table_name is null"
        return cls(
            path,
            is_current,
            run("select coalesce(max(load_id), 0) from meta.load").fetchall()[0][0],
            {(s, y): folder for s, y, folder, _ in run("from meta.season_folder").fetchall()},
            dict(run(_SITES).fetchall()),
            set(run(f"select site, year from meta.finding where {stranded}").fetchall()),
        )

    def state(self, seasons: Iterable[Season]) -> str:
        """Differs once anything has changed at the seasons' sites."""
        sites = {site for site, _ in seasons}
        folders = sorted(item for item in self.folders.items() if item[0][0] in sites)
        return attempts.key_of([self.sites.get(site) for site in sorted(sites)], folders)

    def vanished(self, parents: Iterable[Path]) -> dict[Season, str]:
        """The seasons last loaded from a folder in one of `parents` that has lost its settings."""
        project, places = self.path.parent, {parent.resolve() for parent in parents}
        return {
            season: folder
            for season, folder in self.folders.items()
            if places
            and (project / folder).resolve().parent in places
            and not (project / folder / SEASON_FILE).exists()
        }

    def verdict(self, seasons: list[Season], wait: float) -> Verdict:
        """The stored warnings, which are what the gate would find again."""
        names, group = ", ".join(column.name for column in fields(Finding)), ", ".join(_GROUP)
        with memory() as connection, attached(connection, self.path, wait):
            rows = connection.execute(
                f"""
                select count(*) over alike, {names} from meta.finding where {within(seasons)}
                window alike as (partition by {group})
                qualify row_number() over (alike order by source_line, row_id) <= {MOST_KEPT}
                order by {group}, source_line, row_id
                """
            ).fetchall()
        found, wanted = [(count, Finding(*values)) for count, *values in rows], set(seasons)
        return Verdict(
            [
                Group([finding for _, finding in alike], count, self._shown((site, year), file))
                for (count, site, year, file, *_), alike in groupby(
                    found, key=lambda pair: (pair[0], *attrgetter(*_GROUP)(pair[1]))
                )
                if (site, year) in wanted
            ],
            [],
        )

    def cautions(self, seasons: list[Season], wait: float) -> list[Caution]:
        with memory() as connection, attached(connection, self.path, wait):
            return headline_cautions(connection, seasons)

    def _shown(self, season: Season, file: str | None) -> str | None:
        folder = self.folders.get(season)
        if folder and file and (self.path.parent / folder / file).exists():
            return f"{(self.path.parent / folder).resolve().name}/{file}"
        return file
