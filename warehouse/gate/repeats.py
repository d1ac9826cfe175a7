"""Files of one load that repeat each other: backups, resends, and an earlier export."""

from collections import defaultdict
from collections.abc import Iterator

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
        told = set()
        for site, year, first, second, loosely in _suspects(batch, table):
            # A lone file of many years is told of once.
            key = (site, year if (site, year) in batch.folders else None, second)
            if key in told or {first[0], second[0]} & known:
                continue
            alike = likeness.measure(connection, table, (site, year), (first, second), loosely)
            if alike is None:
                continue
            names = file_names.stem(*first), file_names.stem(*second)
            is_shown = _is_relabelled(alike, names, table) if loosely else _is_shown(alike)
            is_timed = all(
                r.has_times for r in batch.readings if (r.source.name, r.sheet) in (first, second)
            )
            if is_shown or (not loosely and _is_named(alike, names, table, is_timed)):
                said = _in_words(alike, table, first, loosely)
                place = (site, year, table)
                if finding := _finding(batch, place, (first, second), alike.line, said, is_shown):
                    told.add(key)
                    batch.add(finding)


def _suspects(batch: Batch, table: str) -> Iterator[tuple[str, int, Part, Part, bool]]:
    """Pairs worth measuring, the likelier copy second, and whether to measure them loosely."""
    for site, year, *pair in likeness.neighbours(batch.connection, table):
        first, second = sorted(pair, key=_blame)
        yield site, year, first, second, False
    for site, year, files in (
        likeness.digests(batch.connection, table) if RECORDS[table].loosely else ()
    ):
        groups: dict[object, list[Part]] = defaultdict(list)
        for part, digest in files:
            groups[digest].append(part)
            groups[file_names.without_marks(file_names.stem(*part))].append(part)
        for parts in groups.values():
            first, *others = sorted(parts, key=_blame)
            yield from ((site, year, first, second, True) for second in others)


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


def _is_named(found: Likeness, names: tuple[str, str], table: str, is_timed: bool) -> bool:
    """One file under two names needs less to show it. Hourly files differ by their times alone."""
    if not (file_names.are_copies if is_timed else file_names.are_versions)(*names):
        return False
    if RECORDS[table].is_daily:
        return found.days > 0
    is_mostly = 0 < found.alike >= _MOST_KINDS * found.kinds
    return is_mostly or (2 * found.alike >= found.kinds and found.weight >= 2)


def _is_relabelled(found: Likeness, names: tuple[str, str], table: str) -> bool:
    enough = _ENOUGH if file_names.are_copies(*names) else _ENOUGH_IN_A_DAY
    # Surveyors round their counts, so two streams may well agree on a day or two.
    is_chance = table == "visual_survey" and found.alike < 3
    return (
        found.alike >= _MOST_KINDS * found.most_kinds and found.weight >= enough and not is_chance
    )


def _in_words(found: Likeness, table: str, other: Part, loosely: bool) -> str:
    count, noun = (found.days, "days") if RECORDS[table].is_daily else (found.records, "records")
    where = f"{other[0]}, sheet {other[1]}" if other[1] else other[0]
    dates = ", under other dates or names" if loosely else ""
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
        "Keep the right one, and take the other out of the folder, workbook or command. "
        f"If they are truly different records, waive {CHECK} for this file in corrections.csv.",
        *(*place, *blamed, line if blamed == pair[1] else None),
    )


def _blame(part: Part) -> tuple[bool, int, str]:
    """Greater for the file that looks more like a copy."""
    name = file_names.stem(*part)
    return file_names.is_a_copy(name), len(name), name
