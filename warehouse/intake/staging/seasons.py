"""The season rows of a batch: one for each folder, and a default for each year of a lone file."""

from collections import Counter, defaultdict
from datetime import date

from warehouse.batch import Batch
from warehouse.inputs import SEASON_FILE
from warehouse.intake.detect import DEFAULT_SPECIES
from warehouse.intake.options import FileOptions
from warehouse.intake.vocabulary.columns import KINDS
from warehouse.settings import Season

# A sample stays with the year that its row gives, however far off its date is; it is reported.
_SAMPLES = ("asl_sample", "otolith")


def stage_declared(batch: Batch, season: Season) -> None:
    _insert(batch, [season], declared=True)


def stage_defaults(batch: Batch, tables: set[str], options: FileOptions) -> None:
    """A default season is its calendar year, and the days around New Year that a file gives it."""
    species: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    days: dict[tuple[str, int], list[date]] = defaultdict(list)
    for table in sorted(tables - {"annual_record"}):
        near = "date between make_date(year - 1, 9, 1) and make_date(year + 1, 5, 31)"
        kept = "false" if options.year else "true" if table in _SAMPLES else near
        if options.season_start:
            kept = f"date < ((year + 1) || '-{options.season_start}')::date and year(date) >= year"
        name = "species" if "species" in KINDS[table] else "null"
        for site, year, kind, rows, *span in batch.connection.execute(
            f"select site, year, {name}, count(*), min(date) filter ({kept}), "
            f"max(date) filter ({kept}) from staged.{table} where year is not null group by all"
        ).fetchall():
            species[site, year][kind] += rows
            days[site, year] += filter(None, span)
    of_site: dict[str, Counter[str]] = defaultdict(Counter)
    for (site, _), counted in species.items():
        of_site[site] += counted
    defaults = []
    for site, year in sorted(species.keys() - batch.folders.keys()):
        first, last = min(days[site, year], default=None), max(days[site, year], default=None)
        defaults.append(
            Season(
                site=site,
                year=year,
                species=batch.species or _target(of_site[site]),
                start=first if first and first.year < year else None,
                end=last if last and last.year > year else None,
            )
        )
    _insert(batch, defaults, declared=False)


def _target(rows: Counter[str]) -> str:
    named = sorted(filter(None, rows))
    if DEFAULT_SPECIES in named or not named:
        return DEFAULT_SPECIES
    return max(named, key=rows.__getitem__)


def _insert(batch: Batch, seasons: list[Season], declared: bool) -> None:
    if not seasons:
        return
    batch.connection.execute(
        "insert into staged.season by name select s ->> 'site' as site,"
        "(s ->> 'year')::integer as year, coalesce(nullif(s ->> 'name', ''), site) as name,"
        "s ->> 'species' as species, (s ->> 'simulated')::boolean as simulated,"
        "coalesce((s ->> 'start')::date, make_date(year, 1, 1)) as start_date,"
        "coalesce((s ->> 'end')::date, make_date(year, 12, 31)) as end_date,"
        "s as settings, ? as declared, ? as source_file "
        "from (select unnest(string_split(?, chr(10)))::json as s)",
        [
            declared,
            SEASON_FILE if declared else None,
            "\n".join(season.model_dump_json() for season in seasons),
        ],
    )
