"""Cells that hold no value: formulas that failed, or were never calculated.

A script that writes a formula saves no result with it, or else 0 or empty text in place of one.
"""

import re
from collections.abc import Iterator, Sequence

from warehouse.intake.faults import CellFault
from warehouse.intake.open.sheet_facts import Place, SheetFacts, column_index

UNCALCULATED = "#UNCALCULATED!"
FAILED = re.compile(r"#(?:[A-Z]+|DIV/0)!|#NAME\?|Err:\d{3}")

_CELL = r"([A-Z]{1,3})(\d{1,7})"
_TERM = re.compile(rf"([-+])(?:(\d+(?:\.\d+)?)|{_CELL}|SUM\({_CELL}:{_CELL}\))")
_MOST_SUMMED = 100

Values = Sequence[Sequence[object]]


def require_value(text: str) -> None:
    if text == UNCALCULATED:
        raise CellFault(
            "holds a formula that was never calculated",
            "Open the workbook, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in "
            "LibreOffice) and save it. Or have the script that made it write values.",
        )
    if text[0] in "#E" and FAILED.fullmatch(text):
        raise CellFault("holds a formula that failed", "Correct it, or type the value instead.")


def uncalculated(facts: SheetFacts, values: Values) -> Iterator[Place]:
    """A 0 is tested where its formula is a plain sum. Otherwise a script's is believed only
    if the script saved other results in that column."""
    formulas = facts.formulas
    with_results = {column for (_, column), formula in formulas.items() if formula.result}
    doubtful = [place for place, formula in formulas.items() if not formula.result]
    unknown = {*doubtful, *facts.errors}
    for place in doubtful:
        text, result = formulas[place]
        if result is None:
            yield place
        elif (total := _plain_sum(text, values, unknown)) is None:
            if facts.scripted and place[1] not in with_results:
                yield place
        elif abs(total) > 1e-9 or (result == "" and facts.scripted):
            yield place
        else:
            unknown.discard(place)


def _plain_sum(formula: str, values: Values, unknown: set[Place]) -> float | None:
    """What a formula like B2+C2-1 or SUM(B2:E2) gives; None for any other, or with words in it."""
    text = "+" + re.sub(r"[ $]", "", formula).upper().removeprefix("+")
    if _TERM.sub("", text):
        return None
    total = 0.0
    for sign, number, *corners in _TERM.findall(text):
        corners = list(filter(None, corners))
        parts = [float(number)] if number else _numbers(corners, values, unknown)
        if parts is None:
            return None
        total += sum(parts) if sign == "+" else -sum(parts)
    return total


def _numbers(corners: list[str], values: Values, unknown: set[Place]) -> list[float] | None:
    rows = [int(digits) - 1 for digits in corners[1::2]]
    columns = [column_index(letters) for letters in corners[::2]]
    down, across = range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1)
    if len(down) * len(across) > _MOST_SUMMED:
        return None
    numbers: list[float] = []
    for row in down:
        for column in across:
            inside = 0 <= row < len(values) and column < len(values[row])
            value = values[row][column] if inside else ""
            if (row, column) in unknown or isinstance(value, bool):
                return None
            if isinstance(value, int | float):
                numbers.append(value)
            elif value != "":
                return None
    return numbers
