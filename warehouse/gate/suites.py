"""Expectation suites over the staged rows.

An expectation that judges each row by itself gives equal rows equal answers. So DuckDB picks one
row for each distinct combination of the values it reads, Great Expectations judges those, and the
answer is joined back to every row. Any other expectation sees all the rows of one season at a time.
"""

import re
from pathlib import Path
from typing import Any

import duckdb

from warehouse.batch import Batch
from warehouse.gate.rule import BrokenCheckError, broken, project_files, record
from warehouse.gate.suite_file import SUFFIXES, Expectation, Suite, product_suites, read_suite
from warehouse.gate.validation import Failure, validate
from warehouse.quoting import identifier, literal

_ROW_WISE = re.compile(
    r"expect_column_values_to_(not_)?(be_null|be_between|be_in_set|match_regex(_list)?)"
    r"|expect_column_value_lengths_to_(be_between|equal)"
    r"|expect_column_pair_values_(a_to_be_greater_than_b|to_be_equal|to_be_in_set)"
    r"|expect_multicolumn_sum_to_equal"
)


def run_suites(batch: Batch, project: Path) -> None:
    """Add a finding for each staged row that fails the product's suites or the project's own."""
    suites = list(product_suites())
    for path in project_files(project, *SUFFIXES):
        try:
            suites.append(read_suite(path))
        except BrokenCheckError as error:
            broken(batch, "suite", path, error)
    for suite in suites:
        if batch.connection.execute(f"select 1 from staged.{suite.table} limit 1").fetchall():
            try:
                _Run(batch, suite).run()
            except duckdb.Error as error:
                broken(batch, "suite", suite.path, error)


class _Run:
    """One suite over its table."""

    def __init__(self, batch: Batch, suite: Suite) -> None:
        self.batch, self.suite = batch, suite
        self.execute = batch.connection.execute
        derived = "".join(f", ({sql}) as {identifier(n)}" for n, sql in suite.derived.items())
        self.rows = f"(select rowid as _row, *{derived} from staged.{suite.table})"
        self.columns = batch.connection.sql(f"from {self.rows}").columns[1:]

    def run(self) -> None:
        row_wise = [e for e in self.suite.expectations if self._is_row_wise(e)]
        others = [e for e in self.suite.expectations if not self._is_row_wise(e)]
        if row_wise:
            self._judge_distinct_rows(row_wise)
        if others:
            seasons = f"select distinct site, year from {self.rows} where year is not null"
            for site, year in self.execute(f"{seasons} order by all").fetchall():
                self._judge_season(others, site, year)

    def _is_row_wise(self, expectation: Expectation) -> bool:
        # `mostly` is a share of all rows, which the distinct ones do not keep.
        whole = expectation.kwargs.get("mostly", 1) == 1
        return bool(whole and _ROW_WISE.fullmatch(expectation.type) and self._reads(expectation))

    def _reads(self, expectation: Expectation) -> list[str]:
        """The columns that the arguments name, even in a row condition; extras do no harm."""
        arguments = str(list(expectation.kwargs.values()))
        return [c for c in self.columns if re.search(rf"\b{re.escape(c)}\b", arguments)]

    def _frame(self, columns: list[str], where: str) -> Any:
        query = f"select _row, {_listed(columns)} from {self.rows} where {where} order by _row"
        return self.execute(query).df(date_as_object=True).set_index("_row").rename_axis(None)

    def _judge_distinct_rows(self, expectations: list[Expectation]) -> None:
        reads = [self._reads(expectation) for expectation in expectations]
        sets = ", ".join(sorted({f"({_listed(columns)})" for columns in reads}))
        frame = self._frame(
            [name for name in self.columns if any(name in columns for columns in reads)],
            f"_row in (select min(_row) from {self.rows} group by grouping sets ({sets}))",
        )
        # A project's expectations run regardless, so that a slip in one shows at once.
        blank = set(frame.columns[frame.isna().all()] if self.suite in product_suites() else [])
        for failure in validate(frame, [e for e in expectations if not _is_idle(e, blank)]):
            columns = self._reads(failure.expectation)
            alike = " and ".join(
                f"r.{name} is not distinct from unexpected.{name}"
                for name in map(identifier, columns)
            )
            self._record(
                failure,
                f"select r.* from {self.rows} as r semi join ({self._unexpected}) as unexpected "
                f"on {alike}",
            )

    def _judge_season(self, expectations: list[Expectation], site: str, year: int) -> None:
        needed = {name for expectation in expectations for name in self._reads(expectation)}
        whole_table = any(e.type.startswith("expect_table_") for e in expectations) or not needed
        season = f"site = {literal(site)} and year = {year}"
        frame = self._frame([c for c in self.columns if whole_table or c in needed], season)
        for failure in validate(frame, expectations):
            self._record(failure, self._unexpected, season)

    @property
    def _unexpected(self) -> str:
        return f"select * from {self.rows} where _row in (from unexpected_row)"

    def _record(self, failure: Failure, at_fault: str, judged: str = "true") -> None:
        """Blame the rows of the query `at_fault` or, if none was named, all that were judged."""
        rule, line = failure.expectation.rule, failure.expectation.line
        if failure.exception is not None:
            broken(self.batch, "suite", self.suite.path, failure.exception, line)
        elif failure.rows:
            self.execute(
                "create or replace temp table unexpected_row as select unnest(?::json::bigint[])",
                [str(failure.rows)],  # far quicker to pass than a long Python list
            )
            record(self.batch, rule, at_fault)
        else:
            record(
                self.batch,
                rule,
                "select site, year, min(source_file) as source_file, "
                f"{literal(_shown(failure.observed))} as value "
                f"from {self.rows} where {judged} group by site, year",
            )


def _is_idle(expectation: Expectation, blank: set[str]) -> bool:
    """True where the column is blank throughout and the expectation passes over blanks."""
    kwargs = expectation.kwargs
    if kwargs.get("ignore_row_if") == "either_value_is_missing":
        return bool({str(kwargs.get("column_A")), str(kwargs.get("column_B"))} & blank)
    return str(kwargs.get("column")) in blank and not expectation.type.endswith("not_be_null")


def _listed(columns: list[str]) -> str:
    return ", ".join(map(identifier, columns))


def _shown(observed: object) -> str:
    return f"{observed:.10g}" if isinstance(observed, float) else str(observed)
