"""Blanks among figures, which a crew may have left for none."""

from collections.abc import Iterator

from warehouse.intake.plan import Field, Plan, Question
from warehouse.intake.values import Values
from warehouse.phrases import counted, listed
from warehouse.settings.spelling import choice

_CHOICES = (
    choice("If a blank means none", "blank_is_zero", True),
    choice("If it means that nobody knows", "blank_is_zero", False),
)


def question(plan: Plan, values: Values) -> Iterator[Question]:
    if plan.blank_is_zero is not None or plan.is_export:
        return
    if plan.table == "interview":
        catches = [item for item in plan.fields if item.column == "harvest" and item.at]
        says = "The catch under {} is blank in {}, and was estimated from other parties'."
        if not any(item.column == "harvest" and not item.at for item in plan.fields):
            yield from _ask(catches, _interviewed(catches, plan, values), says, "interview", values)
        return
    for column in ("count", "live", "dead"):
        for of in plan.subjects(column):
            # A column that is blank throughout is a shift that was never worked.
            parts = [item for item in plan.giving(column, of) if item.at and values.of(item)]
            parts = [item for item in parts if not item.is_removed]
            says = "{} is blank on {} where other columns of the same count have figures, so the "
            says += "sum is taken to be incomplete."
            if len(parts) > 1:
                yield from _ask(parts, _any_filled(parts, values), says, "row", values)


def _any_filled(fields: list[Field], values: Values) -> str:
    return " or ".join(f"{values.sql(item)} is not null" for item in fields) or "false"


def _interviewed(catches: list[Field], plan: Plan, values: Values) -> str:
    """Where no column says, a party that told its hours or any catch was interviewed."""
    said = [values.sql(item) for item in plan.giving("interviewed")]
    said += (f"not {values.sql(item)}" for item in plan.giving("missed"))
    others = [index for index, why in plan.unread if why == f"not {plan.only}"]
    told = [_any_filled([*catches, *plan.giving("hours")], values)]
    told += (f"trim(c{index}) <> ''" for index in others if index in values.cells.columns)
    return f"coalesce({', '.join([*said, ' or '.join(told)])})"


def _ask(
    fields: list[Field], rows: str, says: str, noun: str, values: Values
) -> Iterator[Question]:
    blanks = {item: blank for item in fields if (blank := values.is_blank(item))}
    if not blanks:
        return
    each = "".join(f", bool_or({blank})" for blank in blanks.values())
    ((line, count, *found),) = values.cells.query(
        f"select min(source_line), count(*){each} from {values.cells.sql} "
        f"where ({rows}) and ({' or '.join(blanks.values())})"
    )
    if items := [item for item, is_blank in zip(blanks, found, strict=True) if is_blank]:
        labels = listed((item.label for item in items), last="or")
        message = says.format(labels, counted(count, noun))
        at = tuple(item.at[0] for item in items)
        yield Question(
            "warning", "blank_count", message, "", _CHOICES, (), at, line, items[0].column
        )
