"""Ages, which are stored in European notation: winters in fresh water, a point, winters at sea."""

import re

from warehouse.intake.checks import DETAIL
from warehouse.intake.faults import CellFault
from warehouse.intake.fields import Field
from warehouse.intake.values.context import Context, Parser, Remark

_TWO_PARTS = re.compile(r"0?(\d) ?[.,_:-] ?(\d)0*", re.ASCII)
_TWO_DIGITS = re.compile(r"(\d)(?:sub)?(\d)(?:\.0+)?", re.ASCII)
# Half an age (1F, 2M, x.3, 1.?) or a lab's error code (E4).
_NO_WHOLE_AGE = re.compile(r"\d\.?[fmxrs?]|[xrfm?]\.?\d|e-?\d{1,2}|\d\.|[xr]\.[xr]", re.IGNORECASE)


def parser(item: Field, context: Context) -> Parser:
    gilbert_rich = _is_gilbert_rich(item, context)
    texts = context.texts[item.name]
    # A numeric column turns 03 into 3; where all ages are of one digit, they are total ages.
    lost_zeros = any(_TWO_DIGITS.fullmatch(text) for text in texts) and not gilbert_rich
    if lost_zeros and any(re.fullmatch("[1-7]", text) for text in texts):
        context.note(f"One digit under {item.header} has lost a leading zero: 3 is 0.3.", item)

    def parse(text: str) -> str | None:
        if _says_why_not(text, context):
            return None
        if lost_zeros and re.fullmatch(r"[1-7](\.0)?", text):
            return f"0.{text[0]}"
        found = _TWO_DIGITS.fullmatch(text) or _TWO_PARTS.fullmatch(text)
        if found and gilbert_rich:
            total, migrated = int(found[1]), int(found[2])
            if not total >= migrated >= 1:
                raise CellFault("is not a Gilbert-Rich age", "Write it like 42, or leave it blank.")
            return f"{migrated - 1}.{total - migrated}"
        if found:
            return f"{found[1]}.{found[2]}"
        if re.fullmatch(r"\d", text):
            setting = context.fields.rules.setting
            mend = f"To load the rows without ages, give {setting('ignore', item.header)}."
            if any(map(_TWO_PARTS.fullmatch, texts)):
                mend = (
                    f"If it is an error code, give {setting('codes', 'age', DETAIL, f'E{DETAIL}')}"
                    f"; if a spreadsheet dropped the zero of {DETAIL}.0, give that instead."
                )
            raise CellFault(
                "is one number, which does not tell the years in fresh water from those at sea",
                f"Write a European age, like 1.3. {mend}",
                "ambiguous_age",
            )
        raise CellFault("is not an age", "Write a European age, like 1.3, or leave it blank.")

    return parse


def error_parser(item: Field, context: Context) -> Parser:
    return lambda text: text if _says_why_not(text, context) and text != "?.?" else None


def _says_why_not(text: str, context: Context) -> bool:
    if text == "?.?":  # two columns, both blank
        return True
    return bool(_NO_WHOLE_AGE.fullmatch(text)) or context.fields.vocabulary.has("age_errors", text)


def _is_gilbert_rich(item: Field, context: Context) -> bool:
    rules, vocabulary = context.fields.rules, context.fields.vocabulary
    words = set(vocabulary.split(item.header))
    if words & vocabulary.words("european") or (item.head and len(item.head.at) > 1):
        return False
    if rules.age_notation == "gilbert-rich" or (
        words & vocabulary.words("gilbert_rich") and not rules.age_notation
    ):
        context.note(f"{item.header} has Gilbert-Rich ages: 42 is stored as 1.2.", item)
        return True
    texts = (text for text in context.texts[item.name] if not _says_why_not(text, context))
    ages = [found for text in texts if (found := _TWO_DIGITS.fullmatch(text.replace("_", "")))]
    odd = [age[0] for age in ages if age[1] >= "3" and age[1] >= age[2] >= "1"]
    if 2 * len(odd) > len(ages) and not rules.age_notation:
        message = f"The ages under {item.header} are unlikely as European, and may be Gilbert-Rich."
        mend = f"Give {rules.setting('age_notation', 'gilbert-rich')}, or else european."
        context.remark(Remark("error", "ambiguous_age", message, mend, item, odd[0]))
    elif ages:
        context.note(f"{item.header} has European ages without the point: 12 is 1.2.", item)
    return False
