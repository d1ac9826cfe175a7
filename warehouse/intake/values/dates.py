"""Dates, in whichever way the file writes them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from warehouse.intake.faults import CellFault
from warehouse.intake.fields import Field
from warehouse.intake.meanings import DATE_FORM
from warehouse.intake.options import FIRST_YEAR, LAST_YEAR
from warehouse.intake.values.context import Context, Parser, Remark
from warehouse.intake.vocabulary import Vocabulary

# Dates without a year are held in these years until the row's year is known. Both are leap years.
NO_YEAR, DAY_OF_YEAR = 4, 8
TIME = r"(?:[ T]+|, )\d{1,2}:\d\d.*$"

_EXCEL_ZERO = date(1899, 12, 30)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.IGNORECASE)
_NUMBERS = re.compile(r"(\d{1,2})([-/. ])(\d{1,2})(?:\2(\d\d|\d{4}))?\.?", re.ASCII)
_WORDS = {"mdy": "month first", "dmy": "day first", "ymd": "year first"}


def parser(item: Field, context: Context) -> Parser:
    if "date_order" not in context.settled:
        context.settled["date_order"] = _settle_order(item, context)
    order, vocabulary = context.settled["date_order"], context.fields.vocabulary
    form = DATE_FORM.search(item.header)
    # A spreadsheet gives a year of its own to what was typed under "Day (mm/dd)".
    yearless = bool(form) and "y" not in (form[0] if form else "").lower()
    yearless &= context.fields.has("year")
    yearless = yearless or _has_made_up_year(item, context, order)
    turned = _turned_round(item, context, order)

    def parse(text: str) -> date:
        day = turned.get(text) or read_date(text, order, vocabulary)
        if day:
            return day.replace(year=NO_YEAR) if yearless else day
        mend = "Write it as year-month-day, like 2024-07-13."
        other = next((o for o in _WORDS if o != order and read_date(text, o, vocabulary)), None)
        if other in (None, "ymd"):
            raise CellFault("is not a date", mend)
        setting = context.fields.rules.setting("date_order", str(other))
        raise CellFault(
            f"is not a date with the {_WORDS[order]}, as the file's are",
            f"{mend} If they all have the {_WORDS[str(other)]}, give {setting}.",
        )

    return parse


def _has_made_up_year(item: Field, context: Context, order: str) -> bool:
    """A spreadsheet puts the year of typing on every 7-Jul, whatever the rows' own years."""
    stated = set(context.texts_of("year"))
    texts = context.texts[item.name]
    if len(stated) < 2 or context.fields.is_export or not context.fields.has("year"):
        return False
    days = (read_date(text, order, context.fields.vocabulary) for text in texts)
    years = (day.year for day in days if day and day.year >= FIRST_YEAR)
    year = next(years, None)
    if year is None or any(other != year for other in years):
        return False
    if item.column != "date" or (str(year) in stated and len(stated) < 4):
        return False
    message = f"Every date is in {year}, and the rows are of several years. Those were used."
    mend = "Correct the years of the dates, which a spreadsheet may have made up."
    context.remark(Remark("warning", "year_disagrees", message, mend, item, texts[0]))
    return True


def _turned_round(item: Field, context: Context, order: str) -> dict[str, date]:
    """A spreadsheet set to the other order turns the days up to the 12th, and leaves the rest."""
    texts, fields = context.texts[item.name], context.fields
    typed = [text for text in texts if _NUMBERS.fullmatch(_bare(text))]
    if context.delimiter or not typed or not all(proven_order([text]) for text in typed):
        return {}
    days = {text: day for text in texts if (day := read_date(text, order, fields.vocabulary))}
    made = {text: day for text, day in days.items() if text not in typed}
    if any(day.day > 12 for day in made.values()):
        return {}
    turned = {text: date(day.year, day.day, day.month) for text, day in made.items()}
    if _span(set((days | turned).values())) >= _span(set(days.values())):
        return {}
    message = "The spreadsheet seems to have exchanged the month and day of some dates."
    if fields.rules.date_order:
        context.note(f"{message} They were turned back.")
        return turned
    mend = f"To turn them back, give {fields.rules.setting('date_order', order)}."
    context.remark(Remark("error", "ambiguous_date", message, mend, item, min(made)))
    return {}


def read_date(text: str, order: str, vocabulary: Vocabulary) -> date | None:
    try:
        day = _read(_bare(text), order, vocabulary)
    except (ValueError, OverflowError):
        return None
    return (
        day if day.year in (NO_YEAR, DAY_OF_YEAR) or FIRST_YEAR <= day.year <= LAST_YEAR else None
    )


def _bare(text: str) -> str:
    return _WEEKDAY.sub("", re.sub(TIME, "", text))


def _read(text: str, order: str, vocabulary: Vocabulary) -> date:
    if found := re.fullmatch(r"([12]\d{3})([-/. ]?)(\d\d?)\2(\d\d?)", text):
        if found[2] or len(text) == 8:
            return date(int(found[1]), int(found[3]), int(found[4]))
    elif found := _NUMBERS.fullmatch(text):
        first, second, third = found[1], found[3], found[4]
        if order == "ymd" and third and len(third) == 2:
            return date(_year(first), int(second), int(third))
        if found[2] == "." and not third and not text.endswith("."):
            raise ValueError("7.10 may have been a number, and lost its zero")
        day, month = (first, second) if order == "dmy" else (second, first)
        return date(_year(third), int(month), int(day))
    if re.fullmatch(r"[1-7]\d{4}(\.\d+)?", text):
        return _EXCEL_ZERO + timedelta(int(text[:5]))
    # Two forms that are put together from columns of month and day, or of the day of the year.
    if found := re.fullmatch(r"(\w+) ?\| ?(\d+)", text):
        return date(NO_YEAR, int(vocabulary.meaning(found[1], "months") or 0), int(found[2]))
    if (found := re.fullmatch(r"day (\d+)", text)) and 1 <= int(found[1]) <= 366:
        return date(DAY_OF_YEAR, 1, 1) + timedelta(int(found[1]) - 1)
    return _with_month_name(text, order, vocabulary)


def _with_month_name(text: str, order: str, vocabulary: Vocabulary) -> date:
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    (name,) = (part for part in parts if not part.isdigit())
    numbers = [part for part in parts if part.isdigit()]
    if len(numbers) not in (1, 2) or re.search(r"[^\w\s,./-]", text):
        raise ValueError(text)
    if len(numbers) == 2 and (len(numbers[0]) == 4 or order == "ymd"):
        numbers.reverse()
    year = _year(numbers[1] if len(numbers) == 2 else None)
    return date(year, int(vocabulary.meaning(name, "months") or 0), int(numbers[0]))


def _year(digits: str | None) -> int:
    """A two-digit year is the latest that is no later than next year."""
    if digits is None:
        return NO_YEAR
    if len(digits) == 2:
        return int(digits) + (2000 if 2000 + int(digits) <= date.today().year + 1 else 1900)
    if int(digits) < FIRST_YEAR:
        raise ValueError(digits)
    return int(digits)


def proven_order(texts: Iterable[str]) -> str | None:
    """The order that most of the dates which can be read only one way are in."""
    pairs = [(int(m[1]), int(m[3])) for text in texts if (m := _NUMBERS.fullmatch(_bare(text)))]
    day_first = sum(12 < first <= 31 and second <= 12 for first, second in pairs)
    month_first = sum(first <= 12 < second <= 31 for first, second in pairs)
    if not day_first and not month_first:
        return None
    return "dmy" if day_first > month_first else "mdy"


def _settle_order(item: Field, context: Context) -> str:
    rules, vocabulary = context.fields.rules, context.fields.vocabulary
    texts = [text for text in context.texts_of("date") if _NUMBERS.fullmatch(_bare(text))]
    if rules.date_order or not texts:
        return rules.date_order or "mdy"
    form = DATE_FORM.search(item.header)
    stated = {"m": "mdy", "d": "dmy", "y": "ymd"}[form[0][0].lower()] if form else None
    proven = stated if stated == "ymd" else proven_order(texts) or stated
    usual = proven or ("dmy" if "." in _bare(texts[0]) else "mdy")
    other = "mdy" if usual == "dmy" else "dmy"
    days, other_days = (
        {day for text in texts if (day := read_date(text, order, vocabulary))}
        for order in (usual, other)
    )
    mend = (
        f"Give {rules.setting('date_order', other)} if they have the {_WORDS[other]}, "
        f"and otherwise {usual}."
    )
    example = next((t for t in texts if _differs(t, vocabulary)), None)
    if proven and not stated and example and len(texts) > 5 and _one_proves(texts):
        # One mistyped 13/7 must not turn all the others round.
        message = f"A single date shows the {_WORDS[proven]}; the rest could be read either way."
        if proven == "dmy" and _span(other_days) < _span(days):
            context.remark(Remark("error", "ambiguous_date", message, mend, item, example))
    if proven or not example:
        context.note(f"Dates have the {_WORDS[usual]}.")
        return usual
    message = f"No date shows whether the month or the day is first; read with the {_WORDS[usual]}"
    if len(other_days) > 2 and _span(other_days) < 12 < _span(days):
        message += ", they are a month apart, and read the other way, a day apart."
        context.remark(Remark("error", "ambiguous_date", message, mend, item, example))
    elif 2 * _span(other_days) < _span(days) or (context.delimiter == ";" and usual == "mdy"):
        context.remark(Remark("warning", "assumed_date_order", f"{message}.", mend, item, example))
    else:
        context.note(f"{message}. {mend}")
    return usual


def _differs(text: str, vocabulary: Vocabulary) -> bool:
    month_first, day_first = (read_date(text, order, vocabulary) for order in ("mdy", "dmy"))
    return bool(month_first and day_first and month_first != day_first)


def _one_proves(texts: list[str]) -> bool:
    return sum(proven_order([text]) is not None for text in texts) == 1


def _span(days: set[date]) -> int:
    """The most days between the first and the last date of any one year."""
    years = [[day for day in days if day.year == year] for year in {day.year for day in days}]
    return max(((max(year) - min(year)).days for year in years), default=0)
