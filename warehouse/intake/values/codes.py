"""Codes and labels: species, sex, yes and no, marks, histories."""

import re
import unicodedata

from warehouse.intake import checks, limits
from warehouse.intake.faults import CellFault, listed, nearest
from warehouse.intake.fields import Field
from warehouse.intake.values.context import Context, Parser, Remark
from warehouse.intake.vocabulary import Vocabulary, code_key

# Meanings that the layouts turn into stored ones, and that a user need not be offered.
_INTERNAL = ("zero", "closed")


def code_parser(item: Field, context: Context) -> Parser:
    vocabulary = context.fields.vocabulary

    def parse(text: str) -> str:
        if meaning := vocabulary.meaning(text, "codes", item.column):
            return meaning
        known = [name for name in vocabulary.section("codes", item.column) if name not in _INTERNAL]
        raise _unknown(item, context, listed(known, last="or"), nearest(text, known))

    return parse


def boolean_parser(item: Field, context: Context) -> Parser:
    vocabulary = context.fields.vocabulary

    def parse(text: str) -> bool | None:
        meaning = vocabulary.meaning(text, "codes", item.column)
        meaning = meaning or vocabulary.meaning(text, "codes", "boolean")
        if meaning is None:
            raise _unknown(item, context, "yes or no", None)
        return {"yes": True, "no": False}.get(meaning)

    return parse


def species_parser(item: Field, context: Context) -> Parser:
    vocabulary, job = context.fields.vocabulary, context.fields.job

    def parse(text: str) -> str:
        if species := vocabulary.species(text)[0]:
            return species
        name = text.lower()
        if name == job.species or context.fields.is_export:
            return name
        near = nearest(name, vocabulary.section("codes", "species"), 0.75)
        declared = text in map(str, job.rules.codes.get("species", {}).values())
        is_name = re.fullmatch(r"[^\W\d_]{4,}(?:[ '-]+[^\W\d_]+)*", name)
        if not declared and (near or not is_name or is_summary(text, vocabulary) or item.quiet):
            raise _unknown(item, context, "a known species", near)
        if not declared:
            message = f"{name} is not a species in the vocabulary, and was kept as written."
            mend = "If it is a species, add it under [codes.species] in vocabulary.toml."
            context.remark(Remark("warning", "unknown_species", message, mend, item, text))
        return name

    return parse


def stage_parser(item: Field, context: Context) -> Parser:
    return lambda text: context.fields.vocabulary.species(text)[1]


def site_parser(item: Field, context: Context) -> Parser:
    return lambda text: code_key(text).replace(" ", "-")


def label_parser(item: Field, context: Context) -> Parser:
    vocabulary = context.fields.vocabulary

    def parse(text: str) -> str:
        if vocabulary.has("totals", text) and not context.fields.is_export:
            raise CellFault("is the label of a total", "Take the line out, or drop it.")
        # "Rod." and "rod" must not be two gears.
        label = unicodedata.normalize("NFKC", text).lower().rstrip(".")
        return vocabulary.meaning(text, "codes", item.column) or label

    return parse


def name_parser(item: Field, context: Context) -> Parser:
    return lambda text: text


def presence_parser(item: Field, context: Context) -> Parser:
    return lambda text: context.fields.vocabulary.meaning(text, "codes", "presence")


def quantity_parser(item: Field, context: Context) -> Parser:
    vocabulary = context.fields.vocabulary
    return lambda text: vocabulary.meaning(text, "quantities") or code_key(text).replace(" ", "_")


def marks_parser(item: Field, context: Context) -> Parser:
    vocabulary = context.fields.vocabulary
    answers = {
        text: vocabulary.meaning(text, "codes", "boolean") for text in context.texts[item.name]
    }
    # N and 1 are names of marks, unless the whole column is yes and no.
    is_flag = set(answers.values()) == {"yes", "no"}

    def parse(text: str) -> str | None:
        if context.fields.is_export:
            return text
        if is_flag:
            return "marked" if answers[text] == "yes" else None
        if text == "0" or vocabulary.has("no_mark", text):
            return None
        if code_key(text) == "unreadable":
            return "unreadable"
        return "+".join(filter(None, re.split(r" ?[+,;&] ?", text))) or None

    return parse


def history_parser(item: Field, context: Context) -> Parser:
    def parse(text: str) -> str:
        digits = text.replace(" ", "")
        if not re.fullmatch("[012]+", digits):
            mend = "Write a 0, 1 or 2 for each event, in a cell that is formatted as text."
            raise CellFault("is not a capture history", mend)
        if len(digits) > limits.EVENTS:
            problem = f"has more than {limits.EVENTS} events, which is the limit"
            raise CellFault(problem, "Pool neighbouring events.", "over_limit")
        return digits

    return parse


def mark_year_parser(item: Field, context: Context) -> Parser:
    return year_in_mark


def year_in_mark(mark: str) -> int | None:
    """Thermal marks came into use in the late 1980s."""
    found = re.search(r"(?<!\d)(?:19|20)?(\d\d)(?!\d)", mark)
    return int(found[1]) + (1900 if int(found[1]) >= 80 else 2000) if found else None


def is_summary(text: str, vocabulary: Vocabulary) -> bool:
    return vocabulary.has("totals", text) or vocabulary.has("summaries", text)


def _unknown(item: Field, context: Context, expected: str, likely: str | None) -> CellFault:
    rules = context.fields.rules
    mend = "Correct it, or say what it means, as in "
    mend += rules.setting("codes", item.column, checks.DETAIL, likely or "MEANING")
    if item.column in ("species", "stage", "count_type"):
        mend += f". To read only the other rows, give {rules.setting('where', item.header, 'CODE')}"
    if item.head and item.head.meaning.rank and not item.head.declared:
        mend += f". If the column is something else, give {rules.setting('ignore', item.header)}"
    return CellFault(f"is not {expected}", f"{mend}.", "unknown_code")
