"""A first load's warehouse: built under another name, on another core, while the gate runs."""

import gc
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from warehouse import atomic
from warehouse.store import attempts
from warehouse.store.writing import create


@contextmanager
def started(path: Path) -> Iterator[Callable[[], Path] | None]:
    """Gives a function that waits for the empty warehouse; None where `path` needs none."""
    if path.exists():
        yield None
        return
    with atomic.draft(path) as new:
        builder = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, new, path],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

        def finished() -> Path:
            # After a failure, building here raises the reason.
            return create(new.with_name(f"again-{new.name}"), path) if builder.wait() else new

        try:
            yield finished
        finally:
            builder.kill()
            builder.wait()


def publish(new: Path, path: Path) -> bool:
    """Give a finished warehouse its name. False if a rival's took the name first."""
    if not path.exists():
        Path(f"{path}.wal").unlink(missing_ok=True)  # of a warehouse since deleted
        attempts.forget(path)
    try:
        atomic.publish_new(new, path)
    except FileExistsError:
        if not path.exists():  # a link that leads nowhere
            raise
        return False
    return True


if __name__ == "__main__":
    gc.disable()
    create(*map(Path, sys.argv[1:]))
