"""What a table's rows are about: a day of a species, an event, a published quantity.

A file *covers* a stored portion when it has rows about the same thing, whatever their figures.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from duckdb import DuckDBPyConnection

from warehouse import schema
from warehouse.quoting import literal
from warehouse.store.reconcile.shapes import SHAPES

Season = tuple[str, int]
# A longer tally is a slip in its dates, which the gate reports.
_LONGEST_TALLY = 366
# A party's number shifts with every row above it.
_NOT_VALUES = (
    "site",
    "year",
    "party",
    "comment",
    "replaced_by",
    *schema.PLACE_COLUMNS,
    *schema.STORE_COLUMNS,
)
_VALUES = f"columns(lambda name: name not in {_NOT_VALUES})"
# Equal for rows of equal values, whatever their order and lines.
DIGEST = f"sum(hash(hash(*{_VALUES})))"


@dataclass(frozen=True)
class Portion:
    """The rows of one file and load that are about one thing."""

    id: int
    load_id: int | None
    file: str
    sheet: str | None
    species: str | None
    keys: tuple[str | None, ...]
    first: date | None
    last: date | None
    rows: int
    fish: float | None
    digest: int
    has_figure: bool
    # The rows that have each of the shape's details.
    filled: tuple[int, ...]

    @property
    def topic(self) -> tuple[object, ...]:
        return self.species, self.keys, self.first, self.last

    @property
    def part(self) -> tuple[str, str | None]:
        return self.file, self.sheet

    @property
    def days(self) -> list[date]:
        if self.first is None:
            return []
        span = min(((self.last or self.first) - self.first).days, _LONGEST_TALLY)
        return [self.first + timedelta(n) for n in range(max(span, 0) + 1)]


class Cover:
    """What some portions cover."""

    def __init__(self, portions: Iterable[Portion]) -> None:
        self._keys: dict[tuple[str | None, date | None], set[tuple[str | None, ...]]]
        self._keys = defaultdict(set)
        self._any_day: dict[str | None, set[tuple[str | None, ...]]] = defaultdict(set)
        for portion in portions:
            self._any_day[portion.species].add(portion.keys)
            for day in [*portion.days] or (None,):
                self._keys[portion.species, day].add(portion.keys)

    def __contains__(self, portion: Portion) -> bool:
        def among(others: set[tuple[str | None, ...]]) -> bool:
            return portion.keys in others or any(
                all(
                    None in pair or pair[0] == pair[1]
                    for pair in zip(portion.keys, keys, strict=True)
                )
                for keys in others
            )

        if not portion.days:
            return among(self._any_day[portion.species])
        return among(self._keys[portion.species, None]) or all(
            among(self._keys[portion.species, day]) for day in portion.days
        )


def portion_id(table: str) -> str:
    shape = SHAPES[table]
    about = ", ".join(["source_sheet", shape.species, shape.first, shape.last, *shape.keys])
    return f"hash(concat_ws(chr(0), site, year, load_id, source_file, ({about})::varchar))"


def read(connection: DuckDBPyConnection, table: str, rows: str) -> dict[Season, list[Portion]]:
    """`rows` is a query with the table's columns, load_id among them."""
    shape = SHAPES[table]
    found = connection.execute(
        f"""
        select
            site, year, {portion_id(table)}, load_id, source_file, source_sheet,
            {shape.species}, [{", ".join(shape.keys)}]::varchar[], {shape.first}, {shape.last},
            count(*), sum({shape.fish}), {DIGEST}, bool_or({shape.has_figure}),
            [{", ".join(f"count({column})" for column, _ in shape.details)}]::bigint[]
        from ({rows}) group by all order by all
        """
    ).fetchall()
    portions = defaultdict(list)
    for site, year, id_, load_id, file, sheet, species, keys, *figures, filled in found:
        portion = Portion(id_, load_id, file, sheet, species, tuple(keys), *figures, tuple(filled))  # type: ignore[call-arg]
        portions[site, year].append(portion)
    return portions


def only(table: str, rows: str, portions: Iterable[Portion]) -> str:
    """The rows of these portions."""
    ids = ", ".join(str(portion.id) for portion in portions)
    return f"from ({rows}) where {portion_id(table)} in (select unnest([{ids}]::ubigint[]))"


def in_season(rows: str, season: Season) -> str:
    return f"from ({rows}) where site = {literal(season[0])} and year = {season[1]}"


def total(portions: Iterable[Portion]) -> int:
    return sum(portion.digest for portion in portions)


def by_topic(portions: Iterable[Portion]) -> dict[tuple[object, ...], int]:
    digests: dict[tuple[object, ...], int] = defaultdict(int)
    for portion in portions:
        digests[portion.topic] += portion.digest
    return dict(digests)


def sizes(
    portions: Iterable[Portion], key: Callable[[Portion], object] = lambda portion: portion.topic
) -> dict[object, Counter[str]]:
    """The rows and fish of each topic, or of each of some other key."""
    found: dict[object, Counter[str]] = defaultdict(Counter)
    for portion in portions:
        found[key(portion)].update(rows=portion.rows, fish=round(portion.fish or 0))
    return found


def blanked(
    table: str, old: Sequence[Portion], new: Sequence[Portion], least: int = 1
) -> list[str]:
    """The details, such as ages, of which the new rows for the same things have under half.

    Unless none is left at all, `least` of them must have gone.
    """
    left = [sum(counts) for counts in zip(*(portion.filled for portion in new), strict=True)]
    # Days that do not change would hide a loss on those that do.
    same = by_topic(old).items() & by_topic(new).items()
    unchanged = {topic for topic, _ in same}
    old, new = ([p for p in side if p.topic not in unchanged] for side in (old, new))
    was, now = Cover(old), Cover(new)
    sides = [p for p in old if p in now], [p for p in new if p in was]
    old_rows, new_rows = (sum(portion.rows for portion in side) for side in sides)
    nouns = []
    for n, (_, noun) in enumerate(SHAPES[table].details):
        had, has = (sum(portion.filled[n] for portion in side) for side in sides)
        # Fewer rows have fewer ages too, and that is told as a loss of rows.
        if (
            (had - has >= least or not any(left[n : n + 1]))
            and 2 * has < had
            and 2 * has * old_rows < had * new_rows
        ):
            nouns.append(noun)
    return nouns


def unmatched(
    connection: DuckDBPyConnection, table: str, old: str, new: str, on: Sequence[str] | None = None
) -> Counter[int]:
    """For each portion's id, its rows for which no new row agrees in every value that they give.

    A new row may say more, as the lab's file adds ages to the crew's lengths.
    """
    if on is None:
        on = [
            c for c, *_ in connection.execute(f"select {_VALUES} from ({old}) limit 0").description
        ]
    values = [f"nullif({c}, 'unknown')" if c in ("sex", "source") else c for c in on]
    given = f"[{', '.join(f'{value} is not null' for value in values)}]::boolean[]"
    counts: Counter[int] = Counter()
    for (pattern,) in connection.execute(f"select distinct {given} from ({old})").fetchall():
        if used := [value for value, is_given in zip(values, pattern, strict=True) if is_given]:
            likeness = f"hash({', '.join(used)})"
            lost = connection.execute(
                f"select {portion_id(table)}, count(*) from ({old}) where {given} = ? "
                f"and {likeness} not in (select {likeness} from ({new})) group by all",
                [pattern],
            )
            counts.update(dict(lost.fetchall()))
    return counts
