"""weirhouse diff"""

import json
from collections.abc import Collection, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from warehouse.cli.options import db_option, format_option, wait_option
from warehouse.cli.output import cell, print_rows, to_json

if TYPE_CHECKING:
    from warehouse.store.changes import Diff, Row, TableDiff

ROWS_SHOWN = 20


@click.command()
@click.argument("load", type=int, required=False)
@click.option("--all", "everything", is_flag=True, help=f"List more than {ROWS_SHOWN} of a kind.")
@format_option("text", "json")
@db_option
@wait_option
def command(load: int | None, everything: bool, form: str, db: Path | None, wait: float) -> None:
    """Show which rows and figures a load changed.

    LOAD is a number from `history`; the latest by default.
    """
    from warehouse.store.changes import diff

    limit = None if everything or form == "json" else ROWS_SHOWN
    changes = diff(load, db, limit, wait)
    if form == "json":
        click.echo(to_json(asdict(changes), 2))
    else:
        click.echo(f"Load {changes.load_id} changed:")
        print_diff(changes, limit)


def print_diff(changes: "Diff", limit: int | None) -> None:
    if not changes.tables:
        click.echo("\nNo rows.")
    for table in changes.tables:
        click.echo(f"\n{table.table}: {table.rows_removed:,} removed, {table.rows_added:,} added")
        if table.table == "season":
            print_rows(["site", "year", "setting", "before", "after"], _settings(table))
        else:
            _print_changed_rows(table)
        _say_more(table.rows_removed + table.rows_added - len(table.removed) - len(table.added))
    if not changes.figures:
        click.echo("\nNo figures.")
        return
    click.echo(f"\nFigures: {len(changes.figures):,} moved")
    # Age and length cells are many, and would crowd out the totals that managers act on.
    figures = sorted(changes.figures, key=lambda figure: "age" in figure["view_name"])
    shown = figures[: limit and 2 * limit]
    heads = ["site", "year", "view", "row", "column", "before", "after"]
    print_rows(heads, (list(figure.values()) for figure in shown))
    _say_more(len(figures) - len(shown))


def seasons_in_words(seasons: Collection[tuple[str, int]]) -> str:
    sites = sorted({site for site, _ in seasons})
    if len(sites) > 5:
        return f"{len(seasons):,} seasons at {len(sites):,} sites"
    words = []
    for site in sites:
        first, *rest = sorted(year for key, year in seasons if key == site)
        words.append(f"{site} {first}" + (f"-{rest[-1]} ({len(rest) + 1} years)" if rest else ""))
    return ", ".join(words)


def _print_changed_rows(table: "TableDiff") -> None:
    rows = [{"": "-"} | row for row in table.removed] + [{"": "+"} | row for row in table.added]
    rows.sort(key=lambda row: (row["site"], row["year"], row["source_line"] or 0))
    names = [name for name in rows[0] if any(row[name] is not None for row in rows)]
    print_rows(names, ([row[name] for name in names] for row in rows))


def _settings(table: "TableDiff") -> Iterator[list[Any]]:
    def by_season(rows: list["Row"]) -> dict[tuple[str, int], dict[str, Any]]:
        return {(row["site"], row["year"]): json.loads(row["settings"]) for row in rows}

    before, after = by_season(table.removed), by_season(table.added)
    for season in sorted(before | after):
        if season not in before or season not in after:
            yield [*season, "all", *("set" if season in side else "" for side in (before, after))]
            continue
        old, new = dict(_flat(before[season])), dict(_flat(after[season]))
        for key in old | new:
            if old.get(key) != new.get(key):
                yield [*season, key, cell(old.get(key)), cell(new.get(key))]


def _flat(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        value = dict(enumerate(value, 1))
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _flat(item, f"{key}.{name}" if key else name)
    else:
        yield key, value


def _say_more(hidden: int) -> None:
    if hidden:
        click.echo(f"... and {hidden:,} more; --format json lists every one.")
