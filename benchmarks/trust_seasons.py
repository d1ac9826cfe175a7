"""Simulated seasons of each design: sound ones, and ones that break an assumption."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.coverage_trials import histories
from warehouse.simulate import counts, fishery, grounds, samples, two_sample
from warehouse.simulate.records import Column, Records, Table, blank_unless, stacked
from warehouse.simulate.stock import PASSAGE_DAYS, Run

Maker = Callable[[Generator, Run], Records]


class Scenario(NamedTuple):
    """`kind` is sound, broken, or traceless where nothing in the records could show the fault."""

    design: str
    name: str
    kind: str
    make: Maker


def _rows(table: Table, keep: Column) -> Table:
    return {name: column[keep] if np.ndim(column) else column for name, column in table.items()}


def _weir(rng: Generator, run: Run, fault: str = "", fill: bool = False) -> Records:
    """Fish wait below the weir for a day or two, and so come in pulses."""
    day = run.escapement.day
    if fault == "lull":
        day = np.where(rng.random(len(day)) < 0.35, day // 2 + 45, day // 2)
    daily = rng.multinomial(len(day), _pulsed(rng, np.bincount(day, minlength=PASSAGE_DAYS)))
    days, passed = np.arange(len(daily)), np.cumsum(daily) / len(day)
    cut = int(np.searchsorted(passed, rng.uniform(0.05, 0.6)))
    counted = {
        "late": days > cut,
        "early": days < np.searchsorted(passed, rng.uniform(0.4, 0.95)),
        "lull": days < 42,
    }.get(fault, days >= 0)
    washed_out = (days > cut) & (days <= cut + rng.integers(2, 15))
    daily = np.where(washed_out & (fault == "zeros"), 0, daily)
    table = {"date": run.dates(days), "count": blank_unless(~washed_out | (fault != "gap"), daily)}
    return Records({"weir_daily": _rows(table, counted)}, {"weir": {"fill_outages": fill}})


def _tower(rng: Generator, run: Run, fault: str = "") -> Records:
    records = counts.tower(rng, run, 1.0, spells=60 if fault == "murky" else counts.SPELLS)
    table = records.tables["passage_count"]
    if fault == "murky":
        del records.settings["passage"]
    if fault == "daytime":
        records.tables["passage_count"] = _rows(table, table["hour"] >= 8)
    return records


def _pulsed(rng: Generator, daily: Column) -> Column:
    weights = daily * rng.lognormal(0, 0.6, len(daily))
    return np.asarray(weights / weights.sum())


def _tallies(rng: Generator, run: Run, marking: Column, stratified: bool = True) -> Records:
    marked, recovered, examined = two_sample.mark_and_recover(rng, run, 1.0, marking).table()
    if not stratified:
        totals = {"marked": [marked.sum()], "examined": examined.sum()}
        return Records({"capture_event": totals | {"recaptured": recovered.sum()}})
    stratum, survey = np.divmod(np.arange(recovered.size), len(examined))
    dates = run.dates(two_sample.SURVEY_DAYS)
    table = stacked(
        {"stratum": [1, 2, 3], "date": run.dates(two_sample.STRATUM_STARTS), "marked": marked},
        {"date": dates, "examined": examined},
        {"stratum": stratum + 1, "date": dates[survey], "recaptured": recovered.ravel()},
    )
    return Records({"capture_event": table})


def _sightings(rng: Generator, run: Run) -> Records:
    """Live fish are looked over on four days, and the untagged ones get no punch."""
    tagged = rng.random(len(run.escapement)) < 0.05
    tags = np.flatnonzero(tagged) + 1000
    parts = [{"date": run.dates([30]), "phase": "marking", "tag": tags, "n_fish": 1}]
    for date in run.dates(two_sample.SURVEY_DAYS):
        seen = rng.random(len(tagged)) < 0.3
        recovery = {"date": date, "phase": "recovery"}
        parts.append(recovery | {"tag": tags[seen[tagged]], "n_fish": 1})
        parts.append(recovery | {"n_fish": [(seen & ~tagged).sum()]})
    return Records({"capture_event": stacked(*parts)})


def _event_dates(run: Run, days: Column = grounds.EVENT_DAYS) -> Column:
    return run.dates(PASSAGE_DAYS + 3 + days)


def _open(rng: Generator, run: Run, dated: bool = True, **lives: Any) -> Records:
    digits, fish = histories(rng, grounds.spawners(rng, len(run.escapement), **lives), 1.0)
    table = {"history": np.array(digits), "n_fish": np.array(fish)}
    study = {"covers": "run"} | ({"event_dates": _event_dates(run).tolist()} if dated else {})
    caught = np.array([int(history) > 0 for history in digits])
    return Records({"capture_event": _rows(table, caught)}, {"study": [study]})


def _trip_tallies(rng: Generator, run: Run, **lives: Any) -> Records:
    alive = grounds.spawners(rng, len(run.escapement), **lives).alive(grounds.EVENT_DAYS)
    names = ("marked", "examined", "recaptured", "earlier_marks")
    table = dict(zip(names, grounds.seine(rng, alive, 1.0).table(), strict=True))
    trips = {"event": np.arange(1, 7), "date": _event_dates(run)}
    return Records({"capture_event": trips | table}, {"study": [{"covers": "run"}]})


def _schnabel(rng: Generator, run: Run, apart: int = 0) -> Records:
    """Six days running, or so many days apart that fish come and die."""
    days = np.arange(6) * (apart or 1)
    caught = grounds.closed_captures(rng, len(run.escapement), 2.0 if apart else 1.0)
    if apart:
        caught &= grounds.spawners(rng, len(caught)).alive(days + 7)
    again = (caught & (np.cumsum(caught, axis=1) > 1)).sum(axis=0)
    table = {"date": _event_dates(run, days), "examined": caught.sum(axis=0), "recaptured": again}
    table |= {"marked": caught.sum(axis=0) - again}
    return Records({"capture_event": table}, {"study": [{"design": "schnabel"}]})


def _curve(rng: Generator, run: Run, fault: str = "") -> Records:
    days = np.arange(-7, 71, 7)
    start = rng.choice([0, 7, 14, 21])
    kept = {"gap": (days <= start) | (days >= start + 21), "late": days >= start}
    days = days[kept.get(fault, days == days)]
    live = grounds.spawners(rng, len(run.escapement)).alive(days).sum(axis=0)
    seen = np.rint(live * rng.uniform(0.7, 0.9, len(days))).astype(int)
    # The stream life is known only as well as its SE says.
    survey = {"stream_life": round(rng.normal(grounds.STREAM_LIFE, 1.5), 1), "stream_life_se": 1.5}
    return Records(
        {"visual_survey": {"date": _event_dates(run, days), "live": seen}},
        {"survey": survey | {"observer_efficiency": 0.8}},
    )


def _creel(rng: Generator, run: Run, calendar: bool, fault: str = "") -> Records:
    """Every party is seen and seven in ten are interviewed, but for the fault."""
    every = fishery.one_stage(rng, run, 2.0).tables["interview"]
    day = (every["date"] - every["date"].min()).astype(int)
    missed = {
        "seines": np.where(every["gear"] == "seine", 0.6, 0.1),
        "peak": np.where(day // 7 == 3, 0.7, 0.1),
    }
    asked = rng.random(len(day)) >= missed.get(fault, 0.3)
    table = every | {"interviewed": np.where(asked, "yes", "no")}
    table |= {name: blank_unless(asked, every[name]) for name in ("hours", "sockeye")}
    if fault == "unfinished":
        early = asked & (rng.random(len(day)) < 0.4)
        table["trip_status"] = np.where(early, "incomplete", "complete")
        table["sockeye"] = np.where(early, every["sockeye"] // 3, table["sockeye"])
    days = np.arange(day.max() + 1)
    sampled = np.ones(len(days), dtype=bool)
    if calendar or fault == "some days":
        sampled = np.concatenate([rng.permutation(7) < 4 for _ in range(5)])[: len(days)]
    entered = day <= (rng.integers(10, 28) if fault == "not entered" else day.max())
    tables = {"interview": _rows(table, sampled[day] & entered)}
    if calendar:
        dates = every["date"].min() + days
        tables["fishery_day"] = {"date": dates, "sampled": np.where(sampled, "yes", "no")}
    return Records(tables)


def _ages(rng: Generator, run: Run, in_peak: int | None = None) -> Records:
    """`in_peak` is how many scales the two biggest weeks have between them."""
    scales = samples.scales_at_weir(rng, run, 1.0).tables["asl_sample"]
    if in_peak is not None:
        middle = run.dates(np.median(run.escapement.day))
        peak = abs(scales["date"] - middle) <= np.timedelta64(9)
        scales = _rows(
            scales, ~peak | np.isin(np.arange(len(peak)), np.flatnonzero(peak)[:in_peak])
        )
    return samples.weir_count(run) | Records({"asl_sample": scales})


def _of(design: str, make: Callable[..., Records], *rows: tuple[str, str, Any]) -> list[Scenario]:
    return [Scenario(design, name, kind, partial(make, **given)) for name, kind, given in rows]


SCENARIOS = [
    *_of(
        "weir",
        _weir,
        ("counted throughout", "sound", {}),
        ("in late", "broken", {"fault": "late"}),
        ("out early", "broken", {"fault": "early"}),
        ("washed out for 2 to 14 days", "broken", {"fault": "gap"}),
        ("the same, filled", "broken", {"fault": "gap", "fill": True}),
        ("the same, written as zeros", "broken", {"fault": "zeros"}),
        ("out in a lull, with no other year", "traceless", {"fault": "lull"}),
    ),
    *_of(
        "tower",
        _tower,
        ("twenty minutes in each hour", "sound", {}),
        ("never watched before 8:00", "broken", {"fault": "daytime"}),
        ("counts in murky water kept", "broken", {"fault": "murky"}),
    ),
    *_of(
        "two samples",
        _tallies,
        ("even marking", "sound", {"marking": two_sample.EVEN_MARKING}),
        ("uneven marking", "broken", {"marking": two_sample.UNEVEN_MARKING}),
        (
            "the same, recorded only as totals",
            "traceless",
            {"marking": two_sample.UNEVEN_MARKING, "stratified": False},
        ),
    ),
    *_of("two samples", _sightings, ("live fish seen again and again", "broken", {})),
    *_of(
        "Jolly-Seber",
        _open,
        ("spawners that age", "sound", {}),
        ("spawners that do not", "sound", {"life_cv": 1}),
        ("undated events", "broken", {"dated": False}),
        ("late start", "broken", {"early_share": 0.35}),
        ("early stop", "broken", {"entry_ends": 56}),
        ("two waves", "broken", {"two_peaks": True}),
        ("lives that shorten", "broken", {"shortening": 0.5}),
    ),
    *_of(
        "two-day trips", partial(grounds.two_day_trips, effort=1.0), ("fish by fish", "sound", {})
    ),
    *_of(
        "two-day trips",
        _trip_tallies,
        ("tallies of spawners that age", "broken", {}),
        ("tallies, late start", "broken", {"early_share": 0.35}),
        ("tallies, early stop", "broken", {"entry_ends": 56}),
    ),
    *_of(
        "Schnabel",
        _schnabel,
        ("closed", "sound", {}),
        ("open, samples two days apart", "broken", {"apart": 2}),
        ("open, samples five days apart", "broken", {"apart": 5}),
    ),
    *_of(
        "area under the curve",
        _curve,
        ("weekly surveys", "sound", {}),
        ("three weeks missed", "broken", {"fault": "gap"}),
        ("late start", "broken", {"fault": "late"}),
    ),
    *_of(
        "harvest, one stage",
        partial(_creel, calendar=False),
        ("three in ten missed", "sound", {}),
        ("four days a week", "broken", {"fault": "some days"}),
        ("seines missed most", "broken", {"fault": "seines"}),
        ("one week missed most", "broken", {"fault": "peak"}),
        ("unfinished trips", "broken", {"fault": "unfinished"}),
    ),
    *_of(
        "harvest, two stages",
        partial(_creel, calendar=True),
        ("three in ten missed", "sound", {}),
        ("seines missed most", "broken", {"fault": "seines"}),
        ("last days not entered", "broken", {"fault": "not entered"}),
    ),
    *_of(
        "ages",
        _ages,
        ("a weekly quota", "sound", {}),
        ("one scale in the peak", "broken", {"in_peak": 1}),
        ("none in the peak", "broken", {"in_peak": 0}),
    ),
]
