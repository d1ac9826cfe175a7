"""Whether a row's figures are worked out from other rows."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import fmean, median, stdev
from typing import Any

from warehouse.intake.plan import Field
from warehouse.intake.vocabulary.columns import FISH_COUNTS, NUMERIC

# Kinds of cell that sort the rows into groups, each of which may have a total.
GROUPS = ("species", "code", "label", "age")
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    **dict.fromkeys(["min", "minimum"], min),
    **dict.fromkeys(["max", "maximum"], max),
    **dict.fromkeys(["mean", "average", "avg"], fmean),
    "median": median,
    "sd": stdev,
    "se": lambda figures: stdev(figures) / len(figures) ** 0.5,
}


@dataclass
class Row:
    line: int
    # The cells that hold anything, the values that could be read, and the fields that could not.
    raw: dict[int, str]
    values: dict[Field, Any]
    faulty: list[Field]

    @property
    def figures(self) -> dict[Field, float]:
        return {item: value for item, value in self.values.items() if item.kind in NUMERIC}

    @property
    def counts(self) -> dict[Field, float]:
        """The figures that can be added up."""
        columns = {*FISH_COUNTS, "n_parties", "hours"} - {"cumulative"}
        return {item: value for item, value in self.figures.items() if item.column in columns}


def follows(row: Row, at: int, label: str, groups: list[list[Row]], least: int) -> bool:
    """Whether most of its figures are what the label at a place says, of some group of rows.

    The group may be narrowed to the rows of its day, year or species. A label that names no
    statistic is of a total: the sum of `least` rows or more, or the number of fish measured.
    """
    figures = {item: value for item, value in row.figures.items() if value}
    said = {f: v for f, v in row.values.items() if f.kind not in NUMERIC and at not in f.at}
    groups = groups + [[r for r in group if said.items() <= r.values.items()] for group in groups]
    statistic = next((_STATISTICS[word] for word in label.split() if word in _STATISTICS), None)

    def agrees(item: Field, group: list[Row]) -> bool:
        found = [other.values[item] for other in group if item in other.values]
        if len(found) < (2 if statistic else least):
            return False
        fair = [(statistic or sum)(found), *([] if statistic or row.counts else [len(found)])]
        return any(abs(figures[item] - figure) <= 0.5 for figure in fair)

    return any(2 * sum(agrees(item, group) for item in figures) > len(figures) for group in groups)


def parts_summed(row: Row, records: Iterable[Row]) -> list[list[float]]:
    """What each count of a row with no label is the sum of; nothing unless all are sums.

    A sum may be of a column, of one species' rows in it, or of all the columns.
    """
    parts: dict[object, list[float]] = {}
    for other in records:
        codes = [value for item, value in other.values.items() if item.kind in GROUPS]
        for item, value in other.counts.items():
            for key in (None, item, *((item, code) for code in codes)) if value else ():
                parts.setdefault(key, []).append(value)
    sums = {sum(part): part for part in sorted(parts.values(), key=len)}
    counts = set(filter(None, row.counts.values()))
    return [sums[count] for count in counts] if counts <= set(sums) else []
