"""`load` and `check` as functions."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from warehouse import inputs
from warehouse.defaults import WAIT
from warehouse.errors import RefusedError, UsageError, WeirhouseError
from warehouse.gate.outcome import Verdict
from warehouse.loading import steps
from warehouse.loading.results import (
    Answer,
    CancelledError,
    Loaded,
    Question,
    Request,
    joined,
    together,
)
from warehouse.loading.run import Groups, Run, apart, by_site
from warehouse.schema import FIELD_TABLES
from warehouse.store.changes import Diff
from warehouse.store.opening import StrPath, database_path
from warehouse.store.reconcile.changes import Change

Paths = StrPath | Iterable[StrPath]
log = logging.getLogger("warehouse")


def load(
    paths: Paths,
    db: StrPath | None = None,
    *,
    wait: float = WAIT,
    progress: bool = False,
    each: bool = False,
    **options: Any,
) -> Loaded:
    """Gate, store and estimate, all or nothing; RefusedError where the gate finds an error.

    `add=True` keeps the stored rows that the files do not cover, and `replace=True` removes them
    with no warning. `ask` is a function that is given a Question, and decides between the two.
    With `each`, the folders that pass are stored before the error is raised for the rest.
    The other `options` are those of a lone file: table, site, species, year, sheet, map and so on.
    """
    if each:
        outcomes = [o for _, o in load_each(paths, db, wait=wait, progress=progress, **options)]
        if refused := [o.verdict for o in outcomes if isinstance(o, RefusedError)]:
            raise RefusedError(joined(refused))
        for outcome in outcomes:
            if isinstance(outcome, WeirhouseError):
                raise outcome
        return together([outcome for outcome in outcomes if isinstance(outcome, Loaded)])
    request, named = _request(db, wait, progress, **options), _listed(paths)
    found = _sort_out(named)
    run = Run(request, found)
    # A lone file may hold any site's rows.
    groups: Groups = {None: inputs.without_strays(named)} if found.files else by_site(found.folders)
    due = run.due(groups)
    try:
        parts = [run.load(due, named if len(due) == len(groups) else None)] if due else []
    except RefusedError as error:
        run.refused.append(([path for site in due for path in groups[site]], error.verdict))
        raise
    finally:
        run.close()
    return together(parts + run.unchanged())


def load_each(
    paths: Paths,
    db: StrPath | None = None,
    *,
    wait: float = WAIT,
    progress: bool = False,
    **options: Any,
) -> Iterator[tuple[list[Path], Loaded | WeirhouseError]]:
    """Load each season folder on its own account, and give each outcome as it comes.

    A site's folders that all pass are one load. Lone files pass or fail together.
    """
    request, named = _request(db, wait, progress, **options), _listed(paths)
    usable = []
    for path in inputs.without_strays(named):
        try:
            inputs.sort_out([path])
            usable.append(path)
        except UsageError as error:
            yield [path], error
    if named and not usable:
        return
    found = _sort_out(usable)
    run = Run(request, found)
    lone = [path for path in usable if inputs.sort_out([path]).files]
    try:
        # A site's folders go together first, so that they are checked against each other.
        queue = [*by_site(found.folders, alone=True).items(), *([(None, lone)] if lone else [])]
        while queue:
            site, group = queue.pop(0)
            if not (due := run.due({site: group})):
                continue
            try:
                yield group, run.load(due, None)
            except RefusedError as error:
                if site and len(parts := apart(group, error.verdict)) > 1:
                    queue[:0] = [(site, folders) for folders in parts]
                else:
                    run.refused.append((group, error.verdict))
                    yield group, error
            except (CancelledError, UsageError) as error:
                yield group, error
    finally:
        run.close()
    for loaded in run.unchanged():
        yield run.skipped_paths, loaded


def check(
    paths: Paths,
    db: StrPath | None = None,
    *,
    wait: float = WAIT,
    progress: bool = False,
    **options: Any,
) -> Verdict:
    """Run the gate, against what the warehouse holds of the same seasons, and store nothing."""
    return weigh(paths, db, wait=wait, progress=progress, **options)[0]


def weigh(
    paths: Paths,
    db: StrPath | None = None,
    *,
    wait: float = WAIT,
    progress: bool = False,
    **options: Any,
) -> tuple[Verdict, list[Change]]:
    """`check`, and what a load would add, change and remove."""
    request, named = _request(db, wait, progress, **options), _listed(paths)
    return steps.check(named, request, Run(request, _sort_out(named)).vanished)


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
    request, named = _request(db, wait, progress, **options), _listed(paths)
    return steps.preview(named, request, Run(request, _sort_out(named)).vanished, limit)


def _request(
    db: StrPath | None,
    wait: float,
    progress: bool,
    add: bool = False,
    replace: bool = False,
    ask: Callable[[Question], Answer] | None = None,
    **options: Any,
) -> Request:
    if add and replace:
        raise UsageError("Give --add or --replace, not both.")
    mode = "add" if add else "replace" if replace else None
    return Request(database_path(db), mode, wait, progress, options, ask)  # type: ignore[arg-type]


def _listed(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(p) for p in paths]


def _sort_out(paths: list[Path]) -> inputs.Inputs:
    found = inputs.sort_out(paths)
    for parent in found.parents:
        for folder in sorted(parent.iterdir()):
            names = {path.stem.partition("-")[0].lower() for path in folder.glob("*.*")}
            if names & {*FIELD_TABLES, inputs.SEASON_FILE} and inputs.peek(folder) is None:
                log.warning("%s has no %s, so it was not read.", folder, inputs.SEASON_FILE)
    return found
