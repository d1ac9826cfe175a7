"""The columns that a file may give for each table, and the kind of cell that each holds."""

FIRST_YEAR, LAST_YEAR = 1800, 2200

# Besides the stored columns there are those that only help to read or check the others.
_EVERYWHERE = {"site": "site", "year": "year"}
_DATED = _EVERYWHERE | {
    "date": "date",
    "month": "text",
    "day": "text",
    "day_of_year": "text",
    "stat_week": "whole",
    "comment": "text",
}
_OF_FISH = _DATED | {"species": "species"}

KINDS: dict[str, dict[str, str]] = {
    "weir_daily": _OF_FISH
    | {
        "end_date": "date",
        "stage": "code",
        "count_type": "code",
        "direction": "code",
        "is_estimate": "boolean",
        "operating": "boolean",
        "count": "number",
        "marked": "whole",
        "cumulative": "number",
        "net": "boolean",
        "se": "number",
        "variance": "number",
        "cv": "number",
        "ci_low": "number",
        "ci_high": "number",
        "disposition": "code",
        "is_alive": "boolean",
        "origin": "label",
        "run": "label",
    },
    "passage_count": _OF_FISH
    | {
        "start_time": "time",
        "start_minute": "whole",
        "end_time": "time",
        "shift": "label",
        "period": "whole",
        "minutes": "number",
        "station": "label",
        "stage": "code",
        "direction": "code",
        "count": "number",
        "net": "boolean",
        "void": "boolean",
        "usable": "boolean",
        "clarity": "label",
        "conditions_only": "boolean",
    },
    "capture_event": _OF_FISH
    | {
        "study": "text",
        "layout": "code",
        "event": "text",
        "end_date": "date",
        "recapture_date": "date",
        "phase": "code",
        "tag": "text",
        "tag_lost": "boolean",
        "fate": "code",
        "marks_carried": "marks",
        "mark_given": "marks",
        "history": "history",
        "sex": "code",
        "length_mm": "number",
        "n_fish": "whole",
        "stratum": "text",
        "marked": "whole",
        "examined": "whole",
        "recaptured": "whole",
        "earlier_marks": "whole",
        "returned_marked": "whole",
    },
    "interview": _OF_FISH
    | {
        "party": "text",
        "end_date": "date",
        "fishery": "label",
        "gear": "label",
        "interviewed": "boolean",
        "missed": "boolean",
        "trip_finished": "boolean",
        "still_fishing": "boolean",
        "n_parties": "whole",
        "hours": "number",
        "harvest": "whole",
        "fate": "code",
        "stratum": "label",
        "day_type": "label",
        "area": "label",
        "above_weir": "boolean",
        "is_total": "boolean",
    },
    "asl_sample": _OF_FISH
    | {
        "source": "code",
        "sex": "code",
        "age": "age",
        "freshwater_age": "text",
        "ocean_age": "text",
        "age_error": "text",
        "brood_year": "year",
        "length_mm": "number",
        "length_sd": "number",
        "length_se": "number",
        "length_type": "code",
        "card": "text",
        "fish_number": "text",
        "fish_id": "text",
        "n_fish": "whole",
    },
    "otolith": _OF_FISH
    | {
        "source": "code",
        "sample_id": "text",
        "specimen": "text",
        "marked": "boolean",
        "unmarked": "whole",
        "analyzed": "whole",
        "unread": "whole",
        "marks": "whole",
        "mark_id": "text",
        "brood_year": "year",
        "n_fish": "whole",
    },
    "fishery_day": _DATED
    | {
        "sampled": "boolean",
        "open": "boolean",
        "fishery": "label",
        "stratum": "label",
        "day_type": "label",
        "area": "label",
        "parties": "whole",
    },
    "visual_survey": _OF_FISH
    | {
        "stream": "text",
        "stream_name": "text",
        "observer": "text",
        "survey_type": "label",
        "live": "number",
        "dead": "number",
        "study_area": "number",
        "presence": "label",
        "fate": "code",
    },
    "water_daily": _DATED | {"depth_m": "number", "temperature_c": "number"},
    "annual_record": _EVERYWHERE
    | {
        "species": "species",
        "quantity": "quantity",
        "method": "text",
        "age": "age",
        "brood_year": "year",
        "start_date": "date",
        "end_date": "date",
        "value": "number",
        "se": "number",
        "cv": "number",
        "ci_low": "number",
        "ci_high": "number",
        "note": "text",
        "citation": "text",
    },
    "correction": dict.fromkeys(
        ("action", "file", "sheet", "line", "column", "old", "new", "check", "reason"), "text"
    ),
}

# The tables of fish that pass a point, and the stages that are no part of a run.
PASSAGE = ("weir_daily", "passage_count")
NOT_OF_THE_RUN = ("smolt", "kelt")

NUMERIC = ("number", "whole")
# Text that is often a number.
NAMES = (
    *("card", "fish_number", "fish_id", "tag", "event", "stratum", "study", "party", "stream"),
    *("sample_id", "specimen", "mark_id", "age_error"),
)
TALLIES = ("marked", "examined", "recaptured", "earlier_marks")
PARTS_OF_A_FIGURE = ("method", "se", "cv", "ci_low", "ci_high")
# The quantities of annual_record that are proportions.
SHARES = ("age_proportion", "harvest_rate")
# Columns that count fish, for which 1,234 can only mean thousands.
FISH_COUNTS = (
    *("count", "marked", "cumulative", "n_fish", "examined", "recaptured", "earlier_marks"),
    *("harvest", "live", "dead", "study_area", "unmarked", "analyzed", "unread", "marks"),
)

# What one of each unit is in the stored unit: stored = (value + offset) * factor.
_MILLIMETRES = {"mm": (0, 1.0), "cm": (0, 10.0), "m": (0, 1000.0), "in": (0, 25.4)}
UNITS: dict[str, dict[str, tuple[int, float]]] = {
    "length_mm": _MILLIMETRES,
    "length_sd": _MILLIMETRES,
    "length_se": _MILLIMETRES,
    "depth_m": {
        "m": (0, 1.0),
        "cm": (0, 0.01),
        "mm": (0, 0.001),
        "ft": (0, 0.3048),
        "in": (0, 0.0254),
    },
    "temperature_c": {"c": (0, 1.0), "f": (-32, 5 / 9)},
    "hours": {"hours": (0, 1.0), "minutes": (0, 1 / 60)},
    "minutes": {"minutes": (0, 1.0), "hours": (0, 60.0), "seconds": (0, 1 / 60)},
    "cv": {"proportion": (0, 1.0), "percent": (0, 0.01)},
    "value": {"proportion": (0, 1.0), "percent": (0, 0.01)},
}
