"""The path of a load: read, gate, store."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from warehouse import atomic, gate, intake
from warehouse.batch import Batch
from warehouse.defaults import WAIT
from warehouse.errors import RefusedError
from warehouse.gate import Verdict
from warehouse.store import slices, writing
from warehouse.store.changes import Diff, diff_of
from warehouse.store.commit import Slice, commit
from warehouse.store.locking import attached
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
    if not path.exists():
        try:
            return _load_first(files, path, progress, options, given)
        except FileExistsError:
            if not path.exists():
                raise
            # Another load made the warehouse meanwhile, so this one is checked against that.
    with (
        _examined(files, path, progress, options) as batch,
        writing.writer(batch.connection, path, wait),
    ):
        slices.fetch_kept_rows(batch)
        verdict = _passed(batch, path)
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
    with _examined(_listed(paths), path, progress, options) as batch:
        _fetch_kept_rows(batch, path, wait)
        return _verdict(batch, path)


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
    with _examined(_listed(paths), path, progress, options) as batch:
        copy = batch.scratch / "preview.duckdb"
        if not _fetch_kept_rows(batch, path, wait, copy):
            writing.create(copy, beside=path)
        verdict = _verdict(batch, path)
        if verdict.refused:
            return verdict, None
        with writing.writer(batch.connection, copy, wait):
            writing.bring_up_to_date(batch.connection, copy)
            load_id, _ = commit(batch, copy, {})
            if load_id is None:
                return verdict, Diff(None, [], [])
            changes = diff_of(batch.connection, load_id, limit)
        return verdict, Diff(None, changes.tables, changes.figures)


def _load_first(
    files: list[Path], path: Path, progress: bool, options: dict[str, Any], given: dict[str, Any]
) -> Loaded:
    """The warehouse takes its name only once it holds the load."""
    with _examined(files, path, progress, options) as batch:
        verdict = _passed(batch, path)
        with atomic.draft(path) as new:
            writing.create(new, beside=path)
            with writing.writer(batch.connection, new, 0):
                loaded = Loaded(*commit(batch, path, given), verdict)
                batch.connection.execute("checkpoint warehouse")
            if not path.exists():
                Path(f"{path}.wal").unlink(missing_ok=True)  # of a warehouse since deleted
            atomic.publish_new(new, path)
    return loaded


def _examined(files: list[Path], path: Path, progress: bool, options: dict[str, Any]) -> Batch:
    """The slow part of the gate, which needs no hold on the warehouse."""
    batch = intake.stage(files, intake.FileOptions(project=path.parent, **options), progress)
    try:
        gate.run_suites(batch, path.parent)
        slices.note_seasons(batch)
    except BaseException:
        batch.close()
        raise
    return batch


def _fetch_kept_rows(batch: Batch, path: Path, wait: float, copy: Path | None = None) -> bool:
    if not path.exists():
        return False
    with attached(batch.connection, path, wait):
        outdated = read_stamp(batch.connection, path).needs_migration
        if outdated:
            copy = copy or batch.scratch / "migrated.duckdb"
        else:
            slices.fetch_kept_rows(batch)
        if copy:
            copy_attached(batch.connection, copy)
    if outdated and copy:
        with writing.writer(batch.connection, copy, wait):
            slices.fetch_kept_rows(batch)
    return True


def _verdict(batch: Batch, path: Path) -> Verdict:
    ((database,),) = batch.connection.execute("select current_database()").fetchall()
    batch.connection.execute("use memory")
    gate.run_checks(batch, path.parent)
    verdict = gate.verdict(batch)
    batch.connection.execute(f"use {database}")
    return verdict


def _passed(batch: Batch, path: Path) -> Verdict:
    verdict = _verdict(batch, path)
    if verdict.refused:
        raise RefusedError(verdict)
    return verdict


def _listed(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(p) for p in paths]
