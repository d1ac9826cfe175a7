"""weirhouse describe"""

from dataclasses import asdict
from pathlib import Path

import click

from warehouse.cli.options import db_option, format_option, wait_option
from warehouse.cli.output import print_records, print_rows, to_json


@click.command()
@click.argument("name", required=False)
@format_option("text", "json")
@db_option
@wait_option
def command(name: str | None, form: str, db: Path | None, wait: float) -> None:
    """List the tables and views, or explain one."""
    from warehouse.analysis.dictionary import describe

    if form == "json":
        click.echo(to_json([asdict(entry) for entry in describe(name, db, wait)], 2))
    else:
        print_description(name, db, wait)


def print_description(name: str | None, db: Path | None, wait: float) -> None:
    from warehouse.analysis.dictionary import describe

    entries = describe(name, db, wait)
    if name is None:
        print_rows(["name", "kind", "a row is"], ([e.name, e.kind, e.summary] for e in entries))
        return
    (entry,) = entries
    click.echo(f"{entry.name} ({entry.kind})\n{click.wrap_text(entry.description)}\n")
    print_records(entry.columns)
    if entry.sql:
        click.echo(f"\nSQL, from {entry.path}\n\n{entry.sql.strip()}")
        click.echo(f"\nLineage, down to {', '.join(entry.sources) or 'no table'}\n")
        _print_tree(entry.name.removeprefix("report."), entry.lineage, set())


def _print_tree(name: str, lineage: dict[str, list[str]], seen: set[str], depth: int = 0) -> None:
    again = name in seen and name in lineage
    click.echo("  " * depth + name + (" (as above)" if again else ""))
    seen.add(name)
    if not again:
        for source in lineage.get(name, []):
            _print_tree(source, lineage, seen, depth + 1)
