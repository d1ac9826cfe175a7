"""The cautions that stand on some seasons' escapement, harvest and ages."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from warehouse.store.build import Seasons, within


@dataclass(frozen=True)
class Caution:
    """A row of the view caveat, with the catalogue's words for its code."""

    site: str
    year: int
    species: str
    is_target: bool
    figure: str
    code: str
    level: str
    detail: str
    phrase: str
    advice: str


def headline_cautions(connection: DuckDBPyConnection, seasons: Seasons) -> list[Caution]:
    """The target species come first. Field records that were set aside are told of too."""
    rows = connection.execute(
        f"""
        select
            site, year, caveat.species, caveat.species = coalesce(season.species, caveat.species),
            figure, code, caveat.level, detail, entry.phrase, entry.advice
        from (from year_caveat where {within(seasons)}) as caveat
        left join season using (site, year)
        inner join caveat_code as entry using (code)
        where (caveat.level = 'caution' or code = 'published_kept')
            and (figure <> 'age' or from_figure is null)
        order by 4 desc, place, site, year desc, caveat.species, figure, detail
        """
    ).fetchall()
    wanted = set(seasons)
    return [Caution(*row) for row in rows if row[:2] in wanted]
