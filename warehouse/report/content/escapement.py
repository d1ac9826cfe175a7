"""Visual surveys, the estimates side by side, and the terminal run."""

from warehouse.report.content import spawners
from warehouse.report.content.common import ci, maybe, method_name, places, rounded, short_name
from warehouse.report.content.studies import study_title
from warehouse.report.content.weir import place
from warehouse.report.rounding import count, day, estimate, long_day, percent
from warehouse.report.rows import Row, Rows
from warehouse.report.season import Season
from warehouse.report.table import Column, noted, status_note
from warehouse.report.text import Markdown, capital, markdown, sentences
from warehouse.report.wording import counted, stated

_VERDICTS = {
    "below": "That is below {}.",
    "met": "That meets {}.",
    "above": "That is above {}.",
    "met only with jacks": "That meets {} only if jacks count toward it.",
}


def _stream(row: Row) -> str | None:
    name = row.stream_name or row.stream
    return None if name in (None, "main") else str(name)


def peak_sentence(season: Season) -> str | None:
    peaks = season.target("survey_stream").where(lambda row: row.peak_live)
    if not peaks:
        return None
    peak = max(peaks, key=lambda row: row.peak_live)
    stream = f" in {_stream(peak)}" if _stream(peak) else ""
    return (
        f"The highest visual count was {count(peak.peak_live)} live {season.species_name}{stream}, "
        f"on {long_day(peak.peak_date)}."
    )


def survey_table(season: Season) -> Markdown:
    rows = season.rows("survey_count").by("species", "stream", "date")
    several = len(rows.distinct("species")) > 1
    averaged = any(row.observers > 1 for row in rows)
    columns = [
        Column("Date", "date", day),
        Column("Stream", _stream, optional=True),
        *([maybe("Observers", "observers")] if averaged else []),
        maybe("Live fish", "live"),
        maybe("Dead fish", "dead"),
        maybe("Fish", "study_area", over="In the study area"),
        maybe("Share", "share", percent, over="In the study area"),
    ]
    caption = f"Visual counts of spawners, {season.where}"
    mean = "Each count is the mean of that day's observers." if averaged else None
    return season.table(
        "tbl-surveys",
        caption,
        rows,
        columns,
        notes=[mean],
        group=lambda row: short_name(row.species) if several else None,
    )


def stream_table(season: Season) -> Markdown | None:
    rows = season.rows("survey_stream").by("species", "stream")
    if len(rows) < 2 and not rows.any("stream_life"):
        return None
    several = len(rows.distinct("species")) > 1
    columns = [
        Column("Stream", lambda row: _stream(row) or season.name),
        maybe("Surveys", "surveys"),
        maybe("Live fish", "peak_live", over="Peak"),
        maybe("Date", "peak_date", day, over="Peak"),
        maybe("Fish-days", "fish_days"),
    ]
    if rows.any("stream_life"):
        columns += [
            maybe("Stream life (days)", "stream_life", places(1)),
            maybe("Observer efficiency", "observer_efficiency", places(2)),
            Column("Estimate", "estimate"),
            rounded("SE", "se", "se"),
        ]
    return season.table(
        "tbl-streams",
        f"Peak counts{' and area under the curve' * rows.any('fish_days')}, {season.where}",
        rows,
        columns,
        group=lambda row: short_name(row.species) if several else None,
    )


def official(season: Season) -> Row | None:
    """The target's official escapement, under the names that `stated` reads."""
    row = season.target("official_escapement").first()
    return Row(row, estimate=row.escapement) if row and row.escapement is not None else None


def _method(season: Season, row: Row) -> str:
    name = method_name(row.method, row.study)
    return name.replace("weir", "sampled" if season.rows("passage_day") else place(season))


def official_sentence(season: Season) -> Markdown | None:
    if (row := official(season)) is None:
        return None
    method = _method(season, row)
    if row.method not in ("weir_count", "sampled_count", "expanded", "sum", "published"):
        method += " estimate"
    fill = season.target("weir_expanded").first() if row.method == "expanded" else None
    if row.provisional and row.study == "weir" and fill and fill.late_fill:
        return markdown(
            "So far in {}, {} {} have been counted at {}. With the rest of the run estimated from "
            "earlier years, the escapement would be {}.",
            *(season.year, count(fill.total), season.species_name, season.name, stated(row)),
        )
    return markdown(
        "The {} escapement of {} at {} {} {}, from the {}.",
        season.year,
        season.species_name,
        season.name,
        "so far is" if row.provisional else "was at least" if row.is_minimum else "was",
        stated(row),
        method,
    )


def rival_sentence(season: Season) -> Markdown | None:
    """The count where an estimate is official, and the mark-recapture where the count is."""
    chosen, passage = official(season), season.target("weir_season").first()
    if chosen is None:
        return None
    if chosen.study != "weir":
        if not (passage and passage.total):
            return None
        return markdown("The {} count was {}.", place(season), count(passage.total))
    rivals = season.target("escapement_estimate").where(
        lambda row: row.estimate is not None and row.study != "weir" and row.method != "auc"
    )
    if sums := sums_sentence(season):
        return sums
    preferred = rivals.where(preferred=True).keyed("study")
    preferred |= rivals.where(method="expanded").keyed("study")
    return sentences(
        *(
            markdown(
                "Mark-recapture ({}{}) gave {}.",
                f"{study_title(row.title)}, " if len(preferred) > 1 else "",
                _method(season, row),
                stated(row),
            )
            for row in preferred.values()
        )
    )


def goal_range(goal: Row) -> str:
    """A goal in words."""
    low, high = count(goal.goal_low), goal.goal_high
    return f"at least {low}" if high is None else f"{low}–{count(high)}"


def goal_sentence(season: Season) -> str | None:
    """The spawners, where they are not the escapement, and how they stand against the goal."""
    row, goal = official(season), season.target("goal_result").first()
    if row is None:
        return None
    left = spawners.left_sentence(season, adults=bool(goal and goal.adults_only))
    if goal is None:
        return left
    words = f"the escapement goal of {goal_range(goal)}{' adults' if goal.adults_only else ''}"
    if row.provisional:
        verdict = f"The season is not over, so it cannot yet be judged against {words}."
    elif row.is_minimum:
        verdict = f"A figure for part of the run cannot be judged against {words}."
    else:
        verdict = _VERDICTS[goal.result].format(words)
    return f"{left} {verdict}" if left else verdict


def run_sentence(season: Season) -> Markdown | None:
    run = season.target("report.public_run").first()
    if run and run.run_withheld and run.escapement is not None:
        return markdown("The terminal run is withheld, since it would reveal the harvest.")
    if run is None or run.terminal_run is None:
        return None
    whole = markdown(
        "{} fish", estimate(run.terminal_run, run.terminal_run_se or run.escapement_se)
    )
    if run.status == "caution":
        whole = markdown("{} (**use with caution**)", whole)
    taken = f"{estimate(run.harvest, run.harvest_se)} fish"
    return sentences(
        {
            "permits": f"Permit holders reported a harvest of {taken}.",
            "published": f"The published harvest is {taken}.",
        }.get(run.harvest_source),
        markdown(
            "Escapement and harvest{} make a terminal run{} of {}, of which {} was harvested.",
            ", with each fish counted once," if spawners.counted_twice(season) else "",
            " so far" if run.provisional else "",
            whole,
            percent(run.harvest_rate, 0),
        ),
    )


def permits_sentence(season: Season) -> str | None:
    run = season.target("report.public_run").first()
    if run is None or run.permit_harvest is None or run.harvest_source == "permits":
        return None
    permits = f" on {counted(run.permits, 'permit')}" if run.permits else ""
    return f"Permit holders reported a harvest of {count(run.permit_harvest)} fish{permits}."


def sums_sentence(season: Season) -> Markdown:
    return sentences(
        *(
            markdown("The mark-recapture estimates for {} sum to {}.", row.title, stated(row))
            for row in season.target("escapement_estimate", method="sum")
        )
    )


def stream_life_sum_sentence(season: Season) -> Markdown | None:
    """What the stream-life model makes of streams that are summed by another method."""
    total = season.target("stream_sum").where(lambda row: row.stream_life_estimate).first()
    if total is None or round(total.stream_life_estimate) == round(total.estimate or 0):
        return None
    row = Row(
        estimate=total.stream_life_estimate,
        se=total.stream_life_estimate_se,
        status=total.stream_life_status,
    )
    return markdown("By the stream-life model they sum to {}.", stated(row))


def estimates(season: Season) -> Rows:
    """Every estimate worth comparing: the target's, and any other species' beyond its count."""
    rows = season.rows("escapement_estimate")
    studied = {season.species, *rows.where(lambda row: row.study != "weir").distinct("species")}
    kept = sorted(
        rows.where(lambda row: row.species in studied),
        key=lambda row: (
            *(row.species != season.species, row.species, row.study != "weir"),
            *(row.method == "sum", row.study, row.method == "expanded", not row.preferred),
        ),
    )
    return Rows(kept, rows.views)


def estimates_table(season: Season) -> Markdown:
    rows = estimates(season)
    chosen = season.rows("official_escapement").keyed("species", "study", "method")
    several = len(rows.distinct("species")) > 1

    def fish(row: Row) -> object:
        note = status_note(row.status, row.note) if row.status != "ok" else None
        return noted(estimate(row.estimate, row.se), note)

    columns = [
        Column(
            "Study",
            lambda row: capital(place(season)) if row.study == "weir" else study_title(row.title),
        ),
        Column("Method", lambda row: capital(_method(season, row))),
        Column("Estimate", fish),
        rounded("SE", "se", "se"),
        Column("95% CI", ci, optional=True),
        maybe("CV", "cv", percent),
        Column("Status", lambda row: capital(row.status.replace("_", " ")).replace("Ok", "OK")),
    ]
    return season.table(
        "tbl-escapement",
        f"Estimates of escapement, {season.where}",
        rows,
        columns,
        notes=[
            "The official estimate is in bold." if chosen else None,
            "The rows are alternatives, or parts of one another, and should not be added.",
        ],
        group=lambda row: short_name(row.species) if several else None,
        total=lambda row: (row.species, row.study, row.method) in chosen,
    )
