"""Rows that are not records: totals, averages, footers, repeated headers and notes.

A row that could be a record is a total only where its figures say so too: MIN may be a river.
"""

import re
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from warehouse.intake.faults import CellFault
from warehouse.intake.plan import Field, Plan, Question
from warehouse.intake.values import Values
from warehouse.intake.vocabulary import code_key
from warehouse.intake.vocabulary.columns import FISH_COUNTS, NUMERIC
from warehouse.quoting import literal

_LAST_LINES = 20
_MOST_ROWS = 50_000
_TOTALS, _SUMMARY, _NOTE = "totals", "worked out from other rows", "a note"
# Columns in which "total" or "mean" is an ordinary thing to write.
_PROSE = ("comment", "note", "citation", "length_type", "method", "quantity", "age_error")
_LABELS = ("species", "code", "label", "age")
_STATISTICS: tuple[Callable[[list[float]], float], ...] = (
    *(min, max, statistics.fmean, statistics.median),
    lambda figures: statistics.stdev(figures),
    lambda figures: statistics.stdev(figures) / len(figures) ** 0.5,
)


@dataclass
class _Row:
    line: int
    # The cells that hold anything, the values that could be read, and the fields that could not.
    raw: dict[int, str]
    values: dict[Field, Any]
    faulty: list[Field]

    @property
    def figures(self) -> dict[Field, float]:
        return {item: value for item, value in self.values.items() if item.kind in NUMERIC}


def find(values: Values) -> Plan:
    """The plan with its rows to skip, and the questions that they raise."""
    plan = values.plan
    if plan.is_export:
        return plan
    sheet = _Sheet(values)
    why = sheet.why
    totals = [
        (row.line, item.name, figure)
        for row in sheet.suspects
        if why.get(row.line) == _TOTALS and sheet.key not in row.values and row.line in sheet.sure
        for item, figure in row.figures.items()
        if _adds_up(item)
    ]
    asked = (*plan.questions, *sheet.questions, *sheet.headings())
    return replace(plan, skipped=tuple(sorted(why.items())), totals=tuple(totals), questions=asked)


class _Sheet:
    """Only suspect rows are brought to Python, unless figures must be compared with the rest."""

    def __init__(self, values: Values) -> None:
        self.values, self.plan, self.words = values, values.plan, values.words
        self.key = self.plan.anchor_field
        self.items = [item for item in self.plan.fields if item.at and not item.quiet]
        self.prose = {i for item in self.items if item.column in _PROSE for i in item.at}
        # What tells one record from another, where there is no date to do so.
        self.naming = {i for f in self.items if f.kind not in NUMERIC for i in f.at} - self.prose
        # A formula that was copied down too far makes no record.
        formulas = ("stat_week", "cumulative")
        self.stored = {i for f in self.plan.fields if f.column not in formulas for i in f.at}
        self.suspects = self._rows(" or ".join(self._suspect()))
        self.questions: list[Question] = []
        self.why: dict[int, str] = {}
        # The lines whose labels alone show that they are no records.
        self.sure: set[int] = set()
        self._judge()

    def _suspect(self) -> Iterator[str]:
        values, cells = self.values, self.values.cells
        yield f"source_line > {values.distinct.last_line - _LAST_LINES}"
        yield from filter(None, (values.holds(f, list(values.faults(f))) for f in self.items))
        read = {index for item in self.plan.fields for index in item.at}
        if self.key:
            yield values.is_blank(self.key) or "false"
        elif self.items and (not cells.large or self.stored != read):
            yield " and ".join(f"trim(c{index}) = ''" for index in sorted(self.stored))
        typed = {i for item in self.items if item.kind in (*NUMERIC, "date") for i in item.at}
        worded = [f"c{index}" for index in cells.columns if index not in typed]
        if worded and not cells.large:
            labels = self.words.words("totals") | self.words.words("summaries")
            pattern = "|".join(sorted({re.escape(label.strip("* ")) for label in labels}))
            pattern = literal(rf"(?i)\b({pattern})\b")
            yield f"regexp_matches(concat_ws(' ', {', '.join(worded)}), {pattern})"

    def _rows(self, condition: str) -> list[_Row]:
        cells, read = self.values.cells, self.values.read
        items = [item for item in self.items if item.name in read]
        columns = [f"c{index}" for index in cells.columns] + list(map(cells.text, items))
        rows = []
        for line, *texts in cells.query(
            f"select source_line, {', '.join(columns)} from {cells.sql} where {condition} "
            f"order by source_line desc limit {_MOST_ROWS}"
        )[::-1]:
            raw = {i: t.strip() for i, t in zip(cells.columns, texts, strict=False) if t.strip()}
            row = _Row(line, raw, {}, [])
            for item, text in zip(items, texts[len(cells.columns) :], strict=True):
                if isinstance(value := read[item.name].get(text), CellFault):
                    row.faulty.append(item)
                elif value is not None:
                    row.values[item] = value
            rows.append(row)
        return rows

    @cached_property
    def _all(self) -> list[_Row]:
        return self._rows("true")

    def _judge(self) -> None:
        labelled: dict[tuple[int, str], list[_Row]] = {}
        for row in self.suspects:
            if place := self._label(row):
                labelled.setdefault(place, []).append(row)
            elif why := self._is_empty_or_header(row):
                self.why[row.line] = why
        # Totals go last, since a MIN that proves to be a record is among their rows.
        is_total = {place: self.words.has("totals", place[1]) for place in labelled}
        for index, label in sorted(labelled, key=is_total.__getitem__):
            rows, kind = labelled[index, label], _TOTALS if is_total[index, label] else _SUMMARY
            kin = [p for p in labelled if p[0] == index and is_total[p] == is_total[index, label]]
            others = {
                row.line
                for place in labelled
                for row in labelled[place]
                if place in kin or is_total[place]
            }
            doubtful = [row for row in rows if self._could_be_a_record(row, index)]
            if index in self.prose:
                last = self.values.distinct.last_line - _LAST_LINES
                agreeing = [r for r in rows if r.line > last and self._agrees(r, kind, others, 2)]
                self.why |= {row.line: kind for row in agreeing}
                continue
            # A minimum never stands alone, and one fish may happen to be the smallest.
            may_be = kind == _TOTALS or len(kin) > 1 or label not in ("min", "max")
            tried = doubtful[:_LAST_LINES]
            agreeing = [r for r in tried if may_be and self._agrees(r, kind, others, 1, index)]
            if 2 * len(agreeing) >= len(tried):
                self.why |= {row.line: kind for row in rows}
                self.sure |= {row.line for row in rows} - {row.line for row in doubtful}
            elif label in ("total", "totals", "subtotal", "grand total", "average", "mean"):
                self._question(doubtful[0], index, others)
        self._judge_the_end()

    def _is_empty_or_header(self, row: _Row) -> str | None:
        labels = self.plan.header.labels
        if not any(text.lower() not in self.plan.blanks for text in self._stored_cells(row)):
            return "nothing in the columns that are read"
        repeated = sum(code_key(text) == code_key(labels[i]) for i, text in row.raw.items())
        if self.key not in row.values and repeated > max(len(row.raw) // 2, len(labels) > 1):
            return "the header again"
        return None

    def _stored_cells(self, row: _Row) -> list[str]:
        return [text for index, text in row.raw.items() if index in self.stored]

    def _label(self, row: _Row) -> tuple[int, str] | None:
        """The place and words of a label such as Total, outside the comments if there is one."""
        if self._is_empty_or_header(row) == "the header again":
            return None
        places = [index for index, text in row.raw.items() if self.words.is_summary(text)]
        faulty = {index for item in row.faulty for index in item.at}
        places.sort(key=lambda index: (index not in faulty, index in self.prose))
        return (places[0], code_key(row.raw[places[0]])) if places else None

    def _is_placed(self, row: _Row, but: int | None = None) -> bool:
        if self.key:
            return self.key in row.values
        return bool(self.naming & set(row.raw) - {but}) or not self.naming - {but}

    def _could_be_a_record(self, row: _Row, index: int) -> bool:
        unreadable = [item for item in row.faulty if index in item.at]
        if unreadable and (self.key not in row.values or unreadable[0].kind in _LABELS):
            return False
        return self._is_placed(row, index) and bool(self._stored_cells(row))

    def _agrees(
        self, row: _Row, kind: str, labelled: set[int], least: int, label_at: int | None = None
    ) -> bool:
        """Whether its figures follow from the rows since the last label, above it, or in all."""
        figures = {item: value for item, value in row.figures.items() if value}
        rest = [r for r in self._all if r.line not in labelled and r.line not in self.why]
        last = max((line for line in labelled if line < row.line), default=0)
        above = [other for other in rest if other.line < row.line]
        groups = [[other for other in above if other.line > last], above, rest]
        said = {f: v for f, v in row.values.items() if f.kind not in NUMERIC}
        said = {item: value for item, value in said.items() if label_at not in item.at}
        groups += [[r for r in group if said.items() <= r.values.items()] for group in groups]

        def follows(item: Field, group: list[_Row]) -> bool:
            found = [other.values[item] for other in group if item in other.values]
            if len(found) < (least if kind == _TOTALS else 2):
                return False
            ways = (sum, len) if kind == _TOTALS and least == 1 else (sum,)
            fair = [way(found) for way in (ways if kind == _TOTALS else _STATISTICS)]
            return any(abs(figures[item] - figure) <= 0.5 for figure in fair)

        if not figures:
            return any(row.figures) and kind == _TOTALS and least == 1
        return any(2 * sum(follows(item, g) for item in figures) > len(figures) for g in groups)

    def _question(self, row: _Row, index: int, labelled: set[int]) -> None:
        if any(other.line not in labelled for other in self._all):
            message = (
                f"The row is labelled {row.raw[index]}, but its figures do not follow from the "
                "others, so it was read as a record."
            )
            advice = "If it is no record, drop the line in corrections.csv."
            self.questions.append(
                Question("warning", "total_disagrees", message, advice, line=row.line)
            )

    def _judge_the_end(self) -> None:
        """Under the last record may come sums with no label, other figures, and notes."""
        dated, tail = self.values.cells.filled | self._on_the_last_day(), []
        for row in reversed(self.suspects):
            if row.line not in self.why and row.line not in dated and self._is_placed(row):
                break
            tail.append(row)
        summed = False
        # The second pass finds small sums that stand above a large one.
        for row in [*reversed(tail), *tail]:
            if row.line not in self.why and self._holds_sums(row, row.line in dated):
                self.why[row.line] = _TOTALS
        for row in reversed(tail):
            if row.line not in self.why and summed and self._is_captioned(row):
                self.why[row.line] = "a footer"
            summed |= self.why.get(row.line) == _TOTALS
        at_the_end = True
        for row in reversed(self.suspects):
            if row.line not in self.why and self._is_note(row, at_the_end):
                self.why[row.line] = _NOTE
            at_the_end &= row.line in self.why

    def _on_the_last_day(self) -> set[int]:
        """The lines that repeat the last date, if one has a figure large enough to be a sum."""
        key = self.key
        rows = [row for row in self.suspects if key and key.kind == "date" and key in row.values]
        rows = [row for row in rows if key and row.values[key] == rows[-1].values[key]][1:]
        figures = {pair for row in rows for pair in row.figures.items() if _adds_up(pair[0])}
        largest = any(figure == max(self.values.of(item)) for item, figure in figures)
        return {row.line for row in rows} if largest else set()

    def _holds_sums(self, row: _Row, is_dated: bool) -> bool:
        """Whether every figure is the sum of a column, or of one species' rows in it."""
        figures = {value for item, value in row.figures.items() if value and _adds_up(item)}
        if not figures or self._is_misdated(row):
            return False
        parts: dict[object, list[float]] = {}
        for other in self._all:
            if other.line < row.line and other.line not in self.why and self._is_placed(other):
                codes = [v for item, v in other.values.items() if item.kind in _LABELS]
                for item, value in other.figures.items():
                    for key in (None, item, *((item, code) for code in codes)) if value else ():
                        parts.setdefault(key, []).append(value)
        if not figures <= {sum(part) for part in parts.values()}:
            return False
        # Small numbers add up by chance, and a dated row is more likely a record.
        rows, fish = (3 - (len(figures) > 1), 15) if is_dated else (2, 1)
        if any(self.why.get(line) == _TOTALS for line in range(row.line - 3, row.line)):
            return True
        if self.why.get(row.line + 1) == _TOTALS:
            rows, fish = 2, 1
        return any(len(p) >= rows and fish <= sum(p) in figures for p in parts.values())

    def _is_misdated(self, row: _Row) -> bool:
        text = row.raw.get(self.key.at[0], "") if self.key in row.faulty else ""
        return bool(re.match(r"\d|[^\W\d_]{3,9}[- ]\d\d?\b", text))

    def _is_captioned(self, row: _Row) -> bool:
        return self.key in row.faulty and not self._is_misdated(row)

    def _is_note(self, row: _Row, at_the_end: bool) -> bool:
        """Words where a record would be, and nothing that could be a record's figure."""
        loose = ("site", "label", "marks", "quantity", "species", "name")
        texts, width = list(row.raw.values()), len(self.plan.header.labels)
        if self.key in row.values or any(item.kind not in loose for item in row.values):
            return False
        if len(texts) > (max(2, width // 2) if at_the_end else 1):
            return False
        if width == 1 or self.key is None:
            worded = re.search(r"[^\W\d_]{2}.* .*[^\W\d_]{2}|^[#*`]|:$", texts[0])
            return bool(worded) and not any(item.kind == "quantity" for item in row.values)
        if len(texts) > 1 and re.match(r"\d|[^\W\d_]{3,9}[- ]\d", texts[0]):
            return False  # a mistyped date, beside a count in words
        return bool(re.search(r"[^\W\d_]{2}|^[#*`=_-]", texts[0]))

    def headings(self) -> Iterator[Question]:
        """A line of words among the records may head those of another species or site."""
        last = max((row.line for row in self.suspects if row.line not in self.why), default=None)
        if last is None:  # all of the last lines are odd, so the records end before them
            last = self.values.distinct.last_line - _LAST_LINES
        notes = [r for r in self.suspects if self.why.get(r.line) == _NOTE and r.line < last]
        for row in notes[:_LAST_LINES]:
            text = min(row.raw.items())[1]
            yield Question(
                "error" if self.words.species(text)[0] else "warning",
                "heading_among_rows",
                "This line of words is no record, and may be a heading for the rows under it.",
                "If they are of another species or site, give that in a column. If it is only a "
                "remark, drop the line in corrections.csv.",
                line=row.line,
                value=text,
            )


def _adds_up(item: Field) -> bool:
    return item.column in (*FISH_COUNTS, "n_parties", "hours") and item.column != "cumulative"
