"""A load recomputes a `Stored: season` model for its own years only, so it may read no other."""

import re

import duckdb

from python_udfs import registry
from tests.seasons import WEIR, write_season
from warehouse import load
from warehouse.schema import RECORD_TABLES
from warehouse.simulate import simulate
from warehouse.store import build


def test_a_model_stored_by_season_reads_no_other_year(tmp_path):
    folders = simulate(tmp_path / "lakes", years=2, sampling="thin")
    counts = {"designs": ["tower"], "harvest": "totals", "sampling": "thin"}
    for folder in simulate(tmp_path / "towers", sites=1, years=2, **counts):
        settings = folder / "season.toml"
        text = settings.read_text(encoding="utf-8")
        settings.write_text(text.replace("sim-001", "tower"), encoding="utf-8")
        folders.append(folder)
    streams = "study,marked,examined,recaptured\na,200,300,60\nb,100,150,40\n"
    summed = '[[escapement.sum]]\nstudies = ["a", "b"]\n'
    folders += [
        write_season(
            tmp_path / f"creek-{year}",
            "creek",
            year,
            summed,
            weir_daily=WEIR,
            capture_event=streams,
        )
        for year in (2024, 2025)
    ]
    for folder in folders:
        settings = folder / "season.toml"
        text = settings.read_text(encoding="utf-8")
        settings.write_text(f"replicates = 100\n{text}", encoding="utf-8")
    load(folders, db=tmp_path / "weirhouse.duckdb")
    with duckdb.connect(tmp_path / "weirhouse.duckdb") as db:
        registry.register(db)
        query = "select schema_name || '.' || name from meta.model where stored = 'season'"
        models = [name for (name,) in db.execute(query).fetchall()]

        def results(year):
            found = {}
            for name in models:
                rows = db.execute(f"from {name} where year = ?", [year]).fetchall()
                # The last digits of a sum depend on the order in which it is taken.
                found[name] = sorted(
                    re.sub(r"\d+\.\d+", lambda n: f"{float(n[0]):.8g}", repr(row)) for row in rows
                )
            return found

        for year in (2024, 2025):
            together = results(year)
            assert sum(map(bool, together.values())) > 0.9 * len(models)
            db.begin()
            for table in RECORD_TABLES:
                db.execute(f"delete from {table} where year != ?", [year])
            build.refresh(db)
            assert results(year) == together
            db.rollback()


def test_nor_does_it_read_a_model_stored_by_site(examples):
    query = """
        with recursive reached (name, reads) as (
            select name, unnest(reads) from meta.model where stored = 'season'
            union
            select reached.name, unnest(model.reads)
            from reached inner join meta.model on model.name = reached.reads
        )
        select reached.* from reached inner join meta.model on model.name = reached.reads
        where model.stored = '{}'
    """
    assert examples.execute(query.format("season")).fetchall()
    assert examples.execute(query.format("site")).fetchall() == []
