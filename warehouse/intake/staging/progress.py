"""A progress bar on standard error, for a long load that someone is watching."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from warehouse.intake.limits import MEGABYTE

if TYPE_CHECKING:
    import rich.progress

# Any file costs about as much time as this many bytes do.
_BYTES_PER_FILE = 1 * MEGABYTE
_LONG = 40 * MEGABYTE


class Progress:
    def __init__(self, bar: "rich.progress.Progress | None" = None) -> None:
        self.bar = bar

    @contextmanager
    def reading(self, path: Path) -> Iterator[None]:
        if self.bar:
            self.bar.update(self.bar.task_ids[0], description=f"Reading {path.name}")
        yield
        if self.bar:
            self.bar.advance(self.bar.task_ids[0], _cost(path))


@contextmanager
def progress_bar(files: list[Path], wanted: bool) -> Iterator[Progress]:
    total = sum(map(_cost, files)) if wanted and sys.stderr.isatty() else 0
    if total < _LONG:
        yield Progress()
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
    ) as bar:
        # One file has no steps to count, so its bar only pulses.
        bar.add_task("Reading", total=total if len(files) > 1 else None)
        yield Progress(bar)


def _cost(path: Path) -> int:
    return _BYTES_PER_FILE + (path.stat().st_size if path.is_file() else 0)
