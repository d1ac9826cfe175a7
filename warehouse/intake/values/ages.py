"""Ages: European (winters in fresh water, a point, winters at sea), or a total age such as 4."""

import re

from warehouse.intake.faults import CellFault
from warehouse.intake.plan import Field, Plan
from warehouse.intake.vocabulary import Vocabulary
from warehouse.settings.spelling import choice

TWO_PARTS = re.compile(r"0?(\d) ?[.,_:-] ?(\d)0*", re.ASCII)
TWO_DIGITS = re.compile(r"(\d)(?:sub)?(\d)(?:\.0+)?", re.ASCII)
TOTAL = re.compile(r"0?([1-9]\d?)(?:[.,]0+)?", re.ASCII)
# Half an age (1F, 2M, x.3, 1.?), two blank columns (?.?) or a lab's error code (E4).
_NO_WHOLE_AGE = re.compile(
    r"\d\.?[fmxrs?]|[xrfm?]\.?\d|e-?\d{0,2}|\d\.|[xr]\.[xr]|\?\.\?", re.IGNORECASE
)


def read(text: str, item: Field, plan: Plan, words: Vocabulary) -> str | None:
    if says_why_not(text, words):
        return None
    if plan.is_export and text.isdecimal():
        return text
    if "total" in item.traits and (total_age := TOTAL.fullmatch(text)):
        return total_age[1]
    if "lost zeros" in item.traits and re.fullmatch(r"[1-7](\.0)?", text):
        return f"0.{text[0]}"
    found = TWO_DIGITS.fullmatch(text) or TWO_PARTS.fullmatch(text)
    if found and "gilbert-rich" in item.traits:
        total, migrated = int(found[1]), int(found[2])
        if not total >= migrated >= 1:
            raise CellFault("is not a Gilbert-Rich age", "Write it like 42, or leave it blank.")
        return f"{migrated - 1}.{total - migrated}"
    if found:
        return f"{found[1]}.{found[2]}"
    if not re.fullmatch(r"\d", text):
        unaged = [choice("If the scale gave no age", "codes", "age", text, "unaged")]
        advice = "Write a European age, like 1.3, or leave it blank."
        raise CellFault("is not an age", advice, choices=unaged if text.isalpha() else ())
    are_total = choice("If they are total ages", "age_notation", "total")
    choices = [are_total, choice("To load the rows without ages", "ignore", item.label)]
    if "pointed" in item.traits:
        choices = [
            # A history may change its notation from one year to another.
            *[are_total] * (plan.table == "annual_record"),
            choice("If it is an error code", "codes", "age", text, f"E{text}"),
            choice("If a spreadsheet dropped its zero", "codes", "age", text, f"{text}.0"),
        ]
    problem = "is one number, which may be a total age, the years at sea, or 0.3 written as 3"
    raise CellFault(problem, "Write a European age, like 1.3.", "ambiguous_age", choices)


def read_error(text: str, _: Field, __: Plan, words: Vocabulary) -> str | None:
    return text if says_why_not(text, words) and text != "?.?" else None


def says_why_not(text: str, words: Vocabulary) -> bool:
    return bool(_NO_WHOLE_AGE.fullmatch(text)) or words.has("age_errors", text)
