"""`weirhouse simulate` as a function."""

import os
from collections.abc import Sequence
from pathlib import Path

from warehouse.errors import UsageError, WeirhouseError

DESIGNS = ("tags", "batch_marks", "jolly_seber", "two_day_trips", "schnabel")
COUNTS = ("tower", "trap")  # only where they are asked for
HARVESTS = ("day_types", "areas", "two_fisheries", "counted", "totals")  # see creel.py
SAMPLING = {"rich": 1.0, "thin": 0.35}  # the crew's effort
LAST_YEAR = 2025
MOST_YEARS = 100


def simulate(
    folder: str | os.PathLike[str],
    *,
    sites: int = len(DESIGNS),
    years: int = 1,
    seed: int = 1,
    designs: Sequence[str] = DESIGNS,
    sampling: str = "rich",
    harvest: str | None = None,
) -> list[Path]:
    """Write a season folder in `folder` for each site and year, and return them.

    The sites take the designs in turn, and the years end in 2025. Nothing is overwritten.
    """
    if sites < 1 or seed < 0 or not 1 <= years <= MOST_YEARS:
        raise UsageError(f"Give 1 site or more, 1 to {MOST_YEARS} years, and a seed of 0 or more.")
    if not designs or set(designs) - {*DESIGNS, *COUNTS}:
        raise UsageError(f"The designs are {', '.join(DESIGNS + COUNTS)}.")
    if sampling not in SAMPLING:
        raise UsageError(f"Sampling is {' or '.join(SAMPLING)}.")
    if harvest not in (None, *HARVESTS):
        raise UsageError(f"The harvest surveys are {', '.join(HARVESTS)}.")
    span = range(LAST_YEAR - years + 1, LAST_YEAR + 1)
    keys = [f"sim-{number:03}" for number in range(1, sites + 1)]
    folders = {(key, year): Path(folder) / f"{key}-{year}" for key in keys for year in span}
    for taken in filter(Path.exists, folders.values()):
        raise UsageError(f"{taken} already exists. Remove it, or simulate into another folder.")

    from warehouse.simulate.seasons import seasons  # brings in NumPy

    for number, key in enumerate(keys, 1):
        design = designs[(number - 1) % len(designs)]
        for records in seasons(key, number, span, seed, design, SAMPLING[sampling], harvest):
            target = folders[key, records.settings["year"]]
            try:
                records.write(target)
            except OSError as error:
                raise WeirhouseError(f"Cannot write {target}: {error.strerror}.") from error
    return list(folders.values())
