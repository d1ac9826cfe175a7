"""Times of day, as seconds from midnight."""

import re

from warehouse.intake.faults import CellFault
from warehouse.intake.plan import Field

HOUR, DAY = 3600, 86400
_CLOCK = re.compile(
    r"(?:\S.{4,}?[ T])?(\d\d?)(?:[:h](\d\d)(?::(\d\d)(?:\.\d+)?)?|(?= ?[ap]))"
    r"(?: ?([ap])\.?m?\.?)?(?:Z| UTC| hrs?)?",
    re.ASCII | re.IGNORECASE,
)
_OFFSET = re.compile(r"(?<=\d:\d\d:\d\d)[-+]\d\d(:?\d\d)?$")


def read(text: str, item: Field, *_: object) -> int:
    if ends := span(text):
        return ends[item.column == "end_time"]
    found = seconds(text, "hhmm" in item.traits)
    if found is None and "of the date" in item.traits:
        # A spreadsheet leaves midnight off a timestamp, or gives the time as part of a serial.
        serial = re.fullmatch(r"\d{5}(\.\d+)", text)
        found = round(float(serial[1]) * 1440) * 60 if serial else None if ":" in text else 0
    if found is None:
        raise CellFault("is not a time of day", "Write it like 14:30, or as the hour, 0 to 23.")
    return found - HOUR if "hours from 1" in item.traits else found


def seconds(text: str, is_hhmm: bool = False) -> int | None:
    """Of 14, 14:30, 1430, 2:30 PM, a timestamp, or a spreadsheet's share of the day."""
    if re.fullmatch(r"0?\.\d*[1-9]\d*", text):
        return round(float(text) * 1440) * 60
    if bare := re.fullmatch(r"(\d{1,4})(?:\.0+)?", text, re.ASCII):
        is_hhmm |= len(bare[1]) > 2
        hour, minute = divmod(int(bare[1]), 100) if is_hhmm else (int(bare[1]), 0)
        second = 0
    elif clock := _CLOCK.fullmatch(_OFFSET.sub("", text)):
        hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
        if clock[4] and hour <= 12:
            hour = hour % 12 + 12 * (clock[4].lower() == "p")
    else:
        return None
    found = hour * HOUR + minute * 60 + second
    return found if found <= DAY and max(minute, second) < 60 else None


def span(text: str) -> tuple[int, int] | None:
    """The two times of 01:00-01:10."""
    ends = [seconds(part) for part in re.split(r" ?(?:-|–|to) ?", text)]
    return (
        (ends[0], ends[1])
        if len(ends) == 2 and ends[0] is not None and ends[1] is not None
        else None
    )
