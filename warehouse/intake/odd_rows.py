"""Rows that are not records: totals, averages, repeated headers and notes."""

import re
from dataclasses import dataclass, field
from itertools import accumulate

from warehouse.intake.cells import Cells
from warehouse.intake.columns import FISH_COUNTS
from warehouse.intake.faults import CellFault
from warehouse.intake.fields import Field
from warehouse.intake.job import Job
from warehouse.intake.values import Typed
from warehouse.intake.vocabulary import code_key

_LAST_LINES = 20
_MOST_ROWS = 50_000
# Columns in which "total" or "mean" is an ordinary thing to write.
_PROSE = ("comment", "note", "citation", "length_type", "method", "quantity", "age_error")
_LABELS = ("species", "code", "label", "age")


@dataclass
class OddRows:
    why: dict[int, str] = field(default_factory=dict)
    # The words of each note that has records under it.
    headings: dict[int, str] = field(default_factory=dict)
    # For each line of totals, the figure that it gives for each field.
    totals: dict[int, dict[str, float]] = field(default_factory=dict)


def find_odd_rows(cells: Cells, typed: Typed, anchor: str | None) -> OddRows:
    """`anchor` is the field that every record has. Only suspect rows are brought to Python."""
    found, fields = OddRows(), typed.fields
    if fields.is_export:
        return found
    items = [item for item in fields.all if item.head and not item.quiet]
    suspect = [f"source_line > {typed.last_line - _LAST_LINES}"]
    suspect += filter(None, map(typed.is_faulty, items))
    key = next((item for item in items if item.name == anchor), None)
    if key and (blank := typed.is_blank(key.name)):
        suspect.append(blank)
    elif items and not key and (not typed.large or fields.stored != fields.used):
        suspect.append(" and ".join(f"trim(c{index}) = ''" for index in sorted(fields.stored)))
    columns = [f"c{index}" for index in cells.columns]
    rows = cells.connection.execute(
        f"select source_line, {', '.join(columns + [item.text for item in items])} from {cells.sql}"
        f" where {' or '.join(suspect)} order by source_line desc limit {_MOST_ROWS}"
    ).fetchall()
    at_the_end = True
    for line, *texts in rows:
        raw = {
            i: text.strip() for i, text in zip(cells.columns, texts, strict=False) if text.strip()
        }
        row = _Row(typed, raw, dict(zip(items, texts[len(columns) :], strict=True)), key)
        why = row.why_not_a_record(at_the_end)
        at_the_end &= why is not None
        if why:
            found.why[line] = why
        if why == "a note" and not at_the_end:
            found.headings[line] = min(raw.items())[1]
        if why == "totals" and not row.has_anchor:
            found.totals[line] = {i.name: v for i, v in row.values.items() if _adds_up(i)}
    return found


class _Row:
    def __init__(
        self, typed: Typed, raw: dict[int, str], texts: dict[Field, str], key: Field | None
    ) -> None:
        self.fields, self.raw, self.key = typed.fields, raw, key
        read = {item: typed.read.get(item.name, {}).get(text) for item, text in texts.items()}
        self.faulty = {item for item, value in read.items() if isinstance(value, CellFault)}
        self.values = {i: v for i, v in read.items() if v is not None and i not in self.faulty}
        self.items = list(texts)
        self.has_anchor = key in self.values

    def why_not_a_record(self, at_the_end: bool) -> str | None:
        labels = self.fields.header.labels
        filled = {i for i, text in self.raw.items() if text.lower() not in self.fields.blanks}
        if not self.fields.stored & filled and not self._label("totals"):
            return "nothing in the columns that are read"
        repeated = sum(code_key(text) == code_key(labels[i]) for i, text in self.raw.items())
        if not self.has_anchor and repeated > max(len(self.raw) // 2, len(labels) > 1):
            return "the header again"
        if self._label("totals"):
            return "totals"
        if self._label("summaries"):
            return "worked out from other rows"
        return "a note" if self._is_note(at_the_end) else None

    def _label(self, words: str) -> bool:
        """In a dated row, only a species, gear or the like that cannot be read is a label."""
        if self.has_anchor:
            places = [i for f in self.faulty if f.kind in _LABELS and f.head for i in f.head.at]
        else:
            prose = {i for f in self.items if f.column in _PROSE and f.head for i in f.head.at}
            places = [index for index in self.raw if index not in prose]
            if self.key is None:
                faulty = [i for f in self.faulty if f.head for i in f.head.at]
                dated = any(item.kind == "date" for item in self.values)
                places = faulty + ([] if dated else places[:1])
        vocabulary = self.fields.vocabulary
        return any(vocabulary.has(words, self.raw[i]) for i in places if i in self.raw)

    def _is_note(self, at_the_end: bool) -> bool:
        """Words where a record would be, and nothing that could be a record's figure."""
        loose = ("site", "label", "marks", "quantity", "species", "name")
        if self.has_anchor or any(item.kind not in loose for item in self.values):
            return False
        texts = list(self.raw.values())
        if len(texts) > (max(2, len(self.fields.header.labels) // 2) if at_the_end else 1):
            return False
        if len(self.fields.header.labels) == 1 or self.key is None:
            worded = re.search(r"[^\W\d_]{2}.* .*[^\W\d_]{2}|^[#*`]|:$", texts[0])
            return bool(worded) and not any(item.kind == "quantity" for item in self.values)
        if len(texts) > 1 and re.match(r"\d|[^\W\d_]{3,9}[- ]\d", texts[0]):
            return False  # a mistyped date, beside a count in words
        return bool(re.search(r"[^\W\d_]{2}|^[#*`=_-]", texts[0]))


def report_headings(odd: OddRows, job: Job) -> None:
    """A line of words among the records may head those of another species or site."""
    for line, text in sorted(odd.headings.items())[:_LAST_LINES]:
        job.report(
            "error" if job.vocabulary.species(text)[0] else "warning",
            "heading_among_rows",
            "This line of words is no record, and may be a heading for the rows under it.",
            "If they are of another species or site, give that in a column. If it is only a "
            "remark, drop the line in corrections.csv.",
            source_line=line,
            value=text,
        )


def check_totals(odd: OddRows, rows: str, typed: Typed, summed: str) -> None:
    """A total may be of the rows since any earlier total, of those under it, or of them all."""
    lines = sorted(odd.totals)
    items = [item for item in typed.fields.all if any(item.name in t for t in odd.totals.values())]
    if not items:
        return
    job = typed.fields.job
    found = job.batch.connection.execute(
        f"select len(list_filter({lines}, lambda n: n < source_line)) as block, max(_site),"
        f"max(_year), {', '.join(f'coalesce(sum({item.name}), 0)' for item in items)} "
        f"from {rows} where {summed} group by block"
    ).fetchall()
    blocks = {block: rest for block, *rest in found}
    for column, item in enumerate(items, 2):
        sums = [blocks[n][column] if n in blocks else 0 for n in range(len(lines) + 1)]
        for n, line in enumerate(lines):
            stated = odd.totals[line].get(item.name)
            above = list(accumulate(reversed(sums[: n + 1])))
            fair = [*above, sum(sums)] + ([] if 0 in blocks else [sums[n + 1]])
            if stated is None or any(abs(stated - total) <= 0.5 for total in fair):
                continue
            nearest = min(fair, key=lambda total: abs(total - stated))
            site, year, *_ = blocks.get(n) or next(iter(blocks.values()), (job.site, job.year))
            job.report(
                "warning",
                "total_disagrees",
                f"The total under {item.header} is {stated:,.10g}, and the rows add up to "
                f"{nearest:,.10g}.",
                "Look for a missing or mistyped row, or correct the total.",
                site=site,
                year=item.year or year,
                source_line=line,
                column_name=item.column,
                value=f"{stated:.10g}",
            )


def _adds_up(item: Field) -> bool:
    return item.column in (*FISH_COUNTS, "n_parties", "hours") and item.column != "cumulative"
