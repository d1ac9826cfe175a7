"""Days, species and fish, in a biologist's words."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date

from warehouse.phrases import counted, listed, runs
from warehouse.store.reconcile.portions import Portion
from warehouse.store.reconcile.shapes import SHAPES, UNSAID


def series(words: Iterable[str], most: int = 6) -> str:
    return listed(dict.fromkeys(words), most)


def day(when: date) -> str:
    return f"{when.day} {when:%B}"


def span(first: date, last: date) -> str:
    if first == last:
        return day(first)
    same_month = (first.year, first.month) == (last.year, last.month)
    return f"{first.day if same_month else day(first)} to {day(last)}"


def days(dates: Collection[date]) -> str:
    """3 days (10 to 11 July and 14 July)"""
    spans = [tuple(map(date.fromordinal, run)) for run in runs(map(date.toordinal, dates))]
    which = series(span(*each) for each in spans)
    if len(spans) > 3:
        which = f"between {day(min(dates))} and {day(max(dates))}"
    return f"{counted(len(dates), 'day')} ({which})"


def label(portion: Portion) -> str:
    return " ".join(key for key in portion.keys if key and not key.startswith(UNSAID))


def fish(portions: Iterable[Portion]) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for portion in portions:
        if portion.species and portion.fish is not None:
            totals[portion.species] += portion.fish
    return dict(totals)


def of_species(totals: dict[str, float]) -> str:
    """Species with no fish are named only where there is no other."""
    ranked = sorted(totals, key=lambda species: (-totals[species], species))
    return series(f"{totals[s]:,.0f} {s}" for s in [s for s in ranked if totals[s]] or ranked)


def extent(portions: Sequence[Portion]) -> str:
    """The days, or for undated rows the events or quantities."""
    if dates := {when for portion in portions for when in portion.days}:
        labels = [label(portion) for portion in portions]
        return days(dates) + (f", {series(labels, 4)}" if all(labels) else "")
    rows = counted(sum(portion.rows for portion in portions), "row")
    labels = [label(portion) for portion in portions if label(portion)]
    return f"{rows} ({series(labels)})" if labels else rows


def described(table: str, portions: Sequence[Portion], year: int | None = None) -> str:
    """weir counts for 3 days (10 to 12 July), with 330 sockeye"""
    totals = fish(portions)
    species = series(sorted({portion.species or "" for portion in portions}))
    noun = SHAPES[table].noun if totals or not species else f"{species} {SHAPES[table].noun}"
    noun += f" of {year}" if year else ""
    joint = "for" if any(portion.days for portion in portions) else "in"
    return f"{noun} {joint} {extent(portions)}" + (f", with {of_species(totals)}" if totals else "")
