"""Keeping a record of a refused load, for `history` and the reports' index."""

from pathlib import Path

from warehouse import inputs
from warehouse.gate.outcome import Verdict
from warehouse.store import attempts
from warehouse.version import __version__

_MOST_KEPT = 20


def settle(warehouse: Path, paths: list[Path], seasons: list[tuple[str, int]]) -> None:
    attempts.settle(warehouse, {inputs.relative(path, warehouse.parent) for path in paths}, seasons)


def note(warehouse: Path, paths: list[Path], verdict: Verdict, after_load: int) -> None:
    if not warehouse.exists():
        return
    groups = [group for group in verdict.groups if group.first.severity == "error"]
    findings = [
        {"file": group.file, "line": f.source_line, "check": f.check_name, "message": f.message}
        for group in groups
        for f in group.findings[:_MOST_KEPT]
    ]
    seasons = {(f.site, f.year) for g in groups for f in g.findings if f.site and f.year}
    folders = {(group.file or "").partition("/")[0] for group in groups}
    at_fault = [path for path in paths if not path.is_dir() or path.resolve().name in folders]
    when = attempts.now().isoformat()
    refusal = attempts.Refusal(
        sorted(inputs.relative(path, warehouse.parent) for path in at_fault or paths),
        sorted(seasons),
        verdict.errors,
        findings[:_MOST_KEPT],
        after_load,
        attempts.user(),
        __version__,
        first_at=when,
        last_at=when,
    )
    attempts.note_refusal(warehouse, refusal)
