"""The warehouse's own exports are read back as the rows that they came from."""

import pytest

import warehouse
from tests.intake.conftest import write
from warehouse.commands import export
from warehouse.schema import FIELD_TABLES

AWKWARD = (
    'date,gear,sockeye,comment\n2020-07-01,=net,1,=1+1\n2021-01-02,\'+rod,2,"\'-2, ""b""\nc"\n'
)


def records(connection, table, site="%"):
    kept = "columns(lambda c: c not like 'source^_%' escape '^' and c not in ('load_id', 'row_id'))"
    query = f"select {kept} from {table} where site like '{site}' order by all"
    # A workbook keeps 16 digits of a number, and a double may need 17.
    found = connection.execute(query).fetchall()
    return [[float(f"{v:.16g}") if isinstance(v, float) else v for v in row] for row in found]


@pytest.mark.parametrize(("form", "site"), [("csv", None), ("xlsx", None), ("parquet", "kanalku")])
def test_the_examples(examples_db, examples, staged, tmp_path, form, site):
    for path in export(tmp_path, FIELD_TABLES, format=form, site=site, db=examples_db):
        if stored := records(examples, path.stem, site or "%"):
            read = staged(path)
            assert (records(read.batch.connection, path.stem), read.findings) == (stored, [])


def test_loading_an_export_gives_the_same_rows(tmp_path):
    first, second = tmp_path / "first.duckdb", tmp_path / "second.duckdb"
    write(tmp_path / "s" / "season.toml", 'site = "a"\nyear = 2020\nend = 2021-02-01')
    write(tmp_path / "s" / "interview.csv", AWKWARD)
    warehouse.load(tmp_path / "s", db=first)
    for form in ("csv", "xlsx", "parquet"):
        (path,) = export(tmp_path / form, ["interview"], format=form, db=first)
        warehouse.load(path, db=second, table="interview")
        with warehouse.connect(first) as before, warehouse.connect(second) as after:
            assert records(after, "interview") == records(before, "interview")
            assert after.execute("select min(comment) from interview").fetchall() == [
                ('\'-2, "b"\nc',)
            ]
