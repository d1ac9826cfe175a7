"""weirhouse confirm"""

from pathlib import Path

import click

from warehouse.cli.options import db_option, wait_option


@click.command()
@click.argument("load", type=int)
@db_option
@wait_option
def command(load: int, db: Path | None, wait: float) -> None:
    """Say that a load was meant to take rows away.

    This clears the warnings rows_removed and correction_reversed of LOAD, and changes no row.
    """
    from warehouse.store.confirming import confirm

    entry = confirm(load, db=db, wait=wait)
    click.echo(f"Cleared the warnings of load {load}. `weirhouse undo {entry}` reverses this.")
