"""Counts that take a column for each species, stage or kind of count."""

from collections import defaultdict
from dataclasses import dataclass, replace

from warehouse.intake.declarations import Head
from warehouse.intake.faults import listed
from warehouse.intake.fields import NULL, Fields
from warehouse.intake.meanings import FISH
from warehouse.intake.placing import DEFAULT_SPECIES, Place

# Columns that share out a count between them, so that their sum is the count.
_PARTITIONS: tuple[tuple[set[str], set[str]], ...] = (
    ({"marked", "unmarked"}, {"unsexed"}),
    ({"hatchery", "unmarked"}, {"unsexed"}),
    ({"male", "female"}, {"unsexed"}),
    ({"morning", "evening"}, set()),
    ({"wild", "hatchery"}, {"unsexed"}),
)
Key = tuple[str | None, str | None, str | None]


@dataclass
class Count:
    """One kind of fish. What is None comes from the row, or else is the default."""

    species: str | None
    stage: str | None
    count_type: str | None
    sql: str
    marked: str = NULL
    cumulative: Head | None = None


def counts(fields: Fields, place: Place, column: str) -> list[Count]:
    """`column` is the table's own name for the count. A long file has one Count."""
    groups = _groups(fields, column)
    named = {species for species, _, _ in groups if species}
    if named:
        place.needs_species = False
    only = fields.job.batch.species
    if only and named - {only}:
        fields.reading.notes.append(f"Only the columns of {only} were read.")
    found = [
        _count(key, heads, groups, fields, column)
        for key, heads in groups.items()
        if not only or key[0] in (None, only)
    ]
    if not named and (None, None, None) not in groups and column in fields.rules.constants:
        found.append(Count(None, None, None, fields.get(column)))
    return [count for count in found if count]


def target(fields: Fields, named: set[str]) -> str:
    species = fields.job.species or DEFAULT_SPECIES
    return min(named) if len(named) == 1 else species


def _marked_species(fields: Fields, named: set[str], beside: Key | None) -> str:
    """--species narrows a lone file, which must not move the marks to that species."""
    follows_it = beside is not None and beside[0] == fields.job.species
    if not fields.job.season and not follows_it and DEFAULT_SPECIES in named:
        return DEFAULT_SPECIES
    return target(fields, named)


def _groups(fields: Fields, column: str) -> dict[Key, list[Head]]:
    roles = {column: None, "marked": "marked", "cumulative": "cumulative"}
    named = {head.meaning.species for head in fields.named(FISH) if head.meaning.species}
    groups: dict[Key, list[Head]] = defaultdict(list)
    before: tuple[int, Key] | None = None
    for head in fields.heads:
        meaning = head.meaning
        if meaning.column in roles:
            if meaning.column == column and named and not head.declared:
                continue  # beside columns of species, it is their total or something else
            head = replace(head, meaning=replace(meaning, role=roles[meaning.column]))
        elif meaning.column != FISH:
            continue
        key: Key = (meaning.species, meaning.stage, meaning.count_type)
        if not meaning.species and (named or meaning.column == "cumulative"):
            beside = before[1] if before and before[0] == head.at[0] - 1 else None
            if meaning.column == "marked" and len(fields.named("marked")) == 1:
                key = (_marked_species(fields, named, beside), None, None)
            elif beside and meaning.column in roles:
                key = beside
            elif beside or len(named) == 1:
                key = (beside[0] if beside else min(named), *key[1:])
            elif head.declared or meaning.stage or meaning.count_type:
                _unclear([head], fields, "does not say which species it counts")
                continue
            elif named:
                continue
        groups[key].append(head)
        before = (head.at[-1], key)
    for species, stage, count_type in list(groups):
        # Marks and running totals that name no stage are those of the adults.
        adults = groups.get((species, "adult", count_type))
        if stage is None and adults:
            heads = groups.pop((species, None, count_type))
            adults += [head for head in heads if head.meaning.role in ("marked", "cumulative")]
            if any(head.declared and head.meaning.role is None for head in heads):
                groups[species, None, count_type] = heads
                del groups[species, "adult", count_type]
    return groups


def _count(
    key: Key, heads: list[Head], groups: dict[Key, list[Head]], fields: Fields, column: str
) -> Count | None:
    name = " ".join(filter(None, key)) or column
    by_role: dict[str | None, list[Head]] = defaultdict(list)
    roles = {head.meaning.role for head in heads}
    for head in sorted(heads, key=lambda head: (not head.declared, head.meaning.rank)):
        role = head.meaning.role
        if role == "m":
            role = "male" if "female" in roles else "marked" if "unmarked" in roles else "unclear"
        by_role[role].append(head)

    def read(role: str | None, as_column: str = column) -> str:
        shown = name if as_column == column else f"{name} {as_column}".removeprefix(f"{column} ")
        head = fields.choose(shown, by_role[role])
        assert head
        return fields.read(head, as_column, shown_as=shown)

    parts = next(
        (need | (may & set(by_role)) for need, may in _PARTITIONS if need <= set(by_role)), None
    )
    unclear = [
        head
        for head in by_role.get("unclear", [])
        if not fields.used & set(head.at) and (fields.sample(head) or not fields.sample_is_whole)
    ]
    # A total beside jacks or estimates may take them in, and one that only rises is the season's.
    alone = key[1] or key[2] or sum(other[0] == key[0] for other in groups) == 1
    rises = "total" in by_role and only_rise(fields.sample(by_role["total"][0]), 4)
    rises &= not fields.rules.running_totals
    if None in by_role:
        sql = fields.get(column) if by_role[None][0].meaning.column == column else read(None)
        _warn_unread(unclear, name, fields)
    elif parts and not unclear:
        sql = fields.total([read(role) for role in sorted(parts)], column)
    elif "total" in by_role and alone and not rises:
        sql = read("total")
        _warn_unread(unclear, name, fields)
    elif any(key) or "total" in by_role:
        rest = [head for head in heads if head.meaning.role != "cumulative"]
        running = (rises or not rest) and fields.job.table == "weir_daily"
        why = f"may or may not be the whole count of {name}"
        _unclear(rest or heads, fields, why, name, running)
        return None
    else:
        return None
    count = Count(*key, sql)
    if fields.job.table == "weir_daily":
        count.marked = read("marked", "marked") if "marked" in by_role else NULL
        count.cumulative = next(iter(by_role.get("cumulative", [])), None)
    return count


def only_rise(texts: list[str], steps: int) -> bool:
    """Whether the first cells hold more than so many different figures, and none falls."""
    texts = [text.replace(",", "") for text in texts[:50]]
    figures = [int(text) for text in texts if text.isdecimal() and len(text) < 10]
    return len(set(figures)) > steps and figures == sorted(figures)


def _unclear(
    heads: list[Head], fields: Fields, why: str, name: str | None = None, running: bool = False
) -> None:
    labels = [head.label for head in heads]
    name = name or fields.job.species or DEFAULT_SPECIES
    if all(fields.used & set(head.at) for head in heads):
        return
    setting = fields.rules.setting
    mend = f"If {labels[0]} is the count, give {setting('map', name, labels[0])}"
    if running:
        mend = f"For a running total, give {setting('running_totals', True)}. {mend}"
    if len(labels) > 1:
        mend += f"; if they add up to it, {setting('map', name, labels)}"
        if fields.job.table == "weir_daily":
            mend += ", and map any marked fish among them as marked"
    fields.job.report(
        "error",
        "ambiguous_header",
        f"{listed(labels)} {why}.",
        f"{mend}. To leave one out, give {setting('ignore', labels[0])}.",
        source_line=fields.header.line,
        value=labels[0],
    )


def _warn_unread(heads: list[Head], name: str, fields: Fields) -> None:
    for head in heads:
        fields.job.report(
            "warning",
            "unused_header",
            f"{head.label} names a species, and was not added to its count.",
            f"If it holds more fish, add it to the map of {name}; if not, give "
            f"{fields.rules.setting('ignore', head.label)}.",
            source_line=fields.header.line,
            value=head.label,
        )
