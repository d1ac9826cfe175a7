"""What a load adds to, changes in and removes from one table of a season."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from duckdb import DuckDBPyConnection

from warehouse.phrases import counted
from warehouse.store.reconcile import portions, words
from warehouse.store.reconcile.portions import Cover, Portion, Season
from warehouse.store.reconcile.shapes import SHAPES


@dataclass(frozen=True)
class Change:
    """`added`, `changed` and `removed` are in words, or None where there is none."""

    site: str
    year: int
    table: str
    added: str | None = None
    changed: str | None = None
    removed: str | None = None
    fish_before: dict[str, float] = field(default_factory=dict)
    fish_after: dict[str, float] = field(default_factory=dict)
    is_new: bool = False
    # Details, such as ages, that the rows gain or lose.
    filled_in: str | None = None
    erased: str | None = None

    def text(self) -> str:
        parts = {"added": self.added, "changed": self.changed, "removed": self.removed}
        parts |= {"filled in the": self.filled_in, "erased the": self.erased}
        text = "; ".join(f"{verb} {what}" for verb, what in parts.items() if what)
        text = f"{SHAPES[self.table].noun.capitalize()}: {text}"
        if self.is_new:
            return text + (
                f", with {words.of_species(self.fish_after)}." if self.fish_after else "."
            )
        before, after = (defaultdict(float, fish) for fish in (self.fish_before, self.fish_after))
        moves = [
            f"{species} from {before[species]:,.0f} to {after[species]:,.0f}"
            for species in sorted(before | after)
            if round(before[species]) != round(after[species])
        ]
        return f"{text}." + (f" That takes {words.series(moves)}." if moves else "")


def between(
    season: Season, table: str, before: Sequence[Portion], after: Sequence[Portion]
) -> Change | None:
    """None where the values are the same, though they may be on other lines."""
    old, new = portions.by_topic(before), portions.by_topic(after)
    if old == new:
        return None
    was, now = Cover(before), Cover(after)
    added = [portion for portion in after if portion not in was]
    removed = [portion for portion in before if portion not in now]
    changed = [p for p in after if p in was and old.get(p.topic) != new[p.topic]]

    def said(some: list[Portion], others: Sequence[Portion]) -> str | None:
        if not some:
            return None
        # Where the days are there on both sides, it is the species that comes or goes.
        dates = {when for portion in others for when in portion.days}
        if others and any(when in dates for portion in some for when in portion.days):
            return (
                f"{words.series(sorted({p.species or '' for p in some}))} on {words.extent(some)}"
            )
        return words.extent(some)

    return Change(
        *season,
        table,
        added=said(added, before),
        changed=said(changed, ()),
        removed=said(removed, after),
        fish_before=words.fish(before),
        fish_after=words.fish(after),
        filled_in=words.series(portions.blanked(table, after, before)) or None,
        erased=words.series(portions.blanked(table, before, after)) or None,
    )


def of_new_rows(connection: DuckDBPyConnection, table: str, rows: str) -> dict[Season, Change]:
    """For seasons that have none of the table yet. Summed in SQL, since these may be thousands."""
    shape = SHAPES[table]
    found = connection.execute(
        f"""
        with daily as (
            select
                site, year, {shape.species}::varchar as species, {shape.first} as first,
                max({shape.last}) as last, count(*) as n, sum({shape.fish}) as fish
            from ({rows}) group by all
        )
        select
            site, year, grouping(species), species, count(distinct first), min(first), max(last),
            sum(n), sum(fish), bool_or(last > first)
        from daily group by grouping sets ((site, year), (site, year, species)) order by all
        """
    ).fetchall()
    fish: dict[Season, dict[str, float]] = defaultdict(dict)
    changes = {}
    for site, year, is_whole, species, days, first, last, count, total, has_tallies in found:
        if is_whole:
            added = _extent(None if has_tallies else days, first, last, count)
            changes[site, year] = Change(
                site, year, table, added, fish_after=fish[site, year], is_new=True
            )
        elif species and total is not None:
            fish[site, year][species] = float(total)
    return changes


def _extent(days: int | None, first: date | None, last: date | None, rows: int) -> str:
    if first is None or last is None:
        return counted(rows, "row")
    span = words.span(first, last)
    return span if days is None else f"{counted(days, 'day')} ({span})"
