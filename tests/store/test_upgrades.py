"""Older, newer and foreign files, and releases that change a model."""

import json
import lzma
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import duckdb
import pytest

import warehouse
from tests.seasons import contents
from warehouse import resources, schema
from warehouse.store import models

FORMATS = Path(__file__).parent / "formats"


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """A copy of sql/ that stands in for the product's, for a test to change."""
    copy = shutil.copytree(resources.folder("sql"), tmp_path / "release" / "sql")
    real = resources.folder
    monkeypatch.setattr(resources, "folder", lambda name: copy if name == "sql" else real(name))
    models.product_hash.cache_clear()
    yield copy
    models.product_hash.cache_clear()


def add_migration(release, text):
    folder = release / "migrations" / f"{len(schema.migrations()) + 1:03}"
    folder.mkdir()
    (folder / "1_change.sql").write_text(text, encoding="utf-8")


def test_every_format_has_a_fixture():
    assert [path.name for path in sorted(FORMATS.iterdir())] == [
        f"{migration.name}.duckdb.xz" for migration in schema.migrations()
    ]


@pytest.mark.parametrize("fixture", sorted(FORMATS.iterdir()), ids=lambda path: path.name)
def test_a_warehouse_of_every_format_opens_whole(cli, fixture, tmp_path):
    """Each fixture is Klag 2004, as loaded by the first release of that format."""
    path = tmp_path / "weirhouse.duckdb"
    path.write_bytes(lzma.decompress(fixture.read_bytes()))
    before = contents(path)
    result = cli("sql", "select escapement, harvest from run_summary where species = 'sockeye'")
    assert result.stdout.split()[-2:] == ["17178", "2900"]
    after = contents(path)
    for table in map(schema.qualified, schema.SLICED_TABLES):
        assert len(after[table]) == len(before.get(table, []))
    assert cli("history", 1, "--files", "back").exit_code == 0
    assert cli("undo").exit_code == 0


def test_an_older_format_is_migrated_after_a_backup(cli, creek, next_release):
    before = contents(creek, bookkeeping=True)
    add_migration(next_release, "create table meta.novelty as select 42 as answer;")
    result = cli("sql", "from meta.novelty", "--format", "csv")
    assert result.stdout == "answer\n42\n"
    (backup,) = creek.parent.glob("weirhouse-format-*.duckdb")
    assert backup.name in result.stderr
    assert contents(backup, bookkeeping=True) == before
    assert contents(creek)["main.weir_daily"] == before["main.weir_daily"]


def test_a_failed_migration_leaves_the_warehouse_as_it_was(cli, creek, next_release):
    before = contents(creek, bookkeeping=True)
    add_migration(next_release, "delete from weir_daily; insert into season (site) values ('x');")
    assert cli("sql", "select 1").exit_code == 1
    assert contents(creek, bookkeeping=True) == before


def test_check_leaves_an_older_format_alone(cli, creek, next_release):
    before = creek.read_bytes()
    add_migration(next_release, "create table meta.novelty (answer integer);")
    assert cli("check", "creek-2020").exit_code == 0
    assert creek.read_bytes() == before


def test_a_changed_model_is_rebuilt_and_history_shows_what_moved(cli, creek, next_release):
    path = next_release / "weir" / "weir_season.sql"
    model = models.Model("", path.read_text(encoding="utf-8"))
    header = f"-- Stored: {model.stored}\n" if model.stored else ""
    path.write_text(
        f"{header}select * replace (total * 2 as total) from ({model.query})", encoding="utf-8"
    )
    with warehouse.connect(creek) as connection:
        rows = connection.execute("select escapement from run_summary order by 1").fetchall()
    assert rows[-1] == (120,)
    assert json.loads(cli("history", "--format", "json").stdout)[-1]["action"] == "rebuild"
    figures = json.loads(cli("diff", "--format", "json").stdout)["figures"]
    assert ("run_summary", 60, 120) in [
        (figure["view_name"], figure["old_value"], figure["new_value"]) for figure in figures
    ]


def assert_refused_untouched(cli, path, words):
    before = path.read_bytes()
    for arguments in (["sql", "select 1"], ["load", "creek-2020"], ["undo"], ["history"]):
        result = cli(*arguments, "--db", path)
        assert result.exit_code == 1
        assert words in result.stderr
    assert path.read_bytes() == before


@pytest.mark.parametrize("change", ["format_version = 999", "product_version = '99.0.0'"])
def test_a_newer_warehouse_is_refused_untouched(cli, creek, change):
    with duckdb.connect(creek) as connection:
        connection.execute(f"update meta.warehouse set {change}")
    assert_refused_untouched(cli, creek, "newer Weirhouse")


@pytest.mark.parametrize("kind", ["duckdb", "sqlite", "csv", "empty"])
def test_a_file_that_is_not_ours_is_refused_untouched(cli, creek, tmp_path, kind):
    path = tmp_path / f"theirs.{kind}"
    if engine := {"duckdb": duckdb, "sqlite": sqlite3}.get(kind):
        with closing(engine.connect(path)) as connection:
            connection.execute("create table season (site varchar)")
    else:
        path.write_text("a,b\n1,2\n" * (kind == "csv"), encoding="utf-8")
    assert_refused_untouched(cli, path, "not a Weirhouse warehouse")
