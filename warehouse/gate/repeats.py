"""Files of one load that repeat each other: backups, resends, and an earlier export."""

from functools import cache, partial

from warehouse import file_names
from warehouse.batch import Batch, Finding
from warehouse.gate import likeness
from warehouse.gate.likeness import RECORDS, Likeness, Part

CHECK = "repeated_file"
_MOST_KINDS = 0.6
# The weight of the alike records at which chance is ruled out: over days, and on any one day.
_ENOUGH, _ENOUGH_IN_A_DAY = 6, 12
# Their own findings would only say the same again, line by line.
_ECHOES = ("repeated_%", "entered_twice", "overlapping_counts", "tag_%twice%")


def find(batch: Batch) -> None:
    """Add an error for each file or sheet whose rows are also in another."""
    connection = batch.connection
    copies = "select source_file from staged.finding where check_name = 'duplicate_file'"
    known = {file for (file,) in connection.execute(copies).fetchall()}
    for table in RECORDS:
        parts = {(r.source.name, r.sheet) for r in batch.readings if r.table == table and r.rows}
        if len(parts) < 2:
            continue
        digests = cache(partial(likeness.digests, connection, table))
        told = set()
        for site, year, one, other, share_a_day in likeness.neighbours(connection, table):
            first, second = sorted([one, other], key=_blame)
            # A lone file of many years is told of once.
            key = (site, year if (site, year) in batch.folders else None, second)
            if key in told or {first[0], second[0]} & known:
                continue
            names = file_names.stem(*first), file_names.stem(*second)
            if not share_a_day and not (
                digests()[site, year, first] == digests()[site, year, second]
                or (file_names.are_copies(*names) and not file_names.is_a_copy(names[0]))
            ):
                continue
            alike = likeness.measure(connection, table, (site, year), (first, second), share_a_day)
            if alike is None:
                continue
            is_shown = _is_shown(alike) if share_a_day else _is_redated(alike, names)
            if is_shown or (share_a_day and _is_named(alike, names, table)):
                said = _in_words(alike, table, first, share_a_day)
                place = (site, year, table)
                if finding := _finding(batch, place, (first, second), alike.line, said, is_shown):
                    told.add(key)
                    batch.add(finding)


def drop_echoes(batch: Batch) -> None:
    batch.connection.execute(
        f"""
        delete from staged.finding as echo
        where ({" or ".join(f"check_name like '{name}'" for name in _ECHOES)})
            and check_name <> '{CHECK}' and (site, year, table_name) in (
                select (site, year, table_name) from staged.finding
                where check_name = '{CHECK}' and severity = 'error'
            )
        """
    )


def _is_shown(found: Likeness) -> bool:
    is_mostly = found.alike >= _MOST_KINDS * found.kinds
    is_enough = found.weight - (found.kinds - found.alike) >= _ENOUGH
    return (is_mostly and is_enough) or found.best_day >= _ENOUGH_IN_A_DAY


def _is_named(found: Likeness, names: tuple[str, str], table: str) -> bool:
    """One file under two names needs less to show it."""
    if not file_names.are_versions(*names):
        return False
    if RECORDS[table].is_daily:
        return found.days > 0
    is_mostly = 0 < found.alike >= _MOST_KINDS * found.kinds
    return is_mostly or (2 * found.alike >= found.kinds and found.weight >= 2)


def _is_redated(found: Likeness, names: tuple[str, str]) -> bool:
    enough = _ENOUGH if file_names.are_copies(*names) else _ENOUGH_IN_A_DAY
    return found.alike >= _MOST_KINDS * found.most_kinds and found.weight >= enough


def _in_words(found: Likeness, table: str, other: Part, share_a_day: bool) -> str:
    count, noun = (found.days, "days") if RECORDS[table].is_daily else (found.records, "records")
    where = f"{other[0]}, sheet {other[1]}" if other[1] else other[0]
    dates = "" if share_a_day else ", under other dates"
    return f"{count:,} of its {noun} {'is' if count == 1 else 'are'} also in {where}{dates}"


def _finding(
    batch: Batch,
    place: tuple[str, int, str],
    pair: tuple[Part, Part],
    line: int | None,
    said: str,
    is_shown: bool,
) -> Finding | None:
    waivers = batch.connection.execute(
        "select check_name, lower(file) from staged.correction where action = 'waive' "
        "and site = $1 and (file is null or lower(file) in $2)",
        [place[0], [file.lower() for file, _ in pair]],
    ).fetchall()
    named = [file for check, file in waivers if check == CHECK]
    # Where only the names speak, the user's word that a day has two counts is enough.
    if not is_shown and not named and "repeated_count" in dict(waivers):
        return None
    blamed = pair[0] if named and not {None, pair[1][0].lower()} & set(named) else pair[1]
    return Finding(
        "warning" if named else "error",
        CHECK,
        f"This looks like another version of the same records: {said}. Both would be counted.",
        "Keep the right one, and move the other out of the folder or leave it out of the command. "
        f"If they are truly different records, waive {CHECK} for this file in corrections.csv.",
        *(*place, *blamed, line if blamed == pair[1] else None),
    )


def _blame(part: Part) -> tuple[bool, int, str]:
    """Greater for the file that looks more like a copy."""
    name = file_names.stem(*part)
    return file_names.is_a_copy(name), len(name), name
