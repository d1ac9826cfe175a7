"""Knowing by hashes alone that a load would change nothing.

A receipt says that these files, read by this product with these checks, passed into the warehouse
as it then stood at their sites. While all of that is the same, so would the outcome be.
"""

from collections.abc import Iterator
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

from warehouse import inputs, resources
from warehouse.gate.rule import PROJECT_FOLDER
from warehouse.loading.results import Request
from warehouse.loading.standing import Standing
from warehouse.store import attempts, models
from warehouse.store.reconcile.portions import Season

_LIBRARIES = ("duckdb", "great-expectations", "python-calamine")


class Receipt:
    """For some paths that pass or fail together. Their files are hashed when it is made."""

    def __init__(self, paths: list[Path], request: Request) -> None:
        self.paths, self.request = paths, request
        places = sorted(str(path.resolve()) for path in paths)
        self._name = f"passed-{attempts.key_of(places, request.given)[:16]}"
        self._files = attempts.key_of(_product(), list(self._fingerprints()))

    @cached_property
    def _kept(self) -> dict[str, Any]:
        return attempts.read(self.request.warehouse, self._name)

    @property
    def seasons(self) -> list[Season]:
        return [(site, year) for site, year in self._kept.get("seasons", [])]

    def holds(self, standing: Standing) -> bool:
        return (
            standing.is_current
            and self._kept.get("files") == self._files
            and self._kept.get("state") == standing.state(self.seasons)
        )

    def write(self, seasons: list[Season], standing: Standing) -> None:
        record = {"files": self._files, "state": standing.state(seasons), "seasons": seasons}
        attempts.write(self.request.warehouse, self._name, record)

    def _fingerprints(self) -> Iterator[object]:
        project, found = self.request.warehouse.parent, inputs.sort_out(self.paths)
        files = [project / inputs.VOCABULARY_FILE, *sorted((project / PROJECT_FOLDER).glob("*"))]
        for folder in sorted(found.folders):
            yield (folder / "report").is_dir()
            files += inputs.data_files(folder)
        for file in found.files:
            corrections = self.request.options.get("corrections")
            files += [file.path, Path(corrections or file.path.with_name("corrections.csv"))]
        # Photographs can be many and large, and are read only if season.toml or the user says so.
        declared = str([inputs.peek(folder) for folder in found.folders]).lower()
        named = {file.path for file in found.files}
        for path in files:
            is_named = path in named or path.suffix.lower() in declared or "*'" in declared
            if is_named or inputs.may_be_data(path):
                yield str(path.resolve()), inputs.sha256(path)


def _product() -> list[object]:
    return [models.product_hash(), _code()]


@cache
def _code() -> str:
    """Of everything that reads and judges files."""
    package = Path(resources.__file__).parent
    files = [path for pattern in ("*.py", "*.toml") for path in package.rglob(pattern)]
    files = [path for path in files if not path.is_relative_to(package / "data")]
    files += resources.folder("expectations").rglob("*.*")
    return attempts.key_of([*map(inputs.sha256, sorted(files))], [*map(version, _LIBRARIES)])
