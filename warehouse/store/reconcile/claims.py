"""Which stored rows of a season's table a load takes the place of, and which it leaves."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from warehouse.quoting import literal
from warehouse.store.build import within
from warehouse.store.reconcile import portions, words
from warehouse.store.reconcile.origins import Origin, Origins, SliceKey
from warehouse.store.reconcile.portions import Cover, Portion, Season
from warehouse.store.reconcile.shapes import SHAPES

# None replaces as "replace" does, but warns, and leaves alone what it may not overwrite.
Mode = Literal["add", "replace"] | None


@dataclass
class Claim:
    """One table of one season, where the stored rows are not simply those that the load brings."""

    site: str
    year: int
    table: str
    # Queries for its stored and its staged rows.
    stored_rows: str
    staged_rows: str
    stored: list[Portion]
    staged: list[Portion]
    origin: dict[Portion, Origin]
    # The files of the staged rows.
    files: list[Origin]
    # The season that findings about it are stored with: for a site's history, its folder's.
    home: Season
    # A folder's files that say what they said before, and give way to rows from elsewhere.
    held: set[str] = field(default_factory=set)
    going: list[Portion] = field(default_factory=list)

    @property
    def season(self) -> Season:
        return self.site, self.year

    @property
    def key(self) -> SliceKey:
        return self.site, self.year, self.table

    @property
    def coming(self) -> list[Portion]:
        return [portion for portion in self.staged if portion.file not in self.held]

    @property
    def staying(self) -> list[Portion]:
        going = set(self.going)
        return [portion for portion in self.stored if portion not in going]

    @property
    def is_from_a_folder(self) -> bool:
        return any(file.folder for file in self.files)

    def described(self, some: Sequence[Portion]) -> str:
        return words.described(self.table, some, None if self.season == self.home else self.year)

    def brings(self, portion: Portion) -> bool:
        """Whether the file that gave a stored portion is among the load's."""
        return any(file.path == self.origin[portion].path for file in self.files)

    def sources(self, some: list[Portion]) -> list[Origin]:
        return sorted({self.origin[p] for p in some}, key=lambda o: (o.load_id or 0, o.shown))


def stored_rows(table: str, species: str | None, relation: str | None = None) -> str:
    narrowed = species and SHAPES[table].species == "species"
    return f"from {relation or f'warehouse.main.{table}'}" + (
        f" where species = {literal(species)}" if narrowed else ""
    )


def staged_rows(table: str) -> str:
    return f"select *, null::integer as load_id from memory.staged.{table}"


def find(
    origins: Origins, table: str, coming: list[Origin], seasons: list[Season]
) -> tuple[list[Claim], set[Season]]:
    """The table's undecided claims, and all the seasons in scope that have stored rows of it."""
    connection = origins.batch.connection
    stored = stored_rows(table, origins.batch.species)
    files: dict[Season, list[Origin]] = defaultdict(list)
    for origin in coming:
        files[origin.site, origin.year].append(origin)
    # A folder may have brought published figures for any year.
    scope = within(seasons, by_year=table != "annual_record")
    sources: dict[Season, list[Origin]] = defaultdict(list)
    digests: dict[Season, int] = defaultdict(int)
    for site, year, load_id, file, digest in connection.execute(
        f"select site, year, load_id, source_file, {portions.DIGEST} from ({stored}) "
        f"where {scope} group by all"
    ).fetchall():
        sources[site, year].append(origins.of((site, year, table), load_id, file))
        digests[site, year] += digest
    homes = {}
    for season, found in sources.items():
        owners = [file.home for file in files[season]] + [origins.owner(o) for o in found]
        if files[season] or season in origins.folders or any(owners):
            homes[season] = next(filter(None, owners), season)
    if not homes:
        return [], set(sources)
    for site, year, digest in connection.execute(
        f"select site, year, {portions.DIGEST} from memory.staged.{table} "
        f"where {within(list(homes))} group by all"
    ).fetchall():
        is_lone = not any(file.folder for file in files[site, year])
        if digests.get((site, year)) == digest and (
            is_lone or all(origins.is_read_again(origin) for origin in sources[site, year])
        ):
            del homes[site, year]
    if not homes:
        return [], set(sources)
    old, new = (
        portions.read(connection, table, f"from ({rows}) where {within(list(homes))}")
        for rows in (stored, staged_rows(table))
    )
    claims = [
        Claim(
            *season,
            table,
            stored_rows=portions.in_season(stored, season),
            staged_rows=portions.in_season(staged_rows(table), season),
            stored=old[season],
            staged=new[season],
            origin={p: origins.of((*season, table), p.load_id, p.file) for p in old[season]},
            files=files[season],
            home=home,
        )
        for season, home in sorted(homes.items())
    ]
    return claims, set(sources)


def decide(claim: Claim, origins: Origins, mode: Mode) -> None:
    """Fill in the files that are held back, and the stored rows that go."""
    own = {p for p in claim.stored if origins.owner(claim.origin[p])}
    if claim.staged:
        staying = set() if mode == "replace" else _hold(claim, origins, own)
        going = [portion for portion in claim.stored if portion not in staying]
    else:
        # An emptied file takes its own rows with it. A missing one does so only on the user's word.
        going = [
            portion
            for portion in claim.stored
            if portion in own
            and (mode == "replace" or origins.is_read_again(claim.origin[portion]))
        ]
    if mode == "add":
        kept = {*uncovered(claim, going)} - newly_corrected(claim, origins)
        going = [portion for portion in going if portion not in kept]
    claim.going = going


def uncovered(claim: Claim, stored: list[Portion]) -> list[Portion]:
    cover = Cover(claim.coming)
    return [p for p in stored if p not in cover] + left_out(
        claim, [p for p in stored if p in cover]
    )


def left_out(claim: Claim, stored: list[Portion]) -> list[Portion]:
    """One crew's rows, on days for which the load brings only the other crew's file again."""
    if len({portion.part for portion in stored}) < 2:
        return []

    def size(portion: Portion) -> float:
        return (
            portion.rows
            if SHAPES[claim.table].counts_rows or portion.fish is None
            else portion.fish
        )

    brought: dict[tuple[object, ...], list[Portion]] = defaultdict(list)
    for portion in claim.coming:
        brought[portion.topic].append(portion)
    topics: dict[tuple[object, ...], list[Portion]] = defaultdict(list)
    for portion in stored:
        topics[portion.topic].append(portion)
    found = []
    for topic, old in topics.items():
        files = {portion.part for portion in brought[topic]}
        again, absent = ([p for p in old if (p.part in files) is has] for has in (True, False))
        # Their rows may have moved into the other file, or into a new one.
        grown = sum(map(size, brought[topic])) - sum(map(size, again))
        if again and 2 * grown < sum(map(size, absent)) and files == {p.part for p in again}:
            found += absent
    return found


def newly_corrected(claim: Claim, origins: Origins) -> set[Portion]:
    """The stored portions of which every row is changed or dropped by a correction of this load."""
    place = "site, file, line"
    rows = dict(
        origins.batch.connection.execute(
            f"""
            select {portions.portion_id(claim.table)}, count(*) from ({claim.stored_rows})
            where (site, source_file, source_line) in (
                select ({place}) from (
                    select {place}, action, new_value from memory.staged.correction
                    where action <> 'waive'
                    except select {place}, action, new_value from warehouse.main.correction
                    where year = {claim.home[1]}
                )
            )
            group by all
            """
        ).fetchall()
    )
    return {portion for portion in claim.stored if rows.get(portion.id) == portion.rows}


def _hold(claim: Claim, origins: Origins, own: set[Portion]) -> set[Portion]:
    """Hold back a folder's unchanged files from another load's rows, and give what stays."""
    others = [portion for portion in claim.stored if portion not in own]
    if not others or not claim.is_from_a_folder:
        return set()
    if portions.total(claim.stored) == portions.total(claim.staged):
        # Two folders' copies of a site's history would otherwise take turns to be stored.
        if any(claim.origin[portion].home in (None, claim.home) for portion in others):
            return set()
        claim.held = {portion.file for portion in claim.staged}
        return set(claim.stored)
    earlier_names = dict(_unchanged_files(claim, origins))
    unchanged = set(earlier_names)
    fresh = [portion for portion in claim.staged if portion.file not in unchanged]
    if fresh:
        # A file that shares its days with a changed one is loaded with it, or rows would double.
        taken = Cover(fresh)
        theirs = {
            file: [p for p in others if p in cover]
            for file in unchanged
            for cover in [Cover(p for p in claim.staged if p.file == file)]
        }
        unchanged = {f for f, some in theirs.items() if some and not any(p in taken for p in some)}
        loaded = Cover(portion for portion in claim.staged if portion.file not in unchanged)
        others = [p for file in unchanged for p in theirs[file] if p not in loaded]
    claim.held = unchanged
    names = {earlier_names[file] for file in unchanged}
    return {*others, *(portion for portion in own if portion.file in names)}


def given_before(claim: Claim, origins: Origins, file: Origin) -> list[Origin]:
    """The latest standing load of a folder's file; or if it is new, of each that has gone."""
    latest: dict[str, Origin] = {}
    for origin in origins.stored[claim.key]:
        if file.home and origins.owner(origin) == file.home:
            latest.setdefault(origin.source_file, origin)
    if file.source_file in latest:
        return [latest[file.source_file]]
    return [origin for origin in latest.values() if not origins.is_read_again(origin)]


def _unchanged_files(claim: Claim, origins: Origins) -> Iterator[tuple[str, str]]:
    """Each with the name that it had. Judged by rows, since any save changes a workbook's bytes."""
    table = claim.table
    ever = (
        f"(from warehouse.main.{table} union "
        f"select * exclude (replaced_by) from warehouse.meta.replaced_{table})"
    )
    for file in claim.files:
        for before in given_before(claim, origins, file):
            ((digest,),) = origins.batch.connection.execute(
                f"select {portions.DIGEST} "
                f"from ({stored_rows(table, origins.batch.species, ever)}) "
                "where load_id = ? and site = ? and year = ? and source_file = ?",
                [before.first_load_id, before.first_site, claim.year, before.source_file],
            ).fetchall()
            if digest == portions.total(p for p in claim.staged if p.file == file.source_file):
                yield file.source_file, before.source_file
