"""Stored rows whose days a load covers, but with fewer rows, or with different fish."""

from collections import defaultdict

from warehouse import file_names
from warehouse.store.reconcile import claims, portions
from warehouse.store.reconcile.claims import Claim
from warehouse.store.reconcile.origins import Origins
from warehouse.store.reconcile.portions import Portion
from warehouse.store.reconcile.shapes import SHAPES

# A recount is seldom further than this from the first count.
_RECOUNT = 0.2


def thinned(claim: Claim, changing: list[Portion], origins: Origins) -> list[Portion]:
    """Days that lose fish or parties: any, to another file, or over half, to an edit."""
    if not SHAPES[claim.table].counts_rows:
        return []
    old, new = portions.sizes(claim.going), portions.sizes(claim.coming)

    def has_lost(portion: Portion) -> bool:
        had, has = old[portion.topic], new.get(portion.topic)
        if has is None or has["fish"] >= had["fish"]:
            return False
        if origins.is_read_again(claim.origin[portion]) or claim.brings(portion):
            return had["rows"] - has["rows"] > max(1, had["rows"] / 2)
        return has["rows"] < had["rows"]

    return list(filter(has_lost, changing))


def exchanged(claim: Claim, changing: list[Portion], origins: Origins) -> list[Portion]:
    """Rows that are not being corrected or completed, but have others put in their place."""
    others = [p for p in changing if not origins.is_read_again(claim.origin[p])]
    if not others:
        return []
    connection, table, shape = origins.batch.connection, claim.table, SHAPES[claim.table]
    old = portions.only(table, claim.stored_rows, others)
    lost = portions.unmatched(connection, table, old, claim.staged_rows)
    others = [portion for portion in others if portion.id in lost]
    # What came after a folder's file was meant to stand in its place, however little it differs.
    if any(claims.given_before(claim, origins, file) for file in claim.files):
        return others
    names = {file_names.stem(*portion.part) for portion in claim.coming}
    # Rows for other hours of a day, or for another part of the same file, are no recount.
    is_timed = any(reading.has_times for reading in origins.batch.readings)
    by_day: dict[tuple[object, ...], list[Portion]] = defaultdict(list)
    for portion in claim.going:
        by_day[portion.species, portion.first].append(portion)
    strangers = portions.unmatched(connection, table, old, claim.staged_rows, shape.identity)

    def is_another(p: Portion) -> bool:
        if claim.is_from_a_folder and claim.origin[p].home not in (None, claim.home):
            return True  # two folders' histories disagree
        day = by_day[p.species, p.first]
        if lost[p.id] < p.rows:
            return False
        if (
            origins.is_part_of_file
            and claim.brings(p)
            and p.load_id in origins.earlier_loads(claim.files, p.file)
        ):
            return True
        is_whole_day = sum(lost[other.id] for other in day) == sum(other.rows for other in day) > 1
        if shape.counts_rows and (is_whole_day or (strangers[p.id] and not claim.brings(p))):
            return True
        if is_timed and table == "weir_daily" and (p.rows > 1 or not claim.brings(p)):
            return True
        return any(file_names.are_parallel(file_names.stem(*p.part), name) for name in names)

    before, after = portions.sizes(claim.going), portions.sizes(claim.coming)
    far = [
        portion
        for portion in others
        for had, has in [(before[portion.topic]["fish"], after[portion.topic]["fish"])]
        if shape.counts_rows or not had or abs(has - had) > _RECOUNT * had
    ]
    count = sum(lost[portion.id] for portion in far)
    is_most = count >= 3 and 2 * count > sum(p.rows for p in claim.going if p.fish != 0)
    return far if is_most else list(filter(is_another, others))
