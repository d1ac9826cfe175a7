"""weirhouse rename"""

from pathlib import Path

import click

from warehouse.cli.diff import seasons_in_words
from warehouse.cli.options import db_option, wait_option


@click.command()
@click.argument("old")
@click.argument("new")
@db_option
@wait_option
def command(old: str, new: str, db: Path | None, wait: float) -> None:
    """Give a site another key.

    NEW may be a site already, if the two have no table of a season in common.
    """
    from warehouse.store.renaming import rename

    done = rename(old, new, db=db, wait=wait)
    seasons = seasons_in_words({(old, year) for year in done.years})
    click.echo(f"The warehouse is {done.warehouse}.")
    click.echo(f"Renamed {seasons} to {new}. `weirhouse undo {done.load_id}` reverses this.")
    for folder in done.folders:
        click.echo(f'Write site = "{new}" in {folder}/season.toml before its next load.', err=True)
