"""Carries out a plan: a grid's cells become typed rows and findings. Nothing is guessed here."""

from warehouse.batch import Batch, Reading
from warehouse.intake.apply import checks
from warehouse.intake.apply.layouts import LAYOUTS
from warehouse.intake.apply.loading import note_lines, note_rows
from warehouse.intake.apply.placing import placed
from warehouse.intake.apply.typed import Typed
from warehouse.intake.plan import Plan
from warehouse.intake.values import Values
from warehouse.intake.values.cells import Cells
from warehouse.intake.vocabulary import Vocabulary
from warehouse.quoting import literal


def stage_rows(plan: Plan, cells: Cells, words: Vocabulary, batch: Batch, reading: Reading) -> None:
    """Fills `staged`. A halted plan makes no rows, but its cells are checked all the same."""
    for why in dict.fromkeys(why for _, why in plan.skipped):
        note_lines(reading, (line for line, other in plan.skipped if other == why), why)
    cells = cells.without([line for line, _ in plan.skipped])
    values = Values(plan, cells, words.without_headers)
    if not values.distinct.fits:
        return
    typed = Typed(values)
    rows = placed(typed)
    records = None if plan.halted else LAYOUTS[plan.table](typed)
    if records and not plan.where:
        batch.add(*checks.totals(typed, rows, records.summed, reading))
    every = rows
    if plan.only and plan.species:
        other = f"_species <> {literal(plan.only)}"
        if note_rows(cells, rows, other, f"not {plan.only}", reading):
            rows = f"(from {rows} where not {other})"
    for check in (*checks.of_cells(typed), *(typed.checks if records else ())):
        check.run(rows, cells, reading)
    if records:
        rows = every if records.narrows else rows
        rows = f"(from {rows} order by source_line)" if cells.shuffled else rows
        reading.rows = records.insert(rows, cells, reading)
