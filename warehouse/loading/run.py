"""The loads of one command, and the paths that it could pass over."""

from collections import defaultdict
from pathlib import Path

from warehouse import inputs
from warehouse.gate.outcome import Verdict
from warehouse.loading import refusals, steps
from warehouse.loading.receipts import Receipt
from warehouse.loading.results import (
    Loaded,
    Request,
)
from warehouse.loading.standing import Standing

# Paths that pass or fail together, by their site where it is known.
Groups = dict[str | None, list[Path]]


class Run:
    def __init__(self, request: Request, found: inputs.Inputs) -> None:
        self.request, self.standing = request, Standing.of(request.warehouse, request.wait)
        self.vanished = self.standing.vanished(found.parents)
        # A season that has newly lost its folder gets its warning from the next load that runs.
        self._must_run = bool(self.vanished.keys() - self.standing.stranded)
        self._skipped: list[Receipt] = []
        self.refused: list[tuple[list[Path], Verdict]] = []

    @property
    def skipped_paths(self) -> list[Path]:
        return [path for receipt in self._skipped for path in receipt.paths]

    def due(self, groups: Groups) -> dict[str | None, Receipt]:
        due = {}
        for site, paths in groups.items():
            receipt = Receipt(paths, self.request)
            if not self._must_run and receipt.holds(self.standing):
                self._skipped.append(receipt)
            else:
                due[site] = receipt
        return due

    def load(self, due: dict[str | None, Receipt], named: list[Path] | None) -> Loaded:
        """`named` are the paths as the user gave them, where none is passed over."""
        paths = [path for receipt in due.values() for path in receipt.paths]
        passed = steps.load(named or paths, self.request, self.vanished)
        self.standing, self._must_run, self.vanished = passed.standing, False, {}
        for site, receipt in due.items():
            own = [season for season in passed.seasons if len(due) == 1 or season[0] == site]
            receipt.write(own, self.standing)
        refusals.settle(
            self.request.warehouse, paths, passed.seasons if passed.loaded.load_id else []
        )
        return passed.loaded

    def close(self) -> None:
        """Refusals are noted last, since a later load of the command may make the warehouse."""
        refusals.settle(self.request.warehouse, self.skipped_paths, [])
        for paths, verdict in self.refused:
            refusals.note(self.request.warehouse, paths, verdict, self.standing.last_load_id)

    def unchanged(self) -> list[Loaded]:
        if not self._skipped:
            return []
        seasons = [season for receipt in self._skipped for season in receipt.seasons]
        verdict = self.standing.verdict([*seasons, *self.vanished], self.request.wait)
        cautions = self.standing.cautions(seasons, self.request.wait)
        return [Loaded(None, [], verdict, self.request.warehouse, cautions=cautions)]


def by_site(folders: list[Path], alone: bool = False) -> Groups:
    """A folder whose site cannot be told might be any site's, unless it is to stand `alone`."""
    groups: Groups = defaultdict(list)
    for folder in folders:
        site = (inputs.peek(folder) or {}).get("site")
        if not isinstance(site, str) and not alone:
            return {None: folders}
        groups[site if isinstance(site, str) else f"?{folder}"].append(folder)
    return groups


def apart(folders: list[Path], verdict: Verdict) -> list[list[Path]]:
    """A refused site's folders, year by year. Those that clash with each other stay together."""
    clashing = set()
    if any(finding.check_name == "repeated_figure" for finding in verdict.findings):
        clashing = {
            r.source.year for _, r in verdict.readings if r.table == "annual_record" and r.rows
        }
    groups = defaultdict(list)
    for folder in folders:
        year = (inputs.peek(folder) or {}).get("year")
        groups["history" if isinstance(year, int) and year in clashing else str(year)].append(
            folder
        )
    return [groups[year] for year in sorted(groups)]
