"""Applies what the user declared about a sheet's headers, and checks that it makes sense."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from warehouse.intake.columns import KINDS, UNITS
from warehouse.intake.faults import listed, nearest
from warehouse.intake.header import Header
from warehouse.intake.job import Job
from warehouse.intake.meanings import LOOSE, UNUSED, Meaning, meaning_of

UNKNOWN = Meaning("<unknown>")


@dataclass(frozen=True)
class Head:
    """A header, or several that were declared together, and what it means."""

    at: tuple[int, ...]
    label: str
    meaning: Meaning
    # The key of `map` that names it.
    key: str = ""

    @property
    def declared(self) -> bool:
        return bool(self.key)


def heads_of(header: Header, job: Job, left_out: Iterable[str]) -> list[Head]:
    """Every header that is not to be ignored, from left to right."""
    _check_columns(job)
    heads = [head for key in job.rules.map if (head := _mapped(key, header, job))]
    taken = {index for head in heads for index in head.at}
    taken.update(index for name in left_out for index in header.find(name))
    taken.update(index for name in job.rules.ignore for index in header.find(name))
    for index, label in enumerate(header.labels):
        if index not in taken:
            meaning = meaning_of(label, job.table, job.vocabulary) or UNKNOWN
            heads.append(Head((index,), header.name(index), meaning))
    return sorted(heads, key=lambda head: head.at)


def column_at(name: str, key: str, header: Header, job: Job) -> int | None:
    """The one column that a setting names; an error where there is none, or more."""
    found = header.find(name)
    if len(found) == 1:
        return found[0]
    if found:
        message = f"{key} names {name}, and {len(found)} columns have that header."
        mend = f"Say which, as {listed(map(header.name, found), last='or')}."
    else:
        message = f"{key} names {name}, which is not a header of the file."
        mend = _choices(name, [label for label in header.labels if label])
    job.report("error", "bad_declaration", message, mend, source_line=header.line, value=name)
    return None


def _mapped(key: str, header: Header, job: Job) -> Head | None:
    meaning = meaning_of(key, job.table, job.vocabulary)
    if (
        not meaning
        or meaning.column == UNUSED
        or meaning.role == "unclear"
        or meaning.rank >= LOOSE
    ):
        _no_such_column("map", key, KINDS[job.table], job)
        return None
    names = job.rules.map[key]
    if isinstance(names, str):
        names = [names] if header.find(names) else names.split("+")
    found = [column_at(name, "map", header, job) for name in names]
    indexes = tuple(index for index in found if index is not None)
    if not indexes:
        return None
    if len(set(indexes)) < len(indexes):
        job.report(
            "error", "bad_declaration", f"map has a header twice for {key}.", "Name it once."
        )
    own = meaning_of(header.labels[indexes[0]], job.table, job.vocabulary)
    if own and own.column == meaning.column == "length_mm":
        meaning = replace(meaning, detail=meaning.detail or own.detail)
    return Head(indexes, " + ".join(map(header.name, indexes)), meaning, key)


def _check_columns(job: Job) -> None:
    rules, kinds = job.rules, KINDS[job.table]
    for key, given, known in (
        ("constants", rules.constants, [column for column in kinds if column != "site"]),
        ("codes", rules.codes, kinds),
        ("units", rules.units, [column for column in kinds if column in UNITS]),
    ):
        for column in given:
            if column not in known:
                _no_such_column(key, column, known, job)
    for column, unit in rules.units.items():
        if column in UNITS and job.vocabulary.meaning(unit, "units") not in UNITS[column]:
            message = f"{unit} is not a unit of {column}."
            job.report("error", "bad_declaration", message, _choices(unit, UNITS[column]))


def _no_such_column(key: str, column: str, known: Iterable[str], job: Job) -> None:
    message = f"{key} names {column}, which is not a column that it can set in {job.table}."
    job.report("error", "bad_declaration", message, _choices(column, known), value=column)


def _choices(word: str, known: Iterable[str]) -> str:
    known = list(known)
    if near := nearest(word, known):
        return f"Did you mean {near}?"
    return f"Use {listed(known, 30, 'or')}." if known else "Take it out."
