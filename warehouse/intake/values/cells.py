"""The rows under a sheet's header, as text in DuckDB."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from duckdb import DuckDBPyConnection

from warehouse.intake.plan import Field
from warehouse.intake.values.codes import EXPONENT
from warehouse.intake.values.dates import TIME
from warehouse.quoting import literal

# Past this many distinct values, the plain decimals of a column are left to DuckDB.
_MANY = 20_000
PLAIN_DECIMAL = r"\d{1,8}\.\d{4,}"
_JOINED_BY = {"history": "", "age": ".", "age_error": ".", "date": " ", "marks": "+", "label": "+"}


class Distinct(NamedTuple):
    # For the SQL of each field's text, its distinct values. None stands for decimals left out.
    texts: dict[str, list[str | None]]
    # How the lengths of the rows compare with the header's; empty where there are no rows.
    fits: frozenset[int]
    last_line: int


@dataclass(frozen=True)
class Cells:
    """`sql` selects source_line, c0, c1, ... and fit. Both stages ask of it, so it remembers."""

    connection: DuckDBPyConnection
    sql: str
    columns: tuple[int, ...]
    blanks: frozenset[str]
    large: bool
    # Whether a window or a join may have shuffled the rows.
    shuffled: bool = False
    # Among the last lines, those on which a blank was filled from above.
    filled: frozenset[int] = frozenset()
    _known: dict[object, Any] = field(default_factory=dict, init=False, compare=False)

    def query(self, sql: str, *parameters: object) -> list[tuple[Any, ...]]:
        return self.connection.execute(sql, parameters or None).fetchall()

    def text(self, item: Field) -> str:
        """SQL for a field's text."""
        cells = [f"c{index}" for index in item.at]
        if not cells:
            return literal(item.constant)
        if "month and day" in item.traits:
            return f"trim(trim({cells[0]}) || '|' || trim({cells[1]}), '|')"
        if "day of year" in item.traits:
            return f"coalesce('day ' || {self.unless_blank(cells[0])}, '')"
        text = cells[0]
        if len(cells) > 1:
            cells = list(map(self.unless_blank, cells))
            # A gap must show, or later digits would move up.
            if item.kind in ("history", "age", "age_error"):
                cells = [rf"coalesce(regexp_replace({cell}, '\.0$', ''), '?')" for cell in cells]
            text = f"concat_ws({literal(_JOINED_BY.get(item.kind, '; '))}, {', '.join(cells)})"
        if item.kind == "tag_word" and not item.codes:
            rounded = f"regexp_full_match(trim({text}), '{EXPONENT}')"
            return (
                rf"if(regexp_matches({text}, '\d') and {text} <> '0' and not {rounded}, '', {text})"
            )
        if "whole" in item.traits:
            return rf"regexp_replace({text}, '^(\s*\d+)\.0\s*$', '\1')"
        # A time of day would make every cell of a large file distinct.
        return f"regexp_replace({text}, '{TIME}', '')" if "timed" in item.traits else text

    def unless_blank(self, text: str) -> str:
        blanks = literal("|".join(sorted(self.blanks)))
        return (
            f"case when {text} <> '' and not list_contains(string_split({blanks}, '|'), "
            f"lower(trim({text}))) then nfc_normalize(trim({text})) end"
        )

    def distinct(self, fields: Collection[Field]) -> Distinct:
        texts = tuple(dict.fromkeys(self.text(item) for item in fields if item.at))
        if texts not in self._known:
            many = {self.text(item) for item in fields if item.kind == "number" and self.large}
            many -= {self.text(item) for item in fields if item.kind != "number"}
            self._known[texts] = self._distinct(texts, many)
        found: Distinct = self._known[texts]
        return found

    def _distinct(self, texts: tuple[str, ...], many: set[str]) -> Distinct:
        # A distinct aggregate costs a millisecond to set up, which is more than a small file does.
        each = "list(distinct {})" if self.large else "list_distinct(list({}))"
        lists = "".join(f", {each.format(text)} as l{n}" for n, text in enumerate(texts))
        wanted = "".join(
            f", case when len(l{n}) > {_MANY} then l{n}[:100] || list_filter(l{n}, lambda t: not "
            f"regexp_full_match(t, '{PLAIN_DECIMAL}')) || [null] else l{n} end"
            if text in many
            else f", l{n}"
            for n, text in enumerate(texts)
        )
        ((last_line, fits, *found),) = self.query(
            f"select last_line, fits{wanted} from (select max(source_line) as last_line, "
            f"{each.format('fit')} as fits{lists} from {self.sql})"
        )
        values = {text: values or [] for text, values in zip(texts, found, strict=True)}
        return Distinct(values, frozenset(fits or ()), last_line or 0)

    def line_of(self, item: Field, text: str) -> int | None:
        """The first line on which a field holds a text."""
        found = f"select min(source_line) from {self.sql} where trim({self.text(item)}) = ?"
        line: int | None = self.query(found, text)[0][0]
        return line

    def without(self, lines: Collection[int]) -> "Cells":
        key = frozenset(lines)
        if key and key not in self._known:
            listing = f"'{sorted(key)}'::integer[]"
            few = len(key) <= 100
            test = f"list_contains({listing}, source_line)"
            test = test if few else f"source_line in (select unnest({listing}))"
            self._known[key] = replace(
                self, sql=f"(from {self.sql} where not {test})", shuffled=self.shuffled or not few
            )
        less: Cells = self._known.get(key, self)
        return less
