"""Warnings that a load takes stored rows away, or reverses a correction.

They stand, from load to load, until the rows are back or the user says --replace.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, fields

from warehouse.batch import Batch, Finding
from warehouse.quoting import literal
from warehouse.store.build import within
from warehouse.store.journal import STANDING
from warehouse.store.reconcile import claims, portions, words
from warehouse.store.reconcile.claims import Claim, Mode
from warehouse.store.reconcile.origins import Origins
from warehouse.store.reconcile.portions import SHAPES, Cover, Portion, Season

REMOVED, REVERSED = "rows_removed", "correction_reversed"
_IS_A_LOSS = f"check_name in ('{REMOVED}', '{REVERSED}')"
# A finding is stored anew by each load that it outlasts, so only its mend has the first's number.
_ITS_LOAD = r"regexp_extract(mend, '`weirhouse undo (\d+)`', 1)::integer"
_ACCEPT = "If this is what you meant, load again with --replace, which clears this warning."


@dataclass(frozen=True)
class Loss:
    finding: Finding
    # True where --add would keep the rows.
    can_add: bool = False


def of(claim: Claim, origins: Origins, load_id: int) -> Iterator[Loss]:
    """`load_id` is the number that this load will have."""
    if not claim.going or portions.total(claim.going) == portions.total(claim.coming):
        return
    files = [file.source_file for file in claim.files if file.source_file not in claim.held]
    named = words.series(files, 3)
    undo = f"`weirhouse undo {load_id}`"

    def loss(
        check: str, message: str, mend: str, some: list[Portion], value: str | None = None
    ) -> Finding:
        # A finding about one file is shown under it, and can be waived by its name.
        origin = claim.origin[some[0]]
        is_missing = origins.owner(origin) and not origins.is_read_again(origin)
        file = files[0] if len(files) == 1 and not is_missing else origin.source_file
        place = (*claim.home, claim.table, file)
        mend = f"{mend} {_ACCEPT}"
        return Finding("warning", check, message, mend, *place, value=value, stage="check")

    def stored(some: list[Portion]) -> str:
        year = "" if claim.year == claim.home[1] else f" of {claim.year}"
        where = words.series((origin.shown for origin in claim.sources(some)), 3)
        return f"{words.described(claim.table, some)}, from {where}{year}"

    meant = claims.newly_corrected(claim, origins) | _relabelled(claim)
    going = [portion for portion in claim.going if portion not in meant]
    cover = Cover(claim.coming)
    gone = uncovered(going, claim.coming)
    covered = sorted(set(going) - set(gone), key=lambda portion: portion.id)
    if gone:
        message = f"The load does not cover these stored rows, and removes them: {stored(gone)}."
        mend = f"To get them back, run {undo} and load again with --add."
        can_add = any(portion not in cover for portion in gone)
        yield Loss(loss(REMOVED, message, mend, gone), can_add)
    if not covered:
        return
    if blank := words.series(portions.blanked(claim.table, covered, claim.coming)):
        message = f"{named} lacks the {blank} of these stored rows, and erases them: "
        mend = f"To get them back, run {undo}."
        yield Loss(loss(REMOVED, f"{message}{stored(covered)}.", mend, covered))
    elif reverted := _reverted(claim, covered, origins):
        message = f"{named} reverses a correction of these rows: {stored(reverted)}."
        mend = f"It may be an older copy. To get the corrected rows back, run {undo}."
        yield Loss(loss(REVERSED, message, mend, reverted))
    elif displaced := _displaced(claim, covered, origins):
        message = f"{named} has other rows for the same days, which take the place of these: "
        mend = (
            f"To get them back, run {undo}. To count both, load the files together or keep both "
            "in the season's folder."
        )
        old = displaced[0].file
        yield Loss(loss(REMOVED, f"{message}{stored(displaced)}.", mend, displaced, value=old))


def uncovered(old: list[Portion], new: list[Portion]) -> list[Portion]:
    """A blank does not cover a count."""
    at_all, with_figures = Cover(new), Cover(portion for portion in new if portion.has_figure)
    return [p for p in old if p not in (with_figures if p.has_figure else at_all)]


def _relabelled(claim: Claim) -> set[Portion]:
    """Rows whose file has the same fish on the same day, under another stream, event or stage."""

    def by_day(some: list[Portion]) -> dict[tuple[object, ...], Counter[str]]:
        totals: dict[tuple[object, ...], Counter[str]] = defaultdict(Counter)
        for p in some:
            totals[p.file, p.species, p.first].update(rows=p.rows, fish=round(p.fish or 0))
        return totals

    old, new, cover = by_day(claim.going), by_day(claim.coming), Cover(claim.coming)
    return {
        portion
        for portion in claim.going
        for day in [(portion.file, portion.species, portion.first)]
        if portion.fish and portion not in cover and old[day] == new[day]
    }


def _differing(claim: Claim, some: list[Portion]) -> list[Portion]:
    old, new = portions.by_topic(claim.going), portions.by_topic(claim.coming)
    return [portion for portion in some if old[portion.topic] != new.get(portion.topic)]


def _displaced(claim: Claim, covered: list[Portion], origins: Origins) -> list[Portion]:
    """Rows that are not being corrected or completed, but exchanged for different ones."""
    differing = _differing(claim, covered)
    if SHAPES[claim.table].counts_rows and differing:
        cover = Cover(covered)
        had = sum(portion.rows for portion in covered)
        has = sum(portion.rows for portion in claim.coming if portion in cover)
        paths = {file.path for file in claim.files}
        is_edit = all(
            origin.path in paths or origins.is_read_again(origin)
            for origin in claim.sources(differing)
        )
        has_fewer_fish = sum(words.fish(claim.coming).values()) < sum(words.fish(covered).values())
        if has_fewer_fish and (2 * has < had if is_edit else has < had):
            return differing
    others = [p for p in covered if not origins.is_read_again(claim.origin[p])]
    if not (differing := _differing(claim, others)):
        return []
    old = portions.only(claim.table, claim.stored_rows, differing)
    lost = portions.unmatched(origins.batch.connection, old, claim.staged_rows)
    # What came after a folder's file was meant to stand in its place, however little it differs.
    is_outdated = any(claims.last_given(claim, origins, file) for file in claim.files)
    is_mostly_lost = lost >= 3 and 2 * lost > sum(portion.rows for portion in others)
    return differing if lost and (is_outdated or is_mostly_lost) else []


def _reverted(claim: Claim, covered: list[Portion], origins: Origins) -> list[Portion]:
    others = [portion for portion in covered if not origins.is_read_again(claim.origin[portion])]
    return _against_corrections(claim, others, origins) or _as_before(claim, covered, origins)


def _against_corrections(claim: Claim, others: list[Portion], origins: Origins) -> list[Portion]:
    """Rows that a line of corrections.csv made, or the days from which one dropped a row."""
    connection, table = origins.batch.connection, claim.table
    if not others:
        return []
    fixes = connection.execute(
        "select action, file, line from warehouse.main.correction where site = $1 and file in $2 "
        "and action <> 'waive' and (year = $3 or $4) except "
        "select action, file, line from memory.staged.correction where site = $1",
        [claim.site, [*{portion.file for portion in others}], claim.year, table == "annual_record"],
    ).fetchall()
    if not fixes:
        return []
    old, reverted = portions.only(table, claim.stored_rows, others), set()
    for action, file, line in fixes:
        if action == "set":
            rows = f"from ({old}) where source_line = {line} and source_file = {literal(file)}"
            if portions.unmatched(connection, rows, claim.staged_rows):
                ids = connection.execute(f"select {portions.portion_id(table)} from ({rows})")
                reverted |= {number for (number,) in ids.fetchall()}
        else:
            # The dropped row is known only as text, so any new row in its place may be it.
            rows = f"from ({claim.staged_rows}) where source_line = {line}"
            if last := max(filter(None, (portion.last for portion in others)), default=None):
                rows += f" or date <= '{last}'"
            if _has_new_rows(claim, rows, origins):
                reverted |= {portion.id for portion in others if portion.file == file}
    return [portion for portion in others if portion.id in reverted]


def _has_new_rows(claim: Claim, rows: str, origins: Origins) -> bool:
    counts: Counter[tuple[object, ...]] = Counter()
    for portion in claim.coming:
        counts[portion.topic] += portion.rows
    for portion in claim.stored:
        counts[portion.topic] -= portion.rows
    suspects = portions.read(origins.batch.connection, claim.table, rows)[claim.season]
    return any(counts[portion.topic] > 0 for portion in suspects)


def _as_before(claim: Claim, covered: list[Portion], origins: Origins) -> list[Portion]:
    """Rows that go back to what an earlier load had, and a later one changed."""
    batch, table = origins.batch, claim.table
    if not (differing := _differing(claim, covered)):
        return []
    paths = {file.path for file in claim.files}
    if all(origin.path in paths for origin in claim.sources(differing)):
        # An edit that puts a figure back is no old copy, unless the whole file is as it was.
        hashes = [source.sha256 for source, path in origins.paths.items() if path in paths]
        was_loaded = batch.connection.execute(
            f"from warehouse.meta.load_file where sha256 in $1 and load_id in ({STANDING}) "
            "and sha256 not in (select sha256 from warehouse.meta.load_file where load_id in $2)",
            [hashes, [*{portion.load_id for portion in differing}]],
        ).fetchall()
        if not was_loaded:
            return []
    # To bring back what a load was warned for taking is to mend that load.
    replaced = (
        f"from warehouse.meta.replaced_{table} where replaced_by in ({STANDING} except "
        f"select {_ITS_LOAD} from warehouse.meta.finding where {_IS_A_LOSS})"
    )
    earlier = portions.read(batch.connection, table, portions.in_season(replaced, claim.season))
    versions = {
        pair
        for load_id in {portion.load_id for portion in earlier[claim.season]}
        for pair in portions.by_topic(
            portion for portion in earlier[claim.season] if portion.load_id == load_id
        ).items()
    }
    new = portions.by_topic(claim.coming)
    reverted = [p for p in differing if (p.topic, new.get(p.topic)) in versions]
    if portions.blanked(table, claim.coming, reverted):
        old = portions.only(table, claim.stored_rows, reverted)
        # Rows that only gain their ages again lose nothing.
        return reverted if portions.unmatched(batch.connection, old, claim.staged_rows) else []
    return reverted


def standing(batch: Batch, seasons: list[Season], mode: Mode, tables: set[str]) -> list[Finding]:
    """The earlier warnings that still hold. `tables` are those that the load has rows for."""
    names = [column.name for column in fields(Finding) if column.name != "waiver"]
    found = batch.connection.execute(
        f"select {', '.join(names)}, {_ITS_LOAD} from warehouse.meta.finding "
        f"where {_IS_A_LOSS} and {within(seasons)} order by all"
    ).fetchall()
    findings = []
    for *values, load_id in found:
        finding = Finding(*values)
        season = (str(finding.site), finding.year or 0)
        if season not in seasons:
            continue
        is_judged = finding.table_name in tables or season in batch.folders
        if not (is_judged and (mode == "replace" or _is_mended(batch, finding, load_id))):
            findings.append(finding)
    return findings


def _is_mended(batch: Batch, finding: Finding, load_id: int) -> bool:
    table, connection = str(finding.table_name), batch.connection
    old = f"from warehouse.meta.replaced_{table} where replaced_by = {load_id} "
    old += f"and site = {literal(finding.site)}"
    if table != "annual_record":
        old += f" and year = {finding.year}"
    lost = portions.read(connection, table, old)
    for season, some in lost.items():
        now = portions.in_season(f"select *, null as load_id from memory.main.{table}", season)
        if finding.check_name == REVERSED or finding.value:
            if portions.unmatched(connection, portions.in_season(old, season), now):
                return False
        else:
            there = portions.read(connection, table, now)[season]
            if uncovered(some, there) or portions.blanked(table, some, there):
                return False
    return bool(lost)
