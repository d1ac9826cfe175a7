"""What is kept beside the warehouse of loads that stored nothing: refusals, and receipts.

It is not in the warehouse, because such a load must leave that file untouched, and must not wait
for its readers. A file for each record lets loads run side by side.
"""

import getpass
import hashlib
import json
import logging
import shutil
from collections.abc import Collection
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from warehouse import atomic

log = logging.getLogger("warehouse")


@dataclass(frozen=True)
class Refusal:
    """`paths` are the folders and files at fault, relative to the warehouse."""

    paths: list[str]
    seasons: list[tuple[str, int]]
    errors: int
    # The first few errors: file, line, check and message.
    findings: list[dict[str, Any]]
    after_load: int
    user: str
    product_version: str
    first_at: str
    last_at: str
    times: int = 1
    # False once the same folders or files have passed, or been refused for something else.
    stands: bool = True


def now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


def user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"


def key_of(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, default=str, sort_keys=True).encode()).hexdigest()


def refusals(db: Path) -> list[Refusal]:
    """Oldest first. One whose files have all been taken away no longer stands."""
    found = [
        refusal
        if any((db.parent / path).exists() for path in refusal.paths)
        else replace(refusal, stands=False)
        for refusal in _refusals(db).values()
    ]
    return sorted(found, key=lambda refusal: (refusal.last_at, refusal.after_load))


def note_refusal(db: Path, refusal: Refusal) -> None:
    """A scheduler meets the same fault every hour, and that is one record."""
    for name, earlier in _refusals(db).items():
        if earlier.stands and (earlier.paths, earlier.findings) == (
            refusal.paths,
            refusal.findings,
        ):
            again = replace(refusal, first_at=earlier.first_at, times=earlier.times + 1)
            return write(db, name, asdict(again))
    settle(db, refusal.paths, [])
    return write(db, f"refused-{key_of(asdict(refusal))[:16]}", asdict(refusal))


def settle(db: Path, paths: Collection[str], seasons: Collection[tuple[str, int]]) -> None:
    """End the refusals of these paths, and of lone files for these seasons."""
    for name, refusal in _refusals(db).items():
        if not refusal.stands:
            continue
        left = [path for path in refusal.paths if path not in paths]
        if set(refusal.seasons) & set(seasons):
            left = [path for path in left if (db.parent / path).is_dir()]
        if left != refusal.paths:
            write(
                db, name, asdict(replace(refusal, paths=left or refusal.paths, stands=bool(left)))
            )


def read(db: Path, name: str) -> dict[str, Any]:
    try:
        return dict(json.loads((_folder(db) / f"{name}.json").read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def write(db: Path, name: str, record: dict[str, Any]) -> None:
    target = _folder(db) / f"{name}.json"
    try:
        with atomic.draft(target) as draft:
            draft.write_text(json.dumps(record, indent=1), encoding="utf-8")
            draft.replace(target)
    except OSError as error:
        log.warning(
            "No record of this load could be kept in %s: %s.", target.parent, error.strerror
        )


def forget(db: Path) -> None:
    shutil.rmtree(_folder(db), ignore_errors=True)


def _folder(db: Path) -> Path:
    return db.with_name(f".{db.name}.loads")


def _refusals(db: Path) -> dict[str, Refusal]:
    found = {}
    for path in sorted(_folder(db).glob("refused-*.json")):
        try:
            refusal = Refusal(**read(db, path.stem))
            found[path.stem] = replace(refusal, seasons=[(s, y) for s, y in refusal.seasons])
        except (TypeError, ValueError):
            continue  # damaged, and nothing depends on it
    return found
