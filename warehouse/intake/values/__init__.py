"""A plan's reading of each cell. Python reads each distinct text once, and DuckDB looks it up.

Nothing is guessed here: `detect` uses it to try a plan, and `apply` to carry one out.
"""

import json
import re
import unicodedata
from collections.abc import Callable
from typing import Any
from uuid import uuid4

from warehouse.intake.faults import CellFault
from warehouse.intake.open.formulas import require_value
from warehouse.intake.plan import ANY, Field, Plan, Subject
from warehouse.intake.values import ages, codes, dates, numbers, times
from warehouse.intake.values.cells import PLAIN_DECIMAL, Cells
from warehouse.intake.vocabulary import Vocabulary, code_key
from warehouse.intake.vocabulary.columns import NAMES, NUMERIC
from warehouse.quoting import literal

# For each kind of cell, its type and its reader. That takes a text which is trimmed and not blank.
_READERS: dict[str, tuple[str, Callable[[str, Field, Plan, Vocabulary], Any]]] = {
    "date": ("date", dates.read),
    "time": ("integer", times.read),
    "number": ("double", numbers.read),
    "whole": ("integer", numbers.read),
    "year": ("integer", numbers.read_year),
    "age": ("varchar", ages.read),
    "age_error": ("varchar", ages.read_error),
    "boolean": ("boolean", codes.read_boolean),
    "code": ("varchar", codes.read_code),
    "species": ("varchar", codes.read_species),
    "label": ("varchar", codes.read_label),
    "marks": ("varchar", codes.read_marks),
    "tag_word": ("varchar", codes.read_tag_word),
    "mark_word": ("varchar", codes.read_mark_word),
    "history": ("varchar", codes.read_history),
    "quantity": ("varchar", codes.read_quantity),
    "name": ("varchar", lambda text, *_: text),
    "site": ("varchar", lambda text, *_: code_key(text).replace(" ", "-")),
    "stage_of_species": ("varchar", lambda text, _, __, words: words.species(text)[1]),
    "run_of_species": ("varchar", lambda text, _, __, words: words.run(text)),
    "presence": ("varchar", lambda text, _, __, words: words.meaning(text, "codes", "presence")),
    "mark_year": ("integer", lambda text, *_: codes.year_in_mark(text)),
}


def cleaned(plan: Plan, cells: Cells) -> dict[str, dict[str, str]]:
    """For each field that is not plain text, its texts trimmed and decoded; "" for a blank."""
    coded = [item for item in plan.fields if item.kind != "text"]
    distinct = cells.distinct(coded).texts
    return {
        item.name: _cleaned(item, distinct[cells.text(item)] if item.at else [item.constant], plan)
        for item in coded
    }


def tidied(raw: str, is_figure: bool) -> str:
    text = " ".join(unicodedata.normalize("NFKC" if is_figure else "NFC", raw).split())
    # Spreadsheets are kept from mangling a figure by '013 or ="013".
    return re.sub(r"""^'|^="(.*)"$""", r"\1", text) if is_figure else text


def _cleaned(item: Field, texts: list[str | None], plan: Plan) -> dict[str, str]:
    meanings = {code_key(code): meaning for code, meaning in item.codes}
    blanks, found = plan.blanks - {""}, {}
    is_figure = item.kind in (*NUMERIC, "date", "time", "year", "age", "age_error", "history")
    for raw in sorted(text for text in texts if text is not None):
        text = tidied(raw, is_figure)
        if meanings and code_key(text) in meanings:
            text = meanings[code_key(text)]
        elif text.lower().removesuffix(".0") in blanks or text in blanks:
            text = ""
        elif plan.is_export and plan.delimiter:
            text = re.sub(r"^'(?='*[=+@-])", "", text)
        if plan.day_zero and item.kind == "date" and re.fullmatch(r"\d{5}(\.\d+)?", text):
            text = str(int(text[:5]) + plan.day_zero)
        found[raw] = text
    return found


class Values:
    """`read` has what each distinct text of each field is: a value, None or a CellFault."""

    def __init__(self, plan: Plan, cells: Cells, words: Vocabulary) -> None:
        self.plan, self.cells, self.words = plan, cells, words
        coded = [item for item in plan.fields if item.kind != "text"]
        self.distinct = cells.distinct(coded)
        texts = cleaned(plan, cells)
        self.read: dict[str, dict[str, Any]] = {}
        for item in coded:
            read = {text: self._one(text, item) for text in set(texts[item.name].values()) if text}
            self.read[item.name] = {raw: read.get(text) for raw, text in texts[item.name].items()}

    def _one(self, text: str, item: Field) -> Any:
        try:
            require_value(text)
            return _READERS[item.kind][1](text, item, self.plan, self.words)
        except CellFault as fault:
            return fault.with_traceback(None)

    def of(self, *fields: Field) -> set[Any]:
        """The values that were read, blanks aside."""
        found = (value for item in fields for value in self.read[item.name].values())
        return {value for value in found if not isinstance(value, CellFault | None)}

    def under(self, column: str, of: Subject = ANY) -> set[Any]:
        return self.of(*self.plan.giving(column, of))

    def faults(self, item: Field) -> dict[str, CellFault]:
        found = {} if item.quiet else self.read.get(item.name, {})
        return {text: value for text, value in found.items() if isinstance(value, CellFault)}

    def is_blank(self, item: Field) -> str | None:
        """SQL for a blank cell, unlike one that could not be read; None where there is none."""
        blanks = [text for text, value in self.read.get(item.name, {}).items() if value is None]
        return self.holds(item, blanks)

    def holds(self, item: Field, texts: list[str]) -> str | None:
        return self.lookup(item, dict.fromkeys(texts, True), "boolean") if texts else None

    def sql(self, item: Field) -> str:
        """SQL for the typed value."""
        text = self.cells.text(item)
        if item.kind == "text":
            return self._exported(text) if self.plan.is_export else self._plain(text, item)
        read = {t: None if isinstance(v, CellFault) else v for t, v in self.read[item.name].items()}
        kind = _READERS[item.kind][0]
        if None not in self.distinct.texts.get(text, ()):
            only, *others = set(read.values()) or [None]
            same = only is not None and not others
            return f"{literal(only)}::{kind}" if same else self.lookup(item, read, kind)
        offset, factor = numbers.conversion(item)
        return (
            f"case when regexp_full_match({text}, '{PLAIN_DECIMAL}') then ({text}::double + "
            f"{offset}) * {factor!r}::double else {self.lookup(item, read, kind)} end"
        )

    def lookup(self, item: Field, read: dict[str, Any], kind: str) -> str:
        """A scalar expression, which unlike a join keeps the rows in their order."""
        filled = {key: value for key, value in read.items() if value is not None}
        if not filled:
            return f"null::{kind}"
        keys, text = _list(list(filled), "varchar"), self.cells.text(item)
        if len(filled) <= (4 if self.cells.large else 200):
            position = f"list_position({keys}, {text})"
        else:
            enum = f"raw.texts_{uuid4().hex}"
            self.cells.query(f"create type {enum} as enum (select unnest({keys}))")
            position = f"enum_code(try_cast({text} as {enum}))::integer + 1"
        return f"{_list(list(filled.values()), kind)}[{position}]"

    def _plain(self, text: str, item: Field) -> str:
        tidy = self.cells.unless_blank(text)
        if item.column in NAMES:
            tidy = f"translate({tidy}, '０１２３４５６７８９', '0123456789')"
        if not self.cells.large or any(word[:1].isdigit() for word in self.plan.blanks):
            return tidy
        # Most cells are a card or tag that starts with a digit, and need no tidying.
        neat = f"{text} between '0' and '9~' and strlen({text}) = length({text})"
        return f"case when {neat} and not suffix({text}, ' ') then {text} else {tidy} end"

    def _exported(self, text: str) -> str:
        """An export's text is taken as it is, but for the ' that keeps CSV from being a formula."""
        text = f"nullif({text}, '')"
        if self.plan.delimiter is None:
            return text
        return rf"regexp_replace({text}, '^''(''*[=+\-@\t\r\n])', '\1')"


def _list(values: list[Any], kind: str) -> str:
    text = json.dumps(values, default=str, ensure_ascii=False)
    return f"""from_json({literal(text)}, '["{kind}"]')"""
