"""Types a column through its distinct values: Python reads each once, and DuckDB looks it up."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

from warehouse.intake.checks import DETAIL, Check
from warehouse.intake.columns import NUMERIC
from warehouse.intake.faults import CellFault
from warehouse.intake.fields import Field, Fields
from warehouse.intake.open.formulas import require_value
from warehouse.intake.values import ages, codes, dates, numbers
from warehouse.intake.values.context import Context, Parser, Remark
from warehouse.intake.vocabulary import code_key
from warehouse.quoting import literal

_PARSERS: dict[str, tuple[str, Callable[[Field, Context], Parser]]] = {
    "date": ("date", dates.parser),
    "number": ("double", numbers.parser),
    "whole": ("integer", numbers.parser),
    "year": ("integer", numbers.year_parser),
    "age": ("varchar", ages.parser),
    "age_error": ("varchar", ages.error_parser),
    "boolean": ("boolean", codes.boolean_parser),
    "code": ("varchar", codes.code_parser),
    "species": ("varchar", codes.species_parser),
    "stage_of_species": ("varchar", codes.stage_parser),
    "site": ("varchar", codes.site_parser),
    "label": ("varchar", codes.label_parser),
    "name": ("varchar", codes.name_parser),
    "marks": ("varchar", codes.marks_parser),
    "history": ("varchar", codes.history_parser),
    "quantity": ("varchar", codes.quantity_parser),
    "presence": ("varchar", codes.presence_parser),
    "mark_year": ("integer", codes.mark_year_parser),
}
# Past this many distinct values, the plain decimals of a column are left to DuckDB.
_MANY = 20_000
_PLAIN_DECIMAL = r"\d{1,8}\.\d{4,}"


@dataclass
class Typed:
    """What each distinct text of each field was read as: a value, None or a CellFault."""

    fields: Fields
    context: Context
    large: bool
    read: dict[str, dict[str, Any]] = field(default_factory=dict)
    # Fields whose plain decimals were not all brought to Python.
    partial: set[str] = field(default_factory=set)
    fits: set[int] = field(default_factory=set)
    last_line: int = 0

    @property
    def remarks(self) -> list[Remark]:
        return self.context.remarks

    def values(self, sql: str) -> set[Any]:
        """The values that were read for the fields in an expression, blanks aside."""
        found = (v for name in re.findall(r"\bf\d+\b", sql) for v in self.read[name].values())
        return {value for value in found if not isinstance(value, CellFault | None)}

    def are_one_value(self, names: tuple[str, ...]) -> bool:
        read = [self.read.get(name) for name in names]
        return all(read) and len({value for each in read if each for value in each.values()}) == 1

    def is_blank(self, name: str) -> str | None:
        """SQL for a blank cell, unlike one that could not be read; None where there is none."""
        item = next((item for item in self.fields.all if item.name == name), None)
        blanks = {text: True for text, value in self.read.get(name, {}).items() if value is None}
        return self.lookup(item.text, blanks, "boolean") if item and blanks else None

    def faults(self, item: Field) -> dict[str, CellFault]:
        found = {} if item.quiet else self.read.get(item.name, {})
        return {text: value for text, value in found.items() if isinstance(value, CellFault)}

    def select(self) -> str:
        return ", ".join(f"{self.sql(item)} as {item.name}" for item in self.fields.all)

    def sql(self, item: Field) -> str:
        if item.kind == "text":
            return _exported(item, self.context) or self._tidied(item.text)
        read = {t: None if isinstance(v, CellFault) else v for t, v in self.read[item.name].items()}
        found = self.lookup(item.text, read, _PARSERS[item.kind][0], item.name not in self.partial)
        if item.name not in self.partial:
            return found
        offset, factor = numbers.conversion(item, self.context)
        return (
            f"case when regexp_full_match({item.text}, '{_PLAIN_DECIMAL}') "
            f"then ({item.text}::double + {offset}) * {factor!r}::double else {found} end"
        )

    def _tidied(self, text: str) -> str:
        tidied = self.fields.unless_blank(text)
        if not self.large or any(word[:1].isdigit() for word in self.fields.blanks):
            return tidied
        # Most cells are a card or tag that starts with a digit, and need no tidying.
        neat = f"{text} between '0' and '9~' and strlen({text}) = length({text})"
        return f"case when {neat} and not suffix({text}, ' ') then {text} else {tidied} end"

    def lookup(self, text: str, read: dict[str, Any], kind: str, complete: bool = False) -> str:
        """A scalar expression, which unlike a join keeps the rows in their order."""
        filled = {key: value for key, value in read.items() if value is not None}
        if not filled:
            return f"null::{kind}"
        if complete and len(set(read.values())) == 1:
            return f"{literal(next(iter(filled.values())))}::{kind}"
        keys = _list(list(filled), "varchar")
        if len(filled) <= (4 if self.large else 200):
            position = f"list_position({keys}, {text})"
        else:
            enum = f"raw.texts_{uuid4().hex}"
            connection = self.fields.job.batch.connection
            connection.execute(f"create type {enum} as enum (select unnest({keys}))")
            position = f"enum_code(try_cast({text} as {enum}))::integer + 1"
        return f"{_list(list(filled.values()), kind)}[{position}]"

    def is_faulty(self, item: Field) -> str | None:
        faulty = dict.fromkeys(self.faults(item), True)
        return self.lookup(item.text, faulty, "boolean") if faulty else None

    def fault_checks(self) -> list[Check]:
        """An error for each cell that could not be read."""
        checks = []
        for item in self.fields.all:
            alike: dict[tuple[str, str, str], dict[str, bool]] = defaultdict(dict)
            for text, fault in self.faults(item).items():
                alike[fault.check, fault.problem, fault.mend][text] = True
            checks += [
                Check(
                    "error",
                    check,
                    item.column,
                    self.lookup(item.text, texts, "boolean"),
                    f"trim({item.text})",
                    f"The cell under {item.header} {problem}.",
                    mend,
                    detail=f"trim({item.text})" if DETAIL in mend else "''",
                    year=str(item.year or "_year"),
                )
                for (check, problem, mend), texts in alike.items()
            ]
        return checks


def type_fields(
    fields: Fields, cells: str, delimiter: str | None, large: bool, day_zero: int = 0
) -> Typed:
    coded = [item for item in fields.all if item.kind != "text"]
    texts = list(dict.fromkeys(item.text for item in coded))
    many = {item.text for item in coded if item.kind == "number"} if large else set()
    many -= {item.text for item in coded if item.kind != "number"}
    # A distinct aggregate costs a millisecond to set up, which is more than a small file does.
    each = "list(distinct {})" if large else "list_distinct(list({}))"
    lists = "".join(f", {each.format(text)} as l{n}" for n, text in enumerate(texts))
    wanted = "".join(
        f", case when len(l{n}) > {_MANY} then l{n}[:100] || list_filter(l{n}, lambda t: not "
        f"regexp_full_match(t, '{_PLAIN_DECIMAL}')) || [null] else l{n} end"
        if text in many
        else f", l{n}"
        for n, text in enumerate(texts)
    )
    ((last_line, fits, *found),) = fields.job.batch.connection.execute(
        f"select last_line, fits{wanted} "
        f"from (select max(source_line) as last_line, {each.format('fit')} as fits{lists} "
        f"from {cells})"
    ).fetchall()
    distinct = {text: values or [] for text, values in zip(texts, found, strict=True)}

    context = Context(fields, delimiter, day_zero)
    cleaned = {item.name: _cleaned(item, distinct[item.text], context) for item in coded}
    context.texts = {name: sorted(set(filter(None, c.values()))) for name, c in cleaned.items()}
    typed = Typed(fields, context, large, fits=set(fits or ()), last_line=last_line or 0)
    for item in coded:
        parse = _PARSERS[item.kind][1](item, context)
        read = {text: _parsed(parse, text) for text in context.texts[item.name]}
        typed.read[item.name] = {raw: read.get(text) for raw, text in cleaned[item.name].items()}
        if item.text in many and None in distinct[item.text]:
            typed.partial.add(item.name)
    return typed


def _cleaned(item: Field, texts: list[str | None], context: Context) -> dict[str, str]:
    """Each text trimmed and with declared codes replaced; "" for a blank."""
    fields = context.fields
    declared = fields.rules.codes.get(item.column, {})
    meanings = {code_key(code): str(meaning) for code, meaning in declared.items()}
    form = unicodedata.normalize
    cleaned = {}
    for raw in sorted(text for text in texts if text is not None):
        text = " ".join(form("NFC", raw).split())
        if item.kind in (*NUMERIC, "date", "year", "age", "age_error", "history"):
            # Spreadsheets are kept from mangling such cells by '013 or ="013".
            text = re.sub(r"""^'|^="(.*)"$""", r"\1", form("NFKC", text))
        if meanings and code_key(text) in meanings:
            text = meanings[code_key(text)]
        elif text.lower().removesuffix(".0") in fields.blanks - {""} or text in fields.blanks:
            text = ""
        elif fields.is_export and context.delimiter:
            text = re.sub(r"^'(?='*[=+@-])", "", text)
        if context.day_zero and item.kind == "date" and re.fullmatch(r"\d{5}(\.\d+)?", text):
            text = str(int(text[:5]) + context.day_zero)
            context.note("The workbook counts its days from 1904, and its dates were read so.")
        cleaned[raw] = text
    return cleaned


def _parsed(parse: Parser, text: str) -> Any:
    try:
        require_value(text)
        return parse(text)
    except CellFault as fault:
        return fault.with_traceback(None)


def _exported(item: Field, context: Context) -> str | None:
    """An export's text is taken as it is, but for the ' that keeps CSV from being a formula."""
    if not context.fields.is_export:
        return None
    text = f"nullif({item.text}, '')"
    if context.delimiter is None:
        return text
    return rf"regexp_replace({text}, '^''(''*[=+\-@\t\r\n])', '\1')"


def _list(values: list[Any], kind: str) -> str:
    text = json.dumps(values, default=str, ensure_ascii=False)
    return f"""from_json({literal(text)}, '["{kind}"]')"""
