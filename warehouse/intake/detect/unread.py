"""Accounts for each header that no field reads."""

from warehouse.intake.detect.draft import Draft
from warehouse.intake.detect.meanings import UNKNOWN
from warehouse.intake.faults import nearest
from warehouse.settings.spelling import choice

# A header with one of these words may hold a column that the file otherwise lacks.
_KEY_WORDS = {"length": "length_mm", "age": "age", "sex": "sex"}


def account_for(draft: Draft) -> tuple[tuple[int, str], ...]:
    absent = [column for column in draft.kinds if not draft.has(column)]
    if draft.given.table in ("weir_daily", "interview"):
        absent += draft.vocabulary.section("codes", "species")
    for head in draft.spare():
        ignore = choice("If it does not matter", "ignore", head.label)
        words = draft.vocabulary.split(head.label)
        alike = (_KEY_WORDS[word] for word in words if _KEY_WORDS.get(word) in absent)
        if head.declared and not draft.given.only:
            message = f"{head.label} is mapped to {head.key}, which this layout does not read."
            draft.ask("warning", "unused_header", message, about=[head], advice="Take the map out.")
        elif head.meaning == UNKNOWN and (
            near := nearest(head.label, absent, 0.82) or next(alike, "")
        ):
            message = f"{head.label} was not read, and may be meant for {near}."
            mapped = choice("If it is", "map", near, head.label)
            draft.ask("warning", "unused_header", message, mapped, ignore, about=[head])
    read = {index for item in draft.fields for index in item.at}
    return tuple(
        (index, draft.set_aside.get(index, "not read"))
        for index, label in enumerate(draft.header.labels)
        if index not in read and (label or any(draft.cells(index)))
    )
