"""Files that appear whole or not at all."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def draft(target: Path) -> Iterator[Path]:
    """A path to write at, on the target's disk, that is cleared away afterwards."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".weirhouse-", dir=target.parent) as folder:
        yield Path(folder) / target.name


def publish_new(source: Path, target: Path) -> None:
    """Give a finished file its name; FileExistsError if another got there first."""
    try:
        os.link(source, target)
    except OSError:
        # Some disks have no hard links. On Windows, rename refuses to overwrite by itself.
        if target.exists():
            raise FileExistsError(target) from None
        source.rename(target)
