"""The columns that give each row its site, year, date and species."""

from dataclasses import replace

from warehouse.intake.detect.outlining.draft import Draft
from warehouse.intake.values.dates import read_date
from warehouse.settings.spelling import template


def bind(draft: Draft) -> None:
    sites = draft.named("site")
    for head in sites[:1] if sites and sites[0].declared else sites:
        draft.bind(head, "site", checks="site")  # until the values show which gives it
    draft.take("year")
    if "date" in draft.kinds:
        _bind_date(draft)
    draft.take(*(name for name in ("start_date", "end_date", "species") if name in draft.kinds))
    if draft.bound("date") and (weeks := draft.named("stat_week")):
        draft.bind(weeks[0], "stat_week", checks="date")


def require_date(draft: Draft) -> None:
    """For a table whose every record has a date."""
    draft.anchor = "date"
    form = "MM-DD" if draft.named("year") else "YYYY-MM-DD"
    one_day = template("If all the rows are of one day", "constants", "date", form)
    draft.require("date", hints=[one_day])


def is_a_day(text: str, draft: Draft) -> bool:
    """A bare number may be a date too, but is as likely the number of a row."""
    days = (read_date(text, order, draft.vocabulary) for order in ("mdy", "dmy"))
    return not text.replace(".", "", 1).isdigit() and any(days)


def _bind_date(draft: Draft) -> None:
    """From a date column; else from columns of month and day, or of the day of the year."""
    if not draft.has("date") and (again := draft.choose("recapture_date")):
        return draft.bind(again, "date", key="recapture_date")
    if not draft.has("date", "day", "day_of_year"):
        draft.name_first_column("date", lambda text: is_a_day(text, draft))
    dates, days, months, ordinals = map(draft.named, ("date", "day", "month", "day_of_year"))
    texts = draft.sample((dates or days)[0]) if dates or days else []
    short = all(len(text) < 3 for text in texts)
    if months and (days or dates) and (short or not dates):
        both = draft.joined([months[0], (days or dates)[0]], months[0].meaning)
        draft.bind(both, "date", key="", traits=frozenset(["month and day"]))
    elif dates or not (days or ordinals):
        draft.take("date")
        if len(texts) > 500 and any(":" in text for text in texts[:1000]):
            timed = frozenset(["timed"])
            draft.fields = [
                replace(f, traits=timed) if f.kind == "date" else f for f in draft.fields
            ]
    elif any(is_a_day(text, draft) for text in texts[:20]) or not (short or ordinals):
        draft.bind(days[0], "date")
    elif ordinals:
        draft.bind(ordinals[0], "date", key="day_of_year", traits=frozenset(["day of year"]))
    else:
        draft.take("date")
