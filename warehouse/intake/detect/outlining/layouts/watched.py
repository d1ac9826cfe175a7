"""Columns that say for how long fish were counted. Ten minutes an hour must not pass for a run."""

import re
from collections import Counter
from statistics import median

from warehouse.intake.detect.outlining.draft import Draft, Head
from warehouse.intake.values.times import seconds
from warehouse.phrases import listed
from warehouse.settings.spelling import Choice, choice, mend, setting

_SAMPLED = choice("To have them expanded", "table", "passage_count")
_WATCHED = {"counted", "watched", "observed", "sampled", "reviewed", "operated", "fished"}
_TIME = re.compile(r"(?:\S+ )?(\d\d?):?([0-5]\d)(?::\d\d)?(?: ?[ap]m)?", re.IGNORECASE)
# A count this long is of its whole hour.
_HOUR = 55
_SAMPLING = re.compile(
    r"unexpanded|\d+[ -]min\w* (of|in|per|each|every|counts?)\b[\w ]{0,12}", re.I
)
_EXPANDED = re.compile(r"\bexpanded", re.I)
_LENGTH = re.compile(r"(\d\d?):([0-5]\d)(?::\d\d)?|(\d+) ?min\w*\.?", re.I)


def question_time_watched(draft: Draft) -> None:
    spans = [([head], *some) for head in draft.spare() if (some := _minutes(head, draft))]
    if (found := _SAMPLING.search(draft.title)) and not _EXPANDED.search(draft.title):
        message = f'The file says "{found[0]}", so its counts may be only a part of the run.'
        draft.ask("warning", "sampled_counts", message, _SAMPLED, line=None)
    draft.is_sampled = "minutes" in (*draft.rules.constants, *draft.rules.map)
    for head in draft.spare():
        words, shares = set(draft.vocabulary.split(head.label)), draft.figures(head)
        if words & {"percent", "proportion"} and words & _WATCHED and set(shares) - {0, 1, 100}:
            spans.append(([head], [share * 0.6 for share in shares], False))
    for heads, minutes, is_sure in spans or _between_times(draft):
        ignored = tuple(setting("ignore", head.label) for head in heads)
        whole = Choice("If no fish passed at other times", ignored)
        labels = listed(head.label for head in heads)
        if is_sure and (median(minutes) < _HOUR or _leaves_hours_out(heads[0], minutes, draft)):
            draft.is_sampled = True
            message = (
                f"The counts are of {median(minutes):g} minutes at a time, by {labels}, so their "
                "sum is only a part of the run."
            )
            advice = (
                "Load them as passage_count, with the hour or start time of each count. Or expand "
                "them to whole days, and load those with the count_type estimated."
            )
            # It is not among the answers to paste, which would give a figure many times too low.
            advice = mend(advice, [whole], as_flags=draft.given.season is None)
            draft.ask("error", "sampled_counts", message, about=heads, advice=advice, more=(whole,))
        elif not all(_HOUR <= length <= 60 for length in minutes) and set(minutes) != {24 * 60}:
            message = f"{labels} was not read, and may show that some of the time was not watched."
            draft.ask("warning", "unused_header", message, whole, _SAMPLED, about=heads)


def _leaves_hours_out(head: Head, minutes: list[float], draft: Draft) -> bool:
    """Whether watches of an hour or more still leave part of a usual day unseen."""
    among = draft.vocabulary.among
    if not among(head.label, ["minutes", *_WATCHED - {"operated", "fished"}]):
        return False
    days = [draft.cells(index) for item in draft.bound("date")[:1] for index in item.at]
    clocks = [h for h in draft.spare() if h != head and among(h.label, ["hour", "time", "start"])]
    clocks = [h for h in clocks if all(seconds(text) is not None for text in draft.sample(h))]
    if not days:
        return False
    if not clocks:
        rows = median(Counter(zip(*days, strict=True)).values())
        return 60 < median(minutes) < 12 * 60 / rows
    watches = set(zip(*days, draft.cells(clocks[0].at[0]), strict=True))
    return median(Counter(watch[:-1] for watch in watches).values()) * median(minutes) < 22 * 60


def _minutes(head: Head, draft: Draft) -> tuple[list[float], bool] | None:
    """The lengths of time in a column, and whether they are sure to be that, and in minutes."""
    words, figures = set(draft.vocabulary.split(head.label)), draft.figures(head)
    if words & {"down", "out", "off", "closed", "missed", "lost", "worked"}:
        return None  # some other time than that watched, left to the unread columns
    if "seconds" in words and figures and len(set(figures)) < 12:
        return [figure / 60 for figure in figures], True
    if words in ({"min"}, {"minute"}) and len(set(figures)) == 1 and 0 < figures[0] < _HOUR:
        return figures, False  # or the same minute past each hour
    lengths = [_LENGTH.fullmatch(text) for text in draft.sample(head)]
    if words & {"duration", "effort", *_WATCHED} and all(lengths):
        return [int(m[3] or 60 * int(m[1]) + int(m[2])) for m in lengths if m], "duration" in words
    units = {draft.vocabulary.meaning(word, "units") for word in words} & {"hours", "minutes"}
    is_span = bool(words & {"duration", "effort"} or (words & _WATCHED and units))
    # Times of day are all different, and lengths of time mostly alike.
    is_span |= bool(words & {"minutes", "mins", "hours"}) and len(set(figures)) < 12
    is_span |= "minutes" in units and "count" in words
    if not figures or not is_span or (not units and set(figures) <= {1, 24}):
        return None
    return [figure * (60 if units == {"hours"} else 1) for figure in figures], bool(units)


def _between_times(draft: Draft) -> list[tuple[list[Head], list[float], bool]]:
    """A crew opens a weir for as long as fish pass. A sample is the same few minutes each time."""
    ends = [
        head
        for words in (["start", "begin"], ["end", "stop", "finish"])
        for head in [h for h in draft.spare() if draft.vocabulary.among(h.label, words)][-1:]
    ]
    times = [list(map(_TIME.fullmatch, draft.cells(head.at[0]))) for head in ends]
    for head in draft.spare() if len(ends) < 2 else ():
        # Both may be in one cell, as 01:00-01:10.
        pairs = [re.split(r" ?(?:-|–|to) ?", text) for text in draft.sample(head)]
        if all(len(pair) == 2 and all(map(_TIME.fullmatch, pair)) for pair in pairs):
            ends, times = [head], [[_TIME.fullmatch(pair[n]) for pair in pairs] for n in (0, 1)]
    spans = [
        (60 * int(start[1]) + int(start[2]), 60 * int(end[1]) + int(end[2]))
        for start, end in (zip(*times, strict=True) if len(times) == 2 else ())
        if start and end
    ]
    for length, rows in Counter((end - start) % (12 * 60) for start, end in spans).most_common(1):
        starts = {start for start, _ in spans}
        end_to_end = 2 * sum(end in starts or end + 1 in starts for _, end in spans) >= len(spans)
        if rows > 1 and rows >= 0.6 * len(spans) and 0 < length < _HOUR and not end_to_end:
            return [(ends, [length], True)]
        if len(spans) > 5 and not end_to_end:
            lengths = [float((end - start) % (24 * 60)) for start, end in spans]
            # Even a whole hour is a sample, where the next does not follow it.
            return [(ends, [*lengths, 0], False)] if median(lengths) < 12 * 60 else []
    return []
