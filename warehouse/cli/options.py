"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from warehouse.defaults import WAIT

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

db_option = click.option(
    "--db",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The warehouse; else WEIRHOUSE_DB, else weirhouse.duckdb.",
)
wait_option = click.option(
    "--wait",
    type=click.FloatRange(min=0),
    default=WAIT,
    metavar="SECONDS",
    help=f"How long to wait for a warehouse that is in use; {WAIT:g} by default.",
)


def format_option(*formats: str) -> Decorator:
    return click.option(
        "--format", "form", type=click.Choice(formats), default=formats[0], show_default=True
    )


def _mapping(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    mapping: dict[str, str] = {}
    for pair in pairs:
        column, equals, header = pair.partition("=")
        if not equals or column.strip() in mapping:
            raise click.BadParameter(f"Give each column once, as column=header; not {pair!r}.")
        mapping[column.strip()] = header
    return mapping


_FILE_OPTIONS = (
    click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path)),
    click.option("--table", help="The table that a lone file feeds."),
    click.option("--site", help="The site key of a lone file."),
    click.option("--species", help="Take, and replace, this species alone."),
    click.option("--year", type=int, help="The year of a lone file whose dates give none."),
    click.option("--sheet", help="The worksheet to read."),
    click.option(
        "--map",
        multiple=True,
        callback=_mapping,
        metavar="COLUMN=HEADER",
        help="Take a column from this header. Repeatable.",
    ),
)


def file_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """PATHS, and how to read a file that has no season.toml."""
    for option in reversed(_FILE_OPTIONS):
        command = option(command)
    return command
