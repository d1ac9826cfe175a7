"""weirhouse load"""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from warehouse.cli.file_options import file_options
from warehouse.cli.options import db_option, wait_option
from warehouse.errors import RefusedError, WeirhouseError

if TYPE_CHECKING:
    from warehouse.loading import Loaded


@click.command()
@file_options
@db_option
@wait_option
def command(paths: tuple[Path, ...], **options: Any) -> None:
    """Check, store and estimate, all or nothing.

    Each of PATHS is a season folder, or a lone file of any number of years with --table and
    --site.
    """
    from warehouse.loading import load

    try:
        print_loaded(load(paths, progress=True, **options))
    except RefusedError as refusal:
        click.echo(refusal.verdict.text(readings=False), err=True)
        raise WeirhouseError("The load was refused, and nothing was stored.") from None


def print_loaded(loaded: "Loaded") -> None:
    from warehouse.cli.diff import seasons_in_words
    from warehouse.cli.output import print_rows

    if loaded.verdict.findings:
        click.echo(loaded.verdict.text(readings=False), err=True)
    if loaded.load_id is None:
        click.echo("Nothing changed: the warehouse already holds these rows.")
        return
    added: Counter[str] = Counter()
    removed: Counter[str] = Counter()
    for change in loaded.slices:
        added[change.table] += change.rows_added
        removed[change.table] += change.rows_removed
    seasons = {
        table: {(s.site, s.year) for s in loaded.slices if s.table == table} for table in added
    }
    click.echo(f"Stored as load {loaded.load_id}.")
    print_rows(
        ["table", "rows", "in place of", "seasons"],
        ([t, added[t], removed[t], seasons_in_words(seasons[t])] for t in added),
    )
