"""Numbers, with their thousands, decimal marks and units."""

import re
from statistics import median

from warehouse.intake import checks
from warehouse.intake.columns import FISH_COUNTS, NUMERIC, UNITS
from warehouse.intake.faults import CellFault, listed
from warehouse.intake.fields import Field
from warehouse.intake.meanings import unit_in
from warehouse.intake.options import FIRST_YEAR, LAST_YEAR
from warehouse.intake.values.context import Context, Parser, Remark

_LARGEST = 100_000_000
_NUMBER = re.compile(r"([-+]?(?:[\d.,' ]*\d|\d+\.)(?:[eE][-+]?\d{1,3})?) ?(\D*)", re.ASCII)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = {
    mark: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[{thousands}' ]\d{{3}})+|\d*)(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, thousands in ((".", ","), (",", "."))
}


def parser(item: Field, context: Context) -> Parser:
    (mark, shown), rules = _decimal_mark(context), context.fields.rules
    units = UNITS.get(item.column, {})
    offset, factor = conversion(item, context)

    def parse(text: str) -> float:
        if item.column == "hours" and (time := re.fullmatch(r"(\d+):([0-5]\d)(?::00)?", text)):
            return int(time[1]) + int(time[2]) / 60
        found = _NUMBER.fullmatch(text.replace("−", "-"))
        unit = found and _unit(found[2], context)
        if not found or (found[2] and unit not in units and found[2].lower() != "fish"):
            raise _not_a_number(item, context)
        digits = found[1]
        if not shown and _EITHER.fullmatch(digits) and _is_in_doubt(digits, mark, item):
            raise CellFault(
                "may have either a decimal mark or a thousands mark",
                f"Say which mark the file's decimals have: {rules.setting('decimal', ',')}.",
                "ambiguous_number",
            )
        value = _read(digits, mark or ".")
        if value is None and _read(digits, ",") is not None:
            raise CellFault(
                "has a comma that does not mark thousands",
                f"Correct it. If it is a decimal comma, give {rules.setting('decimal', ',')}.",
            )
        if value is None:
            raise _not_a_number(item, context)
        shift, scale = units[unit] if unit and unit in units else (offset, factor)
        if (shift, scale) != (0, 1):
            value = round((value + shift) * scale, 9)
        if abs(value) > _LARGEST * (1 if item.kind == "whole" else 1000):
            raise CellFault("is too large to be true", "Correct it.")
        if item.kind == "whole" and not value.is_integer():
            raise CellFault("is not a whole number", "Correct it.")
        return int(value) if item.kind == "whole" else value

    return parse


def year_parser(item: Field, context: Context) -> Parser:
    def parse(text: str) -> int:
        # A season over New Year is often written 2019-20, and is the season of 2019.
        found = re.fullmatch(r"(\d),?(\d{3})(?:\.0+|[-/](\d\d|\d{4}))?", text, re.ASCII)
        year = int(found[1] + found[2]) if found else 0
        if not FIRST_YEAR <= year <= LAST_YEAR or (
            found and found[3] and int(found[3]) % 100 != (year + 1) % 100
        ):
            raise CellFault("is not a year", "Write it with four digits.")
        return year

    return parse


def conversion(item: Field, context: Context) -> tuple[int, float]:
    """(offset, factor) to the stored unit, from the declared unit or else the header's."""
    units, vocabulary = UNITS.get(item.column), context.fields.vocabulary
    if not units:
        return 0, 1.0
    unit = vocabulary.meaning(context.fields.rules.units.get(item.column, ""), "units")
    key = item.head.key if item.head and item.head.key != item.column else ""
    unit = unit or unit_in(f"{item.header} {key}", item.column, vocabulary)
    if unit is None and item.column in ("length_sd", "length_se"):
        length = next((f for f in context.fields.all if f.column == "length_mm"), None)
        return conversion(length, context) if length else (0, 1.0)
    if unit is None or unit not in units:
        _question_unit(item, context)
        return 0, 1.0
    if units[unit] != (0, 1):
        context.note(f"{item.header} is in {unit}, and was converted.", item)
    return units[unit]


def _question_unit(item: Field, context: Context) -> None:
    """Where nothing names the unit, the values must suit the stored one."""
    mark = _decimal_mark(context)[0] or "."
    read = {text: _read(text, mark) for text in context.texts[item.name]}
    values = {text: value for text, value in read.items() if value}
    if not values or not item.head:
        return
    middle = median(values.values())
    stored, likely, implausible = {
        "length_mm": ("mm", "cm", middle < 150),
        "depth_m": ("m", "cm", middle > 10),
        "temperature_c": ("c", "f", middle > 30),
        "hours": ("hours", "minutes", middle > 24 and not context.fields.has("n_parties")),
        "cv": ("proportion", "percent", middle > 1),
    }.get(item.column, ("", "", False))
    mend = (
        f"Name its unit ({listed(UNITS[item.column], last='or')}) in the header, or give "
        f"{context.fields.rules.setting('units', item.column, likely)}."
    )
    example = next(iter(values))
    if implausible:
        message = f"{item.header} names no unit, and its values do not look like {stored}."
        context.remark(Remark("error", "ambiguous_unit", message, mend, item, example))
    elif item.column == "depth_m":
        message = f"{item.header} names no unit, and was read as metres."
        context.remark(Remark("warning", "assumed_unit", message, mend, item, example))
    elif item.column in ("length_mm", "temperature_c", "hours"):
        context.note(f"{item.header} names no unit, and was read as {stored}.", item)


def _unit(text: str, context: Context) -> str | None:
    return context.fields.vocabulary.meaning(text.replace("%", "percent"), "units")


def _is_in_doubt(digits: str, mark: str | None, item: Field) -> bool:
    """In a count of fish 1,234 is thousands, and 1.234 more likely that than a fraction."""
    return "." in digits if item.column in FISH_COUNTS or item.kind == "whole" else not mark


def _read(digits: str, mark: str) -> float | None:
    # A file of decimal commas may still hold a 12.5, which cannot be thousands.
    for candidate in (mark, "."):
        if _DECIMAL[candidate].fullmatch(digits) and re.match(r"[-+]?[.,]?\d", digits):
            return float(re.sub(rf"[^\d{candidate}eE+-]", "", digits).replace(",", "."))
    return None


def _decimal_mark(context: Context) -> tuple[str | None, bool]:
    """The mark, and whether anything shows it. With semicolons between cells, none is assumed."""
    if "decimal" not in context.settled:
        stated = "." if context.fields.is_export else context.fields.rules.decimal
        numbers = [m[1] for text in context.texts_of(*NUMERIC) if (m := _NUMBER.fullmatch(text))]
        lead = sum(
            bool(_DECIMAL["."].fullmatch(number)) - bool(_DECIMAL[","].fullmatch(number))
            for number in numbers
        )
        # Where commas part the cells, a 12,5 is more likely a slip than the file's way.
        may_be_comma = context.delimiter not in (",", None)
        shown = stated or ("." if lead > 0 else "," if lead < 0 and may_be_comma else None)
        if shown == ",":
            context.note("Numbers have decimal commas.")
        assumed = None if context.delimiter == ";" else "."
        context.settled["decimal"] = shown or assumed, bool(shown)
    found: tuple[str | None, bool] = context.settled["decimal"]
    return found


def _not_a_number(item: Field, context: Context) -> CellFault:
    setting = context.fields.rules.setting("missing", checks.DETAIL)
    return CellFault(
        "is not a number",
        f"Write the number alone, or leave the cell blank. If this means blank, give {setting}.",
    )
