import textwrap
from itertools import count

import pytest

from warehouse import batch as batches
from warehouse import schema
from warehouse.intake import FileOptions, stage, staging


class Staged:
    """A batch, and short ways to look into it."""

    def __init__(self, batch, table):
        self.batch, self.table = batch, table
        self.reading = batch.readings[-1] if batch.readings else None

    def sql(self, query):
        return self.batch.connection.execute(query).fetchall()

    def rows(self, columns):
        """Rows in their staged order, with dates as text; bare values for one column."""
        found = self.sql(f"select {columns} from staged.{self.table}")
        found = [tuple(str(v) if hasattr(v, "isoformat") else v for v in row) for row in found]
        return [row[0] if len(row) == 1 else row for row in found]

    @property
    def findings(self):
        return self.sql("select check_name, source_line from staged.finding order by 2, 1")

    @property
    def said(self):
        found = self.sql(
            "select concat_ws(' ', severity, value, message, mend) from staged.finding"
        )
        return "\n".join(text for (text,) in found)


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, str):
        content = textwrap.dedent(content).removeprefix("\n").encode()
    path.write_bytes(content)
    return path


@pytest.fixture(scope="session")
def spare_batch():
    with batches.Batch() as batch:
        yield batch


@pytest.fixture
def staged(spare_batch, monkeypatch):
    """Stages paths. Making a batch costs ten times a small file, so each call empties one."""

    def emptied():
        deletes = "".join(f"delete from staged.{table};" for table in schema.SLICED_TABLES)
        spare_batch.connection.execute(f"{deletes} drop schema if exists raw cascade")
        spare_batch.sources, spare_batch.readings, spare_batch.folders = [], [], {}
        return spare_batch

    def run(*paths, look_at="weir_daily", **options):
        with monkeypatch.context() as patch:
            patch.setattr(staging, "Batch", emptied)
            patch.setattr(spare_batch, "close", lambda: None)
            return Staged(stage(paths, FileOptions(**options)), options.get("table") or look_at)

    return run


@pytest.fixture
def lone(staged, tmp_path):
    """Stages text or bytes as a file on its own."""

    def run(content, table="weir_daily", name="file.csv", **options):
        options = {"site": "test"} | options
        return staged(write(tmp_path / name, content), table=table, **options)

    return run


@pytest.fixture
def folder(staged, tmp_path):
    """Stages a season folder: folder({"weir_daily.csv": text}, settings)."""
    numbers = count()

    def run(files, settings="", **options):
        place = tmp_path / f"season-{next(numbers)}"
        write(place / "season.toml", 'site = "test"\nyear = 2020\n' + textwrap.dedent(settings))
        for name, content in files.items():
            write(place / name, content)
        return staged(place, **options)

    return run
