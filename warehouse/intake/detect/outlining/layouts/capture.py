"""Mark-recapture records: fish, histories, tallies, and the marking-by-recovery matrix."""

import re
from dataclasses import replace

from warehouse.intake import limits
from warehouse.intake.detect.meanings import UNKNOWN, Meaning
from warehouse.intake.detect.outlining.draft import Draft, Head
from warehouse.intake.plan import WORDS, Subject
from warehouse.intake.values.dates import proven_order, read_date
from warehouse.intake.vocabulary.columns import TALLIES
from warehouse.settings.spelling import Choice, choice, setting


def capture_event(draft: Draft) -> str:
    draft.take("comment", "study", "fate", "sex", "n_fish", "tag_lost")
    studies = draft.given.season.study if draft.given.season else []
    draft.constant("study", studies[0].name if len(studies) == 1 else "main", "default")
    strata = [text for head in draft.named("stratum")[:1] for text in set(draft.sample(head))]
    has_last_row = any(draft.vocabulary.has("examined", text) for text in strata)
    if has_last_row and not draft.has("examined", "recaptured"):
        _bind_matrix(draft)
        return "matrix"
    _set_flags_aside(draft)
    _settle_letters(draft)
    _join_history(draft)
    draft.take("event", "phase", "tag", "marks_carried", "mark_given", "history", "length_mm")
    draft.take("layout", "stratum", *TALLIES, "returned_marked")
    for tags in draft.bound("tag")[:1] if not draft.is_export else ():
        traits = frozenset(["letters"] if _are_letters(draft.sample(tags), draft) else [])
        draft.derive("tag", "tag", "tag_word", of=WORDS, traits=traits)
    if draft.has("recapture_date") and draft.has("tag") and not draft.has("date"):
        draft.constant("phase", "recovery", "header")
    if not draft.halted and not draft.bound("date"):
        draft.require("date", "event", "phase", "history", *TALLIES)
    if not draft.halted:
        draft.require("tag", "marks_carried", "mark_given", "phase", "history", *TALLIES)
    if draft.has("date") and draft.has("recapture_date"):
        draft.take("recapture_date")
        draft.require("tag")
        draft.anchor = "date"
        return "row-per-tag"
    if not draft.has("history"):
        return "tally" if draft.has(*TALLIES) else "fish"
    if not draft.has("tag", "marks_carried", "mark_given", *TALLIES) and not draft.is_export:
        draft.anchor = "history"
    return "history"


def _are_letters(tags: list[str], draft: Draft) -> bool:
    """Words are not tags. But tags may be letters, each on a few rows, and not yes or no."""
    texts = {text for text in tags if not draft.vocabulary.has("no_tag", text)}
    words = {text for text in texts if not re.search(r"\d", text)}
    answers = all(draft.vocabulary.meaning(word, "codes", "boolean") for word in words)
    rows = sum(text in words for text in tags)
    return 4 * len(words) > 3 * len(texts) and 8 * len(words) >= rows and not answers


def _set_flags_aside(draft: Draft) -> None:
    """On a row that is one fish, Marked or Recapture is yes or no, and not a tally."""
    if draft.has("examined", "layout") or not draft.has("tag", "sex", "length_mm"):
        return
    for head in draft.named("marked", "recaptured"):
        if head.declared or not draft.all_are(head, "boolean"):
            continue
        draft.leave([head], "the tags show the same" if draft.has("tag") else "in question")
        if draft.has("tag"):
            _compare_with_tags(head, draft)
            continue
        had = choice("If it had one", "map", "marks_carried", head.label)
        given = choice("If it was given one", "map", "mark_given", head.label)
        message = f"{head.label} may mean that the fish had a mark, or that it was given one."
        draft.ask("error", "ambiguous_header", message, had, given, about=[head])


def _compare_with_tags(head: Head, draft: Draft) -> None:
    """A recapture with no tag has lost it. A marked fish with none may have, or been given none."""
    words, tags = draft.vocabulary, [draft.cells(h.at[0]) for h in draft.named("tag")[:1]]
    untagged = sum(
        words.meaning(flag, "codes", "boolean") == "yes" and (not tag or words.has("no_tag", tag))
        for cells in tags
        for flag, tag in zip(draft.cells(head.at[0]), cells, strict=True)
    )
    if not untagged:
        return draft.notes.append(f"{head.label} was not read: the tags show the same.")
    if head.meaning.column == "recaptured" and not draft.has("tag_lost"):
        draft.notes.append(f"A fish with no tag has lost it where {head.label} says yes.")
        return draft.bind(head, "recaptured", "boolean", WORDS, key="")
    message = f"{head.label} was not read, and says yes of {untagged:,} fish that have no tag."
    ignore = choice("If they are not recaptures", "ignore", head.label)
    advice = "If they had lost their tags, write TL for the tag."
    return draft.ask("warning", "unused_header", message, ignore, about=[head], advice=advice)


def _settle_letters(draft: Draft) -> None:
    """In Schnabel's letters m is the recaptures and R the fish released; others reverse them."""
    letters = {head.label.lower(): head for head in draft.heads if not head.declared}
    if not {"n", "m", "r"} <= set(letters) or draft.has("examined"):
        return
    n, m, r = (letters[letter] for letter in "nmr")
    schnabel = {"examined": n, "recaptured": m, "returned_marked": r}
    usual = {"examined": n, "marked": m, "recaptured": r}
    # Nothing can be recaptured at the first event.
    starts = [draft.figures(head)[:1] in ([], [0]) for head in (m, r)]
    if starts[0] != starts[1]:
        for column, head in (schnabel if starts[0] else usual).items():
            draft.mean(head, Meaning(column))
        return
    choices = (
        Choice(when, tuple(setting("map", column, head.label) for column, head in roles.items()))
        for when, roles in (
            (f"If {m.label} is, and {r.label} all the marked fish released", schnabel),
            (f"If {r.label} is, and {m.label} the new marks", usual),
        )
    )
    message = f"Either {m.label} or {r.label} may be the recaptures among {n.label}."
    draft.ask("error", "ambiguous_header", message, *choices, about=[m, r, n])


def _join_history(draft: Draft) -> None:
    """A column of 0 and 1 for each event, in a file that has no other word on the events."""
    if draft.has("history", "event", "phase", *TALLIES) or draft.bound("date"):
        return
    digits = {"0", "1", "2", "0.0", "1.0", "2.0"}
    heads = [
        h for h in draft.spare() if h.meaning == UNKNOWN and set(draft.cells(h.at[0])) <= digits
    ]
    if len(heads) > 1 and heads[-1].at[0] - heads[0].at[0] == len(heads) - 1:
        draft.heads.append(replace(draft.joined(heads, Meaning("history")), reason="values"))


def _bind_matrix(draft: Draft) -> None:
    """A header is a recovery date, or else the label of an event."""
    draft.take("stratum", kind="name")
    draft.take("marked")
    draft.require("marked")
    others = [head for head in draft.named(UNKNOWN.column) if draft.sample(head)]
    events = [head for head in others if not draft.vocabulary.is_summary(head.label)]
    limits.require(len(events), limits.EVENTS, "recovery events", "Pool neighbouring events.")
    labels = [draft.header.labels[head.at[0]] for head in events]
    beside = [text for head in draft.named("date") for text in draft.sample(head)]
    order = draft.rules.date_order or proven_order([*labels, *beside]) or "mdy"
    for label in dict.fromkeys(labels):
        heads = [head for head, other in zip(events, labels, strict=True) if other == label]
        if len(heads) > 1:
            draft.ambiguous(heads, "recaptured", "repeated_header")
        day = read_date(label, order, draft.vocabulary)
        draft.bind(heads[0], "recaptured", of=Subject(day=day, name=label), key="")
    for head in others if events else ():
        if draft.vocabulary.has("totals", head.label):
            draft.bind(head, "total", "whole", checks="recaptured")
