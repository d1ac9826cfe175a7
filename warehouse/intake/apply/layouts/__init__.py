"""For each table, the records that a row of typed fields makes."""

from collections.abc import Callable

from warehouse.intake.apply.layouts import annual, capture, counts, passage, samples, weir
from warehouse.intake.apply.sql import Records
from warehouse.intake.apply.typed import Typed

LAYOUTS: dict[str, Callable[[Typed], Records]] = {
    "weir_daily": weir.weir_daily,
    "capture_event": capture.capture_event,
    "interview": counts.interview,
    "asl_sample": samples.asl_sample,
    "otolith": samples.otolith,
    "fishery_day": counts.fishery_day,
    "visual_survey": counts.visual_survey,
    "water_daily": counts.water_daily,
    "annual_record": annual.annual_record,
    "passage_count": passage.passage_count,
}
