"""Columns that say for how long fish were counted. Ten minutes an hour must not pass for a run."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from warehouse.intake.detect.meanings import MINUTES, UNKNOWN, meaning_of
from warehouse.intake.detect.outlining.draft import Draft, Head
from warehouse.intake.plan import Field
from warehouse.intake.values.times import seconds
from warehouse.phrases import listed
from warehouse.settings.spelling import Choice, choice, mend, setting

_SAMPLED = choice("To have them expanded", "table", "passage_count")
_WATCHED = {"counted", "watched", "observed", "sampled", "reviewed", "operated", "fished"}
_TIME = re.compile(r"(?:\S+ )?(\d\d?):?([0-5]\d)(?::\d\d)?(?: ?[ap]m)?", re.IGNORECASE)
# A count this long is of its whole hour.
_HOUR = 55
_DAY, _NEARLY_A_DAY = 24 * 60, 22 * 60
_SAMPLING = re.compile(
    r"unexpanded|\d+[ -]min\w* (of|in|per|each|every|counts?)\b[\w ]{0,12}", re.I
)
_EXPANDED = re.compile(r"\bexpanded", re.I)
_LENGTH = re.compile(r"(\d\d?):([0-5]\d)(?::\d\d)?|(\d+) ?min\w*\.?", re.I)
_EXPAND = "expand them to whole days, and load those with the count_type estimated."


@dataclass(frozen=True)
class _Watched:
    """Columns that tell how long the counts took."""

    heads: Sequence[Head | Field]
    minutes: list[float]
    # Whether they surely show a sample of the day; and if not, whether they may.
    is_sample: bool
    may_be: bool
    # The percent that was usually watched, where they give that and no minutes.
    percent: float | None = None


def question_time_watched(draft: Draft) -> None:
    """After the counts are bound. Estimates allow for the time that was not watched already."""
    counts = [item for item in draft.bound("count") if item.of.count_type != "downstream"]
    found = [*_in_headers(counts), *(list(_in_columns(draft)) or _between_times(draft))]
    draft.is_sampled = "minutes" in (*draft.rules.constants, *draft.rules.map)
    draft.is_sampled |= any(watched.is_sample for watched in found)
    if counts and all(item.of.count_type == "estimated" for item in counts):
        draft.set_aside |= {i: "allowed for" for w in found for head in w.heads for i in head.at}
        return
    for watched in found:
        _question(watched, draft)
    if not (draft.is_sampled or _EXPANDED.search(draft.title)):
        said = _SAMPLING.search(" ".join([draft.title, *(item.label for item in counts)]))
        if said := said or MINUTES.search(" ".join(draft.names)):
            message = f'The file says "{said[0]}", so its counts may be only a part of the run.'
            choices, advice = _ways_to_expand(draft)
            draft.ask("warning", "sampled_counts", message, *choices, advice=advice, line=None)


def _ways_to_expand(draft: Draft, has_minutes: bool = True) -> tuple[list[Choice], str]:
    """passage_count is offered only to a file that says when each count was made."""
    meanings = (meaning_of(h.label, "passage_count", draft.vocabulary) for h in draft.spare())
    is_timed = any((m or UNKNOWN).column in ("start_time", "period") for m in meanings)
    is_timed |= any(":" in text for day in _days(draft)[:50] for text in day)
    return ([_SAMPLED], "") if is_timed and has_minutes else ([], f"If they are, {_EXPAND}")


def _question(watched: _Watched, draft: Draft) -> None:
    heads, labels = watched.heads, listed(head.label for head in watched.heads)
    ignored = tuple(setting("ignore", head.label) for head in heads if isinstance(head, Head))
    whole = [Choice("If no fish passed at other times", ignored)] if ignored else []
    if watched.is_sample:
        if watched.percent is None:
            part = f"{median(watched.minutes):g} minutes at a time"
        else:
            part = f"{watched.percent:.0f}% of the time"
        message = f"The counts are of {part}, by {labels}, so their sum is only a part of the run."
        advice = "Load them as passage_count, with the start time and minutes of each count. "
        # It is not among the answers to paste, which would give a figure many times too low.
        advice = mend(f"{advice}Or {_EXPAND}", whole, as_flags=draft.given.season is None)
        draft.ask("error", "sampled_counts", message, about=heads, advice=advice, more=(*whole,))
    elif watched.may_be:
        message = f"{labels} was not read, and may show that some counts are of part of a day."
        choices, advice = _ways_to_expand(draft, watched.percent is None)
        draft.ask("warning", "unused_header", message, *whole, *choices, about=heads, advice=advice)


def _in_headers(counts: list[Field]) -> Iterator[_Watched]:
    """Sockeye (10 min)."""
    said = {item: int(found[1]) for item in counts if (found := MINUTES.search(item.label))}
    if said and min(said.values()) < _HOUR:
        yield _Watched(list(said), list(said.values()), is_sample=True, may_be=True)


def _in_columns(draft: Draft) -> Iterator[_Watched]:
    for head in draft.spare():
        words, shares = set(draft.vocabulary.split(head.label)), draft.figures(head)
        if words & {"percent", "proportion"} and words & _WATCHED and set(shares) - {0, 1, 100}:
            percent = median(shares) * (100 if max(shares) <= 1 else 1)
            # Percent sampled alone may be of the fish that were measured.
            is_sure = bool(words & {"day", "hour", "time"})
            yield _Watched([head], [], is_sure and percent < 50, may_be=True, percent=percent)
        elif not MINUTES.search(head.label) and (found := _minutes(head, draft)):
            minutes, is_sure = found
            is_short = median(minutes) < _HOUR or _leaves_hours_out(head, minutes, draft)
            is_whole = all(_HOUR <= length <= 60 for length in minutes) or set(minutes) == {_DAY}
            yield _Watched([head], minutes, is_sure and is_short, not is_whole)


def _days(draft: Draft) -> list[tuple[str, ...]]:
    """The date of each of the first rows, as it is written."""
    columns = [draft.cells(index) for item in draft.bound("date")[:1] for index in item.at]
    return list(zip(*columns, strict=True)) or [()] * len(draft.rows)


def _leaves_hours_out(head: Head, minutes: list[float], draft: Draft) -> bool:
    """Whether watches of an hour or more still leave part of a usual day unseen."""
    among = draft.vocabulary.among
    if not among(head.label, ["minutes", *_WATCHED - {"operated", "fished"}]):
        return False
    clocks = [h for h in draft.spare() if h != head and among(h.label, ["hour", "time", "start"])]
    clocks = [h for h in clocks if all(seconds(text) is not None for text in draft.sample(h))]
    if not clocks:
        return 60 < median(minutes) < _DAY / 2 / median(Counter(_days(draft)).values())
    watches = set(zip(_days(draft), draft.cells(clocks[0].at[0]), strict=True))
    return median(Counter(day for day, _ in watches).values()) * median(minutes) < _NEARLY_A_DAY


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


def _between_times(draft: Draft) -> list[_Watched]:
    """A crew opens a weir for as long as fish pass. A sample is the same few minutes each time."""
    ends = [
        head
        for words in (["start", "begin"], ["end", "stop", "finish"])
        for head in [h for h in draft.spare() if draft.vocabulary.among(h.label, words)][-1:]
    ]
    times = [list(map(_TIME.fullmatch, draft.cells(head.at[0]))) for head in ends]
    for head in draft.spare() if len(ends) < 2 else ():
        # Both may be in one cell, as 01:00-01:10.
        pairs = [re.split(r" ?(?:-|–|to) ?", text or "-") for text in draft.cells(head.at[0])]
        if all(len(pair) == 2 and all(map(_TIME.fullmatch, filter(None, pair))) for pair in pairs):
            ends, times = [head], [[_TIME.fullmatch(pair[n]) for pair in pairs] for n in (0, 1)]
    watches = {
        (day, 60 * int(start[1]) + int(start[2]), 60 * int(end[1]) + int(end[2]))
        for day, start, end in (zip(_days(draft), *times, strict=True) if len(times) == 2 else ())
        if start and end
    }
    if not watches:
        return []
    # A clock may be of 12 hours.
    lengths = Counter((end - start) % (_DAY // 2) for _, start, end in watches)
    length, alike = max(lengths.items(), key=lambda pair: pair[::-1])
    starts = {start for _, start, _ in watches}
    end_to_end = 2 * sum(end in starts or end + 1 in starts for *_, end in watches) >= len(watches)
    is_regular = alike > 1 and alike >= 0.6 * len(watches) and length > 0 and not end_to_end
    is_often = median(Counter(day for day, *_ in watches).values()) >= 3
    seen: Counter[tuple[str, ...]] = Counter()
    for day, start, end in watches:
        seen[day] += (end - start) % _DAY or _DAY
    is_sample = is_regular and (length < _HOUR or is_often)
    is_by_clock = alike >= 0.6 * len(watches) or max(lengths) <= 30
    may_be = is_by_clock and len(watches) > 5 and median(seen.values()) < _DAY / 2
    return [_Watched(ends, [length], is_sample, may_be)]
