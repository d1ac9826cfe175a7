"""How the columns of a sheet become the rows of a table."""

from collections.abc import Callable

from warehouse.intake.fields import Fields
from warehouse.intake.layouts import annual, asl, capture, daily, interview, otolith, weir
from warehouse.intake.layouts.plan import Plan
from warehouse.intake.placing import Place

_PLANNERS: dict[str, Callable[[Fields, Place], Plan]] = {
    "weir_daily": weir.plan,
    "capture_event": capture.plan,
    "interview": interview.plan,
    "asl_sample": asl.plan,
    "otolith": otolith.plan,
    "fishery_day": daily.fishery_day,
    "visual_survey": daily.visual_survey,
    "water_daily": daily.water_daily,
    "annual_record": annual.plan,
}


def plan(fields: Fields, place: Place) -> Plan:
    return _PLANNERS[fields.job.table](fields, place)
