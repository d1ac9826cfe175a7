"""Files that appear whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def draft(target: Path) -> Iterator[Path]:
    """A path to write at, on the target's disk, that is cleared away afterwards."""
    # Not tempfile: on Windows a file keeps the owner-only access of such a folder when it moves.
    folder = target.parent / f".weirhouse-{uuid.uuid4().hex[:12]}"
    folder.mkdir(parents=True)
    try:
        yield folder / target.name
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def publish_new(source: Path, target: Path) -> None:
    """Give a finished file its name; FileExistsError if another got there first."""
    try:
        os.link(source, target)
    except OSError:
        # Some disks have no hard links. On Windows, rename refuses to overwrite by itself.
        if target.exists():
            raise FileExistsError(target) from None
        source.rename(target)
