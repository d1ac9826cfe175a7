"""The precision of a daily estimate: its SE, variance, CV or confidence limits."""

import re
from dataclasses import dataclass

from warehouse.intake.detect.meanings import FISH, UNUSED, Meaning, count_named
from warehouse.intake.detect.outlining.draft import Draft, Head
from warehouse.intake.plan import Subject
from warehouse.phrases import listed
from warehouse.settings.spelling import choice

LIMITS = ("ci_low", "ci_high")
# The first that a count has is read.
_FORMS = (("se",), ("variance",), ("cv",), LIMITS)
SPREADS = tuple(column for form in _FORMS for column in form)
_LEVEL = re.compile(r"(?<![\d.])(?:80|90|95|99)(?![\d.])")


@dataclass(frozen=True)
class Spread:
    head: Head
    # One of SPREADS, or "other" for a form that cannot be read.
    column: str
    # The fish that the header names.
    of: Subject
    # Whether its words alone show that it is a spread, as Lower does not.
    is_sure: bool = True


def find(draft: Draft) -> list[Spread]:
    """Takes them from among the headers, since Sockeye upper must not be counted as fish."""
    found = [spread for head in draft.heads if (spread := _spread(head, draft))]
    found = [spread for spread in found if spread.is_sure or _brackets(spread, found, draft)]
    return [
        Spread(draft.mean(spread.head, Meaning(UNUSED), "header"), spread.column, spread.of)
        for spread in found
    ]


def bind(spreads: list[Spread], draft: Draft) -> None:
    owners = {spread: _owner(spread, spreads, draft) for spread in spreads}
    subjects = {item.of for item in draft.bound("count") if not (item.of.year or item.of.day)}
    for of in dict.fromkeys(owners.values()):
        own = [spread for spread in spreads if owners[spread] == of]
        own.sort(key=lambda spread: spread.head.declared)
        by_column = {spread.column: spread for spread in own}
        forms = [form for form in _FORMS if set(form) <= set(by_column)]
        forms.sort(key=lambda form: not by_column[form[0]].head.declared)
        if of and draft.given.only and of.species not in (None, draft.given.only):
            draft.leave((spread.head for spread in own), f"not {draft.given.only}")
        elif of and of in subjects and forms and not draft.rules.running_totals:
            for spread in (by_column.pop(column) for column in forms[0]):
                level = _LEVEL.findall(spread.head.label)[:1] if spread.column in LIMITS else []
                draft.bind(spread.head, spread.column, of=of, key="", traits=frozenset(level))
            draft.leave(
                (s.head for s in own if not draft.is_read(s.head)), "says the same as another"
            )
        elif heads := [spread.head for spread in own if draft.sample(spread.head)]:
            _question(heads, draft)
    for column in SPREADS if len(subjects) == 1 and not spreads else ():
        draft.take(column, of=next(iter(subjects)))  # a constant


def _spread(head: Head, draft: Draft) -> Spread | None:
    if head.meaning.column in SPREADS:
        return Spread(head, head.meaning.column, Subject())
    if head.declared or draft.is_read(head):
        return None
    words = draft.vocabulary
    label = words.split(draft.header.labels[head.at[0]])
    said = {word: words.meaning(word, "spread_words") for word in label}
    rest = [word for word in label if not (said[word] or word in words.words("expanded"))]
    fish = count_named(rest, "weir_daily", words)
    if not fish or fish.role not in (None, "total"):
        return None
    meanings = set(filter(None, said.values()))
    columns = meanings & set(SPREADS) or meanings & {"other"}
    if len(columns) != 1:
        return None
    is_sure = not columns & set(LIMITS) or bool(meanings & {"other", "level"})
    return Spread(head, min(columns), Subject(fish.species, fish.stage, fish.count_type), is_sure)


def _brackets(spread: Spread, spreads: list[Spread], draft: Draft) -> bool:
    """Lower and Upper may be two weirs, unless a count lies between them."""
    limits = {s.column: draft.figures(s.head) for s in spreads if s.of == spread.of}
    low, high = (limits.get(column, []) for column in LIMITS)
    others = [h for h in draft.named(FISH, "count") if all(h != s.head for s in spreads)]
    return any(
        len(low) == len(fish) == len(high) > 0
        and all(a <= b <= c for a, b, c in zip(low, fish, high, strict=True))
        and fish not in (low, high)
        for fish in map(draft.figures, others)
    )


def _owner(spread: Spread, spreads: list[Spread], draft: Draft) -> Subject | None:
    """Of the fish that it names, the estimate or the only count; if each has one, that before."""
    named, only = spread.of, draft.given.only
    if named.species and only not in (None, named.species):
        return named
    counts = {item.of: item.at for item in draft.bound("count")}
    if not named.species:  # those that --species leaves out may own it too
        others = (h for h in draft.named(FISH) if only and h.meaning.species not in (None, only))
        counts |= {Subject(head.meaning.species): head.at for head in others}
    fits = [of for of in counts if named.species in (None, of.species)]
    fits = [of for of in fits if (of.stage == "jack") == (named.stage == "jack")]
    fits = [of for of in fits if of.count_type == (named.count_type or "estimated")] or [
        of for of in fits if not of.count_type
    ]
    if len(fits) > 1 and sum(other.column == spread.column for other in spreads) > 1:
        fits = sorted((of for of in fits if counts[of] < spread.head.at), key=counts.__getitem__)[
            -1:
        ]
    return fits[0] if len(fits) == 1 else None


def _question(heads: list[Head], draft: Draft) -> None:
    labels = [head.label for head in heads]
    draft.ask(
        "warning",
        "unused_header",
        f"The precision under {listed(labels)} was not read, so the days have no SE.",
        choice("If it does not matter", "ignore", labels),
        about=heads,
        advice="Give each daily count a column such as Sockeye SE, or a lower and an upper limit.",
    )
