"""Columns that are known by what they hold, whatever they are called."""

import re
from collections import Counter

from warehouse.intake.detect.meanings import FISH, UNKNOWN, Meaning
from warehouse.intake.detect.outlining.draft import Draft, Head
from warehouse.intake.plan import WORDS
from warehouse.intake.values.dates import read_date
from warehouse.settings.spelling import choice

# Names of fish that are also colours, or everyday words.
_OTHER_THINGS = {"pink", "silver", "steel", "rainbow", "king", "char", "atlantic", "chin", "dolly"}


def recognise(draft: Draft) -> None:
    _yes_or_no(draft)
    wide = any(head.meaning.species for head in draft.named(FISH))
    tests = {"species": _is_species, "date": _is_date, "sex": _is_sex, "stage": _is_stage}
    tests["source"] = _is_source
    lacks = {"species": not wide, "date": not draft.has("day", "day_of_year", "recapture_date")}
    for column, holds in tests.items():
        if column in draft.kinds and not draft.named(column) and lacks.get(column, True):
            found = [head for head in draft.spare() if not head.declared and holds(head, draft)]
            # Two columns of dates may be of anything. Of two of species, one checks the other.
            for head in found if column == "species" or len(found) == 1 else ():
                draft.mean(head, Meaning(column, 1))


def _yes_or_no(draft: Draft) -> None:
    """Under Dead, Kelt or Kept, a column of Y and N tells of its row, and is no count."""
    table, words = draft.given.table, draft.vocabulary
    for head in draft.named(FISH, "count", "harvest", "live", "dead"):
        said = {text: words.meaning(text, "codes", "boolean") for text in set(draft.sample(head))}
        # An x alone is as likely a slip for a count.
        if (
            head.declared
            or not all(said.values())
            or not all(map(str.isalpha, said))
            or set(said) <= {"x", "X"}
        ):
            continue
        column, codes = "", {}
        if table == "weir_daily" and head.meaning.count_type and not head.meaning.species:
            column, codes = "count_type", {"yes": head.meaning.count_type, "no": "counted"}
        elif table == "interview" and words.among(head.label, ["kept", "retained", "harvested"]):
            column, codes = "fate", {"yes": "dead", "no": "released"}
        if head.meaning.count_type == "estimated":
            continue  # the layout knows it as is_estimate
        if column and not draft.has(column) and not draft.bound(column):
            draft.leave([head], column)
            meanings = tuple(sorted((text, codes[str(answer)]) for text, answer in said.items()))
            draft.bind(head, column, key="", codes=meanings)
            if head.meaning.stage == "kelt":
                stages = ((text, "kelt" if said[text] == "yes" else "") for text in sorted(said))
                draft.bind(head, "stage", "stage_of_species", WORDS, key="", codes=tuple(stages))
        else:
            draft.mean(head, UNKNOWN)


def _is_species(head: Head, draft: Draft) -> bool:
    """Initials such as SK and colours such as pink are not enough."""
    cells, words = Counter(draft.sample(head)), draft.vocabulary
    if len(cells) > 50 or 2 * cells.total() < len(draft.rows) or draft.figures(head):
        return False
    names = {text: name for text in cells if (name := words.species(text)[0])}
    if head.meaning == UNKNOWN and names:
        # Coho_Total beside Coho_Adults is the species' column too, and must be asked about.
        parts = {t: [w for w in words.split(t) if words.species_spelt_out(w)] for t in cells}
        names |= {t: own[0] for t, own in parts.items() if own and len(words.split(t)) < 4} | names
    spelt = {word for text in names for word in words.split(text) if words.species(word)[0]}
    sure = any(len(word) > 3 and word not in _OTHER_THINGS for word in spelt)
    sure |= any(" " in name and name == text.lower() for text, name in names.items())
    sure |= bool(words.among(head.label, ["fish", "salmon", "run"]))
    # A stream or a hatchery may be named after one species.
    is_place = head.meaning.column in ("site", "stream", "stream_name", "comment")
    several = len(set(names.values())) > 1 or words.among(head.label, ["stock", "population"])
    aside = words.among(head.label, ["target", "targeted", "sought", "colour", "color"])
    share = sum(cells[text] for text in names) / cells.total() if sure and not aside else 0
    if 0.2 <= share < 0.7 and head.meaning.column in (UNKNOWN.column, "fish_number"):
        message = f"{head.label} has names of species among other words, and was not read as such."
        mapped = choice("If it is the species", "map", "species", head.label)
        ignore = choice("If not", "ignore", head.label)
        draft.ask("warning", "unused_header", message, mapped, ignore, about=[head])
    return share >= 0.7 and bool(several or not is_place)


def _is_date(head: Head, draft: Draft) -> bool:
    texts = draft.sample(head)[:50] if head.meaning == UNKNOWN else []
    whole = (text for text in texts if re.search(r"[^\W\d]{3}|\d[-/.]\d+[-/.]\d", text))
    days = (
        read_date(t, "mdy", draft.vocabulary) or read_date(t, "dmy", draft.vocabulary)
        for t in whole
    )
    return 2 * sum(map(bool, days)) > len(texts)


def _is_sex(head: Head, draft: Draft) -> bool:
    return _has_codes(head, "sex", draft) >= {"male", "female"}


def _is_stage(head: Head, draft: Draft) -> bool:
    return (
        bool(_has_codes(head, "stage", draft) - {"adult"}) and max(map(len, draft.sample(head))) > 3
    )


def _is_source(head: Head, draft: Draft) -> bool:
    return _has_codes(head, "source", draft) >= {"harvest", "escapement"}


def _has_codes(head: Head, column: str, draft: Draft) -> set[str | None]:
    """The meanings of its cells, if all are words or letters among a column's codes."""
    texts = set(draft.sample(head)) if head.meaning == UNKNOWN else set()
    if len(texts) > 12 or any(text[-1].isdigit() for text in texts):
        return set()
    found = {draft.vocabulary.meaning(text, "codes", column) for text in texts}
    return set() if None in found else found
