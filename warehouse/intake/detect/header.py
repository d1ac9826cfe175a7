"""Finds the headers under a banner, and joins those that take two rows."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from warehouse.intake.detect.given import Given
from warehouse.intake.detect.meanings import DATE_FORM, FISH, UNUSED, YEAR, Meaning, meaning_of
from warehouse.intake.detect.trap_headers import group_of
from warehouse.intake.faults import FileFault
from warehouse.intake.open.grid import Grid, Row
from warehouse.intake.plan import Header
from warehouse.intake.vocabulary import code_key
from warehouse.intake.vocabulary.columns import PASSAGE

_SEARCHED_ROWS = 60
_KEYS = ("date", "day", "day_of_year", "year", "history", "stratum", "age", "action")
_FIGURE = re.compile(r"[-+]?[\d.,: /-]*\d|\d+[- ][A-Za-z]{3,9}\b.*|[A-Za-z]{3,9}[- ]\d+.*")
_DAY = re.compile(
    r"\d+([-/])\d+(\1\d+)?|\d+\.\d+\.\d*|\d+[- ][A-Za-z]{3,9}([- ]\d+)?|[A-Za-z]{3,9}[- ]\d\d?"
)


def is_figure(cell: str) -> bool:
    """Whether a cell looks like a number or a date."""
    return bool(_FIGURE.fullmatch(cell))


def is_day(label: str) -> bool:
    """Whether a header looks like a date, and not like a count."""
    return bool(_DAY.fullmatch(label))


def find_header(grid: Grid, given: Given) -> Header:
    if not grid.head:
        raise FileFault("no_rows", "There is nothing in it.", "Save or export it again.")
    return _Finder(given).header(grid)


def score(labels: Sequence[str], given: Given) -> tuple[bool, int]:
    """How much of a header a row looks: whether it has a key such as the date; its known words."""
    return _Finder(given).score(labels)


class _Finder:
    def __init__(self, given: Given) -> None:
        self.given = given
        self.declared = {
            code_key(header): column
            for column, headers in given.rules.map.items()
            for header in (headers if isinstance(headers, list) else [headers, *headers.split("+")])
        }

    def header(self, grid: Grid) -> Header:
        head, stated = grid.head, self.given.rules.header_line
        if grid.has_names:
            at = 0
        elif stated:
            at = next((i for i, row in enumerate(head) if row.line == stated), -1)
            if at < 0:
                message = f"Line {stated} holds no headers."
                raise FileFault("bad_declaration", message, "Correct header_line.", stated)
        else:
            at = max(range(min(len(head), _SEARCHED_ROWS)), key=lambda n: self._rank(head[n]))
        first = row = last = head[at]
        labels = _labels(row)
        if not grid.has_names:
            if at + 1 < len(head) and self._continues(labels, head[at + 1]):
                last = head[at + 1]
                labels = self._joined(labels, _labels(last))
            elif not stated and at and self._groups(head[at - 1], row):
                first = head[at - 1]
                # One word over every column tells none from another; the groups are above it.
                if at > 1 and self._is_one_word(first) and self._groups(head[at - 2], first):
                    first = head[at - 2]
                labels = self._joined(_labels(first), labels)
        body = [below.cells for below in head if below.line > last.line]
        return Header(first.line, row.line, last.line, tuple(_widened(labels, body)))

    def _meaning(self, label: str) -> Meaning | None:
        return meaning_of(
            self.declared.get(code_key(label), label), self.given.table, self.given.vocabulary
        )

    def score(self, labels: Sequence[str]) -> tuple[bool, int]:
        meanings = [(label, self._meaning(label)) for label in labels if label]
        known = [m for _, m in meanings if m and m.role != "unclear"]
        # The recovery dates of a matrix are headers, and elsewhere a figure never is.
        matrix = any(meaning.column == "stratum" for meaning in known)
        figures = sum(not m and not matrix and is_figure(text) for text, m in meanings)
        days = sum(is_day(text) for text, meaning in meanings if not meaning)
        if self.given.table in PASSAGE and days == figures > 2:
            return True, len(known) + days
        keyed = any(meaning.column in _KEYS for meaning in known)
        # A record of the shift called Day has figures too, but starts with one or has a date.
        is_record = days == 1 or (bool(meanings) and is_figure(meanings[0][0]))
        if self.given.table == "passage_count" and keyed and figures > 2 and not is_record:
            return True, len(known) + figures  # hours or periods
        points = len(known) - 2 * figures
        return keyed and len(known) > 1 and points > 0, points

    def _rank(self, row: Row) -> tuple[bool, int, bool]:
        labels = _labels(row)
        keyed, points = self.score(labels)
        # Where nothing is known, the first row of several cells is the best to show the user.
        return keyed, max(points, 0), sum(map(bool, labels)) > 1

    def _is_unit(self, label: str) -> bool:
        vocabulary = self.given.vocabulary
        key = code_key(label.replace("%", "percent"))
        return bool(
            re.fullmatch(r"[(\[].*[)\]]|[-–—]+", label)
            or DATE_FORM.fullmatch(label)
            or vocabulary.meaning(key.removeprefix("deg "), "units")
            or key in vocabulary.words("no_unit")
        )

    def _continues(self, labels: list[str], row: Row) -> bool:
        """Whether the row under the header is units, or the headers under names of groups."""
        below = _labels(row)
        filled = [label for label in below if label]
        if all(map(self._is_unit, filled)):
            # M, F and N are units, and also what a sparse first row of data may hold.
            return any(len(label) > 1 or not label.isalnum() for label in filled)
        known = [meaning for meaning in map(self._meaning, filled) if meaning]
        if any(is_figure(label) and not self._is_year(label) for label in filled):
            return False
        spans = any(lower and not upper for upper, lower in zip_longest(labels, below))
        dates = [i for i, label in enumerate(labels) if self._column(label) == "date"]
        undated = bool(dates) and not any(below[i] for i in dates if i < len(below))
        return (spans or undated) and len(known) > 1 and 2 * len(known) > len(filled)

    def _column(self, label: str) -> str | None:
        meaning = self._meaning(label)
        return meaning.column if meaning else None

    def _is_year(self, label: str) -> bool:
        return self._column(label) == YEAR

    def _groups(self, above: Row, row: Row) -> bool:
        """Whether the row over the header names groups of its columns, and is no title."""
        labels = _labels(above)
        filled = [label for label in labels if label]
        return (
            above.line == row.line - 1
            and any(labels[1:])
            and not any(is_figure(label) and not self._is_year(label) for label in filled)
            and not (len(filled) == 2 and labels[0] and labels[1] and len(row.cells) > 3)
            and not labels[0].endswith(":")
        )

    def _is_one_word(self, row: Row) -> bool:
        filled = [label for label in _labels(row) if label]
        return len(filled) > 2 and len(set(filled)) == 1 and not self._meaning(filled[0])

    def _joined(self, upper: list[str], lower: list[str]) -> list[str]:
        """A group's name is kept where it changes what the header means."""
        labels, group = [], ""
        for top, bottom in zip_longest(upper, lower, fillvalue=""):
            group = top or group
            both = f"{group} {bottom}".strip()
            if not bottom:
                labels.append(top)
                group = ""
            elif top and self._is_unit(bottom) and self._column(both) in (None, UNUSED):
                labels.append(top if self._meaning(top) or not self._meaning(bottom) else bottom)
            else:
                labels.append(both if self._says_more(both, bottom) else bottom)
        return labels

    def _says_more(self, both: str, bottom: str) -> bool:
        joined, alone = self._meaning(both), self._meaning(bottom)
        group = group_of(both, self.given.vocabulary) if self.given.table == "weir_daily" else None
        if group and (group.origin or group.is_removed):
            return True
        if not joined or not alone:
            return not alone and (bool(joined) or not is_figure(bottom))
        if joined.role == "unclear":
            return alone.column in (FISH, "count", "harvest", "live") and not alone.species
        return joined.column != UNUSED or alone.column not in ("date", "comment")


def _widened(labels: list[str], body: list[list[str]]) -> list[str]:
    """Rows that all end in a separator, or all start with R's row number, are not ragged."""
    if not body:
        return labels
    ((usual, _),) = Counter(map(len, body)).most_common(1)
    if usual == len(labels) + 1 and all(row[0] == str(n) for n, row in enumerate(body, 1)):
        return ["", *labels]
    if any("".join(row[len(labels) :]).strip() for row in body):
        return labels
    return labels + [""] * (usual - len(labels))


def _labels(row: Row) -> list[str]:
    return [" ".join(cell.split()) for cell in row.cells]
