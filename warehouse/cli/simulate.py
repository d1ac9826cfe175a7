"""weirhouse simulate"""

from pathlib import Path

import click

from warehouse.simulate import COUNTS, DESIGNS, SAMPLING, simulate


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--sites", default=len(DESIGNS), show_default=True, help="Lakes to simulate.")
@click.option("--years", default=1, show_default=True, help="Years at each, ending in 2025.")
@click.option("--seed", default=1, show_default=True, help="The same seed gives the same files.")
@click.option(
    "--design",
    type=click.Choice(DESIGNS + COUNTS),
    multiple=True,
    help="Only this design. May be repeated.  [default: each of mark-recapture in turn]",
)
@click.option("--sampling", type=click.Choice(list(SAMPLING)), default="rich", show_default=True)
def command(
    folder: Path, sites: int, years: int, seed: int, design: tuple[str, ...], sampling: str
) -> None:
    """Write season folders from simulated runs whose truth is known.

    Each folder is marked as simulated, and holds the true figures in truth.json.
    """
    designs = design or DESIGNS
    written = simulate(
        folder, sites=sites, years=years, seed=seed, designs=designs, sampling=sampling
    )
    for season in written:
        click.echo(season)
