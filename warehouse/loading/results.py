"""What a load is asked to do, what it may ask back, and what it gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from warehouse.batch import Finding
from warehouse.errors import WeirhouseError
from warehouse.gate.outcome import Verdict
from warehouse.store.cautions import Caution
from warehouse.store.changes import Row
from warehouse.store.commit import Slice
from warehouse.store.reconcile.changes import Change
from warehouse.store.reconcile.claims import Mode

Answer = Literal["add", "replace", "cancel"]


class CancelledError(WeirhouseError):
    """The user was asked about rows that would go, and called the load off."""


@dataclass(frozen=True)
class Question:
    """A load would take stored rows away. `changes` are what "replace" would do."""

    warehouse: Path
    changes: list[Change]
    losses: list[Finding]
    answers: tuple[Answer, ...]


@dataclass(frozen=True)
class Request:
    """The arguments of a load, but for its paths."""

    warehouse: Path
    mode: Mode
    wait: float
    progress: bool
    options: dict[str, Any]
    ask: Callable[[Question], Answer] | None = None

    @property
    def given(self) -> dict[str, Any]:
        """The options that the user gave."""
        # Any other option that is False is one that was not given.
        given = {
            name: value
            for name, value in self.options.items()
            if value or (name, value) == ("blank_is_zero", False)
        }
        return given | {self.mode: True} if self.mode else given


@dataclass(frozen=True)
class Loaded:
    """A load that passed. `load_id` is None where the warehouse already held the same rows."""

    load_id: int | None
    slices: list[Slice]
    verdict: Verdict
    warehouse: Path | None = None
    # True where this load made the warehouse.
    is_new: bool = False
    changes: list[Change] = field(default_factory=list)
    # The rows of meta.figure_change.
    figures: list[Row] = field(default_factory=list)
    # Those that stand on the escapement, harvest and ages of the seasons loaded.
    cautions: list[Caution] = field(default_factory=list)


def together(parts: Sequence[Loaded]) -> Loaded:
    """Several loads as one, under the last number."""
    return Loaded(
        max(filter(None, (part.load_id for part in parts)), default=None),
        [piece for part in parts for piece in part.slices],
        joined([part.verdict for part in parts]),
        parts[0].warehouse,
        any(part.is_new for part in parts),
        [change for part in parts for change in part.changes],
        [figure for part in parts for figure in part.figures],
        [caution for part in parts for caution in part.cautions],
    )


def joined(verdicts: Sequence[Verdict]) -> Verdict:
    groups = [group for verdict in verdicts for group in verdict.groups]
    groups.sort(key=lambda group: (group.first.severity, group.first.waiver is not None))
    return Verdict(groups, [reading for verdict in verdicts for reading in verdict.readings])
