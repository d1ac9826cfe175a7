"""The published seasons, from their files to their reports."""

import shutil
from pathlib import Path

from warehouse import resources
from warehouse.defaults import WAIT
from warehouse.loading import Loaded, load
from warehouse.store.opening import StrPath


def load_examples(folder: StrPath, db: StrPath, wait: float = WAIT) -> Loaded:
    """Copy the examples to `folder` and load them. A copy already there keeps its edits."""
    copies = []
    for settings in sorted(resources.folder("examples").glob("*/season.toml")):
        copy = Path(folder) / settings.parent.name
        if not copy.exists():
            shutil.copytree(settings.parent, copy, copy_function=shutil.copyfile)
        copies.append(copy)
    return load(copies, db, wait=wait)
