"""Age, sex and length samples."""

from warehouse.intake.checks import DETAIL, Check
from warehouse.intake.declarations import Head
from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.layouts.plan import Plan
from warehouse.intake.meanings import Meaning
from warehouse.intake.placing import Place
from warehouse.quoting import literal

USUAL_LENGTH = "mid-eye to fork"


def plan(fields: Fields, place: Place) -> Plan:
    _join_age_columns(fields)
    fields.require("age", "sex", "length_mm")
    columns = fields.take("age", "length_mm", "card", "fish_number", "fish_id", "comment")
    n_fish = first_of(fields.get("n_fish"), "1")
    from_se = NULL
    if fields.has("length_se"):
        from_se = f"{fields.get('length_se')} * sqrt(greatest({n_fish}, 0))"
    reason = first_of(fields.get("age_error"), fields.derived("age", "age_error"))
    columns |= {
        "date": "_date",
        "species": "_species",
        "source": first_of(fields.get("source"), "'escapement'"),
        "sex": first_of(fields.get("sex"), "'unknown'"),
        "age_error": reason,
        "length_sd": first_of(fields.get("length_sd"), from_se),
        "length_type": _length_type(fields),
        "n_fish": n_fish,
    }
    if not fields.has("source"):
        _question_source(fields)
    if (heads := fields.named("brood_year")) and columns["age"] != NULL:
        _check_brood_year(heads[0], columns["age"], fields)
    return Plan("long", columns)


def _question_source(fields: Fields) -> None:
    """Samples of a harvest would be weighted by the weir's counts, and pass for its ages."""
    signs = fields.vocabulary.words("fishery_signs")
    for head in fields.heads:
        if signs & set(fields.vocabulary.split(head.label)) and fields.sample(head):
            setting = fields.rules.setting("constants", "source", "harvest")
            fields.job.report(
                "warning",
                "assumed_source",
                f"The samples were taken to be of the escapement, yet the file has {head.label}.",
                f"If they are of a harvest, give {setting}; if not, the same with escapement.",
                source_line=fields.header.line,
                value=head.label,
            )
            return


def _join_age_columns(fields: Fields) -> None:
    """Years in fresh water and at sea make an age, or check the one that the file gives."""
    fresh, ocean = fields.choose("freshwater_age"), fields.choose("ocean_age")
    if not fresh or not ocean:
        if half := fresh or ocean:
            fields.reading.notes.append(f"{half.label} is half an age, and was not read.")
        return
    # Where an age column holds total ages, the two halves say more.
    fields.heads = [
        head
        for head in fields.heads
        if head.meaning.column != "age" or any(len(text) > 1 for text in fields.sample(head))
    ]
    label = f"{fresh.label} + {ocean.label}"
    fields.heads.append(Head(fresh.at + ocean.at, label, Meaning("age", 500), fresh.key))


def _length_type(fields: Fields) -> str:
    heads = fields.named("length_mm")
    in_header = heads[0].meaning.detail if heads else None
    if in_header:
        fields.reading.notes.append(f"{heads[0].label} is length from {in_header}.")
        return literal(in_header)
    if heads and not fields.has("length_type"):
        setting = fields.rules.setting("constants", "length_type", "fork")
        fields.reading.notes.append(
            f"Lengths were taken to be {USUAL_LENGTH}. For another type, give {setting}."
        )
    return first_of(fields.get("length_type"), literal(USUAL_LENGTH))


def _check_brood_year(head: Head, age: str, fields: Fields) -> None:
    stated = fields.checker(head, "age", "year")
    implied = f"_year - total_age({age})"
    fields.checks.append(
        Check(
            "warning",
            "brood_year_disagrees",
            "age",
            f"{stated} <> {implied}",
            age,
            f"The age does not give the brood year under {head.label}, which is {DETAIL}.",
            "Correct whichever is wrong. The age was used.",
            detail=stated,
        )
    )
