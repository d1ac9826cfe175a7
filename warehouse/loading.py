"""The path of a load: read, gate, store."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from warehouse import gate, intake
from warehouse.batch import Batch
from warehouse.defaults import WAIT
from warehouse.errors import RefusedError
from warehouse.gate import Verdict
from warehouse.store import founding, slices, writing
from warehouse.store.changes import Diff, diff_of
from warehouse.store.commit import Slice, commit
from warehouse.store.locking import attached, memory
from warehouse.store.opening import StrPath, database_path
from warehouse.store.snapshots import copy_attached
from warehouse.store.versions import read_stamp

Paths = StrPath | Iterable[StrPath]


@dataclass(frozen=True)
class Loaded:
    """A load that passed. `load_id` is None where the warehouse already held the same rows."""

    load_id: int | None
    slices: list[Slice]
    verdict: Verdict


def load(
    paths: Paths,
    db: StrPath | None = None,
    *,
    wait: float = WAIT,
    progress: bool = False,
    **options: Any,
) -> Loaded:
    """Gate, store and estimate, all or nothing; RefusedError where the gate finds an error.

    `options` are those of a lone file: table, site, species, year, sheet, map and the like.
    """
    path, files = database_path(db), _listed(paths)
    given = {"paths": [str(file) for file in files]} | {k: v for k, v in options.items() if v}
    # The gate holds no lock, so a rival load may change what it judged against. Then start again.
    while True:
        with (
            founding.started(path) as founded,
            _staged(files, path, wait, progress, options) as batch,
        ):
            last_seen = _fetch_kept_rows(batch, path, wait)
            verdict = gate.judge(batch, path.parent)
            if verdict.refused:
                raise RefusedError(verdict)
            if founded and not path.exists():
                # The warehouse takes its name only once it holds the load.
                with writing.writer(batch.connection, new := founded(), wait):
                    loaded = Loaded(*commit(batch, path, given), verdict)
                    batch.connection.execute("checkpoint warehouse")
                if founding.publish(new, path):
                    return loaded
                continue
            with writing.writer(batch.connection, path, wait):
                if slices.last_change(batch) == last_seen:
                    writing.bring_up_to_date(batch.connection, path)
                    return Loaded(*commit(batch, path, given), verdict)


def check(
    paths: Paths,
    db: StrPath | None = None,
    *,
    wait: float = WAIT,
    progress: bool = False,
    **options: Any,
) -> Verdict:
    """Run the gate, against what the warehouse holds of the same seasons, and store nothing."""
    path = database_path(db)
    with _staged(_listed(paths), path, wait, progress, options) as batch:
        _fetch_kept_rows(batch, path, wait)
        return gate.judge(batch, path.parent)


def preview(
    paths: Paths,
    db: StrPath | None = None,
    *,
    limit: int | None = None,
    wait: float = WAIT,
    progress: bool = False,
    **options: Any,
) -> tuple[Verdict, Diff | None]:
    """`check`, and what a load would change, found by loading a copy. No diff where refused."""
    path = database_path(db)
    with _staged(_listed(paths), path, wait, progress, options) as batch:
        copy = batch.scratch / "preview.duckdb"
        _fetch_kept_rows(batch, path, wait, copy)
        verdict = gate.judge(batch, path.parent)
        if verdict.refused:
            return verdict, None
        if not copy.exists():
            writing.create(copy, beside=path)
        with writing.writer(batch.connection, copy, wait):
            writing.bring_up_to_date(batch.connection, copy)
            load_id, _ = commit(batch, copy, {})
            if load_id is None:
                return verdict, Diff(None, [], [])
            changes = diff_of(batch.connection, load_id, limit)
        return verdict, Diff(None, changes.tables, changes.figures)


@contextmanager
def _staged(
    files: list[Path], path: Path, wait: float, progress: bool, options: dict[str, Any]
) -> Iterator[Batch]:
    file_options = intake.FileOptions(project=path.parent, **options)
    gate.warm_up()
    if file_options.site and path.exists():
        file_options.target = _declared_target(path, wait, file_options.site, file_options.year)
    with intake.stage(files, file_options, progress) as batch:
        slices.note_seasons(batch)
        yield batch


def _declared_target(path: Path, wait: float, site: str, year: int | None) -> str | None:
    """The species of the site's stored season for that year, or of all its seasons alike."""
    with memory() as connection, attached(connection, path, wait):
        read_stamp(connection, path)
        query = "select year, species from season where site = ? and declared"
        targets: dict[int | None, str] = dict(connection.execute(query, [site]).fetchall())
    only, *others = set(targets.values()) or [None]
    return targets.get(year, None if others else only)


def _fetch_kept_rows(batch: Batch, path: Path, wait: float, copy: Path | None = None) -> int:
    """Read, and perhaps copy, the warehouse. Gives the last change to the batch's sites."""
    if not path.exists():
        return 0
    with attached(batch.connection, path, wait):
        outdated = read_stamp(batch.connection, path).needs_migration
        if outdated:
            copy = copy or batch.scratch / "migrated.duckdb"
        if copy:
            copy_attached(batch.connection, copy)
        if not outdated:
            slices.fetch_kept_rows(batch)
            return slices.last_change(batch)
    assert copy
    with writing.writer(batch.connection, copy, wait, backup=False):
        slices.fetch_kept_rows(batch)
        return slices.last_change(batch)


def _listed(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(p) for p in paths]
