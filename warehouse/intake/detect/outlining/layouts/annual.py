"""Published annual figures: a row for each figure, or a row for each year."""

import re
from collections import defaultdict

from warehouse.intake.detect.meanings import AGE, QUANTITY
from warehouse.intake.detect.outlining.draft import Draft, Head
from warehouse.intake.plan import Severity, Subject
from warehouse.intake.vocabulary.columns import PARTS_OF_A_FIGURE
from warehouse.settings.spelling import choice

_SCALE = re.compile(r"\b(thousands|millions|x ?1,?000|1,?000'?s|000'?s)\b", re.IGNORECASE)


def annual_record(draft: Draft) -> str:
    draft.take("citation")
    _question_scale(draft)
    escapements = [head for head in draft.named(QUANTITY) if head.meaning.detail == "escapement"]
    if not draft.has("year") and draft.named("brood_year") and escapements:
        # A brood's spawners are the escapement of its year. Its other figures are of later years.
        draft.bind(draft.named("brood_year")[0], "year", key="brood_year")
        draft.anchor = "year"
        draft.notes.append("Of a brood table, only the escapement is read.")
        _bind_quantities(escapements, draft)
        return "brood table"
    if not draft.given.year:
        draft.require("year")
    draft.anchor = "year" if draft.named("year") else None
    draft.take("brood_year", "note")
    if not draft.has("quantity", "value", QUANTITY, AGE):
        draft.require("escapement")
        return "wide"
    if draft.named("quantity") or draft.has("value") or not draft.has(QUANTITY, AGE):
        draft.take("quantity", "age", "value", *PARTS_OF_A_FIGURE)
        one = choice("If all the rows are of the escapement", "constants", "quantity", "escapement")
        draft.require("quantity", hints=[one])
        draft.require("value", "note")
        return "long"
    _bind_quantities(draft.named(QUANTITY), draft)
    _bind_ages(draft)
    return "wide"


def _question_scale(draft: Draft) -> None:
    for text in (draft.title, *(head.label for head in draft.heads)):
        if found := _SCALE.search(text):
            message = f'The file says "{found[0]}", and its figures would be stored as single fish.'
            advice = "Write the figures in whole fish, and take those words out."
            severity: Severity = "warning" if text == draft.title else "error"
            return draft.ask(severity, "assumed_unit", message, advice=advice)


def _bind_quantities(heads: list[Head], draft: Draft) -> None:
    groups: dict[Subject, dict[str, list[Head]]] = defaultdict(dict)
    for head in heads:
        roles = groups[Subject(head.meaning.species, quantity=head.meaning.detail)]
        roles.setdefault(str(head.meaning.role), []).append(head)
    valued = [of for of, roles in groups.items() if "value" in roles]
    if valued and all(of.species for of in valued) and not draft.has(AGE, "note"):
        draft.needs_species = False
    for of in valued:
        if (only := draft.given.only) and of.species not in (None, only):
            draft.leave((head for each in groups[of].values() for head in each), f"not {only}")
            continue
        name = " ".join(filter(None, (of.species, of.quantity)))
        for role, each in groups[of].items():
            if role == "value" and len(each) > 1 and not each[0].declared:
                draft.ambiguous(each, name, "repeated_header")
            column = "note" if of.quantity == "management_action" else role
            draft.bind(each[0], column, of=of, key=name if role == "value" else f"{name} {role}")
        # A method or SE that names no quantity is the escapement's, or the only figure's.
        if [of] in (valued, [other for other in valued if other.quantity == "escapement"]):
            draft.take(*(part for part in PARTS_OF_A_FIGURE if part not in groups[of]), of=of)


def _bind_ages(draft: Draft) -> None:
    groups: dict[str, list[Head]] = defaultdict(list)
    for head in sorted(draft.named(AGE), key=lambda head: head.at):
        groups[str(head.meaning.detail)].append(head)
    for age, heads in groups.items():
        head = draft.choose(f"age {age}", heads) or heads[0]
        draft.bind(head, "value", of=Subject(name=age), key=f"age {age}")
    if groups:
        draft.take("quantity")
        draft.constant("quantity", "age_proportion", "default")
