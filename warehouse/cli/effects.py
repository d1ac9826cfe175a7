"""What a load or a removal does, in words."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import click

from warehouse.cli.diff import seasons_in_words
from warehouse.cli.output import cell

if TYPE_CHECKING:
    from warehouse.store.changes import Row
    from warehouse.store.reconcile.changes import Change

_MOST_SEASONS = 12
_HEADLINES = {"escapement": "escapement", "harvest": "harvest", "terminal_run": "terminal run"}


def print_changes(
    changes: Sequence["Change"], figures: Sequence["Row"] = (), err: bool = False
) -> None:
    """Season by season. Of many, those that only gain rows are summed up."""
    lines: dict[tuple[str, int], list[str]] = defaultdict(list)
    for change in changes:
        lines[change.site, change.year].append(change.text())
    headlines = [
        f for f in figures if f["view_name"] == "run_summary" and f["column_name"] in _HEADLINES
    ]
    for (site, year, species), own in groupby(
        headlines, lambda f: (f["site"], f["year"], f["row_key"])
    ):
        if moves := [move for figure in own if (move := _move(figure))]:
            lines[site, year].append(f"{species.capitalize()} {'; '.join(moves)}.")
    altered = {(c.site, c.year) for c in changes if c.changed or c.removed}
    altered |= {(f["site"], f["year"]) for f in headlines if f["old_value"] is not None}
    shown = sorted(lines if len(lines) <= _MOST_SEASONS else altered & lines.keys())
    for site, year in shown:
        click.echo(f"{site} {year}", err=err)
        for line in lines[site, year]:
            click.echo(f"  {cell(line)}", err=err)
    if rest := lines.keys() - shown:
        _print_sum([change for change in changes if (change.site, change.year) in rest], err)


def _print_sum(changes: list["Change"], err: bool) -> None:
    from warehouse.store.reconcile import words
    from warehouse.store.reconcile.shapes import SHAPES

    for table, shape in SHAPES.items():
        if own := [change for change in changes if change.table == table]:
            fish: dict[str, float] = defaultdict(float)
            for change in own:
                for species, count in change.fish_after.items():
                    fish[species] += count - change.fish_before.get(species, 0)
            seasons = seasons_in_words({(change.site, change.year) for change in own})
            what = f", with {words.of_species(fish)}" if fish else ""
            click.echo(cell(f"{shape.noun.capitalize()}: added to {seasons}{what}."), err=err)


def _move(figure: "Row") -> str | None:
    name = _HEADLINES[figure["column_name"]]
    old, new = (
        None if figure[k] is None else f"{figure[k]:,.0f}" for k in ("old_value", "new_value")
    )
    if old == new:
        return None
    if old is None:
        return f"{name} is {new}"
    return f"{name} was {old}, and " + (f"is now {new}" if new else "now has no figure")
