"""The second step of detecting: what only the distinct values of the columns can show."""

from collections.abc import Iterator
from dataclasses import replace

from warehouse.intake.detect.given import Given
from warehouse.intake.detect.settling import blanks, dialect, new_year, odd_rows, placing
from warehouse.intake.plan import Field, Plan, Question
from warehouse.intake.values import Values
from warehouse.intake.values.cells import Cells
from warehouse.settings.spelling import choice

# Of each column's cells that cannot be read, so many distinct ones become questions.
_MOST_CELLS_ASKED = 20


def settle(outlined: Plan, cells: Cells, given: Given) -> Plan:
    words = given.vocabulary
    values = Values(dialect.settle(outlined, cells, given), cells, words)
    plan = odd_rows.find(values)
    if plan.skipped:  # a row of averages must not speak for the rest
        found = plan.questions[len(values.plan.questions) :]
        outlined = replace(outlined, skipped=plan.skipped, totals=plan.totals)
        cells = cells.without([line for line, _ in plan.skipped])
        plan = dialect.settle(replace(outlined, questions=outlined.questions + found), cells, given)
        values = Values(plan, cells, words)
    if not values.distinct.fits:
        return plan
    plan = new_year.settle(placing.settle(plan, values, given), values, given)
    asked = (*blanks.question(plan, values), *_about_cells(plan, values))
    fields = tuple(_with_codes(item, values) for item in plan.fields)
    return replace(plan, fields=fields, questions=(*plan.questions, *asked))


def _with_codes(item: Field, values: Values) -> Field:
    """The plan says what each of a column's codes was taken for."""
    if item.kind != "code" or not item.at:
        return item
    read = {t.strip(): v for t, v in values.read[item.name].items() if isinstance(v, str)}
    return replace(item, codes=tuple((read | dict(item.codes)).items()))


def _about_cells(plan: Plan, values: Values) -> Iterator[Question]:
    """Cells that a setting would mend. `apply` reports each on its line."""
    for item in plan.fields:
        faults = [(text.strip(), f) for text, f in values.faults(item).items() if f.choices]
        for text, fault in faults[:_MOST_CELLS_ASKED]:
            message = f"{text}, under {item.label}, {fault.problem}."
            yield Question(
                *("error", fault.check, message, fault.advice, fault.choices, fault.more, item.at),
                column=item.column,
                value=text,
                told="by cell",
            )
    if (key := plan.anchor_field) and None in values.read[key.name].values():
        repeats = choice("If a blank repeats the cell above", "fill_down", key.label)
        # Not at the foot of a sheet, where a figure with no date is more likely a sum.
        blank = f"coalesce({values.is_blank(key)}, false)"
        ((first_blank, last_filled),) = values.cells.query(
            f"select min(source_line) filter ({blank}), max(source_line) filter (not {blank}) "
            f"from {values.cells.sql}"
        )
        choices = (repeats,) if first_blank < (last_filled or 0) else ()
        message = f"The cell under {key.label} is blank."
        yield Question(
            "error", "missing_value", message, "Fill it in.", choices, at=key.at, told="by cell"
        )
