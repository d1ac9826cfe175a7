"""For each table, which headers give which columns. Each function returns the layout's name."""

from collections.abc import Callable

from warehouse.intake.detect.outlining.draft import Draft
from warehouse.intake.detect.outlining.layouts import (
    annual,
    capture,
    counts,
    passage,
    samples,
    survey,
    weir,
)

LAYOUTS: dict[str, Callable[[Draft], str]] = {
    "weir_daily": weir.weir_daily,
    "capture_event": capture.capture_event,
    "interview": counts.interview,
    "asl_sample": samples.asl_sample,
    "otolith": samples.otolith,
    "fishery_day": counts.fishery_day,
    "visual_survey": survey.visual_survey,
    "water_daily": counts.water_daily,
    "annual_record": annual.annual_record,
    "passage_count": passage.passage_count,
}
