"""For each table, what its rows are about and what the user calls them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Shape:
    """All but `noun` are SQL over one row. A key that is NULL is alike to any other."""

    noun: str
    keys: tuple[str, ...] = ()
    fish: str = "null"
    # Columns that a later file may lack, and what the user calls them.
    details: tuple[tuple[str, str], ...] = ()
    species: str = "species"
    first: str = "date"
    last: str = "date"
    # False for a row that only says that nothing is known.
    has_figure: str = "true"
    # True where a row is one fish or party, so that fewer rows are fewer of them.
    counts_rows: bool = False
    # Columns that tell one fish or sample from another.
    identity: tuple[str, ...] = ()


# Opens a key that has too many values to name in a sentence, such as the hour.
UNSAID = "\t"
_LAST = "coalesce(end_date, date)"
_STAGE = "if(stage = 'adult', '', stage || 's')"
_TALLY_PHASE = (
    "case when layout <> 'tally' then null when coalesce(examined, recaptured) is null "
    "then 'marking' when marked is null then 'recovery' end"
)
SHAPES = {
    "weir_daily": Shape(
        "weir counts",
        keys=(
            _STAGE,
            "if(count_type in ('counted', 'estimated', 'not_counted'), '', count_type)",
            "coalesce(nullif(disposition, 'passed'), '')",
            "origin",
            "run || ' run'",
        ),
        fish="if(count_type in ('counted', 'estimated'), count, null)",
        details=(("marked", "numbers marked"), ("se", "standard errors")),
        last=_LAST,
        has_figure="count is not null",
    ),
    "passage_count": Shape(
        "sampled counts",
        keys=(
            _STAGE,
            "if(conditions_only, 'clarity', '')",
            "if(direction = 'downstream', 'downstream', '')",
            "station",
            f"'{UNSAID}' || coalesce(start_time::varchar, concat(shift, '/', period))",
        ),
        fish="if(direction = 'downstream', null, count)",
        details=(("clarity", "clarities"),),
        has_figure="count is not null or conditions_only is true",
    ),
    "capture_event": Shape(
        "mark-recapture records",
        keys=(
            "if(study = 'main', '', 'study ' || study)",
            "'event ' || event",
            f"coalesce(phase, {_TALLY_PHASE})",
            "case when layout = 'tally' then coalesce('stratum ' || stratum, '') end",
        ),
        fish="if(layout = 'tally', coalesce(examined, marked, 0), n_fish)",
        details=(
            *(("tag", "tags"), ("length_mm", "lengths"), ("nullif(sex, 'unknown')", "sexes")),
            *(("marked", "numbers marked"), ("recaptured", "recaptures")),
        ),
        identity=("tag",),
        last=_LAST,
        counts_rows=True,
    ),
    "interview": Shape(
        "interviews",
        keys=(
            "fishery",
            "stratum",
            "if(above_weir, 'above the weir', '')",
            "if(is_total, 'daily totals', '')",
        ),
        fish="harvest",
        details=(("hours", "hours fished"), ("gear", "gears"), ("harvest", "catches")),
        last=_LAST,
        counts_rows=True,
    ),
    "asl_sample": Shape(
        "scale samples",
        keys=("if(source = 'harvest', 'from the harvest', '')",),
        fish="n_fish",
        details=(
            ("age", "ages"),
            ("length_mm", "lengths"),
            ("nullif(sex, 'unknown')", "sexes"),
            ("date", "dates"),
        ),
        identity=("card", "fish_id"),
        counts_rows=True,
    ),
    "otolith": Shape(
        "otoliths",
        keys=("'from the ' || nullif(source, 'unknown')",),
        fish="n_fish",
        details=(("marked", "readings"), ("mark_id", "marks")),
        identity=("sample_id",),
        counts_rows=True,
    ),
    "fishery_day": Shape(
        "open days of the fishery",
        keys=("fishery", "stratum"),
        details=(("parties", "counts of parties"),),
        species="null",
    ),
    "visual_survey": Shape(
        "surveys",
        keys=("coalesce(stream, stream_name, '')", "'by ' || observer", "survey_type"),
        fish="coalesce(live, 0) + coalesce(dead, 0)",
        details=(("live", "live counts"), ("dead", "dead counts"), ("study_area", "area counts")),
    ),
    "water_daily": Shape(
        "water readings",
        details=(("depth_m", "depths"), ("temperature_c", "temperatures")),
        species="null",
    ),
    "annual_record": Shape(
        "published figures",
        keys=(
            "quantity",
            "coalesce('age ' || age, 'brood ' || brood_year, '')",
            "coalesce('from ' || start_date, '')",
            "if(quantity = 'alternative_escapement', method, '')",
        ),
        details=(("se", "standard errors"),),
        first="null::date",
        last="null::date",
        has_figure="value is not null",
    ),
}
