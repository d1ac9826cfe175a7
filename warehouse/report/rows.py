"""Rows read from the warehouse, which remember the views that they came from."""

from collections.abc import Callable, Iterable
from typing import Any


class Row(dict[str, Any]):
    """One row; `row.estimate` and `row["estimate"]` are the same."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"no column {name!r}; there are {', '.join(self)}") from None


class Rows(list[Row]):
    """The result of a query."""

    def __init__(self, rows: Iterable[Row] = (), views: Iterable[str] = ()) -> None:
        super().__init__(rows)
        self.views = tuple(dict.fromkeys(views))

    def where(self, test: Callable[[Row], object] | None = None, /, **equal: object) -> "Rows":
        """Keep the rows that pass a test and whose columns have the given values."""
        kept = (
            row
            for row in self
            if all(row[name] == value for name, value in equal.items()) and (not test or test(row))
        )
        return Rows(kept, self.views)

    def first(self, **equal: object) -> Row | None:
        """The first row whose columns have the given values."""
        return next(iter(self.where(**equal)), None)

    def by(self, *names: str) -> "Rows":
        """Sort by columns, with unknowns last."""
        return Rows(
            sorted(self, key=lambda row: [(row[name] is None, row[name]) for name in names]),
            self.views,
        )

    def distinct(self, name: str) -> list[Any]:
        """The known values of a column, each once, in the order of the rows."""
        return list(dict.fromkeys(row[name] for row in self if row[name] is not None))

    def any(self, name: str) -> bool:
        """Whether a column holds anything but blanks and zeros."""
        return any(row[name] for row in self)

    def keyed(self, *names: str) -> dict[Any, Row]:
        """Index the rows by one column, or by a tuple of several."""
        if len(names) == 1:
            return {row[names[0]]: row for row in self}
        return {tuple(row[name] for name in names): row for row in self}
